"""A map file as footprints in metres, each with what is to be built on it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, islice, pairwise
from pathlib import Path

import numpy as np

from ...geom.jobs import Job
from ..errors import Log, MapError, Remark, Source
from .features import SCANNED, MapPolygon, read_polygons
from .fields import Field
from .projection import Projection, choose_projection
from .tags import BuildingSpec, Defaults, read_tags

PROJECTED = 2000  # polygons at a time


@dataclass(frozen=True)
class Lot:
    source: Source
    rings: list[np.ndarray]  # metres from the town's origin
    mapped: list[np.ndarray]  # the same as the file has them
    spec: BuildingSpec

    @property
    def has_openings(self) -> bool:
        """Whether its holes are cut through the roof, as an oculus is, and are no courtyards."""
        return self.spec.style == "DOME" and len(self.rings) > 1


@dataclass(frozen=True)
class Town:
    lots: list[Lot]
    projection: Projection
    defaults: Defaults
    log: Log


def read_town(
    path: Path,
    defaults: Defaults,
    system: str,
    option: str,
    fields: Sequence[Field] = (),
    fields_option: str = "--field",
) -> Job[Town]:
    log = Log()
    polygons, crs = yield from read_polygons(path, log)
    if not polygons:
        first = (log.failed or log.ignored)[0]
        raise MapError(f"there is no usable polygon; on line {first.source.line}, {first.reason}")
    projection = choose_projection([polygon.rings[0] for polygon in polygons], crs, system, option)
    lots, last, plain = [], None, read_tags({}, defaults, polygons[0].source, log)
    for index, (polygon, rings) in enumerate(zip(polygons, _projected(polygons, projection))):
        yield SCANNED + (1 - SCANNED) * index / len(polygons)
        source = polygon.source
        if source is not last:  # the parts of one feature share its tags, and its complaints
            spec = read_tags(polygon.tags, defaults, source, log) if polygon.tags else plain
            last = source
        if rings is None:
            log.failed.append(Remark(source, "its coordinates are not longitude and latitude"))
        else:
            lots.append(Lot(source, rings, polygon.rings, spec))
    return Town(lots, projection, defaults, log)


def _projected(
    polygons: Sequence[MapPolygon], projection: Projection
) -> Iterator[list[np.ndarray] | None]:
    """Each polygon's rings in metres, or None if there is no such place."""
    for first in range(0, len(polygons), PROJECTED):
        batch = polygons[first : first + PROJECTED]
        mapped = [ring for polygon in batch for ring in polygon.rings]
        points = projection.to_metres(np.concatenate(mapped))
        bounds = accumulate(map(len, mapped), initial=0)
        projected = (points[start:end] for start, end in pairwise(bounds))
        has_strays = bool(np.isnan(points).any())
        for polygon in batch:
            rings = list(islice(projected, len(polygon.rings)))
            yield None if has_strays and any(np.isnan(ring).any() for ring in rings) else rings
