"""Check the exact engine's roofs, so that a fault is an error and not a wrong roof."""

import numpy as np

from ..arrays.dtypes import Floats, Indices
from ..arrays.ragged import firsts
from ..errors import EngineError
from ..footprint.walls import Footprint
from ..tolerances import PLANARITY
from ..wavefront.raw_skeleton import Node
from ..weld.face_planes import PlaneTable, places_of
from ..weld.side_mesh import SideMesh
from .side_index import UNPAIRED, SideIndex

CHUNK = 50_000  # corners at a time, which bounds the memory


def check(footprint: Footprint, mesh: SideMesh, faces: list[int], sides: SideIndex) -> None:
    """Every side has a twin in another face, except those of the footprint, and faces are flat.

    As each polygon is simple and faces outward, the roof covers the footprint exactly once.
    """
    eaves = {side[:2] for loop in footprint.loops for wall in loop for side in wall}
    if sides.open_sides() != eaves:
        raise EngineError(UNPAIRED)
    tolerance = footprint.outline.tolerance
    check_planar(mesh.plane_table, faces, mesh.nodes, (sides.corners, sides.sizes), tolerance)


def check_planar(
    planes: PlaneTable,
    faces: list[int],
    nodes: list[Node],
    loops: tuple[Indices, Indices],
    tolerance: float,
) -> Floats:
    """Returns how far each of the `joined` loops strays from its face's plane."""
    (corners, sizes), places = loops, places_of(nodes)
    owners = np.array(faces, np.intp).repeat(sizes)
    parts = (slice(start, start + CHUNK) for start in range(0, len(corners), CHUNK))
    strays = np.concatenate([planes.distances(owners[p], places[corners[p]]) for p in parts])
    if not (strays <= PLANARITY * tolerance).all():
        raise EngineError("a face of the roof is not planar")
    return np.asarray(np.maximum.reduceat(strays, firsts(sizes)))
