"""A pitch in degrees, in percent or as the rise in a run of 12."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from bpy.props import FloatProperty

from ...geom.choices import Choice

UNITS = {
    "DEGREES": Choice("Degrees", "The angle from the horizontal"),
    "PERCENT": Choice("Percent", "The rise in a run of 100"),
    "RISE": Choice("In 12", "The rise in a run of 12"),
}
RUNS = {"PERCENT": 100.0, "RISE": 12.0}


def from_degrees(degrees: float, unit: str) -> float:
    if unit == "DEGREES":
        return degrees
    return math.inf if degrees >= 90 else RUNS[unit] * math.tan(math.radians(degrees))


def to_degrees(value: float, unit: str) -> float:
    return value if unit == "DEGREES" else math.degrees(math.atan2(value, RUNS[unit]))


def worded(degrees: float, unit: str) -> str:
    suffix = {"DEGREES": "°", "PERCENT": "%", "RISE": ":12"}[unit]
    return f"{round(from_degrees(degrees, unit), 1):g}{suffix}"


def pitch_field(
    unit: str, description: str, read: Callable[[Any], float], write: Callable[[Any, float], None]
) -> Any:
    """A property that shows in `unit` what `read` and `write` keep in degrees."""
    scale = math.radians(1) if unit == "DEGREES" else 1.0
    return FloatProperty(
        name="Rise in 12" if unit == "RISE" else "Pitch",
        description=description,
        subtype={"DEGREES": "ANGLE", "PERCENT": "PERCENTAGE", "RISE": "NONE"}[unit],  # type: ignore[arg-type]
        min=from_degrees(0.01, unit) * scale,
        max=math.pi / 2 if unit == "DEGREES" else 1e30,
        soft_max=math.pi / 2 if unit == "DEGREES" else 3 * RUNS[unit],
        step=100 if unit == "DEGREES" else 50,
        precision=1,
        options=set(),
        get=lambda self: from_degrees(read(self), unit) * scale,
        set=lambda self, value: write(self, to_degrees(value / scale, unit)),
    )


def converted_pitch(unit: str) -> Any:
    """The owner's `pitch` in another unit."""
    return pitch_field(
        unit,
        "Slope for edges that have no pitch of their own",
        lambda owner: math.degrees(owner.pitch),
        lambda owner, degrees: setattr(owner, "pitch", math.radians(degrees)),
    )
