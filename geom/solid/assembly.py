"""From a roof's parts to its checked mesh."""

from __future__ import annotations

from dataclasses import replace

from ..errors import EngineError
from ..planar import distance_to_segment
from ..roof.fans import part_fans
from ..roof.mesh import Roof, export
from ..roof.patchwork import Patchwork
from ..roof.polygons import polygons_of
from .layers import Layers, Parts
from .skin import Skin


def assemble(parts: Parts) -> Roof:
    layers = Layers(parts)
    skin = Skin(layers)
    patchwork, tolerance = skin.patchwork, layers.tolerance
    is_closed = bool(parts.thickness) and not parts.is_attached
    if is_closed:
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
        ends = patchwork.neighbours(node)
        if len(ends) == 2:
            here, a, b = nodes[node], nodes[ends[0]], nodes[ends[1]]
            views = ((0, 1), (0, 2), (1, 2))
            if all(
                distance_to_segment((here[i], here[j]), (a[i], a[j]), (b[i], b[j])) < tolerance / 4
                for i, j in views
            ):
                patchwork.merge(node, ends[0])


def _check(parts: Parts, patchwork: Patchwork, loops: list[list[int]], is_closed: bool) -> None:
    """A closed roof has no open edge, and an attached one none but on the wall tops."""
    sides = [(loop[i - 1], loop[i]) for loop in loops for i in range(len(loop))]
    distinct = set(sides)
    rim = [node for side in sides if side[::-1] not in distinct for node in side]
    is_on_walls = all(patchwork.nodes[node][2] == 0 for node in rim)
    if len(distinct) < len(sides) or (is_closed and rim) or (parts.is_attached and not is_on_walls):
        raise EngineError("the solid roof's seams do not pair up")
