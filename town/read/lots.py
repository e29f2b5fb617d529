"""A map file as footprints in metres, each with what is to be built on it."""

import math
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

import numpy as np

from ...geom.choices import WITH_ENDS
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


def read_town(path: Path, defaults: Defaults, system: str, option: str) -> Town:
    log = Log()
    polygons, crs = read_polygons(path, log)
    if not polygons:
        first = (log.failed or log.ignored)[0]
        raise MapError(f"there is no usable polygon; on line {first.source.line}, {first.reason}")
    projection = choose_projection([polygon.rings[0] for polygon in polygons], crs, system, option)
    mapped = [ring for polygon in polygons for ring in polygon.rings]
    points = projection.to_metres(np.concatenate(mapped))
    projected = iter(np.split(points, np.cumsum([len(ring) for ring in mapped])))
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
            lots.append(Lot(source, rings, polygon.rings, _oriented(spec, rings[0])))
    return Town(lots, projection, defaults, log)


def _oriented(spec: BuildingSpec, outline: np.ndarray) -> BuildingSpec:
    """Water runs off a ridge at right angles, so a direction says along or across."""
    if spec.direction is None or spec.style not in WITH_ENDS:
        return spec
    steps = np.diff(outline, axis=0, append=outline[:1]) @ (1, 1j)
    long_way = np.angle((steps**2).sum()) / 2  # squaring makes opposite walls agree
    if abs((steps**2).sum()) < 1e-4 * (abs(steps) ** 2).sum():  # a square's ridge runs east
        long_way = np.angle(max(steps, key=lambda step: abs(step.real)))
    is_across = abs(math.cos(math.radians(spec.direction) - long_way)) > math.sqrt(0.5)
    return replace(spec, is_across=is_across)
