"""mesh.roof_mark_gable"""

from bpy.props import BoolProperty
from bpy.types import Context, Operator, OperatorProperties

from ...scene.attributes import GABLE
from ..common import InEditMode, Status, mark


class MESH_OT_roof_mark_gable(InEditMode, Operator):
    bl_idname = "mesh.roof_mark_gable"
    bl_label = "Mark Gable"
    bl_description = "Make the roof end in a vertical wall over the selected edges"
    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    clear: BoolProperty(
        name="Clear", description="Remove the gables instead of marking them", options={"SKIP_SAVE"}
    )

    @classmethod
    def description(cls, context: Context, properties: OperatorProperties) -> str:
        if properties.clear:
            return "Remove the gables from the selected edges, keeping other pitches"
        return cls.bl_description

    def execute(self, context: Context) -> Status:
        from ...scene.write import marks

        return mark(self, context, marks.no_gable() if self.clear else marks.pitch(GABLE))
