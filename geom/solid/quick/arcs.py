"""The arcs between the slopes of the drafts, drawn on until they are clear of the overhang."""

from typing import NamedTuple

import numpy as np

from ...arrays.dtypes import Complexes, Floats, Indices
from ...arrays.keys import pair_codes
from ...arrays.ragged import neighbours, owners
from ...planar.headings import WallLine, length_of, outward, unit
from ...styles.body_batch import DraftTable
from .solid_batch import SolidBatch

GRAZING = 0.1  # a sine: an arc that meets a gable at a smaller angle runs too far along its rake
BEYOND = 1.02  # of the overhang: how far an arc is drawn on
SIGNS = np.array([[-1], [1]])  # of an arc's heading, to lead out of its tail and its head


class Feet(NamedTuple):
    """The ends of the arcs that come to a gable from outside, at the foot of a cliff."""

    arcs: Indices
    ends: Indices  # 0 for a tail and 1 for a head
    gables: Indices
    walls: Indices  # the one that begins at the cliff's corner: the gable, or the eave after it


class SlopeArcs:
    """Has a row for each arc. The nodes and the slopes are the drafts' vertices and faces."""

    def __init__(self, batch: SolidBatch, table: DraftTable) -> None:
        body, is_gable = batch.bodies.body.walls, batch.bodies.is_gable[table.walls]
        self.slope_walls, self.slope_owners = table.walls, body.owners[table.walls]
        self._lines, self._rises = body.lines.of(table.walls), batch.rises[self.slope_owners]
        faces, tails = owners(table.sizes), table.corners
        heads, count = tails[neighbours(table.sizes)[1]], len(table.vertices)
        self.nodes: Complexes = table.vertices[:, 0] + 1j * table.vertices[:, 1]
        self.node_owners, gables = np.zeros(count, np.intp), np.full(count, -1)
        self.node_owners[tails] = self.slope_owners[faces]
        self.node_heights: Floats = table.vertices[:, 2] * batch.stretches[self.node_owners]
        gables[tails[is_gable[faces]]] = table.walls[faces[is_gable[faces]]]

        sides = np.flatnonzero(~is_gable[faces])
        keys = pair_codes(np.minimum(tails, heads), np.maximum(tails, heads), count)[sides]
        ranks = keys.argsort(kind="stable")
        pairs = np.flatnonzero(keys[ranks[1:]] == keys[ranks[:-1]])
        own, twins = sides[ranks[pairs]], sides[ranks[pairs + 1]]
        self.ends: Indices = np.array([tails[own], heads[own]])
        self.lefts, self.rights = faces[own], faces[twins]
        self.headings: Complexes = unit(self.nodes[self.ends[1]] - self.nodes[self.ends[0]])
        is_eave = self.node_heights[self.ends] == 0
        self.gables: Indices = np.where(is_eave, -1, gables[self.ends])  # that its ends are on
        self.feet = self._take_feet(batch)
        while self._join_in_rakes(batch):
            pass

        places, heights = self.nodes[self.ends], self.node_heights[self.ends]
        is_eave, is_verge = heights == 0, self.gables >= 0
        # How far outward each end gets for a unit of its length, and how far it must get.
        speeds = heights[::-1] / batch.rises[self.owners] / length_of(places[1] - places[0])
        walls = body.lines.of(self.gables)
        across = outward(self.headings, walls.heading) * SIGNS
        batch.decline(self.owners, (is_verge & ~(across > GRAZING)).any(axis=0))
        eaves, rakes = (_drawn_on(batch, w)[self.owners] for w in (batch.overhangs, batch.rakes))
        rakes = rakes - walls.beyond(places)
        lengths = np.where(is_eave, eaves / speeds, np.where(is_verge, rakes / across, 0))
        self.is_drawn_on = is_eave | is_verge
        self.starts_in_rake = np.isin(self.gables[0], self.feet.gables)  # of a cliff's gable
        self.tails, heads = places + self.headings * (lengths * SIGNS)
        self.lengths: Floats = length_of(heads - self.tails)

    @property
    def owners(self) -> Indices:
        return np.asarray(self.slope_owners[self.lefts])

    def heights(self, slopes: Indices, places: Complexes) -> Floats:
        return np.asarray(-self._lines.of(slopes).beyond(places) * self._rises[slopes])

    def _on_gables(self) -> tuple[Indices, Indices, Indices]:
        """Those ends, their arcs, and the slopes to the left and right as one leaves by each."""
        ends, arcs = np.nonzero(self.gables >= 0)
        slopes = np.array([self.lefts[arcs], self.rights[arcs]])
        return ends, arcs, np.where(ends == 1, slopes, slopes[::-1])

    def _take_feet(self, batch: SolidBatch) -> Feet:
        """Takes them off their gables, so that they are not drawn on."""
        ends, arcs, slopes = self._on_gables()
        body, gables = batch.bodies.body.walls, self.gables[ends, arcs]
        lefts, rights = self.slope_walls[slopes]
        is_ahead = lefts == body.after[gables]
        across = outward(self.headings[arcs], body.headings[gables]) * SIGNS[ends, 0]
        is_foot = (across < -GRAZING) & (is_ahead != (rights == body.before[gables]))
        walls = np.where(is_ahead, lefts, gables)
        feet = Feet(*(column[is_foot] for column in (arcs, ends, gables, walls)))
        self.gables[feet.ends, feet.arcs] = -1
        return feet

    def _join_in_rakes(self, batch: SolidBatch) -> bool:
        """Where a slope ends within a rake, its two arcs meet, and a new one leads on from there.

        It takes the first such event of each gable, and says whether there was any.
        """
        ends, arcs, (lefts, rights) = self._on_gables()
        gables, count = self.gables[ends, arcs], len(self.slope_walls)
        rays = WallLine(self.nodes[self.ends[ends, arcs]], self.headings[arcs] * SIGNS[ends, 0])
        on_right, on_left = (pair_codes(gables, own, count) for own in (rights, lefts))
        _, first, second = np.intersect1d(on_right, on_left, return_indices=True)
        meetings, gables = rays.of(first).meeting(rays.of(second)), gables[first]
        body = batch.bodies.body.walls
        beyond, rakes = body.lines.of(gables).beyond(meetings), _drawn_on(batch, batch.rakes)
        is_closing = outward(rays.heading[first], rays.heading[second]) > 0
        events = np.flatnonzero(is_closing & (beyond > 0) & (beyond < rakes[body.owners[gables]]))
        events = events[beyond[events].argsort(kind="stable")]
        events = events[np.unique(gables[events], return_index=True)[1]]
        if not len(events):
            return False

        first, second, meetings, gables = (c[events] for c in (first, second, meetings, gables))
        batch.decline(body.owners[gables], np.isin(gables, self.feet.gables))
        lefts, rights, nodes = (
            lefts[first],
            rights[second],
            len(self.nodes) + np.arange(len(events)),
        )
        for own in (first, second):
            self.ends[ends[own], arcs[own]], self.gables[ends[own], arcs[own]] = nodes, -1
        self.nodes = np.append(self.nodes, meetings)
        self.node_heights = np.append(self.node_heights, self.heights(lefts, meetings))
        self.node_owners = np.append(self.node_owners, self.slope_owners[lefts])
        headings = unit(self._lines.heading[rights] - self._lines.heading[lefts])
        self.ends, self.headings = np.c_[self.ends, [nodes, nodes]], np.r_[self.headings, headings]
        self.gables = np.c_[self.gables, [np.full(len(events), -1), gables]]
        self.lefts, self.rights = np.r_[self.lefts, lefts], np.r_[self.rights, rights]
        return True


def _drawn_on(batch: SolidBatch, overhangs: Floats) -> Floats:
    """For each footprint, how far outward its arcs must reach."""
    return np.asarray(BEYOND * overhangs + 2 * batch.clearances)
