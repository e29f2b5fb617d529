"""mesh.roof_set_style"""

from bpy.props import EnumProperty
from bpy.types import Context, Operator

from ...geom.choices import OFFERED_STYLES
from ...scene.properties.options import enum_items
from ..common import InEditMode, Status, mark


class MESH_OT_roof_set_style(InEditMode, Operator):
    bl_idname = "mesh.roof_set_style"
    bl_label = "Set Roof Style"
    bl_description = "Give the selected faces their own roof style"
    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    style: EnumProperty(
        name="Style",
        description="The shape of the roof over the faces",
        items=[("ROOF", "As Roof", "The roof's own style applies", 0), *enum_items(OFFERED_STYLES)],
    )

    def execute(self, context: Context) -> Status:
        from ...scene.write import marks

        number = ("ROOF", *OFFERED_STYLES).index(self.style)
        return mark(self, context, marks.style(number), "face")
