"""Which segments come near each other, without trying every pair.

A binary space partition cuts along or across the segments themselves, so the long thin spikes that
defeat a grid are no harder than short edges. All the nodes of a level are cut at once, in numpy.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ..arrays.dtypes import Flags, Floats, Indices
from ..arrays.keys import distinct_pairs
from ..arrays.ragged import ranges
from .predicates import Point

Segment = tuple[Point, Point]
Complexes = NDArray[np.complex128]

FEW = 150  # up to this many segments, a plain scan beats numpy's overhead
LEAF = 10
BATCH = 50_000  # pieces cut in one step; beyond it the search goes depth first, to bound memory
ATTEMPTS = 8  # cuts tried on a node before all of its pairs are


class CrowdedError(Exception):
    """So many segments come near `segment` that listing the pairs would take quadratic time."""

    def __init__(self, segment: int) -> None:
        super().__init__(segment)
        self.segment = segment


def close_pairs(
    segments: Sequence[Segment],
    reach: float,
    wanted: Sequence[bool] | None = None,
    *,
    with_joints: bool = True,
) -> Iterator[tuple[int, int]]:
    """Every pair of segments within `reach` of each other, and some that are not; maybe twice.

    A pair may be left out if neither of the two is `wanted`. So may a joint, unless `with_joints`:
    two segments that share one end, and whose other ends are out of each other's reach.
    """
    if len(segments) <= FEW:
        return _scan(segments, reach)
    marks = np.ones(len(segments), bool) if wanted is None else np.array(wanted)
    return _partition(_Strips(segments, reach), marks, with_joints)


def _scan(segments: Sequence[Segment], reach: float) -> Iterator[tuple[int, int]]:
    boxes = []
    for index, ((left, low), (right, high)) in enumerate(segments):
        if left > right:
            left, right = right, left
        if low > high:
            low, high = high, low
        boxes.append((left, right + reach, low, high + reach, index))
    boxes.sort()
    for rank, (_, right, low, high, index) in enumerate(boxes, 1):
        for other_left, _, other_low, other_high, other in boxes[rank:]:
            if other_left > right:
                break
            if other_low <= high and low <= other_high:
                yield index, other


@dataclass
class _Clips:
    """Segments clipped to the nodes of the partition, sorted by node."""

    tails: Complexes
    heads: Complexes
    segments: Indices
    nodes: Indices
    failures: Indices  # how often a cut has failed to divide the piece's node

    def __getitem__(self, which: Flags | Indices) -> _Clips:
        return _Clips(*(column[which] for column in vars(self).values()))


class _Strips:
    """The rectangles round the segments that hold all within reach of them."""

    def __init__(self, segments: Sequence[Segment], reach: float) -> None:
        numbers = np.fromiter(chain.from_iterable(chain.from_iterable(segments)), np.float64)
        self.tails, self.heads = numbers.view(np.complex128).reshape(-1, 2).T.copy()
        steps, self.reach = self.heads - self.tails, reach
        self.lengths, self.backs = np.abs(steps), np.exp(-1j * np.angle(steps))

    def may_meet(self, strips: Indices, tails: Complexes, heads: Complexes) -> Flags:
        """False where the segment from `tails` to `heads` lies beyond one side of the strip."""
        origins, backs, reach = self.tails[strips], self.backs[strips], self.reach
        a, b = (tails - origins) * backs, (heads - origins) * backs
        near = (np.minimum(a.imag, b.imag) <= reach) & (np.maximum(a.imag, b.imag) >= -reach)
        near &= np.minimum(a.real, b.real) <= self.lengths[strips] + reach
        return np.asarray(near & (np.maximum(a.real, b.real) >= -reach))

    def near(self, first: Indices, second: Indices) -> tuple[Indices, Indices]:
        """Less the pairs of which one keeps out of the other's strip."""
        for _ in range(2):
            is_near = self.may_meet(first, self.tails[second], self.heads[second])
            first, second = second[is_near], first[is_near]
        return first, second

    def leaves(self, first: Indices, second: Indices) -> Flags:
        """Whether the second shares an end with the first, and has the other outside its strip."""
        ends = np.array([self.tails[second], self.heads[second]])
        is_shared = (ends == self.tails[first]) | (ends == self.heads[first])
        far = np.where(is_shared[0], ends[1], ends[0])
        return np.asarray(is_shared.any(axis=0) & ~self.may_meet(first, far, far))


