"""Writing pitch marks on what is selected in Edit Mode."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, cast

import bmesh
from bpy.types import Mesh, Object

from .editing import editing
from .failures import Failure
from .marks import FACE_PITCH, GABLE, GABLE_SLACK, PITCH, find_attribute


def mark_selection(
    objects: Sequence[Object], pitch: float, *, faces: bool = False, only_gables: bool = False
) -> int:
    """Give the selected edges, or faces, a pitch in degrees and count them; 0 clears.

    `only_gables` leaves every other mark alone. Raises a Failure before anything is changed.
    """
    name = FACE_PITCH if faces else PITCH
    jobs = []
    for obj in objects:
        mesh = cast(Mesh, obj.data)
        if count := mesh.total_face_sel if faces else mesh.total_edge_sel:
            jobs.append((mesh, "FACE" if faces else "EDGE", count))
            attribute = find_attribute(mesh, name, obj.name)
            if attribute is not None and attribute.domain == "CORNER":
                _require_corners(mesh, obj.name)
                jobs[-1] = mesh, "CORNER", count
    for mesh, domain, _ in jobs:
        _write(mesh, name, domain, pitch, only_gables)
    return sum(count for _, _, count in jobs)


def _require_corners(mesh: Mesh, source: str) -> None:
    edges = bmesh.from_edit_mesh(mesh).edges
    if loose := [index for index, edge in enumerate(edges) if edge.select and edge.is_wire]:
        cause = f"{PITCH} is stored on face corners, which a loose edge does not have"
        raise Failure(cause, "fill the outline or move the attribute to edges", source, None, loose)


def _write(mesh: Mesh, name: str, domain: str, pitch: float, only_gables: bool) -> None:
    with editing(mesh) as bm:
        sequence: Any = {"FACE": bm.faces, "EDGE": bm.edges, "CORNER": bm.loops}[domain]
        layer = sequence.layers.float.get(name)
        if layer is None:
            if not pitch:
                return
            layer = sequence.layers.float.new(name)
        if domain == "CORNER":
            chosen = [loop for edge in bm.edges if edge.select for loop in edge.link_loops]
        else:
            chosen = [element for element in sequence if element.select]
        for element in chosen:
            if not only_gables or abs(element[layer] - GABLE) <= GABLE_SLACK:
                element[layer] = pitch
