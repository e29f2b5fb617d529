"""The fields that show and set the marks of what is selected. They store nothing themselves."""

from operator import attrgetter
from typing import Any

import bpy
from bpy.props import FloatProperty
from bpy.types import Mesh

from ..scene.failures import Failure
from ..scene.live.active import active_marks, marks_faces, shown_options
from ..scene.properties.pitch_units import UNITS, pitch_field
from ..scene.properties.view import RoofwrightView

# On the mesh, because in Edit Mode only a change to the edited data makes an undo step.
PITCH_FIELDS = {unit: f"roofwright_{unit.lower()}" for unit in UNITS}
EAVE_FIELD, OVERHANG_FIELD = "roofwright_eave_height", "roofwright_overhang"


def _shown(mesh: Any, field: str) -> float:
    marks = active_marks(bpy.context) if mesh.is_editmode else None
    return attrgetter(field)(marks) if marks else 0.0


def _mark(mesh: Any, function: str, *values: Any) -> None:
    """Make the changes that a function of `scene/write/marks.py` gives."""
    from ..scene.actions.marking import mark_selected  # here, since it needs numpy
    from ..scene.write import marks

    context: Any = bpy.context
    if mesh.is_editmode:
        try:
            changes = getattr(marks, function)(*values)
            mark_selected(list(context.objects_in_mode_unique_data), changes, context.scene)
        except Failure as failure:  # a property cannot report
            message = f"Nothing marked: {failure}"
            if bpy.app.background:
                raise RuntimeError(message) from None
            context.window_manager.popup_menu(
                lambda menu, _: menu.layout.label(text=message), title="Error", icon="ERROR"
            )


def _write_pitch(mesh: Mesh, degrees: float) -> None:
    _mark(mesh, "pitch", round(degrees, 4), marks_faces(bpy.context))


def _length_field(label: str, tip: str, field: str, function: str) -> Any:
    return FloatProperty(
        name=label,
        description=f"{tip}; a change marks all the selected edges",
        subtype="DISTANCE",
        min=0,
        soft_max=10,
        options=set(),
        get=lambda mesh: _shown(mesh, field),
        set=lambda mesh, value: _mark(mesh, function, value),
    )


def _fields() -> dict[str, Any]:
    tip = "Slope of the active edge, or face in face select mode; a change marks all the selected"
    fields = {
        name: pitch_field(unit, tip, lambda mesh: _shown(mesh, "pitch"), _write_pitch)
        for unit, name in PITCH_FIELDS.items()
    }
    tip = "How far above the active edge its slope begins"
    fields[EAVE_FIELD] = _length_field("Eave Height", tip, "own.eave_height", "eave_height")
    tip = "How far the roof reaches past the active edge"
    fields[OVERHANG_FIELD] = _length_field("Overhang", tip, "overhang", "overhang")
    return fields


def register() -> None:
    # What presets read and write. It leads to bpy, so it must not outlive the class: see callbacks.
    RoofwrightView.options = property(lambda _: shown_options(bpy.context))  # type: ignore[attr-defined]
    for name, field in _fields().items():
        setattr(Mesh, name, field)


def unregister() -> None:
    for name in (*PITCH_FIELDS.values(), EAVE_FIELD, OVERHANG_FIELD):
        delattr(Mesh, name)
    del RoofwrightView.options  # type: ignore[attr-defined]
