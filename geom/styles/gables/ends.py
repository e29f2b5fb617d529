"""Find every run of facades that could be the end of a wing.

 head ._____________. tail      An end lies between two flanks that are roughly parallel.
      :   __        :           Its steps and bevels are straightened, if that adds little
      |__|  |____   :           to the wing. One end may be read in several ways, with more
      |          |__:           or fewer of the steps beside it.
flank |             | flank
"""

import math
from typing import NamedTuple

import numpy as np

from ...arrays.dtypes import Complexes, Flags, Floats, Indices
from ...arrays.ragged import any_of, first_largest, maxima, sums
from ...planar.headings import WallLine, along, length_of, outward, turn_between, unit
from .facades import Facades

CORNER = 50, 135  # degrees: the turns at either end of a gable
BOTH_TURNS = 130, 230  # their sum: the flanks are roughly parallel
ASIDE = 25  # degrees: a facade that is turned further from a line is a step in it
FACING = math.cos(math.radians(ASIDE))
MOST_FACADES = 48  # in one end: enough for two round corners and a few steps
FLAT_COSINE = math.cos(math.radians(12))  # a facade that is turned less is flat on its end's line
# These are shares of the end's length.
FLAT = 0.5  # the least that is flat; an apse has less
SMALL_STEP = 0.2  # the deepest step that is only a detail of its wall
SHALLOW_END = 0.125  # an end that is less deep is straightened, however short its wing
SHORTEST_FLANK = 0.2  # a shorter flank may be part of a round corner
DEEP, MIDDLE = 0.76, 0.6  # the least room behind an end, and the part of it that must have that
JUTS = 1 / 8  # of the width of the building behind it: how far a wing stands out at the least
# What straightening may add. Deeper steps make wings of their own.
LONGER = 0.6  # to a flank, as a share of its own length
OF_WING, OF_SQUARE = 0.11, 0.4  # area, as a share of the wing and of a square on the end


class WingEnds(NamedTuple):
    """Has a row for each run of facades. An end has one, unless a wing stands between its runs."""

    first: Indices
    last: Indices
    tails: Complexes  # of the whole end
    heads: Complexes
    is_straightened: Flags  # or else it can be swept as it is
    merits: Floats  # of two readings of one end, the better is wider, shallower and better flanked
    leaders: Indices  # the first row of its end

    @property
    def lengths(self) -> Floats:
        return np.asarray(length_of(self.heads - self.tails))

    @property
    def lines(self) -> WallLine:
        return WallLine(self.tails, unit(self.heads - self.tails))

    def only(self, kept: Flags) -> "WingEnds":
        """It must keep each end whole."""
        rows = WingEnds._make(column[kept] for column in self)
        return rows._replace(leaders=(kept.cumsum() - 1)[rows.leaders])

    def plus(self, others: "WingEnds") -> "WingEnds":
        others = others._replace(leaders=others.leaders + len(self.first))
        return WingEnds._make(map(np.append, self, others))

    def members(self, facades: Facades) -> tuple[Indices, Indices, Flags]:
        """Each of their facades: its row, itself, and whether it is no step or bevel."""
        rows, own = facades.runs(self.first, facades.steps(self.first, self.last))
        is_facing = along(facades.headings[own], self.lines.heading[rows]) >= FACING
        return rows, own, is_facing | (self.first == self.last)[rows]


def wing_ends(facades: Facades, tolerances: Floats, is_main: Flags, widths: Floats) -> WingEnds:
    """`is_main` flags the facades at the ends of main blocks, and `widths` are those blocks'."""
    ends = _straightened(facades, *_runs(facades, tolerances), tolerances)
    owners, lengths = facades.owners[ends.first], ends.lengths
    is_kept = facades.is_four_sided[owners]
    rest = np.flatnonzero(~is_kept)
    if len(rest):
        some, owners, lengths = ends.only(~is_kept), owners[rest], lengths[rest]
        flanks = [_flank_lengths(facades, some, is_backward) for is_backward in (True, False)]
        middles, inward = (some.tails + some.heads) / 2, some.lines.heading * 1j
        depths = facades.clear_depths(owners, middles, inward, MIDDLE * lengths)
        rows, own, is_facing = some.members(facades)
        # A chimney breast does not stand out enough, and an eaves wall is too long.
        juts = np.minimum(*flanks) >= JUTS * np.minimum(widths[owners], depths)
        is_deep = (depths >= DEEP * lengths) | any_of(rows, is_main[own] & is_facing, len(rest))
        is_kept[rest] = juts & is_deep & _add_little(facades, some, flanks)
    return ends.only(is_kept)


