"""Markers: the empties that stand for dormers, chimneys and skylights.

A marker is a child of a plan, so Blender carries it along, and every roof of that plan heeds it.
Nothing points to one, so it can be deleted, duplicated and undone like any other object.
"""

from __future__ import annotations

import hashlib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import bpy
from bpy.props import FloatVectorProperty, IntProperty, PointerProperty, StringProperty
from bpy.types import Object, PropertyGroup

from ...geom.fittings.fitting import Chimney, Dormer, Fitting, Skylight
from ...geom.option_row import rows_of
from .options import pitch_fields, read_values, row_properties
from .stored import roofs_of

SORTS: tuple[type[Fitting], ...] = Dormer, Chimney, Skylight
ROWS = {sort: rows_of(sort) for sort in SORTS}


class DormerProperties:
    __annotations__ = dict(row_properties(ROWS[Dormer])) | pitch_fields(ROWS[Dormer])


class ChimneyProperties:
    __annotations__ = dict(row_properties(ROWS[Chimney]))


class SkylightProperties:
    __annotations__ = dict(row_properties(ROWS[Skylight]))


class MarkerProperties:
    __annotations__ = {
        "version": IntProperty(description="The format of these settings; 0 if this is no marker"),
        "refusal": StringProperty(description="Why it is left out, or some of its row"),
        "last_place": FloatVectorProperty(description="In the world, at its roof's last update"),
    }


class RoofwrightDormer(DormerProperties, MarkerProperties, PropertyGroup):
    pass


class RoofwrightChimney(ChimneyProperties, MarkerProperties, PropertyGroup):
    pass


class RoofwrightSkylight(SkylightProperties, MarkerProperties, PropertyGroup):
    pass


GROUPS = {Dormer: RoofwrightDormer, Chimney: RoofwrightChimney, Skylight: RoofwrightSkylight}
NAMES = {sort: f"roofwright_{sort.__name__.lower()}" for sort in SORTS}  # on the object


class Marker(NamedTuple):
    obj: Any
    sort: type[Fitting]
    stored: Any

    def values(self) -> dict[str, Any]:
        """As the engine takes them."""
        return read_values(self.stored, ROWS[self.sort])

    def stamp(self, plans: Sequence[Object]) -> int:
        """A hash of its settings and its place, on one of these plans of a roof."""
        obj = self.obj
        place = plans.index(obj.parent), obj.location[:], [r[:] for r in obj.matrix_parent_inverse]
        words = repr((self.sort.__name__, self.values(), place)).encode()
        return int.from_bytes(hashlib.sha256(words).digest()[:8], "little")


MarkersByPlan = Mapping[Object, Sequence[Marker]]


def marker_of(obj: Any) -> Marker | None:
    for sort, name in NAMES.items() if obj is not None and obj.type == "EMPTY" else ():
        # Merely reading the property would add it to the object.
        if obj.is_property_set(name) and (stored := getattr(obj, name)).version:
            return Marker(obj, sort, stored)
    return None


def markers_by_plan() -> dict[Object, list[Marker]]:
    """All that are not deleted, in the order of their names."""
    found = [marker for obj in bpy.data.objects if (marker := marker_of(obj)) and obj.parent]
    homes = [*bpy.data.collections, *(scene.collection for scene in bpy.data.scenes)]
    present = {obj for home in homes for obj in home.objects} if found else set()
    by_plan = defaultdict(list)
    for marker in found:
        if marker.obj in present:
            by_plan[marker.obj.parent].append(marker)
    return dict(by_plan)


def markers_on(plans: Sequence[Object], by_plan: MarkersByPlan | None = None) -> list[Marker]:
    """Give `by_plan` to save a search through all objects."""
    by_plan = markers_by_plan() if by_plan is None else by_plan
    return [marker for plan in dict.fromkeys(plans) for marker in by_plan.get(plan, ())]


def roofs_under(obj: Any) -> list[Object]:
    """Those that heed it, if it is a marker."""
    return roofs_of(obj.parent) if marker_of(obj) and obj.parent else []


def register() -> None:
    for sort, cls in GROUPS.items():
        bpy.utils.register_class(cls)
        setattr(Object, NAMES[sort], PointerProperty(type=cls))


def unregister() -> None:
    for sort, cls in GROUPS.items():
        delattr(Object, NAMES[sort])
        bpy.utils.unregister_class(cls)
