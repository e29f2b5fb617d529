"""The functions that the property groups hold.

Blender 4.2 never frees such a group, and the bpy module then crashes at exit if a function in it
leads back to bpy. So this module imports nothing until one is called.
"""

from typing import Any

PLAN_TYPES = {"MESH", "CURVE", "FONT"}


def changed(options: Any, context: Any) -> None:
    from ..live.handlers import settings_changed

    settings_changed(options.id_data)


def may_be_plan(stored: Any, obj: Any) -> bool:
    return obj.type in PLAN_TYPES and obj != stored.id_data


def preset_target(view: Any) -> Any:
    """What a preset is read from and applied to."""
    import bpy

    from ..read.active import shown_options

    return shown_options(bpy.context)
