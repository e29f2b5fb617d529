"""The polygons of a map file, with their tags, in the file's own coordinates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import Log, MapError, Remark, Source
from . import uses
from .columns.attributes import plain
from .columns.elevation import Elevation, Levels
from .columns.properties import FoundTags, PropertyReader
from .coordinates.box import MapBox
from .coordinates.names import shown, system_named
from .formats.feature import CLOSED_LINE, POLYGON, Features, MapFeature, MapScan, MapShape
from .formats.files import read_features
from .request import MapRequest
from .systems import code_of

BUILDING_TAGS = ("building", "building:part")


@dataclass(frozen=True)
class MapPolygon:
    source: Source
    rings: list[np.ndarray]
    tags: FoundTags
    fault: str = ""  # why it has no rings, which only matters if it is a building
    levels: Levels | None = None  # if elevation is asked for
    attributes: dict[str, Any] | None = None


class PolygonFinder:
    """Yields each polygon, and None for a pause. `scan` says how far it is, and what it learnt."""

    def __init__(
        self,
        path: Path,
        request: MapRequest,
        properties: PropertyReader,
        elevation: Elevation | None,
        log: Log,
    ) -> None:
        self._path, self._request, self._log = path, request, log
        self._properties, self._elevation = properties, elevation
        self._box = MapBox(request.bbox, request) if request.bbox else None
        self.scan = self._new_scan()
        self.crs = ""  # the first that is named, into which the polygons of any other are converted
        self._others: set[str] = set()
        self._has_unnamed = False

    def __iter__(self) -> Iterator[MapPolygon | None]:
        count, has_polygons = 0, False
        for feature in self._features(self.scan):
            if feature is None:
                yield None
                continue
            count += 1
            for polygon in self._polygons(feature, feature.number or count):
                has_polygons |= polygon is not None
                yield polygon  # one feature may hold a whole town
        if self._box and not has_polygons:
            raise self._box.empty()
        if not count:
            cause = "there are no features in it"
            if self.scan.is_osm:
                cause = "nothing in it has a building tag"
            raise MapError(". ".join([cause, *self.scan.notes]))
        self._check_systems()

    def _new_scan(self) -> MapScan:
        request, box = self._request, self._box
        own = [field.column.lower() for field in request.fields if field.tag in BUILDING_TAGS]
        return MapScan(
            request.layer,
            request.option,
            bool(self._elevation and self._elevation.wants_levels),
            (*BUILDING_TAGS, *own),
            box.in_file if box else None,
        )

    def _features(self, scan: MapScan) -> Features:
        def by_library(kind: str, path: Path, scan: MapScan) -> Features:
            try:
                yield from self._request.libraries.features(kind, path, scan)
            except ImportError as error:
                needed = (error.name or "a library").partition(".")[0]
                remedy = self._request.libraries.remedy
                raise MapError(f"reading {kind} needs {needed}; {remedy}") from None

        return read_features(self._path, scan, by_library)

    def _polygons(self, feature: MapFeature, number: int) -> Iterator[MapPolygon | None]:
        tags, row = self._properties.read(feature.members)
        name = _take_name(feature.members, tags) or f"building {number}"
        source = Source(number, feature.line or None, name)
        attributes = plain(row) if self._request.keeps_attributes else None
        other, has_polygon = "", False
        for shape in feature.shapes:
            if shape.kind != POLYGON and not (shape.kind == CLOSED_LINE and _is_building(tags)):
                lack = " without a building tag" if shape.kind == CLOSED_LINE else ""
                other = other or shape.kind + lack
                continue
            has_polygon = True
            if feature.crs != self.crs:
                shape = self._in_first_system(shape, feature)
            if self._box and shape.rings:
                if self._box.example is None:
                    yield from self._settle(self._box, shape.rings[0][0].tolist())
                if not self._box.meets(shape.rings[0]):
                    yield None
                    continue
            self._has_unnamed |= not feature.crs
            rings = [] if shape.fault else list(shape.rings)
            levels = self._elevation.meet(shape.levels, row) if self._elevation else None
            yield MapPolygon(source, rings, tags, shape.fault, levels, attributes)
        if not has_polygon:
            if not self._box:  # or they would come from all over the map
                reason = f"a {other} is no footprint" if other else "it has no geometry"
                self._log.ignored.append(Remark(source, reason))
            yield None

    def _settle(self, box: MapBox, point: Sequence[float]) -> Iterator[None]:
        crs, is_open = self.crs or self.scan.crs, self._request.coordinates == "auto"
        if not crs and is_open and box.needs_system(point) and self._path.is_file():
            ahead = self._new_scan()  # GeoServer names the system after the features
            yield from (None for _ in self._features(ahead))
            crs = ahead.crs
        box.settle(crs, point)

    def _in_first_system(self, shape: MapShape, feature: MapFeature) -> MapShape:
        self.crs = self.crs or feature.crs
        if not feature.crs or self._is_first_system(feature.crs):
            return shape
        change = f"line {feature.line}: {shown(feature.crs)} follows {shown(self.crs)}"
        try:
            own, first = (system_named(name, self._request) for name in (feature.crs, self.crs))
        except MapError as error:
            raise MapError(f"{change}, and {error}") from None
        if own.name == first.name:
            return shape
        if not (own.to_lonlat and first.from_lonlat):
            raise MapError(f"{change}, and a local grid cannot be converted")
        if len(self._others) < 10:
            self._others.add(shown(feature.crs))
        rings = [first.from_lonlat(own.to_lonlat(ring)) for ring in shape.rings]
        if not all(np.isfinite(ring).all() for ring in rings):
            return MapShape(POLYGON, fault=f"its coordinates are not in {shown(feature.crs)}")
        return shape._replace(rings=rings)

    def _is_first_system(self, name: str) -> bool:
        return self._request.coordinates != "auto" or code_of(name) == code_of(self.crs)

    def _check_systems(self) -> None:
        whole = self.scan.crs
        self.crs = self.crs or whole
        if whole and self._has_unnamed and not self._is_first_system(whole):
            raise MapError(
                f"some features are in {shown(self.crs)}, and the file names {shown(whole)} "
                'only after them; move its "crs" to the start'
            )
        if self._has_unnamed and self.crs and not whole and self._request.coordinates == "auto":
            self.scan.notes.append(
                f"Features that name no coordinate system were taken to be in {shown(self.crs)}"
            )
        if self._others:
            others = ", ".join(sorted(self._others))
            self.scan.notes.append(f"Features in {others} were converted to {shown(self.crs)}")


def _is_building(tags: FoundTags) -> bool:
    both = tags.named | tags.assigned
    return uses.is_building(both) or uses.is_part(both)


def _take_name(feature: dict[str, Any], tags: FoundTags) -> str:
    """Takes the name out of the tags, and puts in the id, by which parts name their outline."""
    named, given = tags.named, feature.get("id")
    own, primary = named.pop("name", ""), named.pop("names.primary", "")
    name = tags.assigned.pop("name", "") or own or primary or given or named.get("id", "")
    if given is not None:
        named.setdefault("id", str(given))
    return str(name)
