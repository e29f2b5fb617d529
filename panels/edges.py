"""The panel for the selected edges and faces."""

from typing import Any

from bpy.types import Mesh

from ..geom.choices import KINDS, OFFERED_STYLES
from ..scene.live.active import ElementMarks, active_marks, marks_faces
from ..scene.properties.view import view_of
from .common import RoofTab, paragraph
from .fields import EAVE_FIELD, OVERHANG_FIELD, PITCH_FIELDS
from .gable_tool import GableTool


class VIEW3D_PT_roof_marks(RoofTab):
    bl_label = "Edges and Faces"

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        view = view_of(context)
        if context.mode == "OBJECT":
            tool = layout.operator(
                "wm.tool_set_by_id", text=GableTool.bl_label, icon="RESTRICT_SELECT_OFF"
            )
            tool.name = GableTool.bl_idname
        if (marks := active_marks(context)) is None:
            paragraph(layout, context, "Select edges or faces in Edit Mode")
        else:
            draw = _draw_face if marks_faces(context) else _draw_edge
            draw(layout, context.edit_object.data, PITCH_FIELDS[view.pitch_unit], marks.own)
        row = layout.row(align=True)
        row.operator("mesh.roof_mark_gable")
        row.operator("mesh.roof_mark_gable", text="Clear Gable").clear = True
        layout.prop(view, "show_marks")


def _draw_face(layout: Any, mesh: Mesh, pitch: str, own: ElementMarks) -> None:
    _draw_field(layout, mesh, pitch, "Face Pitch", "mesh.roof_set_pitch", own.pitch)
    label = OFFERED_STYLES[own.style].label if own.style else "As Roof"
    layout.operator_menu_enum("mesh.roof_set_style", "style", text=f"Style: {label}")


def _draw_edge(layout: Any, mesh: Mesh, pitch: str, own: ElementMarks) -> None:
    column = layout.column(align=True)
    for row in (
        (pitch, "Edge Pitch", "mesh.roof_set_pitch", own.pitch),
        (EAVE_FIELD, "Eave Height", "mesh.roof_set_eave_height", own.eave_height),
        (OVERHANG_FIELD, "Overhang", "mesh.roof_set_overhang", own.overhang),
    ):
        _draw_field(column, mesh, *row)
    label = KINDS[own.kind].label if own.kind else "Hip" if own.pitch else "By Style"
    layout.operator_menu_enum("mesh.roof_set_kind", "kind", text=f"Kind: {label}")


def _draw_field(layout: Any, mesh: Mesh, name: str, label: str, operator: str, own: float) -> None:
    """With a button that clears the mark."""
    row = layout.row(align=True)
    row.prop(mesh, name, text=f"{label} in 12" if name == PITCH_FIELDS["RISE"] else label)
    button = row.row(align=True)
    button.active = bool(own)
    button.operator(operator, text="", icon="X").clear = True
