"""Rafters under the slopes, or only their tails; and beams under the folds."""

from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Floats, Indices
from ..arrays.ragged import maxima, owners, ranges
from .boards import SHALLOWEST
from .eaves import EaveTable
from .fabric import NOISE, Fabric
from .runs import Runs, box_section
from .trapezoids import Trapezoids

# In metres:
SPACING, WIDTH, BEAM = 0.6, 0.07, 0.11  # of rafters, and the width of a beam
DEPTHS = 0.06, 0.14  # of a rafter, at least and at most
INSET, SHORTEST = 0.04, 0.1  # of an end from the roof's edge, and of a whole rafter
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
            overhangs = np.zeros(len(fabric.owners))
            overhangs[eaves.sides] = eaves.overhangs * (eaves.overhangs > SHALLOWEST)
            tails = overhangs[trapezoids.bottoms[rows]] / self.cosines[own]
            highs = np.minimum(highs, lows + tails)
        is_kept = highs - lows > SHORTEST
        own, u, lows, highs = own[is_kept], u[is_kept], lows[is_kept], highs[is_kept]
        runs = Runs.of(fabric.panels.points(own, u, lows), fabric.panels.points(own, u, highs))
        tops = -self.slabs[own] - 2 * NOISE
        return Timbers(runs, box_section(-WIDTH / 2, WIDTH / 2, tops - self.depths[own], tops))

    def beams(self) -> Timbers:
        fabric = self.fabric
        sides = fabric.once(np.flatnonzero(fabric.is_fold & (fabric.lengths > 3 * BEAM)))
        own, insets = fabric.owners[sides], fabric.headings[sides] * BEAM
        # A hip or a valley stops short of the eave, and a ridge of the rakes.
        climbs = np.where(abs(insets[:, 2:]) < NOISE, 0, np.sign(insets[:, 2:]))
        tails = fabric.tails[sides] + insets * (0.8 + 0.8 * climbs)
        heads = fabric.heads[sides] - insets * (0.8 - 0.8 * climbs)
        # Its upper edges stay under the slopes on either side.
        rises = fabric.panels.uphills[own, 2] / self.cosines[own]
        tops = -self.slabs[own] - BEAM / 2 * rises - 2 * NOISE
        sections = box_section(-BEAM / 2, BEAM / 2, tops - BEAM_DEPTH * self.depths[own], tops)
        return Timbers(Runs.of(tails, heads), sections)

    def _places(self, trapezoids: Trapezoids, spacing: float) -> tuple[Indices, Floats]:
        """Each rafter's trapezoid, and its place along the eave. They are centred on the slope."""
        lefts, rights = self.fabric.extents(self.fabric.panels.levels)
        room = (rights - lefts - WIDTH - 2 * INSET).clip(0)
        rows = trapezoids.of_slopes
        origins = ((lefts + rights - room // spacing * spacing) / 2)[trapezoids.owners[rows]]
        first, stop = np.ceil((trapezoids.spans[:, rows] - origins) / spacing).astype(np.intp)
        pairs = owners(stop - first)
        return rows[pairs], origins[pairs] + ranges(first, stop - first) * spacing
