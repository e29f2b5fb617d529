"""The one table of a roof's options.

To add one, give it a row here and an argument in `build_roof`, and use it where the roof is built.
Checking, batches, Blender's properties, panels and presets, and the flags of the command all follow
from the row. Blender imports this when it starts, so it must not import numpy.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .choices import ALGORITHMS, METHODS, ORIENTATIONS, STYLES, SWEPT, WITH_BREAK, WITH_DIRECTION
from .option_row import row, rows_of


# fmt: off
@dataclass(frozen=True)
class Options:
    """The checked arguments of `build_roof`. Angles are in degrees. `Row` explains the columns."""

    style: str = row(
        "HIP", "CHOICE", "Style", "The roof's shape, wherever edges have no marks of their own",
        "TOP", choices=STYLES)
    pitch: Any = row(
        45.0, "PITCH", "Pitch",
        "Slope from the horizontal, for edges that have no pitch of their own",
        "TOP", is_per_edge=True)
    second_pitch: float | None = row(
        None, "PITCH", "Second Pitch", "The steep lower slope of a mansard or gambrel, or the hip "
        "of a half-hip or Dutch gable (0 for automatic)",
        "SLOPES", styles=WITH_BREAK, zero="Auto")
    break_height: float | None = row(
        None, "LENGTH", "Break Height",
        "Height above the eaves at which the pitch changes, or the front slope of a saltbox begins "
        "(0 for automatic)",
        "SLOPES", styles=[*WITH_BREAK, "SALTBOX"], soft_max=20, zero="Auto")
    flare: float | None = row(
        None, "PITCH", "Flare", "Curve the foot of steeper slopes out to this pitch, which the "
        "overhang keeps (0 for straight slopes)",
        "SLOPES", styles=SWEPT, zero="None")
    segments: int | None = row(
        None, "COUNT", "Segments", "Faces in the curve of a dome, a barrel or a flare, or teeth in "
        "a sawtooth (0 for automatic)",
        "SLOPES", styles=["DOME", "BARREL", "SAWTOOTH"], soft_max=24, zero="Auto")
    direction: float | None = row(
        None, "ANGLE", "Direction",
        "The way that water runs off the main roof or a side hip, counter-clockwise from the X "
        "axis",
        "SLOPES", styles=WITH_DIRECTION, neutral=(0,),
        switch="Choose the way that the main roof falls, instead of to the longest wall")
    orientation: str = row(
        "ALONG", "CHOICE", "Ridge", "Which way the ridge runs over the main block of the plan",
        "SLOPES", styles=WITH_DIRECTION, choices=ORIENTATIONS)
    overhang: Any = row(
        0.0, "LENGTH", "Overhang", "How far the eaves reach past the walls, measured level",
        "TRIM", soft_max=2, town="How far the eaves reach past the walls", is_per_edge=True)
    rake_overhang: Any = row(
        None, "LENGTH", "Rake Overhang", "How far the roof reaches past gable walls",
        "HEIGHTS", neutral=(0,), soft_max=2, is_per_edge=True,
        switch="Give gables their own overhang, instead of that of the eaves")
    thickness: float = row(
        0.0, "LENGTH", "Thickness", "Depth of the roof, square to each slope (0 for a sheet)",
        "TRIM", soft_max=1, town="Depth of the roofs, square to each slope")
    ridge_height: float | None = row(
        None, "LENGTH", "Ridge Height", "Stretch each roof until its highest point is this far "
        "above the eaves (0 lets the pitch decide)",
        "HEIGHTS", zero="Auto")
    max_height: float | None = row(
        None, "LENGTH", "Height Limit",
        "Cut each roof off with a flat top this far above the eaves (0 for no limit)",
        "HEIGHTS", zero="None")
    level_eaves: bool = row(
        False, "SWITCH", "Level Eaves", "Under mixed pitches, put every fascia at the height of "
        "the shallowest slope's, and carry the walls up under the steeper ones",
        "HEIGHTS")
    ignore_steps: float = row(
        0.0, "LENGTH", "Ignore Steps",
        "Run the eaves straight past steps and recesses in a wall up to this deep (0 for none)",
        "PLAN", soft_max=2, town="Run the eaves straight past steps in a wall up to this deep")
    method: str = row(
        "auto", "CHOICE", "Method", "The construction that finds the skeleton",
        "ADVANCED", choices=METHODS)
    algorithm: str = row("auto", "CHOICE", choices=ALGORITHMS)
    attached: bool = row(False, "SWITCH", neutral=(True,))
    tolerance: float | None = row(None, "LENGTH", neutral=(0,))
    weights: Any = row(None, is_per_edge=True)
    kinds: Any = row(None, is_per_edge=True)
    profiles: Any = row(None, is_per_edge=True)
    eave_heights: Any = row(None, "LENGTH", neutral=(0,), is_per_edge=True)
# fmt: on


OPTIONS = rows_of(Options)
TOWN_OPTIONS = {name: option for name, option in OPTIONS.items() if option.town}
# The float filter takes these. Any other option must be neutral for a roof to go that way.
FLOAT_OPTIONS = ("pitch", "weights", "tolerance")
OTHER_OPTIONS = {name: option for name, option in OPTIONS.items() if name not in FLOAT_OPTIONS}


def read_options(given: Mapping[str, Any]) -> Options:
    """Raises a `FootprintError` that names the option at fault."""
    return Options(**{k: OPTIONS[k].read(k, v) for k, v in given.items() if v is not None})
