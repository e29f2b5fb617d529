"""Join the sides of a subdivided wall, and so complete the footprint."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise

from ..errors import FootprintError
from ..gc_pause import collector_paused
from ..planar.offsets import Boundary, WallStart
from ..planar.predicates import Point, distance_to_segment, left_normal
from ..tolerances import CLEARANCE
from .contacts import Side, snapped_sides, touched, turns_an_edge
from .loops import boundary_loops
from .outline import Outline, directed_outline
from .pitches import Profile

Wall = list[Side]  # consecutive sides with one profile, in line within the tolerance

HARMLESS = (1 - CLEARANCE) / 2  # straightening by less cannot use up the difference


@dataclass(frozen=True)
class Footprint:
    outline: Outline
    loops: list[list[Wall]]  # the footprint lies to their left
    profiles: Sequence[Profile]  # one an input edge
    stand_in: list[int]  # for each input corner, the corner that it was merged into
    is_pinched: bool  # whether loops touch
    has_cross_slopes: bool = True  # where a straight wall changes pitch; beside a gable, always


@collector_paused()
def make_footprint(outline: Outline, profiles: Sequence[Profile]) -> Footprint:
    sides, stand_in = snapped_sides(outline)
    if outline.finest < outline.tolerance and turns_an_edge(outline, sides):
        # Beside so short an edge the gap is detail rather than noise, unless edges cross in it.
        with suppress(FootprintError):
            return make_footprint(replace(outline, tolerance=outline.finest), profiles)
    shared = {corner for corner, uses in Counter(s.tail for s in sides).items() if uses > 1}
    loops = [
        _straighten(outline, loop, profiles, shared) for loop in boundary_loops(outline, sides)
    ]
    while crowding := _too_near(outline, [wall for loop in loops for wall in loop]):
        loops = [
            [p for wall in loop for p in ([[s] for s in wall] if wall[0] in crowding else [wall])]
            for loop in loops
        ]
    return Footprint(outline, loops, profiles, stand_in, bool(shared))


def typical_edge(wall: Wall, points: list[Point]) -> int:
    """The input edge whose line stays nearest to the whole wall."""

    def stray(side: Side) -> float:
        (x, y), (nx, ny) = points[side.tail], left_normal(points[side.tail], points[side.head])
        ends = points[wall[0].tail], points[wall[-1].head]
        return max(abs((end[0] - x) * nx + (end[1] - y) * ny) for end in ends)

    return (min(wall, key=stray) if wall[1:] else wall[0]).edge


def _straighten(
    outline: Outline, loop: list[Side], profiles: Sequence[Profile], shared: set[int]
) -> list[Wall]:
    points = outline.points
    bends = [
        index
        for index, side in enumerate(loop)
        if side.tail in shared
        or profiles[side.edge] != profiles[loop[index - 1].edge]
        or distance_to_segment(points[side.tail], points[loop[index - 1].tail], points[side.head])
        > outline.tolerance
    ]
    runs = [loop[a:b] for a, b in pairwise(bends)]
    runs.append(loop[bends[-1] :] + loop[: bends[0]] if bends else loop)
    walls = []
    for run in runs:
        # A fine curve is straight at every corner but not as a whole, and keeps its sides.
        is_straight = len(run) == 1 or _bulge(run, points) <= outline.tolerance
        walls += [run] if is_straight else [[side] for side in run]
    return walls if len(walls) > 2 else [[side] for side in loop]


def _bulge(run: list[Side], points: list[Point]) -> float:
    start, end = points[run[0].tail], points[run[-1].head]
    return max((distance_to_segment(points[s.tail], start, end) for s in run[1:]), default=0.0)


def _too_near(outline: Outline, walls: list[Wall]) -> set[Side]:
    """The first sides of walls that straightening has brought too near another."""
    points, tolerance = outline.points, outline.tolerance
    if all(len(wall) == 1 or _bulge(wall, points) <= HARMLESS * tolerance for wall in walls):
        return set()
    chords = [Side(wall[0].tail, wall[-1].head, wall[0].edge) for wall in walls]
    is_joined = [len(wall) > 1 for wall in walls]
    return {walls[index][0] for index in touched(outline, chords, CLEARANCE * tolerance, is_joined)}


def boundary_of(footprint: Footprint, points: list[Point] | None = None) -> Boundary:
    """`points` are its corners, if they are not to be in its own local coordinates."""
    points = points or footprint.outline.points
    return [
        [WallStart(points[wall[0].tail], typical_edge(wall, points)) for wall in loop]
        for loop in footprint.loops
    ]


def footprint_of(boundary: Boundary, profiles: Sequence[Profile], tolerance: float) -> Footprint:
    """Its edges are the plan's walls in order. `profiles` has one entry an input edge."""
    outline = directed_outline([[corner.point for corner in loop] for loop in boundary], tolerance)
    return make_footprint(outline, [profiles[corner.edge] for loop in boundary for corner in loop])


def plain_footprint(outline: Outline, weights: Sequence[float]) -> Footprint:
    """With walls that keep one weight at every height."""
    return make_footprint(outline, [((0.0, weight),) for weight in weights])
