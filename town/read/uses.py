"""What a feature's tags say that it is: a building, a part, a canopy, or nothing to build."""

from typing import Any

from . import values

NO = {"no", "false", "0", "none"}
CANOPIES = {"roof", "carport", "canopy"}
OUTBUILDINGS = {
    "garage", "garages", "carport", "shed", "hut", "cabin", "kiosk", "outbuilding", "greenhouse",
    "allotment_house", "beach_hut", "boathouse", "container", "guardhouse", "static_caravan",
    "service", "shelter", "sty", "toilets", "gazebo",
}  # fmt: skip


def said(tags: dict[str, Any], key: str) -> str:
    """A tag's value as OpenStreetMap would write it, or nothing."""
    return str(tags[key]).strip().lower() if key in tags else ""


def is_part(tags: dict[str, Any]) -> bool:
    return "building:part" in tags and said(tags, "building:part") not in NO


def is_building(tags: dict[str, Any]) -> bool:
    return "building" in tags and said(tags, "building") not in NO


def use_of(tags: dict[str, Any]) -> str:
    """The value of `building:part` if that says more than yes, and else that of `building`."""
    part = said(tags, "building:part")
    return part if part and part != "yes" and part not in NO else said(tags, "building")


def why_skipped(tags: dict[str, Any], needs_tag: bool) -> str | None:
    """`needs_tag` is whether the file marks its buildings as such."""
    if not is_part(tags) and not is_building(tags):
        if said(tags, "building") == "no":
            return "it is tagged building=no"
        if needs_tag:
            return "it has no building tag"
    return "it is underground" if _is_underground(tags) else None


def _is_underground(tags: dict[str, Any]) -> bool:
    if "underground" in (said(tags, "location"), use_of(tags)):
        return True
    if "layer" not in tags and "building:levels:underground" not in tags:
        return False
    levels, has_cellars = (
        _number(tags, "building:levels"),
        _number(tags, "building:levels:underground") > 0,
    )
    if levels > 0 or tags.keys() & {"height", "location", "roof:height", "roof:levels"}:
        return False
    if has_cellars and "building:levels" in tags:
        return True
    # A negative layer alone only says that something else, such as a bridge, passes over it.
    return _number(tags, "layer") < 0 and (
        has_cellars
        or "building:levels" in tags
        or _number(tags, "level") < 0
        or said(tags, "parking") == "underground"
        or said(tags, "tunnel") == "yes"
    )


def _number(tags: dict[str, Any], key: str) -> float:
    try:
        return values.number(tags.get(key, 0))
    except ValueError:
        return 0.0
