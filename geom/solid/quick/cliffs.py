"""Cliffs: where a gable goes on past a reflex corner, and stands on the lower slope there.

Its rake overhangs that slope, until its underside sinks into the slope's top. Seen from above:

      upper slope   ┆      │
                  foot ────tip───────  the arc between the two slopes
                    │      │
                  root ┄┄ toe          the rake's underside meets the lower top
                    │      │
                 corner    │           lower slope
                    │      │
                  sill     │           the lower top passes the level of the wall tops
                    │      │
                   eave ┄┄┄│─────────  its eave, which ends at the gable
                    │      │
                  gable   rake

The rim and the wall therefore each jump from one slope to the other. A side that does is a bridge:
no face has it, and the sides that take its place are listed here.
"""

from itertools import pairwise
from typing import Any

import numpy as np

from ...arrays.dtypes import Complexes, Floats, Indices
from ...arrays.ragged import firsts, owners, ranges
from ...planar.headings import WallLine, along
from ...planar.loop_table import LoopTable
from .arcs import SlopeArcs
from .drape import Bridges, Drape
from .rims import WallLoops
from .solid_batch import SolidBatch

Sides = tuple[Indices, Indices, Indices]  # for each its face or slope, its tail and its head


class Cliffs:
    """Has a row for each cliff. Each is described as if it went on from the head of its gable."""

    def __init__(self, batch: SolidBatch, arcs: SlopeArcs) -> None:
        self.batch, self.arcs = batch, arcs
        self._place(*arcs.feet)
        self._decline_unlike()
        # The loops leave out the footprints that are declined, so their cliffs must go too.
        self._place(*(column[~batch.is_declined[self.owners]] for column in arcs.feet))

    def _decline_unlike(self) -> None:
        """Unless it is as in the picture: straight walls, and the points apart and in order."""
        batch, body = self.batch, self.batch.bodies.body.walls
        sources, is_stepped = batch.bodies.body.sources, batch.bodies.is_stepped
        is_odd = is_stepped[sources[self.walls]] | is_stepped[sources[body.before[self.walls]]]
        is_odd |= batch.eaves.counts[sources[self.gables]] != 1
        far = np.where(self.is_ahead, body.tails[self.gables], body.heads[self.gables])
        order = far, self.eaves, self.sills, body.tails[self.walls], self.roots, self.feet
        gaps = [along(second - first, self.headings) for first, second in pairwise(order)]
        gaps.append(along(self.toes - self.rim_corners, self.headings))
        least = np.minimum(np.min(gaps, axis=0), self.past_tips)
        batch.decline(self.owners, is_odd | ~(least > batch.clearances[self.owners]))

    def _place(self, rows: Indices, ends: Indices, gables: Indices, walls: Indices) -> None:
        batch, arcs, body = self.batch, self.arcs, self.batch.bodies.body.walls
        self.gables, self.walls, self.is_ahead = gables, walls, walls != gables
        self.owners, self.nodes = body.owners[gables], arcs.ends[ends, rows]
        is_left = self.is_ahead == (ends == 1)
        self.lowers = np.where(is_left, arcs.lefts[rows], arcs.rights[rows])
        self.uppers = np.where(is_left, arcs.rights[rows], arcs.lefts[rows])
        self.lifts, self.feet = batch.lifts[self.owners], arcs.nodes[self.nodes]
        gable = body.lines.of(gables)
        rake = _moved(gable, batch.rakes[self.owners])
        eave = _moved(body.lines.of(arcs.slope_walls[self.lowers]), batch.overhangs[self.owners])
        self.headings = np.where(self.is_ahead, gable.heading, -gable.heading)
        self.eaves, self.rim_corners = gable.meeting(eave), rake.meeting(eave)
        corners, drops = body.tails[walls], (batch.overhangs * batch.rises)[self.owners]
        self.sills = corners + (self.eaves - corners) * (self.lifts / drops)
        self.edges = batch.bodies.given.edges[batch.bodies.body.sources[gables]]
        self.tips = rake.meeting(WallLine(self.feet, arcs.headings[rows]))
        # The slopes part steadily behind the foot, and at the root they are one lift apart.
        behind = self.feet - self.headings
        parting = arcs.heights(self.uppers, behind) - arcs.heights(self.lowers, behind)
        sinking = self.headings * (self.lifts / parting)
        self.roots, self.toes = self.feet - sinking, self.tips - sinking
        other = arcs.nodes[arcs.ends[1 - ends, rows]]
        self.past_tips = rake.beyond(other)  # how far the arc goes on outside the rake
        self.inner_feet = self.feet + gable.heading * 1j * batch.thicknesses[self.owners]

    def bridged_rim(self, rim: LoopTable, sources: Indices) -> tuple[LoopTable, Indices, Bridges]:
        """From the toe to the eave. `sources` are as `rims` gives them, and so are the new ones."""
        corners = sources.searchsorted(self.walls)
        rows, sides = _doubled(len(rim), corners)
        before, sources = sources[rim.before[corners]], sources[rows]
        sources[sides] = before
        table = self._bridged(rim.only(rows), sides, self.toes, self.eaves)
        return table, sources, self._bridges(sides, self.lowers)

    def bridged_walls(self, walls: WallLoops) -> tuple[WallLoops, Bridges]:
        """From the root to the corner; or if they are strips, to the inner side of the foot."""
        is_hollow = self.batch.is_hollow
        row_of = np.zeros(len(self.batch.wall_corners) + 1, np.intp)
        row_of[walls.corners] = np.arange(len(walls.loops))
        corners = row_of[self.batch.bodies.body.sources[self.walls]]
        if is_hollow:
            rows = np.arange(len(walls.loops))
            sides = np.where(self.is_ahead, corners, walls.loops.before[corners])
            ends, slopes = self.inner_feet, self.uppers
        else:
            rows, sides = _doubled(len(walls.loops), corners)
            ends, slopes = walls.loops.tails[corners], self.lowers
        loops = self._bridged(walls.loops.only(rows), sides, self.roots, ends)
        walls = WallLoops(loops, *(column[rows] for column in walls[1:]))
        roots, others = self._ordered(sides, loops.after[sides])
        walls.is_walled[sides] = walls.is_low[roots] = False
        walls.is_low[others] = not is_hollow
        return walls, self._bridges(sides, slopes)

    def ends(self, drape: Drape) -> tuple[Indices, Indices]:
        """The rows at the two ends of each bridge, that on the gable first."""
        return self._ordered(drape.bridge_rows, drape.after[drape.bridge_rows])

    def path(self, faces: Indices, *vertices: Indices) -> Sides:
        """For each cliff, the sides of its face or slope that lead through these vertices."""
        tails, heads = self._ordered(np.array(vertices[:-1]), np.array(vertices[1:]))
        return np.tile(faces, len(tails)), tails.ravel(), heads.ravel()

    def decline_buried(self, drape: Drape, slacks: Floats) -> None:
        """Up to its bridge, the gable's side of the loop must stay above the lower slope."""
        first, _ = self.ends(drape)
        sides = drape.sides[np.where(self.is_ahead, drape.before[first], first)]
        counts = np.bincount(drape.sides)[sides]
        cliffs, rows = owners(counts), ranges(drape.corner_rows[sides], counts)
        rows = np.where(self.is_ahead[cliffs], rows, drape.after[rows])
        tops = self.arcs.heights(self.lowers[cliffs], drape.points[rows]) + self.lifts[cliffs]
        own = self.owners[cliffs]
        self.batch.decline(own, ~(drape.heights[rows] - tops > 2 * slacks[own]))

    def _ordered(self, first: Any, second: Any) -> tuple[Any, Any]:
        """Swapped for the cliffs that go on from the tail of their gable."""
        return np.where(self.is_ahead, first, second), np.where(self.is_ahead, second, first)

    def _bridged(
        self, loops: LoopTable, sides: Indices, first: Complexes, second: Complexes
    ) -> LoopTable:
        tails = loops.tails.copy()
        tails[sides], tails[loops.after[sides]] = self._ordered(first, second)
        return LoopTable(tails, loops.loops, loops.owners, loops.count)

    def _bridges(self, sides: Indices, slopes: Indices) -> Bridges:
        return Bridges(sides, *self._ordered(self.uppers, slopes))


def _moved(lines: WallLine, widths: Floats) -> WallLine:
    return WallLine(lines.point - lines.heading * 1j * widths, lines.heading)


def _doubled(count: int, corners: Indices) -> tuple[Indices, Indices]:
    """The rows of a table with these corners twice, and where the first of each two is."""
    repeats = np.ones(count, np.intp)
    repeats[corners] = 2
    return owners(repeats), firsts(repeats)[corners]
