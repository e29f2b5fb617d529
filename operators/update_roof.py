"""object.roof_update"""

from bpy.props import BoolProperty
from bpy.types import Context, Object, Operator, OperatorProperties

from ..geom.jobs import Job
from ..scene.properties.stored import roofs_of, stored_roof
from ..town.errors import counted
from .common import Status, print_details, report, roofs_behind
from .long_job import LongJob


class OBJECT_OT_roof_update(LongJob, Operator):
    bl_idname = "object.roof_update"
    bl_label = "Update Roof"
    bl_description = "Rebuild the selected roofs, and the roofs of the selected plans"
    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    overwrite: BoolProperty(
        name="Discard Edits",
        description="Rebuild every footprint, even in a roof or details that were edited by hand",
        options={"SKIP_SAVE"},
    )

    @classmethod
    def poll(cls, context: Context) -> bool:
        if not any(stored_roof(obj) or roofs_of(obj) for obj in _chosen(context)):
            cls.poll_message_set("No roof is selected; select a roof or its plan")
            return False
        return True

    @classmethod
    def description(cls, context: Context, properties: OperatorProperties) -> str:
        if properties.overwrite:
            return "Rebuild the roof and its details, and lose what has been edited by hand"
        return cls.bl_description

    def work(self, context: Context) -> Job[Status]:
        from ..scene.live.update import problem_of, update_all_job

        assert context.scene
        chosen = _chosen(context)
        own = [obj for obj in chosen if stored_roof(obj)]
        roofs = dict.fromkeys(own + [roof for obj in chosen for roof in roofs_of(obj)])
        updates = yield from update_all_job(list(roofs), context.scene, self.overwrite)
        roofed = sum(update.roofed for update in updates)
        failures = [failure for update in updates for failure in update.failures]
        print_details(failures)
        if not roofed:
            self.report({"ERROR"}, problem_of(roofed, failures))
            return {"CANCELLED"}
        rebuilt = sum(update.rebuilt for update in updates)
        done = f"Rebuilt {rebuilt:,} of {counted(roofed, 'footprint')}"
        notes = [note for update in updates for note in update.notes]
        report(self, problem_of(roofed, failures) or done, failures, notes)
        return {"FINISHED"}


def _chosen(context: Context) -> list[Object]:
    """The sidebar names its own roof. An object can be active without being selected."""
    if (roof := getattr(context, "roofwright_roof", None)) is not None:
        return [roof]
    chosen = [*context.selected_objects, *(context.objects_in_mode or ())]
    if not chosen and context.active_object:
        chosen = [context.active_object]
    return [found for obj in chosen for found in roofs_behind(obj) or [obj]]
