"""Overture Maps' columns for buildings, as OpenStreetMap's tags."""

from .. import values
from ..tags import STOREY
from .properties import Tags

RENAMED = {
    "num_floors": "building:levels", "min_floor": "building:min_level",
    "facade_color": "building:colour",
}  # fmt: skip
MARKERS = {*RENAMED, "names.primary", "has_parts", "is_underground"}  # columns that give it away
OTHER_THEMES = {"addresses", "base", "divisions", "places", "transportation"}
OTHER_TYPES = {"division_area", "infrastructure", "land", "land_cover", "land_use", "water"}
TRUE = {"true", "1", "t", "yes"}


def is_marked(tags: Tags) -> bool:
    return tags.get("theme") == "buildings" or tags.get("type") == "building_part"


def renamed(tags: Tags) -> Tags:
    """What can only mean one thing, in whatever file."""
    found = {tag: tags[column] for column, tag in RENAMED.items() if column in tags}
    if _number(found, "building:levels") == 0:  # Overture has no 0, so it is another's "not known"
        del found["building:levels"]
    if tags.get("is_underground", "").lower() in TRUE:
        found["location"] = "underground"
    return found | tags


def translated(tags: Tags, has_outlines: bool) -> tuple[Tags, bool]:
    """Also whether a value was converted. `has_outlines`: the file has whole buildings too."""
    if tags.get("theme") in OTHER_THEMES or tags.get("type") in OTHER_TYPES:
        return {}, False
    tags = renamed(tags)
    if tags.get("type") == "building_part" or (has_outlines and "building_id" in tags):
        tags["building:part"] = "yes"
    else:
        tags["building"] = (
            tags.get("class") or "outbuilding" * (tags.get("subtype") == "outbuilding") or "yes"
        )
    # Overture copies OpenStreetMap's numbers as they are, whatever its schema says that they mean.
    changes = {} if "openstreetmap" in tags.get("sources", "").lower() else _by_schema(tags)
    return tags | changes, bool(changes)


def _by_schema(tags: Tags) -> Tags:
    """Its height is from the lowest point and not the ground, and its direction is the ridge's."""
    changes, first = {}, _number(tags, "building:min_level") or 0
    base = _number(tags, "min_height") or STOREY * first
    if (height := _number(tags, "height")) and height > 0 and base > 0:
        changes["height"] = repr(base + height)
    if (floors := _number(tags, "building:levels")) and floors <= first:  # so only its own
        changes["building:levels"] = repr(first + floors)
    if (ridge := _number(tags, "roof:direction")) is not None:
        changes["roof:direction"] = repr((ridge + 90) % 360)
    return changes


def _number(tags: Tags, key: str) -> float | None:
    try:
        return values.number(tags[key]) if key in tags else None
    except ValueError:
        return None  # it is reported when the tag is read
