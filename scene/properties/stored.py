"""What a .blend file keeps so that a roof stays editable. docs/files.md lists it all.

The object holds what the user asked for, and the mesh what was built. Undo can restore either
without the other, so each describes only itself.
"""

from typing import Any

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    FloatProperty,
    FloatVectorProperty,
    IntProperty,
    IntVectorProperty,
    PointerProperty,
    StringProperty,
)
from bpy.types import Mesh, Object, PropertyGroup

from .callbacks import (
    changed,
    details_are_shown,
    is_detail,
    may_be_plan,
    may_be_tile,
    show_details,
)
from .details import RoofwrightDetailEntry, RoofwrightOrder
from .options import PitchFields, RoofProperties, covering_field, style_field

FORMAT = 2
TILE = "The object to lay as the tile, lying flat with its lower end towards -Y"


class RoofwrightFurtherPlan(PropertyGroup):
    """It has the same three properties as a roof has for its first plan."""

    plan: PointerProperty(
        name="Joined",
        description="Another object of the same building; clear it to leave that object out",
        type=Object,
        poll=may_be_plan,
        update=changed,
    )
    selection: IntProperty(description="The number of the plan's attributes that pick its faces")
    upright: BoolProperty(description="Whether only those of them count that point up")


class RoofwrightRoof(RoofProperties, PitchFields, PropertyGroup):
    version: IntProperty(description="The format of these settings; 0 if this is no roof")
    plan: PointerProperty(
        name="Plan",
        description="The object that the roof is built on; clear it to keep the roof as it is",
        type=Object,
        poll=may_be_plan,
        update=changed,
    )
    live: BoolProperty(
        name="Live Update",
        description="Rebuild the roof whenever its plan or its settings change",
        default=True,
        options=set(),
        update=changed,
    )
    selection: IntProperty(description="The number of the plan's attributes that pick its faces")
    upright: BoolProperty(description="Whether only those of them count that point up")
    further_plans: CollectionProperty(
        description="The other objects that the roof covers or meets", type=RoofwrightFurtherPlan
    )
    problem: StringProperty(description="Why the last update fell short")
    plan_matrix: FloatVectorProperty(description="Where the plan last was", size=16)
    roof_matrix: FloatVectorProperty(description="Where the roof last was", size=16)
    own_axes: FloatVectorProperty(description="How the roof alone was turned and scaled", size=9)
    own_origin: FloatVectorProperty(description="Where the plan's origin is in the roof's mesh")
    identity: StringProperty(description="Set once it has fittings; only a fresh copy shares it")
    style_field: style_field()
    covering_field: covering_field()
    tile: PointerProperty(
        name="Tile", description=TILE, type=Object, poll=may_be_tile, update=changed
    )
    details: CollectionProperty(
        description="The children that dress it", type=RoofwrightDetailEntry
    )
    details_key: StringProperty(description="A hash of all that the details were built from")
    details_problem: StringProperty(description="Why the details fall short")
    wall_tops: StringProperty(description="The walls that the details were last fitted to")
    order: PointerProperty(
        description="The counts and lengths of the details", type=RoofwrightOrder
    )
    show_details: BoolProperty(
        name="Show in Viewport",
        description="Show the details in the viewport. They are rendered either way",
        options=set(),
        get=details_are_shown,
        set=show_details,
    )


class RoofwrightMesh(PropertyGroup):
    version: IntProperty(description="The format of this record", default=1)
    checksum: StringProperty(description="Of the mesh as it was built, to tell edits by hand")
    pieces: StringProperty(description="Which part of the mesh each footprint has")
    notes: StringProperty(description="Where the roof is not what its style promises, a line each")
    slots: IntVectorProperty(description="The material slot for each kind of face", size=5)
    fitting_slots: IntVectorProperty(
        description="Likewise for the kinds that only fittings have; -1 until there is one",
        size=4,
        default=(-1,) * 4,
    )
    fittings: StringProperty(description="Where each fitting stands, or why it is left out")
    quantities: FloatVectorProperty(
        description="Sloped area, ridge height, and lengths of ridges, hips, valleys, eaves, rakes",
        size=7,
    )
    abutments: FloatProperty(description="The length along which the roof meets higher walls")
    glazing: FloatProperty(description="The area of the glass in dormers and skylights")
    masonry: FloatProperty(description="The area of the chimneys' sides")


GROUPS: dict[Any, Any] = {Object: RoofwrightRoof, Mesh: RoofwrightMesh}


def stored_roof(obj: Object | None) -> Any:
    """A roof's settings, or None for any other object."""
    # Merely reading the property would add it to the object.
    if obj is None or obj.type != "MESH" or not obj.is_property_set("roofwright"):
        return None
    stored = obj.roofwright  # type: ignore[attr-defined]
    return stored if stored.version else None


def stored_mesh(mesh: Any) -> Any:
    return mesh.roofwright


def plan_entries(stored: Any) -> list[Any]:
    """Each has a `plan`, with its `selection` and `upright`."""
    return [entry for entry in (stored, *stored.further_plans) if entry.plan is not None]


def plans_of(roof: Object) -> list[Object]:
    return [entry.plan for entry in plan_entries(stored_roof(roof))]


def entries_in_use(stored: Any) -> list[Any]:
    """One for each plan, without the further ones that have been deleted."""
    entries: dict[Object, Any] = {}
    for entry in plan_entries(stored):
        entries.setdefault(entry.plan, entry)
    return [entry for plan, entry in entries.items() if plan.users_collection]


def plans_in_use(roof: Object) -> list[Object]:
    """One for each member of its footprints' snapshot."""
    return [entry.plan for entry in entries_in_use(stored_roof(roof))]


def roofs_of(plan: Object) -> list[Object]:
    if plan.users < 2:  # each roof is a user, so most objects need no search
        return []
    return [o for o in bpy.data.objects if stored_roof(o) and plan in plans_of(o) and o.users]


def dressed_by(obj: Any) -> Any:
    """The roof, or the plan with an attached one, if the object is a detail of it. Else None."""
    return obj.parent if is_detail(obj) else None


def register() -> None:
    bpy.utils.register_class(RoofwrightFurtherPlan)
    for owner, cls in GROUPS.items():
        bpy.utils.register_class(cls)
        owner.roofwright = PointerProperty(type=cls)


def unregister() -> None:
    for owner, cls in GROUPS.items():
        del owner.roofwright
        bpy.utils.unregister_class(cls)
    bpy.utils.unregister_class(RoofwrightFurtherPlan)
