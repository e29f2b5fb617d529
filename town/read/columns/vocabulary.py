"""Whose words a file uses: OpenStreetMap's, Overture's or its own. Only the whole file can tell."""

import re

from ...errors import counted
from . import overture
from .keys import looks_like_height, spelt
from .properties import FoundTags, PropertyReader, Tags, listed

# A column of buildings' names or numbers is no `building` tag.
BUILDING_VALUE = re.compile(r"(?!(no|none|null|nan|false)$)[a-z][a-z_;:-]+|(?i:yes|true)")
# Surveys use these names for the lowest point of a roof, and its height above the ground.
AMBIGUOUS = ("min_height", "roof:height")
AVERAGE = re.compile(r"avg|average|mean|median")
# Those that leave no doubt about `AMBIGUOUS`.
TELLING = {"building:levels", "building:min_level", "roof:shape", "roof:angle", "roof:levels"}
COUNT = re.compile(r"floor|level|stor|etage|étage|geschoss|piso|plant|piani|bouwla")


class Vocabulary:
    def __init__(self, reader: PropertyReader) -> None:
        self._reader, self._converted = reader, 0
        self.is_osm = self.is_overture = False
        self.namesakes: set[str] = set()
        self._is_marked = self._has_markers = self._has_outlines = False
        self._filled: set[str] = set()  # the tags that some feature has a value for

    def meet(self, feature: FoundTags) -> None:
        """For each feature that has a polygon."""
        tags = feature.named
        self._filled.update(tags)
        if not self.is_osm:
            kinds = (tags[key] for key in ("building", "building:part") if key in tags)
            self.is_osm = any(map(BUILDING_VALUE.fullmatch, kinds))
            self._is_marked = self._is_marked or overture.is_marked(tags)
            self._has_outlines |= "id" in tags and "building_id" not in tags

    def decide(self, is_osm: bool) -> None:
        """Once all are met. `is_osm` is whether the format is one of OpenStreetMap's own."""
        self.is_osm |= is_osm
        tags = set(self._reader.columns.values())
        self._has_markers = not tags.isdisjoint(overture.MARKERS)
        self.is_overture = not self.is_osm and (self._has_markers or self._is_marked)
        self.namesakes = self._namesakes(tags)

    @property
    def marks_buildings(self) -> bool:
        """Whether a polygon without a building tag is something else."""
        return self.is_osm or self.is_overture

    def tags_of(self, feature: FoundTags) -> Tags:
        """As OpenStreetMap would have them."""
        tags = feature.named
        if self.namesakes:
            tags = {tag: value for tag, value in tags.items() if tag not in self.namesakes}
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
            if tag in self.namesakes:
                notes.append(
                    f"The column {key} was not taken for the tag {tag}; "
                    f"if it is, say {tag}={key} with {option}"
                )
        if self._converted:
            notes.append(
                f"Heights or directions of {counted(self._converted, 'feature')} were read by "
                "Overture's schema: from the underside, and along the ridge"
            )
        if not has_heights and (heights := self._reader.heights):
            best = min(
                heights, key=lambda key: (bool(COUNT.search(spelt(key))), "min" in spelt(key))
            )
            tag = "building:levels" if COUNT.search(spelt(best)) else "height"
            notes.append(
                f"No height was understood, but some columns look like one: {listed(heights)}. "
                f"Name one with {option}, such as {tag}={listed([best])}"
            )
        return notes

    def _namesakes(self, tags: set[str | None]) -> set[str]:
        """The tags whose name a column of the file's own merely shares."""
        reader = self._reader
        suspects = self._filled.intersection(AMBIGUOUS)
        # Only OpenStreetMap spells a key with a colon, and then it is meant.
        suspects -= {tag for key, tag in reader.columns.items() if ":" in key}
        own = [key for key, tag in reader.columns.items() if not tag and ":" not in key]
        others = [spelt(key) for key in own if looks_like_height(key)]
        others = [key for key in others if not COUNT.search(key)]
        if any(map(AVERAGE.search, others)) and not self.is_osm:
            return suspects
        is_told = reader.has_packed_tags or not tags.isdisjoint(TELLING)
        if self.is_osm or (not others and (self.is_overture or is_told or "height" in tags)):
            return set()
        if is_told and any(":" in key for key, tag in reader.columns.items() if tag):
            return set()
        return suspects if own else set()
