"""Overlay labelled regions in plan, and say which of them lie on each side of each border."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ..errors import EngineError
from .predicates import Point
from .proximity import CrowdedError
from .rings import windings
from .snap import Link, Passes, snap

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
        self._numbers = {point: n for n, point in reversed(list(enumerate(points)))}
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
        points, numbers = self.points, []
        for point in ring:
            numbers.append(self._numbers.setdefault(point, len(points)))
            if numbers[-1] == len(points):
                points.append(point)
        self.add(pairwise(numbers + numbers[:1]), label)

    def borders(self) -> list[Border]:
        first: dict[tuple[int, int], int] = {}  # the layers share many points, but for rounding
        cells = np.rint(np.array(self.points) * (8 / self.radius)).astype(np.int64).tolist()
        doubles = [first.setdefault((x, y), index) for index, (x, y) in enumerate(cells)]
        try:
            links, self.stand_in = snap(self.points, self.segments, self.radius, doubles)
        except CrowdedError:
            raise EngineError("the layers of the roof could not be overlaid") from None
        labels = self.labels
        steps: dict[Link, Winding] = {}  # how the winding numbers rise from right to left
        for link, passes in links.items():
            step: Winding = {}
            for segment, way in passes:
                if count := step.pop(labels[segment], 0) + way:
                    step[labels[segment]] = count
            if step:
                steps[link] = step
        covers = self._covers(steps)
        return [Border(a, b, covers[a, b], covers[b, a], links[a, b]) for a, b in steps]

    def _covers(self, steps: dict[Link, Winding]) -> dict[Link, Cover]:
        """Spread the winding numbers from cell to cell, starting outside each connected part."""
        around = self._around(steps)
        covers: dict[Link, Cover] = {}
        for start in sorted(around, key=self.points.__getitem__):
            if (start, around[start][-1]) in covers:
                continue
            outside = self._winding(steps, start) if covers else {}
            # A side, the winding across it, and the way that its link's step leads from there.
            work = [(start, around[start][-1], outside, 0)]
            while work:
                tail, head, winding, way = work.pop()
                if (tail, head) in covers:
                    continue
                winding = _sum(winding, steps[(tail, head) if tail < head else (head, tail)], way)
                cover = frozenset([label for label, count in winding.items() if count > 0])
                while (tail, head) not in covers:
                    covers[tail, head] = cover
                    if (head, tail) not in covers:
                        work.append((head, tail, winding, 1 if head < tail else -1))
                    tail, head = head, around[head][around[head].index(tail) - 1]
        return covers

    def _around(self, links: Iterable[Link]) -> dict[int, list[int]]:
        """Each point's neighbours, counter-clockwise from the west."""
        points = self.points
        rays: list[tuple[float, int, int]] = []
        for a, b in links:
            (ax, ay), (bx, by) = points[a], points[b]
            rays += (math.atan2(by - ay, bx - ax), a, b), (math.atan2(ay - by, ax - bx), b, a)
        around = defaultdict(list)
        for _, point, other in sorted(rays, key=itemgetter(0)):
            around[point].append(other)
        return around

    def _winding(self, steps: dict[Link, Winding], start: int) -> Winding:
        """Each label's winding number just left of the point `start`."""
        turns = windings(self.points[start], np.array(self.points)[np.array(list(steps))])
        winding: Winding = {}
        for step, turn in zip(steps.values(), turns.tolist()):
            winding = _sum(winding, step, turn) if turn else winding
        return winding


def _sum(winding: Winding, step: Winding, sign: int) -> Winding:
    total = dict(winding)
    for label, count in step.items():
        if value := total.pop(label, 0) + sign * count:
            total[label] = value
    return total
