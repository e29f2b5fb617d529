"""Keep the mesh manifold where two parts of a roof touch along an edge."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from ..wavefront.raw_skeleton import Node
from ..weld.side_mesh import SideMesh
from .side_index import SideIndex

FaceCorner = tuple[int, int]  # a polygon, and a place in it; also the side that leaves from there


def split_shared_edges(mesh: SideMesh, loops: list[list[int]]) -> SideIndex:
    """Give each wedge round an edge of four or more polygons its own copy of that edge.

    Such edges stand between the gables above touching rings, for one. Returns the new sides.
    """
    sides = SideIndex(loops, len(mesh.nodes))
    if not sides.repeated:
        return sides
    _part(mesh, loops, {node for side in sides.repeated for node in side})
    return SideIndex(loops, len(mesh.nodes))


def _part(mesh: SideMesh, loops: list[list[int]], pinched: set[int]) -> None:
    touching = {n: loop for n, loop in enumerate(loops) if not pinched.isdisjoint(loop)}
    nodes, (twins, lone) = mesh.nodes, _twins(mesh.nodes, touching, pinched)

    def after(corner: FaceCorner) -> FaceCorner:
        return corner[0], (corner[1] + 1) % len(loops[corner[0]])

    turn = {corner: after(twin) for corner, twin in twins.items()}  # the next corner of a fan
    backward = {following: corner for corner, following in turn.items()}
    todo = {(n, i): node for n, loop in touching.items() for i, node in enumerate(loop)}
    todo = {c: node for c, node in todo.items() if node in pinched and node >= mesh.corners}
    while todo:
        first, node = todo.popitem()
        fan = [first]
        for corner in fan:
            for other in (turn.get(corner), backward.get(corner)):
                if other is not None and todo.pop(other, None) is not None:
                    fan.append(other)
        nodes.append(nodes[node])
        for polygon, place in fan:
            loops[polygon][place] = len(nodes) - 1
    # Where one fan holds both wedges at either end, only a node in between can tell them apart.
    seen, middles = set(), []
    for corner in [*twins, *lone]:
        a, b = (loops[polygon][place] for polygon, place in (corner, after(corner)))
        if (a < b or corner in lone) and (a, b) in seen:
            x, y, z = ((p + q) / 2 for p, q in zip(nodes[a], nodes[b]))
            nodes.append((x, y, z))
            middles += [(own, len(nodes) - 1) for own in {corner, twins.get(corner, corner)}]
        seen.add((a, b))
    for (polygon, place), node in sorted(middles, reverse=True):
        loops[polygon].insert(place + 1, node)


def _twins(
    nodes: list[Node], loops: dict[int, list[int]], pinched: set[int]
) -> tuple[dict[FaceCorner, FaceCorner], list[FaceCorner]]:
    """For each side at a pinched node, the opposite side that bounds the same wedge of roof.

    Also returns those that have none, as where a sheet ends on an edge between two other faces.
    """
    along: defaultdict[tuple[int, int], list[FaceCorner]] = defaultdict(list)
    for polygon, loop in loops.items():
        for place, side in enumerate(zip(loop, [*loop[1:], loop[0]])):
            if not pinched.isdisjoint(side):
                along[side].append((polygon, place))

    @cache
    def normal(polygon: int) -> Node:
        return _normal([nodes[node] for node in loops[polygon]])

    def nearest(a: int, b: int, corner: FaceCorner) -> FaceCorner:
        length, own = math.dist(nodes[a], nodes[b]), normal(corner[0])
        x, y, z = _cross([(q - p) / length for p, q in zip(nodes[a], nodes[b])], own)

        def inner_angle(other: FaceCorner) -> float:
            u, v, w = normal(other[0])
            cosine = -(own[0] * u + own[1] * v + own[2] * w)
            return math.atan2(x * u + y * v + z * w, cosine) % math.tau

        return min(along[b, a], key=inner_angle)

    twins = {
        corner: nearest(a, b, corner) if len(along[b, a]) > 1 else along[b, a][0]
        for (a, b), corners in along.items()
        if (b, a) in along
        for corner in corners
    }
    twins = {corner: twin for corner, twin in twins.items() if twins[twin] == corner}
    return twins, [side for sides in along.values() for side in sides if side not in twins]


def _normal(corners: list[Node]) -> Node:
    a, b, c = corners[0]
    fan = [(x - a, y - b, z - c) for x, y, z in corners[1:]]
    x, y, z = map(sum, zip(*[_cross(*pair) for pair in pairwise(fan)]))
    return x, y, z


def _cross(a: Sequence[float], b: Sequence[float]) -> Node:
    (x, y, z), (u, v, w) = a, b
    return y * w - z * v, z * u - x * w, x * v - y * u
