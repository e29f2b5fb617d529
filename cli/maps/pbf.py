"""The buildings of an .osm.pbf file, from osmium."""

import math
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import osmium
from osmium.osm import NODE, RELATION, WAY

from ...town.errors import MapError
from ...town.read.formats.feature import Features, MapScan
from ...town.read.formats.osm import OsmMember, OsmStore, node_feature, way_feature

PAUSE = 1000  # objects
BYTES_A_WAY = 70  # with its nodes, roughly. osmium does not say how far it has read.


def pbf_features(path: Path, scan: MapScan) -> Features:
    scan.is_osm, scan.crs = True, "OGC:CRS84"
    try:
        with (
            # Windows may still hold the index open.
            TemporaryDirectory(prefix="roofwright-", ignore_cleanup_errors=True) as folder,
            closing(OsmStore(scan)) as store,
        ):
            yield from _features(path, Path(folder, "nodes"), store, scan)
    except (RuntimeError, UnicodeError) as error:
        raise MapError(
            f"osmium cannot read it, as if it were damaged or cut off: {error}"
        ) from None


def _features(path: Path, index: Path, store: OsmStore, scan: MapScan) -> Features:
    """Relations come first, to learn which ways they need. Any other way is handed on at once."""

    def objects(kinds: Any, *filters: Any) -> Any:
        processor = osmium.FileProcessor(osmium.io.File(str(path.absolute()), "pbf"), kinds)
        for one in filters:
            processor.with_filter(one)
        return processor

    header = objects(osmium.osm.NOTHING).header
    if header.has_multiple_object_versions:
        raise MapError("this is OpenStreetMap's history; take one date with osmium time-filter")
    for relation in objects(RELATION, osmium.filter.KeyFilter("type", *scan.building_keys)):
        ways = [OsmMember(m.ref, m.role) for m in relation.members if m.type == "w"]
        store.add_relation(relation.id, 0, dict(relation.tags), ways)
        yield None
    locators = []
    if all(header.get(f"pbf_optional_feature_{n}") != "LocationsOnWays" for n in range(8)):
        table = osmium.index.create_map(f"sparse_file_array,{index}")
        locators.append(osmium.NodeLocationsForWays(table))
        locators[0].ignore_errors()
    for node in objects(NODE, *locators, osmium.filter.KeyFilter(*scan.building_keys)):
        yield node_feature(node.id, 0, dict(node.tags))
    expected = path.stat().st_size / BYTES_A_WAY
    for done, way in enumerate(objects(WAY, *locators)):
        if store.is_member(way.id):
            store.add_way(way.id, 0, dict(way.tags), (), _places(way))
        elif any(key in way.tags for key in scan.building_keys):
            yield way_feature(way.id, 0, dict(way.tags), np.reshape(_places(way), (-1, 2)))
        if not done % PAUSE:
            scan.progress = 0.99 * math.tanh(done / expected)
            yield None
    yield from store.features()


def _places(way: Any) -> list[float]:
    places: list[float] = []
    for node in way.nodes:
        place = node.location
        places += (place.lon, place.lat) if place.valid() else (math.nan, math.nan)
    return places
