"""The polygons of a GeoJSON file, with their tags, in the file's own coordinates."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import Log, MapError, Remark, Source
from .scanner import Scanner
from .tags import KEYS
from .text import read_text

OTHER_GEOMETRY = {"point", "multipoint", "linestring", "multilinestring"}
HSTORE = re.compile(r'"([^"]+)"=>"((?:[^"\\]|\\.)*)"')  # how GDAL and QGIS pack further tags
SPELLING = str.maketrans("_ .", ":::")


@dataclass(frozen=True)
class MapPolygon:
    source: Source
    rings: list[np.ndarray]
    tags: dict[str, Any]


def read_polygons(path: Path, log: Log) -> tuple[list[MapPolygon], str]:
    """The polygons, and the name of the coordinate system if the file gives one."""
    scanner, polygons, number = Scanner(read_text(path)), [], 0
    for number, (line, value) in enumerate(scanner, 1):
        feature = _members(value)
        tags = _tags(feature)
        name = tags.pop("name", None) or feature.get("id") or tags.get("id") or f"building {number}"
        source = Source(number, line, str(name))
        is_feature = "geometry" in feature or _kind(feature) == "feature"
        if not is_feature and not feature.keys() & {"coordinates", "geometries"} and number == 1:
            raise MapError(f"line {line}: this is JSON but not GeoJSON, as it has no geometry")
        parts = list(_parts(feature.get("geometry") if is_feature else value))
        if all(kind in OTHER_GEOMETRY for kind, _ in parts):
            reason = f"a {parts[0][0]} is no footprint" if parts else "it has no geometry"
            log.ignored.append(Remark(source, reason))
        for kind, coordinates in parts:
            try:
                if kind not in OTHER_GEOMETRY:
                    polygons.append(MapPolygon(source, _rings(kind, coordinates), tags))
            except MapError as error:
                log.failed.append(Remark(source, str(error)))
    if not number:
        raise MapError("there are no features in it")
    crs = _members(_members(scanner.crs).get("properties"))
    return polygons, str(crs.get("name") or crs.get("code") or "")


def _members(value: Any) -> dict[str, Any]:
    return {k.strip().lower(): v for k, v in value.items()} if isinstance(value, dict) else {}


def _kind(members: dict[str, Any]) -> str:
    return str(members.get("type")).strip().lower()


def _parts(geometry: Any) -> Iterator[tuple[str, Any]]:
    members = _members(geometry)
    kind, coordinates = _kind(members), members.get("coordinates")
    if kind == "geometrycollection" and isinstance(members.get("geometries"), list):
        for member in members["geometries"]:
            yield from _parts(member)
    elif kind == "multipolygon" and isinstance(coordinates, list):
        yield from (("polygon", polygon) for polygon in coordinates)
    elif geometry is not None and coordinates != []:
        yield kind, coordinates


def _rings(kind: str, coordinates: Any) -> list[np.ndarray]:
    if kind not in ("polygon", "multipolygon"):
        raise MapError("its geometry is of no type that GeoJSON has")
    try:
        rings = [np.array([_position(p) for p in ring], np.float64) for ring in coordinates]
    except (TypeError, ValueError, LookupError, OverflowError):
        rings = []
    if not rings or any(ring.ndim != 2 for ring in rings):
        raise MapError("its coordinates are not rings of [x, y] numbers")
    if not all(np.isfinite(ring).all() for ring in rings):
        raise MapError("a coordinate is not a finite number")
    return [ring[:-1] if len(ring) > 1 and (ring[0] == ring[-1]).all() else ring for ring in rings]


def _position(position: Any) -> tuple[Any, Any]:
    # Decimal commas make two numbers of one, which would otherwise pass for height and measure.
    if not isinstance(position, list) or len(position) > 3 + any(
        isinstance(x, float) for x in position[:2]
    ):
        raise TypeError
    return position[0], position[1]


def _tags(feature: dict[str, Any]) -> dict[str, Any]:
    """The tags that matter, however their keys are spelt. Nested ones win."""
    properties = _members(feature.get("properties"))
    pairs = [*properties.items()]
    for nested in (feature.get("tags"), properties.get("other_tags"), properties.get("tags")):
        pairs += HSTORE.findall(nested) if isinstance(nested, str) else _members(nested).items()
    tags = {}
    for key, value in pairs:
        key = key.lower().translate(SPELLING).replace("color", "colour").lstrip("@")
        if key in KEYS and value is not None and value != "":
            tags[key] = value
    return tags
