"""The scene and the view layer that hold an object, which need not be the context's."""

from __future__ import annotations

from itertools import chain
from typing import Any

import bpy
from bpy.types import Object, Scene


def layer_of(obj: Object) -> Any:
    """A view layer that evaluates the object: the context's, or a window's, or any other.

    None if it is off in viewports or in no enabled collection; merely hidden is not.
    """
    if obj.visible_get():
        return bpy.context.view_layer
    if obj.hide_viewport:
        return None
    others = (layer for scene in bpy.data.scenes for layer in scene.view_layers)
    layers = chain(shown_layers(), others)
    return next((layer for layer in layers if _holds(_root(layer), obj)), None)


def shown_layers() -> list[Any]:
    """The context's view layer, and then each window's."""
    windows = getattr(bpy.context.window_manager, "windows", ())
    return [bpy.context.view_layer, *(window.view_layer for window in windows)]


def scene_of(obj: Object, preferred: Scene) -> Scene:
    """`preferred`, unless the object is in other scenes only."""
    if len(bpy.data.scenes) == 1:
        return preferred
    scenes: Any = obj.users_scene
    return preferred if preferred in scenes or not scenes else scenes[0]


def _root(layer: Any) -> Any:
    if layer.layer_collection is None:  # in Blender 5, until a new scene is first evaluated
        layer.update()
    return layer.layer_collection


def _holds(layer: Any, obj: Object) -> bool:
    if layer.collection.hide_viewport:
        return False
    here = not layer.exclude and layer.collection.objects.get(obj.name) == obj
    return here or any(_holds(child, obj) for child in layer.children)
