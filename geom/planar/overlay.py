"""Overlay labelled regions in plan, and say which of them lie on each side of each border."""

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Floats, Indices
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
        self.windings: list[Winding] = []  # for each ring of the latest `borders`
        self._snapped: tuple[dict[Link, Passes], int] | None = None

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
        """More may be added afterwards. The next call then goes on from what is snapped."""
        links = {link: passes for link, passes in self._snap().items() if self._divides(passes)}
        if not links:
            return []
        rings, self.windings = self._wind(links)
        covers = [frozenset([label for label, n in w.items() if n > 0]) for w in self.windings]
        return [
            Border(tail, head, covers[left], covers[right], passes, (left, right))
            for ((tail, head), passes), left, right in zip(links.items(), rings[::2], rings[1::2])
        ]

    def _snap(self) -> dict[Link, Passes]:
        known = self.stand_in
        # The layers share many points, but for rounding.
        cells = np.rint(self._places() * (8 / self.radius)).view(complex)[:, 0].tolist()
        first = dict(zip(cells[::-1], range(len(cells))[::-1]))
        doubles = [first[cell] for cell in cells[len(known) :]]
        doubles = known + [known[point] if point < len(known) else point for point in doubles]
        try:
            links, self.stand_in = snap(
                self.points, self.segments, self.radius, doubles, snapped=self._snapped
            )
        except CrowdedError:
            raise EngineError("the layers of the roof could not be overlaid") from None
        self._snapped = links, len(self.segments)
        return links

    def _places(self) -> Floats:
        return np.fromiter(chain.from_iterable(self.points), np.float64).reshape(-1, 2)

    def _divides(self, passes: Passes) -> bool:
        """False if the segments along a link cancel each other."""
        labels = self.labels
        if len(passes) % 2 or labels[passes[0][0]] == CUT:
            return True
        return bool(self._across({}, passes, 1)) or any(labels[n] == CUT for n, _ in passes)

    def _across(self, winding: Winding, passes: Passes, sign: int) -> Winding:
        """The winding on a link's left, from that on its right; or the reverse, if `sign` is -1."""
        total, labels = winding.copy(), self.labels
        for segment, way in passes:
            label = labels[segment]
            if label != CUT and (count := total.pop(label, 0) + sign * way):
                total[label] = count
        return total

    def _wind(self, links: dict[Link, Passes]) -> tuple[list[int], list[Winding]]:
        """The ring on the left of each side, and each ring's winding.

        Link n has the sides 2n and, running back, 2n + 1. The winding numbers spread from cell to
        cell, starting outside each connected part.
        """
        places, passes = self._places(), list(links.values())
        ends = np.fromiter(chain.from_iterable(links), np.intp).reshape(-1, 2)
        following, starts = _turns(places, ends)
        rings = [-1] * len(following)
        found: list[Winding] = []
        wound, sides = WoundParts(places, ends), list[int]()
        for start in starts:
            if rings[start] >= 0:
                continue
            outside: Winding = {}
            if found:
                wound.add(sides)
                sides = []
                for link, turns in wound.crossed(self.points[ends.flat[start]]):
                    outside = self._across(outside, passes[link], turns)
            work = [(start, outside)]  # a side, and the winding across it
            while work:
                side, winding = work.pop()
                if rings[side] >= 0:
                    continue
                if side != start:
                    winding = self._across(winding, passes[side >> 1], -1 if side & 1 else 1)
                ring = len(found)
                while rings[side] < 0:
                    rings[side] = ring
                    if rings[side ^ 1] < 0:
                        sides.append(side)
                        work.append((side ^ 1, winding))
                    side = following[side]
                found.append(winding)
        return rings, found


class WoundParts:
    """Connected parts of an overlay. Each is closed, so it winds round no point beyond its box."""

    def __init__(self, places: Floats, ends: Indices) -> None:
        self._places, self._ends = places, ends
        self._links: list[Indices] = []
        self._boxes = np.empty((4, len(ends)))  # rows of west, south, east and north

    def add(self, sides: list[int]) -> None:
        """A part, by one side of each of its links."""
        links = np.array(sides) >> 1
        points = self._places[self._ends[links].ravel()]
        self._boxes[:, len(self._links)] = *points.min(axis=0), *points.max(axis=0)
        self._links.append(links)

    def crossed(self, point: Point) -> Iterable[tuple[int, int]]:
        """The links that add to the winding of a point, in order, each with what it adds."""
        (x, y), (west, south, east, north) = point, self._boxes[:, : len(self._links)]
        around = ((west <= x) & (x <= east) & (south <= y) & (y <= north)).nonzero()[0]
        if not len(around):
            return ()
        links = np.sort(np.concatenate([self._links[part] for part in around]))
        turns = windings(point, self._places[self._ends[links]])
        return zip(links[turns != 0].tolist(), turns[turns != 0].tolist())


def _turns(places: Floats, ends: Indices) -> tuple[list[int], list[int]]:
    """The side that follows each side, and the one that has the west of each point on its left.

    The points are taken from west to east.
    """
    tails, heads = ends.ravel(), ends[:, ::-1].ravel()
    x, y = places.T
    headings = np.arctan2(y[heads] - y[tails], x[heads] - x[tails])
    order = np.lexsort((headings, y[tails], x[tails]))  # counter-clockwise round each point
    is_last = np.append(tails[order[1:]] != tails[order[:-1]], True)
    lasts = is_last.nonzero()[0]
    clockwise = np.arange(-1, len(order) - 1)
    clockwise[0], clockwise[lasts[:-1] + 1] = lasts[0], lasts[1:]
    following = np.empty_like(order)
    following[order ^ 1] = order[clockwise]
    return following.tolist(), order[lasts].tolist()
