"""The Roof tab of the 3D Viewport's sidebar.

Its fields are the operators' own remembered options. So they agree with the redo panels, can be
set before a first attempt that would fail without them, and add nothing to the .blend file.
Labels go inside the fields because a split layout cuts them short at the sidebar's usual width.
"""

from bpy.types import Context, Panel

from ..operators.common import marks_faces
from ..operators.generate_roof import draw_options


class VIEW3D_PT_roof(Panel):
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Roof"
    bl_label = "Roof"

    def draw(self, context: Context) -> None:
        assert self.layout and context.window_manager
        row = self.layout.row()
        row.scale_y = 1.4
        row.operator("mesh.generate_roof", icon="HOME")
        options = context.window_manager.operator_properties_last("mesh.generate_roof")
        draw_options(self.layout, options)


class VIEW3D_PT_roof_marks(Panel):
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Roof"
    bl_label = "Pitches and Gables"

    def draw(self, context: Context) -> None:
        assert self.layout and context.window_manager
        layout = self.layout
        options = context.window_manager.operator_properties_last("mesh.roof_set_pitch")
        row = layout.row()
        row.active = context.mode == "EDIT_MESH"
        row.prop(options, "pitch", text="Face Pitch" if marks_faces(context) else "Edge Pitch")

        row = layout.row(align=True)
        row.operator("mesh.roof_set_pitch", text="Set Pitch")
        row.operator("mesh.roof_set_pitch", text="Clear Pitch").clear = True
        row = layout.row(align=True)
        row.operator("mesh.roof_mark_gable")
        row.operator("mesh.roof_mark_gable", text="Clear Gable").clear = True
