"""The loops that bound a quick solid in plan: its rim, and the strips of its gable walls.

They are those of `shells/pockets.py` and `planar/offsets.py`, as long as no side vanishes.
"""

from typing import Any, NamedTuple

import numpy as np

from ...arrays.dtypes import Complexes, Flags, Floats, Indices
from ...arrays.ragged import any_of, firsts, maxima, minima, owners, sums
from ...planar.headings import along, length_of, outward
from ...planar.loop_table import LoopTable
from ...planar.offsets import SLIDE
from ...tolerances import REACH
from ..shells.pockets import SHALLOW_POCKET
from .solid_batch import SolidBatch

BLUNT = 20  # degrees: at a corner that turns less, a mitre between unequal widths runs too far


class WallLoops(NamedTuple):
    """The walls under the roofs, as they stand in plan. The arrays go by their sides."""

    loops: LoopTable
    walls: Indices  # the given wall that each stands for
    corners: Indices  # the given wall whose tail it begins at; -1 for none
    is_walled: Flags  # or else the roof comes down to the wall tops there
    is_low: Flags  # whether it does so at the tail


def decline_corners(batch: SolidBatch, cliff_walls: Indices) -> None:
    """A gable must meet an eave at a clearly convex corner, or a clearly reflex one at a cliff.

    `cliff_walls` begin at the corners of the cliffs. A bare roof may have none.
    """
    body, is_gable = batch.bodies.body.walls, batch.bodies.is_gable
    is_odd = (is_gable != is_gable[body.before]) & ~(body.turns > (0 if batch.is_bare else BLUNT))
    is_odd[cliff_walls] = batch.is_bare | ~(body.turns[cliff_walls] < -BLUNT)
    batch.decline(body.owners, is_odd)


def rims(batch: SolidBatch) -> tuple[LoopTable, Indices]:
    """The outlines with their overhangs, and for each side the wall of the body that it is from."""
    bodies, walls = batch.bodies, batch.bodies.given.walls
    body, tails, members, places = bodies.body.walls, *_open_pockets(batch)
    sources = np.concatenate([np.arange(len(body)), bodies.body.targets[members]])
    rows = np.lexsort((np.concatenate([np.zeros(len(body)), places]), sources))
    sources, tails = sources[rows], np.concatenate([tails, walls.tails[members]])[rows]
    headings = np.concatenate([body.headings, walls.headings[members]])[rows]
    base = LoopTable(tails, body.loops[sources], body.owners[sources], body.count)
    is_eave = ~bodies.is_gable[sources]
    widths = np.where(is_eave, batch.overhangs[base.owners], batch.rakes[base.owners])
    batch.decline(walls.owners[members], (batch.overhangs != batch.rakes)[walls.owners[members]])
    tails = tails + _mitres(headings[base.before], headings, widths[base.before], widths)
    _decline_short_eaves(batch)
    rim = LoopTable(tails, base.loops, base.owners, base.count)
    batch.decline(rim.owners, ~(along(rim.heads - tails, headings) > batch.clearances[rim.owners]))
    # The corner of a pocket may stick out of the rake, where the general union cuts it off.
    excess = np.maximum(*map(body.lines.of(sources).beyond, (tails, rim.heads))) - widths
    batch.decline(rim.owners, excess > REACH * batch.tolerances[rim.owners])
    _decline_crowded(batch, rim)
    return rim, sources


def whole_walls(batch: SolidBatch) -> WallLoops:
    """For roofs whose attic is solid."""
    walls, is_walled = batch.bodies.given.walls, batch.is_walled
    rows = np.flatnonzero(~batch.is_declined[walls.owners])
    is_low = ~(is_walled & is_walled[walls.before])
    return WallLoops(walls.only(rows), rows, rows, is_walled[rows], is_low[rows])


def strips(batch: SolidBatch) -> WallLoops:
    """A loop round each run of walls that are carried up, as thick as the roof."""
    walls = batch.bodies.given.walls
    thicknesses = batch.thicknesses[walls.owners]
    is_walled, before = batch.is_walled & ~batch.is_declined[walls.owners], walls.before
    headings, widths = (walls.headings[before], walls.headings), -thicknesses * is_walled
    # An end follows the next wall, unless that is so nearly in line that it would slide too far.
    room = np.maximum(SLIDE * thicknesses, np.minimum(walls.lengths, walls.lengths[before]) / SLIDE)
    is_square = (is_walled != is_walled[before]) & (along(*headings) > 0)
    is_square &= thicknesses >= room * abs(outward(*headings))
    both_widths = (np.where(is_square, -thicknesses, own) for own in (widths[before], widths))
    inner = walls.tails + _mitres(*headings, *both_widths)
    lengths = along(inner[walls.after] - inner, walls.headings)
    batch.decline(walls.owners, ~(lengths > batch.clearances[walls.owners]))
    first = np.flatnonzero(is_walled & ~is_walled[before])
    last = first.copy()
    while (is_going := is_walled[walls.after[last]]).any():
        last[is_going] = walls.after[last[is_going]]
    # Along the outer corners, and back along the inner ones.
    sizes = walls.steps(first, last) + 1
    _, corners = walls.runs(first, sizes)
    loops = owners(2 * sizes)
    places, size = np.arange(len(loops)) - firsts(2 * sizes)[loops], sizes[loops]
    is_outer = places < size
    own = corners[firsts(sizes)[loops] + np.where(is_outer, places, 2 * size - 1 - places)]
    tails = np.where(is_outer, walls.tails[own], inner[own])
    table = LoopTable(tails, loops, walls.owners[own], walls.count)
    _decline_crowded(batch, table)
    sources = np.where(is_outer, own, before[own])
    is_end, is_raised = (places % size == 0) | (places % size == size - 1), is_square[own]
    has_face = (places % size < size - 1) | is_raised
    is_low = is_end & (is_outer | ~is_raised)
    return WallLoops(table, sources, np.where(is_outer, own, -1), has_face, is_low)


