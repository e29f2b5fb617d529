"""Snap segments together, until they meet only at their ends.

Points within the radius of each other become one, and a point within the radius of a segment
divides it. That bends the segment, which may bring it near other points, so it goes in rounds.
"""

import math
from collections import defaultdict
from itertools import pairwise

from .predicates import Point
from .proximity import CrowdedError
from .touches import OnCrossing, Segments, touches

Link = tuple[int, int]  # two points, the lower index first; segments that coincide share one
Passes = list[tuple[int, int]]  # the segments along a link, each with 1 or -1 for its direction

ROUNDS = 32


def snap(
    points: list[Point],
    segments: Segments,
    radius: float,
    stand_in: list[int],
    refuse: OnCrossing | None = None,
    snapped: tuple[dict[Link, Passes], int] | None = None,
) -> tuple[dict[Link, Passes], list[int]]:
    """The links, and for each point its stand-in: the earliest point that it has become one with.

    The `stand_in` that is passed has the obvious doubles merged, since a heap of them is slow.
    Each crossing is added to `points`. With `refuse` the segments are instead the boundary of one
    region: it is called to raise an error at a crossing, and what runs there and back cancels.
    `snapped` has the links that an earlier call made of so many of the segments, to go on from.
    Raises `CrowdedError` where too many segments lie on top of each other.
    """
    links, count = snapped or ({}, 0)
    settled = set(links)  # known to be clear of each other
    for index, (tail, head) in enumerate(segments[count:], count):
        tail, head = stand_in[tail], stand_in[head]
        if tail != head:
            link, way = ((tail, head), 1) if tail < head else ((head, tail), -1)
            links[link] = [*links[link], (index, way)] if link in links else [(index, way)]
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
    for point, index in touches(points, order, radius, (n not in settled for n in order), crossed):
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
    """Links share their lists of passes, so none is ever changed."""
    if head < tail:
        tail, head, passes = head, tail, [(segment, -way) for segment, way in passes]
    if tail < head:
        known = links.get((tail, head))
        links[tail, head] = known + passes if known else passes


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
    if len(between) == 1:
        return [link[0], *between, link[1]]
    (first, last), length = link, math.dist(points[link[0]], points[link[1]])
    inner = sorted(between, key=lambda point: math.dist(points[first], points[point]))
    is_shorter = all(math.dist(points[a], points[b]) < length for a, b in pairwise(inner))
    return [first, *(inner if is_shorter else inner[:1]), last]
