"""The loops that bound a quick solid in plan: its rim, and the strips of its gable walls.

They are those of `shells/pockets.py` and `planar/offsets.py`, as long as no side vanishes.
"""

from typing import Any, NamedTuple

import numpy as np

from ...arrays.dtypes import Complexes, Flags, Floats, Indices
from ...arrays.ragged import firsts, maxima, minima, owners, sums
from ...planar.headings import along, length_of, outward
from ...planar.loop_table import LoopTable
from ...planar.offsets import SLIDE
from ..shells.pockets import SHALLOW
from .order import Order

BLUNT = 20  # degrees: at a corner that turns less, a mitre between unequal widths runs too far


class WallLoops(NamedTuple):
    """The walls under the roofs, as they stand in plan. The arrays go by their sides."""

    loops: LoopTable
    walls: Indices  # the given wall that each stands for
    corners: Indices  # the given wall whose tail it begins at; -1 for none
    is_walled: Flags  # or else the roof comes down to the wall tops there
    is_low: Flags  # whether it does so at the tail


def decline_cliffs(order: Order) -> None:
    """Beside a corner that is not clearly convex, a gable may stand on a lower slope."""
    body, is_gable = order.bodies.body.walls, order.bodies.is_gable
    least = 0 if order.is_bare else BLUNT
    order.decline(body.owners, (is_gable != is_gable[body.before]) & ~(body.turns > least))


def rims(order: Order) -> tuple[LoopTable, Indices]:
    """The outlines with their overhangs, and for each side the wall of the body that it is from."""
    bodies, walls = order.bodies, order.bodies.given.walls
    body, tails, members, places = bodies.body.walls, *_open_pockets(order)
    sources = np.concatenate([np.arange(len(body)), bodies.body.targets[members]])
    rows = np.lexsort((np.concatenate([np.zeros(len(body)), places]), sources))
    sources, tails = sources[rows], np.concatenate([tails, walls.tails[members]])[rows]
    headings = np.concatenate([body.headings, walls.headings[members]])[rows]
    base = LoopTable(tails, body.loops[sources], body.owners[sources], body.count)
    is_eave = ~bodies.is_gable[sources]
    widths = np.where(is_eave, order.overhangs[base.owners], order.rakes[base.owners])
    order.decline(walls.owners[members], (order.overhangs != order.rakes)[walls.owners[members]])
    # The general union sweeps the eaves first. If one vanishes then, it is not as the mitres have it.
    eaves = np.where(bodies.is_gable, 0, order.overhangs[body.owners])
    moves = _mitres(body.headings[body.before], body.headings, eaves[body.before], eaves)
    order.decline(
        body.owners, ~(body.lengths + along(moves[body.after] - moves, body.headings) > 0)
    )
    tails = tails + _mitres(headings[base.before], headings, widths[base.before], widths)
    rim = LoopTable(tails, base.loops, base.owners, base.count)
    order.decline(rim.owners, ~(along(rim.heads - tails, headings) > order.reaches[rim.owners]))
    _decline_crowded(order, rim)
    return rim, sources


def whole_walls(order: Order) -> WallLoops:
    """For roofs whose attic is solid."""
    walls, is_walled = order.bodies.given.walls, order.is_walled
    rows = np.flatnonzero(~order.is_declined[walls.owners])
    is_low = ~(is_walled & is_walled[walls.before])
    return WallLoops(walls.only(rows), rows, rows, is_walled[rows], is_low[rows])


def strips(order: Order) -> WallLoops:
    """A loop round each run of walls that are carried up, as thick as the roof."""
    walls, thicknesses = (
        order.bodies.given.walls,
        order.thicknesses[order.bodies.given.walls.owners],
    )
    is_walled, before = order.is_walled & ~order.is_declined[walls.owners], walls.before
    headings, widths = (walls.headings[before], walls.headings), -thicknesses * is_walled
    # An end follows the next wall, unless that is so nearly in line that it would slide too far.
    room = np.maximum(SLIDE * thicknesses, np.minimum(walls.lengths, walls.lengths[before]) / SLIDE)
    is_square = (is_walled != is_walled[before]) & (along(*headings) > 0)
    is_square &= thicknesses >= room * abs(outward(*headings))
    first, second = (np.where(is_square, -thicknesses, own) for own in (widths[before], widths))
    inner = walls.tails + _mitres(*headings, first, second)
    lengths = along(inner[walls.after] - inner, walls.headings)
    order.decline(walls.owners, ~(lengths > order.reaches[walls.owners]))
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
    _decline_crowded(order, table)
    sources = np.where(is_outer, own, before[own])
    is_end, is_raised = (places % size == 0) | (places % size == size - 1), is_square[own]
    is_walled = (places % size < size - 1) | is_raised
    is_low = is_end & (is_outer | ~is_raised)
    return WallLoops(table, sources, np.where(is_outer, own, -1), is_walled, is_low)