def _open_pockets(batch: SolidBatch) -> tuple[Complexes, Indices, Floats]:
    """The rim runs past a pocket, unless that is deep and at a corner of the body.

    Returns the tails of the body's walls, moved to the ends of such pockets; the given walls in
    them; and their places before or after the gable.
    """
    walls, (first, sizes, lines) = batch.bodies.given.walls, batch.bodies.shortcuts
    body, count = batch.bodies.body.walls, len(first)
    if not count:
        return body.tails, first, np.zeros(0)
    gables, owner = batch.bodies.body.targets[first], walls.owners[first]
    rows, corners = walls.runs(first, sizes + 1)
    places, starts = np.arange(len(rows)) - firsts(sizes + 1)[rows], firsts(sizes + 1)
    is_on = lines.of(rows).beyond(walls.tails[corners]) > -2 * batch.tolerances[owner][rows]
    low, high = (
        pick(rows[is_on], places[is_on], count).clip(0, sizes).astype(np.intp)
        for pick in (minima, maxima)
    )
    tails, is_kept = body.tails.copy(), np.zeros(len(rows), bool)
    # The pocket before each gable, and the one after.
    for start, stop, wall in ((0 * low, low, gables), (high, sizes, body.after[gables])):
        is_in = (places >= start[rows]) & (places < stop[rows])
        apex = body.tails[wall]
        doubled = outward(walls.heads[corners] - apex[rows], walls.tails[corners] - apex[rows])
        mouths = sum(length_of(walls.tails[corners[starts + end]] - apex) for end in (start, stop))
        around = sums(rows, walls.lengths[corners] * is_in, count) + mouths
        is_open = (
            abs(sums(rows, doubled * is_in, count)) >= SHALLOW_POCKET * batch.rakes[owner] * around
        )
        is_open &= start < stop
        tails[wall[is_open]] = walls.tails[corners[(starts + stop)[is_open]]]
        is_kept |= is_in & is_open[rows]
    return tails, corners[is_kept], (places - low[rows] + 0.5)[is_kept]


def _mitres(before: Complexes, after: Complexes, first: Floats, second: Floats) -> Any:
    """How far the corner between two headings moves, when its walls move out by these widths."""
    equal = (before + after) * -1j * (second / (1 + along(before, after)))
    unequal = (before * second - after * first) * (1 / outward(before, after))
    return np.where(first == second, equal, unequal)


def _decline_short_eaves(batch: SolidBatch) -> None:
    """The general union moves the eaves out before the rakes, and one may vanish on the way."""
    body = batch.bodies.body.walls
    widths = np.where(batch.bodies.is_gable, 0, batch.overhangs[body.owners])
    moves = _mitres(body.headings[body.before], body.headings, widths[body.before], widths)
    batch.decline(
        body.owners, ~(body.lengths + along(moves[body.after] - moves, body.headings) > 0)
    )


def _decline_crowded(batch: SolidBatch, table: LoopTable) -> None:
    """Where two sides that do not adjoin come near each other. One convex loop has none."""
    is_suspect = (table.turns <= 0) | (table.loop_sizes < table.sizes[table.owners])
    is_simple = ~any_of(table.owners, is_suspect, table.count)
    sides = np.flatnonzero(~(is_simple | batch.is_declined)[table.owners])
    clearances = batch.clearances[table.owners]
    middles, radii = (table.tails + table.heads) / 2, table.lengths / 2 + clearances

    def is_beside(i: Indices, j: Indices) -> Flags:
        a, b = (table.lines.of(i).beyond(ends[j]) for ends in (table.tails, table.heads))
        return np.asarray((a * b > 0) & (np.minimum(abs(a), abs(b)) > clearances[i]))

    for items, j in table.pairs(table.owners[sides]) if len(sides) else ():
        i = sides[items]
        is_pair = (i < j) & (table.after[i] != j) & (table.after[j] != i)
        i, j = i[is_pair], j[is_pair]
        is_near = length_of(middles[i] - middles[j]) < radii[i] + radii[j]
        i, j = i[is_near], j[is_near]
        batch.decline(table.owners[i], ~(is_beside(i, j) | is_beside(j, i)))
