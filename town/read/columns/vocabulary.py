"""Whose words a file uses: OpenStreetMap's, Overture's or its own. Only the whole file can tell."""

import re

from ...errors import counted
from . import overture
from .keys import GROUND_WORDS, SHORTENED, counts_storeys, looks_like_height, spelt
from .properties import FoundTags, PropertyReader, Tags, listed

# A column of buildings' names or numbers is no `building` tag.
BUILDING_VALUE = re.compile(r"(?!(no|none|null|nan|false)$)[a-z][a-z_;:-]+|(?i:yes|true)")
# Surveys use these names for the lowest point of a roof, and its height above the ground.
AMBIGUOUS = ("min_height", "roof:height")
AVERAGE = re.compile(r"avg|average|mean|median")
# Beside one of these, the `AMBIGUOUS` columns are OpenStreetMap's unless there are other heights.
TELLING = {
    "height",
    "building:levels",
    "building:min_level",
    "roof:shape",
    "roof:angle",
    "roof:levels",
}


class Vocabulary:
    def __init__(self, reader: PropertyReader) -> None:
        self._reader, self._converted = reader, 0
        self._is_osm = self.is_overture = False
        self._namesakes: set[str] = set()  # the tags whose name a column merely shares
        self._shortened: set[str] = set()  # those of `SHORTENED` that stand for their tags
        self._is_marked = self._has_markers = self._has_outlines = False
        self._filled: set[str] = set()  # the tags that some feature has a value for

    def meet(self, feature: FoundTags) -> None:
        """For each feature that has a polygon."""
        tags = feature.named
        self._filled.update(tags)
        if not self._is_osm:
            kinds = (tags[key] for key in ("building", "building:part") if key in tags)
            self._is_osm = any(map(BUILDING_VALUE.fullmatch, kinds))
            self._is_marked = self._is_marked or overture.is_marked(tags)
            self._has_outlines |= "id" in tags and "building_id" not in tags

    def decide(self, is_osm: bool) -> None:
        """Once all are met. `is_osm` is whether the format is one of OpenStreetMap's own."""
        self._is_osm |= is_osm
        tags = set(self._reader.columns.values())
        self._has_markers = not tags.isdisjoint(overture.MARKERS)
        self.is_overture = not self._is_osm and (self._has_markers or self._is_marked)
        if not (is_osm or self._has_osm_heights(tags)):
            self._namesakes = self._filled.intersection(AMBIGUOUS)
        if self.marks_buildings:
            self._shortened = self._filled.intersection(SHORTENED)

    @property
    def marks_buildings(self) -> bool:
        """Whether a polygon without a building tag is something else."""
        return self._is_osm or self.is_overture

    def tags_of(self, feature: FoundTags) -> Tags:
        """As OpenStreetMap would have them."""
        tags = feature.named
        if self._namesakes:
            tags = {tag: value for tag, value in tags.items() if tag not in self._namesakes}
        if self._shortened:
            tags = _lengthened(tags) | tags
        if self.is_overture:
            tags, is_converted = overture.translated(tags, self._has_outlines)
            self._converted += is_converted
        elif self._has_markers:
            tags = overture.renamed(tags)
        return tags | feature.assigned if feature.assigned else tags

    def notes(self, has_heights: bool, option: str) -> list[str]:
        """What was assumed. `option` is how the user can say otherwise."""
        notes, columns = [], self._reader.columns
        for key, tag in columns.items():
            if tag in self._namesakes:
                notes.append(
                    f"The column {key} was not taken for the tag {tag}; "
                    f"if it is, say {tag}={key} with {option}"
                )
        if short := [key for key, tag in columns.items() if tag in self._shortened]:
            tags = [SHORTENED[spelt(key)] for key in short]
            notes.append(
                f"The columns {listed(short)} were taken for {listed(tags)}, cut short as in a "
                f"Shapefile; name any other with {option}"
            )
        if self._converted:
            notes.append(
                f"Heights or directions of {counted(self._converted, 'feature')} were read by "
                "Overture's schema: from the underside, and along the ridge"
            )
        if not has_heights and (heights := self._reader.heights):
            best = min(heights, key=_unlikeness_to_height)
            tag = "building:levels" if counts_storeys(best) else "height"
            notes.append(
                f"No height was understood, but some columns look like one: {listed(heights)}. "
                f"Name one with {option}, such as {tag}={listed([best])}"
            )
        return notes

    def _has_osm_heights(self, tags: set[str | None]) -> bool:
        """Whether the `AMBIGUOUS` columns are OpenStreetMap's. The strongest sign comes first."""
        columns = self._reader.columns
        if any(":" in key for key, tag in columns.items() if tag):  # as no survey spells a column
            return True
        own = [key for key, tag in columns.items() if not tag and ":" not in key]
        own_heights = [key for key in own if looks_like_height(key) and not counts_storeys(key)]
        if any(AVERAGE.search(spelt(key)) for key in own_heights):
            return False
        if self._is_osm:
            return True
        if own_heights:
            return False
        is_told = self.is_overture or self._reader.has_packed_tags or not tags.isdisjoint(TELLING)
        return is_told or not own


def _lengthened(tags: Tags) -> Tags:
    found = {SHORTENED[short]: value for short, value in tags.items() if short in SHORTENED}
    if not tags.get("building:m", "0")[0].isdigit():  # so it is building:material
        del found["building:min_level"]
    return found


def _unlikeness_to_height(column: str) -> tuple[bool, bool, bool]:
    """Sorts columns by how well they would serve as a building's height."""
    name = spelt(column)
    return bool(GROUND_WORDS.search(name)), counts_storeys(column), "min" in name
