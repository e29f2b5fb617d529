"""mesh.roof_set_kind"""

from bpy.props import EnumProperty
from bpy.types import Context, Operator

from ...geom.choices import KINDS
from ...scene.properties.options import enum_items
from ..common import InEditMode, Status, mark


class MESH_OT_roof_set_kind(InEditMode, Operator):
    bl_idname = "mesh.roof_set_kind"
    bl_label = "Set Roof Edge Kind"
    bl_description = "Choose how the roof ends over the selected edges, whatever its style"
    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    kind: EnumProperty(
        name="Kind",
        description="How the roof ends over the edge",
        items=[("STYLE", "By Style", "The roof's style decides", 0), *enum_items(KINDS)],
    )

    def execute(self, context: Context) -> Status:
        from ...scene.write import marks

        number = ("STYLE", *KINDS).index(self.kind)
        return mark(self, context, marks.kind(number))
