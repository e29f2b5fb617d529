"""`LoopTable`: the loops of many footprints, end to end in arrays."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..arrays.dtypes import Complexes, Floats, Indices
from ..arrays.ragged import firsts, neighbours, owners, ranges, runs_of, sums
from .headings import WallLine, length_of, outward, turn_between

MOST_PAIRS = 200_000  # at a time, which keeps their arrays in the cache


class LoopTable:
    """Has a row for each side. The sides lie loop after loop, and footprint after footprint."""

    def __init__(self, tails: Complexes, loops: Indices, owners: Indices, count: int) -> None:
        """`loops` has a label for each side's loop, and `owners` its footprint among `count`."""
        self.tails, self.loops, self.owners, self.count = tails, loops, owners, count
        starts, sizes = runs_of(loops)
        self.loop_starts, self.loop_sizes = starts.repeat(sizes), sizes.repeat(sizes)  # by side
        self.before, self.after = neighbours(sizes)
        self.sizes: Indices = np.bincount(owners, minlength=count)  # by footprint
        self.firsts = firsts(self.sizes)
        self.heads: Complexes = tails[self.after]
        self.lengths: Floats = length_of(self.heads - tails)
        self.headings: Complexes = (self.heads - tails) * (1 / self.lengths)
        self.lines = WallLine(tails, self.headings)

    def __len__(self) -> int:
        return len(self.tails)

    @cached_property
    def turns(self) -> Floats:
        """At each side's tail, in degrees."""
        return np.asarray(turn_between(self.headings[self.before], self.headings))

    @cached_property
    def areas(self) -> Floats:
        """Of the footprints."""
        anchors = self.tails[self.loop_starts]
        doubled = outward(self.tails - anchors, self.heads - anchors)
        return sums(self.owners, doubled / 2, self.count)

    def only(self, sides: Indices) -> "LoopTable":
        """The loops through the tails of these sides."""
        return LoopTable(self.tails[sides], self.loops[sides], self.owners[sides], self.count)

    def steps(self, first: Indices, last: Indices) -> Indices:
        """How many sides there are from one to the other, both included."""
        return np.asarray((last - first) % self.loop_sizes[first] + 1)

    def runs(self, first: Indices, sizes: Indices) -> tuple[Indices, Indices]:
        """For runs of consecutive sides, each member's run and its side."""
        runs, sides = owners(sizes), ranges(first, sizes)
        loop_sizes = self.loop_sizes[first][runs]
        return runs, sides - loop_sizes * (sides - self.loop_starts[first][runs] >= loop_sizes)

    def pairs(self, footprints: Indices) -> Iterator[tuple[Indices, Indices]]:
        """In batches, each index into `footprints` with every side of that footprint."""
        sizes = self.sizes[footprints]
        starts, _ = runs_of(sizes.cumsum() // MOST_PAIRS)
        for start, stop in pairwise([0, *starts[1:].tolist(), len(sizes)]):
            items = np.arange(start, stop)
            yield items.repeat(sizes[items]), ranges(self.firsts[footprints[items]], sizes[items])
