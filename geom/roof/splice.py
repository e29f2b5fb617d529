"""Copy roofs, merge them and exchange their faces, keeping what is known of each face and edge."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from ..arrays.ragged import firsts
from .mesh import Roof

FACE_LISTS = "_fascias", "_uprights", "_contacts"  # the fields that list faces


def copied(roof: Roof) -> Roof:
    """It shares nothing with the original that can be changed."""
    return replace(
        roof,
        vertices=roof.vertices.copy(),
        faces=list(roof.faces),
        face_edges=roof.face_edges.copy(),
        corner_vertices=roof.corner_vertices.copy(),
    )


def merged(roofs: Sequence[Roof]) -> Roof:
    """End to end, as one mesh with the corners and the notes of the first."""
    faces = firsts(np.array([len(roof.faces) for roof in roofs])).tolist()
    vertices = firsts(np.array([len(roof.vertices) for roof in roofs])).tolist()
    by_face, by_vertex = list(zip(faces, roofs)), list(zip(vertices, roofs))
    lists = {
        name: tuple(n + f for n, r in by_face for f in getattr(r, name)) for name in FACE_LISTS
    }
    return replace(
        roofs[0],
        vertices=np.concatenate([roof.vertices for roof in roofs]),
        faces=[tuple([n + v for v in face]) for n, roof in by_vertex for face in roof.faces],
        face_edges=np.concatenate([roof.face_edges for roof in roofs]),
        _joints=tuple((n + a, n + b, kind) for n, r in by_vertex for a, b, kind in r._joints),
        _kinds=tuple((n + face, kind) for n, roof in by_face for face, kind in roof._kinds),
        **lists,  # type: ignore[arg-type]
    )


def exchanged(roof: Roof, polygons: Mapping[int, Sequence[Sequence[int]]]) -> Roof:
    """With these polygons, or none, in place of some faces. Vertices left unused are dropped."""
    kept = [(n, loop) for n, face in enumerate(roof.faces) for loop in polygons.get(n, [face])]
    sources, kinds = [n for n, _ in kept], dict(roof._kinds)
    is_used = np.zeros(len(roof.vertices) + 1, bool)  # the last stands for -1
    is_used[list(chain.from_iterable(loop for _, loop in kept))] = True
    numbers = np.where(is_used, is_used.cumsum() - 1, -1)
    index = numbers.tolist()

    def among(faces: set[int]) -> tuple[int, ...]:
        return tuple([row for row, source in enumerate(sources) if source in faces])

    return replace(
        roof,
        vertices=roof.vertices[is_used[:-1]],
        faces=[tuple(map(index.__getitem__, loop)) for _, loop in kept],
        face_edges=roof.face_edges[sources],
        corner_vertices=numbers[roof.corner_vertices],
        _joints=tuple((index[a], index[b], kind) for a, b, kind in roof._joints),
        _kinds=tuple((row, kinds[source]) for row, source in enumerate(sources) if source in kinds),
        **{name: among(set(getattr(roof, name))) for name in FACE_LISTS},  # type: ignore[arg-type]
    )
