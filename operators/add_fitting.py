"""object.roof_add_dormer, object.roof_add_chimney and object.roof_add_skylight"""

import math
from typing import Any, ClassVar

import bpy
from bpy.props import BoolProperty, FloatVectorProperty, StringProperty
from bpy.types import Context, Event, Operator, OperatorProperties

from ..geom.fittings.fitting import Chimney, Dormer, Fitting, Skylight
from ..scene.failures import Failure
from ..scene.live.active import shown_roof
from ..scene.properties.markers import (
    ROWS,
    ChimneyProperties,
    DormerProperties,
    SkylightProperties,
)
from ..scene.properties.options import read_values, write_values
from ..scene.properties.starting import size_of
from ..scene.properties.stored import plans_of, stored_roof
from .common import Status, length_is_valid, pitch_is_valid, select_objects
from .layout import draw_fitting
from .long_job import NAVIGATION

NONE_ACTIVE = "No roof is active; generate a separate one, or click it or its plan"


class AddFitting:
    sort: ClassVar[type[Fitting]]
    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    location: FloatVectorProperty(
        name="Location",
        description="Where it stands, in world space; its height follows the slope",
        subtype="TRANSLATION",
        options={"SKIP_SAVE"},
    )
    use_click: BoolProperty(
        description="Wait for a click on a roof, instead of taking the 3D cursor",
        options={"HIDDEN", "SKIP_SAVE"},
    )
    roof: StringProperty(
        description="The name of the roof to put it on, if that is not the active one",
        options={"HIDDEN", "SKIP_SAVE"},
    )

    @classmethod
    def poll(cls: Any, context: Context) -> bool:
        if context.mode != "OBJECT":
            cls.poll_message_set("Switch to Object Mode")
            return False
        if not (shown_roof(context) or any(map(stored_roof, context.visible_objects))):
            cls.poll_message_set(NONE_ACTIVE)
            return False
        return True

    @classmethod
    def description(cls: Any, context: Context, properties: OperatorProperties) -> str:
        where = "where you click next" if properties.use_click else "at the 3D cursor"
        return f"{cls.bl_description}, {where}"

    def draw(self: Any, context: Context) -> None:
        self.layout.use_property_split, self.layout.use_property_decorate = True, False
        draw_fitting(self.layout, self.properties, ROWS[self.sort])
        self.layout.prop(self, "location")

    def invoke(self: Any, context: Any, event: Event) -> Status:
        if not self.use_click:
            return self.execute(context)
        context.window.cursor_modal_set("CROSSHAIR")
        context.workspace.status_text_set(f"{self.bl_label}: click on a roof    Esc to cancel")
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self: Any, context: Any, event: Event) -> Status:
        from ..scene.actions.wall_picker import roof_at

        if event.type in NAVIGATION or event.type.startswith("NUMPAD"):
            return {"PASS_THROUGH"}
        if event.type in ("ESC", "RIGHTMOUSE"):
            self.cancel(context)
            return {"CANCELLED"}
        is_click = (event.type, event.value) == ("LEFTMOUSE", "PRESS")
        if not is_click or (hit := roof_at(context, (event.mouse_x, event.mouse_y))) is None:
            return {"RUNNING_MODAL"}
        self.cancel(context)
        self.roof, self.location = hit[0].name, hit[1]
        return self.execute(context)

    def cancel(self, context: Any) -> None:
        context.window.cursor_modal_restore()
        context.workspace.status_text_set(None)

    def execute(self: Any, context: Any) -> Status:
        from ..scene.actions.fitting import add_fitting  # numpy is slow to load

        rows, is_given = ROWS[self.sort], self.properties.is_property_set
        roof: Any = bpy.data.objects.get(self.roof) if self.roof else shown_roof(context)
        if not stored_roof(roof):
            misnamed = f'There is no roof "{self.roof}"; give the name of one'
            self.report({"ERROR"}, misnamed if self.roof else NONE_ACTIVE)
            return {"CANCELLED"}
        if not is_given("location"):
            self.location = context.scene.cursor.location
        if not self._is_valid():
            return {"CANCELLED"}
        values = read_values(self, rows)
        given = {k: v for k, v in values.items() if rows[k].type != "LENGTH" or is_given(k)}
        size = size_of(plans_of(roof), context.scene)
        context.view_layer.update()
        try:
            marker, warnings = add_fitting(
                roof, self.sort, self.location, given, size, context.scene
            )
        except Failure as failure:
            self.report({"ERROR"}, f"Nothing added: {failure}")
            return {"CANCELLED"}
        write_values(self, rows, marker.values())  # for the redo panel
        select_objects(context, [marker.obj])
        for message in warnings:
            self.report({"WARNING"}, message)
        return {"FINISHED"}

    def _is_valid(self: Any) -> bool:
        """Reports the error if it is not."""
        if not all(map(math.isfinite, self.location)):
            self.report({"ERROR"}, "The location is not a number; give a point over the roof")
            return False
        checks = {"PITCH": pitch_is_valid, "LENGTH": length_is_valid}
        return all(
            checks[row.type](self, getattr(self, name), name)
            for name, row in ROWS[self.sort].items()
            if row.type in checks and getattr(self, name)
        )


class OBJECT_OT_roof_add_dormer(AddFitting, DormerProperties, Operator):  # type: ignore[misc]
    bl_idname = "object.roof_add_dormer"
    bl_label = "Add Dormer"
    bl_description = "Put a dormer on the roof"
    sort = Dormer


class OBJECT_OT_roof_add_chimney(AddFitting, ChimneyProperties, Operator):  # type: ignore[misc]
    bl_idname = "object.roof_add_chimney"
    bl_label = "Add Chimney"
    bl_description = "Put a chimney on the roof"
    sort = Chimney


class OBJECT_OT_roof_add_skylight(AddFitting, SkylightProperties, Operator):  # type: ignore[misc]
    bl_idname = "object.roof_add_skylight"
    bl_label = "Add Skylight"
    bl_description = "Put a skylight in the roof"
    sort = Skylight


ADD_FITTING = OBJECT_OT_roof_add_dormer, OBJECT_OT_roof_add_chimney, OBJECT_OT_roof_add_skylight
