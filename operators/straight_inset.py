"""mesh.straight_inset"""

from bpy.props import BoolProperty, FloatProperty
from bpy.types import Context, Operator

from ..geom.jobs import Job
from .common import InEditMode, Status, conclude, plan_objects
from .long_job import LongJob


class MESH_OT_straight_inset(InEditMode, LongJob, Operator):
    bl_idname = "mesh.straight_inset"
    bl_label = "Straight Inset"
    bl_description = (
        "Inset the selected faces with mitred corners, closing and splitting where the edges meet"
    )
    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    distance: FloatProperty(
        name="Distance",
        description="How far an edge without a pitch or weight of its own moves inward, "
        "or outward if negative",
        subtype="DISTANCE",
        default=0.1,
        soft_min=-100,
        soft_max=100,
        step=1,
    )
    height: FloatProperty(
        name="Height",
        description="How far the moved edges rise, or sink if negative",
        subtype="DISTANCE",
        soft_min=-100,
        soft_max=100,
        step=1,
    )
    individual: BoolProperty(
        name="Individual Faces",
        description="Inset each face alone, instead of joining neighbours in one plane",
    )

    def work(self, context: Context) -> Job[Status]:
        from ..scene.actions.inset import inset_job
        from ..scene.actions.outset import outset_job

        if not self.distance:  # a slider passes through 0, and a refusal would close the redo panel
            self.report({"INFO"}, "The distance is 0, so nothing has moved")
            return {"FINISHED"}
        job, objects = outset_job if self.distance < 0 else inset_job, plan_objects(context)
        tally = yield from job(objects, abs(self.distance), self.height, self.individual)
        return conclude(self, context, tally, "Inset", "inset")
