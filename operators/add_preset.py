"""object.roof_preset_add"""

from bl_operators.presets import AddPresetBase
from bpy.types import Operator

from ..scene.properties.options import NAMES

PRESETS = "roofwright"  # the folder, among the user's presets


class OBJECT_OT_roof_preset_add(AddPresetBase, Operator):  # type: ignore[misc]
    bl_idname = "object.roof_preset_add"
    bl_label = "Add Roof Preset"
    bl_description = "Save the roof settings in the sidebar as a preset, or remove one"

    preset_menu = "VIEW3D_PT_roof_presets"
    preset_subdir = PRESETS
    preset_defines = ("roof = bpy.context.window_manager.roofwright.options",)
    preset_values = tuple(f"roof.{name}" for name in NAMES)
