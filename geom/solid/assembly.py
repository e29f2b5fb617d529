"""From a roof's parts to its checked mesh."""

from __future__ import annotations

import math
from dataclasses import replace

from ..errors import EngineError
from ..roof.check import UNPAIRED, check_planar, open_sides
from ..roof.fans import part_fans
from ..roof.mesh import Polygons, Roof, export
from ..roof.patchwork import Patchwork
from ..roof.polygons import polygons_of
from ..wavefront.trace import Node
from .layers import Layers, Parts
from .skin import Skin
from .trim import Trim
from .warps import unwarped

EXACT = 1e-4  # tolerances; no face is slender enough to be warped by straying less


def assemble(parts: Parts) -> Roof:
    layers = Layers(parts)
    skin = Skin(layers)
    patchwork, tolerance = skin.patchwork, layers.tolerance
    if not (parts.trim.is_attached or parts.trim.is_bare):
        patchwork.corners = 0  # nothing joins the walls, so their corners need not stay
    _dissolve(patchwork, tolerance)
    polygons = _polygons(skin, tolerance)
    part_fans(patchwork, [loop for _, loop in polygons])
    _check_seams(parts.trim, patchwork, polygons)
    stand_in = [layers.overlay.stand_in[corner] for corner in parts.footprint.stand_in]
    roof = export(replace(parts.footprint, stand_in=stand_in), patchwork, polygons, 1.0, None)
    fascias = tuple(row for row, (face, _) in enumerate(polygons) if face in skin.fascias)
    return replace(roof, _fascias=fascias)


def _dissolve(patchwork: Patchwork, tolerance: float) -> None:
    """Drop the nodes that one layer's edges have left on another's."""
    nodes = patchwork.nodes
    for node in patchwork.inner_nodes():
        ends = patchwork.neighbours(node) if len(patchwork.halves[node]) <= 4 else []
        if len(ends) == 2 and _is_between(
            nodes[node], nodes[ends[0]], nodes[ends[1]], tolerance / 4
        ):
            patchwork.merge(node, ends[0])


def _is_between(node: Node, a: Node, b: Node, slack: float) -> bool:
    share = math.dist(a, node) / math.dist(a, b)
    return share < 1 and math.dist(node, [p + share * (q - p) for p, q in zip(a, b)]) < slack


def _polygons(skin: Skin, tolerance: float) -> Polygons:
    """Each is checked to be simple and planar."""
    patchwork, polygons = skin.patchwork, []
    for face, facet in patchwork.facets.items():
        loops = polygons_of(patchwork, face, 4 * tolerance)
        if loops is None:
            raise EngineError("a face of the solid roof is not a simple polygon")
        for loop in loops:
            stray = check_planar(skin.planes[face], patchwork.nodes, loop, tolerance)
            is_exact = stray < EXACT * tolerance
            parts = [loop] if is_exact else unwarped(loop, patchwork.nodes, facet, tolerance)
            polygons += [(face, part) for part in parts]
    return polygons


def _check_seams(trim: Trim, patchwork: Patchwork, polygons: Polygons) -> None:
    """An attached roof has no open edge but on the wall tops, and another thick one has none."""
    rim = open_sides((loop for _, loop in polygons), len(patchwork.nodes))
    if trim.is_attached:
        rim = {(a, b) for a, b in rim if patchwork.nodes[a][2] or patchwork.nodes[b][2]}
    if rim and (trim.is_attached or trim.thickness):
        raise EngineError(UNPAIRED)
