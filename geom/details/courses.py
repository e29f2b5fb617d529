"""`Courses`: how the tiles are set out on each slope, as a roofer marks the battens."""

import numpy as np

from ..arrays.dtypes import Floats, Indices
from ..arrays.keys import components
from ..arrays.ragged import any_of, maxima, minima
from ..survey import EdgeKind
from .fabric import NOISE, Fabric
from .tile import TileShape

OVERSAIL = 0.05  # metres, measured level, by which the first course reaches past the eave
LAPS = 0.02, 0.12  # metres along the slope: the least and the most that it hangs over
DEEPEST = 0.05  # metres by which it may hang below the eave, so that it clears the gutter's floor
STEEPEST = 1.5  # a tangent: on a steeper slope the last course reaches no further over the ridge
ALIKE = 1.15  # slopes whose gauges would differ by less share their courses
STRETCH = 0.08  # of a tile's width: the most by which it gives way so that whole tiles fit


class Courses:
    """Arrays have a row for each panel. Places are along its `levels` and its `uphills`."""

    def __init__(self, fabric: Fabric, tile: TileShape) -> None:
        panels, self.tile, height = fabric.panels, tile, tile.height
        sines, cosines = panels.uphills[:, 2].clip(NOISE), panels.normals[:, 2].clip(NOISE)
        groups, count = _in_line(fabric, sines), len(sines)
        # Over a break, the first course must hide the top of the last one below.
        has_eave = any_of(fabric.owners, fabric.kinds == EdgeKind.EAVE, count)
        oversails = np.where(has_eave, OVERSAIL, max(OVERSAIL, height + LAPS[0]))
        laps = ((oversails - height * sines) / cosines).clip(*LAPS)
        laps = np.where(has_eave, np.minimum(laps, DEEPEST / sines), laps)
        drops = minima(groups, laps * sines, count)[groups]
        # The last course goes on to where the tiles' tops meet over the ridge.
        lows, highs = fabric.extents(panels.uphills)
        runs = highs - lows + height * np.minimum(sines / cosines, STEEPEST)
        rises = drops + maxima(groups, runs * sines, count)[groups]
        longest = rises / minima(groups, sines, count)[groups]
        self.counts: Indices = np.ceil(longest / tile.kind.gauge - NOISE).astype(np.intp).clip(1)
        self.gauges: Floats = rises / sines / self.counts
        self.laps: Floats = drops / sines
        self.starts: Floats = lows - self.laps

        (self.lefts, rights), width = fabric.extents(panels.levels), tile.kind.width
        fitted = (rights - self.lefts) / np.rint((rights - self.lefts) / width).clip(1)
        self.widths = np.where(abs(fitted / width - 1) < STRETCH, fitted, width)

    def middles(self, panels: Indices, courses: Indices, columns: Indices) -> tuple[Floats, Floats]:
        shares = columns + 0.5 - courses * self.tile.kind.bond % 1
        u = self.lefts[panels] + shares * self.widths[panels]
        return u, self.starts[panels] + (courses + 0.5) * self.gauges[panels]


def _in_line(fabric: Fabric, sines: Floats) -> Indices:
    """Label the slopes that start at one height and share their courses round hips and valleys."""
    folds = fabric.of_kind(EdgeKind.HIP, EdgeKind.VALLEY, EdgeKind.RIDGE)
    folds, (feet, _) = folds[fabric.is_fold[folds]], fabric.extremes(fabric.tails[:, 2])
    a, b = fabric.owners[folds], fabric.others[folds]
    is_alike = np.maximum(sines[a], sines[b]) < ALIKE * np.minimum(sines[a], sines[b])
    is_alike &= abs(feet[a] - feet[b]) < NOISE
    return components(len(sines), a[is_alike], b[is_alike])
