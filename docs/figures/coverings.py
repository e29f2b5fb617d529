"""Render the coverings and the trim from close up: `python docs/figures/coverings.py`.

Needs the bpy module and Pillow.
"""

from collections.abc import Iterator
from typing import Any

import bpy
from close_ups import close_up, save

KINDS = ["PLAIN_TILE", "PANTILE", "BARREL_TILE", "SLATE", "SHINGLE", "STANDING_SEAM", "CORRUGATED"]
TRIM = {"ridge_caps": True, "gutters": True, "bargeboards": True}


def add_house(**options: Any) -> Any:
    """With a wing. Returns the roof."""
    ops: Any = bpy.ops
    ops.wm.read_homefile(use_empty=True)
    plaster: Any = bpy.data.materials.new("Plaster")
    plaster.diffuse_color = 0.5, 0.45, 0.36, 1
    for middle, size in (((0, 0, 1.5), (10, 6, 3)), ((-2.5, -4, 1.5), (3.6, 2, 3))):
        ops.mesh.primitive_cube_add(size=1, location=middle, scale=size)
        bpy.context.object.data.materials.append(plaster)  # type: ignore[union-attr]
    ops.object.select_all(action="SELECT")
    ops.mesh.generate_roof(join=True, match_walls=True, overhang=0.45, thickness=0.12, **options)
    return bpy.context.object


def pictures() -> Iterator[Any]:
    for kind in KINDS:
        add_house(covering=kind, **TRIM)
        yield close_up(kind.replace("_", " ").title(), ((4.75, -3, 3.05), 2.8), 22)
    add_house(style="GABLE", covering="PANTILE", eaves="OPEN", **TRIM)
    yield close_up("Open eaves", ((-0.5, -4.1, 2.8), 3.6), -8)
    add_house(rafters=True).hide_render = True
    yield close_up("Rafters", ((0.5, -1.2, 3.9), 11), 25)


if __name__ == "__main__":
    save(pictures(), "coverings.jpg")
