"""The menu of presets in the header of the Roof panel."""

from typing import Any

import bpy
from bl_ui.utils import PresetPanel
from bpy.types import Context, Panel

from ..operators.presets import FOLDER
from ..scene.live.active import shown_options
from ..scene.properties.options import NAMES
from ..scene.properties.presets import PRESETS
from ..scene.properties.starting import SWITCHES, keep_values


class VIEW3D_PT_roof_presets(PresetPanel, Panel):
    bl_label = "Roof Presets"
    preset_subdir = FOLDER
    preset_operator = "script.execute_preset"
    preset_add_operator = "object.roof_preset_add"

    def draw(self, context: Any) -> None:
        """Those that come with the extension, and under them the user's."""
        layout: Any = self.layout
        layout.emboss = "PULLDOWN_MENU"
        column = layout.column(align=True)
        for name, preset in PRESETS.items():
            column.operator("object.roof_preset_apply", text=preset.label).preset = name
        layout.separator()
        if bpy.utils.preset_paths(FOLDER):
            super().draw(context)
            return
        # Until a preset is saved, Blender's own list would say "Missing Paths".
        layout.emboss, layout.operator_context = "NORMAL", "EXEC_DEFAULT"
        row, manager = layout.row(), context.window_manager
        row.prop(manager, "preset_name", text="")
        row.operator(self.preset_add_operator, text="", icon="ADD").name = manager.preset_name

    @staticmethod
    def reset_cb(context: Context, filepath: str = "") -> None:
        """A preset from an earlier release lacks the later options, and means their defaults.

        The switches that the panel starts with are about the building, so they stay.
        """
        options = shown_options(context)
        for name in (name for name in NAMES if name not in SWITCHES):
            if getattr(options, name) != (default := options.bl_rna.properties[name].default):
                setattr(options, name, default)

    @staticmethod
    def post_cb(context: Context, filepath: str = "") -> None:
        keep_values()
        if bpy.ops.ed.undo_push.poll():  # type: ignore[call-arg]
            bpy.ops.ed.undo_push(message="Roof Preset")  # Blender's operator makes no step
