"""Details that follow no roof: those of an attached one, and those that are made plain meshes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import bpy
from bpy.types import Object, Scene
from mathutils import Matrix

from ...geom.arrays.vectors import inverse
from ..compute.details import DetailCall
from ..compute.pieces import RoofPieces
from ..disabled_objects import world_matrix
from ..edit_mesh import is_editable, own_mesh
from ..failures import Failure
from ..live.details import fill_meshes, left_out
from ..properties.details import details_of
from ..properties.options import write_settings
from ..properties.settings import Settings
from ..properties.stored import stored_roof
from ..read.footprints import MeshFootprints
from ..read.tile import read_tile
from ..read.wall_tops import read_wall_tops
from ..units import metres
from ..view_layers import scene_of
from ..write import detail_objects as objects
from ..write.detail_mesh import check_realisable, has_instances, realise_tiles, write_detail
from ..write.tile_nodes import NAME

SWITCHED = "covering", "ridge_caps", "bargeboards", "gutters", "eaves", "rafters"


def dress_attached(
    plan: Object, footprints: MeshFootprints, member: int, pieces: RoofPieces, scene: Scene
) -> list[str]:
    """The plan is that member of the snapshot, and gets them as children. Returns notes."""
    settings, unit = footprints.settings, metres(scene_of(plan, scene))
    if not settings.has_details:
        return []
    tile = bpy.data.objects.get(settings.tile) if settings.covering == "CUSTOM" else None
    walls = read_wall_tops(footprints)
    call = DetailCall(pieces.arrays, walls, settings, unit, read_tile(tile) if tile else None)
    details, problem = call.run(plan.name)
    own = footprints.snapshot.members[member]
    axes = inverse(own.axes)
    for name in objects.wanted_details(settings):
        if name in details.meshes or (name == "COVERING" and details.order.tiles):
            obj = objects.add_detail(plan, name, scene)
            objects.give_materials(obj, name, settings.covering, tile, unit)
            objects.place_detail(obj, axes, axes @ (footprints.snapshot.origin - own.origin))
            write_detail(obj.data, name, details, tile)
            objects.release_detail(obj)
    return left_out(problem)


def make_plain(parents: Sequence[Object], chosen: Sequence[Any], scene: Scene) -> list[Object]:
    """Make these details of those objects plain meshes, and return the ones that have faces.

    A roof's settings then ask for no details, or it would get a second set. After a Failure
    nothing has changed.
    """
    roofs: list[Any] = [obj for obj in parents if stored_roof(obj) and stored_roof(obj).details]
    for obj in (*roofs, *chosen):
        if not (is_editable(obj) and is_editable(obj.data)):
            raise Failure("the object is linked from another file", "make it local", obj.name)
    for roof in (roof for roof in roofs if stored_roof(roof).live):
        fill_meshes(roof, scene)
    for obj in filter(has_instances, chosen):
        check_realisable(obj)
    for obj in chosen:
        if has_instances(obj):
            realise_tiles(own_mesh(obj))
        if NAME in obj.modifiers:
            obj.modifiers.remove(obj.modifiers[NAME])
        obj.hide_viewport = False  # exporters pass over what is disabled
    plain = [obj for obj in chosen if obj.data.polygons or objects.is_worked_on(obj)]
    for roof in roofs:
        stored = stored_roof(roof)
        empty = [obj for obj in details_of(stored).values() if obj not in plain]
        stored.details.clear()
        for obj in empty:
            objects.remove_detail(obj)
        _undress(stored)
        fill_meshes(roof, scene)
    for obj in plain:
        objects.release_detail(obj)
        _hold_place(obj)
    return plain


def _hold_place(obj: Any) -> None:
    """Parent it as Ctrl P would, so that it stays where it is if its parent is deleted."""
    if obj.animation_data is None and obj.matrix_basis == Matrix():
        local = obj.matrix_parent_inverse.copy()
        obj.matrix_basis = Matrix(world_matrix(obj.parent).tolist()) @ local
        obj.matrix_parent_inverse = local @ obj.matrix_basis.inverted_safe()


def _undress(stored: Any) -> None:
    """Without the callbacks, which would make objects for the details that are still on."""
    version, stored.version = stored.version, 0
    write_settings(stored, Settings(), SWITCHED)
    stored.version = version
