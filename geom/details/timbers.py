"""Rafters under the slopes, or only their tails; and beams under the folds."""

from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Flags, Floats, Indices
from ..arrays.ragged import maxima, owners, ranges
from ..arrays.vectors import dot
from .boards import SHALLOWEST
from .eaves import EaveTable
from .fabric import NOISE, Fabric
from .runs import Runs, box_section
from .trapezoids import Trapezoids

# In metres:
SPACING, WIDTH, BEAM = 0.6, 0.07, 0.11  # of rafters, and the width of a beam
DEPTHS = 0.06, 0.14  # of a rafter, at least and at most
INSET, BEAM_INSET = 0.04, 0.15  # of their ends from the roof's edge
SHORTEST = 0.1
SLENDER = 40  # times as long as it is deep
BEAM_DEPTH = 1.2  # of a rafter's


class Timbers(NamedTuple):
    runs: Runs
    sections: Floats


class Carpenter:
    """Arrays have a row for each panel."""

    def __init__(self, fabric: Fabric) -> None:
        self.fabric, panels = fabric, fabric.panels
        self.cosines = panels.normals[:, 2].clip(0.2)
        sides, count = np.flatnonzero(fabric.is_cover), len(panels.kinds)
        self.slabs = maxima(fabric.owners[sides], fabric.slab_depths(sides), count).clip(0)
        lows, highs = fabric.extents(panels.uphills)
        self.depths = ((highs - lows) / SLENDER).clip(*DEPTHS) / self.cosines  # straight down

    def rafters(self, trapezoids: Trapezoids, spacing: float, eaves: EaveTable | None) -> Timbers:
        """With `eaves`, only the tails that show outside the walls."""
        fabric, (rows, u) = self.fabric, self._places(trapezoids, spacing)
        own, (left, right) = trapezoids.owners[rows], trapezoids.spans[:, rows]

        def end(heights: Floats, sides: Indices, way: int) -> Floats:
            """On a fold, or else inside the edge with all its width."""
            (first, last), is_edge = heights[:, rows], ~fabric.is_fold[sides[rows]]
            skews = (last - first) / (right - left)
            insets = INSET / self.cosines[own] + abs(skews) * WIDTH / 2
            return np.asarray(first + (u - left) * skews + way * insets * is_edge)

        lows = end(trapezoids.lows, trapezoids.bottoms, 1)
        highs = end(trapezoids.highs, trapezoids.tops, -1)
        if eaves is not None:
            overhangs, has_wall = self._walls(eaves, trapezoids.bottoms[rows], u)
            ends = lows + overhangs / self.cosines[own]
            # A tail ends in the wall or on a hip. One under a rake would end in the air.
            highs = np.select([highs <= ends, has_wall], [highs, ends], lows)
        is_kept = highs - lows > SHORTEST
        own, u, lows, highs = own[is_kept], u[is_kept], lows[is_kept], highs[is_kept]
        runs = Runs.of(fabric.panels.points(own, u, lows), fabric.panels.points(own, u, highs))
        tops = -self.slabs[own] - 2 * NOISE
        return Timbers(runs, box_section(-WIDTH / 2, WIDTH / 2, tops - self.depths[own], tops))

    def beams(self) -> Timbers:
        fabric = self.fabric
        sides = fabric.once(np.flatnonzero(fabric.is_fold & (fabric.lengths > 3 * BEAM_INSET)))
        own, insets = fabric.owners[sides], fabric.headings[sides] * BEAM_INSET
        rim = fabric.tail_vertices[fabric.is_cover & ~fabric.is_fold]
        tails = fabric.tails[sides] + insets * np.isin(fabric.tail_vertices[sides], rim)[:, None]
        heads = fabric.heads[sides] - insets * np.isin(fabric.head_vertices[sides], rim)[:, None]
        # Its upper edges stay under the slopes on either side.
        rises = fabric.panels.uphills[own, 2] / self.cosines[own]
        tops = -self.slabs[own] - BEAM / 2 * rises - 2 * NOISE
        sections = box_section(-BEAM / 2, BEAM / 2, tops - BEAM_DEPTH * self.depths[own], tops)
        return Timbers(Runs.of(tails, heads), sections)

    def _walls(self, eaves: EaveTable, sides: Indices, u: Floats) -> tuple[Floats, Flags]:
        """The overhang at each side, and whether its wall is behind this place along it."""
        fabric, table = self.fabric, np.zeros((3, len(self.fabric.owners)))
        table[:, eaves.sides] = eaves.overhangs, *eaves.spans
        overhangs, starts, stops = table[:, sides]
        along = u - dot(fabric.tails[sides], fabric.panels.levels[fabric.owners[sides]])
        has_wall = (along > starts - WIDTH / 2) & (along < stops + WIDTH / 2)
        return overhangs * (overhangs > SHALLOWEST), has_wall

    def _places(self, trapezoids: Trapezoids, spacing: float) -> tuple[Indices, Floats]:
        """Each rafter's trapezoid, and its place along the eave. They are centred on the slope."""
        lefts, rights = self.fabric.extents(self.fabric.panels.levels)
        room = (rights - lefts - WIDTH - 2 * INSET).clip(0)
        rows = trapezoids.of_slopes
        origins = ((lefts + rights - room // spacing * spacing) / 2)[trapezoids.owners[rows]]
        first, stop = np.ceil((trapezoids.spans[:, rows] - origins) / spacing).astype(np.intp)
        pairs = owners(stop - first)
        rows, u = rows[pairs], origins[pairs] + ranges(first, stop - first) * spacing
        # One that is beside a corner moves over, so that all its width is under the slope.
        lefts, rights = trapezoids.spans[:, rows] + [[WIDTH / 2], [-WIDTH / 2]]
        return rows[lefts < rights], u.clip(lefts, rights)[lefts < rights]
