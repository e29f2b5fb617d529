"""Rafters under the slopes, or only their tails; and beams under ridges, hips and valleys."""

import numpy as np

from ..arrays.dtypes import Floats, Indices
from ..arrays.ragged import maxima, owners, ranges
from ..arrays.vectors import dot
from ..survey import EdgeKind
from .boards import SHALLOWEST
from .eaves import EaveTable
from .fabric import Fabric
from .facets import Facets
from .runs import Runs, box_section
from .trapezoids import Trapezoids

# In metres:
SPACING, WIDTH, BEAM = 0.6, 0.07, 0.11  # of rafters, and the width of a beam
DEPTHS, SLENDER = (0.06, 0.14), 40  # a rafter is that much longer than it is deep, within these
INSET, SHORTEST = 0.04, 0.1  # of an end from the roof's edge, and of a whole rafter


class Carpenter:
    """Arrays have a row for each panel."""

    def __init__(self, fabric: Fabric) -> None:
        self.fabric, panels = fabric, fabric.panels
        self.cosines = panels.normals[:, 2].clip(0.2)
        sides, count = np.flatnonzero(fabric.is_cover), len(panels.kinds)
        self.slabs = maxima(fabric.owners[sides], fabric.slab_depths(sides), count).clip(0)
        lows, highs = fabric.bounds(dot(fabric.tails, panels.uphills[fabric.owners]))
        self.depths = ((highs - lows) / SLENDER).clip(*DEPTHS) / self.cosines  # straight down

    def rafters(
        self, trapezoids: Trapezoids, rows: Indices, spacing: float, eaves: EaveTable | None
    ) -> tuple[Facets, Runs]:
        """In these trapezoids. With `eaves`, only the tails that show outside the walls."""
        fabric, panels = self.fabric, self.fabric.panels
        lefts, rights = fabric.bounds(dot(fabric.tails, panels.levels[fabric.owners]))
        room = (rights - lefts - WIDTH - 2 * INSET).clip(0)
        origins = (lefts + rights - room // spacing * spacing) / 2
        own = trapezoids.owners[rows]
        first, stop = np.ceil((trapezoids.spans[:, rows] - origins[own]) / spacing).astype(np.intp)
        numbers, rows = ranges(first, stop - first), rows[owners(stop - first)]
        own, (left, right) = trapezoids.owners[rows], trapezoids.spans[:, rows]
        u = origins[own] + numbers * spacing
        shares, insets = (u - left) / (right - left), INSET / self.cosines[own]

        def between(ends: Floats) -> Floats:
            return np.asarray(ends[0, rows] + shares * (ends[1, rows] - ends[0, rows]))

        lows, highs = between(trapezoids.lows) + insets, between(trapezoids.highs)
        highs -= insets * ~fabric.is_fold[trapezoids.tops[rows]]
        lows -= insets * fabric.is_fold[trapezoids.bottoms[rows]]
        if eaves is not None:
            overhangs = np.zeros(len(fabric.owners))
            overhangs[eaves.sides] = eaves.overhangs * (eaves.overhangs > SHALLOWEST)
            highs = np.minimum(
                highs, lows + overhangs[trapezoids.bottoms[rows]] / self.cosines[own]
            )
        own, u, lows, highs = (c[highs - lows > SHORTEST] for c in (own, u, lows, highs))
        runs, tops = (
            Runs(panels.points(own, u, lows), panels.points(own, u, highs)),
            self._tops(own, 0),
        )
        return runs.swept(box_section(-WIDTH / 2, WIDTH / 2, tops - self.depths[own], tops)), runs

    def beams(self) -> tuple[Facets, Runs]:
        fabric = self.fabric
        sides = fabric.once(
            fabric.of_kind(EdgeKind.RIDGE, EdgeKind.HIP, EdgeKind.VALLEY, EdgeKind.BREAK)
        )
        sides = sides[fabric.is_fold[sides] & (fabric.lengths[sides] > 3 * BEAM)]
        own, insets = fabric.owners[sides], fabric.headings[sides] * BEAM
        # A hip or a valley stops short of the eave, and anything else of the rake.
        is_level = abs(insets[:, 2:]) < 1e-3
        tails = fabric.tails[sides] + insets * np.where(is_level, 0.3, insets[:, 2:] > 0)
        heads = fabric.heads[sides] - insets * np.where(is_level, 0.3, insets[:, 2:] < 0)
        runs, tops = Runs(tails, heads), self._tops(own, BEAM / 2)
        return runs.swept(
            box_section(-BEAM / 2, BEAM / 2, tops - 1.2 * self.depths[own], tops)
        ), runs

    def _tops(self, panels: Indices, beside: float) -> Floats:
        """How high a timber may reach that is this far to either side of its line."""
        rises = self.fabric.panels.uphills[panels, 2] / self.cosines[panels]
        return np.asarray(-self.slabs[panels] - beside * rises - 0.002)
