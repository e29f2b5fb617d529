"""object.roof_details_make_plain"""

from collections.abc import Iterator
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
            return False
        if not any(map(_details, _parents(context))):
            cls.poll_message_set("No detail is selected; select one, or a roof that has some")
            return False
        return True

    def execute(self, context: Any) -> Status:
        from ..scene.actions.details import make_plain  # numpy is slow to load

        parents = list(dict.fromkeys(_parents(context)))
        chosen = [obj for parent in parents for obj in _details(parent)]
        try:
            plain = make_plain(parents, chosen, context.scene)
        except Failure as failure:
            self.report({"ERROR"}, f"Not changed: {failure}")
            return {"CANCELLED"}
        self.report({"INFO"}, f"Made {counted(len(plain), 'detail')} plain")
        return {"FINISHED"}


def _parents(context: Any) -> Iterator[Object]:
    """The roofs, and the plans with attached ones, that the selection stands for."""
    for obj in context.selected_objects or filter(None, [context.active_object]):
        yield from (dressed_by(obj) or obj, *roofs_behind(obj), *roofs_of(obj))


def _details(parent: Object) -> list[Object]:
    if stored := stored_roof(parent):
        return list(details_of(stored).values())
    return [obj for obj in parent.children if is_detail(obj)]
