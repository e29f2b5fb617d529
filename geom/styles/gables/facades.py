"""Group walls into facades: those nearly in line are one, whatever their marks."""

import numpy as np

from ...arrays.dtypes import Complexes, Flags, Floats, Indices
from ...arrays.ragged import first_largest, sums
from ...planar.headings import WallLine, along, outward
from ...planar.loop_table import LoopTable

IN_LINE = 5  # degrees: mapped walls bend a little at every neighbour's corner
# A round corner is no part of the facade beside it, however gently it begins. Its walls turn by
# less than these degrees, and are shorter than this share of the facade's.
ROUND, SHORT = 12, 0.1
OPPOSITE = 0.25  # a cosine: a wall that faces a line of sight less does not stop it


class Facades(LoopTable):
    def __init__(self, walls: LoopTable) -> None:
        is_start = _are_starts(walls)
        self.walls, self.first_walls = walls, np.flatnonzero(is_start)
        starts, tails, count = self.first_walls, walls.tails, walls.count
        super().__init__(tails[starts], walls.loops[starts], walls.owners[starts], count)
        self.last_walls: Indices = walls.before[starts[self.after]]
        counted = is_start.cumsum() - 1
        # The walls before the first start of their loop belong to its last facade.
        is_wrapped = (starts[counted] < walls.loop_starts) | (counted < 0)
        self.of_wall: Indices = counted.copy()
        self.of_wall[is_wrapped] = self.before[counted[is_wrapped] + 1]
        self.first_lines = walls.lines.of(starts)
        self.last_lines = WallLine(self.heads, walls.headings[self.last_walls])
        self.is_four_sided: Flags = (self.sizes == 4) & (self.loop_sizes[self.firsts] == 4)

    def marked_lengths(self, is_marked: Flags) -> Floats:
        """How much of each facade belongs to the marked walls."""
        return sums(self.of_wall, self.walls.lengths * is_marked, len(self))

    def clear_depths(
        self, owners: Indices, places: Complexes, looks: Complexes, widths: Floats
    ) -> Floats:
        """How far a strip of each width reaches from each place, before it leaves the footprint."""
        depths = np.full(len(owners), np.inf)
        for items, sides in self.pairs(owners):
            is_facing = outward(looks[items], self.headings[sides]) > OPPOSITE
            items, sides = items[is_facing], sides[is_facing]
            look, half = looks[items], widths[items] / 2
            tails, heads = self.tails[sides] - places[items], self.heads[sides] - places[items]
            start, stop = outward(look, tails), outward(look, heads)
            first, last = np.maximum(start, -half), np.minimum(stop, half)
            near, slope = along(tails, look), along(heads - tails, look) / (stop - start)
            near = near + np.minimum(slope * (first - start), slope * (last - start))
            is_hit = (first < last) & (near > 0)
            np.minimum.at(depths, items[is_hit], near[is_hit])
        return depths


def _are_starts(walls: LoopTable) -> Flags:
    turns, lengths, before, after = walls.turns, walls.lengths, walls.before, walls.after
    is_start = (abs(turns) > IN_LINE) | (walls.loop_sizes <= 4)
    if is_start.all():
        return is_start
    for short, long, far in ((before, slice(None), before), (slice(None), before, after)):
        is_round = (lengths[short] < SHORT * lengths[long]) & (turns > 0)
        is_start |= is_round & (turns < turns[far]) & (turns[far] < ROUND)
    sharpest = first_largest(walls.loop_starts, abs(turns), len(walls))
    is_start[sharpest[sharpest >= 0]] = True
    # A fine curve begins a facade each time that it has turned as far.
    starts = np.flatnonzero(is_start)
    current, headings = after[starts], walls.headings[starts]
    while len(current := current[(is_going := ~is_start[current])]):
        headings = headings[is_going]
        has_turned = along(walls.headings[current], headings) < np.cos(np.radians(IN_LINE))
        is_start[current[has_turned]] = True
        current, headings = after[current], np.where(has_turned, walls.headings[current], headings)
    return is_start
