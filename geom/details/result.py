"""`Details`: what dresses one roof, in the roof's own units."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..arrays.dtypes import Floats, Indices


class DetailMesh(NamedTuple):
    """To be shaded smooth: its faces share vertices only where the surface is curved."""

    vertices: Floats  # (n, 3)
    face_sizes: Indices
    corner_vertices: Indices  # face after face, counter-clockwise from outside
    uvs: Floats  # for each face corner, in metres unless they are those of a custom tile
    shades: Floats  # for each face, from -1 to 1: how much lighter wear has made it
    slots: Indices  # for each face; 0 but for a custom tile, whose own they are


class Tiles(NamedTuple):
    """The whole tiles: one mesh, and a row for each instance. It is scaled, turned and moved."""

    mesh: DetailMesh
    scales: Floats  # (n, 3)
    rotations: Floats  # (n, 3): radians about X, then Y, then Z
    locations: Floats  # (n, 3)
    shades: Floats


@dataclass
class Order:
    """The counts and the lengths that a roofer orders by."""

    tiles: int = 0  # with those that are cut
    cut_tiles: int = 0
    caps: int = 0
    downpipes: int = 0
    rafters: int = 0  # or rafter tails
    cap_length: float = 0.0
    lining_length: float = 0.0
    flashing_length: float = 0.0
    gutter_length: float = 0.0
    downpipe_length: float = 0.0
    bargeboard_length: float = 0.0
    soffit_length: float = 0.0
    timber_length: float = 0.0  # of rafters and beams


@dataclass
class Details:
    # By name: CUT_TILES, CAPS, FLASHING, GUTTERS, BOARDS and TIMBERS. An empty one is left out.
    meshes: dict[str, DetailMesh] = field(default_factory=dict)
    tiles: Tiles | None = None
    order: Order = field(default_factory=Order)
