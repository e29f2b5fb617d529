"""The tags that are read, and the ways in which files spell them."""

import re
from functools import lru_cache

SPELLING = str.maketrans("_ .", ":::")
LENGTHS = ("height", "min_height", "roof:height", "wall_height")
# Those that a user's own column can stand for. `wall_height` is ours, and no file's column is it.
FIELD_TAGS = (
    *LENGTHS, "building", "building:part", "building:levels", "building:min_level",
    "building:colour", "roof:shape", "roof:angle", "roof:levels", "roof:direction",
    "roof:orientation", "roof:colour", "name",
)  # fmt: skip
OTHER_TAGS = (
    "building:height", "levels", "location", "layer", "level", "parking", "tunnel",
    "building:levels:underground",
)  # fmt: skip
READ = {*FIELD_TAGS, *OTHER_TAGS}  # all that decide what is built
OVERTURE_COLUMNS = (
    "id", "num_floors", "min_floor", "facade_color", "names", "names.primary", "is_underground",
    "has_parts", "building_id", "class", "subtype", "theme", "type", "sources",
)  # fmt: skip
# A Shapefile cuts a column's name off after ten characters. These are spelt as `spelt` gives them.
SHORTENED = {
    "building:c": "building:colour", "building:h": "building:height",
    "building:l": "building:levels", "building:m": "building:min_level",
    "building:p": "building:part", "roof:colou": "roof:colour", "roof:direc": "roof:direction",
    "roof:heigh": "roof:height", "roof:level": "roof:levels", "roof:orien": "roof:orientation",
    "facade:col": "facade_color", "is:undergr": "is_underground",
}  # fmt: skip
GROUND_WORDS = re.compile(r"ground|grnd|terrain|terreno|maaiveld|boden|gel(ä|ae)nde|suelo|sol")
HEIGHT_WORDS = re.compile(
    r"height|hgt|hght|h(ö|oe?)he|hauteur|altura|altezza|hoogte|wysoko|höjd|højde|høyde|korkeus"
    r"|stor(e?y|ie)(?!:?type)|floors|levels|[eé]tage|geschoss|pisos|plantas|piani|bouwlagen"
    r"|(^|:)(h|ht)(:|$)"
)
STOREY_WORDS = re.compile(r"floor|level|stor|[eé]tage|geschoss|piso|plant|piani|bouwla")


def spelt(key: str) -> str:
    """The same for all spellings of one key."""
    return key.strip().lower().translate(SPELLING).replace("color", "colour").lstrip("@")


BY_SPELLING = {spelt(tag): tag for tag in (*READ, *OVERTURE_COLUMNS, *SHORTENED)}


@lru_cache(maxsize=4096)
def tag_of(key: str) -> str | None:
    """The tag that a file's column or key is named like, if there is one."""
    tag = BY_SPELLING.get(spelt(key))
    return None if tag == "wall_height" else tag


def counts_storeys(key: str) -> bool:
    """Of a column that `looks_like_height`."""
    return bool(STOREY_WORDS.search(spelt(key)))


def looks_like_height(key: str) -> bool:
    """Whether a column is named like a building's height or its number of storeys."""
    is_other_tag = ":" in key or spelt(key) in ("maxheight", "num:floors:underground")
    return not is_other_tag and bool(HEIGHT_WORDS.search(spelt(key)))
