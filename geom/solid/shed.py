"""The plane of a shed roof."""

import math

from ..footprint.walls import Footprint, typical_edge
from ..options import Options
from ..planar.headings import rounded
from ..planar.predicates import Point, left_normal
from ..styles.eave_heights import above_eaves
from ..styles.marks import Marks
from .terrain import Slant

NO_PITCH = "a shed roof has no pitch, as every edge is a gable"


def shed_plane(footprint: Footprint, options: Options, marks: Marks) -> Slant:
    """In local units, through the lowest corner, at the pitch of the wall that it falls towards."""
    outline, points, ridge = footprint.outline, footprint.outline.points, options.ridge_height
    weights = [0.0 if marks.is_gable(edge) else w for edge, w in enumerate(marks.weights)]
    walls = [
        (points[wall[0].tail], points[wall[-1].head], typical_edge(wall, points))
        for loop in footprint.loops
        for wall in loop
    ]
    sloping = [wall for wall in walls if weights[wall[2]]]
    if not sloping:
        raise outline.refusal(NO_PITCH, "give one edge a pitch", points[0], outline.rings[0])
    if options.direction is not None:
        x, y = -math.cos(angle := math.radians(options.direction)), -math.sin(angle)
    elif abutments := [(b, a, edge) for a, b, edge in walls if marks.abuts[edge]]:
        x, y = _left_of_longest(abutments)
    else:
        x, y = _left_of_longest(sloping)
        if options.orientation == "ACROSS":
            x, y = y, -x
    _, _, edge = max(sloping, key=lambda w: (w[1][0] - w[0][0]) * y - (w[1][1] - w[0][1]) * x)
    runs = [a[0] * x + a[1] * y for a, _, _ in walls]
    rise = 1 / weights[edge]
    if ridge is not None:
        rise = above_eaves(ridge, marks.eave_heights[edge]) / outline.unit / (max(runs) - min(runs))
    return Slant(x * rise, y * rise, -min(runs) * rise, edge)


def _left_of_longest(walls: list[tuple[Point, Point, int]]) -> Point:
    a, b, _ = max(walls, key=lambda wall: rounded(math.dist(wall[0], wall[1])))
    return left_normal(a, b)
