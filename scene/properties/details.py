"""What a .blend file keeps of a roof's details. Each is an object of its own, and a child."""

from typing import Any

import bpy
from bpy.props import (
    BoolProperty,
    FloatProperty,
    FloatVectorProperty,
    IntProperty,
    PointerProperty,
    StringProperty,
)
from bpy.types import Mesh, Object, PropertyGroup

from .callbacks import is_detail

# The fields of the engine's `Order`, with their labels.
COUNTS = {
    "tiles": "Tiles",
    "cut_tiles": "Of These Cut",
    "caps": "Caps",
    "downpipes": "Downpipes",
    "rafters": "Rafters",
}
LENGTHS = {
    "cap_length": "Capping",
    "lining_length": "Valley Lining",
    "flashing_length": "Flashing",
    "gutter_length": "Guttering",
    "downpipe_length": "Piping",
    "bargeboard_length": "Bargeboards",
    "soffit_length": "Soffits",
    "timber_length": "Timber",
}


class RoofwrightOrder(PropertyGroup):
    __annotations__ = {name: IntProperty(name=label) for name, label in COUNTS.items()} | {
        name: FloatProperty(name=label) for name, label in LENGTHS.items()
    }


class RoofwrightDetailEntry(PropertyGroup):
    """Its name says which detail it is: COVERING, CAPS, FLASHING, GUTTERS, BOARDS or TIMBERS."""

    object: PointerProperty(description="The child that shows this detail", type=Object)


class RoofwrightDetail(PropertyGroup):
    version: IntProperty(description="The format of this record; 0 if this is no detail")
    is_final: BoolProperty(description="Whether it follows no roof, as after Attach")
    matrix: FloatVectorProperty(description="Where it last was in the world", size=16)


class RoofwrightDetailMesh(PropertyGroup):
    key: StringProperty(description="A hash of all that it was built from")
    checksum: StringProperty(description="Of the mesh as it was built, to tell edits by hand")
    materials: StringProperty(description="The names of those that it was given, a line each")


GROUPS: dict[Any, Any] = {Object: RoofwrightDetail, Mesh: RoofwrightDetailMesh}


def details_of(stored: Any) -> dict[str, Any]:
    """A roof's objects by the names of their entries. Not one that is deleted or another's."""
    found = ((entry.name, entry.object) for entry in stored.details)
    own = ((name, obj) for name, obj in found if obj and obj.parent == stored.id_data)
    return {name: obj for name, obj in own if is_detail(obj) and obj.users_collection}


def register() -> None:
    for cls in (RoofwrightOrder, RoofwrightDetailEntry, *GROUPS.values()):
        bpy.utils.register_class(cls)
    for owner, cls in GROUPS.items():
        owner.roofwright_detail = PointerProperty(type=cls)


def unregister() -> None:
    for owner in GROUPS:
        del owner.roofwright_detail
    for cls in (*GROUPS.values(), RoofwrightDetailEntry, RoofwrightOrder):
        bpy.utils.unregister_class(cls)
