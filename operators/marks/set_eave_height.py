"""mesh.roof_set_eave_height"""

from bpy.props import BoolProperty, FloatProperty
from bpy.types import Context, Operator, OperatorProperties

from ..common import InEditMode, Status, length_is_valid, mark


class MESH_OT_roof_set_eave_height(InEditMode, Operator):
    bl_idname = "mesh.roof_set_eave_height"
    bl_label = "Set Eave Height"
    bl_description = "Carry the walls under the selected edges up before their slopes begin"
    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    height: FloatProperty(
        name="Height",
        description="How far above the wall top the slope begins",
        subtype="DISTANCE",
        default=1.0,
        soft_min=0,
        soft_max=10,
    )
    clear: BoolProperty(
        name="Clear",
        description="Remove the eave height instead of setting it",
        options={"SKIP_SAVE"},
    )

    @classmethod
    def description(cls, context: Context, properties: OperatorProperties) -> str:
        if properties.clear:
            return "Remove the selected edges' own eave height"
        return cls.bl_description

    def execute(self, context: Context) -> Status:
        from ...scene.write import marks

        if not self.clear and not length_is_valid(self, self.height, "eave height"):
            return {"CANCELLED"}
        height = 0.0 if self.clear else self.height
        return mark(self, context, marks.eave_height(height))
