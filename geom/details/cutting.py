"""Cut what lies on a panel to the panel's shape."""

import numpy as np

from ..arrays.dtypes import Floats, Indices
from ..arrays.ragged import firsts, maxima, minima, neighbours, owners, ranges
from ..arrays.vectors import dot, unit
from .facets import WELD, Facets
from .trapezoids import Bounds

SLIVER = 5 * WELD  # a corner that is nearer to a plane counts as in it
BEDDING = -9  # the group of the facets that close a cut


def cut(facets: Facets, rows: Indices, bounds: Bounds, is_bedded: bool = True) -> Facets:
    """Each facet to the trapezoid in `rows`.

    If `is_bedded`, a cut that is open to view is closed down to the panel, as with mortar.
    """
    for planes in bounds.planes:
        heights = _heights(facets, planes[rows])
        heights[abs(heights) < SLIVER] = 0
        if heights.min(initial=0.0) < 0:
            facets, kept = facets.clipped(heights)
            rows = rows[kept]
    return _bedded(facets, rows, bounds) if is_bedded else facets


def _bedded(facets: Facets, rows: Indices, bounds: Bounds) -> Facets:
    trapezoids = bounds.trapezoids
    panels, own = trapezoids.fabric.panels, trapezoids.owners[rows]
    is_upper = dot(facets.normals(), panels.normals[own]) > 0.1
    upper, rows = facets.only(np.flatnonzero(is_upper)), rows[is_upper]
    faces, after, parts = owners(upper.sizes), neighbours(upper.sizes)[1], [facets]
    for planes, is_open in zip(bounds.planes, bounds.is_open):
        is_on = (abs(_heights(upper, planes[rows])) < SLIVER) & is_open[rows[faces]]
        tails = np.flatnonzero(is_on & is_on[after])
        across, panel = planes[rows[faces[tails]], :3], trapezoids.owners[rows[faces[tails]]]
        normals = panels.normals[panel]
        down = unit(across * dot(across, normals)[:, None] - normals)
        ends = [upper.corners[after[tails]], upper.corners[tails]]
        for end in ends[::-1]:
            drops = (panels.offsets[panel] - dot(end[:, :3], normals)) / dot(down, normals)
            ends.append(np.c_[end[:, :3] + down * drops.clip(0)[:, None], end[:, 3:]])
        corners, face = np.stack(ends, axis=1).reshape(-1, ends[0].shape[1]), faces[tails]
        groups = np.full(len(tails), BEDDING - len(parts))
        parts.append(Facets(corners, 0 * face + 4, upper.items[face], groups, upper.slots[face]))
    return Facets.chained(parts)


def cut_to_panels(
    facets: Facets, panels: Indices, bounds: Bounds, is_bedded: bool = True
) -> Facets:
    """`panels` are by item."""
    facets, trapezoids = facets.only(facets.items.argsort(kind="stable")), bounds.trapezoids
    items, count = facets.items.repeat(facets.sizes), len(panels)
    places = dot(facets.corners[:, :3], trapezoids.fabric.panels.levels[panels[items]])
    lefts, rights = minima(items, places, count), maxima(items, places, count)
    items, rows = trapezoids.of_panels(panels)
    left, right = trapezoids.limits[:, rows]
    is_near = (rights[items] > left) & (lefts[items] < right)
    counts = np.bincount(facets.items, minlength=count)
    starts, counts = firsts(counts)[items[is_near]], counts[items[is_near]]
    rows = rows[is_near].repeat(counts)
    return cut(facets.only(ranges(starts, counts)), rows, bounds, is_bedded)


def _heights(facets: Facets, planes: Floats) -> Floats:
    planes = planes.repeat(facets.sizes, axis=0)
    return np.asarray(dot(facets.corners[:, :3], planes[:, :3]) - planes[:, 3])
