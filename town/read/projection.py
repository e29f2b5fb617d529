"""From a file's coordinates to metres east and north of an origin among the data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import MapError

SYSTEMS = ("auto", "lonlat", "metres", "mercator")
RADIUS, FLATTENING = 6_378_137.0, 1 / 298.257223563  # WGS 84
MERCATOR = {"3857", "3785", "900913", "102100"}
SMALL = 0.02  # a typical footprint narrower than this is in degrees: 2 km, or else 2 cm
LARGE = 0.5  # and one wider than this in metres: 50 cm, or else 50 km
NEARBY = 1000.0  # metres; data this near its own origin keeps it


@dataclass(frozen=True)
class Projection:
    system: str
    origin: tuple[float, float]  # longitude and latitude, or for "metres" the offset taken away
    crs: str = ""  # the file's own system, such as "EPSG:2154", if that is known

    def __str__(self) -> str:
        x, y = self.origin
        if self.system == "metres":
            return f"offset x {x:.0f}, y {y:.0f}"
        return f"origin at longitude {x:.5f}, latitude {y:.5f}"

    def to_metres(self, points: np.ndarray) -> np.ndarray:
        """Stereographic about the origin, so angles are true. NaN where there is no such place."""
        if self.system == "metres":
            return points - self.origin
        lonlat = _unprojected(points) if self.system == "mercator" else points
        lonlat = np.where(np.abs(lonlat) <= (360, 90), lonlat, np.nan)
        lon, lat = np.radians(self.origin)
        x, y, z = (_in_space(lonlat) - _in_space(np.array([self.origin]))).T
        outward = x * np.cos(lon) + y * np.sin(lon)
        east, north = y * np.cos(lon) - x * np.sin(lon), z * np.cos(lat) - outward * np.sin(lat)
        up = outward * np.cos(lat) + z * np.sin(lat)
        return np.stack([east, north], axis=1) / np.maximum(1 + up / (2 * RADIUS), 0.01)[:, None]


def choose_projection(
    outlines: Sequence[np.ndarray], crs: str, system: str, option: str
) -> Projection:
    """`option` is how the user can say which system it is, for when that cannot be told."""
    places = np.array([outline[0] for outline in outlines])
    if system == "auto":
        system = _recognised(outlines, places, crs, option)
    if system == "metres":
        x, y = np.rint(np.median(places, axis=0)).tolist()
        return Projection(system, (x, y) if max(abs(x), abs(y)) > NEARBY else (0.0, 0.0))
    lonlat = _unprojected(places) if system == "mercator" else places
    lonlat = lonlat[(np.abs(lonlat) <= (360, 90)).all(axis=1)]
    if not len(lonlat):
        raise MapError(f"the coordinates are not longitude and latitude; check {option}")
    # Measured from one building, longitudes do not jump where the data crosses 180°.
    first = lonlat[0, 0]
    lon = first + np.median((lonlat[:, 0] - first + 180) % 360 - 180)
    lat = np.median(lonlat[:, 1])
    return Projection(system, (round(float(lon + 180) % 360 - 180, 5), round(float(lat), 5)))


def _recognised(outlines: Sequence[np.ndarray], places: np.ndarray, crs: str, option: str) -> str:
    code = "".join(re.findall(r"\d+$", crs.strip()))
    if code in MERCATOR:
        return "mercator"
    sample = outlines[:: len(outlines) // 1000 + 1]
    width = float(np.median([np.ptp(outline, axis=0).max() for outline in sample]))
    is_on_earth = (np.abs(places) <= (360, 90)).all(axis=1).mean() >= 0.5
    if width > LARGE or (not is_on_earth and width >= SMALL):
        return "metres"
    if is_on_earth and (width < SMALL or code in ("84", "4326")):
        return "lonlat"
    x, y = places[0]
    hint = "" if is_on_earth else " (is the latitude first?)"
    raise MapError(
        f"cannot tell whether coordinates such as ({x:.10g}, {y:.10g}) are degrees or metres"
        f"{hint}; say which with {option}"
    )


def _unprojected(points: np.ndarray) -> np.ndarray:
    x, y = (points / RADIUS).T
    return np.degrees(np.stack([x, np.arctan(np.sinh(np.clip(y, -50, 50)))], axis=1))


def _in_space(lonlat: np.ndarray) -> np.ndarray:
    lon, lat = np.radians(lonlat).T
    squeeze = (1 - FLATTENING) ** 2
    prime = RADIUS / np.sqrt(1 - (1 - squeeze) * np.sin(lat) ** 2)
    across = prime * np.cos(lat)
    return np.stack([across * np.cos(lon), across * np.sin(lon), prime * squeeze * np.sin(lat)], 1)
