"""A map file as footprints in metres, each with what is to be built on it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, islice, pairwise
from pathlib import Path

import numpy as np

from ...geom.jobs import Job, between
from ..errors import Log, MapError, Remark
from .columns.elevation import Elevation
from .columns.keys import LENGTHS, READ
from .columns.properties import PropertyReader
from .columns.vocabulary import Vocabulary
from .compass import facing_wall
from .coordinates.choice import choose_projection
from .coordinates.names import system_named
from .coordinates.projection import Projection
from .ground import elevated
from .lot import Lot
from .parts import without_covered
from .polygons import MapPolygon, PolygonFinder
from .request import MapRequest
from .tags import BuildingSpec, Defaults, read_tags
from .uses import why_skipped

__all__ = ["Lot", "MapPolygon", "MapReader", "Town", "finished_lots", "read_town"]

MapBuilding = tuple[MapPolygon, BuildingSpec]

BATCH = 2000  # polygons that are handed over, or projected, at a time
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

    Call `scan` to its end, `buildings_among` for each batch, `choose_projection`, `placed` for each
    batch, and `add_notes`.
    """

    def __init__(self, path: Path, defaults: Defaults, request: MapRequest, log: Log) -> None:
        self._defaults, self._request, self._log = defaults, request, log
        self._properties = PropertyReader(request.fields)
        self._vocabulary = Vocabulary(self._properties)
        self._elevation = None
        if request.elevation is not None:
            self._elevation = Elevation(request.elevation, request.option("elevation"))
        self._finder = PolygonFinder(path, request, self._properties, self._elevation, log)
        self._known: dict[tuple[tuple[str, str], ...], BuildingSpec] = {}  # many have the same tags
        self._has_heights = self._has_lengths = False
        self._assumed: list[str] = []  # of the coordinates

    def scan(self) -> Iterator[tuple[float, list[MapPolygon]]]:
        """The progress, and some more of the file's polygons. One with a fault has no rings."""
        scan, batch, count = self._finder.scan, [], 0
        if self._request.coordinates != "auto":
            system_named(self._request.coordinates, self._request)  # to fail before a long read
        yield 0.0, []
        for polygon in self._finder:
            if polygon:
                self._vocabulary.meet(polygon.tags)
                batch.append(polygon)
                count += 1
            if len(batch) < BATCH:
                yield scan.progress, []
            else:
                yield scan.progress, batch
                batch = []
        self._properties.check_fields(self._request.option("field"))
        self._vocabulary.decide(scan.is_osm)
        if self._elevation and count:
            self._elevation.decide(list(self._properties.columns))
        yield 1.0, batch

    def choose_projection(self, outlines: Sequence[np.ndarray]) -> Projection:
        """From the first rings of all polygons, or of a sample that is not empty."""
        self._assumed = []
        self._projection = choose_projection(
            outlines, self._finder.crs, self._request, self._assumed
        )
        if self._elevation:
            self._elevation.set_unit(self._projection.vertical_unit)
        return self._projection

    def add_notes(self) -> None:
        notes, option = self._log.notes, self._request.option("field")
        notes += self._assumed + self._finder.scan.notes
        notes += self._vocabulary.notes(self._has_heights, option)
        if self._has_lengths and self._projection.unit != 1:
            notes.append(
                "The coordinates are not in metres, but heights without a unit were taken to be; "
                f"give one with {option}, such as height=height:ft"
            )
        if self._elevation:
            notes += self._elevation.notes()

    def buildings_among(self, polygons: Sequence[MapPolygon]) -> Job[list[MapBuilding]]:
        """The polygons that are to be built, each with its spec. This needs no projection."""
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
                    self._has_lengths |= any(tags.get(tag, "")[-1:].isdigit() for tag in LENGTHS)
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
        """The buildings as lots, in metres. Call `choose_projection` first."""
        lots, polygons, projection = [], [polygon for polygon, _ in buildings], self._projection
        if projection.is_swapped:
            polygons = [replace(p, rings=[ring[:, ::-1] for ring in p.rings]) for p in polygons]
        for index, rings in enumerate(_projected(polygons, projection)):
            yield index / len(polygons)
            if rings is None:
                reason = "its coordinates are not longitude and latitude"
                if projection.system == "projected":
                    reason = "its coordinates are beyond the range of their system"
                self._log.failed.append(Remark(polygons[index].source, reason))
            else:
                lots.append(self._lot(polygons[index], rings, buildings[index][1]))
        return lots

    def _lot(self, polygon: MapPolygon, rings: list[np.ndarray], spec: BuildingSpec) -> Lot:
        if spec.is_compass_point and spec.direction is not None:
            spec = replace(spec, direction=facing_wall(rings[0], spec.direction))
        ids = polygon.tags.named if self._vocabulary.is_overture else {}
        return Lot(
            polygon.source,
            rings,
            polygon.rings,
            spec,
            own_id=ids.get("id", ""),
            outline_id=ids.get("building_id", ""),
            attributes=polygon.attributes,
            footing=self._elevation.footing(polygon.levels or {}) if self._elevation else None,
        )


def finished_lots(lots: list[Lot], log: Log) -> Job[list[Lot]]:
    """With parts taken out of their outlines, and raised to the ground. Each keeps its `source`."""
    lots = yield from between(without_covered(lots, log), 0, 0.8)
    return (yield from between(elevated(lots), 0.8, 1))


def read_town(path: Path, defaults: Defaults, request: MapRequest) -> Job[Town]:
    log, polygons = Log(), []
    reader = MapReader(path, defaults, request, log)
    for progress, batch in reader.scan():
        polygons += batch
        yield SCANNED * progress
    buildings = yield from between(reader.buildings_among(polygons), SCANNED, TAGGED)
    if not buildings:
        first = (log.failed or log.skipped or log.ignored)[0]
        raise MapError(f"there is no usable polygon; {first.source.place}, {first.reason}")
    projection = reader.choose_projection([polygon.rings[0] for polygon, _ in buildings])
    lots = yield from between(reader.placed(buildings), TAGGED, PLACED)
    reader.add_notes()
    lots = yield from between(finished_lots(lots, log), PLACED, 1)
    return Town(lots, projection, defaults, log)


def _projected(
    polygons: Sequence[MapPolygon], projection: Projection
) -> Iterator[list[np.ndarray] | None]:
    """Each polygon's rings in metres, or None if there is no such place."""
    for first in range(0, len(polygons), BATCH):
        batch = polygons[first : first + BATCH]
        mapped = [ring for polygon in batch for ring in polygon.rings]
        points = projection.to_metres(np.concatenate(mapped))
        bounds = accumulate(map(len, mapped), initial=0)
        projected = (points[start:end] for start, end in pairwise(bounds))
        has_strays = bool(np.isnan(points).any())
        for polygon in batch:
            rings = list(islice(projected, len(polygon.rings)))
            yield None if has_strays and any(np.isnan(ring).any() for ring in rings) else rings
