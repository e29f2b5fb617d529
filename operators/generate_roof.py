"""mesh.generate_roof"""

from typing import TYPE_CHECKING, Any

from bpy.props import BoolProperty, EnumProperty, FloatProperty
from bpy.types import Context, Operator, UILayout

from ..scene.failures import summary
from ..scene.settings import Settings, stored_degrees
from .common import Result, mesh_objects, pitch_is_valid, pitch_property

if TYPE_CHECKING:
    from ..scene.roofing import Outcome


class MESH_OT_generate_roof(Operator):
    bl_idname = "mesh.generate_roof"
    bl_label = "Generate Roof"
    bl_description = (
        "Put a roof on the selected faces or closed edge loops, "
        "or in Object Mode on the upward faces of the selected meshes"
    )
    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    pitch: pitch_property("Slope from the horizontal, for edges that have no pitch of their own")
    ridge_height: FloatProperty(
        name="Ridge Height",
        description=(
            "Stretch each roof until its highest point is this far above the eaves "
            "(0 lets the pitch decide)"
        ),
        subtype="DISTANCE",
        min=0,
        soft_max=100,
    )
    max_height: FloatProperty(
        name="Height Limit",
        description="Cut each roof off with a flat top this far above the eaves (0 for no limit)",
        subtype="DISTANCE",
        min=0,
        soft_max=100,
    )
    individual: BoolProperty(
        name="Individual Faces",
        description="Roof each face alone, instead of joining neighbours that lie in one plane",
    )
    ignore_holes: BoolProperty(
        name="Ignore Holes",
        description="Roof over holes, such as the space within thick walls",
    )
    output: EnumProperty(
        name="Output",
        description="Where the roof goes",
        items=(
            ("OBJECT", "New Object", "Make a separate roof object for each mesh"),
            ("ATTACH", "Attach", "Replace the faces with the roof, welded to the walls"),
        ),
    )

    @classmethod
    def poll(cls, context: Context) -> bool:
        if context.mode not in {"OBJECT", "EDIT_MESH"}:
            cls.poll_message_set("Switch to Object Mode, or to Edit Mode on a mesh")
            return False
        if not mesh_objects(context):
            cls.poll_message_set("No mesh is selected; select the ones to roof")
            return False
        return True

    def draw(self, context: Context) -> None:
        assert self.layout
        self.layout.use_property_split = True
        draw_options(self.layout, self)

    def execute(self, context: Context) -> Result:
        from ..scene.roofing import generate  # numpy and the engine would slow Blender's start

        if not pitch_is_valid(self, self.pitch):
            return {"CANCELLED"}
        settings = Settings(
            pitch=stored_degrees(self.pitch),
            ridge_height=self.ridge_height or None,
            max_height=self.max_height or None,
            individual=self.individual,
            ignore_holes=self.ignore_holes,
            attach=self.output == "ATTACH",
        )
        assert context.scene
        outcome = generate(mesh_objects(context), settings, context.scene)
        for failure in outcome.failures:
            if failure.details:
                print(failure.details)
        if not outcome.roofed and not outcome.failures:
            self.report({"ERROR"}, "No footprint is selected; select faces or a closed edge loop")
            return {"CANCELLED"}
        message = summary(outcome.roofed, outcome.failures)
        if not outcome.roofed:
            self.report({"ERROR"}, message)
            return {"CANCELLED"}
        if context.mode == "OBJECT":
            _select_results(context, outcome)
        self.report({"WARNING" if outcome.failures else "INFO"}, message)
        return {"FINISHED"}


def draw_options(layout: UILayout, options: Any) -> None:
    """The operator's options, for its redo panel and for the sidebar."""
    column = layout.column()
    row = column.row()
    row.active = not options.ridge_height
    row.prop(options, "pitch")
    column.prop(options, "ridge_height")
    column.prop(options, "max_height")
    column.separator()
    column.prop(options, "individual")
    column.prop(options, "ignore_holes")
    column.separator()
    column.prop(options, "output")


def _select_results(context: Context, outcome: "Outcome") -> None:
    """Select what needs attention: the objects with faults, or else the new roofs."""
    assert context.view_layer
    if chosen := outcome.at_fault or outcome.created:
        for obj in context.selected_objects:
            obj.select_set(False)
        for obj in chosen:
            obj.select_set(True)
        context.view_layer.objects.active = chosen[0]
