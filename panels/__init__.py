"""The sidebar tab and the menu entries. Drawing only."""

import bpy

from .menus import MENUS, draw_entry
from .sidebar import VIEW3D_PT_roof, VIEW3D_PT_roof_marks

CLASSES = (VIEW3D_PT_roof, VIEW3D_PT_roof_marks)


def register() -> None:
    for cls in CLASSES:
        bpy.utils.register_class(cls)
    for name in MENUS:
        getattr(bpy.types, name).append(draw_entry)


def unregister() -> None:
    for name in MENUS:
        getattr(bpy.types, name).remove(draw_entry)
    for cls in reversed(CLASSES):
        bpy.utils.unregister_class(cls)
