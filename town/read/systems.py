"""Coordinate systems: their names, and the two that are known without a library."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from .formats.feature import Bounds

Conversion = Callable[[np.ndarray], np.ndarray]  # of (n, 2) points, east first. It must pickle.

RADIUS, FLATTENING = 6_378_137.0, 1 / 298.257223563  # WGS 84
FOOT = 0.3048
CODE = re.compile(
    r"(?:urn:(?:x-)?ogc:def:crs:|https?://\S*/(?=epsg|esri|ogc)|\+init=)?"
    r"(?:(epsg|esri|ogc)(?:[:/ _]+(?:[\d.]+[:/])?|\.xml#)?)?(\d{1,9}|crs:?84h?)(?:/[a-z]\w*)?/?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class NamedSystem:
    name: str  # its code, if it has one
    unit: float | None  # in metres, or None for angles
    to_lonlat: Conversion | None  # None for a local grid
    from_lonlat: Conversion | None
    area: Bounds | None = None  # where it is meant to be used, in degrees
    is_north_first: bool = False  # by its definition, which few files follow
    vertical_unit: float | None = None

    def is_meant_for(self, points: np.ndarray) -> bool:
        """Whether most of the points lie in its area, or near it."""
        if not self.area or not self.to_lonlat:
            return True
        (west, south, east, north), (lon, lat) = self.area, self.to_lonlat(points).T
        with np.errstate(invalid="ignore"):
            is_along = (lon - west + 8) % 360 <= ((east - west) % 360 or 360) + 16
        return bool(
            (is_along & (lat >= max(south - 3, -90)) & (lat <= min(north + 3, 90))).mean() >= 0.5
        )


def _same(points: np.ndarray) -> np.ndarray:
    return points


def _from_mercator(points: np.ndarray) -> np.ndarray:
    x, y = (points / RADIUS).T
    return np.degrees(np.stack([x, np.arctan(np.sinh(np.clip(y, -50, 50)))], axis=1))


def _to_mercator(points: np.ndarray) -> np.ndarray:
    lon, lat = np.radians(points).T
    return RADIUS * np.stack([lon, np.arcsinh(np.tan(lat))], axis=1)


LONLAT = NamedSystem("OGC:CRS84", None, _same, _same, (-180, -90, 180, 90))
MERCATOR = NamedSystem("EPSG:3857", 1.0, _from_mercator, _to_mercator)
BUILT_IN = {
    "OGC:CRS84": LONLAT,
    **dict.fromkeys(["EPSG:4326", "EPSG:4979"], replace(LONLAT, is_north_first=True)),
    **dict.fromkeys(["EPSG:3857", "EPSG:3785", "EPSG:900913"], MERCATOR),
    **dict.fromkeys(["ESRI:102100", "ESRI:102113"], MERCATOR),
}


def code_of(name: str) -> str:
    """As "EPSG:2154", from any spelling of a code. Any other name stays as it is."""
    if not (found := CODE.fullmatch(name.strip())):
        return name.strip()
    if not found[2].isdecimal():
        return LONLAT.name
    code = int(found[2])  # files often give Esri's codes as EPSG's, and the other way round
    return f"{'ESRI' if 32767 < code < 200_000 else 'EPSG'}:{code}"


def is_on_earth(points: np.ndarray) -> np.ndarray:
    """For each, whether it could be a longitude and a latitude."""
    return np.asarray((np.abs(points) <= (360, 90)).all(axis=-1))
