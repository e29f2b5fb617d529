"""`party_walls`: the walls that lose their slope to a neighbour."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Complexes, Flags, Floats, Indices
from ..arrays.ragged import any_of, owners, ranges, sums
from ..planar.headings import outward
from ..planar.loop_table import LoopTable
from .layout import MOST, Heights, Street

SHORTEST = 1.0  # metres: no wall is divided into a shorter piece, nor for one
EAVE = math.cos(math.radians(45))  # a wall that faces the fall more nearly is under an eave


class PartyWalls(NamedTuple):
    """A street's walls, divided where a neighbour begins or ends."""

    walls: LoopTable
    sources: Indices  # for each, the street's wall that it is a piece of
    is_gable: Flags  # it is a party wall or an abutment
    abuts: Flags


def party_walls(
    street: Street, heights: Heights, may_change: Flags, falls: Complexes
) -> PartyWalls:
    """A facade that is mostly shared is a gable all along, and any other where it is shared.

    A roof that must fall one way keeps the slopes that do, and has its other gables already.
    """
    walls, facades, shared = street.walls, street.facades, street.shared
    is_open = may_change[facades.owners] & ~_are_eaves(street, falls)
    own = facades.of_wall[shared.walls]
    is_met, is_under = shared.are_reached(heights) & is_open[own], shared.are_abutments(heights)
    is_whole, abuts = (
        sums(own, shared.lengths * counts, len(facades)) >= MOST * facades.lengths - 1e-9
        for counts in (is_met, is_met & is_under)
    )
    is_piece = is_met & ~is_whole[own] & (falls[shared.owners] == 0) & (shared.lengths >= SHORTEST)
    cut, starts, stops = shared.walls[is_piece], shared.starts[is_piece], shared.stops[is_piece]
    sources, places = _divided(walls, np.r_[cut, cut], np.r_[starts, stops])
    tails = walls.tails[sources] + walls.headings[sources] * places
    pieces = LoopTable(tails, walls.loops[sources], walls.owners[sources], len(street))

    first = sources.searchsorted(cut)
    counts = sources.searchsorted(cut, "right") - first
    stretches, rows = owners(counts), ranges(first, counts)
    middles = (places + pieces.lengths / 2)[rows]
    is_within = (middles > starts[stretches]) & (middles < stops[stretches])
    own = facades.of_wall[sources]
    return PartyWalls(
        pieces, sources, is_whole[own] | any_of(rows, is_within, len(own)), abuts[own]
    )


def shared_eaves(street: Street, falls: Complexes) -> Flags:
    """For each wall, whether it keeps its slope although its facade is shared."""
    facades = street.facades
    is_shared = np.isin(np.arange(len(facades)), facades.of_wall[street.shared.walls])
    return np.asarray((is_shared & _are_eaves(street, falls))[facades.of_wall])


def _are_eaves(street: Street, falls: Complexes) -> Flags:
    facades = street.facades
    return np.asarray(abs(outward(falls[facades.owners], facades.headings)) > EAVE)


def _divided(walls: LoopTable, cut: Indices, places: Floats) -> tuple[Indices, Floats]:
    """For each piece its wall, and how far along that it begins."""
    is_inner = places < walls.lengths[cut] - SHORTEST
    sources = np.r_[np.arange(len(walls)), cut[is_inner]]
    places = np.r_[np.zeros(len(walls)), places[is_inner]]
    order = np.lexsort((places, sources))
    sources, places = sources[order], places[order]
    is_kept = (np.diff(sources, prepend=-1) > 0) | (np.diff(places, prepend=0) >= SHORTEST)
    return sources[is_kept], places[is_kept]
