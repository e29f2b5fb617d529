"""The panel for a roof's covering, caps, gutters, boards and timbers."""

from bpy.types import Context

from ..operators.layout import draw_details
from ..scene.live.active import shown_options, shown_roof
from ..scene.properties.stored import dressed_by, stored_roof
from .common import RoofTab
from .messages import draw_message


class VIEW3D_PT_roof_details(RoofTab):
    bl_label = "Details"
    bl_parent_id = "VIEW3D_PT_roof"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    def draw_header(self, context: Context) -> None:
        """The panel may be closed."""
        assert self.layout
        if (stored := stored_roof(shown_roof(context))) and stored.details_problem:
            self.layout.label(icon="ERROR")

    def draw(self, context: Context) -> None:
        assert self.layout
        roof, options = shown_roof(context), shown_options(context)
        draw_details(self.layout, options)
        # Under the fields, or they would jump away from a mouse that drags one.
        if roof is not None and (problem := options.details_problem):
            draw_message(self.layout.box().column(), context, "Left Out", problem, None)
        if is_dressed := roof is not None and len(options.details) > 0:
            self.layout.prop(options, "show_details")
        if is_dressed or (roof is None and dressed_by(context.active_object)):
            self.layout.operator("object.roof_details_make_plain", icon="MESH_DATA")
