"""Which segments come near each other, without trying every pair.

A binary space partition cuts along or across the segments themselves, so the long thin spikes that
defeat a grid are no harder than short edges. All the nodes of a level are cut at once, in numpy.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays.dtypes import Complexes, Flags, Floats, Indices
from ..arrays.keys import distinct_pairs
from ..arrays.ragged import ranges
from .predicates import Point

Segment = tuple[Point, Point]
PairBatch = tuple[Indices, Indices]

FEW = 150  # up to this many segments, a plain scan beats numpy's overhead
ALL_BOXES = 1500  # up to this many, numpy compares all their boxes sooner than it partitions them
LEAF = 10  # clips in a node that is cut no further
BATCH = 50_000  # clips cut in one step; beyond it the search goes depth first, to bound memory
ATTEMPTS = 8  # cuts tried on a node before all of its pairs are


class CrowdedError(Exception):
    """So many segments come near `segment` that listing the pairs would take quadratic time."""

    def __init__(self, segment: int) -> None:
        super().__init__(segment)
        self.segment = segment


def close_pairs(segments: Sequence[Segment], reach: float) -> Iterator[tuple[int, int]]:
    """Every pair of segments within `reach` of each other, and some that are not; maybe twice."""
    if len(segments) <= FEW:
        return _scan(segments, reach)
    batches = _partition(_Strips(np.array(segments), reach), np.ones(len(segments), bool))
    return (pair for first, second in batches for pair in zip(first.tolist(), second.tolist()))


def close_pair_batches(segments: Floats, reach: float, wanted: Flags) -> Iterable[PairBatch]:
    """The same for an (n, 2, 2) array. A pair may be left out if neither of the two is `wanted`."""
    if len(segments) <= ALL_BOXES:
        (left, low), (right, high) = np.sort(segments, axis=1).transpose(1, 2, 0).copy()
        right, high, chosen = right + reach, high + reach, np.flatnonzero(wanted)
        meets = (left[:, None] <= right[chosen]) & (right[:, None] >= left[chosen])
        meets &= (low[:, None] <= high[chosen]) & (high[:, None] >= low[chosen])
        first, column = np.divmod(np.flatnonzero(meets), len(chosen))
        if len(first) <= BATCH:  # or else they are long and thin, and their boxes say little
            is_once = (first < chosen[column]) | ~wanted[first]
            return [(first[is_once], chosen[column[is_once]])]
    return _partition(_Strips(segments, reach), wanted)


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
    """A clip is the part of a segment within one node of the partition. They are sorted by node."""

    tails: Complexes
    heads: Complexes
    segments: Indices
    nodes: Indices
    failures: Indices  # how often a cut has failed to divide the clip's node

    def __getitem__(self, which: Flags | Indices) -> _Clips:
        return _Clips(*(column[which] for column in vars(self).values()))


class _Strips:
    """The rectangles round the segments that hold all within reach of them."""

    def __init__(self, segments: Floats, reach: float) -> None:
        self.tails, self.heads = (segments[..., 0] + 1j * segments[..., 1]).T.copy()
        steps, self.reach = self.heads - self.tails, reach
        self.lengths, self.backs = np.abs(steps), np.exp(-1j * np.angle(steps))

    def may_meet(self, strips: Indices, tails: Complexes, heads: Complexes) -> Flags:
        """False where the segment from `tails` to `heads` lies beyond one side of the strip."""
        origins, backs, reach = self.tails[strips], self.backs[strips], self.reach
        a, b = (tails - origins) * backs, (heads - origins) * backs
        near = (np.minimum(a.imag, b.imag) <= reach) & (np.maximum(a.imag, b.imag) >= -reach)
        near &= np.minimum(a.real, b.real) <= self.lengths[strips] + reach
        return np.asarray(near & (np.maximum(a.real, b.real) >= -reach))

    def near(self, first: Indices, second: Indices) -> PairBatch:
        """Less the pairs of which one keeps out of the other's strip."""
        for _ in range(2):
            is_near = self.may_meet(first, self.tails[second], self.heads[second])
            first, second = second[is_near], first[is_near]
        return first, second


