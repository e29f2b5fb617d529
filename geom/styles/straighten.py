"""Replace runs of walls by straight ones along their outermost lines.

    ______                    __________________      The neighbours are made longer or shorter
 __|      |___    __         |                  |     to meet the line, so the new outline
|             |__|  |   ->   |                  |     encloses the old one.
"""

from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Flags, Floats, Indices
from ..arrays.ragged import any_of, first_largest
from ..planar.headings import WallLine, along, outward
from ..planar.loop_table import LoopTable
from ..tolerances import ASKEW


class Shortcuts(NamedTuple):
    """Each is a straight wall in the place of a run of walls. No two share a wall."""

    first: Indices
    sizes: Indices
    lines: WallLine


class Straightened(NamedTuple):
    walls: LoopTable
    sources: Indices  # for each new wall, the old one that it stands for
    targets: Indices  # for each old wall, the new one in its place
    # For each shortcut, whether it turns a wall round or cuts off part of the footprint.
    has_failed: Flags


def straightened(walls: LoopTable, shortcuts: Shortcuts, tolerances: Floats) -> Straightened:
    (first, sizes, cuts), count = shortcuts, len(shortcuts.first)
    if not count:
        return Straightened(walls, np.arange(len(walls)), np.arange(len(walls)), np.zeros(0, bool))
    rows, members = walls.runs(first, sizes)
    is_kept = np.ones(len(walls), bool)
    is_kept[members], is_kept[first] = False, True
    sources, targets = np.flatnonzero(is_kept), is_kept.cumsum() - 1
    targets[members] = (new := targets[first])[rows]
    old, lines = walls.only(sources), walls.lines.of(sources)
    lines.point[new], lines.heading[new] = cuts
    progress = along(walls.heads[members] - walls.tails[members], cuts.heading[rows])
    sources[new] = members[first_largest(rows, progress, count)]

    tolerances, earlier = tolerances[old.owners], lines.of(old.before)
    is_moved = np.minimum(earlier.beyond(old.tails), lines.beyond(old.tails)) < -tolerances
    sines = outward(earlier.heading, lines.heading)
    tails = np.where(is_moved, earlier.meeting(lines), old.tails)
    is_faulty = is_moved & (abs(sines) < ASKEW)
    is_faulty |= ~(along(tails[old.after] - tails, lines.heading) > 0) | (old.loop_sizes < 3)
    has_failed = is_faulty[new] | is_faulty[old.before[new]] | is_faulty[old.after[new]]
    for neighbours, corners in ((old.before[new], new), (old.after[new], old.after[new])):
        is_cut = lines.of(neighbours[rows]).beyond(walls.tails[members]) > tolerances[new][rows]
        has_failed |= (sines[corners] > 0) & any_of(rows, is_cut, count)
    table = LoopTable(tails, old.loops, old.owners, old.count)
    return Straightened(table, sources, targets, has_failed)
