"""The shapes in a geometry of GeoJSON or of Esri's JSON."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .feature import CLOSED_LINE, POLYGON, MapShape, polygon_of
from .rings import nested

ESRI_KEYS = {"rings", "paths", "curverings", "curvepaths", "points", "x"}
NOT_RINGS = MapShape(POLYGON, fault="its coordinates are not rings of [x, y] numbers")


def members_of(value: Any) -> dict[str, Any]:
    return {k.strip().lower(): v for k, v in value.items()} if isinstance(value, dict) else {}


def kind_of(members: dict[str, Any]) -> str:
    return str(members.get("type")).strip().lower()


def shapes_of(geometry: dict[str, Any], wants_levels: bool) -> Iterator[MapShape]:
    """From what `members_of` gives."""
    kind, coordinates = kind_of(geometry), geometry.get("coordinates")
    if coordinates == []:
        return
    if coordinates is None and geometry.keys() & ESRI_KEYS:
        yield from _esri(geometry, wants_levels)
    elif kind == "multipolygon" and isinstance(coordinates, list):
        yield from (_polygon(polygon, wants_levels) for polygon in coordinates)
    elif kind in ("polygon", "multipolygon"):
        yield _polygon(coordinates, wants_levels)
    elif kind == "geometrycollection" and isinstance(geometry.get("geometries"), list):
        for member in geometry["geometries"]:
            yield from () if member is None else shapes_of(members_of(member), wants_levels)
    elif kind in ("linestring", "multilinestring"):
        yield from _lines(
            [coordinates] if kind == "linestring" else coordinates, kind, wants_levels
        )
    elif kind in ("point", "multipoint"):
        yield MapShape(kind)
    else:
        yield MapShape(POLYGON, fault="its geometry is of no type that GeoJSON has")


def _esri(geometry: dict[str, Any], wants_levels: bool) -> Iterator[MapShape]:
    if "curverings" in geometry:
        yield MapShape(POLYGON, fault="it has true curves; query with returnTrueCurves=false")
    elif "rings" in geometry:
        rings = geometry["rings"]
        if isinstance(rings, list):
            yield from nested([_polygon([ring], wants_levels, 0) for ring in rings], True)
        else:
            yield NOT_RINGS
    elif geometry.keys() & {"paths", "curvepaths"}:
        yield from _lines(geometry.get("paths"), "polyline", wants_levels)
    else:
        yield MapShape("point")


def _lines(lines: Any, kind: str, wants_levels: bool) -> Iterator[MapShape]:
    closed = []
    for line in lines if isinstance(lines, list) else [[]]:
        ring = _polygon([line], wants_levels)
        if not ring.fault and 3 <= len(ring.rings[0]) < len(line):
            closed.append(ring._replace(kind=CLOSED_LINE))
        else:
            yield MapShape(kind)
    yield from nested(closed)


def _polygon(coordinates: Any, wants_levels: bool, doubtful: int = 4) -> MapShape:
    try:
        rings = [np.array(_numbers(ring, doubtful), np.float64) for ring in coordinates]
    except (TypeError, ValueError, OverflowError):
        return NOT_RINGS
    if not rings or [ring for ring in rings if ring.ndim != 1 or not len(ring)]:
        return NOT_RINGS
    levels = [place[2] for place in coordinates[0] if len(place) > 2] if wants_levels else ()
    return polygon_of(rings, levels)


def _numbers(ring: Any, doubtful: int) -> list[Any]:
    """The x and y of each position, end to end.

    Decimal commas make two numbers of one, which would pass for height and measure. So a position
    of `doubtful` numbers is refused if it begins with whole ones.
    """
    numbers = []
    for position in ring:
        if not isinstance(position, list):
            raise TypeError
        if len(position) == 2:
            numbers += position
        elif 2 < len(position) <= 4 and (
            len(position) != doubtful or float in map(type, position[:2])
        ):
            numbers += position[:2]
        else:
            raise TypeError
    return numbers
