"""Keep an editable roof's details up to date.

Their objects and materials are made when a setting changes, and so within its undo step: undo would
free one that a timer had made while others still refer to it. Their meshes may be filled later.
"""

from __future__ import annotations

import base64
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene
from mathutils import Matrix

from ...geom.arrays.vectors import inverse, transformed
from ...geom.details.eaves import WallTops
from ..compute.details import DetailCall
from ..edit_mesh import is_editable, own_mesh
from ..failures import Failure
from ..mesh_arrays import BUILT_IN, read_attribute, read_column
from ..properties.callbacks import is_detail, may_be_tile
from ..properties.details import details_of
from ..properties.options import read_settings
from ..properties.stored import FORMAT, stored_roof
from ..read.footprints import MeshFootprints
from ..read.roof_plans import read_footprints
from ..read.tile import read_tile
from ..read.wall_tops import read_wall_tops
from ..units import metres
from ..view_layers import scene_of
from ..write import detail_objects as objects
from ..write.detail_mesh import is_edited, write_detail
from ..write.roof_mesh import ATTRIBUTES
from .transform import mesh_space, roof_matrix

STALE = "the detail has been edited by hand, and no longer follows the roof"


def dress_now(
    roof: Object, scene: Scene, overwrite: bool = False, footprints: MeshFootprints | None = None
) -> list[str]:
    """Both steps, for an operator. Returns notes for its report."""
    settle_objects(roof, scene)
    if overwrite and _can_dress(roof) and (obj := details_of(stored_roof(roof)).get("COVERING")):
        objects.give_tile_modifier(obj)  # the user may have applied it
    fill_meshes(roof, scene, overwrite, footprints)
    return left_out(stored_roof(roof).details_problem)


def left_out(problem: str) -> list[str]:
    """For a report."""
    return [f"Details left out: {problem}"] if problem else []


def settle_objects(roof: Object, scene: Scene) -> None:
    """Give the roof an object for each detail that its settings ask for, and no others."""
    stored = stored_roof(roof)
    wanted = objects.wanted_details(read_settings(stored))
    if not (wanted or stored.details) or not _can_dress(roof):
        return
    _copy_shared(roof, scene)
    present, is_shown = details_of(stored), stored.show_details
    for index, entry in reversed(list(enumerate(stored.details))):
        obj, is_own = entry.object, entry.name in present
        if is_own and (entry.name in wanted or not is_spare(obj)):
            continue
        stored.details.remove(index)
        if is_detail(obj) and is_editable(obj):
            is_taken = obj.users and not is_own  # the user has given it another parent
            (objects.release_detail if is_taken else objects.remove_detail)(obj)
    unit = metres(scene_of(roof, scene))
    for name in wanted:
        if name not in present:
            present[name] = objects.add_detail(roof, name, scene)
            present[name].hide_viewport = not is_shown
            entry = stored.details.add()
            entry.name, entry.object = name, present[name]
        objects.give_materials(present[name], name, stored.covering, _tile(stored), unit)


def fill_meshes(
    roof: Any, scene: Scene, overwrite: bool = False, footprints: MeshFootprints | None = None
) -> bool:
    """Returns whether they were out of date. `overwrite` discards edits made by hand."""
    stored = stored_roof(roof)
    if not (stored.details or stored.details_key) or not _can_dress(roof) or roof.data.is_editmode:
        return False
    space, tile, present = mesh_space(roof), _tile(stored), details_of(stored)
    arrays = {name: read_column(roof.data, name) for name in BUILT_IN}
    arrays |= {name: read_attribute(roof.data, *row) for name, row in ATTRIBUTES.items()}
    arrays["points"] = transformed(arrays["points"] - space.origin, inverse(space.axes))
    walls, unit = _walls(roof, footprints), metres(scene_of(roof, scene))
    call = DetailCall(arrays, walls, read_settings(stored), unit, tile and read_tile(tile))
    key = call.key() if stored.details else ""
    stale = {n: o for n, o in present.items() if overwrite or o.data.roofwright_detail.key != key}
    for obj in present.values():
        objects.place_detail(obj, *space)
        matrix = roof_matrix(roof) @ np.array(obj.matrix_parent_inverse @ obj.matrix_basis)
        obj.roofwright_detail.matrix = matrix.ravel()
    if not stale and stored.details_key == key and STALE not in stored.details_problem:
        return False
    details, problem = call.run(roof.name)
    for name, obj in stale.items():
        if obj.data.is_editmode or (is_edited(obj) and not overwrite):
            problem = problem or str(Failure(STALE, "delete it and update the roof", obj.name))
        else:
            _clear_additions(obj)
            write_detail(obj.data, name, details, tile)
            obj.data.roofwright_detail.key = key
    stored.details_key, stored.details_problem = key, problem
    for name, value in vars(details.order).items():
        setattr(stored.order, name, value)
    return True


