"""The sidebar tab, the overlay, the tool and the menu entries. Drawing only."""

import bpy

from . import fields, gable_tool, overlay
from .details import VIEW3D_PT_roof_details
from .edges import VIEW3D_PT_roof_marks
from .fittings import VIEW3D_PT_roof_fittings, VIEW3D_PT_roof_marker
from .menus import MENUS, VIEW3D_MT_roof_add
from .presets import VIEW3D_PT_roof_presets
from .sidebar import (
    VIEW3D_PT_roof,
    VIEW3D_PT_roof_advanced,
    VIEW3D_PT_roof_footprints,
    VIEW3D_PT_roof_heights,
    VIEW3D_PT_roof_quantities,
    VIEW3D_PT_roof_tools,
)

CLASSES = (
    VIEW3D_MT_roof_add,
    VIEW3D_PT_roof_presets,
    VIEW3D_PT_roof_marker,
    VIEW3D_PT_roof,
    VIEW3D_PT_roof_details,
    VIEW3D_PT_roof_heights,
    VIEW3D_PT_roof_footprints,
    VIEW3D_PT_roof_quantities,
    VIEW3D_PT_roof_advanced,
    VIEW3D_PT_roof_marks,
    VIEW3D_PT_roof_fittings,
    VIEW3D_PT_roof_tools,
)


def register() -> None:
    fields.register()
    for cls in CLASSES:
        bpy.utils.register_class(cls)
    for name, draw in MENUS.items():
        getattr(bpy.types, name).append(draw)
    overlay.register()
    gable_tool.register()


def unregister() -> None:
    gable_tool.unregister()
    overlay.unregister()
    for name, draw in MENUS.items():
        getattr(bpy.types, name).remove(draw)
    for cls in reversed(CLASSES):
        bpy.utils.unregister_class(cls)
    fields.unregister()
