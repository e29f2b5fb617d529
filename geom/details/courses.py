"""`Courses`: how the tiles are set out on each slope, as a roofer marks the battens."""

import numpy as np

from ..arrays.dtypes import Floats, Indices
from ..arrays.keys import components
from ..arrays.ragged import maxima, minima
from ..arrays.vectors import dot
from ..survey import EdgeKind
from .fabric import NOISE, Fabric
from .tile import TileShape

OVERSAIL = 0.05  # metres, measured level, by which the first course reaches past the eave
LAPS = 0.02, 0.07  # metres along the slope: the least and the most that it hangs over
ALIKE = 1.15  # slopes whose gauges would differ by less share their courses
STRETCH = 0.08  # of a tile's width: the most by which it gives way so that whole tiles fit


def eave_laps(fabric: Fabric, height: float) -> Floats:
    """For each panel, how far along the slope a covering of this height hangs over the eave."""
    sines, cosines = fabric.panels.uphills[:, 2], fabric.panels.normals[:, 2]
    return np.asarray(((OVERSAIL - height * sines) / np.maximum(cosines, NOISE)).clip(*LAPS))


class Courses:
    """Arrays have a row for each panel. Places are along its `levels` and its `uphills`."""

    def __init__(self, fabric: Fabric, tile: TileShape) -> None:
        panels, own, kind = fabric.panels, fabric.owners, tile.kind
        sines, cosines = (
            np.maximum(axis[:, 2], NOISE) for axis in (panels.uphills, panels.normals)
        )
        (lefts, rights), (lows, highs), (feet, _) = (
            fabric.bounds(values)
            for values in (
                *(dot(fabric.tails, axis[own]) for axis in panels[3:5]),
                fabric.tails[:, 2],
            )
        )
        # Slopes that start at one height, round hips and valleys, have their courses in line.
        folds = fabric.of_kind(EdgeKind.HIP, EdgeKind.VALLEY, EdgeKind.RIDGE)
        a, b = (side[folds[fabric.is_fold[folds]]] for side in (own, fabric.others))
        is_alike = (abs(feet[a] - feet[b]) < NOISE) & (
            abs(np.log(sines[a] / sines[b])) < np.log(ALIKE)
        )
        groups, count = components(len(sines), a[is_alike], b[is_alike]), len(sines)
        # The last course goes on to where the tiles' tops meet over the ridge.
        beyond = tile.height * np.minimum(sines / cosines, 1.5)
        drops = minima(groups, eave_laps(fabric, tile.height) * sines, count)[groups]
        rises = drops + maxima(groups, (highs - lows + beyond) * sines, count)[groups]
        flattest = minima(groups, sines, count)[groups]
        self.counts: Indices = (
            np.ceil(rises / flattest / kind.gauge - NOISE).astype(np.intp).clip(1)
        )
        self.gauges: Floats = rises / sines / self.counts
        self.laps: Floats = drops / sines
        self.starts: Floats = lows - self.laps

        spans = rights - lefts
        fitted = spans / np.rint(spans / kind.width).clip(1)
        self.widths = np.where(abs(fitted / kind.width - 1) < STRETCH, fitted, kind.width)
        self.lefts, self._bond = lefts, kind.bond

    def middles(self, panels: Indices, courses: Indices, columns: Indices) -> tuple[Floats, Floats]:
        shares = columns + 0.5 - courses * self._bond % 1
        u = self.lefts[panels] + shares * self.widths[panels]
        return u, self.starts[panels] + (courses + 0.5) * self.gauges[panels]
