"""Render the dormers, chimneys and skylights from close up: `python docs/figures/fittings.py`.

Needs the bpy module and Pillow.
"""

import math
from collections.abc import Iterator
from typing import Any

import bpy
from close_ups import close_up, save

MANSARD = {"style": "MANSARD", "pitch": math.radians(22), "break_height": 2.2}
DORMER = {"location": (0, -4, 0), "width": 1.6, "height": 1.2, "overhang": 0.15}
# The words, the roof, the operator with its arguments, and what the camera sees: middle and width.
VIEWS: list[tuple[str, dict[str, Any], str, dict[str, Any], tuple[float, float, float], float]] = [
    *(
        (style.title(), {}, "dormer", DORMER | {"style": style}, (0, -3.4, 5.2), 4.4)
        for style in ("GABLE", "HIP", "SHED", "FLAT", "ARCHED")
    ),
    ("Flush with the wall", {}, "dormer", DORMER | {"location": (0, -5, 0)}, (0, -4.5, 3.9), 4.8),
    (
        "A row on a mansard",
        MANSARD,
        "dormer",
        DORMER | {"location": (0, -4.7, 0), "style": "ARCHED", "width": 1.1, "count": 3},
        (0, -4.3, 4.6),
        7,
    ),
    ("Chimney", {}, "chimney", {"location": (0, -0.5, 0)}, (0, -0.5, 8.1), 3),
    ("Skylights", {}, "skylight", {"location": (0, -3, 0), "count": 2}, (0, -3, 5.2), 3.4),
]


def add_house(options: dict[str, Any]) -> None:
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.mesh.primitive_cube_add(size=1, location=(0, 0, 1.5), scale=(14, 10, 3))
    house: Any = bpy.context.object
    bpy.ops.mesh.generate_roof(**{"style": "GABLE", "overhang": 0.4, "thickness": 0.15} | options)
    house.data.materials.append(bpy.data.materials["Roof Gable"])


def pictures() -> Iterator[Any]:
    for words, roof, kind, arguments, middle, width in VIEWS:
        add_house(roof)
        getattr(bpy.ops.object, f"roof_add_{kind}")(**arguments)
        yield close_up(words, (middle, width))


if __name__ == "__main__":
    save(pictures(), "fittings.jpg")
