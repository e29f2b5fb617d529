"""The fittings as `join_roofs` takes them. Blender's properties follow from their rows.

Blender imports this when it starts, so it must not import numpy.
"""

import math
from dataclasses import KW_ONLY, dataclass, replace

from ..choices import Choice
from ..errors import FootprintError
from ..option_row import row, rows_of

# Files hold each choice by its place in its table: add new ones at the end.
DORMER_STYLES = {
    "GABLE": Choice("Gable", "Two slopes over a gabled front"),
    "HIP": Choice("Hip", "Three slopes"),
    "SHED": Choice("Shed", "One slope, shallower than the roof's"),
    "FLAT": Choice("Flat", "A level top"),
    "ARCHED": Choice("Arched", "A curved top over an arched front"),
}
WINDOWS = {
    "GLAZED": Choice("Glazed", "A frame with glass"),
    "OPEN": Choice("Open", "An empty opening, for a window of your own"),
    "NONE": Choice("None", "A closed front"),
}


# fmt: off
@dataclass(frozen=True)
class Fitting:
    """It faces down the slope that it stands on. The default sizes suit metres."""

    location: tuple[float, float]  # in plan: the middle of a dormer's front, or of any other
    _: KW_ONLY
    building: int = 0
    count: int = row(
        1, "COUNT", "Count", "How many stand in a level row, with this one's place as its middle",
        soft_max=12)
    spacing: float | None = row(
        None, "LENGTH", "Spacing", "From the middle of one in the row to the middle of the next "
        "(0 for twice the width)",
        soft_max=10, zero="Auto")


@dataclass(frozen=True, kw_only=True)
class Dormer(Fitting):
    """One that is near the wall below, or on the overhang, stands flush and breaks the eave."""

    style: str = row(
        "GABLE", "CHOICE", "Style", "The shape of the dormer's roof", choices=DORMER_STYLES)
    width: float = row(1.6, "LENGTH", "Width", "Of the front wall", soft_max=10)
    height: float = row(
        1.2, "LENGTH", "Height", "Of the front wall, from the slope to the dormer's eaves",
        soft_max=3)
    pitch: float | None = row(
        None, "PITCH", "Pitch", "Of its roof, or of an arch at its eaves (0 for automatic)",
        styles=("GABLE", "HIP", "SHED", "ARCHED"), zero="Auto")
    overhang: float = row(
        0.15, "LENGTH", "Overhang", "How far the dormer's roof reaches past its walls",
        neutral=(0,), soft_max=1)
    window: str = row("GLAZED", "CHOICE", "Window", "What the front wall holds", choices=WINDOWS)


@dataclass(frozen=True, kw_only=True)
class Chimney(Fitting):
    """An upright shaft with a cap."""

    width: float = row(0.9, "LENGTH", "Width", "Along the eave", soft_max=3)
    depth: float = row(0.6, "LENGTH", "Depth", "At right angles to the eave", soft_max=3)
    height: float = row(
        0.6, "LENGTH", "Height", "Of its top above the ridge", neutral=(0,), soft_max=3)


@dataclass(frozen=True, kw_only=True)
class Skylight(Fitting):
    """A framed pane that lies in one slope, over an opening."""

    width: float = row(0.8, "LENGTH", "Width", "Along the eave", soft_max=3)
    length: float = row(1.2, "LENGTH", "Length", "Up the slope", soft_max=3)
# fmt: on


AnyFitting = Dormer | Chimney | Skylight


def checked(fitting: AnyFitting) -> AnyFitting:
    """With its values as the engine takes them, or a `FootprintError`."""
    location = fitting.location
    try:
        x, y = map(float, () if isinstance(location, str | bytes) else location[:2])
    except (TypeError, ValueError, OverflowError, KeyError, IndexError):
        x = y = math.nan
    if not (math.isfinite(x) and math.isfinite(y)):
        raise FootprintError(f"location is {location!r}", "give two finite numbers")
    given = ((name, option, getattr(fitting, name)) for name, option in rows_of(fitting).items())
    values = {n: option.default if v is None else option.read(n, v) for n, option, v in given}
    return replace(fitting, location=(x, y), **values)
