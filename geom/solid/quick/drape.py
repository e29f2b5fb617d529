"""Drape loops over the slopes: divide them where arcs cross, and clip the slopes by them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...arrays.dtypes import Complexes, Floats, Indices
from ...arrays.ragged import neighbours, runs_of
from ...planar.headings import along, length_of, outward
from ...planar.loop_table import LoopTable
from ...tolerances import REACH
from .arcs import SlopeArcs
from .solid_batch import SolidBatch


class Crossings(NamedTuple):
    arcs: Indices
    distances: Floats  # along the arc
    steps: Indices  # 1 where the arc enters the loop, and -1 where it leaves
    sides: Indices
    shares: Floats  # along the side; 0 if it passes through the side's tail


class Bridges(NamedTuple):
    """Sides that lead from one slope to another without crossing an arc: see `cliffs.py`."""

    sides: Indices
    exited: Indices
    entered: Indices


class Drape:
    """Has a row for each corner and each crossing, in order round the loops.

    Each row is also the segment that leads on from its point.
    """

    def __init__(
        self, batch: SolidBatch, loops: LoopTable, arcs: SlopeArcs, bridges: Bridges
    ) -> None:
        found = [_crossings(batch, loops, arcs, *pair) for pair in loops.pairs(arcs.owners)]
        crossings = Crossings._make(map(np.concatenate, zip(*found)))
        is_behind = crossings.distances < 0
        self.windings = np.bincount(crossings.arcs, crossings.steps * is_behind, len(arcs.owners))
        self.windings[arcs.starts_in_rake] = 0  # though it may be over a lower slope
        is_on_arc = ~is_behind & (crossings.distances < arcs.lengths[crossings.arcs])
        is_on_arc &= ~np.isin(crossings.sides, bridges.sides)
        self.crossings = crossings = Crossings._make(column[is_on_arc] for column in crossings)

        is_new = crossings.shares > 0
        sides = np.concatenate([np.arange(len(loops)), crossings.sides[is_new]])
        shares = np.concatenate([np.zeros(len(loops)), crossings.shares[is_new]])
        ranks, rows = np.lexsort((shares, sides)), np.empty(len(sides), np.intp)
        rows[ranks] = np.arange(len(sides))
        self.sides, self.corner_rows = sides[ranks], rows[: len(loops)]
        self.crossing_rows = self.corner_rows[crossings.sides]
        self.crossing_rows[is_new] = rows[len(loops) :]
        tails, self.owners = loops.tails[self.sides], loops.owners[self.sides]
        self.points: Complexes = tails + (loops.heads[self.sides] - tails) * shares[ranks]
        starts, sizes = runs_of(loops.loop_starts[self.sides])
        self.before, self.after = neighbours(sizes)
        self.bridge_rows = self.corner_rows[bridges.sides]
        self.is_bridge = np.zeros(len(sides), bool)
        self.is_bridge[self.bridge_rows] = True
        is_short = ~(
            length_of(self.points[self.after] - self.points) > batch.clearances[self.owners]
        )
        changes = np.append(self.crossing_rows, self.after[self.bridge_rows])
        is_shared = np.bincount(changes, minlength=len(sides)) > 1
        batch.decline(self.owners, is_short | is_shared)
        self.slopes = self._slopes(batch, arcs, bridges, changes, starts, sizes)
        self.heights = arcs.heights(self.slopes, self.points)

    def _slopes(
        self,
        batch: SolidBatch,
        arcs: SlopeArcs,
        bridges: Bridges,
        changes: Indices,
        starts: Indices,
        sizes: Indices,
    ) -> Indices:
        """Each segment is on the slope that the last change led to, and the next must leave."""
        crossings, count = self.crossings, len(self.sides)
        sides_of = np.array([arcs.lefts, arcs.rights])[:, crossings.arcs]
        entered, exited = np.where(crossings.steps < 0, sides_of, sides_of[::-1])
        entered, exited = np.append(entered, bridges.entered), np.append(exited, bridges.exited)
        latest, slopes = np.full(count, -1), np.zeros(count, np.intp)
        latest[changes], slopes[changes] = changes, entered
        latest, first = np.maximum.accumulate(latest), starts.repeat(sizes)
        latest = np.where(latest < first, latest[(starts + sizes - 1).repeat(sizes)], latest)
        batch.decline(self.owners, latest < first)
        slopes = slopes[latest]
        batch.decline(self.owners[changes], slopes[self.before[changes]] != exited)
        return np.asarray(slopes)


def clipped(
    batch: SolidBatch, arcs: SlopeArcs, nodes: Indices, bounds: Sequence[tuple[Drape, Indices, int]]
) -> tuple[Indices, Indices, Indices]:
    """The sides of the slopes within some drapes: for each its slope, its tail and its head.

    `nodes` are the vertices of the nodes. Each bound is a drape, the vertices of its points, and 1
    if its inside is kept or -1 if that is cut out.
    """
    count, ends = len(arcs.owners), np.where(arcs.is_drawn_on, -1, nodes[arcs.ends])
    windings = sum(sign * drape.windings for drape, _, sign in bounds)
    stops: list[Any] = [(np.arange(count), np.zeros(count), windings, ends[0])]
    for drape, vertices, sign in bounds:
        rows, distances, steps, *_ = drape.crossings
        stops.append((rows, distances, sign * steps, vertices[drape.crossing_rows]))
    rows, distances, steps, vertices = map(np.concatenate, zip(*stops))
    ranks = np.lexsort((distances, rows))
    rows, steps, tails = rows[ranks], steps[ranks], vertices[ranks]
    (starts, sizes), heads, totals = runs_of(rows), np.append(tails[1:], 0), steps.cumsum()
    heads[starts + sizes - 1] = ends[1]
    is_inside = totals > (totals - steps)[starts][rows]
    rows, tails, heads = rows[is_inside], tails[is_inside], heads[is_inside]
    batch.decline(arcs.owners[rows], (tails < 0) | (heads < 0))
    sides: list[Any] = [(arcs.lefts[rows], tails, heads), (arcs.rights[rows], heads, tails)]
    for drape, vertices, sign in bounds:
        rows = np.flatnonzero(~(drape.is_bridge | batch.is_declined[drape.owners]))
        sides.append((drape.slopes[rows], *(vertices[rows], vertices[drape.after[rows]])[::sign]))
    slopes, tails, heads = map(np.concatenate, zip(*sides))
    return slopes, tails, heads


def _crossings(
    batch: SolidBatch, loops: LoopTable, arcs: SlopeArcs, rows: Indices, sides: Indices
) -> Crossings:
    """Of the sides with the whole lines of the arcs. A hip passes through a corner."""
    offsets = outward(loops.tails[sides] - arcs.tails[rows], arcs.headings[rows])
    following = np.arange(len(sides)) + (loops.after - np.arange(len(loops)))[sides]
    is_right = offsets > 0
    is_crossed = is_right != is_right[following]
    owners = arcs.owners[rows]
    near = np.flatnonzero(abs(offsets) < batch.clearances[owners])
    ahead = along(loops.tails[sides[near]] - arcs.tails[rows[near]], arcs.headings[rows[near]])
    near = near[(ahead > 0) & (ahead < arcs.lengths[rows[near]])]
    is_through = abs(offsets[near]) <= REACH * batch.tolerances[owners[near]]
    is_through &= is_crossed[near] != is_crossed[near - sides[near] + loops.before[sides[near]]]
    batch.decline(owners[near], ~is_through)
    offsets[near] = 0

    pairs = np.flatnonzero(is_crossed)
    rows, sides, owners = rows[pairs], sides[pairs], owners[pairs]
    shares = offsets[pairs] / (offsets[pairs] - offsets[following[pairs]])
    points = loops.tails[sides] + (loops.heads[sides] - loops.tails[sides]) * shares
    distances = along(points - arcs.tails[rows], arcs.headings[rows])
    to_end = np.minimum(abs(distances), abs(distances - arcs.lengths[rows]))
    batch.decline(owners, ~(to_end > batch.clearances[owners]))
    sides, steps = (
        np.where(shares == 1, loops.after[sides], sides),
        np.where(is_right[pairs], -1, 1),
    )
    return Crossings(rows, distances, steps, sides, shares % 1)
