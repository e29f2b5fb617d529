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
    return obj.type in PLAN_TYPES and obj != stored.id_data and not is_detail(obj)


may_be_tile = may_be_plan


def is_detail(obj: Any) -> bool:
    # Merely reading the property would add it to the object.
    is_set = obj is not None and obj.type == "MESH" and obj.is_property_set("roofwright_detail")
    return bool(is_set and obj.roofwright_detail.version)


def details_are_shown(stored: Any) -> bool:
    hidden = [entry.object.hide_viewport for entry in stored.details if entry.object]
    return not (hidden and all(hidden))


def show_details(stored: Any, is_shown: bool) -> None:
    for entry in stored.details:
        if entry.object and entry.object.parent == stored.id_data:
            entry.object.hide_viewport = not is_shown
