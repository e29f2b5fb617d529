"""What is selected on a roof in Edit Mode, as the walls under it."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from typing import Any

import numpy as np

from ...geom import EdgeKind, FaceKind
from ...geom.arrays.vectors import lengths
from ..attributes import EDGE_KIND, FACE_KIND, SOURCE_EDGE
from ..edit_mesh import edited_bmesh, select_only
from .roof_walls import RoofWalls

INNER = EdgeKind.RIDGE, EdgeKind.HIP, EdgeKind.VALLEY  # these lie between the slopes of two walls


def selected_walls(walls: RoofWalls, bm: Any) -> Iterator[int]:
    """For the selected faces, and for the selected edges that belong to none of them."""
    kinds, inner = bm.faces.layers.int.get(FACE_KIND), bm.edges.layers.int.get(EDGE_KIND)
    faces = (f for f in bm.faces if f.select and kinds and f[kinds] != FaceKind.SOFFIT)
    edges = (e for e in bm.edges if e.select and not any(f.select for f in e.link_faces))
    yield from (wall for face in faces if (wall := _of_face(walls, bm, face)) is not None)
    for edge in edges:
        if not (inner and edge[inner] in INNER) and (wall := _of_edge(walls, bm, edge)) is not None:
            yield wall


def select_walls(walls: RoofWalls, chosen: Collection[int], faces: bool) -> None:
    """Select their slopes or eaves; for one that has none, its gable or its rakes."""
    rows = walls.rows_of(chosen)
    corners = np.concatenate([walls.tails[rows], walls.heads[rows]])[:, :2]
    middle, radius = corners.mean(axis=0), lengths(np.ptp(corners, axis=0)[None])[0]
    with edited_bmesh(walls.roof.data) as bm:  # type: ignore[arg-type]
        places = np.array([vert.co[:2] for vert in bm.verts]).reshape(-1, 2)
        near = [v for v, is_near in zip(bm.verts, lengths(places - middle) < 2 * radius) if is_near]
        elements: Iterable[Any] = {
            e for v in near for e in (v.link_faces if faces else v.link_edges)
        }
        layer: Any = (bm.faces if faces else bm.edges).layers.int.get(
            FACE_KIND if faces else EDGE_KIND
        )
        wall_of, waiting, found = _of_face if faces else _of_edge, set(chosen), []
        for kind in (FaceKind.SLOPE, FaceKind.GABLE) if faces else (EdgeKind.EAVE, EdgeKind.RAKE):
            own = {e: wall_of(walls, bm, e) for e in elements if layer and e[layer] == kind}
            found += [element for element, wall in own.items() if wall in waiting]
            waiting.difference_update(own.values())
        select_only(bm, found)


def _of_face(walls: RoofWalls, bm: Any, face: Any) -> int | None:
    kind, source = (bm.faces.layers.int.get(name) for name in (FACE_KIND, SOURCE_EDGE))
    return walls.of_face(face[kind], face[source] if source else -1, face.calc_center_median())


def _of_edge(walls: RoofWalls, bm: Any, edge: Any) -> int | None:
    a, b = (vert.co for vert in edge.verts)
    return walls.under((a + b) / 2, b - a)
