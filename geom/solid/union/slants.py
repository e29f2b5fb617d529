"""The planes of a union, numbered so that those which agree within the tolerance are one."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations
from operator import sub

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
        heights: dict[int, list[float]] = {}
        self.heights = heights
        self.slack = slack = table.slack
        means = {}
        for slant in slants:
            dx, dy, z0, _ = table[slant]
            heights[slant] = over = [dx * x + dy * y + z0 for x, y in corners]
            means[slant] = sum(over)
        self.ranks: dict[int, int] = {}  # from the bottom up; slants that agree share a rank
        self.is_crossed = False  # if no slant crosses the next, then none crosses any
        rank, lower = 0, None
        for upper in sorted(means, key=means.__getitem__):
            if lower is not None:
                gaps = sorted(map(sub, heights[upper], heights[lower]))
                rank += gaps[-1] > slack[upper] and gaps[-1] > slack[lower]
                self.is_crossed |= -gaps[0] > slack[upper] and -gaps[0] > slack[lower]
            self.ranks[upper], lower = rank, upper

    def crossings(self) -> list[tuple[int, int]]:
        pairs = combinations(self.ranks, 2)
        return [(a, b) for a, b in pairs if self._exceeds(a, b) and self._exceeds(b, a)]

    def _exceeds(self, first: int, second: int) -> bool:
        """Whether the first is above the second at any corner."""
        highest: float = max(map(sub, self.heights[first], self.heights[second]))
        return highest > self.slack[first] and highest > self.slack[second]
