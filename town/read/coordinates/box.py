"""The part of a map that the user wants."""

from collections.abc import Sequence

import numpy as np

from ....geom.planar.rings import windings
from ...errors import MapError
from ..formats.feature import Bounds
from ..request import MapRequest
from ..systems import NamedSystem, is_on_earth
from .choice import is_north_first
from .names import system_named


class MapBox:
    """It is in the file's coordinates, unless it can be in degrees and they cannot."""

    def __init__(self, bounds: Bounds, request: MapRequest) -> None:
        self._bounds, self._request = bounds, request
        self._corners = np.reshape(np.array(bounds, float), (2, 2))
        self._system: NamedSystem | None = None  # the file's, if the box is in degrees
        self._order = 1  # -1 if the file has north first
        self.example: Sequence[float] | None = None  # a point of the file, once one is met

    def needs_system(self, point: Sequence[float]) -> bool:
        return bool(is_on_earth(self._corners).all() and not is_on_earth(np.array(point)))

    def settle(self, crs: str, point: Sequence[float]) -> None:
        """From the file's system, if it names one, and any point of it."""
        self.example, self._system, self._order = point, None, 1
        name = crs if self._request.coordinates == "auto" else self._request.coordinates
        if name and self.needs_system(point):
            system = system_named(name, self._request)
            if system.to_lonlat:
                self._system = system
                self._order = -1 if is_north_first(system, np.array([point])) else 1

    def in_file(self, crs: str, point: Sequence[float]) -> Bounds | None:
        """Bounds that hold it, in the file's coordinates, for a reader that can skip the rest."""
        self.settle(crs, point)
        if not (self._system and self._system.from_lonlat):
            return self._bounds
        lons, lats = np.meshgrid(*np.linspace(self._corners[0], self._corners[1], 33).T)
        points = self._system.from_lonlat(np.c_[lons.ravel(), lats.ravel()])[:, :: self._order]
        if not np.isfinite(points).all():
            return None
        margin = 0.01 * np.ptp(points, axis=0)  # for the curves between those points
        (west, south), (east, north) = points.min(axis=0) - margin, points.max(axis=0) + margin
        return float(west), float(south), float(east), float(north)

    def meets(self, outline: np.ndarray) -> bool:
        if self._system and self._system.to_lonlat:
            outline = self._system.to_lonlat(outline[:, :: self._order])
        (xs, ys), (west, south, east, north) = outline.T.tolist(), self._bounds
        if max(xs) < west or min(xs) > east or max(ys) < south or min(ys) > north:
            return False
        if any(west <= x <= east and south <= y <= north for x, y in zip(xs, ys)):
            return True
        if not np.isfinite(outline).all():
            return False
        sides = np.stack([outline, np.roll(outline, -1, axis=0)], axis=1)
        (low, high), along = self._corners, sides[:, 1] - outline
        is_near = ((sides.max(axis=1) >= low) & (sides.min(axis=1) <= high)).all(axis=1)
        across = along[:, ::-1] * (1, -1)
        apart = np.abs(((outline - (low + high) / 2) * across).sum(axis=1))
        is_cut = is_near & (apart <= np.abs(across) @ (high - low) / 2)
        return bool(is_cut.any() or windings(low.tolist(), sides).sum())

    def empty(self) -> MapError:
        cause = f"no polygon reaches into {self._request.option('bbox')}"
        if self.example is None:
            return MapError(cause)
        points = np.array([self.example])[:, :: self._order]
        x, y = (
            self._system.to_lonlat(points) if self._system and self._system.to_lonlat else points
        )[0]
        return MapError(
            f"{cause}, which is west, south, east and north; the map lies near ({x:.10g}, {y:.10g})"
        )
