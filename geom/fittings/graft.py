"""The quick way for a fitting that stands clear within one slope.

It is united with a small piece of such a slope, which is remembered. Its faces from there are then
set into a hole in the roof. So moving one fitting costs little, however many there are.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Flags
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
from ..tolerances import TOLERANCE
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
    rims: dict[bool, list[MeshSide]]  # of the holes in the slope's top (True) and its underside


def stands_clear(spot: Spot, shape: FittingShape) -> bool:
    """Whether nothing is over or under its box but one slope, and perhaps the attic's floor."""
    host, surface, box = spot.host, spot.host.surface, shape.box.widened(spot.host.clearance)
    corners = spot.to_plan(box.corners).view(float).reshape(-1, 2)
    lows, highs = host.neighbours.transpose(1, 0, 2)
    if ((lows < corners.max(axis=0)) & (highs > corners.min(axis=0))).all(axis=1).any():
        return False
    if meets(box, spot.from_plan(surface.table.tails), spot.from_plan(surface.table.heads)):
        return False
    heights = surface.heights(np.array(spot.point))
    is_over = heights > spot.own_shell.level * host.site.unit + host.clearance
    own = [is_over & _layer(surface, spot, is_top) for is_top in _layers(spot)]
    return all(layer.any() for layer in own) and is_over.sum() == len(own)


def grafted(surface: RoofSurface, fittings: Sequence[tuple[Spot, FittingShape]]) -> Roof:
    """Each of the fittings must stand clear on this surface's roof."""
    meshes = [surface.roof]
    holes: dict[tuple[tuple[int, ...], bool], list[MeshSide]] = defaultdict(list)  # by layer
    polygons: dict[int, Sequence[Sequence[int]]] = {}
    vertices, faces, reach = len(surface.roof.vertices), len(surface.roof.faces), 0.0
    for spot, shape in fittings:
        mesh, slope_faces, rims = _graft(shape, spot.rise, spot.thickness * spot.is_hollow)
        x, y, z = mesh.vertices.T
        places, edges = spot.to_plan(x + 1j * y), np.full(len(mesh.faces), spot.edge)
        moved = np.c_[places.real, places.imag, z + spot.height]
        meshes.append(replace(mesh, vertices=moved, face_edges=edges))
        polygons |= {faces + face: () for face in slope_faces}
        for is_top in _layers(spot):
            layer = tuple(np.flatnonzero(_layer(surface, spot, is_top)).tolist())
            holes[layer, is_top] += [(vertices + a, vertices + b) for a, b in rims[is_top]]
        vertices, faces, reach = vertices + len(moved), faces + len(edges), spot.host.reach
    roof = merged(meshes)
    nodes = [(x, y, z) for x, y, z in roof.vertices.tolist()]
    for (layer, is_top), sides in holes.items():
        slope = SideMesh(nodes, 0, {0: UP if is_top else DOWN})
        for tail, head in chain(sides, *(_sides(roof.faces[face]) for face in layer)):
            slope.add(tail, head, 0)
        if (found := polygons_of(slope, 0, reach)) is None:
            raise EngineError("a slope with its holes is not a simple polygon")
        polygons |= dict.fromkeys(layer, ()) | {layer[0]: found}
    return exchanged(roof, polygons)


def _sides(face: tuple[int, ...]) -> Iterator[MeshSide]:
    return pairwise((*face, face[0]))


def _layers(spot: Spot) -> tuple[bool, ...]:
    return (True, False) if spot.is_hollow else (True,)


def _layer(surface: RoofSurface, spot: Spot, is_top: bool) -> Flags:
    """The faces of the slope's top, or of its underside."""
    secant = math.hypot(1, spot.rise)
    height = spot.height - (0 if is_top else spot.thickness * secant)
    slack = spot.host.reach * secant
    is_kind = surface.is_top if is_top else surface.kinds == FaceKind.SOFFIT
    is_kind = is_kind & (surface.roof.face_edges == spot.edge)
    return np.asarray(
        is_kind & surface.coplanar(spot.point, height, spot.uphill * spot.rise, slack)
    )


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
    rims: dict[bool, list[MeshSide]] = {True: [], False: []}
    for face in slope_faces:
        inner = [(a, b) for a, b in _sides(united.faces[face]) if is_inner[a] and is_inner[b]]
        rims[united.face_kinds[face] != FaceKind.SOFFIT] += inner
    return Graft(united, slope_faces, rims)
