"""Coloured lines in the viewport, which nothing hides."""

from typing import Any

import bpy
import gpu
from gpu_extras.batch import batch_for_shader

# None of them is Blender's orange or white, which mean selected and active.
COLOURS = {
    "HIP": (0.2, 0.75, 1.0, 1.0),
    "GABLE": (1.0, 0.3, 0.75, 1.0),
    "HALF_HIP": (0.4, 0.9, 0.35, 1.0),
    "DUTCH_GABLE": (0.7, 0.55, 1.0, 1.0),
    "STYLE": (0.95, 0.9, 0.2, 1.0),  # only a length is marked, so the style decides the kind
}


def draw_lines(matrix: Any, ends: Any, colour: tuple[float, ...], width: float) -> None:
    """`ends` has two for each line."""
    preferences: Any = bpy.context.preferences
    state: Any = gpu.state
    stack: Any = gpu.matrix
    prefix = "3D_" if bpy.app.version < (4, 0) else ""
    shader: Any = gpu.shader.from_builtin(f"{prefix}POLYLINE_UNIFORM_COLOR")
    shader.bind()
    shader.uniform_float("viewportSize", state.viewport_get()[2:])
    shader.uniform_float("lineWidth", width * preferences.system.ui_scale)
    shader.uniform_float("color", colour)
    state.blend_set("ALPHA")
    with stack.push_pop():
        stack.multiply_matrix(matrix)
        batch_for_shader(shader, "LINES", {"pos": ends}).draw(shader)
    state.blend_set("NONE")