def _runs(facades: Facades, tolerances: Floats) -> tuple[Indices, Indices]:
    """The first and last facades of the runs that stay behind their first flank, and turn back."""
    flank, last = np.arange(len(facades)), facades.after
    most = np.where(facades.is_four_sided[facades.owners], 1, facades.loop_sizes - 2)
    turned, found = facades.turns[last], []
    for count in range(1, MOST_FACADES + 1):
        beyond = facades.last_lines.of(flank).beyond(facades.heads[last])
        is_going = (count <= most[flank]) & (beyond <= tolerances[facades.owners[flank]])
        is_going &= turned <= BOTH_TURNS[1] + CORNER[1]
        flank, last, following = flank[is_going], last[is_going], facades.after[last[is_going]]
        turned = turned[is_going] + facades.turns[following]
        is_end = (turned >= BOTH_TURNS[0]) & (turned <= BOTH_TURNS[1])
        found.append((facades.after[flank[is_end]], last[is_end]))
        if not len(last := following):
            break
    first, last = map(np.concatenate, zip(*found))
    order = first.argsort(kind="stable")
    return first[order], last[order]


def _straightened(facades: Facades, first: Indices, last: Indices, tolerances: Floats) -> WingEnds:
    """The runs with the corners of a gable, each along its outermost line if it has steps."""
    walls, count = facades.walls, len(first)
    before, after = facades.before[first], facades.after[last]
    starts = facades.first_walls[first]
    rows, own = walls.runs(starts, walls.steps(starts, facades.last_walls[last]))
    members, corners = facades.of_wall[own], walls.heads[own]
    across = (facades.headings[before] - facades.headings[after]) * 1j
    progress = along(facades.headings[members], across[rows]) * facades.lengths[members]
    headings = facades.headings[members[first_largest(rows, progress, count)]]
    offsets = outward(corners - facades.tails[first][rows], headings[rows])
    outermost = np.maximum(maxima(rows, offsets, count), 0)
    lines = WallLine(facades.tails[first] - headings * 1j * outermost, headings)
    cosines = along(facades.headings[members], headings[rows])
    has_steps = any_of(rows, cosines < FACING, count)
    flanks = facades.last_lines.of(before), facades.first_lines.of(after)
    tails = np.where(has_steps, flanks[0].meeting(lines), facades.tails[first])
    heads = np.where(has_steps, flanks[1].meeting(lines), facades.heads[last])

    lengths, tolerances = along(heads - tails, headings), tolerances[facades.owners[first]]
    turns = (
        turn_between(facades.headings[before], headings),
        turn_between(headings, facades.headings[after]),
    )
    is_kept = (np.minimum(*turns) >= CORNER[0]) & (np.maximum(*turns) <= CORNER[1])
    is_flat = sums(rows, walls.lengths[own] * (cosines >= FLAT_COSINE), count) >= FLAT * lengths
    is_cut = any_of(rows, flanks[1].of(rows).beyond(walls.tails[own]) > tolerances[rows], count)
    is_kept &= ~has_steps | ((lengths > tolerances) & is_flat & ~is_cut)
    depths = outermost + np.maximum(maxima(rows, -offsets, count), 0)
    merits = lengths - depths / 4
    merits += sum(
        np.minimum(facades.lengths[flank], SHORTEST_FLANK * lengths) for flank in (before, after)
    )
    return WingEnds(first, last, tails, heads, has_steps, merits, np.arange(count)).only(is_kept)


def _flank_lengths(facades: Facades, ends: WingEnds, is_backward: bool) -> Floats:
    """How far each flank runs from its end, past small steps."""
    onward = facades.before if is_backward else facades.after
    near, far = (facades.heads, facades.tails) if is_backward else (facades.tails, facades.heads)
    flanks = onward[ends.first if is_backward else ends.last]
    lines, bands = WallLine(near[flanks], facades.headings[flanks]), SMALL_STEP * ends.lengths
    lengths, rows, current = facades.lengths[flanks], np.arange(len(flanks)), onward[flanks]
    for _ in range(MOST_FACADES):
        line, band = lines.of(rows), bands[rows]
        start, stop = line.beyond(near[current]), line.beyond(far[current])
        has_left = abs(stop) > band
        share = np.where(has_left, (np.copysign(band, stop) - start) / (stop - start), 1)
        reached = near[current] + (far[current] - near[current]) * share
        lengths[rows] = np.maximum(lengths[rows], abs(along(reached - line.point, line.heading)))
        rows, current = rows[~has_left], onward[current[~has_left]]
        if not len(rows):
            break
    return np.asarray(lengths)


def _add_little(facades: Facades, ends: WingEnds, flanks: list[Floats]) -> Flags:
    (rows, own, _), count, lengths = ends.members(facades), len(ends.first), ends.lengths
    tails, heads = facades.tails[own] - ends.tails[rows], facades.heads[own] - ends.tails[rows]
    added = outward(ends.heads - ends.tails, facades.heads[ends.last] - ends.tails) / 2
    added -= sums(rows, outward(tails, heads), count) / 2
    headings = ends.lines.heading[rows]
    depths = maxima(rows, -np.minimum(outward(tails, headings), outward(heads, headings)), count)
    gains = ends.tails - facades.tails[ends.first], ends.heads - facades.heads[ends.last]
    first, second = map(length_of, gains)
    wings = lengths * (flanks[0] + flanks[1] + first + second) / 2
    is_small = added <= np.minimum(OF_WING * wings, OF_SQUARE * lengths**2)
    is_small |= depths < SHALLOW_END * lengths
    is_small &= (first <= LONGER * flanks[0]) & (second <= LONGER * flanks[1])
    return np.asarray(is_small | ~ends.is_straightened)
