"""Straight Inset: a roof cut off at the distance, and pressed down to the height."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import cast

import numpy as np
from bmesh.types import BMEdge, BMesh, BMFace
from bpy.types import Mesh, Object

from ...geom import FaceKind, Roof
from ...geom.jobs import Job
from ...geom.planar.snap import snap, snapped_segments
from ...geom.tolerances import TOLERANCE
from ..compute.placement import place
from ..compute.roofs import ComputedRoofs, compute_roofs
from ..edit_mesh import edited_bmesh, interpolate_corners
from ..properties.settings import Settings
from ..read.doubles import coincident
from ..read.footprints import MeshFootprints
from ..write.attach import attach_roofs
from .common import Tally, per_group, select_failures


def inset_job(
    objects: Sequence[Object], distance: float, height: float, individual: bool
) -> Job[Tally]:
    """Leaves the inner faces selected, or else the faces that failed."""

    def work(footprints: MeshFootprints) -> Job[ComputedRoofs]:
        footprints.forget_roofs()
        computed = yield from compute_roofs(footprints, footprints.sound)
        for slot, (index, roof) in enumerate(zip(computed.indices, computed.roofs)):
            weights = footprints.weights[footprints.span(index)]
            tolerance = footprints.flat.tolerances[index]
            computed.roofs[slot] = pressed(roof, weights, tolerance, height / distance)
        if computed.indices:
            computed.batches = [place(footprints, np.array(computed.indices), computed.roofs)]
        return computed

    settings = Settings(max_height=distance, individual=individual, attached=True)
    tally, results = yield from per_group(objects, settings, work)
    for (obj,), footprints, computed in results:
        if computed.indices:
            with edited_bmesh(cast(Mesh, obj.data)) as bm:
                select_failures(bm, list(computed.failures.values()))
                _replace_faces(bm, footprints, computed, select=not tally.failures)
    return tally


def pressed(roof: Roof, weights: np.ndarray, tolerance: float, factor: float) -> Roof:
    """With its heights multiplied by the factor."""
    if not factor and not weights.all():
        roof = _without_gables(roof, tolerance)
    return replace(roof, vertices=roof.vertices * (1, 1, factor))


def copy_look(face: BMFace, source: BMFace | None) -> None:
    if source is not None:
        interpolate_corners(face, source)
        face.smooth = source.smooth


def _replace_faces(
    bm: BMesh, footprints: MeshFootprints, computed: ComputedRoofs, select: bool
) -> None:
    inner = (computed.pieces.arrays["source_edges"] < 0).tolist()

    def write_face(face: BMFace, index: int, source: BMFace | None, eave: BMEdge) -> None:
        copy_look(face, source)
        if select and inner[index]:
            face.select_set(True)

    bm.normal_update()
    attach_roofs(bm, footprints, computed, write_face, select=False)


def _without_gables(roof: Roof, tolerance: float) -> Roof:
    """Pressed flat, a gable is a line, so the faces on either side must share its vertices."""
    flat = roof.vertices * (1, 1, 0)
    reach = max(tolerance, TOLERANCE * np.ptp(flat, axis=0).max())
    points, is_gable = [(x, y) for x, y, _ in flat.tolist()], roof.face_kinds == FaceKind.GABLE
    on_gables = {vertex for face in compress(roof.faces, is_gable) for vertex in face}
    sides = [list(zip(face, face[1:] + face[:1])) for face in roof.faces]
    along = [side for face in sides for side in face if on_gables.issuperset(side)]
    links, same = snap(points, along, reach, coincident(flat, np.full(len(flat), reach)).tolist())
    tails = defaultdict(list)
    for tail, _, index in snapped_segments(points, along, links):
        tails[along[index]].append(tail)
    rings = [
        [v for a, b in face if same[a] != same[b] for v in tails.get((a, b), [same[a]])]
        for face in compress(sides, ~is_gable)
    ]
    used = np.unique(np.concatenate(rings))
    numbers = np.full(len(points), -1)
    numbers[used] = np.arange(len(used))
    corners = roof.corner_vertices
    return Roof(
        np.pad(points, ((0, 0), (0, 1)))[used],
        [tuple(numbers[ring].tolist()) for ring in rings],
        roof.face_edges[~is_gable],
        np.where(corners < 0, -1, numbers[np.take(same, corners)]),
    )
