"""A map file as footprints in metres, each with what is to be built on it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, islice, pairwise
from pathlib import Path

import numpy as np

from ...geom.jobs import Job, between
from ..errors import Log, MapError, Remark
from .compass import facing_wall
from .features import SCANNED, MapPolygon, read_polygons
from .keys import READ
from .lot import Lot
from .parts import without_covered
from .projection import Projection, choose_projection
from .properties import PropertyReader
from .request import MapRequest
from .tags import BuildingSpec, Defaults, read_tags
from .uses import why_skipped
from .vocabulary import Vocabulary

__all__ = ["Lot", "Town", "read_town"]

PROJECTED = 2000  # polygons at a time
PAUSE = 200  # polygons whose tags are read between two pauses
REMEMBERED = 10_000  # sets of tags
TAGGED, PLACED = 0.85, 0.995  # the progress of reading, after `SCANNED`


@dataclass(frozen=True)
class Town:
    lots: list[Lot]
    projection: Projection
    defaults: Defaults
    log: Log


def read_town(path: Path, defaults: Defaults, request: MapRequest) -> Job[Town]:
    log, reader = Log(), PropertyReader(request.fields)
    system, option, fields_option = (
        request.coordinates,
        *map(request.option, ("coordinates", "field")),
    )
    found, crs = yield from read_polygons(path, reader, log)
    reader.check_fields(fields_option)
    vocabulary = Vocabulary(reader, [polygon.tags for polygon in found])
    polygons, specs = yield from between(
        _buildings(found, vocabulary, defaults, log), SCANNED, TAGGED
    )
    if not polygons:
        first = (log.failed or log.skipped or log.ignored)[0]
        raise MapError(f"there is no usable polygon; on line {first.source.line}, {first.reason}")
    projection = choose_projection([polygon.rings[0] for polygon in polygons], crs, system, option)
    lots = []
    for index, rings in enumerate(_projected(polygons, projection)):
        yield TAGGED + (PLACED - TAGGED) * index / len(polygons)
        if rings is None:
            reason = "its coordinates are not longitude and latitude"
            log.failed.append(Remark(polygons[index].source, reason))
        else:
            lots.append(_lot(polygons[index], rings, specs[index], vocabulary.is_overture))
    log.notes += vocabulary.notes(any("walls" in spec.tagged for spec in specs), fields_option)
    lots = yield from between(without_covered(lots, log), PLACED, 1)
    return Town(lots, projection, defaults, log)


def _buildings(
    found: Sequence[MapPolygon], vocabulary: Vocabulary, defaults: Defaults, log: Log
) -> Job[tuple[list[MapPolygon], list[BuildingSpec]]]:
    """The polygons that are to be built, and what on each."""
    polygons, specs, last = [], [], None
    known: dict[tuple[tuple[str, str], ...], BuildingSpec] = {}  # many have the same tags
    for index, polygon in enumerate(found):
        if not index % PAUSE:
            yield index / len(found)
        source = polygon.source
        if source is not last:  # the polygons of one feature share its tags, and its complaints
            tags, last = vocabulary.tags_of(polygon.tags), source
            key = tuple([pair for pair in tags.items() if pair[0] in READ])
            log.unread += [Remark(source, fault) for fault in polygon.tags.faults]
            reason = None if key in known else why_skipped(tags, vocabulary.marks_buildings)
            if not reason and not (spec := known.get(key)):
                remarks = len(log.unread) + len(log.approximated)
                spec = read_tags(tags, defaults, source, log)
                if len(known) < REMEMBERED and remarks == len(log.unread) + len(log.approximated):
                    known[key] = spec
        if reason:
            log.skipped.append(Remark(source, reason))
        elif polygon.fault:
            log.failed.append(Remark(source, polygon.fault))
        elif spec:
            polygons.append(polygon)
            specs.append(spec)
    return polygons, specs


def _lot(polygon: MapPolygon, rings: list[np.ndarray], spec: BuildingSpec, has_ids: bool) -> Lot:
    if spec.is_compass_point and spec.direction is not None:
        spec = replace(spec, direction=facing_wall(rings[0], spec.direction))
    if not has_ids:
        return Lot(polygon.source, rings, polygon.rings, spec)
    own, outline = (polygon.tags.named.get(key, "") for key in ("id", "building_id"))
    return Lot(polygon.source, rings, polygon.rings, spec, own_id=own, outline_id=outline)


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
