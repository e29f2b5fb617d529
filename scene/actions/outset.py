"""Straight Inset with a negative distance: a collar that grows outward from the selected faces.

Faces with a free border stay, inside their collar. Walls cannot hold both, so there the faces
grow to the collar's outer edge, and the collar becomes their underside.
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

from ...geom.jobs import Job
from ..compute.collars import collar_of, groups, shares
from ..compute.placement import place
from ..compute.roofs import ComputedRoofs
from ..edit_mesh import edited_bmesh
from ..properties.settings import Settings
from ..read.footprints import MeshFootprints
from ..write.attach import attach_roofs
from .common import Tally, per_group, select_failures
from .inset import copy_look, pressed

Name = tuple[int, int]  # of a vertex: the number of its collar, and its index there


@dataclass
class _Collars(ComputedRoofs):
    kept: list[int] = field(default_factory=list)  # the footprints whose faces stay
    names: list[list[Name]] = field(default_factory=list)  # for the corners of each new face
    walls: dict[Name, int] = field(default_factory=dict)  # the vertices that the mesh has already


def outset_job(
    objects: Sequence[Object], distance: float, height: float, individual: bool
) -> Job[Tally]:
    """Leaves all within the offset selected, or else the faces that failed."""
    settings = Settings(individual=individual, attached=True)
    tally, results = yield from per_group(objects, settings, lambda f: _sweep(f, distance, height))
    for (obj,), footprints, collars in results:
        if collars.indices:
            with edited_bmesh(cast(Mesh, obj.data)) as bm:
                select_failures(bm, list(collars.failures.values()))
                _add_collars(bm, footprints, collars, select=not tally.failures)
    return tally


def _sweep(footprints: MeshFootprints, distance: float, height: float) -> Job[_Collars]:
    footprints.forget_roofs()
    collars = _Collars(dict(footprints.failures))
    for number, group in enumerate(groups(footprints)):
        if number:
            yield len(collars.indices) / len(footprints)
        if isinstance(collar := collar_of(footprints, group, distance), dict):
            collars.failures |= collar
            continue
        walls, _ = footprints.walls_of(np.array(group.indices))
        tolerance = footprints.flat.tolerances[group.indices].max()
        collar = pressed(collar, footprints.weights[walls], tolerance, height / distance)
        corners = zip(collar.corner_vertices.tolist(), footprints.walls.tails[walls].tolist())
        collars.walls |= {(number, corner): vertex for corner, vertex in corners}
        collars.kept += () if group.is_walled else group.indices
        collars.indices += group.indices
        for share, used in shares(footprints, group, collar):
            collars.roofs.append(share)
            collars.names += [[(number, int(used[v])) for v in face] for face in share.faces]
    if collars.indices:
        collars.batches = [place(footprints, np.array(collars.indices), collars.roofs)]
    return collars


def _add_collars(bm: BMesh, footprints: MeshFootprints, collars: _Collars, select: bool) -> None:
    bm.verts.ensure_lookup_table()
    bm.faces.ensure_lookup_table()
    copies: defaultdict[Name, list[BMVert]] = defaultdict(list)
    copies |= {name: [bm.verts[vertex]] for name, vertex in collars.walls.items()}
    chosen = [bm.faces[face] for index in collars.kept for face in footprints.flat.faces(index)]
    is_inner = collars.pieces.arrays["source_edges"] < 0
    is_inner |= np.isin(collars.indices, collars.kept).repeat(
        [len(roof.faces) for roof in collars.roofs]
    )

    def write_face(face: BMFace, index: int, source: BMFace | None, eave: BMEdge) -> None:
        copy_look(face, source)
        names = collars.names[index]
        names = names[:1] + names[:0:-1] if footprints.snapshot.mirrored else names
        for name, vert in zip(names, face.verts):
            copies[name].append(vert)
        if is_inner[index]:
            chosen.append(face)

    bm.normal_update()
    attach_roofs(bm, footprints, collars, write_face, select=False, kept=collars.kept)
    # Each footprint has brought its own vertices to where collars meet.
    alike = ([vert for vert in verts if vert.is_valid] for verts in copies.values())
    doubles = {vert: verts[0] for verts in alike for vert in verts if vert is not verts[0]}
    bmesh.ops.weld_verts(bm, targetmap=doubles)
    for face in chosen if select else ():
        face.select_set(True)
    bm.normal_update()
