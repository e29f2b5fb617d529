"""New objects beside their source."""

from __future__ import annotations

import bpy
from bpy.types import Object, Scene
from mathutils import Matrix

from ..edit_mesh import is_editable


def add_object(source: Object, suffix: str, scene: Scene) -> Object:
    """An empty mesh at the source's origin and in its collections, with no rotation or scale."""
    name = f"{source.name} {suffix}"
    obj = bpy.data.objects.new(name, bpy.data.meshes.new(name))
    obj.matrix_world = Matrix.Translation(source.matrix_world.translation)
    shown = {scene.collection, *scene.collection.children_recursive}
    homes = [home for home in source.users_collection if home in shown and is_editable(home)]
    for home in homes or [scene.collection]:
        home.objects.link(obj)
    return obj
