"""The sides of a mesh's polygons in arrays, to find those that repeat or lack a twin."""

from collections.abc import Sequence

import numpy as np

from ..arrays.dtypes import Indices
from ..arrays.ragged import joined, neighbours
from ..errors import EngineError
from ..planar.rings import MeshSide

UNPAIRED = "the roof's edges do not pair up"


class SideIndex:
    """A side is the number `tail·count + head`: a tenth of the memory of a set of pairs."""

    def __init__(self, loops: Sequence[Sequence[int]], count: int) -> None:
        self.corners, self.sizes = joined(loops)
        self._count = count
        self._sides = np.sort(self.corners[neighbours(self.sizes)[0]] * count + self.corners)
        self.repeated = self._pairs(self._sides[1:][self._sides[1:] == self._sides[:-1]])

    def open_sides(self) -> set[MeshSide]:
        """The sides that no other runs back along. None may occur twice."""
        if self.repeated:
            raise EngineError(UNPAIRED)
        sides, (tails, heads) = self._sides, np.divmod(self._sides, self._count)
        twins = np.sort(heads * self._count + tails)
        return self._pairs(sides[twins.take(twins.searchsorted(sides), mode="clip") != sides])

    def _pairs(self, sides: Indices) -> set[MeshSide]:
        return {divmod(side, self._count) for side in sides.tolist()}
