"""One of OpenStreetMap's elements, as Overpass writes it in JSON."""

import math
from typing import Any

from ...errors import MapError
from .osm import OsmMember, OsmStore

LEFT_OUT = (math.nan, math.nan)  # a node beyond the box of `out geom`


def add_element(store: OsmStore, element: Any, line: int) -> None:
    try:
        kind = element["type"]
        if (
            kind not in ("node", "way", "relation")
            or str(element.get("visible")).lower() == "false"
        ):
            return
        number, tags = int(element["id"]), dict(element.get("tags") or {})
        if kind == "node":
            store.add_node(number, line, tags, _place(element) if "lon" in element else ())
        elif kind == "way":
            refs = [int(ref) for ref in element.get("nodes", ())]
            store.add_way(number, line, tags, refs, _places(element))
        else:
            ways = [m for m in element.get("members", ()) if m["type"] == "way"]
            members = [OsmMember(int(m["ref"]), str(m.get("role")), _places(m)) for m in ways]
            store.add_relation(number, line, tags, members)
    except MapError:
        raise
    except KeyError as error:
        raise MapError(f"line {line}: an OpenStreetMap element lacks its {error}") from None
    except (TypeError, ValueError, OverflowError, AttributeError) as error:
        raise MapError(f"line {line}: an OpenStreetMap element is malformed: {error}") from None


def _place(node: Any) -> tuple[float, float]:
    return float(node["lon"]), float(node["lat"])


def _places(way: Any) -> list[float]:
    nodes = way.get("geometry") or ()
    return [number for node in nodes for number in (_place(node) if node else LEFT_OUT)]
