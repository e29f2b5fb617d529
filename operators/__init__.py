"""The operators, one a file. Each reads the context, calls `scene` and reports."""

import bpy

from .add_fitting import ADD_FITTING
from .generate_roof import MESH_OT_generate_roof
from .import_footprints import FILE_HANDLERS, IMPORT_SCENE_OT_building_footprints
from .make_plain import OBJECT_OT_roof_details_make_plain
from .marks.mark_gable import MESH_OT_roof_mark_gable
from .marks.set_eave_height import MESH_OT_roof_set_eave_height
from .marks.set_kind import MESH_OT_roof_set_kind
from .marks.set_overhang import MESH_OT_roof_set_overhang
from .marks.set_pitch import MESH_OT_roof_set_pitch
from .marks.set_style import MESH_OT_roof_set_style
from .presets import OBJECT_OT_roof_preset_add, OBJECT_OT_roof_preset_apply
from .straight_inset import MESH_OT_straight_inset
from .straight_skeleton import MESH_OT_straight_skeleton
from .toggle_gable import OBJECT_OT_roof_toggle_gable
from .update_roof import OBJECT_OT_roof_update

CLASSES = (
    IMPORT_SCENE_OT_building_footprints,
    *FILE_HANDLERS,
    MESH_OT_generate_roof,
    MESH_OT_roof_mark_gable,
    MESH_OT_roof_set_eave_height,
    MESH_OT_roof_set_kind,
    MESH_OT_roof_set_overhang,
    MESH_OT_roof_set_pitch,
    MESH_OT_roof_set_style,
    MESH_OT_straight_inset,
    MESH_OT_straight_skeleton,
    *ADD_FITTING,
    OBJECT_OT_roof_details_make_plain,
    OBJECT_OT_roof_preset_add,
    OBJECT_OT_roof_preset_apply,
    OBJECT_OT_roof_toggle_gable,
    OBJECT_OT_roof_update,
)


def register() -> None:
    for cls in CLASSES:
        bpy.utils.register_class(cls)


def unregister() -> None:
    for cls in reversed(CLASSES):
        bpy.utils.unregister_class(cls)
