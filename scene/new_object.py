"""Roofs as an object of their own, written in bulk."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import Any

import bpy
import numpy as np
from bpy.types import Mesh, Object, Scene

from .building import PlacedRoof
from .editing import is_editable


def add_roof_object(source: Object, roofs: Sequence[PlacedRoof], scene: Scene) -> Object:
    """At the source's origin and in its collections, with no rotation or scale of its own."""
    name = f"{source.name} Roof"
    mesh = bpy.data.meshes.new(name)
    fill_mesh(mesh, roofs)
    obj = bpy.data.objects.new(name, mesh)
    obj.location = source.matrix_world.translation
    shown = {scene.collection, *scene.collection.children_recursive}
    homes = [home for home in source.users_collection if home in shown and is_editable(home)]
    for home in homes or [scene.collection]:
        home.objects.link(obj)
    return obj


def fill_mesh(mesh: Mesh, roofs: Sequence[PlacedRoof]) -> None:
    """Write the roofs into an empty mesh."""
    faces = [face for placed in roofs for face in placed.roof.faces]
    sizes = np.fromiter(map(len, faces), np.int32, len(faces))
    firsts = np.cumsum([0] + [len(placed.points) for placed in roofs[:-1]])
    shifts = np.repeat(np.repeat(firsts, [len(placed.roof.faces) for placed in roofs]), sizes)
    corners = np.fromiter(chain.from_iterable(faces), np.int32, len(shifts)) + shifts
    points = np.concatenate([placed.points for placed in roofs])

    mesh.vertices.add(len(points))
    mesh.loops.add(len(corners))
    mesh.polygons.add(len(faces))
    _write(mesh.vertices, "co", points.astype(np.float32).ravel())
    _write(mesh.loops, "vertex_index", corners.astype(np.int32))
    _write(mesh.polygons, "loop_start", (np.cumsum(sizes) - sizes).astype(np.int32))
    if bpy.app.version < (3, 6):  # later versions derive it
        _write(mesh.polygons, "loop_total", sizes)
    _write(mesh.polygons, "use_smooth", np.zeros(len(faces), bool))
    mesh.update(calc_edges=True)


def _write(collection: Any, name: str, values: np.ndarray) -> None:
    collection.foreach_set(name, values)
