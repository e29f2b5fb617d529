"""Objects that Blender does not evaluate. Plans are often put out of sight like that."""

from __future__ import annotations

from typing import Any

import bpy
import numpy as np


def is_disabled(obj: Any) -> bool:
    """Whether it is off in viewports or in no enabled collection; merely hidden is not."""
    view_layer: Any = bpy.context.view_layer
    return not obj.visible_get() and (
        obj.hide_viewport or not _holds(view_layer.layer_collection, obj)
    )


def world_matrix(obj: Any) -> np.ndarray:
    """A disabled object's own `matrix_world` is stale, and after loading a file it is lost."""
    if not is_disabled(obj):
        return np.array(obj.matrix_world, float)
    matrix = np.array(obj.matrix_basis, float)
    if obj.parent is not None:
        matrix = world_matrix(obj.parent) @ np.array(obj.matrix_parent_inverse) @ matrix
    return matrix.astype(np.float32).astype(float)


def _holds(layer: Any, obj: Any) -> bool:
    if layer.collection.hide_viewport:
        return False
    here = not layer.exclude and layer.collection.objects.get(obj.name) == obj
    return here or any(_holds(child, obj) for child in layer.children)