def _partition(strips: _Strips, wanted: Flags, with_joints: bool) -> Iterator[tuple[int, int]]:
    count, reach = len(wanted), strips.reach
    tests_left, pairs_left = 10_000_000 + 400 * count, 200_000 + 8 * count
    zeros = np.zeros(count, np.intp)
    stack = [_Clips(strips.tails, strips.heads, np.arange(count), zeros, zeros)]
    while stack:
        pieces = stack.pop()
        sizes = np.bincount(pieces.nodes)[pieces.nodes]
        is_leaf = (sizes <= LEAF) | (pieces.failures >= ATTEMPTS)
        for first, second in _pairs_within(pieces[is_leaf]):
            ones, others = distinct_pairs(*strips.near(first, second), count)
            tests_left, pairs_left = tests_left - len(first), pairs_left - len(ones)
            if not with_joints:
                is_joint = strips.leaves(ones, others) & strips.leaves(others, ones)
                ones, others = ones[~is_joint], others[~is_joint]
            yield from zip(ones.tolist(), others.tolist())
            if tests_left < 0 or pairs_left < 0:
                raise CrowdedError(int(np.bincount(first).argmax()))
        is_open = ~is_leaf & (np.bincount(pieces.nodes, wanted[pieces.segments]) > 0)[pieces.nodes]
        if is_open.any():
            pieces = _divide(pieces[is_open], reach)
            low = pieces.nodes <= pieces.nodes[-1] // 2
            stack += [pieces[low], pieces[~low]] if len(low) > BATCH and not low.all() else [pieces]
            stack = [batch for batch in stack if len(batch.nodes)]


def _pairs_within(leaves: _Clips) -> Iterator[tuple[Indices, Indices]]:
    """The segments of the pieces that share a node, in batches."""
    rows = np.arange(len(leaves.nodes))
    later = leaves.nodes.searchsorted(leaves.nodes, side="right") - rows - 1
    batches = later.cumsum() // BATCH
    for part in np.split(rows, np.flatnonzero(np.diff(batches)) + 1) if later.any() else ():
        partners = ranges(part + 1, later[part])
        yield leaves.segments[part].repeat(later[part]), leaves.segments[partners]


def _divide(pieces: _Clips, reach: float) -> _Clips:
    """Cut each node along or across one of its pieces, whichever divides it better."""
    is_first = np.diff(pieces.nodes, prepend=-1) > 0
    firsts, node = np.flatnonzero(is_first), is_first.cumsum() - 1
    sizes = np.diff(firsts, append=len(node))
    golden = (0.5 + 0.618 * pieces.failures[firsts]) % 1
    pivot = firsts + (sizes * golden).astype(np.intp)
    middle = ((pieces.tails[pivot] + pieces.heads[pivot]) / 2)[node]
    back = np.exp(-1j * np.angle(pieces.heads[pivot] - pieces.tails[pivot]))[node]
    tails, heads = (pieces.tails - middle) * back, (pieces.heads - middle) * back
    margin = 0.51 * reach + 1e-15  # two points within reach lie within half of it of their middle

    def larger_half(tail: Floats, head: Floats) -> Floats:
        above = np.bincount(node, np.maximum(tail, head) >= -margin)
        below = np.bincount(node, np.minimum(tail, head) <= margin)
        return np.asarray(np.maximum(above, below), dtype=np.float64)

    along, across = larger_half(tails.imag, heads.imag), larger_half(tails.real, heads.real)
    is_along, is_cut = (along < across)[node], (np.minimum(along, across) <= 0.9 * sizes)[node]
    tail = np.where(is_along, tails.imag, tails.real)
    head = np.where(is_along, heads.imag, heads.real)
    failures = np.where(is_cut, 0, pieces.failures + 1)
    whole = _Clips(pieces.tails, pieces.heads, pieces.segments, 2 * node, failures)
    above = _clip(whole, np.where(is_cut, tail + margin, 1), np.where(is_cut, head + margin, 1))
    below = _clip(whole, np.where(is_cut, margin - tail, -1), np.where(is_cut, margin - head, -1))
    below.nodes += 1
    both = _Clips(*map(np.concatenate, zip(vars(above).values(), vars(below).values())))
    return both[np.argsort(both.nodes, kind="stable")]


def _clip(pieces: _Clips, tail: Floats, head: Floats) -> _Clips:
    """The parts on which a linear function, given at both ends, is not negative."""
    kept = np.maximum(tail, head) >= 0
    pieces, tail, head = pieces[kept], tail[kept], head[kept]
    share = np.divide(tail, tail - head, out=np.zeros_like(tail), where=np.minimum(tail, head) < 0)
    cut = pieces.tails + share * (pieces.heads - pieces.tails)
    pieces.tails = np.where(tail < 0, cut, pieces.tails)
    pieces.heads = np.where(head < 0, cut, pieces.heads)
    return pieces
