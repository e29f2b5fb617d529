"""The regions that face up, as they are seen from above. Points are complex numbers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

import numpy as np

from ....geom.arrays.ragged import maxima, sums
from ....geom.planar.boxes import widths
from ....geom.planar.overlay import Overlay
from ....geom.tolerances import OVERLAY_REACH, TOLERANCE, WARP
from ..flat_regions import FlatRegions
from ..regions import UPWARD

Rings = dict[int, list[list[int]]]  # the sides of each traced region, the outline first


@dataclass(frozen=True)
class Tops:
    """Has a row for every region. One that is no top has no sides."""

    levels: np.ndarray  # of each one's highest corner
    feet: np.ndarray  # the height of its lowest
    tolerances: np.ndarray
    # The sides, top after top, each with its top on the left.
    owners: np.ndarray
    tails: np.ndarray
    heads: np.ndarray
    is_hole: np.ndarray

    @classmethod
    def of(cls, flat: FlatRegions, rings: Rings) -> Tops:
        regions, points, count = flat.regions, flat.snapshot.points, len(flat.origins)
        is_top = flat.finite & (regions.normals[:, 2] > UPWARD)
        is_top[list(regions.faults)] = False
        kept = regions.border & is_top[regions.labels]
        is_hole = np.zeros(len(kept), bool)
        is_hole[[side for _, *holes in rings.values() for side in chain(*holes)]] = True
        sides, owners = regions.sides[kept], regions.labels[kept]
        places, heights = points[:, 0] + 1j * points[:, 1], points[sides.tails, 2]
        tails, heads = places[sides.tails], places[sides.heads]
        levels, feet = maxima(owners, heights, count), -maxima(owners, -heights, count)
        tops = cls(levels, feet, flat.tolerances, owners, tails, heads, is_hole[kept])
        tails, heads = np.where(tops.areas[owners] < 0, (heads, tails), (tails, heads))
        return replace(tops, tails=tails, heads=heads)

    def __len__(self) -> int:
        return len(self.levels)

    @cached_property
    def starts(self) -> np.ndarray:
        return np.searchsorted(self.owners, np.arange(len(self) + 1))

    @cached_property
    def present(self) -> np.ndarray:
        return np.flatnonzero(np.diff(self.starts))

    @cached_property
    def areas(self) -> np.ndarray:
        anchors = self.tails[self.starts[self.owners]]
        doubled = ((self.tails - anchors).conj() * (self.heads - anchors)).imag
        return sums(self.owners, doubled / 2, len(self))

    @cached_property
    def perimeters(self) -> np.ndarray:
        return sums(self.owners, np.abs(self.heads - self.tails), len(self))

    @cached_property
    def widths(self) -> np.ndarray:
        return np.asarray(widths(self.areas, self.perimeters))

    @cached_property
    def boxes(self) -> tuple[np.ndarray, np.ndarray]:
        """Each one's lowest x and y, and its highest."""
        x, y = self.tails.real, self.tails.imag
        found = np.transpose([maxima(self.owners, z, len(self)) for z in (-x, -y, x, y)])
        return -found[:, :2], found[:, 2:]

    @cached_property
    def reaches(self) -> np.ndarray:
        """Levels and borders that are nearer than this are the same."""
        lows, highs = self.boxes
        return WARP * np.hypot(*(highs - lows).T) + 2 * self.tolerances

    @cached_property
    def outlines(self) -> Tops:
        """Without holes."""
        return self._with(*self._sides(~self.is_hole)) if self.is_hole.any() else self

    def span(self, index: int) -> slice:
        return slice(self.starts[index], self.starts[index + 1])

    def reshaped(self, shapes: Mapping[int, np.ndarray]) -> Tops:
        """Some of the tops get other sides, each as a row with a tail and a head."""
        kept = self._sides(~np.isin(self.owners, list(shapes)))
        added = (
            (np.full(len(sides), index), *sides.T, np.zeros(len(sides), bool))
            for index, sides in shapes.items()
        )
        columns = list(map(np.concatenate, zip(kept, *added)))
        return self._with(*(column[columns[0].argsort(kind="stable")] for column in columns))

    def overlay(self, indices: Iterable[int]) -> tuple[Overlay, complex]:
        """Of these tops, labelled by index, and the place from which its points are measured."""
        chosen = sorted(indices)
        low, high = self.boxes[0][chosen].min(axis=0), self.boxes[1][chosen].max(axis=0)
        tolerance = max(self.tolerances[chosen].max(), TOLERANCE * (high - low).max())
        overlay, origin = Overlay([], OVERLAY_REACH * tolerance), complex(*low)
        for index in chosen:
            ends = np.c_[self.tails[self.span(index)], self.heads[self.span(index)]] - origin
            first = overlay.add_points((z.real, z.imag) for z in ends.ravel().tolist())
            overlay.add([(i, i + 1) for i in range(first, first + ends.size, 2)], index)
        return overlay, origin

    def _sides(self, kept: np.ndarray) -> list[np.ndarray]:
        return [column[kept] for column in (self.owners, self.tails, self.heads, self.is_hole)]

    def _with(self, *sides: np.ndarray) -> Tops:
        return Tops(self.levels, self.feet, self.tolerances, *sides)
