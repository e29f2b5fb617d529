"""All that a roof is asked to be in Blender: the engine's table of options, and a few more rows."""

import math
import struct
from dataclasses import dataclass

from ...geom.choices import AUTO, OFFERED_STYLES
from ...geom.details.options import DETAIL_OPTIONS, DetailOptions
from ...geom.option_row import row, rows_of
from ...geom.options import OPTIONS, Options


# fmt: off
@dataclass(frozen=True)
class PlanSettings(Options):
    """The engine's options with lengths in world units, and the options for reading a plan."""

    individual: bool = row(
        False, "SWITCH", "Individual Faces",
        "Take each face alone, instead of joining neighbours in one plane", "PLAN")
    ignore_holes: bool = row(
        False, "SWITCH", "Ignore Holes",
        "Cover holes, such as the space within thick walls", "PLAN")
    use_modifiers: bool = row(
        True, "SWITCH", "Modifiers", "Take the plan as its modifiers leave it", "PLAN")


@dataclass(frozen=True)
class Settings(DetailOptions, PlanSettings):
    """With the options that only a roof has, and the skeleton tools do not."""

    style: str = row(**vars(OPTIONS["style"]) | {"choices": OFFERED_STYLES})
    join: bool = row(
        False, "SWITCH", "Join", "Roof whole buildings: let roofs meet higher walls and their "
        "neighbours, and leave floors, ledges and chimneys bare", "PLAN")
    use_upright: bool = row(
        False, "SWITCH", "Upright", "Roof a tilted top level from its highest corner and carry "
        "the walls up, instead of tilting the roof", "PLAN")
    match_walls: bool = row(
        False, "SWITCH", "Match Walls", "Give each gable the material and the UVs of the wall "
        "under it, and keep the walls' materials off the slopes", "PLAN")
    tile: str = ""  # the name of the object that a custom covering lays

    def __post_init__(self) -> None:
        if self.style == AUTO:  # which chooses for roofs that meet
            object.__setattr__(self, "join", True)
# fmt: on


STORED = {name: option for name, option in rows_of(Settings).items() if option.label}
SHOWN = {k: v for k, v in STORED.items() if k not in DETAIL_OPTIONS}  # those that shape the roof
FOR_DETAILS = (*DETAIL_OPTIONS, "tile")
FOR_READING = {
    name: option for name, option in rows_of(PlanSettings).items() if name not in OPTIONS
}


def stored_degrees(radians: float) -> float:
    """An operator's angle, as the number that an attribute holds for the same pitch.

    Both are 32-bit, so a plain conversion puts 90° past the vertical, and makes a wall marked 45°
    differ from its neighbour at the default 45°.
    """
    degrees = math.degrees(radians)
    if abs(degrees - round(degrees, 3)) < 1e-5:
        degrees = round(degrees, 3)
    return float(struct.unpack("f", struct.pack("f", degrees))[0])
