"""What the operators share."""

from __future__ import annotations

import math
from typing import Any, Literal

from bpy.props import FloatProperty
from bpy.types import Context, Object, Operator

Result = set[Literal["RUNNING_MODAL", "CANCELLED", "FINISHED", "PASS_THROUGH", "INTERFACE"]]


def pitch_property(description: str) -> Any:
    # The hard limits are wide so that a script which passes degrees is told, not clamped to 90°.
    return FloatProperty(
        name="Pitch",
        description=description,
        subtype="ANGLE",
        default=math.radians(45),
        soft_min=math.radians(1),
        soft_max=math.radians(90),
        step=100,
    )


def pitch_is_valid(operator: Operator, radians: float) -> bool:
    """Reports the error if it is not."""
    if 1e-6 < radians < math.pi / 2 + 1e-6:
        return True
    operator.report(
        {"ERROR"},
        f"The pitch is {math.degrees(radians):g}° ({radians:g} radians); "
        "make it more than 0° and at most 90°",
    )
    return False


def mesh_objects(context: Context) -> list[Object]:
    """The meshes being edited, or else the selected ones."""
    edited = context.mode == "EDIT_MESH"
    objects = context.objects_in_mode_unique_data if edited else context.selected_objects
    return [obj for obj in objects or () if obj.type == "MESH"]


def poll_edit_mode(operator: type[Operator], context: Context) -> bool:
    if context.mode != "EDIT_MESH":
        operator.poll_message_set("Select edges or faces of a mesh in Edit Mode")
        return False
    return True


def marks_faces(context: Context) -> bool:
    """Whether a pitch goes on faces, not edges: only when nothing but faces can be selected."""
    assert context.tool_settings
    return tuple(context.tool_settings.mesh_select_mode) == (False, False, True)
