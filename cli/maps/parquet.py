"""The features of a GeoParquet file, from pyarrow."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import shapely

from ...town.errors import MapError
from ...town.read.formats.feature import Bounds, Features, MapFeature, MapScan, MapShape
from ...town.read.formats.geometry import shapes_of
from .tables import ROWS, geometries_of, rows_of, shapes_of_all

USUAL = ("geometry", "geom", "wkb_geometry")
SIDES = ("xmin", "ymin", "xmax", "ymax")


def parquet_features(path: Path, scan: MapScan) -> Features:
    try:
        # Without a buffer's size, pyarrow holds all that it has read of a column.
        with pq.ParquetFile(path, buffer_size=1 << 16, pre_buffer=False) as file:
            yield from _features(file, scan)
    except MapError:
        raise
    except (pa.ArrowException, OSError) as error:
        raise MapError(f"this Parquet file is damaged or cut off: {str(error)[:300]}") from None
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise MapError(f"its geometry is not as GeoParquet describes it: {error!r:.200}") from None


def _features(file: pq.ParquetFile, scan: MapScan) -> Features:
    column, columns = _geometry_columns(file)
    about, box, number = columns[column], None, 0
    crs = about.get("crs", "OGC:CRS84")  # null is "not known"
    scan.crs = json.dumps(crs) if isinstance(crs, dict) else str(crs or "")
    encoding = about.get("encoding", "WKB").lower()
    covering = about.get("covering", {}).get("bbox", {})
    left_out = [*columns, *(path[0] for path in covering.values())]
    for index in range(file.num_row_groups):
        group = file.metadata.row_group(index)
        if box and _is_beyond(group, covering, box):
            number += group.num_rows
            continue
        for batch in file.iter_batches(ROWS, [index], use_threads=False):
            cells, rows = batch.column(column).to_pylist(), np.arange(len(batch))
            if encoding == "wkb":
                geometries = geometries_of(cells)
                extents = shapely.bounds(geometries)
                if scan.bounds and not box and len(known := extents[np.isfinite(extents).all(1)]):
                    box = scan.bounds(scan.crs, known[0, :2].tolist())
                if box:
                    is_out = (extents[:, :2] > box[2:]) | (extents[:, 2:] < box[:2])
                    rows = rows[~is_out.any(axis=1)]
                shapes: Any = shapes_of_all(
                    geometries[rows], [cells[n] for n in rows], scan.wants_levels
                )
            else:
                shapes = [_native(cell, encoding, scan.wants_levels) for cell in cells]
            scan.progress = number / file.metadata.num_rows
            yield None
            numbers = (rows + number + 1).tolist()
            for own, row, found in zip(numbers, rows_of(batch.take(rows), left_out), shapes):
                yield MapFeature(0, {"properties": row}, found, number=own)
            number += len(batch)


def _geometry_columns(file: pq.ParquetFile) -> tuple[str, dict[str, Any]]:
    """The name of the one to read, and GeoParquet's description of each."""
    if text := (file.metadata.metadata or {}).get(b"geo"):
        geo = json.loads(text)
        return geo["primary_column"], geo["columns"]
    for column in file.schema:  # Parquet has since got types of its own for geometry
        kind = json.loads(column.logical_type.to_json())
        if kind.get("Type") in ("Geometry", "Geography"):
            crs = kind.get("crs") or "OGC:CRS84"
            if isinstance(crs, str) and crs.startswith("projjson:"):
                crs = file.metadata.metadata[crs.removeprefix("projjson:").encode()].decode()
            return column.name, {
                column.name: {"crs": crs.removeprefix("srid:") if isinstance(crs, str) else crs}
            }
    for column in file.schema:
        if column.name.lower() in USUAL and column.logical_type.type == "NONE":
            return column.name, {column.name: {"crs": None}}
    raise MapError("this is Parquet but not GeoParquet, as it has no column of geometry")


def _is_beyond(group: pq.RowGroupMetaData, covering: dict[str, list[str]], box: Bounds) -> bool:
    chunks = (group.column(index) for index in range(group.num_columns))
    ranges: Any = {chunk.path_in_schema: chunk.statistics for chunk in chunks}
    west, south, east, north = sides = [ranges.get(".".join(covering.get(s, ()))) for s in SIDES]
    if not all(side is not None and side.has_min_max for side in sides):
        return False
    return bool(west.min > box[2] or south.min > box[3] or east.max < box[0] or north.max < box[1])


def _native(cell: Any, encoding: str, wants_levels: bool) -> Iterator[MapShape]:
    """From GeoArrow's lists of points, which nest as GeoJSON's do."""

    def listed(value: Any) -> Any:
        if isinstance(value, dict):
            return [value[axis] for axis in "xyz" if axis in value]
        return [listed(member) for member in value] if isinstance(value, list) else value

    return shapes_of({"type": encoding, "coordinates": listed(cell or [])}, wants_levels)
