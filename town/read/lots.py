"""A map file as footprints in metres, each with what is to be built on it."""

from dataclasses import dataclass
from itertools import accumulate, islice, pairwise
from pathlib import Path

import numpy as np

from ...geom.gc_pause import collector_paused
from ..errors import Log, MapError, Remark, Source
from .features import read_polygons
from .projection import Projection, choose_projection
from .tags import BuildingSpec, Defaults, read_tags


@dataclass(frozen=True)
class Lot:
    source: Source
    rings: list[np.ndarray]  # metres from the town's origin
    mapped: list[np.ndarray]  # the same as the file has them
    spec: BuildingSpec


@dataclass(frozen=True)
class Town:
    lots: list[Lot]
    projection: Projection
    defaults: Defaults
    log: Log


@collector_paused()
def read_town(path: Path, defaults: Defaults, system: str, option: str) -> Town:
    log = Log()
    polygons, crs = read_polygons(path, log)
    if not polygons:
        first = (log.failed or log.ignored)[0]
        raise MapError(f"there is no usable polygon; on line {first.source.line}, {first.reason}")
    projection = choose_projection([polygon.rings[0] for polygon in polygons], crs, system, option)
    mapped = [ring for polygon in polygons for ring in polygon.rings]
    points = projection.to_metres(np.concatenate(mapped))
    bounds = accumulate(map(len, mapped), initial=0)
    projected = (points[start:end] for start, end in pairwise(bounds))
    has_strays = bool(np.isnan(points).any())
    lots, last, plain = [], None, read_tags({}, defaults, polygons[0].source, log)
    for polygon in polygons:
        source, rings = polygon.source, list(islice(projected, len(polygon.rings)))
        if source is not last:  # the parts of one feature share its tags, and its complaints
            spec = read_tags(polygon.tags, defaults, source, log) if polygon.tags else plain
            last = source
        if has_strays and any(np.isnan(ring).any() for ring in rings):
            log.failed.append(Remark(source, "its coordinates are not longitude and latitude"))
        else:
            lots.append(Lot(source, rings, polygon.rings, spec))
    return Town(lots, projection, defaults, log)
