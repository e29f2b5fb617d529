"""The features of a Shapefile, a GeoPackage or a FlatGeobuf, from pyogrio."""

import shutil
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pyarrow as pa
import pyogrio
from pyogrio.errors import DataLayerError, DataSourceError

from ...town.errors import MapError
from ...town.read.formats.feature import Features, MapFeature, MapScan
from ...town.read.formats.files import COMPANIONS, SUFFIXES, chosen_layer
from .tables import ROWS, geometries_of, rows_of, shapes_of_all

MAX_WARNINGS = 3


def layer_features(kind: str, path: Path, scan: MapScan) -> Features:
    with ExitStack() as stack:
        # GDAL goes by the suffix, and pyogrio takes some signs for the parts of an address.
        if path.suffix.lower() != SUFFIXES[kind] or set("!?#;") & set(str(path.absolute())):
            folder = stack.enter_context(TemporaryDirectory(prefix="roofwright-"))
            path = _linked(path, Path(folder, "map" + SUFFIXES[kind]))
        if kind == "Shapefile":
            _check_shapefile(path, scan)
        try:
            yield from _features(kind, str(path.absolute()), scan, stack)
        except MapError:
            raise
        except (DataSourceError, DataLayerError, pa.ArrowException, OSError, ValueError) as error:
            cause = str(error).replace(str(path.absolute()), path.name).split("; It might")[0]
            raise MapError(f"this {kind} is damaged or cut off: {cause[:300]}") from None


def _check_shapefile(path: Path, scan: MapScan) -> None:
    if not _companion(path, ".shx"):
        raise MapError("a Shapefile needs its .shx file beside it")
    if not _companion(path, ".dbf"):
        scan.notes.append("The Shapefile has no .dbf file beside it, and so no columns")
    # GDAL would give the features past the end as having no geometry.
    with path.open("rb") as file:
        length = 2 * int.from_bytes(file.read(28)[24:], "big")
    if (size := path.stat().st_size) < length:
        raise MapError(f"this Shapefile ends after {size:,} of {length:,} bytes, as if cut off")


def _features(kind: str, path: str, scan: MapScan, stack: ExitStack) -> Features:
    with _warnings_noted(scan):
        layer = _layer(path, scan)
        info = pyogrio.read_info(path, layer=layer)
        scan.crs, box = info["crs"] or "", None
        if "Undefined " in scan.crs[:40]:  # how a GeoPackage says that it has none
            scan.crs = ""
        if scan.bounds and (extent := info["total_bounds"]):
            box = scan.bounds(scan.crs, [(extent[0] + extent[2]) / 2, (extent[1] + extent[3]) / 2])
        options: dict[str, Any] = {"batch_size": ROWS, "return_fids": True, "use_pyarrow": True}
        meta, reader = stack.enter_context(
            pyogrio.open_arrow(path, layer=layer, bbox=box, **options)
        )
    column, done = meta["geometry_name"] or "wkb_geometry", 0
    while True:
        with _warnings_noted(scan):
            if (batch := next(reader, None)) is None:
                break
            ids, wkb = batch.column(0).to_pylist(), batch.column(column).to_pylist()
            geometries = geometries_of(wkb)
            if unread := [n for n, one in enumerate(geometries) if one is None and wkb[n]]:
                geometries[unread] = _straightened(path, layer, [ids[n] for n in unread])
        shapes = shapes_of_all(geometries, wkb, scan.wants_levels)
        rows = rows_of(batch, (column, batch.schema.names[0]))
        for fid, row, own in zip(ids, rows, shapes):
            done += 1
            scan.progress = min(done / info["features"], 1) if info["features"] > 0 else 0
            number = fid + (kind != "GeoPackage")  # which alone counts from 1
            yield MapFeature(0, {"properties": row}, own, number=number)
    if box is None and done < info["features"]:
        lack = f"{done:,} of its {info['features']:,} features"
        if kind == "FlatGeobuf":
            raise MapError(f"it ends after {lack}, as if cut off")
        scan.notes.append(f"The file holds only {lack}; the rest are deleted or cut off")


def _layer(path: str, scan: MapScan) -> str:
    layers = {name: shape for name, shape in pyogrio.list_layers(path).tolist() if shape}
    if not layers:
        raise MapError("it has no layer with geometry")
    likely = [
        name for name, shape in layers.items() if "Point" not in shape and "Line" not in shape
    ]
    return chosen_layer(list(layers), scan, likely)


def _straightened(path: str, layer: str, ids: list[int]) -> Any:
    """GDAL turns arcs into short sides, but not on the way to Arrow."""
    try:
        return geometries_of(pyogrio.raw.read(path, layer=layer, columns=[], fids=ids)[2])
    except DataLayerError:
        return None


@contextmanager
def _warnings_noted(scan: MapScan) -> Iterator[None]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield
    for warning in caught:
        note = f"GDAL warned: {' '.join(str(warning.message).split())[:200].rstrip('.')}"
        is_new = note not in scan.notes and len(scan.notes) < MAX_WARNINGS
        if is_new and warning.category is RuntimeWarning:
            scan.notes.append(note)


def _companion(path: Path, suffix: str) -> Path | None:
    spellings = (path.with_suffix(suffix), path.with_suffix(suffix.upper()))
    return next((other for other in spellings if other.exists()), None)


def _linked(path: Path, link: Path) -> Path:
    pairs = [(_companion(path, suffix), link.with_suffix(suffix)) for suffix in COMPANIONS]
    for source, target in [(path, link), *pairs]:
        if source:
            try:
                target.symlink_to(source.absolute())
            except OSError:  # Windows allows links to few
                shutil.copyfile(source, target)
    return link
