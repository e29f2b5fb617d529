"""The arcs between the slopes of the drafts, drawn on until they are clear of the overhang."""

import numpy as np

from ...arrays.dtypes import Complexes, Floats, Indices
from ...arrays.keys import pair_codes
from ...arrays.ragged import neighbours, owners
from ...planar.headings import length_of, outward, unit
from ...styles.body_batch import DraftTable
from .solid_batch import SolidBatch

GRAZING = 0.1  # a sine: an arc that meets a gable at a smaller angle runs too far along its rake
BEYOND = 1.02  # of the overhang: how far an arc is drawn on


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
        self.owners = self.slope_owners[self.lefts]

        places, heights = self.nodes[self.ends], self.node_heights[self.ends]
        self.headings: Complexes = unit(places[1] - places[0])
        margins = 2 * batch.clearances[self.owners]
        # How far outward each end gets for a unit of its length, and how far it must get.
        is_eave, signs = heights == 0, np.array([[-1], [1]])
        speeds = heights[::-1] / batch.rises[self.owners] / length_of(places[1] - places[0])
        across = outward(self.headings, body.headings[gables[self.ends]]) * signs
        is_verge = (gables[self.ends] >= 0) & ~is_eave
        batch.decline(self.owners, (is_verge & ~(across > GRAZING)).any(axis=0))
        eaves, rakes = (BEYOND * w[self.owners] + margins for w in (batch.overhangs, batch.rakes))
        lengths = np.where(is_eave, eaves / speeds, np.where(is_verge, rakes / across, 0))
        self.gables: Indices = np.where(is_verge, gables[self.ends], -1)  # that its ends are on
        self.is_drawn_on = is_eave | is_verge
        self.tails, heads = places + self.headings * (lengths * signs)
        self.lengths: Floats = length_of(heads - self.tails)

    def heights(self, slopes: Indices, places: Complexes) -> Floats:
        return np.asarray(-self._lines.of(slopes).beyond(places) * self._rises[slopes])
