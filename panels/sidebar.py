"""The Roof tab of the 3D Viewport's sidebar.

With a roof or its plan active, the fields are that roof's settings. Otherwise they are the options
that Generate Roof remembers, so they can be set before a first attempt that would fail without.
"""

from bl_ui.utils import PresetPanel
from bpy.types import Context, Object, Panel, UILayout

from ..operators.add_preset import PRESETS
from ..operators.layout import draw_group, draw_labelled, draw_shape
from ..scene.failures import EDITED
from ..scene.live.handlers import progress_of
from ..scene.properties.options import NAMES
from ..scene.properties.stored import stored_mesh, stored_roof
from ..scene.read.active import shown_options, shown_roof
from .common import RoofTab, measured, paragraph
from .fields import view_of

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


class VIEW3D_PT_roof_presets(PresetPanel, Panel):
    bl_label = "Roof Presets"
    preset_subdir = PRESETS
    preset_operator = "script.execute_preset"
    preset_add_operator = "object.roof_preset_add"

    @staticmethod
    def reset_cb(context: Context, filepath: str = "") -> None:
        """A preset from an earlier release lacks the later options, and means their defaults.

        Join says how the plan is read and not how the roof looks, so it stays.
        """
        options = shown_options(context)
        for name in (name for name in NAMES if name != "join"):
            if getattr(options, name) != (default := options.bl_rna.properties[name].default):
                setattr(options, name, default)


class VIEW3D_PT_roof(RoofTab):
    bl_label = "Roof"

    def draw_header_preset(self, context: Context) -> None:
        VIEW3D_PT_roof_presets.draw_panel_header(self.layout)

    def draw(self, context: Context) -> None:
        assert self.layout
        roof, options = shown_roof(context), shown_options(context)
        if roof is None or roof != context.active_object:
            row = self.layout.row()
            row.scale_y = 1.4
            button = row.operator("mesh.generate_roof", icon="HOME")
            for name in NAMES if roof else ():  # it builds what the fields show
                setattr(button, name, getattr(options, name))
        unit = view_of(context).pitch_unit
        if roof is not None:
            _draw_status(self.layout, context, roof)
        converted = roof is not None and unit != "DEGREES"
        draw_shape(self.layout, options, f"pitch_{unit.lower()}" if converted else "pitch")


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
        heading = box.row()
        heading.alert = True
        heading.label(text="Out of Date", icon="ERROR")
        paragraph(box, context, stored.problem)
        if EDITED in stored.problem:
            box.operator("object.roof_update", text="Discard Edits").overwrite = True
    for note in stored_mesh(roof.data).notes.splitlines():
        box.label(text="Note", icon="INFO")
        paragraph(box, context, note[0].upper() + note[1:])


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
        if roof is None or roof != context.active_object:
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
        record = stored_mesh(roof.data)
        values = *record.quantities, record.abutments
        for index, (label, value) in enumerate(zip(QUANTITIES, values)):
            left, right = (row := column.row()).row(), row.row()
            left.label(text=label)
            right.alignment = "RIGHT"
            right.label(text=measured(value, 1 if index else 2, context.scene.unit_settings))


class VIEW3D_PT_roof_tools(RoofTab):
    bl_label = "Skeleton Tools"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    def draw(self, context: Context) -> None:
        assert self.layout
        self.layout.operator("mesh.straight_inset")
        self.layout.operator_menu_enum("mesh.straight_skeleton", "mode")
