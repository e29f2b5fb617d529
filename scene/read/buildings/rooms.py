"""Tell rooms from obstacles: floors, sills, steps, balconies and chimneys, which get no roof.

Every size is a share of the building's main top, because people model at any scale.
"""

import numpy as np

from ....geom.arrays.keys import components
from ....geom.arrays.ragged import first_largest
from ....geom.planar.boxes import widths
from .enclosures import Enclosed
from .tops import Tops
from .touching import Touches, are_level
from .visibility import open_shapes

# A building's size is its main top's width, but at most this many times its wall height.
SPREAD = 3
# Shares of that size. A room is wider than the first. The side of a square with its area is longer
# than the second, or than the third if it rises above the main top, as a chimney does.
LEDGE, SMALL, CHIMNEY = 0.07, 0.12, 0.2
# A step or a deck is lower than the first share of the main top's width, and than the second both
# of that top's height and of its own length.
SQUAT, LOW = 1 / 7, 1 / 3
# Walls round a room are higher than this share of the main top's width or height, and than the
# room's width divided by the second.
RAILING, SPAN = 0.28, 4
# A body that is higher than so many widths may stand on a plan; a lower one stands on the ground.
SLENDER = 2


class Shapes:
    """What shows of each top, and the height of its walls: infinite if it has none."""

    def __init__(self, tops: Tops, touches: Touches, bases: np.ndarray) -> None:
        self.tops, self.touches = tops, touches
        a, b, overlaps = touches
        self.is_level = are_level(tops, touches, bases)
        covering = touches.only(overlaps & (tops.levels[b] > tops.levels[a]) & ~self.is_level)
        self.areas, perimeters = open_shapes(tops, covering)
        self.widths = widths(self.areas, perimeters)
        lower, higher, _ = covering
        self.heights = tops.levels - self._footings(lower, higher, bases)

        # A plane without walls on which houses stand is the ground.
        height = self.heights[higher]
        stands = bases[higher] > tops.levels[lower] - LOW * height
        stands &= (height <= SLENDER * self.widths[higher]) & np.isnan(bases[lower])
        self.heights[lower[stands]] = 0
        self.heights[np.isnan(self.heights)] = np.inf

        # Within another body, and so in no roof's way.
        self.is_enclosed = np.zeros(len(tops), bool)
        self.is_enclosed[lower[~(bases[higher] > bases[lower] + tops.reaches[lower])]] = True
        self.is_covered = self.widths <= tops.tolerances
        self.is_enclosed &= self.is_covered

    def obstacles(self, styles: np.ndarray, enclosed: Enclosed) -> np.ndarray:
        """For each top, whether it is no room. One that was given its own style is a room."""
        tops, (a, b, _), outline_widths = self.tops, self.touches, self.tops.outlines.widths
        names, labels = np.unique(components(len(tops), a, b), return_inverse=True)
        bulks = self.areas * np.minimum(self.heights, outline_widths) ** 2 * ~enclosed.is_yard
        mains = first_largest(labels, bulks, len(names))[labels]
        width, height = outline_widths[mains], self.heights[mains]
        size = np.minimum(width, SPREAD * height)
        least = np.where(tops.levels > tops.levels[mains], CHIMNEY, SMALL) * size
        is_small = (self.widths < LEDGE * size) | (self.areas < least**2)
        is_low = self.heights < LOW * np.minimum(height, self.areas / self.widths)
        is_low &= self.heights < SQUAT * width
        # Walls alone are a railing or a garden's, unless they are as high as a room's would be.
        least = np.maximum(RAILING * np.minimum(width, height), self.widths / SPAN)
        is_low |= np.isin(np.arange(len(tops)), list(enclosed.lids)) & (self.heights < least)
        # What is extruded from the main top inherits its style, so that one says nothing.
        is_styled = (styles != 0) & (styles != styles[mains])
        is_room = (~(is_small | is_low | enclosed.is_yard) | is_styled) & ~self.is_covered
        is_room[mains] = True
        levels = components(len(tops), a[self.is_level], b[self.is_level])
        return np.bincount(levels, is_room)[levels] == 0

    def _footings(self, lower: np.ndarray, higher: np.ndarray, bases: np.ndarray) -> np.ndarray:
        """The bases, carried down through the storeys that each body rests on and hides."""
        tops, footings = self.tops, bases.copy()
        rests = bases[higher] <= tops.levels[lower] + tops.reaches[lower]
        halves = tops.areas[lower] / 2
        rests &= (self.areas[lower] < halves) & (tops.areas[higher] > halves)
        for index in np.flatnonzero(rests)[tops.levels[higher[rests]].argsort()].tolist():
            footings[higher[index]] = np.fmin(footings[higher[index]], footings[lower[index]])
        return footings
