"""From a file's coordinates to metres east and north of an origin among the data."""

from dataclasses import dataclass, field

import numpy as np

from ..systems import FLATTENING, RADIUS, Conversion


@dataclass(frozen=True)
class Projection:
    # "metres" and "feet" keep the file's grid. "lonlat", "mercator" and "projected" leave it.
    system: str
    origin: tuple[float, float]  # the offset taken away from a grid, or longitude and latitude
    crs: str = ""  # the file's own system, such as "EPSG:2154", if that is known
    unit: float = 1.0  # of the file's x and y in metres, unless they are degrees
    vertical_unit: float = 1.0
    is_swapped: bool = False  # the file has north first; `to_metres` takes east first all the same
    to_lonlat: Conversion | None = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        x, y = self.origin
        if self.system in ("metres", "feet"):
            return f"offset x {x:.0f}, y {y:.0f}" + " in feet" * (self.system == "feet")
        return f"origin at longitude {x:.5f}, latitude {y:.5f}"

    def to_metres(self, points: np.ndarray) -> np.ndarray:
        """Stereographic about the origin, so angles are true. NaN where there is no such place."""
        if self.system in ("metres", "feet"):
            return (points - self.origin) * self.unit
        lonlat = self.to_lonlat(points) if self.to_lonlat else points
        lonlat = np.where(np.abs(lonlat) <= (360, 90), lonlat, np.nan)
        lon, lat = np.radians(self.origin)
        x, y, z = (_in_space(lonlat) - _in_space(np.array([self.origin]))).T
        outward = x * np.cos(lon) + y * np.sin(lon)
        east, north = y * np.cos(lon) - x * np.sin(lon), z * np.cos(lat) - outward * np.sin(lat)
        up = outward * np.cos(lat) + z * np.sin(lat)
        return np.stack([east, north], axis=1) / np.maximum(1 + up / (2 * RADIUS), 0.01)[:, None]


def _in_space(lonlat: np.ndarray) -> np.ndarray:
    lon, lat = np.radians(lonlat).T
    squeeze = (1 - FLATTENING) ** 2
    prime = RADIUS / np.sqrt(1 - (1 - squeeze) * np.sin(lat) ** 2)
    across = prime * np.cos(lat)
    return np.stack([across * np.cos(lon), across * np.sin(lon), prime * squeeze * np.sin(lat)], 1)
