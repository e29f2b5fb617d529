"""Choose the best ends that go together: no gable is the flank of another."""

import numpy as np

from ...arrays.dtypes import Flags, Floats, Indices
from ...arrays.ragged import any_of, maxima, minima, sums
from ...planar.headings import rounded
from .ends import WingEnds
from .facades import Facades


class Chooser:
    """`marked` says how much of each facade is a marked gable. Facades that lead go first."""

    def __init__(self, facades: Facades, ends: WingEnds, marked: Floats, leads: Flags) -> None:
        self.facades, self.ends, self.count = facades, ends, len(ends.first)
        rows, self.members, self.is_facing = ends.members(facades)
        self.rows = ends.leaders[rows]  # of each member's end
        self.flanks = np.concatenate([facades.before[ends.first], facades.after[ends.last]])
        self.flank_rows = np.tile(ends.leaders, 2)
        excess = 2 * marked - facades.lengths
        self.is_possible = ~self._any(self.flank_rows, excess[self.flanks] > 0)
        is_marked = sums(self.rows, excess[self.members] * self.is_facing, self.count) > 0
        is_leading = self._any(self.rows, leads[self.members] & self.is_facing)
        # Marked ends come first, then those that lead, then the shorter.
        keys = [
            abs(ends.lines.heading.real).round(4),
            rounded(ends.lengths),
            ~is_leading,
            ~is_marked,
        ]
        self.ranks = _ranks(np.lexsort(keys))[ends.leaders]
        self.merits = _ranks(ends.merits[::-1].argsort(kind="stable"))[::-1][ends.leaders]

    def choose(self, is_open: Flags) -> Flags:
        """Among these rows. In each round, the ends win that have no better rival left."""
        size, count = len(self.facades), self.count
        is_open, is_chosen = self._best_readings(is_open & self.is_possible), np.zeros(count, bool)
        while is_open.any():
            ranks = np.where(is_open, self.ranks, np.inf)
            as_gable = minima(self.members, ranks[self.rows], size)
            as_either = np.minimum(as_gable, minima(self.flanks, ranks[self.flank_rows], size))
            is_beaten = self._any(self.rows, as_either[self.members] < ranks[self.rows])
            is_beaten |= self._any(self.flank_rows, as_gable[self.flanks] < ranks[self.flank_rows])
            is_chosen |= is_open & ~is_beaten
            is_gable = any_of(self.members, is_chosen[self.rows], size)
            is_taken = is_gable | any_of(self.flanks, is_chosen[self.flank_rows], size)
            is_open &= ~self._any(self.rows, is_taken[self.members])
            is_open &= ~self._any(self.flank_rows, is_gable[self.flanks])
        return is_chosen

    def _best_readings(self, is_open: Flags) -> Flags:
        """Of the ends that would make one facade a gable, only the one of most merit counts."""
        rows, members = self.rows[self.is_facing], self.members[self.is_facing]
        best = maxima(members, np.where(is_open, self.merits, -1)[rows], len(self.facades))
        return is_open & ~self._any(rows, best[members] > self.merits[rows])

    def _any(self, rows: Indices, flags: Flags) -> Flags:
        return any_of(rows, flags, self.count)[self.ends.leaders]


def _ranks(order: Indices) -> Floats:
    ranks = np.empty(len(order))
    ranks[order] = np.arange(len(order))
    return ranks
