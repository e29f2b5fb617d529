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

from .planar import Floats, Indices, Point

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
    segments: Sequence[Segment], reach: float, wanted: Sequence[bool] | None = None
) -> Iterator[tuple[int, int]]:
    """Every pair of segments within `reach` of each other, and some that are not; maybe twice.

    A pair may be left out if neither of the two is `wanted`.
    """
    if len(segments) <= FEW:
        return _scan(segments, reach)
    numbers = np.fromiter(chain.from_iterable(chain.from_iterable(segments)), np.float64)
    tails, heads = numbers.view(np.complex128).reshape(-1, 2).T
    marks = np.ones(len(segments), bool) if wanted is None else np.array(wanted)
    return _partition(tails, heads, reach, marks)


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
class _Pieces:
    """Segments clipped to the nodes of the partition, sorted by node."""

    tails: Complexes
    heads: Complexes
    segments: Indices
    nodes: Indices
    failures: Indices  # how often a cut has failed to divide the piece's node

    def __getitem__(self, which: NDArray[np.bool_] | Indices) -> _Pieces:
        return _Pieces(*(column[which] for column in vars(self).values()))


def _partition(
    tails: Complexes, heads: Complexes, reach: float, wanted: NDArray[np.bool_]
) -> Iterator[tuple[int, int]]:
    count, lengths, backs = len(tails), np.abs(heads - tails), np.exp(-1j * np.angle(heads - tails))

    def may_touch(first: Indices, second: Indices) -> tuple[Indices, Indices]:
        """Less the pairs whose second lies beyond one side of the rectangle round the first."""
        a, b = ((end[second] - tails[first]) * backs[first] for end in (tails, heads))
        near = (np.minimum(a.imag, b.imag) <= reach) & (np.maximum(a.imag, b.imag) >= -reach)
        near &= np.minimum(a.real, b.real) <= lengths[first] + reach
        near &= np.maximum(a.real, b.real) >= -reach
        return first[near], second[near]

    tests_left, pairs_left = 10_000_000 + 400 * count, 200_000 + 8 * count
    zeros = np.zeros(count, np.intp)
    stack = [_Pieces(tails, heads, np.arange(count), zeros, zeros)]
    while stack:
        pieces = stack.pop()
        sizes = np.bincount(pieces.nodes)[pieces.nodes]
        is_leaf = (sizes <= LEAF) | (pieces.failures >= ATTEMPTS)
        for first, second in _pairs_within(pieces[is_leaf]):
            tests_left -= len(first)
            others, ones = may_touch(*may_touch(first, second)[::-1])
            codes = np.unique(ones * count + others)
            pairs_left -= len(codes)
            yield from zip((codes // count).tolist(), (codes % count).tolist())
            if tests_left < 0 or pairs_left < 0:
                raise CrowdedError(int(first[0]))
        is_open = ~is_leaf & (np.bincount(pieces.nodes, wanted[pieces.segments]) > 0)[pieces.nodes]
        if is_open.any():
            pieces = _divide(pieces[is_open], reach)
            low = pieces.nodes <= pieces.nodes[-1] // 2
            stack += [pieces[low], pieces[~low]] if len(low) > BATCH and not low.all() else [pieces]
            stack = [batch for batch in stack if len(batch.nodes)]


def _pairs_within(leaves: _Pieces) -> Iterator[tuple[Indices, Indices]]:
    first = np.arange(len(leaves.nodes))
    for step in range(1, len(first)):
        first = first[first + step < len(leaves.nodes)]
        first = first[leaves.nodes[first] == leaves.nodes[first + step]]
        if not len(first):
            return
        yield leaves.segments[first], leaves.segments[first + step]


def _divide(pieces: _Pieces, reach: float) -> _Pieces:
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
    whole = _Pieces(pieces.tails, pieces.heads, pieces.segments, 2 * node, failures)
    above = _clip(whole, np.where(is_cut, tail + margin, 1), np.where(is_cut, head + margin, 1))
    below = _clip(whole, np.where(is_cut, margin - tail, -1), np.where(is_cut, margin - head, -1))
    below.nodes += 1
    both = _Pieces(*map(np.concatenate, zip(vars(above).values(), vars(below).values())))
    return both[np.argsort(both.nodes, kind="stable")]


def _clip(pieces: _Pieces, tail: Floats, head: Floats) -> _Pieces:
    """The parts on which a linear function, given at both ends, is not negative."""
    kept = np.maximum(tail, head) >= 0
    pieces, tail, head = pieces[kept], tail[kept], head[kept]
    share = np.divide(tail, tail - head, out=np.zeros_like(tail), where=np.minimum(tail, head) < 0)
    cut = pieces.tails + share * (pieces.heads - pieces.tails)
    pieces.tails = np.where(tail < 0, cut, pieces.tails)
    pieces.heads = np.where(head < 0, cut, pieces.heads)
    return pieces
