"""A pitch in degrees, in percent or as the rise in a run of 12."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any

from bpy.props import FloatProperty

from ...geom.choices import Choice

UNITS = {
    "DEGREES": Choice("Degrees", "The angle from the horizontal"),
    "PERCENT": Choice("Percent", "The rise in a run of 100"),
    "RISE": Choice("In 12", "The rise in a run of 12"),
}
SUFFIXES = {"DEGREES": "°", "PERCENT": "%", "RISE": ":12"}
LEAST = 0.01  # degrees
RUNS = {"PERCENT": 100.0, "RISE": 12.0}


def from_degrees(degrees: float, unit: str) -> float:
    if unit == "DEGREES":
        return degrees
    return math.inf if degrees >= 90 else RUNS[unit] * math.tan(math.radians(degrees))


def to_degrees(value: float, unit: str) -> float:
    return value if unit == "DEGREES" else math.degrees(math.atan2(value, RUNS[unit]))


def worded(degrees: float, unit: str) -> str:
    return f"{round(from_degrees(degrees, unit), 1):g}{SUFFIXES[unit]}"


def pitch_field(
    unit: str,
    description: str,
    read: Callable[[Any], float],
    write: Callable[[Any, float], None],
    least: float = LEAST,
) -> Any:
    """A property that shows in `unit` what `read` and `write` keep in degrees."""
    scale = math.radians(1) if unit == "DEGREES" else 1.0
    return FloatProperty(
        name="Rise in 12" if unit == "RISE" else "Pitch",
        description=description,
        subtype={"DEGREES": "ANGLE", "PERCENT": "PERCENTAGE", "RISE": "NONE"}[unit],  # type: ignore[arg-type]
        min=from_degrees(least, unit) * scale,
        max=math.pi / 2 if unit == "DEGREES" else 1e30,
        soft_max=math.pi / 2 if unit == "DEGREES" else 3 * RUNS[unit],
        step=100 if unit == "DEGREES" else 50,
        precision=1,
        options={"HIDDEN", "SKIP_SAVE"},
        get=lambda self: from_degrees(read(self), unit) * scale,
        set=lambda self, value: write(self, to_degrees(value / scale, unit)),
    )


def field_name(name: str, unit: str) -> str:
    """Of the property that shows the pitch `name` in this unit."""
    return name if unit == "DEGREES" else f"{name}_{unit.lower()}"


def converted_pitches(descriptions: Mapping[str, str]) -> dict[str, Any]:
    """For a class with pitches of these names, the properties that show them in the other units."""
    return {
        field_name(name, unit): _converted(name, unit, description)
        for name, description in descriptions.items()
        for unit in RUNS
    }


def _converted(name: str, unit: str, description: str) -> Any:
    def write(owner: Any, degrees: float) -> None:
        may_be_zero = not owner.bl_rna.properties[name].default
        setattr(owner, name, math.radians(degrees if may_be_zero else max(degrees, LEAST)))

    return pitch_field(
        unit, description, lambda owner: math.degrees(getattr(owner, name)), write, least=0
    )
