"""Overlay labelled regions in plan, and say which of them lie on each side of each border."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..planar import Point, heading
from .noding import Link, Passes, node

Cover = frozenset[int]  # the labels of the regions over a cell
Winding = dict[int, int]


class Border(NamedTuple):
    tail: int
    head: int
    left: Cover
    right: Cover
    passes: Passes


class Overlay:
    """Collects the regions' boundaries, each with its region on the left."""

    def __init__(self, points: Sequence[Point], radius: float) -> None:
        self.points, self.radius = list(points), radius  # these points never move
        self.segments: list[tuple[int, int]] = []
        self.labels: list[int] = []
        self.stand_in: list[int] = []

    def add(self, segments: Iterable[tuple[int, int]], label: int) -> None:
        self.segments += segments
        self.labels += [label] * (len(self.segments) - len(self.labels))

    def add_points(self, points: Iterable[Point]) -> int:
        """Returns the index of the first."""
        first = len(self.points)
        self.points += points
        return first

    def add_ring(self, ring: Sequence[Point], label: int) -> None:
        first = self.add_points(ring)
        self.add(pairwise([*range(first, len(self.points)), first]), label)

    def borders(self) -> list[Border]:
        links, self.stand_in = node(self.points, self.segments, self.radius)
        steps: dict[Link, Winding] = {}  # how the winding numbers rise from right to left
        for link, passes in links.items():
            step = _sum({}, [(self.labels[segment], way) for segment, way in passes], 1)
            if step:
                steps[link] = step
        covers = self._covers(steps)
        return [Border(a, b, covers[a, b], covers[b, a], links[a, b]) for a, b in steps]

    def _covers(self, steps: dict[Link, Winding]) -> dict[tuple[int, int], Cover]:
        """Spread the winding numbers from cell to cell, starting outside each connected part."""
        points = self.points
        around: defaultdict[int, list[int]] = defaultdict(list)
        for a, b in steps:
            around[a].append(b)
            around[b].append(a)
        for point, others in around.items():
            here = points[point]
            others.sort(key=lambda other: heading(here, points[other]))
        covers: dict[tuple[int, int], Cover] = {}
        for start in sorted(around, key=points.__getitem__):
            if (start, around[start][-1]) in covers:
                continue
            work = [(start, around[start][-1], self._winding(steps, start) if covers else {})]
            while work:
                tail, head, winding = work.pop()
                cover = frozenset(label for label, count in winding.items() if count > 0)
                while (tail, head) not in covers:
                    covers[tail, head] = cover
                    if (head, tail) not in covers:
                        link, way = ((tail, head), -1) if tail < head else ((head, tail), 1)
                        step = steps[link]
                        work.append((head, tail, _sum(winding, step.items(), way)))
                    tail, head = head, around[head][around[head].index(tail) - 1]
        return covers

    def _winding(self, steps: dict[Link, Winding], start: int) -> Winding:
        """Just left of a point, by the borders that a ray to the left crosses."""
        x, y = self.points[start]
        winding: Winding = {}
        for (a, b), step in steps.items():
            (ax, ay), (bx, by) = self.points[a], self.points[b]
            spans = (ay > y) != (by > y) and start not in (a, b)
            if spans and ax + (y - ay) / (by - ay) * (bx - ax) < x:
                winding = _sum(winding, step.items(), 1 if ay > by else -1)
        return winding


def _sum(winding: Winding, terms: Iterable[tuple[int, int]], sign: int) -> Winding:
    total = dict(winding)
    for label, count in terms:
        if value := total.pop(label, 0) + sign * count:
            total[label] = value
    return total
