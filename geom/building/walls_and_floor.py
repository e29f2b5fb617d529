"""Close attached roofs with walls and floors."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np

from ..arrays.dtypes import Floats
from ..arrays.keys import repeated
from ..arrays.ragged import firsts, joined, neighbours, owners
from ..errors import EngineError
from ..planar.rings import MeshSide, follow
from ..roof.manifold import split_shared_edges
from ..roof.mesh import Roof
from ..roof.polygons import polygons_of
from ..tolerances import TOLERANCE
from ..wavefront.raw_skeleton import Node
from ..weld.face_planes import DOWN
from ..weld.side_mesh import SideMesh


def lid(roof: Roof) -> Roof:
    """The level faces within the roof's open edges."""
    loops = _floor(roof.vertices, [(b, a) for a, b in _rims([roof])[0]])
    vertices, faces = _compacted(roof.vertices, [loop[::-1] for loop in loops])
    return Roof(vertices, faces, np.full(len(faces), -1), np.full_like(roof.corner_vertices, -1))


def on_walls(roofs: Sequence[Roof], floors: Sequence[float], eaves: Sequence[float]) -> list[Roof]:
    """Closed buildings: each roof lifted to its eaves, on walls that stand on its floor."""
    return [_closed(*building) for building in zip(roofs, _rims(roofs), floors, eaves)]


def _closed(roof: Roof, rim: list[MeshSide], floor: float, eaves: float) -> Roof:
    count = len(roof.vertices)
    foot = {top: row for row, top in enumerate(dict(rim), count)}
    vertices = np.concatenate([roof.vertices, roof.vertices.take(list(foot), axis=0)])
    vertices[:count, 2] += eaves
    vertices[count:, 2] = floor
    faces = roof.faces + [(foot[a], foot[b], b, a) for a, b in rim]
    faces += map(tuple, _floor(vertices, [(foot[b], foot[a]) for a, b in rim]))
    if len(foot) < len(rim):  # rings touch
        nodes, loops = _nodes(vertices), [list(face) for face in faces]
        split_shared_edges(SideMesh(nodes, 0, {}), loops)
        vertices, faces = _compacted(np.array(nodes), loops)
    return replace(
        roof,
        vertices=vertices,
        faces=faces,
        face_edges=np.concatenate([roof.face_edges, np.full(len(faces) - len(roof.faces), -1)]),
        corner_vertices=np.full_like(roof.corner_vertices, -1),
    )


def _rims(roofs: Sequence[Roof]) -> list[list[MeshSide]]:
    """The open sides of each roof: those that no other side runs along."""
    heads, sizes = joined(list(chain.from_iterable(roof.faces for roof in roofs)))
    tails = heads[neighbours(sizes)[0]]
    owner = np.repeat(owners(np.array([len(roof.faces) for roof in roofs])), sizes)
    counts = np.array([len(roof.vertices) for roof in roofs], np.int64)
    lower = np.minimum(tails, heads) + firsts(counts)[owner]
    is_open = ~repeated(lower * counts.max() + np.maximum(tails, heads))
    sides = list(zip(tails[is_open].tolist(), heads[is_open].tolist()))
    bounds = owner[is_open].searchsorted(np.arange(len(roofs) + 1)).tolist()
    return [sides[start:end] for start, end in pairwise(bounds)]


def _floor(vertices: Floats, sides: list[MeshSide]) -> list[list[int]]:
    """Simple polygons that face down."""
    if len(loop := follow(dict(sides), sides[0][0])) == len(sides):
        return [loop]
    mesh = SideMesh(_nodes(vertices), 0, {0: DOWN})
    for tail, head in sides:
        mesh.add(tail, head, 0)
    parts = polygons_of(mesh, 0, TOLERANCE * float(np.ptp(vertices, axis=0).max()))
    if parts is None:
        raise EngineError("the floor is not a simple polygon")
    return parts


def _nodes(vertices: Floats) -> list[Node]:
    return [(x, y, z) for x, y, z in vertices.tolist()]


def _compacted(vertices: Floats, loops: list[list[int]]) -> tuple[Floats, list[tuple[int, ...]]]:
    """The mesh without the vertices that no face uses."""
    index = {old: new for new, old in enumerate(sorted(set(chain.from_iterable(loops))))}
    return vertices[list(index)], [tuple(index[old] for old in loop) for loop in loops]
