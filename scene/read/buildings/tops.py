"""The regions that face up, as they are seen from above. Points are complex numbers."""

from collections.abc import Sequence

import numpy as np

from ....geom.arrays.ragged import maxima, sums
from ....geom.tolerances import WARP
from ..flat_regions import FlatRegions
from ..regions import UPWARD


class Tops:
    """Has a row for every region. One that is no top has no sides."""

    def __init__(self, flat: FlatRegions, ignored: Sequence[int] = ()) -> None:
        """`ignored` are the sides round the holes that count as filled."""
        regions, points = flat.regions, flat.snapshot.points
        self.count = count = len(regions.normals)
        is_top = flat.finite & (regions.normals[:, 2] > UPWARD)
        is_top[list(regions.faults)] = False
        kept = regions.border & is_top[regions.labels]
        kept[list(ignored)] = False
        sides, places = regions.sides[kept], points[:, 0] + 1j * points[:, 1]
        self.owners = owners = regions.labels[kept]
        self.starts = np.searchsorted(owners, np.arange(count + 1))
        self.present = np.flatnonzero(np.diff(self.starts))

        tails, heads = places[sides.tails], places[sides.heads]
        anchors = tails[self.starts[owners]]
        areas = sums(owners, ((tails - anchors).conj() * (heads - anchors)).imag / 2, count)
        # Each side has its top on the left.
        self.tails, self.heads = np.where(areas[owners] < 0, (heads, tails), (tails, heads))
        self.areas, self.perimeters = np.abs(areas), sums(owners, np.abs(heads - tails), count)

        corners = points[sides.tails].T
        self.lows = -np.transpose([maxima(owners, -column, count) for column in corners])
        self.highs = np.transpose([maxima(owners, column, count) for column in corners])
        self.levels = self.highs[:, 2]
        self.tolerances = flat.tolerances
        # Nearer than this is touching, since boxes that were placed by eye leave a gap.
        self.reaches = WARP * np.hypot(*(self.highs - self.lows).T[:2]) + 2 * flat.tolerances

    def span(self, index: int) -> slice:
        return slice(self.starts[index], self.starts[index + 1])


def widths(areas: np.ndarray, perimeters: np.ndarray) -> np.ndarray:
    """Of the rectangle with that area and perimeter: for an L or a ring, that of its wings."""
    return (perimeters - np.sqrt(np.maximum(perimeters**2 - 16 * areas, 0))) / 4
