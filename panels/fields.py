"""Properties for the sidebar alone. None of them is saved in a file."""

from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, PointerProperty
from bpy.types import Mesh, PropertyGroup, WindowManager

from ..scene.failures import Failure
from ..scene.properties.options import enum_items
from ..scene.properties.pitch_units import UNITS, pitch_field
from ..scene.read.active import active_mark, marks_faces, shown_options

# On the mesh, because in Edit Mode only a change to the edited data makes an undo step.
PITCH_FIELDS = {unit: f"roofwright_{unit.lower()}" for unit in UNITS}


class RoofwrightView(PropertyGroup):
    pitch_unit: EnumProperty(
        name="Pitch Unit",
        description="How pitches are shown and typed",
        items=enum_items(UNITS),
        default=1,
    )
    show_marks: BoolProperty(
        name="Show Marks",
        description="In Edit Mode, colour the marked edges and label their pitch",
        default=True,
    )


def view_of(context: Any) -> Any:
    return context.window_manager.roofwright


def _read_pitch(mesh: Mesh) -> float:
    mark = active_mark(bpy.context) if mesh.is_editmode else None
    return mark[1] if mark else 0.0


def _write_pitch(mesh: Mesh, degrees: float) -> None:
    from ..scene.write.marks import set_pitch

    context: Any = bpy.context
    if mesh.is_editmode:
        try:
            set_pitch(context.objects_in_mode_unique_data, round(degrees, 4), marks_faces(context))
        except Failure as failure:  # a property cannot report
            message = f"Nothing marked: {failure}"
            if bpy.app.background:
                raise RuntimeError(message) from None
            context.window_manager.popup_menu(
                lambda menu, _: menu.layout.label(text=message), title="Error", icon="ERROR"
            )


def register() -> None:
    bpy.utils.register_class(RoofwrightView)
    # What presets read and write. It leads to bpy, so it must not outlive the class: see callbacks.
    RoofwrightView.options = property(lambda _: shown_options(bpy.context))  # type: ignore[attr-defined]
    WindowManager.roofwright = PointerProperty(type=RoofwrightView)  # type: ignore[attr-defined]
    tip = "Slope of the active edge, or face in face select mode; a change marks all the selected"
    for unit, name in PITCH_FIELDS.items():
        setattr(Mesh, name, pitch_field(unit, tip, _read_pitch, _write_pitch))


def unregister() -> None:
    for name in PITCH_FIELDS.values():
        delattr(Mesh, name)
    del WindowManager.roofwright  # type: ignore[attr-defined]
    del RoofwrightView.options  # type: ignore[attr-defined]
    bpy.utils.unregister_class(RoofwrightView)
