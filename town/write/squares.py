"""The squares of a town, each of which becomes one mesh with an origin of its own."""

from collections.abc import Sequence

import numpy as np

from ...geom.arrays.dtypes import Floats
from ..buildings import Building

SQUARE = 500.0  # metres; 32-bit coordinates within it are good to a tenth of a millimetre


def centres_of(buildings: Sequence[Building]) -> Floats:
    """For each building the middle of the square that its first corner lies in."""
    corners = np.array([building.lot.rings[0][0] for building in buildings])
    return np.rint(corners / SQUARE) * SQUARE + 0.0  # which is never -0
