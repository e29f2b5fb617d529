"""object.roof_toggle_gable"""

from typing import Any

from bpy.types import Context, Event, Operator

from ..scene.failures import Failure
from .common import Status


class OBJECT_OT_roof_toggle_gable(Operator):
    bl_idname = "object.roof_toggle_gable"
    bl_label = "Toggle Gable"
    bl_description = "Turn the eave under the mouse into a gable, or the gable into an eave"
    bl_options = {"UNDO", "INTERNAL"}  # noqa: RUF012

    @classmethod
    def poll(cls, context: Context) -> bool:
        return context.mode == "OBJECT" and context.region_data is not None

    def invoke(self, context: Any, event: Event) -> Status:
        from ..scene.actions.toggle_gable import toggle_gable
        from ..scene.actions.wall_picker import pick
        from ..scene.live.roof_walls import forget_walls

        forget_walls()  # with Live Update off, a plan may have changed under its roof
        if (picked := pick(context, (event.mouse_region_x, event.mouse_region_y))) is None:
            self.report(
                {"WARNING"}, "Click a separate roof that is built on a mesh, or a wall under one"
            )
            return {"CANCELLED"}
        try:
            is_gable = toggle_gable(*picked, context.scene)
        except Failure as failure:
            self.report({"ERROR"}, f"Not changed: {failure}")
            return {"CANCELLED"}
        self.report({"INFO"}, "Made a gable" if is_gable else "Made an eave")
        return {"FINISHED"}
