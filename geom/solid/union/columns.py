"""The nodes over the points of the overlay: one for each height at which slants pass."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence

from ...wavefront.raw_skeleton import Node
from .cells import Cells


class Columns:
    """The first nodes are the footprints' corners, whether or not a slant passes through them."""

    def __init__(self, cells: Cells, corners: Sequence[Node]) -> None:
        self.cells, self.nodes = cells, list(corners)
        self.over: dict[int, list[int]] = {}  # the nodes over each point, from the bottom up
        self.ranks: dict[int, dict[int, int]] = {}  # where in a point's column each slant passes
        self.stand_in = list(range(len(corners)))  # for each corner
        self._corners: defaultdict[int, list[int]] = defaultdict(list)  # by point
        for corner in self.stand_in:
            self._corners[cells.overlay.stand_in[corner]].append(corner)

    def add(self, point: int, orders: Collection[Sequence[int]]) -> None:
        """A node for each group of slants that meet over the point, on the flattest of them.

        `orders` has the slants of each stack round the point, from the bottom up. Two that pass in
        the other order meet too, so that no stack is turned inside out.
        """
        (x, y), planes = self.cells.overlay.points[point], self.cells.slants
        slack, nodes = planes.slack, self.nodes
        column = self.over[point] = []
        ranks = self.ranks[point] = {}
        heights: dict[int, float] = {}
        swaps = []
        for order in orders:
            last = -math.inf
            for slant in order:
                if slant not in heights:
                    dx, dy, z0, _ = planes[slant]
                    heights[slant] = dx * x + dy * y + z0
                if (height := heights[slant]) < last:
                    swaps.append((height, last))
                last = height
        levels = sorted(zip(heights.values(), heights))
        last, below, flattest, rank = -math.inf, 0, 0, -1
        for height, slant in levels:
            is_apart = height - last > slack[slant] and height - last > slack[below]
            if is_apart and not (swaps and any(low < height <= high for low, high in swaps)):
                column.append(len(nodes))
                nodes.append((x, y, height))
                flattest, rank = slant, rank + 1
            elif (slack[slant], slant) < (slack[flattest], flattest):
                nodes[-1], flattest = (x, y, height), slant
            ranks[slant], last, below = rank, height, slant
        for corner in self._corners.get(point, ()) if levels else ():
            gap, slant = min([(abs(height - nodes[corner][2]), slant) for height, slant in levels])
            if gap <= slack[slant]:
                self.stand_in[corner] = column[ranks[slant]] = min(corner, column[ranks[slant]])
