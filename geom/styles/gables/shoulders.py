"""The ends of a main block on which a narrower wing stands.

    ___
 __|   |__    The walls beside the wing are one gable, which the wing's roof runs into.
|         |
"""

import numpy as np

from ...arrays.dtypes import Flags, Floats, Indices
from ...arrays.keys import pair_codes
from ...arrays.ragged import any_of, first_largest, maxima, minima
from ...planar.headings import along, outward
from .ends import WingEnds
from .facades import Facades
from .main_block import NEAR, MainBlocks


def shoulders(
    blocks: MainBlocks, axes: Indices, is_wanted: Flags, found: WingEnds, tolerances: Floats
) -> WingEnds:
    """`is_wanted` flags the facades at the blocks' ends. Those that `found` covers are left out."""
    facades, count = blocks.facades, 4 * blocks.facades.count
    # Each block has four sides, and each wanted facade is labelled with its own.
    labels = np.where(is_wanted, 4 * facades.owners + blocks.sides, -1)
    rows, own, _ = found.members(facades)
    rows, own = rows[is_wanted[own]], labels[own[is_wanted[own]]]
    pairs, covered = np.unique(pair_codes(rows, own, count), return_counts=True)
    sizes = np.bincount(labels[is_wanted], minlength=count)
    is_covered = any_of(pairs % count, covered == sizes[pairs % count], count)
    members = np.flatnonzero(is_wanted & ~is_covered[labels])

    if not len(members):
        return found.only(np.zeros(len(found.first), bool))
    longest = first_largest(labels[members], facades.lengths[members], count)
    first, last = _runs(facades, members, labels, longest, NEAR * blocks.widths)
    sides, owners, main = labels[first], facades.owners[first], members[longest[labels[first]]]
    walls, starts, headings = facades.walls, facades.first_walls[first], facades.headings[main]
    rows, own = walls.runs(starts, walls.steps(starts, facades.last_walls[last]))
    rows, corners = np.tile(rows, 2), np.concatenate([walls.tails[own], walls.heads[own]])
    offsets = outward(corners - facades.tails[main][rows], headings[rows])
    outermost, innermost = (pick(sides[rows], offsets, count)[sides] for pick in (maxima, minima))
    ahead = along(blocks.middles[owners] - facades.tails[main], headings)
    middles = facades.tails[main] + headings * ahead - headings * 1j * outermost
    halves = headings * (blocks.lengths[owners, 1 - axes[owners]] / 2)
    leaders = first_largest(sides, np.zeros(len(sides)), count)[sides]
    is_stepped, merits = outermost - innermost >= tolerances[owners], np.full(len(sides), -np.inf)
    ends = WingEnds(first, last, middles - halves, middles + halves, is_stepped, merits, leaders)
    is_reflex = np.minimum(facades.turns[first], facades.turns[facades.after[last]]) <= 0
    return ends.only(any_of(sides, is_reflex, count)[sides])


def _runs(
    facades: Facades, members: Indices, labels: Indices, longest: Indices, bands: Floats
) -> tuple[Indices, Indices]:
    """Members of one side are joined across the steps between them that stay within the band."""
    following = np.full(len(facades), -1)
    sources, current = members, facades.after[members]
    while len(sources):
        is_found = labels[current] == labels[sources]
        following[sources[is_found]] = current[is_found]
        headings = facades.headings[members[longest[labels[sources]]]]
        offsets = outward(facades.heads[current] - facades.tails[sources], headings)
        is_going = ~is_found & (abs(offsets) <= bands[facades.owners[sources]])
        sources, current = sources[is_going], facades.after[current[is_going]]
    first = members[~np.isin(members, following[members])]
    last = first.copy()
    while (is_going := following[last] >= 0).any():
        last[is_going] = following[last[is_going]]
    return first, last
