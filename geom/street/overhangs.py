"""`flush_walls`: those over which a roof gets no overhang, as it would enter a neighbour."""

import math

import numpy as np

from ..arrays.dtypes import Complexes, Flags, Floats, Indices
from ..arrays.ragged import any_of
from ..planar.headings import along, outward, unit
from ..planar.loop_table import LoopTable
from .layout import GAP, Heights, Street, near_pairs
from .party_walls import PartyWalls

GRAZE = 0.04  # metres: mapped walls overlap by as much, and so do the roofs that end on them
BLUNT = math.sin(math.radians(20))  # where walls turn less, an overhang may end in a step


@np.errstate(all="ignore")
def flush_walls(
    street: Street, party: PartyWalls, heights: Heights, overhang: float, thickness: float
) -> Flags:
    """For each of the party's walls. A facade loses all of its overhang, rather than be notched.

    Each overhang is a strip in plan, between two heights. It gives way to the neighbours' walls,
    and then the shorter of two strips gives way to the longer.
    """
    walls, (bases, eaves, tops) = party.walls, heights
    # No roof is steeper than this, as a circle of that radius fits within its walls.
    slopes = (tops - eaves) * street.perimeters / street.walls.areas
    lifts = thickness * np.hypot(1, slopes)
    lows, highs = (eaves - overhang * slopes - lifts)[walls.owners], (tops + lifts)[walls.owners]
    groups = 2 * street.facades.of_wall[party.sources] + party.is_gable
    lengths, is_flush = street.facades.lengths[groups // 2], party.is_gable
    inner = np.c_[walls.tails, walls.heads] + (1j * GAP * walls.headings)[:, None]
    masonry = np.c_[walls.heads, walls.tails, inner]
    reach = np.c_[walls.tails, walls.heads]
    a, b = near_pairs(reach, walls.owners, 2 * overhang)
    is_under = lows[a] < highs[b]
    at_walls = is_under & (highs[a] > bases[walls.owners[b]])
    at_strips = is_under & (highs[a] > lows[b]) & (lengths[a] <= lengths[b])
    while True:
        strips = _strips(walls, overhang * ~is_flush)
        tried = at_walls & ~is_flush[a]
        if not len(found := _overlapping(strips, masonry, a[tried], b[tried])):
            tried = at_strips & ~is_flush[a] & ~is_flush[b]
            if not len(found := _overlapping(strips, strips, a[tried], b[tried])):
                return is_flush
        is_flush = (
            is_flush | any_of(groups[found], np.ones(len(found), bool), groups.max() + 1)[groups]
        )


def _strips(walls: LoopTable, widths: Floats) -> Complexes:
    """For each wall, the four corners of its overhang."""
    corners = []
    for others, ends, sign in ((walls.after, walls.heads, 1), (walls.before, walls.tails, -1)):
        headings = walls.headings[others]
        sines, cosines = sign * outward(walls.headings, headings), along(walls.headings, headings)
        slides = np.where(
            widths == widths[others],
            widths * sines / (1 + cosines),
            (widths[others] - widths * cosines) / sines,
        )
        is_blunt = (abs(sines) < BLUNT) & (cosines > 0)
        slides = np.where(is_blunt, np.nan_to_num(slides).clip(0, walls.lengths[others]), slides)
        corners.append(ends + walls.headings * (sign * slides - 1j * widths))
    return np.c_[walls.tails, walls.heads, corners[0], corners[1]]


def _overlapping(shapes: Complexes, others: Complexes, a: Indices, b: Indices) -> Indices:
    """Those of the shapes `a` that no side of either separates from their partners in `b`."""
    for side in range(8):
        own, other = shapes[a], others[b]
        ring = own if side < 4 else other
        headings = unit(ring[:, side % 4] - ring[:, side % 4 - 1])[:, None]
        first, second = (outward(corners - own[:, :1], headings) for corners in (own, other))
        depths = np.minimum(first.max(1) - second.min(1), second.max(1) - first.min(1))
        a, b = a[~(depths < GRAZE)], b[~(depths < GRAZE)]
    return a
