"""The panels for dormers, chimneys and skylights: the active one's settings, and adding more."""

from typing import Any

from bpy.types import Context

from ..geom.fittings.fitting import Chimney, Dormer, Skylight
from ..operators.add_fitting import ADD_FITTING
from ..operators.layout import draw_fitting
from ..scene.properties.markers import ROWS, marker_of, roofs_under
from .common import RoofTab
from .messages import draw_message

ICONS: dict[type, Any] = {Dormer: "HOME", Chimney: "MESH_CUBE", Skylight: "MESH_PLANE"}
UNHEEDED = "its parent has no separate roof; make it a child of a plan that has one"


class VIEW3D_PT_roof_marker(RoofTab):
    bl_label = ""

    @classmethod
    def poll(cls, context: Context) -> bool:
        return marker_of(context.active_object) is not None

    def draw_header(self, context: Any) -> None:
        assert self.layout
        self.layout.label(text=context.active_object.name, translate=False)

    def draw(self, context: Context) -> None:
        marker = marker_of(context.active_object)
        assert self.layout and marker
        draw_fitting(self.layout, marker.stored, ROWS[marker.sort])
        # Under the fields, or they would jump away from a mouse that drags one.
        if refusal := marker.stored.refusal if roofs_under(marker.obj) else UNHEEDED:
            draw_message(self.layout.box().column(), context, "Does Not Fit", refusal, None)
        row = self.layout.row(align=True)  # the panel below is likely out of sight
        row.label(text="Add")
        for operator in ADD_FITTING:
            row.operator(operator.bl_idname, text="", icon=ICONS[operator.sort]).use_click = True


class VIEW3D_PT_roof_fittings(RoofTab):
    bl_label = "Dormers and Chimneys"

    def draw(self, context: Context) -> None:
        assert self.layout
        column = self.layout.column(align=True)
        for operator in ADD_FITTING:
            column.operator(operator.bl_idname, icon=ICONS[operator.sort]).use_click = True
