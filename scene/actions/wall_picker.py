"""Find what is under the mouse: a finished roof, or a wall of one."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from bpy.types import Object
from bpy_extras.view3d_utils import region_2d_to_origin_3d, region_2d_to_vector_3d

from ..attributes import FACE_KIND, SOURCE_EDGE
from ..live.roof_walls import RoofWalls, known_walls
from ..properties.stored import dressed_by, plans_of, stored_roof

NEAR = 5  # pixels from the top of a wall, within which it is picked through whatever hides it
AWAY = -0.2  # a cosine: seen from above, no wall faces away


class Pick(NamedTuple):
    walls: RoofWalls
    wall: int


def visible_walls(context: Any) -> list[RoofWalls]:
    """Of the roofs in view that are built on meshes."""
    found = (known_walls(obj) for obj in context.visible_objects if stored_roof(obj))
    return [walls for walls in found if walls]


def are_shown(context: Any, walls: RoofWalls) -> np.ndarray:
    """The open walls that do not face away. The others would cross the faces that are in front."""
    to_eye = context.region_data.view_matrix[2].xyz @ walls.roof.matrix_world.to_3x3()
    return walls.is_open & (walls.outwards @ to_eye.normalized() > AWAY)


def pick(context: Any, mouse: tuple[float, float]) -> Pick | None:
    """`mouse` is in the pixels of the viewport's region."""
    candidates = visible_walls(context)
    near = [(*_nearest_top(context, walls, mouse), walls) for walls in candidates]
    distance, row, walls = min(near, key=lambda found: found[0], default=(np.inf, 0, None))
    if walls and distance < NEAR * (context.preferences.system.ui_scale or 1):
        return Pick(walls, int(walls.walls[row]))
    place, face, hit = _cast(context, context.region, mouse)
    for walls in candidates if hit else ():
        if hit.original in (walls.roof, *plans_of(walls.roof)):
            point = walls.roof.matrix_world.inverted_safe() @ place
            found = _face_values(hit, face) if hit.original == walls.roof else (-1, -1)
            wall = walls.of_face(*found, point)
            return None if wall is None else Pick(walls, wall)
    return None


def roof_at(context: Any, mouse: tuple[float, float]) -> tuple[Object, Any] | None:
    """The roof that shows at a pixel of the window, and that point in world space."""
    viewports = (area for area in context.screen.areas if area.type == "VIEW_3D")
    for region in (r for area in viewports for r in area.regions if r.type == "WINDOW"):
        x, y = mouse[0] - region.x, mouse[1] - region.y
        if 0 <= x < region.width and 0 <= y < region.height:
            place, _, hit = _cast(context, region, (x, y))
            return (hit.original, place) if hit and stored_roof(hit.original) else None
    return None


def _cast(context: Any, region: Any, mouse: tuple[float, float]) -> Any:
    view = region, region.data, mouse
    origin, heading = region_2d_to_origin_3d(*view), region_2d_to_vector_3d(*view)
    return cast_ray(context, origin, heading)


def cast_ray(context: Any, origin: Any, heading: Any) -> tuple[Any, int, Any]:
    """The place, the face and the object that it hits, if any. It passes through details."""
    depsgraph = context.evaluated_depsgraph_get()
    is_hit, place, _, face, hit, _ = context.scene.ray_cast(depsgraph, origin, heading)
    if not is_hit or not stored_roof(roof := dressed_by(hit.original)) or not roof.visible_get():
        return place, face, hit if is_hit else None
    roof, back = roof.evaluated_get(depsgraph), roof.matrix_world.inverted_safe()
    is_hit, under, _, face = roof.ray_cast(back @ origin, back.to_3x3() @ heading)
    return (roof.matrix_world @ under, face, roof) if is_hit else (place, -1, roof)


def pixels(context: Any, roof: Object, points: np.ndarray) -> np.ndarray:
    """Where points of the roof's mesh are in the region, as complex numbers; NaN behind the eye."""
    projection = np.array(context.region_data.perspective_matrix @ roof.matrix_world)
    x, y, _, w = (points @ projection[:, :3].T + projection[:, 3]).T
    w = np.where(w > 0, w, np.nan)
    return (x / w + 1) * context.region.width / 2 + 1j * (y / w + 1) * context.region.height / 2


def _nearest_top(context: Any, walls: RoofWalls, mouse: tuple[float, float]) -> tuple[float, int]:
    """The distance in pixels, and the row."""
    tails, heads = (pixels(context, walls.roof, ends) for ends in (walls.tails, walls.heads))
    with np.errstate(all="ignore"):  # a wall that is seen end on cannot be picked
        shares = ((complex(*mouse) - tails) / (heads - tails)).real.clip(0, 1)
    distances = np.nan_to_num(abs(tails + shares * (heads - tails) - complex(*mouse)), nan=np.inf)
    distances[~are_shown(context, walls)] = np.inf
    return float(distances.min()), int(distances.argmin())


def _face_values(roof: Any, face: int) -> tuple[int, int]:
    """The kind and the source edge of a face that a ray has hit, after any modifiers."""
    found = (roof.data.attributes.get(name) for name in (FACE_KIND, SOURCE_EDGE))
    kind, source = (
        own.data[face].value if own and 0 <= face < len(own.data) else -1 for own in found
    )
    return kind, source
