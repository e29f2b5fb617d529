"""The objects that show details: making them, and giving them their materials and their place."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import bpy
import numpy as np
from bpy.types import Material, Object
from mathutils import Matrix

from ...geom.details.options import DetailOptions
from ..edit_mesh import is_editable, own_mesh
from ..properties.stored import FORMAT
from .detail_materials import detail_material
from .detail_mesh import is_edited
from .tile_nodes import NAME, tile_nodes


def wanted_details(options: DetailOptions) -> list[str]:
    """By the settings alone, so that reshaping a roof never adds or removes an object."""
    wanted = {
        "COVERING": options.covering != "NONE",
        "CAPS": options.ridge_caps,
        "FLASHING": options.covering != "NONE",
        "GUTTERS": options.gutters,
        "BOARDS": options.bargeboards or options.eaves == "BOXED",
        "TIMBERS": options.rafters or options.eaves == "OPEN",
    }
    return [name for name, is_wanted in wanted.items() if is_wanted]


def add_detail(parent: Object, name: str, scene: Any) -> Any:
    """With an empty mesh, and locked to its parent."""
    title = f"{parent.name} {name.title()}"
    obj: Any = bpy.data.objects.new(title, bpy.data.meshes.new(title))
    obj.parent, obj.roofwright_detail.version = parent, FORMAT
    obj.lock_location = obj.lock_rotation = obj.lock_scale = (True,) * 3
    if name == "COVERING":
        give_tile_modifier(obj)
    link_with(obj, parent, scene)
    return obj


def give_tile_modifier(obj: Any) -> None:
    """Unless it has one, under any name."""
    group = tile_nodes()
    if not any(m.name == NAME or getattr(m, "node_group", None) == group for m in obj.modifiers):
        obj.modifiers.new(NAME, "NODES").node_group = group


def link_with(obj: Object, parent: Object, scene: Any) -> None:
    homes: list[Any] = [home for home in parent.users_collection if is_editable(home)]
    for home in homes or [scene.collection]:
        home.objects.link(obj)


def remove_detail(obj: Any) -> None:
    bpy.data.batch_remove([obj, obj.data] if obj.data.users == 1 else [obj])


def release_detail(obj: Any) -> None:
    """From here on it is the user's, and nothing rebuilds or removes it."""
    obj.roofwright_detail.is_final = True
    obj.lock_location = obj.lock_rotation = obj.lock_scale = (False,) * 3


def place_detail(obj: Any, axes: np.ndarray, origin: np.ndarray) -> None:
    """Map its mesh into its parent's. One that the user has unlocked keeps its own transform."""
    matrix = Matrix(np.r_[np.c_[axes, origin], [[0, 0, 0, 1]]].tolist())
    if obj.matrix_parent_inverse != matrix:
        obj.matrix_parent_inverse = matrix
    # Applying the parent's transform changes that of its children.
    if _is_locked(obj) and obj.matrix_basis != Matrix():
        obj.matrix_basis = Matrix()


def give_materials(obj: Any, name: str, covering: str, tile: Any, metres: float) -> None:
    """The default, or those of a custom tile. A slot keeps what the user has put there."""
    wanted: Sequence[Material | None] = ()
    if tile is not None and name in ("COVERING", "CAPS"):
        wanted = [slot.material for slot in tile.material_slots][: 1 if name == "CAPS" else None]
    if not any(wanted):
        wanted = [detail_material(name, covering, metres)]
    if (names := "\n".join(map(_name, wanted))) == obj.data.roofwright_detail.materials:
        return
    mesh = own_mesh(obj)
    chosen = _chosen_materials(mesh)
    while len(mesh.materials) > max(len(wanted), max(chosen, default=-1) + 1):
        mesh.materials.pop()
    for slot, material in enumerate(wanted):
        if slot == len(mesh.materials):
            mesh.materials.append(material)
        elif slot not in chosen:
            mesh.materials[slot] = material
    mesh.roofwright_detail.materials = names


def has_own_materials(obj: Any) -> bool:
    is_linked = any(slot.link == "OBJECT" for slot in obj.material_slots)
    return is_linked or bool(_chosen_materials(obj.data))


def is_worked_on(obj: Any) -> bool:
    """Whether the user has edited it, moved it or built on it."""
    modifiers = [each for each in obj.modifiers if each.name != NAME]
    is_in_use = modifiers or obj.constraints or obj.animation_data or obj.children
    return bool(is_in_use) or not _is_locked(obj) or is_edited(obj)


def _is_locked(obj: Any) -> bool:
    return all((*obj.lock_location, *obj.lock_rotation, *obj.lock_scale))


def _chosen_materials(mesh: Any) -> list[int]:
    """The slots that hold another material than they were given."""
    given = dict(enumerate(mesh.roofwright_detail.materials.split("\n")))
    return [slot for slot, own in enumerate(mesh.materials) if _name(own) != given.get(slot, "")]


def _name(material: Material | None) -> str:
    return "" if material is None else material.name_full
