"""The polygons of a GeoJSON file, with their tags, in the file's own coordinates."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...geom.jobs import Job
from ..errors import Log, MapError, Remark, Source
from .properties import FoundTags, PropertyReader
from .scanner import Scanner
from .text import read_text

OTHER_GEOMETRY = {"point", "multipoint", "linestring", "multilinestring"}


@dataclass(frozen=True)
class MapPolygon:
    source: Source
    rings: list[np.ndarray]
    tags: FoundTags
    fault: str = ""  # why it has no rings, which only matters if it is a building


def read_polygons(
    path: Path, reader: PropertyReader, log: Log
) -> Job[tuple[list[MapPolygon], str]]:
    """The polygons, and the name of the coordinate system if the file gives one."""
    text = yield from read_text(path)
    scanner, polygons, number = Scanner(text), [], 0
    for number, (line, value) in enumerate(scanner, 1):
        progress = scanner.at / len(text)
        feature = _members(value)
        tags = reader.read(feature)
        source = Source(number, line, _name(feature, tags) or f"building {number}")
        is_feature = "geometry" in feature or _kind(feature) == "feature"
        if not is_feature and not feature.keys() & {"coordinates", "geometries"} and number == 1:
            raise MapError(f"line {line}: this is JSON but not GeoJSON, as it has no geometry")
        kinds = []
        for kind, coordinates in _parts(feature.get("geometry") if is_feature else value):
            kinds.append(kind)
            try:
                if kind not in OTHER_GEOMETRY:
                    polygons.append(MapPolygon(source, _rings(kind, coordinates), tags))
            except MapError as error:
                polygons.append(MapPolygon(source, [], tags, str(error)))
            yield progress  # one feature may hold a whole town
        if OTHER_GEOMETRY.issuperset(kinds):
            reason = f"a {kinds[0]} is no footprint" if kinds else "it has no geometry"
            log.ignored.append(Remark(source, reason))
            yield progress
    if not number:
        raise MapError("there are no features in it")
    crs = _members(_members(scanner.crs).get("properties"))
    return polygons, str(crs.get("name") or crs.get("code") or "")


def _name(feature: dict[str, Any], tags: FoundTags) -> str:
    """It takes the name out of the tags, and puts in the id, by which parts name their outline."""
    named, given = tags.named, feature.get("id")
    own, primary = named.pop("name", ""), named.pop("names.primary", "")
    name = tags.assigned.pop("name", "") or own or primary or given or named.get("id", "")
    if given is not None:
        named.setdefault("id", str(given))
    return str(name)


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
        flat = [np.array(_numbers(ring), np.float64) for ring in coordinates]
    except (TypeError, ValueError, OverflowError):
        flat = []
    if not flat or any(ring.ndim != 1 or not len(ring) for ring in flat):
        raise MapError("its coordinates are not rings of [x, y] numbers")
    rings = []
    for ring in flat:
        numbers = ring.tolist()  # on so few, Python is quicker than numpy
        if not all(map(math.isfinite, numbers)):
            raise MapError("a coordinate is not a finite number")
        is_closed = len(numbers) > 2 and numbers[:2] == numbers[-2:]
        rings.append((ring[:-2] if is_closed else ring).reshape(-1, 2))
    return rings


def _numbers(ring: Any) -> list[Any]:
    """The x and y of each position, end to end."""
    numbers = []
    for position in ring:
        if not isinstance(position, list) or len(position) < 2:
            raise TypeError
        # Decimal commas make two numbers of one, which would otherwise pass for height and measure.
        if len(position) > 3 and (len(position) > 4 or float not in map(type, position[:2])):
            raise TypeError
        numbers += position[:2]
    return numbers
