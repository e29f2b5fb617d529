"""Bargeboards on the rakes, and the level soffits of boxed eaves."""

import numpy as np

from ..survey import EdgeKind
from .eaves import EaveTable
from .fabric import Fabric
from .facets import Facets
from .runs import Runs, box_section

# In metres:
BOARD, PROUD = 0.03, 0.004  # a board's thickness, and how much of it is outside the rake
ABOVE, BELOW = 0.012, 0.02  # by which it stands above the covering, and hangs under the slab
SHALLOWEST = 0.08  # an overhang that is less has nothing under it

STEEPEST = 0.35  # a cosine: on a steeper slope a bargeboard grows no deeper
FLATTEST = 0.02  # a tangent: under a flatter slope the underside is a level soffit already


def bargeboards(fabric: Fabric, height: float) -> tuple[Facets, float]:
    """They hide the edge of a covering of this height. Also their length."""
    sides = fabric.of_kind(EdgeKind.RAKE)
    runs = Runs.of(fabric.tails[sides], fabric.heads[sides], fabric.following(sides))
    secants = 1 / fabric.normals[sides, 2].clip(STEEPEST)
    low, high = -fabric.slab_depths(sides) - BELOW * secants, (height + ABOVE) * secants
    return runs.swept(box_section(PROUD - BOARD, PROUD, low, high)), runs.length


def soffits(eaves: EaveTable) -> tuple[Facets, float]:
    """From the foot of each fascia back to the wall, closed at their ends. Also their length."""
    rows = np.flatnonzero(eaves.overhangs > SHALLOWEST)
    normals = eaves.fabric.normals[eaves.sides[rows]]
    rises = np.hypot(normals[:, 0], normals[:, 1]) / normals[:, 2].clip(0.1)
    rows, rises = rows[rises > FLATTEST], rises[rises > FLATTEST]
    runs, backs, lows = eaves.cut_as_slopes(rows), -eaves.overhangs[rows], -eaves.depths[rows]
    # Its top is the underside of the roof, which is there already.
    corners = (0 * backs, lows), (backs, lows), (backs, lows - backs * rises)
    triangles = np.transpose(corners, (2, 0, 1))
    return runs.swept(triangles, triangles), runs.length
