"""The quick way for a fitting that stands clear within one slope.

It is united with a small piece of such a slope, which is remembered. Its faces from there are then
set into a hole in the roof. So moving one fitting costs little, however many there are.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..errors import EngineError
from ..planar.rings import MeshSide
from ..roof.mesh import Roof
from ..roof.polygons import polygons_of
from ..roof.splice import exchanged, merged
from ..solid.shells.decks import Deck
from ..solid.shells.shell import Shell
from ..solid.site import Site
from ..solid.terrain import Slant, Terrain
from ..solid.union.assembly import assemble
from ..survey import FaceKind
from ..tolerances import PARALLEL, TOLERANCE
from ..weld.face_planes import DOWN, UP
from ..weld.side_mesh import SideMesh
from .shape import Box, FittingShape
from .spot import Spot
from .surface import RoofSurface, meets

SLOPE, OWN = 0, 1  # the edges that the faces of a graft's union stand for


class Graft(NamedTuple):
    """A fitting on its piece of slope, in the frame of its shape."""

    mesh: Roof
    slope_faces: list[int]
    rims: list[list[MeshSide]]  # of the holes in the slope's top and in its underside


def clear_faces(surface: RoofSurface, spot: Spot, shape: FittingShape) -> list[int]:
    """The top of its slope and any underside, unless something else is over or under its box."""
    host, box = spot.host, shape.box.widened(spot.host.clearance)
    corners = spot.to_plan(box.corners).view(float).reshape(-1, 2)
    lows, highs = host.neighbours.transpose(1, 0, 2)
    if ((lows < corners.max(axis=0)) & (highs > corners.min(axis=0))).all(axis=1).any():
        return []
    if meets(box, spot.from_plan(surface.table.tails), spot.from_plan(surface.table.heads)):
        return []
    heights, secant = surface.heights(np.array(spot.point)), math.hypot(1, spot.rise)
    faces = np.flatnonzero(heights > spot.own_shell.level * host.site.unit + host.clearance)
    faces = faces[heights[faces].argsort()[::-1]]
    expected = spot.height - np.arange(1 + spot.is_hollow) * spot.thickness * secant
    is_slope = len(faces) == len(expected) and (
        (abs(heights[faces] - expected) < host.reach * secant).all()
        and (abs(surface.gradients[faces] - spot.uphill * spot.rise) < PARALLEL * secant).all()
    )
    return faces.tolist() if is_slope else []


def grafted(roof: Roof, fittings: Sequence[tuple[Spot, FittingShape, list[int]]]) -> Roof:
    """Each of the fittings comes with its `clear_faces`."""
    meshes, vertices, faces, reach = [roof], len(roof.vertices), len(roof.faces), 0.0
    holes: dict[tuple[int, int], list[MeshSide]] = defaultdict(list)  # by layer and face
    polygons: dict[int, Sequence[Sequence[int]]] = {}
    for spot, shape, clear in fittings:
        mesh, slope_faces, rims = _graft(shape, spot.rise, spot.thickness * spot.is_hollow)
        x, y, z = mesh.vertices.T
        places, edges = spot.to_plan(x + 1j * y), np.full(len(mesh.faces), spot.edge)
        moved = np.c_[places.real, places.imag, z + spot.height]
        meshes.append(replace(mesh, vertices=moved, face_edges=edges))
        polygons |= {faces + face: () for face in slope_faces}
        for layer, face in enumerate(clear):
            holes[layer, face] += [(vertices + a, vertices + b) for a, b in rims[layer]]
        vertices, faces, reach = vertices + len(moved), faces + len(edges), spot.host.reach
    roof = merged(meshes)
    nodes = [(x, y, z) for x, y, z in roof.vertices.tolist()]
    for (layer, face), sides in holes.items():
        slope = SideMesh(nodes, 0, {face: (UP, DOWN)[layer]})
        for tail, head in (*sides, *_sides(roof.faces[face])):
            slope.add(tail, head, face)
        if (found := polygons_of(slope, face, reach)) is None:
            raise EngineError("a slope with its holes is not a simple polygon")
        polygons[face] = found
    return exchanged(roof, polygons)


def _sides(face: tuple[int, ...]) -> Iterator[MeshSide]:
    return pairwise((*face, face[0]))


@lru_cache(maxsize=256)
def _graft(shape: FittingShape, rise: float, thickness: float) -> Graft:
    """On a slope of this rise and thickness. One without a thickness has a solid attic."""
    size = max(map(abs, shape.box))
    piece, unit = Box(-2, 2, -2, 2).ring, 2.0 ** math.ceil(math.log2(size))
    underside = Slant(0.0, rise, -thickness / unit * math.hypot(1, rise), SLOPE)
    floor = Slant(0.0, 0.0, underside.height(piece[0]) - 1, SLOPE)
    slope = Shell(floor.z0, Terrain([(floor, list(piece))]), thickness=thickness / unit)
    slope.decks = [Deck(Terrain([(underside, list(piece))]), None, "MAIN")]
    fitting = slope.carrying([block.placed(0j, 1, 0.0, unit, OWN) for block in shape.blocks])
    united = assemble(Site((0.0, 0.0), unit, TOLERANCE), [slope, fitting], np.zeros((0, 3)), [])
    slope_faces = np.flatnonzero(united.face_edges == SLOPE).tolist()
    is_inner = (abs(united.vertices[:, :2]) < 1.5 * unit).all(axis=1).tolist()
    rims: list[list[MeshSide]] = [[], []]
    for face in slope_faces:
        inner = [(a, b) for a, b in _sides(united.faces[face]) if is_inner[a] and is_inner[b]]
        rims[int(united.face_kinds[face] == FaceKind.SOFFIT)] += inner
    return Graft(united, slope_faces, rims)
