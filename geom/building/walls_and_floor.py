"""Close an attached roof with walls and a floor."""

from dataclasses import replace

import numpy as np

from ..errors import EngineError
from ..planar.rings import MeshSide, trace_rings
from ..roof.manifold import split_shared_edges
from ..roof.mesh import Roof
from ..roof.polygons import polygons_of
from ..tolerances import TOLERANCE
from ..wavefront.raw_skeleton import Node
from ..weld.face_planes import DOWN
from ..weld.side_mesh import SideMesh


def lid(roof: Roof) -> Roof:
    """The level faces within the roof's open edges. The roof's other vertices stay, unused."""
    nodes = [(x, y, z) for x, y, z in roof.vertices.tolist()]
    faces = [tuple(loop[::-1]) for loop in _floor(nodes, [(b, a) for a, b in _rim(roof)])]
    return Roof(roof.vertices, faces, np.full(len(faces), -1), roof.corner_vertices)


def on_walls(roof: Roof, depth: float) -> Roof:
    """The closed building whose walls reach `depth` below the roof's open edges."""
    rim, nodes = _rim(roof), [(x, y, z) for x, y, z in roof.vertices.tolist()]
    foot = {top: len(nodes) + row for row, top in enumerate(dict.fromkeys(a for a, _ in rim))}
    nodes += [(*nodes[top][:2], -depth) for top in foot]
    faces = [list(face) for face in roof.faces] + [[foot[a], foot[b], b, a] for a, b in rim]
    faces += _floor(nodes, [(foot[b], foot[a]) for a, b in rim])
    if len(foot) < len(rim):  # rings touch
        split_shared_edges(SideMesh(nodes, 0, {}), faces)
    used = sorted({node for face in faces for node in face})
    if len(used) < len(nodes):
        index = {node: row for row, node in enumerate(used)}
        nodes, faces = [nodes[n] for n in used], [[index[n] for n in face] for face in faces]
    return replace(
        roof,
        vertices=np.array(nodes),
        faces=[tuple(face) for face in faces],
        face_edges=np.concatenate([roof.face_edges, np.full(len(faces) - len(roof.faces), -1)]),
        corner_vertices=np.full_like(roof.corner_vertices, -1),
    )


def _rim(roof: Roof) -> list[MeshSide]:
    sides = {(face[i - 1], face[i]): None for face in roof.faces for i in range(len(face))}
    return [(a, b) for a, b in sides if (b, a) not in sides]


def _floor(nodes: list[Node], sides: list[MeshSide]) -> list[list[int]]:
    """Simple polygons that face down."""
    if len(dict(sides)) == len(sides) and len(loops := trace_rings(sides, {})) == 1:
        return loops
    mesh = SideMesh(nodes, 0, {0: DOWN})
    for tail, head in sides:
        mesh.add(tail, head, 0)
    parts = polygons_of(mesh, 0, TOLERANCE * float(np.ptp(nodes, axis=0).max()))
    if parts is None:
        raise EngineError("the floor is not a simple polygon")
    return parts
