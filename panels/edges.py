"""The panel for the selected edges and faces."""

from typing import Any

from bpy.types import Context

from ..geom.choices import KINDS
from ..scene.read.active import active_mark, marks_faces
from .common import RoofTab, paragraph
from .fields import PITCH_FIELDS, view_of


class VIEW3D_PT_roof_marks(RoofTab):
    bl_label = "Pitches and Gables"

    def draw(self, context: Context) -> None:
        layout: Any = self.layout
        view = view_of(context)
        layout.row().prop(view, "pitch_unit", expand=True)
        if (mark := active_mark(context)) is None:
            paragraph(layout, context, "Select edges of the plan in Edit Mode")
        else:
            kind, _, is_own = mark
            assert context.edit_object
            row = layout.row(align=True)
            label = "Face Pitch" if marks_faces(context) else "Edge Pitch"
            row.prop(context.edit_object.data, PITCH_FIELDS[view.pitch_unit], text=label)
            button = row.row(align=True)
            button.active = is_own
            button.operator("mesh.roof_set_pitch", text="", icon="X").clear = True
            label = KINDS[kind].label if kind else "Hip" if is_own else "By Style"
            layout.operator_menu_enum("mesh.roof_set_kind", "kind", text=f"Kind: {label}")
        row = layout.row(align=True)
        row.operator("mesh.roof_mark_gable")
        row.operator("mesh.roof_mark_gable", text="Clear Gable").clear = True
        layout.prop(view, "show_marks")
