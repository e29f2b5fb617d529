"""Blender properties made from the table of options, for the operators and for finished roofs."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty

from ...geom.option_row import MOST, Row
from .callbacks import changed
from .pitch_units import converted_pitches
from .settings import FOR_READING, SHOWN, STORED, Settings, stored_degrees
from .starting import re_cover, restyle


def enum_items(choices: Mapping[str, Any]) -> list[tuple[str, str, str, int]]:
    numbered = enumerate(choices.items(), 1)
    return [(name.upper(), c.label, c.tooltip, number) for number, (name, c) in numbered if c.label]


def pitch_property(description: str, name: str = "Pitch", default: float = 45, **more: Any) -> Any:
    # The hard limits are wide so that a script which passes degrees is told, not clamped to 90°.
    limits: Any = {"soft_min": math.radians(min(default, 1)), "soft_max": math.radians(90)}
    return _angle(name=name, description=description, default=default, **limits, **more)


def _angle(default: float, **more: Any) -> Any:
    return FloatProperty(subtype="ANGLE", default=math.radians(default), step=100, **more)


def row_properties(rows: Mapping[str, Row]) -> Iterator[tuple[str, Any]]:
    """A property cannot be None, so 0 stands for that, or else a `use_` tick box that is off."""
    for name, row in rows.items():
        common: Any = {"options": set(), "update": changed}
        own = {"name": row.label, "description": row.tooltip, "default": row.default or 0, **common}
        if row.type == "LENGTH":
            yield name, FloatProperty(subtype="DISTANCE", min=0, soft_max=row.soft_max, **own)
        elif row.type == "COUNT":
            least = int(row.default is not None)
            yield name, IntProperty(min=least, max=MOST, soft_max=int(row.soft_max), **own)
        elif row.type == "SHARE":
            yield name, FloatProperty(subtype="FACTOR", min=0, max=1, **own)
        elif row.type == "CHOICE":
            own["default"] = row.default.upper()
            yield name, EnumProperty(items=enum_items(row.choices), **own)
        elif row.type == "SWITCH":
            yield name, BoolProperty(**own)
        else:
            yield name, (pitch_property if row.type == "PITCH" else _angle)(**own)
        if row.switch:
            switch = BoolProperty(name=f"Set {row.label}", description=row.switch, **common)
            yield f"use_{name}", switch


def pitch_fields(rows: Mapping[str, Row]) -> dict[str, Any]:
    """The pitches among the rows, in the other units."""
    return converted_pitches({k: v.tooltip for k, v in rows.items() if v.type == "PITCH"})


class ReadingProperties:
    __annotations__ = dict(row_properties(FOR_READING))


class RoofProperties:
    __annotations__ = dict(row_properties(STORED))


NAMES = tuple(RoofProperties.__annotations__)


class PitchFields:
    __annotations__ = pitch_fields(SHOWN)


def style_field() -> Any:
    return _choice_field("style", restyle)


def covering_field() -> Any:
    return _choice_field("covering", re_cover)


def _choice_field(name: str, choose: Callable[[Any, str], None]) -> Any:
    """A finished roof's choice as the panel sets it, with the starting values that go with it."""
    row, names = STORED[name], [*STORED[name].choices]

    def number_of(stored: Any) -> int:
        return names.index(getattr(stored, name)) + 1

    return EnumProperty(
        name=row.label,
        description=row.tooltip,
        items=enum_items(row.choices),
        options=set(),
        get=number_of,
        set=lambda stored, number: choose(stored, names[number - 1]),
    )


def read_settings(properties: Any, attached: bool = False) -> Settings:
    tile = getattr(properties.tile, "name", properties.tile) or ""  # an operator has only a name
    return Settings(**read_values(properties, STORED), attached=attached, tile=tile)


def read_values(properties: Any, rows: Mapping[str, Row]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for name, row in rows.items():
        value = getattr(properties, name)
        if row.type in ("PITCH", "ANGLE"):
            value = stored_degrees(value)
        elif row.type == "CHOICE":
            value = next(choice for choice in row.choices if choice.upper() == value)
        is_set = getattr(properties, f"use_{name}") if row.switch else value
        values[name] = value if is_set or row.default is not None else None
    return values


def write_settings(properties: Any, settings: Settings, names: Iterable[str] | None = None) -> None:
    """A new roof gets every one, so that its file does not depend on the defaults."""
    names = [*STORED, "tile"] if names is None else list(names)
    if "tile" in names:
        from bpy import data  # here, since the fields above must not lead to it: see callbacks

        properties.tile = data.objects.get(settings.tile)
    write_values(properties, STORED, {n: getattr(settings, n) for n in names if n != "tile"})


def write_values(properties: Any, rows: Mapping[str, Row], values: Mapping[str, Any]) -> None:
    for name, value in values.items():
        row = rows[name]
        if row.switch:
            setattr(properties, f"use_{name}", value is not None)
        if row.type in ("PITCH", "ANGLE"):
            value = math.radians(value or 0)
        setattr(properties, name, value.upper() if row.type == "CHOICE" else value or 0)
