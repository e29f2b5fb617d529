"""The planes of a union, numbered so that those which agree within the tolerance are one."""

import math
from collections import defaultdict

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
