"""Where the ends of segments touch other segments, and where segments cross."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain

import numpy as np

from ..arrays.dtypes import Flags, Floats, Indices
from .predicates import Point, crossing, distance_to_segment
from .proximity import close_pair_batches, close_pairs

Segments = Sequence[tuple[int, int]]  # each from one of the points to another, by index
OnCrossing = Callable[[Point, int, int], None]  # is given the place, and the two segments
# Points and the segments that they touch; then the pairs of segments that may cross.
Findings = tuple[Indices, Indices, Indices, Indices]

FEW = 22  # up to this many segments, numpy's overhead is more than it saves
ALL_PAIRS = 200  # up to this many, trying every end is quicker than finding those that are close


def touches(
    points: list[Point],
    segments: Segments,
    radius: float,
    wanted: Iterable[bool],
    on_crossing: OnCrossing,
) -> Iterator[tuple[int, int]]:
    """Each point within `radius` of a segment that does not end in it, with that segment's index.

    A pair of segments may be skipped if neither of them is `wanted`.
    """
    if len(segments) <= FEW:
        yield from _few_touches(points, segments, radius, on_crossing)
        return
    xy = np.fromiter(chain.from_iterable(points), np.float64).reshape(-1, 2)
    table = np.fromiter(chain.from_iterable(segments), np.intp).reshape(-1, 2)
    batches: Iterable[Findings]
    if len(segments) <= ALL_PAIRS:
        batches = [_of_all_pairs(xy, table, radius)]
    else:
        batches = _of_close_pairs(xy, table, radius, np.fromiter(wanted, bool))
    for ends, touched, first, second in batches:
        yield from zip(ends.tolist(), touched.tolist())
        for i, j in zip(first.tolist(), second.tolist()):
            (a, b), (c, d) = segments[i], segments[j]
            if place := crossing(points[a], points[b], points[c], points[d]):
                on_crossing(place, i, j)


def _few_touches(
    points: list[Point], segments: Segments, radius: float, on_crossing: OnCrossing
) -> Iterator[tuple[int, int]]:
    lines = [(points[tail], points[head]) for tail, head in segments]
    for i, j in close_pairs(lines, radius):
        is_apart = True
        for index, other in ((i, j), (j, i)):
            for point in segments[other]:
                if point in segments[index]:
                    is_apart = False
                elif distance_to_segment(points[point], *lines[index]) <= radius:
                    is_apart = False
                    yield point, index
        if is_apart and (place := crossing(*lines[i], *lines[j])):
            on_crossing(place, i, j)


def _of_all_pairs(xy: Floats, table: Indices, radius: float) -> Findings:
    """From a table with a row for each end and a column for each segment."""
    used = np.bincount(table.ravel()).nonzero()[0]
    places, rows = xy.view(complex)[used, 0], used.searchsorted(table)
    tails, heads, count = rows[:, 0], rows[:, 1], len(table)
    starts = places[tails]
    steps = places[heads] - starts
    backs = np.exp(-1j * np.arctan2(steps.imag, steps.real))
    # Too small a product to wake the linear algebra library's threads.
    off = places.view(float).reshape(-1, 2) @ np.array([backs.imag, backs.real])
    off -= (starts * backs).imag
    # If an end lies this near a segment's line and they cross, some end touches.
    sides = (off > radius).view(np.int8) - (off < -radius).view(np.int8)
    straddles = sides.take(tails, axis=0) * sides.take(heads, axis=0) < 0
    pairs = (straddles & straddles.T).ravel().nonzero()[0]
    first, second = np.divmod(pairs, count)
    is_once, in_line = first < second, sides == 0
    in_line[rows.T, np.arange(count)] = False
    found = in_line.ravel().nonzero()[0]
    ends, lines = np.divmod(found, count)
    seen = (places[ends] - starts[lines]) * backs[lines]
    is_near = _is_near(seen.real, seen.imag, abs(steps)[lines], radius)
    return used[ends[is_near]], lines[is_near], first[is_once], second[is_once]


def _of_close_pairs(xy: Floats, table: Indices, radius: float, wanted: Flags) -> Iterator[Findings]:
    places, (tails, heads) = xy.view(complex)[:, 0], table.T
    steps = places[heads] - places[tails]
    lengths, backs = np.abs(steps), np.exp(-1j * np.angle(steps))
    for first, second in close_pair_batches(xy[table], radius, wanted):
        # Four rows: each end of either segment, as seen from the other segment.
        seen_from = np.array([first, first, second, second])
        ends = np.array([tails[second], heads[second], tails[first], heads[first]])
        local = (places[ends] - places[tails][seen_from]) * backs[seen_from]
        off = local.imag
        is_near = _is_near(local.real, off, lengths[seen_from], radius)
        is_touch = is_near & (ends != tails[seen_from]) & (ends != heads[seen_from])
        crosses = (off[0] * off[1] < 0) & (off[2] * off[3] < 0) & ~is_near.any(axis=0)
        yield ends[is_touch], seen_from[is_touch], first[crosses], second[crosses]


def _is_near(along: Floats, off: Floats, lengths: Floats, radius: float) -> Flags:
    beyond = along - np.minimum(np.maximum(along, 0), lengths)
    return np.asarray(off * off + beyond * beyond <= radius**2)
