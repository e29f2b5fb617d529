"""mesh.roof_set_pitch"""

from bpy.props import BoolProperty
from bpy.types import Context, Operator, OperatorProperties

from ...scene.live.active import marks_faces
from ...scene.properties.options import pitch_property
from ...scene.properties.pitch_units import converted_pitches
from ...scene.properties.settings import stored_degrees
from ..common import InEditMode, Status, mark, pitch_is_valid
from ..layout import draw_pitch


class MESH_OT_roof_set_pitch(InEditMode, Operator):
    bl_idname = "mesh.roof_set_pitch"
    bl_label = "Set Roof Pitch"
    bl_description = "Give the selected edges, or faces in face select mode, their own roof pitch"
    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    pitch: pitch_property("Slope from the horizontal to give the selection; 90° is a gable")
    __annotations__ |= converted_pitches({"pitch": "Slope to give the selection"})
    clear: BoolProperty(
        name="Clear", description="Remove the pitch instead of setting it", options={"SKIP_SAVE"}
    )

    @classmethod
    def description(cls, context: Context, properties: OperatorProperties) -> str:
        if properties.clear:
            return "Remove the roof pitch from the selected edges, or faces in face select mode"
        return cls.bl_description

    def draw(self, context: Context) -> None:
        assert self.layout
        self.layout.use_property_split = True
        draw_pitch(self.layout, self, "pitch", "Pitch", has_menu=True)
        self.layout.prop(self, "clear")

    def execute(self, context: Context) -> Status:
        from ...scene.write import marks

        if not self.clear and not pitch_is_valid(self, self.pitch):
            return {"CANCELLED"}
        pitch = 0.0 if self.clear else stored_degrees(self.pitch)
        faces = marks_faces(context)
        noun = "face" if faces else "edge"
        return mark(self, context, marks.pitch(pitch, faces), noun)
