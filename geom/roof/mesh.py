"""A footprint's roof, through every stage, as a mesh in the caller's coordinates."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..errors import EngineError, FootprintError
from ..footprint.walls import Footprint
from ..methods import Method
from ..planar import Floats, Indices
from ..proximity import CrowdedError
from .check import SLACK, check
from .fans import part_fans
from .patchwork import Patchwork
from .polish import level_ridges, refit
from .polygons import polygons_of
from .weld import Welder

DEFAULT = Method()
GRAIN = 2.0**44  # rounding to it removes the jitter, so that round plans get round numbers


@dataclass(frozen=True, eq=False)
class Roof:
    """A roof as a mesh: gables included, no floor, the footprint at z = 0."""

    vertices: Floats  # (n, 3); the footprint's corners come first, as they were given
    faces: list[tuple[int, ...]]  # simple planar polygons, counter-clockwise from outside
    face_edges: Indices  # for each face the edge that it rises from; -1 for a flat top
    corner_vertices: Indices  # for each corner given its vertex; -1 for the tip of a spike


def roof_over(footprint: Footprint, max_height: float | None, how: Method = DEFAULT) -> Roof:
    return mesh_over(footprint, max_height, how)[0]


def mesh_over(
    footprint: Footprint, max_height: float | None, how: Method = DEFAULT
) -> tuple[Roof, list[int]]:
    """The roof, and a label for each face that is shared by the parts of one slope."""
    outline = footprint.outline
    tolerance = outline.tolerance
    if max_height is not None and max_height < tolerance * outline.unit:
        cause = f"max_height is {max_height:g}, which the tolerance cannot tell from 0"
        raise FootprintError(cause, "raise it")
    trace = how.trace(footprint, None if max_height is None else max_height / outline.unit)
    # Steep walls magnify noise in height, so the weld sees them as no steeper than 45°.
    squash = min(1.0, max(slope.weight for slope in trace.slopes)) or 1.0
    try:
        welder = Welder(trace, len(outline.points), tolerance, squash)
        patchwork = welder.patchwork
        if trace.is_displaced:
            refit(patchwork, tolerance)
        level_ridges(patchwork, tolerance)
        polygons = _polygons(welder)
        part_fans(patchwork, [loop for _, loop in polygons])
        check(footprint, patchwork, polygons)
    except CrowdedError:
        raise EngineError("a face of the roof is too crowded to weld") from None
    roof = _export(footprint, patchwork, polygons, squash, max_height)
    return roof, [face for face, _ in polygons]


def _polygons(welder: Welder) -> list[tuple[int, list[int]]]:
    patchwork = welder.patchwork
    while True:
        found = {face: polygons_of(patchwork, face, welder.reach) for face in patchwork.facets}
        tangled = [face for face, loops in found.items() if loops is None]
        if not tangled:
            return [(face, loop) for face, loops in found.items() for loop in loops or ()]
        if welder.reach >= SLACK * welder.tolerance:
            raise EngineError("a face of the roof is not a simple polygon")
        welder.untangle(tangled)


def _export(
    footprint: Footprint,
    patchwork: Patchwork,
    polygons: list[tuple[int, list[int]]],
    squash: float,
    max_height: float | None,
) -> Roof:
    outline = footprint.outline
    used = sorted({node for _, loop in polygons for node in loop})
    index = {node: row for row, node in enumerate(used)}
    local = np.array([patchwork.nodes[node] for node in used]) / (1, 1, squash)
    vertices = np.rint(local * GRAIN) * (outline.unit / GRAIN) + (*outline.origin, 0.0)
    corners = [node for node in used if node < patchwork.corners]
    vertices[: len(corners), :2] = outline.corners[corners]
    faces = [tuple(index[node] for node in loop) for _, loop in polygons]
    face_edges = [patchwork.facets[face].edge for face, _ in polygons]
    if max_height is not None:
        vertices[:, 2] = np.minimum(vertices[:, 2], max_height)
        vertices[[v for face, e in zip(faces, face_edges) if e < 0 for v in face], 2] = max_height
    corner_vertices = [index.get(corner, -1) for corner in footprint.stand_in]
    return Roof(vertices, faces, np.array(face_edges, np.intp), np.array(corner_vertices, np.intp))
