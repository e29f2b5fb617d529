"""The operators, one a file. Each reads the context, calls `scene` and reports."""

import bpy

from .generate_roof import MESH_OT_generate_roof
from .mark_gable import MESH_OT_roof_mark_gable
from .set_pitch import MESH_OT_roof_set_pitch

CLASSES = (MESH_OT_generate_roof, MESH_OT_roof_set_pitch, MESH_OT_roof_mark_gable)


def register() -> None:
    for cls in CLASSES:
        bpy.utils.register_class(cls)


def unregister() -> None:
    for cls in reversed(CLASSES):
        bpy.utils.unregister_class(cls)
