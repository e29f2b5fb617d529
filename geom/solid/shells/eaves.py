"""A short cut to the overhang: where no eave vanishes or meets another, mitre the corners."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...footprint.pitches import Profile
from ...planar.offsets import Boundary, is_clear
from ...planar.predicates import Point, distance_to_segment, left_normal
from ...tolerances import ASKEW, KINK, SMALLEST
from ..terrain import Patch, Slant

CornerPath = dict[float, Point]  # where a corner is at each depth at which a wall changes speed


class Eave(NamedTuple):
    """A wall, and the paths of its ends as they descend."""

    edge: int
    inward: Point
    tail: CornerPath
    head: CornerPath


def mitred_eaves(
    boundary: Boundary, profiles: Sequence[Profile], reach: float
) -> list[Eave] | None:
    """None if any event comes near."""
    eaves = []
    for loop in boundary:
        normals = [left_normal(a.point, b.point) for a, b in pairwise([*loop, loop[0]])]
        paths = [
            _path(point, normals[i - 1], profiles[loop[i - 1].edge], normals[i], profiles[edge])
            for i, (point, edge) in enumerate(loop)
        ]
        for (_, edge), (nx, ny), (tail, head) in zip(loop, normals, pairwise([*paths, paths[0]])):
            if tail is None or head is None:
                return None
            start = max([x * ny - y * nx for x, y in tail.values()])
            if min([x * ny - y * nx for x, y in head.values()]) - start < reach:
                return None
            eaves.append(Eave(edge, (nx, ny), tail, head))
    rim = [(tail[max(tail)], head[max(head)]) for _, _, tail, head in eaves]
    return eaves if is_clear(rim, reach) else None


def eave_patches(eaves: list[Eave], profiles: Sequence[Profile], base: float) -> Iterator[Patch]:
    """The patches that descend from `base`."""
    for edge, (nx, ny), tail, head in eaves:
        for (upper, weight), (lower, _) in pairwise(profiles[edge]):
            if weight:
                ring = [p for depth, p in tail.items() if upper <= depth <= lower]
                ring += [p for depth, p in reversed(head.items()) if upper <= depth <= lower]
                dx, dy, (x, y) = nx / weight, ny / weight, ring[0]
                yield Slant(dx, dy, base - upper - dx * x - dy * y, edge), ring


def lengthened(patches: list[Patch], eaves: list[Eave], base: float, reach: float) -> list[Patch]:
    """The slopes, run on down to the fascia. No corner's path may bend on the way there."""
    feet = {eave.tail[0.0]: eave.tail[max(eave.tail)] for eave in eaves}

    def is_kinked(corner: Point, above: Point) -> bool:
        return distance_to_segment(corner, feet[corner], above) > KINK / SMALLEST * reach

    def run_on(slant: Slant, ring: list[Point]) -> Iterator[Point]:
        # Above a gable another slope may have a corner at the same place in plan.
        low = base + reach * slant.steepness
        corners = {point for point in ring if point in feet and slant.height(point) < low}
        for before, point, after in zip(ring[-1:] + ring, ring, ring[1:] + ring):
            if point not in corners:
                yield point
                continue
            if before not in corners and is_kinked(point, before):
                yield point
            yield feet[point]
            if after not in corners and is_kinked(point, after):
                yield point

    return [(slant, list(run_on(slant, ring))) for slant, ring in patches]


def _path(point: Point, n: Point, first: Profile, m: Point, second: Profile) -> CornerPath | None:
    """The path of the corner between two walls."""
    sine, cosine = n[0] * m[1] - n[1] * m[0], n[0] * m[0] + n[1] * m[1]
    if abs(sine) < ASKEW and (first != second or cosine < 0):
        return None
    path = {0.0: point}
    for depth in sorted({depth for depth, _ in first[1:] + second[1:]}):
        p = _travel(first, depth)
        q = p if first == second else _travel(second, depth)
        slide = p * sine / (1 + cosine) if p == q else (q - p * cosine) / sine
        path[depth] = point[0] - n[0] * p + n[1] * slide, point[1] - n[1] * p - n[0] * slide
    return path


def _travel(profile: Profile, depth: float) -> float:
    return sum(
        w * (min(end, depth) - start) for (start, w), (end, _) in pairwise(profile) if start < depth
    )
