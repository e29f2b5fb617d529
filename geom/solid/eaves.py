"""The overhang where no eave vanishes or meets another: then mitring the corners is enough."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from ..footprint.pitches import Profile
from ..planar import Point, crossing, distance_to_segment, left_normal
from ..proximity import close_pairs
from .plans import Plan
from .terrain import Patch, Slant

STRAIGHT = 0.01  # sine; walls of unequal profile that turn less are left to the sweep's rules


def mitred_eaves(
    plan: Plan, profiles: Sequence[Profile], base: float, reach: float
) -> list[Patch] | None:
    """The patches that descend from `base` outside the plan; None if any event comes near."""
    patches: list[Patch] = []
    rim: list[tuple[Point, Point]] = []
    for loop in plan:
        walls = list(pairwise([*loop, loop[0]]))
        normals = [left_normal(a.point, b.point) for a, b in walls]
        paths = [
            _path(point, normals[i - 1], profiles[loop[i - 1].edge], normals[i], profiles[edge])
            for i, (point, edge) in enumerate(loop)
        ]
        for (_, edge), (nx, ny), (tail, head) in zip(loop, normals, pairwise([*paths, paths[0]])):
            if tail is None or head is None:
                return None
            ahead = [[x * ny - y * nx for x, y in path.values()] for path in (tail, head)]
            if min(ahead[1]) - max(ahead[0]) < reach:
                return None
            rim.append((tail[max(tail)], head[max(head)]))
            for (upper, weight), (lower, _) in pairwise(profiles[edge]):
                if weight:
                    ring = [p for depth, p in tail.items() if upper <= depth <= lower]
                    ring += [p for depth, p in reversed(head.items()) if upper <= depth <= lower]
                    dx, dy, (x, y) = nx / weight, ny / weight, ring[0]
                    patches.append((Slant(dx, dy, base - upper - dx * x - dy * y, edge), ring))
    return patches if _is_clear(rim, reach) else None


def _path(
    point: Point, n: Point, first: Profile, m: Point, second: Profile
) -> dict[float, Point] | None:
    """Where the corner between two walls is at each depth at which either changes speed."""
    sine, cosine = n[0] * m[1] - n[1] * m[0], n[0] * m[0] + n[1] * m[1]
    if abs(sine) < STRAIGHT and (first != second or cosine < 0):
        return None
    path = {}
    for depth in sorted({depth for depth, _ in first + second}):
        p, q = _travel(first, depth), _travel(second, depth)
        slide = p * sine / (1 + cosine) if p == q else (q - p * cosine) / sine
        path[depth] = point[0] - n[0] * p + n[1] * slide, point[1] - n[1] * p - n[0] * slide
    return path


def _travel(profile: Profile, depth: float) -> float:
    return sum(
        w * (min(end, depth) - start) for (start, w), (end, _) in pairwise(profile) if start < depth
    )


def _is_clear(rim: list[tuple[Point, Point]], reach: float) -> bool:
    for i, j in close_pairs(rim, reach):
        (a, b), (c, d) = rim[i], rim[j]
        if b is not c and d is not a:
            gap = min(distance_to_segment(b, c, d), distance_to_segment(d, a, b))
            if gap < reach or crossing(a, b, c, d):
                return False
    return True
