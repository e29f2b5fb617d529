"""`EaveTable`: the eaves, and the wall behind each."""

from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Floats, Indices
from ..arrays.keys import components
from ..arrays.ragged import first_largest, sums
from ..arrays.vectors import dot, unit
from ..planar.boxes import box_pairs_between
from ..survey import EdgeKind
from .fabric import NOISE, UP, Fabric, preceding
from .runs import Runs

WIDEST = 3.0  # metres: the deepest overhang under which a wall is looked for
HIGHEST = 2.0  # metres from a wall's top up to its eave, at most
SUNKEN = 0.5  # metres by which a wall's top may stand above the plane of its slope
ACROSS = 0.5  # a sine: a side that leaves an eave more squarely ends its soffit, however short
ASKEW = 0.05  # radians within which a wall counts as parallel to an eave


class WallTops(NamedTuple):
    """The walls under a roof, each with the building on its left."""

    tails: Floats  # (n, 3)
    heads: Floats
    feet: Floats  # the height at which each stands on the ground


class EaveTable:
    """Arrays have a row for each eave. A chain is the eaves that follow one another."""

    def __init__(self, fabric: Fabric, walls: WallTops) -> None:
        self.fabric, self.sides = fabric, fabric.of_kind(EdgeKind.EAVE)
        tails, heads = fabric.tails[self.sides], fabric.heads[self.sides]
        self.following = fabric.following(self.sides)
        self.runs = Runs.of(tails, heads, self.following)
        self.depths = fabric.slab_depths(self.sides)
        joined = np.flatnonzero(self.following >= 0)
        self.chains = components(len(tails), joined, self.following[joined])
        self.chain_lengths = sums(self.chains, fabric.lengths[self.sides], len(tails))  # by chain

        boxes = [np.sort([ends[0][:, :2], ends[1][:, :2]], axis=0) for ends in (self.runs, walls)]
        rows, found = box_pairs_between(boxes[0][0] - WIDEST, boxes[0][1] + WIDEST, *boxes[1])
        headings, rights = unit((heads - tails) * (1, 1, 0))[rows], self.runs.rights[rows]
        ends = [own[found] - tails[rows] for own in (walls.tails, walls.heads)]
        start, stop = (dot(end, headings) for end in ends)
        first, last = (dot(end, rights) for end in ends)
        spans = np.array([start.clip(0), np.minimum(stop, dot((heads - tails)[rows], headings))])
        distances, shared = -(first + last) / 2, spans[1] - spans[0]
        is_behind = (abs(last - first) < ASKEW * (stop - start)) & (shared > 10 * NOISE)
        is_behind &= (distances > -10 * NOISE) & (distances < WIDEST) & (ends[0][:, 2] > -HIGHEST)
        # The wall must not stand in the way of the slope, as that of a higher part does.
        normals = fabric.normals[self.sides[rows]]
        is_behind &= dot(ends[0], normals) < SUNKEN
        rows, found = rows[is_behind], found[is_behind]
        distances, spans = distances[is_behind], spans[:, is_behind]
        best = first_largest(rows, -distances, len(tails))
        self.has_wall = best >= 0
        self.overhangs: Floats = np.append(distances.clip(0), 0)[best]
        self.feet: Floats = np.append(walls.feet[found], 0)[best]
        self.wall_tops: Floats = np.append(walls.tails[found, 2], 0)[best]
        self.spans: Floats = np.c_[spans, [0, 0]][:, best]  # of its wall, along it from its tail

    def cut_as_slopes(self, rows: Indices) -> Runs:
        """The runs of these eaves, which end along the hips, valleys or rakes of their slopes."""
        fabric, sides, numbers = self.fabric, self.sides[rows], np.full(len(self.sides) + 1, -1)
        numbers[rows] = np.arange(len(rows))
        runs = Runs.of(fabric.tails[sides], fabric.heads[sides], numbers[self.following[rows]])
        after = fabric.following(np.arange(len(fabric.owners)), is_in_panel=True)
        others = np.array([preceding(after), after])[:, sides]
        cuts = np.cross(fabric.headings[others], UP)
        # A short side that is nearly in line with the eave would meet the wall far past its end.
        sines = abs((cuts * fabric.headings[sides]).sum(axis=-1))
        is_across = (sines * fabric.lengths[others] > self.overhangs[rows]) | (sines > ACROSS)
        return runs._replace(cuts=np.where((is_across & (others >= 0))[..., None], cuts, runs.cuts))
