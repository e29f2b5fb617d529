"""Ridge and hip caps. Each slope carries its half, which is cut to the slope as a tile is.

So caps meet in mitres at any junction, and end with the tiles at an eave or a rake.
"""

from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Floats
from ..arrays.ragged import owners, ranges
from ..arrays.vectors import cross, dot
from ..survey import EdgeKind
from .coverings import Covering
from .cutting import cut_to_panels
from .facets import Facets, end_facets, lofted
from .trapezoids import Bounds

LENGTH, COVER = 0.33, 0.15  # metres: of a cap, and how far it reaches down each slope
LAP, CLEAR = 0.012, 0.008  # metres by which one stands above the next, and above the tiles
ARC = 5  # facets in half a round cap
FORWARD = 0.013, 0.007, 1  # upward, and askew so that no usual ridge is square to it


class Capping(NamedTuple):
    facets: Facets
    places: Floats  # for each item, the middle of its cap, which both halves share
    caps: int
    length: float


def capping(bounds: Bounds, kind: Covering, height: float) -> Capping:
    """Over a covering of this height."""
    fabric = bounds.trapezoids.fabric
    sides = fabric.of_kind(EdgeKind.RIDGE, EdgeKind.HIP)
    counts = np.rint(fabric.lengths / (np.inf if kind.is_sheet else LENGTH)).astype(np.intp).clip(1)
    once = fabric.once(sides)
    total = int(counts[once].sum()), float(fabric.lengths[once].sum())

    # Both halves are laid the same way: up a hip, and in some one direction along a ridge.
    is_forward = fabric.headings @ FORWARD > 0
    own, places = sides[owners(counts[sides])], ranges(0 * sides, counts[sides])
    headings = np.where(is_forward[own, None], 1, -1) * fabric.headings[own]
    starts = np.where(is_forward[own, None], fabric.tails[own], fabric.heads[own])
    size, beyond = fabric.lengths[own] / counts[own], 2 * height + COVER / 2
    lower = places * size - beyond * (places == 0)
    upper = (places + 1) * size + np.where(places == counts[own] - 1, beyond, LAP)

    # The section of a half: an arc from the crown to the rim, down to the slope, and to the fold.
    ups, normals = fabric.ups[own], fabric.normals[own]
    outs = cross(ups, fabric.headings[own])
    cosines, sines = dot(ups, normals).clip(0.2, 1)[:, None], dot(outs, normals)[:, None]
    turns = np.linspace(0, np.pi / 2, (ARC if kind.cap_rise else 1) + 1)
    sections = []
    for along, lift in ((lower, 0 if kind.is_sheet else LAP), (upper, 0)):
        above = height + CLEAR + lift
        rim = above / cosines - COVER * sines
        xs = (COVER * cosines + lift * bool(kind.cap_rise)) * np.sin(turns)
        ys = rim + (COVER * sines + kind.cap_rise) * np.cos(turns)
        middle = (starts + headings * along[:, None])[:, None]
        arc = middle + xs[..., None] * outs[:, None] + ys[..., None] * ups[:, None]
        sections.append(
            np.concatenate([arc, arc[:, -1:] - above * normals[:, None], middle], axis=1)
        )
    groups = np.append(np.zeros(len(turns) - 1, np.intp), 1)
    body = lofted(sections[0][:, :-1], sections[1][:, :-1], groups)
    facets = Facets.chained([body, end_facets(sections[0][:, ::-1], 2), end_facets(sections[1], 3)])
    facets = facets.mirrored(is_forward[own[facets.items]])
    facets = cut_to_panels(facets, fabric.owners[own], bounds)
    return Capping(facets, starts + headings * ((places + 0.5) * size)[:, None], *total)
