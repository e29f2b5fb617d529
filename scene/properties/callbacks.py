"""The functions that the stored properties call.

Blender 4.2 never frees a property group, and the bpy module then crashes at exit if a function in
one leads back to bpy. So this module imports nothing of Blender's, and has no listeners left once
the extension is unregistered.
"""

from collections.abc import Callable
from typing import Any

PLAN_TYPES = {"MESH", "CURVE", "FONT"}

listeners: list[Callable[[Any], None]] = []  # each is given the object whose settings have changed


def changed(options: Any, context: Any) -> None:
    for listener in listeners:
        listener(options.id_data)


def may_be_plan(stored: Any, obj: Any) -> bool:
    return obj.type in PLAN_TYPES and obj != stored.id_data
