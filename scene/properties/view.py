"""What the interface remembers while Blender runs. None of it is saved in a file."""

from typing import Any

import bpy
from bpy.app.handlers import persistent
from bpy.props import BoolProperty, EnumProperty, PointerProperty, StringProperty
from bpy.types import PropertyGroup, WindowManager

from .options import enum_items
from .pitch_units import UNITS


class RoofwrightView(PropertyGroup):
    pitch_unit: EnumProperty(
        name="Pitch Unit",
        description="How pitches are shown and typed",
        items=enum_items(UNITS),
        default=1,
    )
    show_marks: BoolProperty(
        name="Show Marks",
        description="In Edit Mode, colour the marked edges and label their marks",
        default=True,
    )
    refusal: StringProperty(description="Why Generate Roof made nothing the last time")
    refused: StringProperty(description="The name of the object that was active then")


def view_of(context: Any) -> Any:
    return context.window_manager.roofwright


@persistent
def _forget_refusal(*_: Any) -> None:
    view_of(bpy.context).refusal = ""


def register() -> None:
    bpy.app.handlers.undo_post.append(_forget_refusal)
    bpy.utils.register_class(RoofwrightView)
    WindowManager.roofwright = PointerProperty(type=RoofwrightView)  # type: ignore[attr-defined]


def unregister() -> None:
    bpy.app.handlers.undo_post.remove(_forget_refusal)
    del WindowManager.roofwright  # type: ignore[attr-defined]
    bpy.utils.unregister_class(RoofwrightView)
