"""The user's word on which of a file's own columns stand for which tags."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from .. import values
from .keys import BY_SPELLING, FIELD_TAGS, LENGTHS, spelt

SEPARATOR = re.compile(r"[,;]|\s+(?=[\w:]+=)")  # a column's name may hold a space


@dataclass(frozen=True)
class Field:
    tag: str
    column: str
    unit: str = ""  # of its bare numbers, if they are lengths

    def with_unit(self, value: str) -> str:
        try:
            values.number(value)
        except ValueError:
            return value
        return f"{value} {self.unit}" if self.unit else value


def read_fields(texts: Iterable[str]) -> list[Field]:
    """From texts such as `height=HGT:ft`. Raises a ValueError that says what is wrong."""
    fields: dict[str, Field] = {}
    for field in map(_field, texts):
        if fields.setdefault(field.tag, field) != field:
            raise ValueError(f"{field.tag} is given two columns")
    return list(fields.values())


def read_field_list(text: str) -> list[Field]:
    """The same from one line of them."""
    return read_fields(part for part in SEPARATOR.split(text) if part.strip())


def _field(text: str) -> Field:
    key, _, column = (part.strip() for part in text.partition("="))
    if not key or not column:
        raise ValueError(f"{text.strip()!r} is not TAG=COLUMN, such as height=HGT")
    tag = BY_SPELLING.get(spelt(key), "")
    tag = "building:levels" if tag == "levels" else tag
    if tag not in FIELD_TAGS:
        raise ValueError(f"there is no tag {key!r}; choose from {', '.join(FIELD_TAGS)}")
    name, _, unit = column.rpartition(":")  # a column's name may hold colons too
    if not (name and unit and unit.lower() in values.METRES):
        return Field(tag, column)
    if tag not in LENGTHS:
        raise ValueError(f"{tag} takes no unit; only {', '.join(LENGTHS)} do")
    return Field(tag, name.strip(), unit.lower())
