"""mesh.generate_roof"""

from typing import Any

from bpy.props import EnumProperty
from bpy.types import Context, Operator

from ..scene.jobs import Job
from ..scene.properties.options import SWITCHED, RoofOptions, read_settings
from .common import Status, conclude, pitch_is_valid, plan_objects, poll_plans
from .layout import draw_footprints, draw_heights, draw_shape
from .long_job import LongJob


class MESH_OT_generate_roof(LongJob, RoofOptions, Operator):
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

    @classmethod
    def poll(cls, context: Context) -> bool:
        return poll_plans(cls, context)

    def draw(self, context: Context) -> None:
        assert self.layout
        self.layout.use_property_split = True
        for draw in (draw_shape, draw_heights, draw_footprints):
            draw(self.layout, self)
        self.layout.prop(self, "output")

    def work(self, context: Context) -> Job[Status]:
        from ..scene.actions.generate import (
            generate_job,  # numpy and the engine would slow Blender's start
        )

        if not pitch_is_valid(self, self.pitch):
            return {"CANCELLED"}
        if self.second_pitch and not pitch_is_valid(self, self.second_pitch, "second pitch"):
            return {"CANCELLED"}
        given: Any = self.properties.is_property_set
        for name in SWITCHED:  # a script that passes a value means it
            if given(name) and not given(f"use_{name}"):
                setattr(self, f"use_{name}", True)
        settings = read_settings(self, attach=self.output == "ATTACH")
        assert context.scene
        outcome = yield from generate_job(plan_objects(context), settings, context.scene)
        return conclude(self, context, outcome, "Roofed", "roof")
