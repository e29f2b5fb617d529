"""`flush_walls`: those over which a roof gets no overhang, as it would enter a neighbour."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Complexes, Flags, Floats, Indices
from ..arrays.ragged import any_of, maxima
from ..planar.boxes import box_pairs_between
from ..planar.headings import along, outward, unit
from ..planar.loop_table import LoopTable
from .layout import GAP, Heights, Street, boxes_of, near_pairs
from .party_walls import PartyWalls

GRAZE = 0.005  # metres: by which roofs may overlap, beyond what their walls do
BLUNT = math.sin(math.radians(20))  # where walls turn less, an overhang may end in a step
NEEDLE = 160  # degrees: at a corner that turns more, an overhang would run out for metres


class FlushWalls(NamedTuple):
    """For each wall, whether it has no overhang if it becomes an eave, and if a gable."""

    eaves: Flags
    rakes: Flags


@np.errstate(all="ignore")
def flush_walls(
    street: Street, party: PartyWalls, heights: Heights, overhang: float, thickness: float
) -> FlushWalls:
    """A facade loses all of its overhang, rather than have a notch in it.

    Each overhang is a strip in plan, between two heights. It gives way to the neighbours' walls,
    and then the shorter of two strips gives way to the longer.
    """
    walls, facades, (bases, eaves, tops) = party.walls, street.facades, heights
    # No roof is steeper than this, as a circle of radius area / perimeter fits within its walls.
    slopes = (tops - eaves) * street.perimeters / street.walls.areas
    lifts = thickness * np.hypot(1, slopes)
    lows, highs = (eaves - overhang * slopes - lifts)[walls.owners], (tops + lifts)[walls.owners]
    own, is_needle = facades.of_wall[party.sources], facades.turns > NEEDLE
    is_flush = party.is_gable | (is_needle | is_needle[facades.after])[own]
    ends = np.c_[walls.tails, walls.heads]
    masonry = np.c_[ends[:, ::-1], ends + (2j * GAP * walls.headings)[:, None]]
    overlaps = maxima(street.shared.owners, street.shared.overlaps, len(street)).clip(0)
    grazes, lengths = GRAZE + overlaps[walls.owners], facades.lengths[own]
    while True:
        strips, rows = _strips(walls, overhang * ~is_flush), np.flatnonzero(~is_flush)
        a, b = box_pairs_between(*boxes_of(strips[rows]), *boxes_of(masonry))
        a = rows[a]
        is_met = (lows[a] < highs[b]) & (highs[a] > bases[walls.owners[b]])
        is_met &= walls.owners[a] != walls.owners[b]
        found = _overlapping(strips, masonry, a[is_met], b[is_met], grazes)
        if not len(found):
            a, b = (rows[side] for side in near_pairs(strips[rows], walls.owners[rows], 0))
            is_met = (lows[a] < highs[b]) & (highs[a] > lows[b]) & (lengths[a] <= lengths[b])
            is_met &= highs[a] > bases[walls.owners[b]]
            found = _overlapping(strips, strips, a[is_met], b[is_met], grazes)
        if not len(found):
            # A rake runs on along all of its gable, over the pieces that have none.
            return FlushWalls(is_flush, any_of(own, is_flush, len(facades))[own])
        is_flush = is_flush | np.isin(own, own[found])


def _strips(walls: LoopTable, widths: Floats) -> Complexes:
    """For each wall, the four corners of its overhang."""
    corners, longest = [], widths.max() * math.tan(math.radians(NEEDLE / 2))
    for others, ends, sign in ((walls.after, walls.heads, 1), (walls.before, walls.tails, -1)):
        headings, lengths = walls.headings[others], walls.lengths[others]
        sines, cosines = sign * outward(walls.headings, headings), along(walls.headings, headings)
        slides = np.where(
            widths == widths[others],
            widths * sines / (1 + cosines),
            (widths[others] - widths * cosines) / sines,
        )
        is_blunt = (abs(sines) < BLUNT) & (cosines > 0)
        slides = np.nan_to_num(slides)
        slides = np.where(is_blunt, slides.clip(0, lengths), slides.clip(-longest, longest))
        # A rake also runs on past a step that is less deep than itself.
        is_step = (sines < -BLUNT) & (-sines * lengths < widths)
        slides = np.where(is_step, lengths[others], slides)
        corners.append(ends + walls.headings * (sign * slides - 1j * widths))
    return np.stack([walls.tails, walls.heads, *corners], axis=1)


def _overlapping(
    shapes: Complexes, others: Complexes, a: Indices, b: Indices, grazes: Floats
) -> Indices:
    """Those of the shapes `a` that no side of either separates from their partners in `b`."""
    for side in range(8):
        own, other = shapes[a], others[b]
        ring = own if side < 4 else other
        headings = unit(ring[:, side % 4] - ring[:, side % 4 - 1])[:, None]
        first, second = (outward(corners - own[:, :1], headings) for corners in (own, other))
        depths = np.minimum(first.max(1) - second.min(1), second.max(1) - first.min(1))
        is_kept = ~(depths < np.minimum(grazes[a], grazes[b]))
        a, b = a[is_kept], b[is_kept]
    return a
