"""Mark what is selected in Edit Mode. What is selected on a roof stands for its plan's edges."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import bmesh
import bpy
import numpy as np
from bpy.types import Object, Scene

from ...geom import EdgeKind, FaceKind
from ...geom.arrays.vectors import lengths
from ...geom.jobs import run_job
from ..attributes import EDGE_KIND, FACE_KIND, SOURCE_EDGE
from ..edit_mesh import edited_bmesh, select_only
from ..failures import Failure
from ..live.roof_walls import RoofWalls
from ..live.update import update_all_job
from ..properties.stored import stored_roof
from ..read.active import passes_marks_on, selects_faces
from ..write.marks import Change, Target, are_for_faces, write_marks

INNER = EdgeKind.RIDGE, EdgeKind.HIP, EdgeKind.VALLEY  # these lie between the slopes of two walls


def mark_selected(objects: Sequence[Object], changes: Sequence[Change], scene: Scene) -> int:
    """Returns how many edges or faces it has marked, or raises a Failure before any."""
    faces, targets, chosen = are_for_faces(changes), [], {}
    for obj in objects:
        bm: Any = bmesh.from_edit_mesh(obj.data)  # type: ignore[arg-type]
        selected = [i for i, own in enumerate(bm.faces if faces else bm.edges) if own.select]
        if not passes_marks_on(obj):
            targets.append(Target(obj, selected))
        elif selected:
            walls = RoofWalls(obj)
            chosen[walls] = _selected_walls(walls, bm)
            targets += walls.targets(chosen[walls], faces)
    write_marks(targets, changes)
    if chosen := {walls: own for walls, own in chosen.items() if stored_roof(walls.roof).live}:
        with _in_object_mode():
            run_job(update_all_job([walls.roof for walls in chosen], scene, overwrite=False))
        for walls, own in chosen.items():
            _select(walls, own, selects_faces(scene))
    return sum(len(target.indices) for target in targets)


def _selected_walls(walls: RoofWalls, bm: Any) -> set[int]:
    found = {wall for _, wall in _faces(walls, bm, [face for face in bm.faces if face.select])}
    edges = [e for e in bm.edges if e.select and not any(f.select for f in e.link_faces)]
    kinds = bm.edges.layers.int.get(EDGE_KIND)
    found |= {_under(walls, edge) for edge in edges if not kinds or edge[kinds] not in INNER}
    if not (walls_found := {wall for wall in found if wall is not None}):
        cause = "what is selected stands over no wall"
        raise Failure(cause, "select an eave, a rake, a slope or a gable", walls.roof.name)
    return walls_found


def _faces(walls: RoofWalls, bm: Any, faces: Sequence[Any]) -> Iterator[tuple[Any, int | None]]:
    """The slopes and the upright ones among them, each with its wall."""
    kinds, sources = (bm.faces.layers.int.get(name) for name in (FACE_KIND, SOURCE_EDGE))
    for face in faces if kinds and sources else ():
        if face[kinds] != FaceKind.SOFFIT:
            yield face, walls.of_face(face[kinds], face[sources], face.calc_center_median())


def _under(walls: RoofWalls, edge: Any) -> int | None:
    a, b = (vert.co for vert in edge.verts)
    return walls.under((a + b) / 2, b - a)


def _select(walls: RoofWalls, chosen: Collection[int], faces: bool) -> None:
    """What stands over these walls on the rebuilt roof, so that the next mark goes there too."""
    rows = walls.rows_of(chosen)
    corners = np.concatenate([walls.tails[rows], walls.heads[rows]])[:, :2]
    middle, radius = corners.mean(axis=0), lengths(np.ptp(corners, axis=0)[None])[0]
    with edited_bmesh(walls.roof.data) as bm:  # type: ignore[arg-type]
        places = np.array([vert.co[:2] for vert in bm.verts]).reshape(-1, 2)
        near = [v for v, is_near in zip(bm.verts, lengths(places - middle) < 2 * radius) if is_near]
        if faces:
            found = _faces(walls, bm, list({face for vert in near for face in vert.link_faces}))
        else:
            found = _rims(walls, bm, {edge for vert in near for edge in vert.link_edges})
        select_only(bm, [element for element, wall in found if wall in chosen])


def _rims(walls: RoofWalls, bm: Any, edges: Collection[Any]) -> Iterator[tuple[Any, int | None]]:
    """The eaves among them, and the rakes over walls that have no eave, each with its wall."""
    kinds = bm.edges.layers.int.get(EDGE_KIND)
    eaves, rakes = (
        {edge: _under(walls, edge) for edge in edges if kinds and edge[kinds] == kind}
        for kind in (EdgeKind.EAVE, EdgeKind.RAKE)
    )
    yield from eaves.items()
    yield from ((edge, wall) for edge, wall in rakes.items() if wall not in eaves.values())


@contextmanager
def _in_object_mode() -> Iterator[None]:
    """A roof cannot be rebuilt in Edit Mode."""
    bpy.ops.object.mode_set(mode="OBJECT")
    try:
        yield
    finally:
        bpy.ops.object.mode_set(mode="EDIT")
        # An undo step in Edit Mode holds the plan too only if some data-block has come or gone.
        bpy.data.meshes.remove(bpy.data.meshes.new("Undo"))
