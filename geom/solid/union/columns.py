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

    def add(self, point: int, slants: Collection[int]) -> None:
        """A node for each group of slants that meet over the point, on the flattest of them."""
        (x, y), planes = self.cells.overlay.points[point], self.cells.slants
        slack, nodes = planes.slack, self.nodes
        column = self.over[point] = []
        ranks = self.ranks[point] = {}
        levels = [(planes[s].dx * x + planes[s].dy * y + planes[s].z0, s) for s in slants]
        last, below, flattest = -math.inf, 0, 0
        for height, slant in sorted(levels):
            if height - last > slack[slant] and height - last > slack[below]:
                column.append(len(nodes))
                nodes.append((x, y, height))
                flattest = slant
            elif (slack[slant], slant) < (slack[flattest], flattest):
                nodes[-1], flattest = (x, y, height), slant
            ranks[slant], last, below = len(column) - 1, height, slant
        for corner in self._corners.get(point, ()):
            for height, slant in levels:
                if abs(height - nodes[corner][2]) <= slack[slant]:
                    self.stand_in[corner] = column[ranks[slant]] = min(corner, column[ranks[slant]])
                    break
