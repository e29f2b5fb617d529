"""object.roof_preset_add and object.roof_preset_apply"""

from typing import Any

from bl_operators.presets import AddPresetBase
from bpy.props import EnumProperty
from bpy.types import Context, Operator

from ..scene.live.active import shown_options, shown_size
from ..scene.properties.options import NAMES, enum_items
from ..scene.properties.presets import PRESETS, apply_preset
from ..scene.properties.starting import keep_values
from .common import Status

FOLDER = "roofwright"  # among the user's presets


class OBJECT_OT_roof_preset_add(AddPresetBase, Operator):  # type: ignore[misc]
    bl_idname = "object.roof_preset_add"
    bl_label = "Add Roof Preset"
    bl_description = "Save the roof settings in the sidebar as a preset, or remove one"

    preset_menu = "VIEW3D_PT_roof_presets"
    preset_subdir = FOLDER
    preset_defines = ("roof = bpy.context.window_manager.roofwright.options",)
    preset_values = tuple(f"roof.{name}" for name in NAMES)


class OBJECT_OT_roof_preset_apply(Operator):
    bl_idname = "object.roof_preset_apply"
    bl_label = "Apply Roof Preset"
    bl_description = "Give the roof in the sidebar, or else the next one, the settings of a preset"
    bl_options = {"UNDO", "INTERNAL"}  # noqa: RUF012

    preset: EnumProperty(name="Preset", description="The roof to make", items=enum_items(PRESETS))

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        return PRESETS[properties.preset].tooltip

    def execute(self, context: Context) -> Status:
        apply_preset(shown_options(context), PRESETS[self.preset], shown_size(context))
        keep_values()
        return {"FINISHED"}
