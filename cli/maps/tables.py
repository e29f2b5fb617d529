"""Features from Arrow's batches of rows, with geometry as WKB."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import shapely

from ...town.read.formats.feature import CLOSED_LINE, POLYGON, MapShape, polygon_of
from ...town.read.formats.rings import nested

ROWS = 2000  # at a time
UNREADABLE = MapShape(POLYGON, fault="its geometry is damaged, curved or a 3D surface")
# Older versions cannot close an open ring.
ON_INVALID: Any = "fix" if not shapely.__version__.startswith("2.0.") else "ignore"
POINT, AREA = 0, 3  # shapely's types; from 4 on, they are collections


def rows_of(batch: pa.RecordBatch, left_out: Sequence[str]) -> list[dict[str, Any]]:
    named = zip(batch.schema.names, batch.columns)
    columns = {name: _values(column) for name, column in named if name not in left_out}
    if not columns:
        return [{} for _ in range(len(batch))]
    return [dict(zip(columns, row)) for row in zip(*columns.values())]


def _values(column: pa.Array) -> list[Any]:
    if pa.types.is_floating(column.type):  # NaN is how pandas leaves a cell empty
        column = column.cast(pa.float64()) if column.type == pa.float16() else column
        # By way of text, 7.3 in 32 bits stays 7.3.
        column = (
            column.cast(pa.string()).cast(pa.float64()) if column.type == pa.float32() else column
        )
        column = pc.if_else(pc.is_nan(column), None, column)
    try:
        return column.to_pylist()
    except UnicodeDecodeError:  # a Shapefile that does not say how its text is encoded
        cells = column.cast(pa.large_binary()).to_pylist()
        return [None if cell is None else cell.decode("cp1252", "replace") for cell in cells]
    except (ValueError, OverflowError):  # times that Python cannot hold
        return column.cast(pa.string()).to_pylist()


def geometries_of(wkb: Sequence[bytes | None]) -> np.ndarray:
    """None for each that is missing, or that shapely cannot read."""
    try:
        with np.errstate(invalid="ignore"):
            return np.asarray(shapely.from_wkb(np.array(wkb, object), on_invalid=ON_INVALID))
    except NotImplementedError:  # a curve
        if len(wkb) == 1:
            return np.array([None])
        return np.concatenate([geometries_of([one]) for one in wkb])


def shapes_of_all(
    geometries: np.ndarray, wkb: Sequence[bytes | None], wants_levels: bool
) -> list[list[MapShape]]:
    shapes = [[UNREADABLE] if raw and one is None else [] for one, raw in zip(geometries, wkb)]
    parts, owners = shapely.get_parts(geometries, return_index=True)
    while (shapely.get_type_id(parts) > AREA).any():
        parts, within = shapely.get_parts(parts, return_index=True)
        owners = owners[within]
    is_there = ~shapely.is_empty(parts)
    parts, owners = parts[is_there], owners[is_there]
    polygons = _polygons(parts[shapely.get_type_id(parts) == AREA], wants_levels)
    lines: dict[int, list[MapShape]] = {}
    for part, owner, kind in zip(parts, owners.tolist(), shapely.get_type_id(parts).tolist()):
        if kind == AREA:
            shapes[owner].append(next(polygons))
        elif kind != POINT and part.is_closed and len(part.coords) > 3:
            points = shapely.get_coordinates(part, include_z=True)
            ring = polygon_of([points[:, :2]], points[:, 2].tolist(), CLOSED_LINE)
            lines.setdefault(owner, []).append(ring)
        else:
            shapes[owner].append(MapShape("point" if kind == POINT else "linestring"))
    for owner, rings in lines.items():
        shapes[owner] += nested(rings)
    return shapes


def _polygons(polygons: np.ndarray, wants_levels: bool) -> Iterator[MapShape]:
    rings = shapely.get_rings(polygons)
    points = shapely.get_coordinates(rings, include_z=True)
    bounds = np.cumsum([0, *shapely.get_num_coordinates(rings)]).tolist()
    first = 0
    for count in (shapely.get_num_interior_rings(polygons) + 1).tolist():
        own = [points[bounds[n] : bounds[n + 1]] for n in range(first, first + count)]
        levels = own[0][:, 2].tolist() if wants_levels else ()
        yield polygon_of([ring[:, :2].copy() for ring in own if len(ring)], levels)
        first += count
