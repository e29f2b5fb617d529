"""The planes of a union, numbered so that those which agree within the tolerance are one."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations

from ...planar.predicates import Point
from ...tolerances import REACH
from ..terrain import Slant


class SlantTable(list[Slant]):
    def __init__(self, tolerance: float) -> None:
        self.tolerance = tolerance
        self.slack: list[float] = []  # for each slant, how near in height another is to meet it
        self._by_edge: defaultdict[int, list[int]] = defaultdict(list)
        self._numbers: dict[Slant, int] = {}
        self._lifted: dict[tuple[int, float], int] = {}

    def number(self, slant: Slant) -> int:
        """One number for a slope, its overhang and its rake, so that they become one face."""
        if (number := self._numbers.get(slant)) is None:
            number = self._numbers[slant] = self._nearby(slant)
        return number

    def _nearby(self, slant: Slant) -> int:
        known, slack = self._by_edge[slant.edge], self.tolerance * (1 + slant.steepness)
        for number in known:
            if math.dist(self[number][:3], slant[:3]) < slack:
                return number
        known.append(len(self))
        self.append(slant)
        self.slack.append(REACH * slack)
        return known[-1]

    def lifted(self, number: int, thickness: float) -> int:
        if (key := (number, thickness)) not in self._lifted:
            self._lifted[key] = self.number(self[number].lifted(thickness))
        return self._lifted[key]

    def level(self, height: float) -> int:
        return self.number(Slant(0.0, 0.0, height))


class Layers:
    """Some slants over the corners of a cell, in the order of their mean heights there."""

    def __init__(self, table: SlantTable, slants: Iterable[int], corners: list[Point]) -> None:
        self.table, self.corners = table, corners
        x, y = (sum(axis) / len(corners) for axis in zip(*corners))
        means = {}
        for slant in slants:
            dx, dy, z0, _ = table[slant]
            means[slant] = dx * x + dy * y + z0
        self.ranks: dict[int, int] = {}  # from the bottom up; slants that agree share a rank
        self.is_crossed = False  # if no slant crosses the next, then none crosses any
        rank, lower = 0, None
        for upper in sorted(means, key=means.__getitem__):
            if lower is not None:
                is_above, is_below = self._compare(upper, lower)
                rank += is_above
                self.is_crossed |= is_below
            self.ranks[upper], lower = rank, upper

    def crossings(self) -> list[tuple[int, int]]:
        pairs = combinations(self.ranks, 2) if self.is_crossed else ()
        return [(a, b) for a, b in pairs if all(self._compare(a, b))]

    def _compare(self, first: int, second: int) -> tuple[bool, bool]:
        """Whether the first is above the second at any corner, and whether below it at any."""
        table, slack = self.table, self.table.slack
        (a, b, c, _), (d, e, f, _) = table[first], table[second]
        dx, dy, low = a - d, b - e, c - f
        high, least = low, max(slack[first], slack[second])
        if dx or dy:
            gaps = sorted([dx * x + dy * y for x, y in self.corners])
            low, high = low + gaps[0], high + gaps[-1]
        return high > least, low < -least
