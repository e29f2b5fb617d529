"""The Roof tab of the 3D Viewport's sidebar.

With a roof or its plan active, the fields are that roof's settings. Otherwise they are the options
that Generate Roof remembers, so they can be set before a first attempt that would fail without.
"""

from bpy.types import Context, Object, UILayout

from ..operators.layout import draw_group, draw_labelled, draw_shape
from ..scene.failures import EDITED, LISTED
from ..scene.live.active import shown_options, shown_roof
from ..scene.live.handlers import progress_of
from ..scene.properties.details import COUNTS, LENGTHS
from ..scene.properties.markers import markers_on
from ..scene.properties.outcomes import read_outcomes
from ..scene.properties.stored import plans_of, stored_mesh, stored_roof
from ..scene.properties.view import view_of
from .common import RoofTab, measured
from .messages import draw_message
from .presets import VIEW3D_PT_roof_presets

LISTED_PLANS = 8
QUANTITIES = (
    "Sloped Area",
    "Ridge Height",
    "Ridges",
    "Hips",
    "Valleys",
    "Eaves",
    "Rakes",
    "Abutments",
)
AREAS = "Sloped Area", "Glazing", "Masonry"


class VIEW3D_PT_roof(RoofTab):
    bl_label = "Roof"

    def draw_header_preset(self, context: Context) -> None:
        VIEW3D_PT_roof_presets.draw_panel_header(self.layout)

    def draw(self, context: Context) -> None:
        assert self.layout
        roof, options = shown_roof(context), shown_options(context)
        row, view = self.layout.row(), view_of(context)
        row.scale_y = 1.4
        row.operator("mesh.generate_roof", icon="HOME")
        if roof is not None:
            _draw_status(self.layout, context, roof)
        elif view.refusal and view.refused == getattr(context.active_object, "name_full", ""):
            draw_message(
                self.layout.box().column(), context, "Nothing Built", view.refusal, options
            )
        draw_shape(self.layout, options)


def _draw_status(layout: UILayout, context: Context, roof: Object) -> None:
    stored = stored_roof(roof)
    box = layout.box().column()
    box.context_pointer_set("roofwright_roof", roof)
    box.label(text=roof.name, icon="OBJECT_DATA", translate=False)
    row = box.row(align=True)
    row.prop(stored, "live")
    row.operator("object.roof_update", text="", icon="FILE_REFRESH")
    if (progress := progress_of(roof)) is not None:
        box.label(text=f"Updating: {progress:.0%}", icon="TIME")
    elif stored.problem:
        draw_message(box, context, "Out of Date", stored.problem, stored)
        if EDITED in stored.problem:
            box.operator("object.roof_update", text="Discard Edits").overwrite = True
    for note in stored_mesh(roof.data).notes.splitlines():
        draw_message(box, context, "Note", note, stored, is_error=False)
    if any(outcome.refusal for outcome in read_outcomes(roof.data)):
        _draw_refusals(box, context, roof)


def _draw_refusals(layout: UILayout, context: Context, roof: Object) -> None:
    """The active marker's is beside its settings."""
    markers = markers_on(plans_of(roof))
    refused = [m for m in markers if m.stored.refusal and m.obj != context.active_object]
    for marker in refused[:LISTED]:
        draw_message(
            layout, context, f"{marker.obj.name} Does Not Fit", marker.stored.refusal, None
        )
    if (more := len(refused) - LISTED) > 0:
        layout.label(text=f"and {more:,} more")


class VIEW3D_PT_roof_heights(RoofTab):
    bl_label = "Heights and Rakes"
    bl_parent_id = "VIEW3D_PT_roof"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    def draw(self, context: Context) -> None:
        assert self.layout
        draw_group(self.layout, shown_options(context), "HEIGHTS")


class VIEW3D_PT_roof_footprints(RoofTab):
    bl_label = "Plan and Output"
    bl_parent_id = "VIEW3D_PT_roof"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    def draw(self, context: Context) -> None:
        assert self.layout and context.window_manager
        roof, options = shown_roof(context), shown_options(context)
        if roof is not None:
            draw_labelled(self.layout, options, "plan")
            for entry in options.further_plans[:LISTED_PLANS]:
                draw_labelled(self.layout, entry, "plan")
            if (more := len(options.further_plans) - LISTED_PLANS) > 0:
                self.layout.label(text=f"and {more:,} more")
        draw_group(self.layout, options, "PLAN")
        remembered = context.window_manager.operator_properties_last("mesh.generate_roof")
        draw_labelled(self.layout, remembered, "output")


class VIEW3D_PT_roof_quantities(RoofTab):
    bl_label = "Quantities"
    bl_parent_id = "VIEW3D_PT_roof"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    @classmethod
    def poll(cls, context: Context) -> bool:
        return shown_roof(context) is not None

    def draw(self, context: Context) -> None:
        roof = shown_roof(context)
        assert self.layout and roof and context.scene
        column = self.layout.column(align=True)
        record, units = stored_mesh(roof.data), context.scene.unit_settings
        rows = [*zip(QUANTITIES, (*record.quantities, record.abutments))]
        if record.fittings:
            rows += ("Glazing", record.glazing), ("Masonry", record.masonry)
        for label, value in rows:
            _draw_figure(column, label, measured(value, 2 if label in AREAS else 1, units))
        order, column = stored_roof(roof).order, self.layout.column(align=True)
        for name, label in (COUNTS | LENGTHS).items():
            if value := getattr(order, name):
                _draw_figure(
                    column, label, f"{value:,}" if name in COUNTS else measured(value, 1, units)
                )


def _draw_figure(layout: UILayout, label: str, figure: str) -> None:
    left, right = (row := layout.row()).row(), row.row()
    left.label(text=label)
    right.alignment = "RIGHT"
    right.label(text=figure)


class VIEW3D_PT_roof_advanced(RoofTab):
    bl_label = "Advanced"
    bl_parent_id = "VIEW3D_PT_roof"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    def draw(self, context: Context) -> None:
        assert self.layout
        draw_group(self.layout, shown_options(context), "ADVANCED")


class VIEW3D_PT_roof_tools(RoofTab):
    bl_label = "Skeleton Tools"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    def draw(self, context: Context) -> None:
        assert self.layout
        self.layout.operator("mesh.straight_inset")
        self.layout.operator_menu_enum("mesh.straight_skeleton", "mode")
