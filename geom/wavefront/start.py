"""The wavefront at height 0."""

import math
from itertools import pairwise

from ..exact import GridPoint
from ..footprint.pitches import Profile
from ..footprint.walls import Footprint, Wall, typical_edge
from ..planar.predicates import Point, left_normal
from ..tolerances import HEAD_START, LONGEST_SHIFT, NUDGE, PARTING, STRAIGHT
from .frame import UNIT, Frame
from .kinetic import Edge, Vertex
from .raw_skeleton import EAVE, Arc, RawSkeleton, Slope
from .tracks import lay_tracks


def initial_wavefront(
    footprint: Footprint, frame: Frame, raw: RawSkeleton, algorithm: str
) -> list[Edge]:
    """All the edges of the extended wavefront. The raw skeleton gets its slopes and eaves."""
    points = footprint.outline.points
    normals = [
        [left_normal(points[wall[0].tail], points[wall[-1].head]) for wall in loop]
        for loop in footprint.loops
    ]
    raw.is_displaced = _gables_may_graze(footprint, normals)
    tolerance = footprint.outline.tolerance
    lead = HEAD_START * tolerance if raw.is_displaced else PARTING * footprint.is_pinched
    if lead:
        # All walls lead alike: holding back just a sharp corner would turn a short wall beside it.
        pairs = (pair for loop in normals for pair in pairwise([*loop, loop[0]]))
        sharpest = min(math.hypot(p[0] + q[0], p[1] + q[1]) / 2 for p, q in pairs)
        lead = min(lead, LONGEST_SHIFT * tolerance * sharpest)
    fronts: list[Edge] = []
    places: dict[Vertex, GridPoint] = {}
    for loop, inward in zip(footprint.loops, normals):
        starts: list[tuple[GridPoint, int, Slope]] = []
        for index, wall in enumerate(loop):
            corner, before = wall[0].tail, loop[index - 1]
            shift = _mitre(inward[index - 1], inward[index], lead)
            place = frame.point(points[corner], shift)
            if _needs_cross_slope(footprint, before, wall, inward[index - 1], inward[index]):
                ends, slope = _cross_slope(footprint, frame, raw, before, wall, place)
                starts.append((ends[0], corner, slope))
                place = ends[1]
            edge = typical_edge(wall, points)
            slope = _add_slopes(footprint, frame, raw, edge, points[corner], inward[index])
            starts.append((place, corner, slope))
            raw.arcs += [Arc(side.tail, side.head, slope.face, EAVE) for side in wall]
        edges = [Edge(frame.plane(a[0], b[0], a[2])) for a, b in pairwise([*starts, starts[0]])]
        for index, (place, corner, _) in enumerate(starts):
            vertex = Vertex(edges[index - 1].plane, edges[index].plane, corner)
            vertex.link(edges[index - 1], edges[index])
            places[vertex] = place
        fronts += edges
    return fronts + lay_tracks(fronts, places, algorithm)


def _gables_may_graze(footprint: Footprint, normals: list[list[Point]]) -> bool:
    """Whether two gables could come face to face on one line, leaving a fin of no thickness.

    Fronts that move always collide, but these would slide past each other. If all walls start a
    little inside the footprint they overlap instead. Only reflex corners lengthen a gable.
    """
    has_gable = any(weight == 0 for profile in set(footprint.profiles) for _, weight in profile)
    return has_gable and any(
        p[0] * q[1] < p[1] * q[0] for loop in normals for p, q in pairwise([*loop, loop[0]])
    )


def _mitre(p: Point, q: Point, distance: float) -> Point:
    """How a corner moves when the walls with normals `p` and `q` move in by `distance`."""
    if not distance:
        return 0.0, 0.0
    x, y = p[0] + q[0], p[1] + q[1]
    scale = 2 * distance / (x * x + y * y)
    return x * scale, y * scale


def _needs_cross_slope(footprint: Footprint, first: Wall, second: Wall, p: Point, q: Point) -> bool:
    one, other = (_setting_off(footprint.profiles[wall[0].edge]) for wall in (first, second))
    if one == other or (one[0] == other[0] and not footprint.has_cross_slopes):
        return False
    return abs(math.atan2(p[0] * q[1] - p[1] * q[0], p[0] * q[0] + p[1] * q[1])) < STRAIGHT


def _setting_off(profile: Profile) -> tuple[float, float]:
    """Minus the height at which a wall begins to move, and its weight: the larger one leads."""
    return next(((-height, weight) for height, weight in profile if weight), (-math.inf, 0.0))


def _cross_slope(
    footprint: Footprint,
    frame: Frame,
    raw: RawSkeleton,
    first: Wall,
    second: Wall,
    place: GridPoint,
) -> tuple[tuple[GridPoint, GridPoint], Slope]:
    """The step where a straight wall changes pitch: it leaves the shallower part at right angles.

    ──shallower──▶┐ inner
                  │ cross slope, facing the steeper part
            place └──steeper──▶
    """
    points, profiles = footprint.outline.points, footprint.profiles
    comes_first = _setting_off(profiles[first[0].edge]) > _setting_off(profiles[second[0].edge])
    side = first[-1] if comes_first else second[0]
    x, y = left_normal(points[side.tail], points[side.head])
    inner = (
        place[0] + int(x * NUDGE * UNIT) + frame.random.getrandbits(16),
        place[1] + int(y * NUDGE * UNIT) + frame.random.getrandbits(16),
    )
    normal = (y, -x) if comes_first else (-y, x)
    slope = _add_slopes(footprint, frame, raw, side.edge, points[second[0].tail], normal)
    slope.is_waiting = not slope.weight
    return ((inner, place) if comes_first else (place, inner)), slope


def _add_slopes(
    footprint: Footprint, frame: Frame, raw: RawSkeleton, edge: int, point: Point, normal: Point
) -> Slope:
    """One slope for each stage of the edge's profile; returns the lowest."""
    profile = footprint.profiles[edge]
    offset = normal[0] * point[0] + normal[1] * point[1]
    lowest = slope = Slope(len(raw.slopes), edge, normal, offset, profile[0][1])
    raw.slopes.append(slope)
    for height, weight in profile[1:]:
        height /= footprint.outline.unit
        offset += (slope.weight - weight) * height
        slope.until = frame.tick(height)
        slope.above = slope = Slope(len(raw.slopes), edge, normal, offset, weight)
        raw.slopes.append(slope)
    return lowest
