"""OpenStreetMap's nodes, ways and relations, met in any order, put together as buildings."""

import marshal
import sqlite3
from array import array
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...errors import MapError
from .feature import POLYGON, Features, MapFeature, MapScan, MapShape, polygon_of
from .rings import joined, nested

SCHEMA = """
PRAGMA journal_mode = OFF;
CREATE TABLE ways (id UNIQUE, line, tags, refs, places, is_taken DEFAULT 0);
CREATE TABLE relations (id UNIQUE, line, tags, members);
CREATE TABLE members (id INTEGER PRIMARY KEY);
CREATE TABLE nodes (id UNIQUE, line, tags);
"""
# Overpass may give a way twice, once with its tags and once with its nodes.
ADD_WAY = """
INSERT INTO ways (id, line, tags, refs, places) VALUES (?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE
SET tags = coalesce(excluded.tags, tags), refs = coalesce(excluded.refs, refs),
    places = coalesce(excluded.places, places)
"""
Tags = dict[str, Any]


class OsmMember(NamedTuple):
    """A way of a relation."""

    id: int
    role: str
    places: Sequence[float] = ()


class OsmStore:
    """Nodes are kept in arrays, and the rest in a temporary file.

    `places` are longitudes and latitudes end to end, with NaN for a node that is left out.
    """

    def __init__(self, scan: MapScan) -> None:
        self._scan, self._keys = scan, set(scan.building_keys)
        self._ids, self._places, self._count = array("q"), array("d"), 0

    @cached_property
    def _tables(self) -> sqlite3.Connection:
        tables = sqlite3.connect("")
        tables.executescript(SCHEMA)
        return tables

    def close(self) -> None:
        if "_tables" in vars(self):
            self._tables.close()

    def is_building(self, tags: Tags) -> bool:
        return any(key.strip().lower() in self._keys for key in tags)

    def is_member(self, way: int) -> bool:
        return bool(self._run("SELECT 1 FROM members WHERE id = ?", way).fetchone())

    def add_node(self, node: int, line: int, tags: Tags, place: Sequence[float]) -> None:
        if place:
            self._ids.append(node)
            self._places.extend(place)
        if tags and self.is_building(tags):
            self._add(
                "INSERT OR REPLACE INTO nodes VALUES (?, ?, ?)", node, line, marshal.dumps(tags)
            )

    def add_way(
        self, way: int, line: int, tags: Tags, refs: Sequence[int], places: Sequence[float]
    ) -> None:
        kept = marshal.dumps(tags) if self.is_building(tags) else None
        packed = array("q", refs).tobytes() or None, array("d", places).tobytes() or None
        self._add(ADD_WAY, way, line, kept, *packed)

    def add_relation(
        self, relation: int, line: int, tags: Tags, members: Sequence[OsmMember]
    ) -> None:
        # An old multipolygon leaves its tags on its outer way.
        if self.is_building(tags) or tags == {"type": "multipolygon"}:
            packed = marshal.dumps(tags), marshal.dumps([tuple(member) for member in members])
            self._add(
                "INSERT OR REPLACE INTO relations VALUES (?, ?, ?, ?)", relation, line, *packed
            )
            for member in members:
                self._run("INSERT OR IGNORE INTO members VALUES (?)", member.id)

    def features(self) -> Features:
        """Once all is added."""
        scan, start = self._scan, self._scan.progress
        scan.crs = "OGC:CRS84"
        ids = np.frombuffer(self._ids, np.int64)
        self._order = ids.argsort(kind="stable")
        ids[:] = ids[self._order]
        try:
            for done, feature in enumerate(self._features()):
                scan.progress = start + (1 - start) * done / self._count
                yield feature
        except sqlite3.Error as error:
            raise _no_room(error) from None

    def _features(self) -> Features:
        for relation, line, tags, members in self._run("SELECT * FROM relations"):
            ways = [OsmMember(*member) for member in marshal.loads(members)]
            yield self._relation(relation, line, marshal.loads(tags), ways)
        untaken = "SELECT * FROM ways WHERE tags IS NOT NULL AND NOT is_taken"
        for way, line, tags, refs, places, _ in self._run(untaken):
            yield way_feature(way, line, marshal.loads(tags), self._points(refs, places))
        for node, line, tags in self._run("SELECT * FROM nodes"):
            yield node_feature(node, line, marshal.loads(tags))

    def _relation(
        self, relation: int, line: int, tags: Tags, members: list[OsmMember]
    ) -> MapFeature | None:
        name, kind = f"relation/{relation}", str(tags.get("type", "multipolygon"))
        if kind.strip().lower() not in ("multipolygon", "boundary"):
            return _feature(name, line, tags, [MapShape(f"relation of type {kind[:40]}")])
        lines, outer = {}, {}
        for member in members:
            found = self._run("SELECT tags, refs, places FROM ways WHERE id = ?", member.id)
            own, refs, places = found.fetchone() or (None, None, None)
            lines[member.id] = self._points(refs, array("d", member.places).tobytes() or places)
            if member.role != "inner":
                outer[member.id] = marshal.loads(own) if own else {}
        if not self.is_building(tags):
            tags = next(iter(outer.values()), {})
            if not tags or any(own != tags for own in outer.values()):
                return None
        for way, own in outer.items():
            if own and own.items() <= tags.items():  # the same building, but for its holes
                self._run("UPDATE ways SET is_taken = 1 WHERE id = ?", way)
        return _feature(name, line, tags, _multipolygon(lines))

    def _points(self, refs: bytes | None, places: bytes | None) -> np.ndarray:
        points, ids = (
            np.frombuffer(places or b"").reshape(-1, 2),
            np.frombuffer(self._ids, np.int64),
        )
        if not refs or not len(ids) or (places and not np.isnan(points).any()):
            return points
        wanted = np.frombuffer(refs, np.int64)
        rows = ids.searchsorted(wanted, "right") - 1
        points = np.frombuffer(self._places).reshape(-1, 2)[self._order[rows]]
        points[ids[rows] != wanted] = np.nan
        return points

    def _add(self, statement: str, *values: object) -> None:
        self._count += 1
        self._run(statement, *values)

    def _run(self, statement: str, *values: object) -> sqlite3.Cursor:
        try:
            return self._tables.execute(statement, values)
        except sqlite3.Error as error:
            raise _no_room(error) from None