def _partition(strips: _Strips, wanted: Flags) -> Iterator[PairBatch]:
    count, reach = len(wanted), strips.reach
    tests_left, pairs_left = 10_000_000 + 400 * count, 200_000 + 8 * count
    zeros = np.zeros(count, np.intp)
    stack = [_Clips(strips.tails, strips.heads, np.arange(count), zeros, zeros)]
    while stack:
        clips = stack.pop()
        sizes = np.bincount(clips.nodes)[clips.nodes]
        is_leaf = (sizes <= LEAF) | (clips.failures >= ATTEMPTS)
        for first, second in _pairs_within(clips[is_leaf]):
            ones, others = distinct_pairs(*strips.near(first, second), count)
            tests_left, pairs_left = tests_left - len(first), pairs_left - len(ones)
            yield ones, others
            if tests_left < 0 or pairs_left < 0:
                raise CrowdedError(int(np.bincount(first).argmax()))
        is_open = ~is_leaf & (np.bincount(clips.nodes, wanted[clips.segments]) > 0)[clips.nodes]
        if is_open.any():
            clips = _divide(clips[is_open], reach)
            low = clips.nodes <= clips.nodes[-1] // 2
            stack += [clips[low], clips[~low]] if len(low) > BATCH and not low.all() else [clips]
            stack = [batch for batch in stack if len(batch.nodes)]


def _pairs_within(leaves: _Clips) -> Iterator[PairBatch]:
    """The segments of the clips that share a node, in batches."""
    rows = np.arange(len(leaves.nodes))
    later = leaves.nodes.searchsorted(leaves.nodes, side="right") - rows - 1
    batches = later.cumsum() // BATCH
    for part in np.split(rows, np.flatnonzero(np.diff(batches)) + 1) if later.any() else ():
        partners = ranges(part + 1, later[part])
        yield leaves.segments[part].repeat(later[part]), leaves.segments[partners]


def _divide(clips: _Clips, reach: float) -> _Clips:
    """Cut each node along or across one of its clips, whichever divides it better."""
    is_first = np.diff(clips.nodes, prepend=-1) > 0
    firsts, node = np.flatnonzero(is_first), is_first.cumsum() - 1
    sizes = np.diff(firsts, append=len(node))
    golden = (0.5 + 0.618 * clips.failures[firsts]) % 1
    pivot = firsts + (sizes * golden).astype(np.intp)
    middle = ((clips.tails[pivot] + clips.heads[pivot]) / 2)[node]
    back = np.exp(-1j * np.angle(clips.heads[pivot] - clips.tails[pivot]))[node]
    tails, heads = (clips.tails - middle) * back, (clips.heads - middle) * back
    margin = 0.51 * reach + 1e-15  # two points within reach lie within half of it of their middle

    def larger_half(tail: Floats, head: Floats) -> Floats:
        above = np.bincount(node, np.maximum(tail, head) >= -margin)
        below = np.bincount(node, np.minimum(tail, head) <= margin)
        return np.asarray(np.maximum(above, below), dtype=np.float64)

    along, across = larger_half(tails.imag, heads.imag), larger_half(tails.real, heads.real)
    is_along, is_cut = (along < across)[node], (np.minimum(along, across) <= 0.9 * sizes)[node]
    tail = np.where(is_along, tails.imag, tails.real)
    head = np.where(is_along, heads.imag, heads.real)
    failures = np.where(is_cut, 0, clips.failures + 1)
    whole = _Clips(clips.tails, clips.heads, clips.segments, 2 * node, failures)
    above = _clip(whole, np.where(is_cut, tail + margin, 1), np.where(is_cut, head + margin, 1))
    below = _clip(whole, np.where(is_cut, margin - tail, -1), np.where(is_cut, margin - head, -1))
    below.nodes += 1
    both = _Clips(*map(np.concatenate, zip(vars(above).values(), vars(below).values())))
    return both[np.argsort(both.nodes, kind="stable")]


def _clip(clips: _Clips, tail: Floats, head: Floats) -> _Clips:
    """The parts on which a linear function, given at both ends, is not negative."""
    kept = np.maximum(tail, head) >= 0
    clips, tail, head = clips[kept], tail[kept], head[kept]
    share = np.divide(tail, tail - head, out=np.zeros_like(tail), where=np.minimum(tail, head) < 0)
    cut = clips.tails + share * (clips.heads - clips.tails)
    clips.tails = np.where(tail < 0, cut, clips.tails)
    clips.heads = np.where(head < 0, cut, clips.heads)
    return clips
