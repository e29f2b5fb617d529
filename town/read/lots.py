"""A map file as footprints in metres, each with what is to be built on it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, islice, pairwise
from pathlib import Path

import numpy as np

from ...geom.jobs import Job, between
from ..errors import Log, MapError, Remark
from .compass import facing_wall
from .features import MapPolygon, read_polygons
from .keys import READ
from .lot import Lot
from .parts import without_covered
from .projection import Projection, choose_projection
from .properties import PropertyReader
from .request import MapRequest
from .tags import BuildingSpec, Defaults, read_tags
from .uses import why_skipped
from .vocabulary import Vocabulary

__all__ = ["Lot", "MapPolygon", "MapReader", "Town", "finished_lots", "read_town"]

MapBuilding = tuple[MapPolygon, BuildingSpec]

PROJECTED = 2000  # polygons at a time
PAUSE = 200  # polygons whose tags are read between two pauses
REMEMBERED = 10_000  # sets of tags
SCANNED, TAGGED, PLACED = 0.75, 0.85, 0.995  # the progress of reading a town


@dataclass(frozen=True)
class Town:
    lots: list[Lot]
    projection: Projection
    defaults: Defaults
    log: Log


class MapReader:
    """Reads a file in steps, and keeps nothing of a feature, so that any size can be read.

    Call `scan` to its end, then `choose_projection`, `lots_on` for each batch, and `add_notes`.
    """

    def __init__(self, path: Path, defaults: Defaults, request: MapRequest, log: Log) -> None:
        self._path, self._defaults, self._request, self._log = path, defaults, request, log
        self._properties = PropertyReader(request.fields)
        self._vocabulary = Vocabulary(self._properties)
        self._known: dict[tuple[tuple[str, str], ...], BuildingSpec] = {}  # many have the same tags
        self._crs, self._has_heights = "", False

    def scan(self) -> Iterator[tuple[float, list[MapPolygon]]]:
        """The progress, and some more of the file's polygons. One with a fault has no rings."""
        job = read_polygons(self._path, self._properties, self._log)
        try:
            while True:
                yield next(job), []
        except StopIteration as stop:
            polygons, self._crs = stop.value
        for polygon in polygons:
            self._vocabulary.meet(polygon.tags)
        self._properties.check_fields(self._request.option("field"))
        self._vocabulary.decide()
        yield 1.0, polygons

    def choose_projection(self, outlines: Sequence[np.ndarray]) -> Projection:
        """From the first rings of all polygons, or of a sample that is not empty."""
        system, option = self._request.coordinates, self._request.option("coordinates")
        self._projection = choose_projection(outlines, self._crs, system, option)
        return self._projection

    def lots_on(self, polygons: Sequence[MapPolygon]) -> Job[list[Lot]]:
        """Of those that are to be built. The log says why the others are not."""
        buildings = yield from between(self.buildings_among(polygons), 0, 0.4)
        return (yield from between(self.placed(buildings), 0.4, 1))

    def add_notes(self) -> None:
        self._log.notes += self._vocabulary.notes(self._has_heights, self._request.option("field"))

    def buildings_among(self, polygons: Sequence[MapPolygon]) -> Job[list[MapBuilding]]:
        """The first half of `lots_on`, which needs no projection."""
        log, vocabulary, known = self._log, self._vocabulary, self._known
        buildings, last = [], None
        for index, polygon in enumerate(polygons):
            if not index % PAUSE:
                yield index / len(polygons)
            source = polygon.source
            if source.number != last:  # the polygons of one feature share its tags and complaints
                tags, last = vocabulary.tags_of(polygon.tags), source.number
                key = tuple([pair for pair in tags.items() if pair[0] in READ])
                log.unread += [Remark(source, fault) for fault in polygon.tags.faults]
                reason = None if key in known else why_skipped(tags, vocabulary.marks_buildings)
                if not reason and not (spec := known.get(key)):
                    remarks = len(log.unread) + len(log.approximated)
                    spec = read_tags(tags, self._defaults, source, log)
                    is_plain = remarks == len(log.unread) + len(log.approximated)
                    if is_plain and len(known) < REMEMBERED:
                        known[key] = spec
            if reason:
                log.skipped.append(Remark(source, reason))
            elif polygon.fault:
                log.failed.append(Remark(source, polygon.fault))
            elif spec:
                buildings.append((polygon, spec))
                self._has_heights |= "walls" in spec.tagged
        return buildings

    def placed(self, buildings: Sequence[MapBuilding]) -> Job[list[Lot]]:
        """The second half."""
        lots, polygons = [], [polygon for polygon, _ in buildings]
        for index, rings in enumerate(_projected(polygons, self._projection)):
            yield index / len(polygons)
            polygon, spec = buildings[index]
            if rings is None:
                reason = "its coordinates are not longitude and latitude"
                self._log.failed.append(Remark(polygon.source, reason))
            else:
                lots.append(_lot(polygon, rings, spec, self._vocabulary.is_overture))
        return lots


def finished_lots(lots: list[Lot], log: Log) -> Job[list[Lot]]:
    """With what depends on a lot's neighbours. Each keeps its `source`."""
    return (yield from without_covered(lots, log))


def read_town(path: Path, defaults: Defaults, request: MapRequest) -> Job[Town]:
    log, polygons = Log(), []
    reader = MapReader(path, defaults, request, log)
    for progress, batch in reader.scan():
        polygons += batch
        yield SCANNED * progress
    buildings = yield from between(reader.buildings_among(polygons), SCANNED, TAGGED)
    if not buildings:
        first = (log.failed or log.skipped or log.ignored)[0]
        raise MapError(f"there is no usable polygon; on line {first.source.line}, {first.reason}")
    projection = reader.choose_projection([polygon.rings[0] for polygon, _ in buildings])
    lots = yield from between(reader.placed(buildings), TAGGED, PLACED)
    reader.add_notes()
    lots = yield from between(finished_lots(lots, log), PLACED, 1)
    return Town(lots, projection, defaults, log)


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
