"""Whose words a file uses: OpenStreetMap's, Overture's or its own. Only the whole file can tell."""

import re
from collections.abc import Sequence

from ..errors import counted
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
    def __init__(self, reader: PropertyReader, features: Sequence[FoundTags]) -> None:
        """`features` are those with polygons."""
        self._reader, self._converted = reader, 0
        named, tags = [feature.named for feature in features], set(reader.columns.values())
        kinds = {
            t.get(key, "") for key in tags & {"building", "building:part"} if key for t in named
        }
        self.is_osm = any(map(BUILDING_VALUE.fullmatch, kinds))
        self._has_markers = not tags.isdisjoint(overture.MARKERS)
        self.is_overture = not self.is_osm and (
            self._has_markers
            or (("type" in tags or "theme" in tags) and any(map(overture.is_marked, named)))
        )
        self._outlines: set[str] = set()
        if self.is_overture and "building_id" in tags:
            self._outlines = {t["id"] for t in named if "id" in t and "building_id" not in t}
        self.namesakes = self._namesakes(named, tags)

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
            tags, is_converted = overture.translated(tags, self._outlines)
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

    def _namesakes(self, named: Sequence[Tags], tags: set[str | None]) -> set[str]:
        """The tags whose name a column of the file's own merely shares."""
        reader = self._reader
        suspects = {tag for tag in AMBIGUOUS if tag in tags and any(tag in t for t in named)}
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
