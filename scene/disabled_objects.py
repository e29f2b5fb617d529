"""Objects that the context's view layer may not evaluate. Plans are often put out of its sight."""

from __future__ import annotations

from typing import Any

import bpy
import numpy as np

from .view_layers import layer_of


def is_disabled(obj: Any) -> bool:
    """Whether no view layer of any scene evaluates it."""
    return layer_of(obj) is None


def evaluated_object(obj: Any) -> Any:
    """The object with its modifiers applied, unless it is disabled."""
    layer: Any = layer_of(obj) or bpy.context.view_layer
    layer.update()
    return obj.evaluated_get(layer.depsgraph)


def world_matrix(obj: Any) -> np.ndarray:
    """`matrix_world` is stale until the object is evaluated, and lost on loading a file."""
    if layer := layer_of(obj):
        if layer != bpy.context.view_layer:
            layer.update()
        return np.array(obj.matrix_world, float)
    matrix = np.array(obj.matrix_basis, float)
    if obj.parent is not None:
        matrix = world_matrix(obj.parent) @ np.array(obj.matrix_parent_inverse) @ matrix
    return matrix.astype(np.float32).astype(float)
