"""object.roof_details_make_plain"""

from typing import Any

from bpy.types import Context, Object, Operator

from ..scene.failures import Failure
from ..scene.properties.callbacks import is_detail
from ..scene.properties.details import details_of
from ..scene.properties.stored import dressed_by, roofs_of, stored_roof
from ..town.errors import counted
from .common import Status, roofs_behind


class OBJECT_OT_roof_details_make_plain(Operator):
    bl_idname = "object.roof_details_make_plain"
    bl_label = "Make Plain Meshes"
    bl_description = (
        "Turn the details of the selected roofs into plain meshes, for export. "
        "They no longer follow their roof"
    )
    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    @classmethod
    def poll(cls, context: Context) -> bool:
        if context.mode != "OBJECT":
            cls.poll_message_set("Switch to Object Mode")
        return context.mode == "OBJECT"

    def execute(self, context: Any) -> Status:
        from ..scene.actions.details import make_plain  # numpy is slow to load

        parents = _parents(context)
        chosen = [obj for parent in parents for obj in _details(parent)]
        if not chosen:
            self.report({"ERROR"}, "No details are selected; select a roof that has some")
            return {"CANCELLED"}
        try:
            plain = make_plain(parents, chosen, context.scene)
        except Failure as failure:
            self.report({"ERROR"}, f"Not changed: {failure}")
            return {"CANCELLED"}
        self.report({"INFO"}, f"Made {counted(len(plain), 'detail')} plain")
        return {"FINISHED"}


def _parents(context: Any) -> list[Object]:
    """The roofs, and the plans with attached ones, that the selection stands for."""
    chosen = context.selected_objects or filter(None, [context.active_object])
    found = ([dressed_by(obj) or obj, *roofs_behind(obj), *roofs_of(obj)] for obj in chosen)
    return list({parent: None for own in found for parent in own})


def _details(parent: Object) -> list[Object]:
    if stored := stored_roof(parent):
        return list(details_of(stored).values())
    return [obj for obj in parent.children if is_detail(obj)]
