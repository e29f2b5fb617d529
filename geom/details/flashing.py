"""Sheet metal where water would get in: linings in the valleys, and flashing against walls."""

import numpy as np

from ..arrays.dtypes import Floats, Indices
from ..arrays.vectors import cross, dot, unit
from ..survey import EdgeKind, FaceKind
from .cutting import cut_to_panels
from .fabric import NOISE, UP, Fabric
from .facets import Facets, apart, lofted
from .trapezoids import Bounds

LINING, APRON, UPSTAND = 0.2, 0.11, 0.1  # metres: up each slope, out over the tiles, up the wall
CLEAR = 0.002  # metres from what it lies on
STEEPEST = 0.3  # a cosine: on a steeper slope an upstand grows no higher
ASKEW = 0.5, 0.3, 0.2  # a direction along which no two usual sides go equally far


def linings(bounds: Bounds) -> tuple[Facets, float]:
    """Also their length."""
    fabric = bounds.trapezoids.fabric
    sides = fabric.of_kind(EdgeKind.VALLEY)
    facets = _strips(bounds, sides, [(LINING, CLEAR), (-LINING, CLEAR)], LINING)
    return facets, float(fabric.lengths[fabric.once(sides)].sum())


def flashed_sides(fabric: Fabric) -> Indices:
    """Where a slope ends at a wall: not under another roof's eave, nor at its fascia."""
    sides = fabric.of_kind(EdgeKind.ABUTMENT, EdgeKind.BREAK)
    others = fabric.others[sides]
    is_wall = abs(fabric.panels.normals[others, 2]) < NOISE
    is_wall &= fabric.panels.kinds[others] != FaceKind.FASCIA
    return np.asarray(sides[fabric.is_slope[sides] & ((others < 0) | is_wall)])


def flashing(bounds: Bounds, height: float) -> tuple[Facets, float]:
    """An apron on a covering of this height, and an upstand. Also their length."""
    fabric = bounds.trapezoids.fabric
    sides, top = flashed_sides(fabric), height + CLEAR
    section = [(APRON + height / 3, CLEAR), (APRON, top), (-APRON, top)]
    aprons = _strips(bounds, sides, section, APRON)

    others, outs = fabric.others[sides], unit(cross(UP[None], fabric.headings[sides]))
    tails, heads = fabric.tails[sides], fabric.heads[sides]
    rises = (top + CLEAR) / fabric.normals[sides, 2].clip(STEEPEST)
    upstands = _upright(tails + CLEAR * outs, heads + CLEAR * outs, rises + UPSTAND)
    # The apron's back hides the cut ends of the tiles, which would show above a low skylight.
    backs = _upright(heads - CLEAR * outs, tails - CLEAR * outs, rises)
    # A wall of the roof's own may be lower than that, as a dormer's cheek is at its tip.
    is_own = (others >= 0) & (dot(fabric.panels.normals[others], outs) > 0)
    own, foreign = (upstands.only(np.flatnonzero(flags)) for flags in (is_own, ~is_own))
    own = cut_to_panels(own, others, bounds, is_bedded=False)
    return apart([aprons, backs, own, foreign]), float(fabric.lengths[sides].sum())


def _upright(tails: Floats, heads: Floats, heights: Floats) -> Facets:
    """One facet on each line, which faces to its left."""
    first, second = (np.stack([end, end + heights[:, None] * UP], axis=1) for end in (tails, heads))
    return lofted(first, second, np.zeros(1, np.intp))


def _strips(
    bounds: Bounds, sides: Indices, section: list[tuple[float, float]], beyond: float
) -> Facets:
    """Along these sides and `beyond` their ends, cut to their slopes.

    The section is given by distances into the slope and above it.
    """
    fabric, (insets, heights) = bounds.trapezoids.fabric, np.transpose(section)
    headings, normals = fabric.headings[sides], fabric.normals[sides]
    # Two that lap at a corner must not lie in one plane.
    lifts = heights + CLEAR / 2 * (1 + headings @ ASKEW)[:, None]
    offsets = insets[:, None] * fabric.inwards[sides, None] + lifts[..., None] * normals[:, None]
    tails, heads = fabric.tails[sides] - beyond * headings, fabric.heads[sides] + beyond * headings
    facets = lofted(tails[:, None] + offsets, heads[:, None] + offsets, np.arange(len(insets) - 1))
    return cut_to_panels(facets, fabric.owners[sides], bounds, is_bedded=False)
