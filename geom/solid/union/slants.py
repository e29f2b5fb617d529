"""The planes of a union, numbered so that those which agree within the tolerance are one."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate, combinations, pairwise, starmap
from operator import sub

from ...planar.predicates import Point
from ...tolerances import REACH
from ..terrain import Slant


class SlantTable(list[Slant]):
    def __init__(self, tolerance: float) -> None:
        self.tolerance = tolerance
        self.slack: list[float] = []  # for each slant, how near in height another is to meet it
        self._by_edge: defaultdict[int, list[int]] = defaultdict(list)

    def number(self, slant: Slant) -> int:
        """One number for a slope, its overhang and its rake, so that they become one face."""
        known, slack = self._by_edge[slant.edge], self.tolerance * (1 + slant.steepness)
        for number in known:
            if math.dist(self[number][:3], slant[:3]) < slack:
                return number
        known.append(len(self))
        self.append(slant)
        self.slack.append(REACH * slack)
        return known[-1]

    def level(self, height: float) -> int:
        return self.number(Slant(0.0, 0.0, height))


class Layers:
    """Some slants over the corners of a cell, in the order of their mean heights there."""

    def __init__(self, table: SlantTable, slants: Iterable[int], corners: list[Point]) -> None:
        self.slack, self.heights = table.slack, {}
        for slant in slants:
            dx, dy, z0, _ = table[slant]
            self.heights[slant] = [dx * x + dy * y + z0 for x, y in corners]
        self.order = sorted(self.heights, key=lambda slant: sum(self.heights[slant]))

    def ranks(self) -> dict[int, int]:
        """From the bottom up. Slants that agree share a rank."""
        steps = (self._exceeds(upper, lower) for lower, upper in pairwise(self.order))
        return dict(zip(self.order, accumulate(steps, initial=0)))

    def crossings(self) -> list[tuple[int, int]]:
        """If no slant crosses the next, then none crosses any."""
        if not any(starmap(self._exceeds, pairwise(self.order))):
            return []
        pairs = combinations(self.order, 2)
        return [(a, b) for a, b in pairs if self._exceeds(a, b) and self._exceeds(b, a)]

    def _exceeds(self, first: int, second: int) -> bool:
        """Whether the first is above the second at any corner."""
        highest: float = max(map(sub, self.heights[first], self.heights[second]))
        return highest > self.slack[first] and highest > self.slack[second]