def _open_pockets(order: Order) -> tuple[Complexes, Indices, Floats]:
    """The rim runs past a pocket, unless that is deep and at a corner of the body.

    Returns the tails of the body's walls, moved to the ends of such pockets; the given walls in
    them; and their places before or after the gable.
    """
    walls, (first, sizes, lines) = order.bodies.given.walls, order.bodies.shortcuts
    body, count = order.bodies.body.walls, len(first)
    gables, owner = order.bodies.body.targets[first], walls.owners[first]
    rows, corners = walls.runs(first, sizes + 1)
    places, starts = np.arange(len(rows)) - firsts(sizes + 1)[rows], firsts(sizes + 1)
    is_on = lines.of(rows).beyond(walls.tails[corners]) > -2 * order.tolerances[owner][rows]
    low, high = (
        pick(rows[is_on], places[is_on], count).clip(0, sizes).astype(np.intp)
        for pick in (minima, maxima)
    )
    tails, is_kept = body.tails.copy(), np.zeros(len(rows), bool)
    for start, stop, gable, moved in (
        (0 * low, low, gables, low),
        (high, sizes, body.after[gables], sizes),
    ):
        is_in = (places >= start[rows]) & (places < stop[rows])
        apex = body.tails[gable]
        doubled = outward(walls.heads[corners] - apex[rows], walls.tails[corners] - apex[rows])
        mouths = sum(length_of(walls.tails[corners[starts + end]] - apex) for end in (start, stop))
        around = sums(rows, walls.lengths[corners] * is_in, count) + mouths
        is_open = abs(sums(rows, doubled * is_in, count)) >= SHALLOW * order.rakes[owner] * around
        is_open &= start < stop
        tails[gable[is_open]] = walls.tails[corners[(starts + moved)[is_open]]]
        is_kept |= is_in & is_open[rows]
    return tails, corners[is_kept], (places - low[rows] + 0.5)[is_kept]


def _mitres(before: Complexes, after: Complexes, first: Floats, second: Floats) -> Any:
    """How far the corner between two headings moves, when its walls move out by these widths."""
    equal = (before + after) * -1j * (second / (1 + along(before, after)))
    unequal = (before * second - after * first) * (1 / outward(before, after))
    return np.where(first == second, equal, unequal)


def _decline_crowded(order: Order, table: LoopTable) -> None:
    """Where two sides that do not adjoin come near each other. A convex loop has none."""
    is_simple = (
        np.bincount(
            table.owners,
            (table.turns <= 0) | (table.loop_sizes < table.sizes[table.owners]),
            table.count,
        )
        == 0
    )
    sides = np.flatnonzero(~(is_simple | order.is_declined)[table.owners])
    reaches = order.reaches[table.owners]
    middles, radii = (table.tails + table.heads) / 2, table.lengths / 2 + reaches

    def is_beside(i: Indices, j: Indices) -> Flags:
        a, b = (table.lines.of(i).beyond(ends[j]) for ends in (table.tails, table.heads))
        return np.asarray((a * b > 0) & (np.minimum(abs(a), abs(b)) > reaches[i]))

    for items, j in table.pairs(table.owners[sides]):
        i = sides[items]
        is_pair = (i < j) & (table.after[i] != j) & (table.after[j] != i)
        i, j = i[is_pair], j[is_pair]
        is_near = length_of(middles[i] - middles[j]) < radii[i] + radii[j]
        i, j = i[is_near], j[is_near]
        order.decline(table.owners[i], ~(is_beside(i, j) | is_beside(j, i)))