def follow_roofs(scene: Scene) -> None:
    """Give a roof that was duplicated alone its own details, and remove those of a deleted one."""
    roofs = [o for o in bpy.data.objects if (stored := stored_roof(o)) and stored.details]
    roofs = [roof for roof in roofs if roof.users_collection]
    for roof in filter(_can_dress, roofs):
        _copy_shared(roof, scene)
    claimed = {entry.object for roof in roofs for entry in stored_roof(roof).details}
    unclaimed: list[Any] = [o for o in bpy.data.objects if is_detail(o) and o not in claimed]
    for obj in (o for o in unclaimed if is_editable(o) and not o.roofwright_detail.is_final):
        if obj.parent is not None and obj.parent.users_collection:  # the user's copy of one
            objects.release_detail(obj)
        elif objects.is_worked_on(obj):
            obj.parent = None  # Blender does not keep the place of a deleted object's child
            obj.matrix_basis = Matrix(np.reshape(obj.roofwright_detail.matrix, (4, 4)).tolist())
            objects.release_detail(obj)
        else:
            objects.remove_detail(obj)


def is_spare(obj: Object) -> bool:
    """Whether nothing of the user's would go with this detail."""
    return not (objects.is_worked_on(obj) or objects.has_own_materials(obj))


def _can_dress(roof: Object) -> bool:
    return is_editable(roof) and stored_roof(roof).version <= FORMAT


def _tile(stored: Any) -> Any:
    """A script can assign any object."""
    is_laid = stored.covering == "CUSTOM" and stored.tile and may_be_tile(stored, stored.tile)
    return stored.tile if is_laid else None


def _copy_shared(roof: Object, scene: Scene) -> None:
    """A fresh duplicate still names the details of its original."""
    for entry in stored_roof(roof).details:
        obj = entry.object
        original = stored_roof(obj.parent) if obj and obj.parent != roof else None
        if original and obj in details_of(original).values():
            copy = entry.object = obj.copy()
            copy.name, copy.data = f"{roof.name} {entry.name.title()}", obj.data.copy()
            copy.parent, copy.matrix_parent_inverse = roof, obj.matrix_parent_inverse
            objects.link_with(copy, roof, scene)


def _walls(roof: Object, footprints: MeshFootprints | None) -> WallTops:
    """Those that it last had, if its plan is gone."""
    stored = stored_roof(roof)
    try:
        walls = read_wall_tops(read_footprints(roof) if footprints is None else footprints)
        text = base64.b64encode(np.column_stack(walls).astype("<f4").tobytes()).decode()
    except Failure:
        text = stored.wall_tops
    if stored.wall_tops != text:
        stored.wall_tops = text
    table = np.frombuffer(base64.b64decode(text), "<f4").reshape(-1, 7).astype(float)
    return WallTops(table[:, :3], table[:, 3:6], table[:, 6])


def _clear_additions(obj: Any) -> None:
    if own_mesh(obj).shape_keys:
        obj.shape_key_clear()
    obj.vertex_groups.clear()
