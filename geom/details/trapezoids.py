"""Panels divided along their fall lines into trapezoids, and the planes that bound those.

A plane is four numbers: a point is inside where `normal · point − offset` is positive. At a fold it
is halfway between the two slopes, so that whatever lies on them meets in a mitre.
"""

from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Flags, Floats, Indices
from ..arrays.ragged import owners, ranges
from ..arrays.vectors import cross, dot, unit
from ..survey import EdgeKind, FaceKind
from ..tolerances import ALIGNED
from .fabric import NOISE, UP, Fabric, preceding

ANYWHERE = 0.0, 0.0, 0.0, -1.0  # the plane that everything is inside
SETBACK = 0.04  # metres from the middle of a valley to the tiles, which shows its lining
WORN = 0.012  # metres by which a worn tile may reach further over the eave
POINT_ROOM = 0.12  # metres by which what lies on a pointed trapezoid may reach past its point


class Trapezoids:
    """Arrays have a row for each, panel after panel. Pairs are for its left and its right end."""

    def __init__(self, fabric: Fabric, is_wanted: Flags) -> None:
        self.fabric, panels = fabric, fabric.panels
        sides = np.flatnonzero(is_wanted[fabric.owners])
        own, ends = fabric.owners[sides], (fabric.tails[sides], fabric.heads[sides])
        us, vs = (
            np.array([dot(e, axis[own]) for e in ends]) for axis in (panels.levels, panels.uphills)
        )
        lines, places = _fall_lines(np.tile(own, 2), us.ravel())
        lines = lines.reshape(2, -1)
        # Each side with each strip between two lines that it spans, from the bottom up.
        counts = abs(lines[1] - lines[0])
        rows, strips = owners(counts), ranges(lines.min(axis=0), counts)
        spans = np.array([places[strips], places[strips + 1]])
        first, last = places[lines[:, rows]]
        heights = vs[0, rows] + (spans - first) / (last - first) * (vs[1] - vs[0])[rows]
        ranks = np.lexsort((first > last, heights.sum(axis=0), strips))
        is_bottom, strips = (first < last)[ranks], strips[ranks]
        pairs = np.flatnonzero(is_bottom[:-1] & ~is_bottom[1:] & (strips[:-1] == strips[1:]))
        below, above, strips = ranks[pairs], ranks[pairs + 1], strips[pairs]
        self.owners: Indices = own[rows[below]]
        self.of_slopes = np.flatnonzero(panels.kinds[self.owners] == FaceKind.SLOPE)
        self.bottoms, self.tops = sides[rows[below]], sides[rows[above]]
        self.spans, self.lows, self.highs = spans[:, below], heights[:, below], heights[:, above]

        # Round a convex corner, the next side bounds the trapezoid too.
        after = fabric.following(sides, is_in_panel=True)
        before, adjoining = preceding(after), []
        for row, step in ((rows[below], 0), (rows[above], 1)):
            for end, other in enumerate((before[row], after[row])):
                turns = dot(fabric.headings[sides[other]], fabric.inwards[sides[row]])
                is_bound = (other >= 0) & (turns * (2 * end - 1) > NOISE) & (counts[other] > 0)
                is_bound &= lines[end, row] == strips + (end != step)
                is_bound &= (other != rows[below]) & (other != rows[above])
                adjoining.append(np.where(is_bound, sides[other], -1))
        self._sides = np.array([self.bottoms, self.tops, *adjoining])
        is_pointed = self.highs - self.lows < 2 * NOISE
        self.limits = self.spans + POINT_ROOM * is_pointed * [[-1], [1]]

    def bounds(self, laps: Floats, tile_height: float = 0.0) -> "Bounds":
        """For tiles of this height, or else for the caps and the flashing that go with them.

        The first course hangs over eaves and breaks by `laps`, by panel. An eave's cut is plumb:
        beyond the top of that course's tail for tiles, and else at its foot.
        """
        fabric, laps = self.fabric, laps[self.fabric.owners]
        uphills = fabric.panels.uphills[fabric.owners]
        is_bottom = fabric.is_slope & (dot(fabric.inwards, uphills) > ALIGNED)
        is_break = is_bottom & (fabric.kinds == EdgeKind.BREAK) & fabric.is_fold
        is_eave = is_bottom & (fabric.kinds == EdgeKind.EAVE)
        oversails, shifts = laps * fabric.normals[:, 2], np.zeros(len(laps))
        if tile_height:
            oversails += tile_height * uphills[:, 2] + WORN
            shifts = SETBACK * (fabric.kinds == EdgeKind.VALLEY)
        shifts = np.select([is_break, is_eave], [-laps - NOISE, -oversails], shifts)
        is_square = (is_break | ~fabric.is_cover)[:, None]
        # Below a steeper slope, the last course runs on under that one's first.
        is_under = (fabric.kinds == EdgeKind.BREAK) & (dot(fabric.ups, fabric.inwards) > 0)
        normals = unit(cross(np.where(is_under[:, None], UP, fabric.ups), fabric.headings))
        normals = np.where(is_square, fabric.inwards, normals)
        by_side = np.r_[np.c_[normals, dot(normals, fabric.tails) + shifts], [ANYWHERE]]
        is_open = ~fabric.is_fold | (shifts != 0) | (fabric.kinds == EdgeKind.BREAK)
        is_open = np.append(is_open, False)[self._sides]
        levels, (left, right) = fabric.panels.levels[self.owners], self.limits
        planes = np.r_[[np.c_[levels, left], -np.c_[levels, right]], by_side[self._sides]]
        return Bounds(self, planes, np.r_[np.ones((2, len(left)), bool), is_open])

    def of_panels(self, panels: Indices) -> tuple[Indices, Indices]:
        """Each place in `panels` with each trapezoid of that panel."""
        starts, stops = (self.owners.searchsorted(panels, side) for side in ("left", "right"))
        return owners(stops - starts), ranges(starts, stops - starts)


class Bounds(NamedTuple):
    """Arrays are by plane and trapezoid. The first two planes are its left and its right end."""

    trapezoids: Trapezoids
    planes: Floats
    is_open: Flags  # to view, as a mitre is not

    def with_open_mitres(self) -> "Bounds":
        return self._replace(is_open=np.ones_like(self.is_open))


def _fall_lines(panels: Indices, places: Floats) -> tuple[Indices, Floats]:
    """The line through each corner, and the lines' places. Corners nearly in line share one."""
    ranks = np.lexsort((places, panels))
    is_new = np.ones(len(ranks), bool)
    is_new[1:] = (np.diff(places[ranks]) > NOISE) | (np.diff(panels[ranks]) != 0)
    lines = np.empty(len(ranks), np.intp)
    lines[ranks] = is_new.cumsum() - 1
    return lines, places[ranks[is_new]]
