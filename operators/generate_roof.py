"""mesh.generate_roof"""

from typing import Any

from bpy.props import EnumProperty
from bpy.types import Context, Event, Operator

from ..scene.jobs import Job
from ..scene.properties.options import RoofProperties, join_by_default, read_settings
from ..scene.properties.settings import SHOWN
from .common import OnPlans, Status, conclude, pitch_is_valid, plan_objects
from .layout import draw_group, draw_shape
from .long_job import LongJob


class MESH_OT_generate_roof(OnPlans, LongJob, RoofProperties, Operator):
    bl_idname = "mesh.generate_roof"
    bl_label = "Generate Roof"
    bl_description = (
        "Put a roof on the selected faces or closed edge loops, "
        "or in Object Mode on the selected meshes, curves and texts"
    )
    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    output: EnumProperty(
        name="Output",
        description="Where the roof goes",
        items=(
            ("OBJECT", "New Object", "Make a separate roof, which stays editable"),
            ("ATTACH", "Attach", "Replace the faces with the roof, welded to the walls"),
        ),
    )

    def draw(self, context: Context) -> None:
        assert self.layout
        self.layout.use_property_split = True
        draw_shape(self.layout, self)
        draw_group(self.layout, self, "HEIGHTS")
        draw_group(self.layout, self, "PLAN")
        self.layout.prop(self, "output")

    def invoke(self, context: Any, event: Event) -> Status:
        join_by_default(self.properties)
        return self.start(context)

    def work(self, context: Context) -> Job[Status]:
        from ..scene.actions.generate import generate_job  # here, or it would slow Blender's start

        given: Any = self.properties.is_property_set
        for name, option in SHOWN.items():
            value = getattr(self, name)
            is_pitch = option.type == "PITCH" and (value or option.default is not None)
            if is_pitch and not pitch_is_valid(self, value, option.label.lower()):
                return {"CANCELLED"}
            if option.switch and given(name) and not given(f"use_{name}"):
                setattr(self, f"use_{name}", True)  # a script that passes a value means it
        settings = read_settings(self, attached=self.output == "ATTACH")
        assert context.scene
        outcome = yield from generate_job(plan_objects(context), settings, context.scene)
        return conclude(self, context, outcome, "Roofed", "roof")
