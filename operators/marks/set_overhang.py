"""mesh.roof_set_overhang"""

from bpy.props import BoolProperty, FloatProperty
from bpy.types import Context, Operator, OperatorProperties

from ..common import InEditMode, Status, length_is_valid, mark


class MESH_OT_roof_set_overhang(InEditMode, Operator):
    bl_idname = "mesh.roof_set_overhang"
    bl_label = "Set Roof Overhang"
    bl_description = "Give the selected edges their own overhang"
    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    overhang: FloatProperty(
        name="Overhang",
        description="How far the roof reaches past the wall, measured level; 0 is none",
        subtype="DISTANCE",
        default=0.5,
        soft_min=0,
        soft_max=10,
    )
    clear: BoolProperty(
        name="Clear", description="Remove the overhang instead of setting it", options={"SKIP_SAVE"}
    )

    @classmethod
    def description(cls, context: Context, properties: OperatorProperties) -> str:
        if properties.clear:
            return "Remove the selected edges' own overhang"
        return cls.bl_description

    def execute(self, context: Context) -> Status:
        from ...scene.write import marks

        if not self.clear and not length_is_valid(self, self.overhang, "overhang"):
            return {"CANCELLED"}
        overhang = None if self.clear else self.overhang
        return mark(self, context, marks.overhang(overhang))
