"""Keep the mesh manifold where two parts of a roof touch along an edge."""

import math
from collections import defaultdict

import numpy as np

from ..arrays.dtypes import Floats
from ..arrays.vectors import polygon_normal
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
    nodes, (twins, lone) = mesh.nodes, _twins(mesh.nodes, loops, pinched)

    def after(corner: FaceCorner) -> FaceCorner:
        return corner[0], (corner[1] + 1) % len(loops[corner[0]])

    turn = {corner: after(twin) for corner, twin in twins.items()}  # the next corner of a fan
    backward = {following: corner for corner, following in turn.items()}
    todo = {(n, i): node for n, loop in enumerate(loops) for i, node in enumerate(loop)}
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
    nodes: list[Node], loops: list[list[int]], pinched: set[int]
) -> tuple[dict[FaceCorner, FaceCorner], list[FaceCorner]]:
    """For each side at a pinched node, the opposite side that bounds the same wedge of roof.

    Also returns those that have none, as where a sheet ends on an edge between two other faces.
    """
    along: defaultdict[tuple[int, int], list[FaceCorner]] = defaultdict(list)
    for polygon, loop in enumerate(loops):
        for place, side in enumerate(zip(loop, [*loop[1:], loop[0]])):
            if not pinched.isdisjoint(side):
                along[side].append((polygon, place))

    def normal(corner: FaceCorner) -> Floats:
        return polygon_normal(np.array([nodes[node] for node in loops[corner[0]]]))

    twins = {}
    for (a, b), corners in along.items():
        axis = np.subtract(nodes[b], nodes[a]) / math.dist(nodes[a], nodes[b])
        for corner in corners if (b, a) in along else ():
            own, backs = normal(corner), np.array([normal(other) for other in along[b, a]])
            inner_angles = np.arctan2(np.cross(own, backs) @ axis, -backs @ own) % math.tau
            twins[corner] = along[b, a][int(inner_angles.argmin())]
    twins = {corner: twin for corner, twin in twins.items() if twins[twin] == corner}
    return twins, [side for sides in along.values() for side in sides if side not in twins]
