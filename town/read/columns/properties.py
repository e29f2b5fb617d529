"""Find each feature's tags among its properties, and keep track of the file's columns."""

import json
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ...errors import MapError
from .. import values
from .fields import Field
from .keys import looks_like_height, spelt, tag_of

Tags = dict[str, str]

PACKED = ("all_tags", "other_tags", "tags")  # columns that hold more tags; the later ones win
QUOTED = r'"((?:[^"\\]|\\.)*)"'
HSTORE = re.compile(rf"{QUOTED}\s*=>\s*{QUOTED}", re.DOTALL)  # how GDAL and PostGIS pack tags
HSTORE_REST = re.compile(rf"(?:[\s,]|{QUOTED}\s*=>\s*NULL)*")  # between whole pairs
ESCAPE = re.compile(r"\\(.)", re.DOTALL)
# How pandas, databases and ArcGIS write an empty cell as text.
BLANK = {"", "None", "nan", "NaN", "<NA>", "null", "NULL", "<Null>"}
NONE_ASSIGNED: Tags = {}
LISTED = 30  # columns in a message, at most


class FoundTags(NamedTuple):
    named: Tags  # from the columns that are named like a tag
    assigned: Tags  # from those that the user's fields name
    faults: Sequence[str]


class PropertyReader:
    def __init__(self, fields: Sequence[Field]) -> None:
        self.fields = fields
        self.columns: dict[str, str | None] = {}  # all that were met, each with its tag
        self.heights: list[str] = []  # those that are named like a height, and hold a number
        self.has_packed_tags = False
        self._unproven: set[str] = set()  # named like a height, with no number so far
        self._packed: dict[str, int] = {}  # the spellings of `PACKED`, each with its place
        self._assigned: dict[str, list[Field]] = {}

    def read(self, feature: dict[str, Any]) -> tuple[FoundTags, dict[str, Any]]:
        """Its tags, and all its properties."""
        faults: list[str] = []
        row, columns = self._row(feature, faults), self.columns
        named = {
            tag: str(value)
            for key, value in row.items()
            if (tag := columns[key]) and not _is_blank(value)
        }
        if self._unproven:
            for key in sorted(self._unproven.intersection(row)):
                if _is_length(str(row[key])):
                    self._unproven.remove(key)
                    self.heights.append(key)
        if not self._assigned:
            return FoundTags(named, NONE_ASSIGNED, faults or ()), row
        assigned = {
            field.tag: field.with_unit(str(row[key]))
            for key, fields in self._assigned.items()
            for field in fields
            if not _is_blank(row.get(key))
        }
        return FoundTags(named, assigned, faults or ()), row

    def check_fields(self, option: str) -> None:
        """Once all features are read: raises if a field names a column that none has."""
        found = {field for fields in self._assigned.values() for field in fields}
        if field := next((field for field in self.fields if field not in found), None):
            known = f"the columns are {listed([*self.columns])}" if self.columns else "it has none"
            units = f"; units are {values.UNITS}" if ":" in field.column and not field.unit else ""
            raise MapError(
                f"no feature has the column {field.column!r} that {option} names; {known}{units}"
            )

    def _row(self, feature: dict[str, Any], faults: list[str]) -> dict[str, Any]:
        """The feature's properties, with those that are packed within them."""
        row = feature.get("properties")
        row = row if isinstance(row, dict) else _unpacked("properties", row, faults)
        self._meet(row)
        beside = feature.get("tags")
        if not beside and not self._packed:
            return row
        packs = [("tags", beside), *((key, row[key]) for key in self._packed if key in row)]
        row = dict(row)
        for key, pack in packs:
            members = _unpacked(key, pack, faults)
            if tag_of(key) == "names":
                members = {"names.primary": members["primary"]} if "primary" in members else {}
            elif members:
                self.has_packed_tags = True
            self._meet(members)
            for name, value in members.items():
                if not _is_blank(value):
                    row.pop(name, None)  # so that it comes after any other spelling
                    row[name] = value
        return row

    def _meet(self, row: dict[str, Any]) -> None:
        if row.keys() <= self.columns.keys():
            return
        for key in (key for key in row if key not in self.columns):
            name, tag = key.strip().lower(), tag_of(key)
            if fields := [field for field in self.fields if spelt(field.column) == spelt(key)]:
                self._assigned[key] = fields
                tag = None if tag not in ("name", "id", "building") else tag
            elif looks_like_height(key):
                self._unproven.add(key)
            if name in PACKED or tag == "names":
                self._packed[key], tag = PACKED.index(name) if name in PACKED else 0, None
                self._packed = dict(sorted(self._packed.items(), key=lambda item: item[1]))
            self.columns[key] = tag


def listed(columns: Sequence[str]) -> str:
    names = [name[:60] if name.isprintable() else ascii(name[:60]) for name in columns[:LISTED]]
    return ", ".join(names) + (" and more" if len(columns) > LISTED else "")


def _is_blank(value: Any) -> bool:
    return value is None or str(value).strip() in BLANK


def _unpacked(key: str, pack: Any, faults: list[str]) -> dict[str, Any]:
    """From an object, a list of pairs, JSON text or hstore text. Other text holds no tags."""
    if isinstance(pack, str) and pack.lstrip().startswith(("{", "[")):
        try:
            pack = json.loads(pack, strict=False)
        except (ValueError, RecursionError):
            faults.append(f"{key}={pack[:60]!r} is not understood")
            return {}
    if isinstance(pack, str):
        pairs = HSTORE.findall(pack) if "=>" in pack else []
        if pairs and not HSTORE_REST.fullmatch(HSTORE.sub("", pack)):  # as a Shapefile leaves it
            faults.append(f"{key} is cut off or damaged, so only some of its tags were read")
        if "\\" in pack:
            return {ESCAPE.sub(r"\1", name): ESCAPE.sub(r"\1", value) for name, value in pairs}
        return dict(pairs)
    if isinstance(pack, list):  # how Parquet's maps are exported
        rows = ([p.get("key"), p.get("value")] if isinstance(p, dict) else p for p in pack)
        return {str(r[0]): r[1] for r in rows if isinstance(r, list | tuple) and len(r) == 2}
    return pack if isinstance(pack, dict) else {}


@lru_cache(maxsize=256)
def _is_length(text: str) -> bool:
    try:
        return values.length(text) > 0
    except ValueError:
        return False