def node_feature(node: int, line: int, tags: Tags) -> MapFeature:
    return _feature(f"node/{node}", line, tags, [MapShape("point")])


def way_feature(way: int, line: int, tags: Tags, points: np.ndarray) -> MapFeature:
    if _is_incomplete(points):
        shape = _faulty("it is incomplete, as the file lacks nodes of it", [points])
    elif points[0].tolist() != points[-1].tolist():
        shape = _faulty("its way is not closed", [points])
    else:
        shape = polygon_of([points])
    return _feature(f"way/{way}", line, tags, [shape])


def _multipolygon(lines: dict[int, np.ndarray]) -> Iterator[MapShape]:
    """Which ring lies in which tells outlines from holes, since roles are often wrong."""
    points = list(lines.values())
    if missing := [way for way, line in lines.items() if _is_incomplete(line)]:
        cause = f"it is incomplete, as the file lacks way {missing[0]} or nodes of it"
        yield _faulty(cause, points)
        return
    rings, end = joined(points)
    if end:
        yield _faulty(f"its ways do not close near ({end[0]:.10g}, {end[1]:.10g})", points)
    elif not rings:
        yield _faulty("it has no ways that enclose an area", points)
    yield from nested([polygon_of([ring]) for ring in rings])


def _is_incomplete(points: np.ndarray) -> bool:
    return not len(points) or bool(np.isnan(points).any())


def _faulty(fault: str, lines: Sequence[np.ndarray]) -> MapShape:
    points = np.concatenate([np.empty((0, 2)), *lines])
    known = points[np.isfinite(points).all(axis=1)]
    return MapShape(POLYGON, [known] if len(known) else [], fault)


def _feature(name: str, line: int, tags: Tags, shapes: Iterable[MapShape]) -> MapFeature:
    return MapFeature(line, {"id": name, "properties": tags}, shapes)


def _no_room(error: sqlite3.Error) -> MapError:
    return MapError(f"its ways cannot be kept in a temporary file: {error}")
