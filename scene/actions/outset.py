"""Straight Inset with a negative distance: a rim that grows outward from the selected faces.

Faces with a free border stay, inside their rim. Walls cannot hold both, so there the faces grow to
the rim's outer edge, and the rim becomes their underside.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import cast

import bmesh
import numpy as np
from bmesh.types import BMEdge, BMesh, BMFace, BMVert
from bpy.types import Mesh, Object

from ..compute.placement import place
from ..compute.rims import groups, rim_of, shares
from ..compute.roofs import ComputedRoofs
from ..edit_mesh import edited_bmesh
from ..jobs import Job
from ..properties.settings import Settings
from ..read.footprints import MeshFootprints
from ..write.attach import attach_roofs
from .common import Outcome, per_group, select_failures
from .inset import copy_look, pressed

Name = tuple[int, int]  # of a vertex: the number of its rim, and its index there


@dataclass
class _Rims(ComputedRoofs):
    kept: list[int] = field(default_factory=list)  # the footprints whose faces stay
    names: list[list[Name]] = field(default_factory=list)  # for the corners of each new face
    walls: dict[Name, int] = field(default_factory=dict)  # the vertices that the mesh has already


def outset_job(
    objects: Sequence[Object], distance: float, height: float, individual: bool
) -> Job[Outcome]:
    """Leaves all within the offset selected, or else the faces that failed."""
    settings = Settings(individual=individual, attached=True)
    outcome, results = yield from per_group(
        objects, settings, lambda f: _sweep(f, distance, height)
    )
    for (obj,), footprints, rims in results:
        if rims.indices:
            with edited_bmesh(cast(Mesh, obj.data)) as bm:
                select_failures(bm, list(rims.failures.values()))
                _add_rims(bm, footprints, rims, select=not outcome.failures)
    return outcome


def _sweep(footprints: MeshFootprints, distance: float, height: float) -> Job[_Rims]:
    footprints.forget_roofs()
    rims = _Rims(dict(footprints.failures))
    for number, group in enumerate(groups(footprints)):
        if number:
            yield len(rims.indices) / len(footprints)
        if isinstance(rim := rim_of(footprints, group, distance), dict):
            rims.failures |= rim
            continue
        walls, _ = footprints.walls_of(np.array(group.indices))
        tolerance = footprints.flat.tolerances[group.indices].max()
        rim = pressed(rim, footprints.weights[walls], tolerance, height / distance)
        corners = zip(rim.corner_vertices.tolist(), footprints.walls.tails[walls].tolist())
        rims.walls |= {(number, corner): vertex for corner, vertex in corners}
        rims.kept += () if group.is_walled else group.indices
        rims.indices += group.indices
        for share, used in shares(footprints, group, rim):
            rims.roofs.append(share)
            rims.names += [[(number, int(used[v])) for v in face] for face in share.faces]
    if rims.indices:
        rims.batches = [place(footprints, np.array(rims.indices), rims.roofs)]
    return rims


def _add_rims(bm: BMesh, footprints: MeshFootprints, rims: _Rims, select: bool) -> None:
    bm.verts.ensure_lookup_table()
    bm.faces.ensure_lookup_table()
    copies: defaultdict[Name, list[BMVert]] = defaultdict(list)
    copies |= {name: [bm.verts[vertex]] for name, vertex in rims.walls.items()}
    chosen = [bm.faces[face] for index in rims.kept for face in footprints.flat.faces(index)]
    is_inner = rims.pieces.arrays["source_edges"] < 0
    is_inner |= np.isin(rims.indices, rims.kept).repeat([len(roof.faces) for roof in rims.roofs])

    def write_face(face: BMFace, index: int, source: BMFace | None, eave: BMEdge) -> None:
        copy_look(face, source)
        names = rims.names[index]
        names = names[:1] + names[:0:-1] if footprints.snapshot.mirrored else names
        for name, vert in zip(names, face.verts):
            copies[name].append(vert)
        if is_inner[index]:
            chosen.append(face)

    bm.normal_update()
    attach_roofs(bm, footprints, rims, write_face, select=False, kept=rims.kept)
    # Each footprint has brought its own vertices to where rims meet.
    alike = ([vert for vert in verts if vert.is_valid] for verts in copies.values())
    doubles = {vert: verts[0] for verts in alike for vert in verts if vert is not verts[0]}
    bmesh.ops.weld_verts(bm, targetmap=doubles)
    for face in chosen if select else ():
        face.select_set(True)
    bm.normal_update()
