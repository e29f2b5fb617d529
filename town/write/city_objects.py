"""Which CityJSON objects the lots become: a Building each, or the BuildingParts of one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from ..read.lots import Lot
from .appearance import plain_text, unique

CityObject = tuple[str, dict[str, Any]]  # its key, and its members but for the geometry


def city_objects(lots: Sequence[Lot]) -> Iterator[list[CityObject]]:
    """For each lot its own object, after its parent if it is the first part of that.

    Lots belong together if they come from one feature, or name the same outline.
    """
    outlines = {lot.outline_id for lot in lots} - {""}
    families: dict[int | str, list[int]] = defaultdict(list)
    for index, lot in enumerate(lots):
        own = lot.own_id if lot.own_id in outlines else lot.source.number
        families[lot.outline_id or own].append(index)
    taken: dict[str, int] = {}
    waiting: dict[int, list[CityObject]] = {}
    by_first = {members[0]: members for members in families.values()}
    for index in range(len(lots)):
        if members := by_first.get(index):
            waiting |= zip(members, _family([lots[member] for member in members], taken))
        yield waiting.pop(index)


def _family(lots: list[Lot], taken: dict[str, int]) -> list[list[CityObject]]:
    outline = next((lot for lot in lots if not lot.outline_id), None)  # its parts may cover it
    key = unique(plain_text(outline.source.name if outline else lots[0].outline_id), taken)
    building = {"type": "Building", **_attributes(outline)}
    if outline and len(lots) == 1:
        return [[(key, building)]]
    parts: list[CityObject] = []
    for number, lot in enumerate(lots, 1):
        name = plain_text(lot.source.name) if lot.outline_id else f"{key}-{number}"
        own = _attributes(lot if lot.outline_id else None)
        parts.append((unique(name, taken), {"type": "BuildingPart", **own, "parents": [key]}))
    building["children"] = [name for name, _ in parts]
    return [[(key, building), parts[0]], *([part] for part in parts[1:])]


def _attributes(lot: Lot | None) -> dict[str, Any]:
    return {"attributes": lot.attributes} if lot and lot.attributes else {}
