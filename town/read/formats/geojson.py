"""The features of a JSON file: GeoJSON, Esri's or Overpass's."""

from contextlib import closing
from typing import Any

from ...errors import MapError
from .feature import Features, MapFeature, MapScan
from .geometry import ESRI_KEYS, kind_of, members_of, shapes_of
from .osm import OsmStore
from .overpass import add_element
from .packing import ByteStream
from .scanner import Scanner

SHAPE_KEYS = {"geometry", "attributes", "coordinates", "geometries", *ESRI_KEYS}


def json_features(stream: ByteStream, scan: MapScan) -> Features:
    scanner, is_first = Scanner(stream), True
    with closing(OsmStore(scan)) as store:
        for line, place, value in scanner:
            if place == "elements":
                scan.is_osm, scan.progress = True, scanner.progress / 2
                add_element(store, value, line)
                yield None
            elif place == "end":
                _end_collection(value, scan)
            else:
                scan.progress, feature = scanner.progress, members_of(value)
                if is_first and not feature.keys() & SHAPE_KEYS and kind_of(feature) != "feature":
                    raise MapError(f"line {line}: {_what_else(feature)}")
                is_first = False
                yield _feature(line, feature, value, scanner.members if place else {}, scan)
        if scan.is_osm:
            yield from store.features()


def _feature(
    line: int, feature: dict[str, Any], value: Any, collection: dict[str, Any], scan: MapScan
) -> MapFeature:
    if "attributes" in feature and "properties" not in feature:
        feature["properties"] = feature["attributes"]
    if "geometry" in feature or "attributes" in feature or kind_of(feature) == "feature":
        value = feature.get("geometry")
    geometry = members_of(value)
    # Esri's third coordinate is a measure, if there are measures and no heights.
    wants_levels = scan.wants_levels and not any(
        members.get("hasm") and not members.get("hasz") for members in (geometry, collection)
    )
    shapes = () if value is None else shapes_of(geometry, wants_levels)
    return MapFeature(line, feature, shapes, _crs(geometry) or _crs(feature) or _crs(collection))


def _end_collection(members: dict[str, Any], scan: MapScan) -> None:
    scan.crs = scan.crs or _crs(members)
    if "scale" in members_of(members.get("transform")):
        raise MapError("its coordinates are quantized; query without quantizationParameters")
    beside = members_of(members.get("properties"))  # where ArcGIS puts it in GeoJSON
    if members.get("exceededtransferlimit") or beside.get("exceededtransferlimit"):
        scan.notes.append("The server sent only some of the features (exceededTransferLimit)")
    if "osm3s" in members and members.get("remark"):
        scan.notes.append(f"Overpass remarked: {str(members['remark']).strip()[:200]}")


def _what_else(members: dict[str, Any]) -> str:
    if message := members_of(members.get("error")).get("message"):
        return f"this is no map but a server's error: {str(message)[:200]!r}"
    if kind_of(members) in ("topology", "cityjson"):
        return f"this is {members['type']!r} and not GeoJSON; convert it"
    return "this is JSON but not GeoJSON, as it has no geometry"


def _crs(members: dict[str, Any]) -> str:
    """The system that an object names, in whatever spelling."""
    if crs := members.get("crs"):
        found = members_of(members_of(crs).get("properties")) or members_of(crs)
        name = found.get("name") or found.get("code") or found.get("href")
        return str(crs if isinstance(crs, str | int) else name or "")
    if "spatialreference" not in members:
        return ""
    found = members_of(members["spatialreference"])
    code, vertical = (found.get(f"latest{key}") or found.get(key) for key in ("wkid", "vcswkid"))
    if code and vertical:
        return f"EPSG:{code}+{vertical}"
    return str(code or found.get("wkt2") or found.get("wkt") or "")
