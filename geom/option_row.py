"""What a row of the table in `options.py` can say, and how it checks a value."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal

from .choices import Choice, Style
from .errors import FootprintError
from .tolerances import FLATTEST

Type = Literal["LENGTH", "PITCH", "ANGLE", "CHOICE", "SWITCH", "COUNT", "SHARE"]
Group = Literal["TOP", "SLOPES", "TRIM", "HEIGHTS", "PLAN", "ADVANCED"]

PITCHES = "above 0 and up to 90 degrees"
MOST = 64  # of whatever an option counts


@dataclass(frozen=True)
class Row:
    default: Any  # None is always allowed, and means the default
    type: Type | None = None
    label: str = ""  # in Blender, which shows only the options that have one
    tooltip: str = ""
    group: Group = "TRIM"  # where the panel shows it: see operators/layout.py
    styles: Collection[str] = ()  # the panel shows it for these alone, if any are named
    choices: Mapping[str, Choice | Style] = field(default_factory=dict)
    neutral: tuple[object, ...] = ()  # besides the default, values that leave a plain hip as it is
    soft_max: float = 100  # where Blender's slider for a length or a count ends
    zero: str = ""  # what its field says while it is 0, if that is no length or pitch
    switch: str = ""  # if 0 cannot mean "not set" in Blender: the tooltip of a tick box that does
    town: str = ""  # for a length that the command and the importer offer too: its help text
    is_per_edge: bool = False  # then it is checked later, with the outline

    def is_neutral(self, value: object) -> bool:
        if isinstance(value, (str, int, float)):
            return value == self.default or value in self.neutral
        return value is None

    def read(self, name: str, value: Any) -> Any:
        """The value as the engine takes it, or a `FootprintError`."""
        if self.is_per_edge:
            return value
        if self.type == "LENGTH":
            return read_length(value, name, may_be_zero=self.is_neutral(0))
        if self.type == "PITCH":
            return read_pitch(value, name)
        if self.type == "COUNT":
            return read_count(value, name)
        if self.type == "SHARE" and not 0 <= (value := _number(value)) <= 1:
            raise FootprintError(f"{name} is {value:g}", "give a number from 0 to 1")
        if self.type == "CHOICE":
            return read_choice(value, name, self.choices)
        if self.type == "ANGLE" and not math.isfinite(value := _number(value)):
            raise FootprintError(f"{name} is not a finite number", "give degrees, or None")
        return bool(value) if self.type == "SWITCH" else value


def row(default: Any, *columns: Any, **named: Any) -> Any:
    """A field of a dataclass that carries its `Row`."""
    return field(default=default, metadata={"row": Row(default, *columns, **named)})


def rows_of(table: Any) -> dict[str, Row]:
    return {option.name: option.metadata["row"] for option in fields(table) if option.metadata}


def read_length(value: Any, name: str, *, may_be_zero: bool = False) -> float:
    length = _number(value)
    if not (0 < length < math.inf or (may_be_zero and length == 0)):
        raise FootprintError(f"{name} is {value!r}", "give a positive number, or None")
    return length


def read_pitch(value: Any, name: str) -> float:
    if not is_pitch(degrees := _number(value)):
        raise FootprintError(f"{name} is {degrees:g}", f"give one {PITCHES}")
    return degrees


def read_count(value: Any, name: str) -> int:
    if not (1 <= (count := _number(value)) <= MOST and count.is_integer()):
        raise FootprintError(f"{name} is {value!r}", f"give a whole number from 1 to {MOST}")
    return int(count)


def read_choice(value: Any, name: str, known: Collection[str]) -> str:
    if not (isinstance(value, str) and value in known):
        raise FootprintError(f"there is no {name} {value!r}", f"choose from {', '.join(known)}")
    return value


def is_list(value: Any) -> bool:
    """Whether it is a list, a tuple or an array, and so holds one value for each of something."""
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0


def is_pitch(degrees: float) -> bool:
    return math.degrees(1 / FLATTEST) <= degrees <= 90


def _number(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan
