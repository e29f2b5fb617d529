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

CUT = -1  # the label of a segment that divides cells, but bounds no region


class Border(NamedTuple):
    tail: int
    head: int
    left: Cover
    right: Cover
    passes: Passes
    rings: tuple[int, int]  # the cells on its left and right, by the rings that bound them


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
        numbers = self._numbered(ring)
        self.add(pairwise(numbers + numbers[:1]), label)

    def add_cut(self, tail: Point, head: Point) -> int:
        """Returns the index of the segment."""
        self.add(pairwise(self._numbered((tail, head))), CUT)
        return len(self.segments) - 1

    def _numbered(self, given: Iterable[Point]) -> list[int]:
        points, numbers = self.points, []
        for point in given:
            numbers.append(self._numbers.setdefault(point, len(points)))
            if numbers[-1] == len(points):
                points.append(point)
        return numbers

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
                label = labels[segment]
                if count := label == CUT or step.pop(label, 0) + way:
                    step[label] = count
            if step.pop(CUT, 0) or step:
                steps[link] = step
        rings, covers = self._covers(steps)
        sides = ((a, b, rings[a, b], rings[b, a]) for a, b in steps)
        return [Border(a, b, covers[i], covers[j], links[a, b], (i, j)) for a, b, i, j in sides]

    def _covers(self, steps: dict[Link, Winding]) -> tuple[dict[Link, int], list[Cover]]:
        """The ring on the left of each side, and each ring's cover.

        The winding numbers spread from cell to cell, starting outside each connected part.
        """
        around = self._around(steps)
        rings: dict[Link, int] = {}
        covers: list[Cover] = []
        for start in sorted(around, key=self.points.__getitem__):
            if (start, around[start][-1]) in rings:
                continue
            outside = self._winding(steps, start) if covers else {}
            # A side, the winding across it, and the way that its link's step leads from there.
            work = [(start, around[start][-1], outside, 0)]
            while work:
                tail, head, winding, way = work.pop()
                if (tail, head) in rings:
                    continue
                winding = _sum(winding, steps[(tail, head) if tail < head else (head, tail)], way)
                while (tail, head) not in rings:
                    rings[tail, head] = len(covers)
                    if (head, tail) not in rings:
                        work.append((head, tail, winding, 1 if head < tail else -1))
                    tail, head = head, around[head][around[head].index(tail) - 1]
                covers.append(frozenset([label for label, count in winding.items() if count > 0]))
        return rings, covers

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
