"""A roof's settings as Blender properties, the same on the operator and on a finished roof."""

import math
from typing import Any

from bpy.props import BoolProperty, EnumProperty, FloatProperty

from .callbacks import changed
from .settings import METHODS, ORIENTATIONS, STYLES, Settings, stored_degrees


def enum_items(choices: dict[str, tuple[str, str]]) -> list[tuple[str, str, str, int]]:
    return [(name, *words, number) for number, (name, words) in enumerate(choices.items(), 1)]


def pitch_property(description: str, name: str = "Pitch", default: float = 45, **more: Any) -> Any:
    # The hard limits are wide so that a script which passes degrees is told, not clamped to 90°.
    return FloatProperty(
        name=name,
        description=description,
        subtype="ANGLE",
        default=math.radians(default),
        soft_min=math.radians(min(default, 1)),
        soft_max=math.radians(90),
        step=100,
        **more,
    )


def _length(name: str, description: str, soft_max: float) -> Any:
    return FloatProperty(
        name=name,
        description=description,
        subtype="DISTANCE",
        min=0,
        soft_max=soft_max,
        options=set(),
        update=changed,
    )


def _switch(name: str, description: str, default: bool = False) -> Any:
    return BoolProperty(
        name=name, description=description, default=default, options=set(), update=changed
    )


def _choice(name: str, description: str, choices: dict[str, tuple[str, str]]) -> Any:
    items = enum_items(choices)
    return EnumProperty(
        name=name, description=description, items=items, default=1, options=set(), update=changed
    )


class FootprintOptions:
    individual: _switch(
        "Individual Faces", "Take each face alone, instead of joining neighbours in one plane"
    )
    ignore_holes: _switch("Ignore Holes", "Cover holes, such as the space within thick walls")
    use_modifiers: _switch("Modifiers", "Take the plan as its modifiers leave it", default=True)


class RoofOptions(FootprintOptions):
    style: _choice("Style", "The roof's shape, wherever edges have no marks of their own", STYLES)
    pitch: pitch_property(
        "Slope from the horizontal, for edges that have no pitch of their own",
        options=set(),
        update=changed,
    )
    second_pitch: pitch_property(
        "The steep lower slope of a mansard or gambrel, or the hip of a half-hip or Dutch gable "
        "(0 for automatic)",
        name="Second Pitch",
        default=0,
        options=set(),
        update=changed,
    )
    break_height: _length(
        "Break Height", "Height above the eaves at which the pitch changes (0 for automatic)", 20
    )
    direction: FloatProperty(
        name="Direction",
        description="The way that water runs off a shed roof, counter-clockwise from the X axis",
        subtype="ANGLE",
        step=100,
        options=set(),
        update=changed,
    )
    use_direction: _switch(
        "Set Direction", "Choose the way that a shed roof falls, instead of to the longest wall"
    )
    orientation: _choice("Ridge", "Which way the ridge runs on a four-sided plan", ORIENTATIONS)
    overhang: _length("Overhang", "How far the eaves reach past the walls, measured level", 2)
    rake_overhang: _length("Rake Overhang", "How far the roof reaches past gable walls", 2)
    use_rake_overhang: _switch(
        "Set Rake Overhang", "Give gables their own overhang, instead of that of the eaves"
    )
    thickness: _length("Thickness", "Depth of the roof, square to each slope (0 for a sheet)", 1)
    ridge_height: _length(
        "Ridge Height",
        "Stretch each roof until its highest point is this far above the eaves "
        "(0 lets the pitch decide)",
        100,
    )
    max_height: _length(
        "Height Limit",
        "Cut each roof off with a flat top this far above the eaves (0 for no limit)",
        100,
    )
    method: _choice("Method", "The construction that finds the skeleton", METHODS)


NAMES = (*RoofOptions.__annotations__, *FootprintOptions.__annotations__)
ANGLES = ("pitch", "second_pitch", "direction")
SWITCHED = ("direction", "rake_overhang")  # 0 is a value, so a `use_` switch says if they are set
OPTIONAL = ("second_pitch", "break_height", "ridge_height", "max_height")  # 0 is "not set"


def read_settings(options: Any, attach: bool = False) -> Settings:
    values = {name: getattr(options, name) for name in NAMES}
    values.update({name: stored_degrees(values[name]) for name in ANGLES})
    values.update({name: values[name] or None for name in OPTIONAL})
    for name in SWITCHED:
        if not values.pop(f"use_{name}"):
            values[name] = None
    return Settings(**values, attach=attach)


def write_settings(options: Any, settings: Settings) -> None:
    """Every one is written, so that a file does not depend on the defaults."""
    values = {f"use_{name}": getattr(settings, name) is not None for name in SWITCHED}
    for name in NAMES:
        value = values[name] if name in values else getattr(settings, name)
        value = 0.0 if value is None else value
        setattr(options, name, math.radians(value) if name in ANGLES else value)
