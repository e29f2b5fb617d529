"""Snap segments together, until they meet only at their ends.

Points within the radius of each other become one, and a point within the radius of a segment
divides it. That bends the segment, which may bring it near other points, so it goes in rounds.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from ..arrays.dtypes import Flags
from .predicates import Point, crossing, distance_to_segment
from .proximity import CrowdedError, close_pair_batches, close_pairs

Segments = Sequence[tuple[int, int]]  # each from one of the points to another, by index
Link = tuple[int, int]  # two points, the lower index first; segments that coincide share one
Passes = list[tuple[int, int]]  # the segments along a link, each with 1 or -1 for its direction
OnCrossing = Callable[[Point, int, int], None]  # is given the place, and the two segments

ROUNDS = 32
FEW = 16  # up to this many links, numpy's overhead is more than it saves


def snap(
    points: list[Point],
    segments: Segments,
    radius: float,
    stand_in: list[int],
    refuse: OnCrossing | None = None,
) -> tuple[dict[Link, Passes], list[int]]:
    """The links, and for each point its stand-in: the earliest point that it has become one with.

    The `stand_in` that is passed has the obvious doubles merged, since a heap of them is slow.
    Each crossing is added to `points`. With `refuse` the segments are instead the boundary of one
    region: it is called to raise an error at a crossing, and what runs there and back cancels.
    Raises `CrowdedError` where too many segments lie on top of each other.
    """
    links: dict[Link, Passes] = {}
    for index, (tail, head) in enumerate(segments):
        _add(links, stand_in[tail], stand_in[head], [(index, 1)])
    settled: set[Link] = set()  # known to be clear of each other
    for _ in range(ROUNDS):
        if refuse is not None:
            _cancel(links)
        merged, dividers = _changes(points, links, settled, radius, refuse)
        settled = set() if merged else links.keys() - dividers
        if merged:
            stand_in = [merged.get(point, point) for point in stand_in]
            moved = [link for link in links if link[0] in merged or link[1] in merged]
            paths = {link: [merged.get(end, end) for end in link] for link in moved}
        elif dividers:
            paths = {link: _path(points, link, between) for link, between in dividers.items()}
        else:
            return links, stand_in
        for path, passes in [(path, links.pop(link)) for link, path in paths.items()]:
            for tail, head in pairwise(path):
                _add(links, tail, head, passes)
    raise CrowdedError(passes[0][0])


def snapped_segments(
    points: list[Point], segments: Segments, links: dict[Link, Passes]
) -> list[tuple[int, int, int]]:
    """What `snap` has made of the segments, in their order: a tail, a head and the segment."""
    found = [
        (segment, math.dist(points[segments[segment][0]], points[link[way < 0]]), link[::way])
        for link, passes in links.items()
        for segment, way in passes
    ]
    return [(tail, head, segment) for segment, _, (tail, head) in sorted(found)]


def touches(
    points: list[Point],
    segments: Segments,
    radius: float,
    wanted: Sequence[bool],
    on_crossing: OnCrossing,
) -> Iterator[tuple[int, int]]:
    """Each point within `radius` of a segment that does not end in it, with that segment's index.

    A pair of segments may be skipped if neither of them is `wanted`.
    """
    if len(segments) > FEW:
        yield from _many_touches(points, segments, radius, np.array(wanted), on_crossing)
        return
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


def _many_touches(
    points: list[Point], segments: Segments, radius: float, wanted: Flags, on_crossing: OnCrossing
) -> Iterator[tuple[int, int]]:
    xy, table = np.array(points), np.array(segments)
    places, (tails, heads) = xy[:, 0] + 1j * xy[:, 1], table.T
    steps = places[heads] - places[tails]
    lengths, backs = np.abs(steps), np.exp(-1j * np.angle(steps))
    for first, second in close_pair_batches(xy[table], radius, wanted):
        # Four rows: each end of either segment, as seen from the other segment.
        seen_from = np.array([first, first, second, second])
        ends = np.array([tails[second], heads[second], tails[first], heads[first]])
        local = (places[ends] - places[tails][seen_from]) * backs[seen_from]
        along, off = local.real, local.imag
        is_near = off**2 + (along - along.clip(0, lengths[seen_from])) ** 2 <= radius**2
        is_touch = is_near & (ends != tails[seen_from]) & (ends != heads[seen_from])
        yield from zip(ends[is_touch].tolist(), seen_from[is_touch].tolist())
        crosses = (off[0] * off[1] < 0) & (off[2] * off[3] < 0) & ~is_near.any(axis=0)
        for i, j in zip(first[crosses].tolist(), second[crosses].tolist()):
            if place := crossing(*(points[end] for end in (*segments[i], *segments[j]))):
                on_crossing(place, i, j)


def _changes(
    points: list[Point],
    links: dict[Link, Passes],
    settled: set[Link],
    radius: float,
    refuse: OnCrossing | None,
) -> tuple[dict[int, int], dict[Link, set[int]]]:
    """The points to merge or, if there are none, the points that divide each link."""
    order, crossings = list(links), {}

    def crossed(place: Point, i: int, j: int) -> None:
        if refuse is not None:
            refuse(place, links[order[i]][0][0], links[order[j]][0][0])
        crossings[min(i, j), max(i, j)] = place

    merged: dict[int, int] = {}
    kept = set()
    dividers: defaultdict[Link, set[int]] = defaultdict(set)
    for point, index in touches(points, order, radius, [n not in settled for n in order], crossed):
        link = order[index]
        tail, head = points[link[0]], points[link[1]]
        gaps = math.dist(tail, points[point]), math.dist(head, points[point])
        end = link[gaps[1] < gaps[0]]
        # Every division must shorten the link, or the rounds might never end.
        if min(gaps) > radius and max(gaps) < math.dist(tail, head):
            dividers[link].add(point)
        elif min(end, point) not in merged and max(end, point) not in kept:
            merged[max(end, point)] = min(end, point)
            kept.add(min(end, point))
    if merged:
        return merged, {}
    for pair, place in sorted(crossings.items()):
        for index in pair:
            dividers[order[index]].add(len(points))
        points.append(place)
    return {}, dividers


def _add(links: dict[Link, Passes], tail: int, head: int, passes: Passes) -> None:
    if tail < head:
        links.setdefault((tail, head), []).extend(passes)
    elif head < tail:
        links.setdefault((head, tail), []).extend([(segment, -way) for segment, way in passes])


def _cancel(links: dict[Link, Passes]) -> None:
    for link in [link for link, passes in links.items() if len(passes) > 1]:
        left: Passes = []
        for segment, way in sorted(links.pop(link)):
            if left and left[-1][1] != way:
                left.pop()
            else:
                left.append((segment, way))
        if left:
            links[link] = left


def _path(points: list[Point], link: Link, between: set[int]) -> list[int]:
    """Points on both sides of a short link may be as far apart as its ends. Then one divides it."""
    (first, last), length = link, math.dist(points[link[0]], points[link[1]])
    inner = sorted(between, key=lambda point: math.dist(points[first], points[point]))
    is_shorter = all(math.dist(points[a], points[b]) < length for a, b in pairwise(inner))
    return [first, *(inner if is_shorter else inner[:1]), last]
