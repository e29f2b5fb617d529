"""Changing a user's mesh, the same way in either mode."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import Any

import bmesh
import bpy
from bmesh.types import BMesh, BMFace
from bpy.types import ID, Mesh


def is_editable(data: ID) -> bool:
    """Whether changes to it would be saved with this file."""
    return data.library is None and data.override_library is None


def own_mesh(obj: Any) -> Any:
    """The object's mesh, copied first if others use it too."""
    if not obj.data.is_editmode and obj.data.users - obj.data.use_fake_user > 1:
        obj.data = obj.data.copy()
    return obj.data


@contextmanager
def edited_bmesh(mesh: Mesh) -> Iterator[BMesh]:
    """A BMesh whose changes reach `mesh` when the block ends."""
    if mesh.is_editmode:
        yield bmesh.from_edit_mesh(mesh)
        bmesh.update_edit_mesh(mesh)
        return
    bm = bmesh.new()
    try:
        bm.from_mesh(mesh)
        yield bm
        bm.to_mesh(mesh)
        mesh.update()
    finally:
        bm.free()


@contextmanager
def in_object_mode() -> Iterator[None]:
    """Leave Edit Mode for a moment, since a roof cannot be rebuilt in it."""
    bpy.ops.object.mode_set(mode="OBJECT")
    try:
        yield
    finally:
        bpy.ops.object.mode_set(mode="EDIT")
        # An undo step in Edit Mode holds other objects too only if a data-block has come or gone.
        bpy.data.meshes.remove(bpy.data.meshes.new("Undo"))


def select_only(bm: BMesh, elements: Iterable[Any]) -> None:
    everything: Iterable[Any] = chain(bm.faces, bm.edges, bm.verts)
    for element in everything:
        if element.select:
            element.select_set(False)
    bm.select_history.clear()
    for element in elements:
        element.select_set(True)


def interpolate_corners(face: Any, source: BMFace) -> None:
    """The corners' UVs and attributes, but not the vertices', which the walls share."""
    for loop in face.loops:
        try:
            loop.copy_from_face_interp(source, False, False)
        except TypeError:  # Blender 3.4 wants the arguments as one tuple
            loop.copy_from_face_interp((source, False, False))
