"""The tops of a footprint's walls, which may be level, tilted or warped."""

from collections.abc import Sequence

import numpy as np

from ...errors import EngineError
from ...footprint.walls import Footprint
from ...planar.fans import triangles
from ...planar.offsets import Line, lines_of
from ...roof.polygons import polygons_of
from ...tolerances import REACH
from ...weld.face_planes import UP
from ...weld.side_mesh import SideMesh
from ..site import Site
from ..terrain import Patch, Slant
from .shell import Shell


def add_wall_tops(
    shell: Shell, site: Site, footprint: Footprint, heights: Sequence[float], first_edge: int
) -> None:
    """`heights` are local, one a corner. Where footprints overlap, add the highest first."""
    points, walls = site.points(footprint.outline), lines_of(site.boundary(footprint))
    shell.walls += [Line(start, end, first_edge + edge) for start, end, edge in walls]
    loops = [[side.tail for wall in loop for side in wall] for loop in footprint.loops]
    nodes = [(x, y, z) for (x, y), z in zip(points, heights)]
    is_level = max(heights) - min(heights) <= site.tolerance
    slant = Slant(0.0, 0.0, max(heights)) if is_level else _fitted(nodes)
    if is_level or all(abs(slant.height((x, y)) - z) <= site.tolerance for x, y, z in nodes):
        shell.wall_tops.patches += [(slant, [points[corner] for corner in loop]) for loop in loops]
    else:
        shell.wall_tops.patches += _triangulated(nodes, loops, REACH * site.tolerance)


def _fitted(nodes: Sequence[tuple[float, float, float]]) -> Slant:
    table = np.array(nodes)
    middle = table.mean(axis=0)
    (dx, dy), *_ = np.linalg.lstsq(table[:, :2] - middle[:2], table[:, 2] - middle[2], rcond=None)
    return Slant(float(dx), float(dy), float(middle @ (-dx, -dy, 1)))


def _triangulated(
    nodes: list[tuple[float, float, float]], loops: list[list[int]], reach: float
) -> list[Patch]:
    mesh = SideMesh(nodes, 0, {0: UP})
    for loop in loops:
        for tail, head in zip(loop, [*loop[1:], loop[0]]):
            mesh.add(tail, head, 0)
    if (polygons := polygons_of(mesh, 0, reach)) is None:
        raise EngineError("the wall tops are not a simple polygon")
    found = [
        [nodes[polygon[corner]] for corner in triangle]
        for polygon in polygons
        for triangle in triangles([nodes[corner][:2] for corner in polygon])
    ]
    return [(_fitted(corners), [corner[:2] for corner in corners]) for corners in found]
