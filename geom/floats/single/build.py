"""`float_roof`: one footprint's roof in floats, or None."""

from itertools import repeat

from numpy.typing import ArrayLike

from ...errors import FootprintError
from ...footprint.outline import Outline, Rings, read_outline, ring_sizes
from ...footprint.pitches import read_weights
from ...roof.mesh import Roof
from .check import check
from .export import export, restored
from .faces import face_of, is_firm, is_open, level_ridges
from .kinetic import Declined
from .sweep import FloatSweep
from .walls import initial_front
from .weld import welded_faces

MOST_CORNERS = 300  # each reflex corner is tried against each wall, which the exact engine avoids


def float_roof(
    rings: Rings, pitch: ArrayLike | None, weights: ArrayLike | None, tolerance: float | None
) -> Roof | None:
    """The roof that the exact engine builds; None if it is declined, or the input is invalid."""
    try:
        if sum(ring_sizes(rings)) > MOST_CORNERS:
            return None
        outline = read_outline(rings, tolerance)
        return _build(outline, read_weights(outline, pitch, weights))
    except (FootprintError, Declined):
        return None


def _build(outline: Outline, speeds: list[float]) -> Roof:
    front = initial_front(outline, speeds)
    nodes = [(x, y, 0.0) for x, y in outline.points]
    corners, tolerance = len(nodes), front.tolerance
    sweep = FloatSweep(front.loops, nodes, tolerance)
    sweep.run()
    walls, faces = sweep.walls, [face_of(wall) for wall in sweep.walls]
    if is_firm(sweep, tolerance) and all(map(is_open, walls, faces, repeat(sweep))):
        level_ridges(sweep, tolerance)
    elif all(wall.weight for wall in walls):
        faces = welded_faces(walls, faces, nodes, corners, tolerance)
    else:
        raise Declined  # the exact engine's head start changes what is welded
    check(walls, faces, nodes, corners, tolerance)
    rows = restored(nodes, outline.corners, outline.origin, outline.unit, front.z_scale)
    return export(walls, faces, rows, front.stand_in)
