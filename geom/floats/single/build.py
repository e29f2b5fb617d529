"""`float_roof`: one footprint's roof in floats, or None."""

from numpy.typing import ArrayLike

from ...errors import FootprintError
from ...footprint.outline import Outline, Rings, read_outline, ring_sizes
from ...footprint.pitches import read_weights
from ...gc_pause import collector_paused
from ...roof.mesh import Roof
from ...tolerances import GRAZE
from .aligned import align, slip
from .faces import face_of, loose_arcs
from .finish import Placement, finished_roof
from .kinetic import Declined, Misaligned
from .skeleton import FloatSkeleton
from .sweep import FloatSweep
from .walls import initial_front

MOST_CORNERS = 300  # each reflex corner is tried against each wall, which the exact engine avoids


@collector_paused()
def float_roof(
    rings: Rings, pitch: ArrayLike | None, weights: ArrayLike | None, tolerance: float | None
) -> Roof | None:
    """The roof that the exact engine builds; None if it is declined, or the input is invalid."""
    try:
        if sum(ring_sizes(rings)) > MOST_CORNERS:
            return None
        outline = read_outline(rings, tolerance)
        speeds = read_weights(outline, pitch, weights)
        try:
            return _build(outline, speeds)
        except Misaligned:
            return _build(outline, speeds, aligns=True)
    except (FootprintError, Declined):
        return None


def _build(outline: Outline, speeds: list[float], aligns: bool = False) -> Roof:
    front = initial_front(outline, speeds)
    nodes = [(x, y, 0.0) for x, y in outline.points]
    corners, tolerance = len(nodes), front.tolerance
    moved = align(front.loops, nodes, tolerance) if aligns else {}
    sweep = FloatSweep(front.loops, nodes, tolerance)
    sweep.run()
    walls, faces = sweep.walls, [face_of(wall) for wall in sweep.walls]
    stray = slip(moved, dict(zip(walls, faces)), nodes) if moved else 0.0
    if stray > GRAZE * tolerance:
        raise Declined
    is_displaced = aligns or not all(wall.weight for wall in walls)
    skeleton = FloatSkeleton(walls, faces, nodes, corners, tolerance, is_displaced)
    place = Placement(outline.corners, front.stand_in, outline.origin, outline.unit, front.z_scale)
    return finished_roof(skeleton, loose_arcs(sweep, is_displaced, stray), place)
