"""From a roof's parts to its checked mesh."""

from __future__ import annotations

import math
from dataclasses import replace

from ..errors import EngineError
from ..roof.fans import part_fans
from ..roof.mesh import Roof, export
from ..roof.patchwork import Patchwork
from ..roof.polygons import polygons_of
from ..wavefront.trace import Node
from .layers import Layers, Parts
from .skin import Skin


def assemble(parts: Parts) -> Roof:
    layers = Layers(parts)
    skin = Skin(layers)
    patchwork, tolerance = skin.patchwork, layers.tolerance
    is_closed = bool(parts.trim.thickness) and not parts.trim.is_attached
    if not (parts.trim.is_attached or parts.trim.is_bare):
        patchwork.corners = 0  # nothing joins the walls, so their corners need not stay
    _dissolve(patchwork, tolerance)
    polygons = []
    for face in patchwork.facets:
        loops = polygons_of(patchwork, face, 4 * tolerance)
        if loops is None:
            raise EngineError("a face of the solid roof is not a simple polygon")
        polygons += [(face, loop) for loop in loops]
    part_fans(patchwork, [loop for _, loop in polygons])
    _check(parts, patchwork, [loop for _, loop in polygons], is_closed)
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


def _check(parts: Parts, patchwork: Patchwork, loops: list[list[int]], is_closed: bool) -> None:
    """A closed roof has no open edge, and an attached one none but on the wall tops."""
    sides = [(loop[i - 1], loop[i]) for loop in loops for i in range(len(loop))]
    distinct = set(sides)
    rim = [node for side in sides if side[::-1] not in distinct for node in side]
    is_on_walls = all(patchwork.nodes[node][2] == 0 for node in rim)
    if (
        len(distinct) < len(sides)
        or (is_closed and rim)
        or (parts.trim.is_attached and not is_on_walls)
    ):
        raise EngineError("the solid roof's seams do not pair up")
