"""Find the wall of a finished roof that is under the mouse."""

from __future__ import annotations

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from bpy.types import Object
from bpy_extras.view3d_utils import region_2d_to_origin_3d, region_2d_to_vector_3d

from ..attributes import FACE_KIND, SOURCE_EDGE
from ..failures import Failure
from ..live.roof_walls import RoofWalls
from ..properties.stored import plans_of, stored_mesh, stored_roof

NEAR = 7  # pixels from the top of a wall, within which it is picked through whatever hides it

_known: dict[str, tuple[object, RoofWalls | None]] = {}  # by roof, with what they were read from


class Pick(NamedTuple):
    walls: RoofWalls
    wall: int


def visible_walls(context: Any) -> list[RoofWalls]:
    """Of the roofs in view whose plans can be read."""
    roofs = [obj for obj in context.visible_objects if stored_roof(obj)]
    before = dict(_known)
    _known.clear()
    for roof in roofs:
        state = stored_mesh(roof.data).checksum, stored_roof(roof).problem
        old, walls = before.get(roof.name_full, (None, None))
        if walls := walls if old == state else _read(roof):
            walls.roof = roof  # undo invalidates the one that it was read from
        _known[roof.name_full] = state, walls
    return [walls for _, walls in _known.values() if walls]


def forget() -> None:
    _known.clear()


def pick(context: Any, mouse: tuple[float, float]) -> Pick | None:
    """`mouse` is in the pixels of the viewport's region."""
    candidates = visible_walls(context)
    near = [(*_nearest_top(context, walls, mouse), walls) for walls in candidates]
    distance, row, walls = min(near, key=lambda found: found[0], default=(np.inf, 0, None))
    if walls and distance < NEAR * (context.preferences.system.ui_scale or 1):
        return Pick(walls, int(walls.walls[row]))
    view = context.region, context.region_data, mouse
    ray = region_2d_to_origin_3d(*view), region_2d_to_vector_3d(*view)
    is_hit, place, _, face, hit, _ = context.scene.ray_cast(context.evaluated_depsgraph_get(), *ray)
    for walls in candidates if is_hit else ():
        if hit.original in (walls.roof, *plans_of(walls.roof)):
            point = walls.roof.matrix_world.inverted_safe() @ place
            found = _face_values(hit, face) if hit.original == walls.roof else (-1, -1)
            wall = walls.of_face(*found, point)
            return None if wall is None else Pick(walls, wall)
    return None


def pixels(context: Any, roof: Object, points: np.ndarray) -> np.ndarray:
    """Where points of the roof's mesh are in the region, as complex numbers; NaN behind the eye."""
    projection = np.array(context.region_data.perspective_matrix @ roof.matrix_world)
    x, y, _, w = (points @ projection[:, :3].T + projection[:, 3]).T
    w = np.where(w > 0, w, np.nan)
    return (x / w + 1) * context.region.width / 2 + 1j * (y / w + 1) * context.region.height / 2


def _read(roof: Object) -> RoofWalls | None:
    with suppress(Failure):  # the sidebar says why
        return walls if len((walls := RoofWalls(roof)).tails) else None
    return None


def _nearest_top(context: Any, walls: RoofWalls, mouse: tuple[float, float]) -> tuple[float, int]:
    """The distance in pixels, and the row."""
    tails, heads = (pixels(context, walls.roof, ends) for ends in (walls.tails, walls.heads))
    with np.errstate(all="ignore"):  # a wall that is seen end on cannot be picked
        shares = ((complex(*mouse) - tails) / (heads - tails)).real.clip(0, 1)
    distances = np.nan_to_num(abs(tails + shares * (heads - tails) - complex(*mouse)), nan=np.inf)
    return float(distances.min()), int(distances.argmin())


def _face_values(roof: Any, face: int) -> tuple[int, int]:
    """The kind and the source edge of a face that a ray has hit, after any modifiers."""
    found = (roof.data.attributes.get(name) for name in (FACE_KIND, SOURCE_EDGE))
    kind, source = (own.data[face].value if own and face < len(own.data) else -1 for own in found)
    return kind, source
