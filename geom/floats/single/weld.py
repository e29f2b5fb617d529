"""Hand a sweep in floats to the exact engine's weld. Lock step does so through here too."""

from ...planar.proximity import CrowdedError
from ...roof.polygons import polygons_of
from ...tolerances import PLANARITY
from ...wavefront.raw_skeleton import EAVE, Arc, Node, RawSkeleton, Slope
from ...weld.positions import level_ridges
from ...weld.welder import Welder
from .kinetic import Declined, Face, MovingWall


def welded_faces(
    walls: list[MovingWall], faces: list[Face], nodes: list[Node], corners: int, tolerance: float
) -> list[Face]:
    """Each wall's face after the weld. Ridges are levelled in `nodes`, whose first are corners."""
    raw = RawSkeleton(nodes)
    for number, (wall, face) in enumerate(zip(walls, faces)):
        raw.slopes.append(Slope(number, wall.edge, (wall.nx, wall.ny), wall.offset, wall.weight))
        raw.arcs += [Arc(a, b, number, EAVE) for a, b in zip(face, face[1:] + face[:1])]
    raw.arcs.sort(key=lambda arc: max(arc[:2]))  # as they end, which is the exact engine's order
    try:
        welder = Welder(raw, corners, tolerance, 1.0)
        level_ridges(welder.mesh, tolerance)
        return [_face(welder, number, face[0]) for number, face in enumerate(faces)]
    except CrowdedError:
        raise Declined from None


def _face(welder: Welder, number: int, start: int) -> Face:
    """It must still be one flat and simple polygon."""
    loops = polygons_of(welder.mesh, number, welder.reach)
    if loops is None or len(loops) != 1 or start not in loops[0]:
        raise Declined
    loop, plane = loops[0], welder.mesh.planes[number]
    if max([plane.distance(welder.nodes[node]) for node in loop]) > PLANARITY * welder.tolerance:
        raise Declined
    turn = loop.index(start)
    return (*loop[turn:], *loop[:turn])
