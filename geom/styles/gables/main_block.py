"""The main block of each footprint, roughly a rectangle, and the way that its ridge runs.

Its sides are numbered counter-clockwise. The ridge runs along axis 0, from side 0 to side 2, or
along axis 1, from side 1 to side 3.
"""

from typing import NamedTuple

import numpy as np

from ...arrays.dtypes import Complexes, Flags, Floats, Indices
from ...arrays.ragged import first_largest, maxima, sums
from ...planar.headings import along, outward, unit
from .facades import Facades

FULL = 0.89  # of its box: a footprint that fills as much is all one block
MAIN = 0.5  # of the footprint's area: the least that a main block takes
CORE = 0.75  # of the block's width: a narrower wing is no part of it
NEAR = 0.25  # of the block's width: how far the facades of one side may be apart
WITHIN = 2 / 3  # of a facade's length: the least that lies along a side to which it belongs
EQUAL = 1e-4  # lengths within this ratio are equal
SEEDS = 4  # the longest facades, on which a block is sought
QUARTERS = np.array([1, 1j, -1, -1j])


class Ridges(NamedTuple):
    """One entry a footprint."""

    axes: Indices
    is_asked: Flags  # more than the block's proportions says how it runs
    is_turned: Flags  # it runs otherwise than they say
    leads: Flags  # its gables come before those of the wings


class MainBlocks:
    """The footprint's box if it nearly fills that, or else the largest box on a long facade."""

    def __init__(self, facades: Facades) -> None:
        self.facades, count = facades, facades.count
        self.origins: Complexes = facades.tails[facades.firsts]
        self.headings: Complexes = np.ones(count, complex)  # of side 0
        self.limits = np.zeros((count, 4))  # how far outward from the origin each side lies
        self.is_whole, self.exists = np.ones((2, count), bool)
        self.sides: Indices = np.arange(len(facades)) - facades.firsts[facades.owners]  # or -1
        self.lengths, self.cross_headings = np.zeros((count, 2)), np.zeros(count, complex)
        if not facades.is_four_sided.all():
            self._find(_longest(facades))
        a, b, c, d = facades.firsts[facades.is_four_sided] + np.arange(4)[:, None]
        own, lengths, headings = facades.is_four_sided, facades.lengths, facades.headings
        self.lengths[own] = np.c_[lengths[b] + lengths[d], lengths[a] + lengths[c]] / 2
        self.headings[own] = unit(headings[a] - headings[c])
        self.cross_headings[own] = unit(headings[b] - headings[d])
        self.widths: Floats = self.lengths.min(axis=1)

    @property
    def middles(self) -> Complexes:
        south, east, north, west = self.limits.T
        offsets = (east - west) * self.headings + (north - south) * self.cross_headings
        return np.asarray(self.origins + offsets / 2)

    def ridges(
        self, marked: Floats, abutting: Floats, falls: Complexes, is_across: Flags
    ) -> Ridges:
        """Marked gables decide, or else the fall if it is not 0, or else the orientation.

        `marked` and `abutting` say how much of each facade is so.
        """
        is_marked, abuts = (self._are_mostly(lengths) for lengths in (marked, abutting))
        # A block that is mirrored into a square has its gable facing away from the abutment.
        scales = np.array([1, 2 + 4 * EQUAL, 1 / EQUAL])[abuts[:, :2].astype(int) + abuts[:, 2:]]
        first, second = (self.lengths * scales).T
        is_square = abs(first - second) <= EQUAL * np.maximum(first, second)
        east, north = (abs(h.real).round(4) for h in (self.headings, self.cross_headings))
        longer = np.where(is_square, north < east, second > first)  # a square's runs east and west
        falling = abs(along(self.cross_headings, falls)) > abs(along(self.headings, falls))
        has_even, has_odd = (is_marked[:, :2] | is_marked[:, 2:]).T
        reasons = [has_even != has_odd, falls != 0, is_across]
        axes = np.select(reasons, [has_odd, falling, ~longer], longer)
        is_turned, abuts = (axes != longer) & self.exists, abuts.any(axis=1)
        is_asked = (np.any(reasons, axis=0) | abuts) & self.exists
        return Ridges(axes.astype(np.intp), is_asked, is_turned, self.is_whole | is_turned | abuts)

    def _are_mostly(self, lengths: Floats) -> Flags:
        """For each side, whether these make more than half of it."""
        facades, own = self.facades, self.sides >= 0
        groups, excess = 4 * facades.owners + self.sides, 2 * lengths - facades.lengths
        return sums(groups[own], excess[own], 4 * facades.count).reshape(-1, 4) > 0

    def _find(self, seeds: Indices) -> None:
        facades, owners = self.facades, self.facades.owners[seeds]
        areas = self._take(seeds, self._boxes_round(seeds), -1)
        self.is_whole = (facades.areas >= FULL * areas) | facades.is_four_sided
        seeds = seeds[~self.is_whole[owners]]
        areas = self._take(seeds, self._boxes_on(seeds), 1)
        self.exists = self.is_whole | (areas >= MAIN * facades.areas)
        self.cross_headings = self.headings * 1j
        self._find_sides(np.flatnonzero(~facades.is_four_sided[facades.owners]))
        self.lengths = self.limits[:, :2] + self.limits[:, 2:]

    def _take(self, seeds: Indices, limits: Floats, sign: int) -> Floats:
        """Keep each footprint's largest box, or its smallest for a `sign` of -1. Returns areas."""
        areas = np.nan_to_num((limits[:, :2] + limits[:, 2:]).prod(axis=1), posinf=0)
        best = first_largest(self.facades.owners[seeds], sign * areas, self.facades.count)
        rows = best[best >= 0]
        self.headings[best >= 0] = self.facades.headings[seeds[rows]]
        self.limits[best >= 0] = limits[rows]
        return np.asarray(np.append(areas, 0)[best])

    def _boxes_round(self, seeds: Indices) -> Floats:
        facades, limits = self.facades, np.full((4, len(seeds)), -np.inf)
        for items, sides in facades.pairs(facades.owners[seeds]):
            places = facades.tails[sides] - self.origins[facades.owners[sides]]
            headings = facades.headings[seeds[items]]
            out, ahead = outward(places, headings), along(places, headings)
            for side, values in enumerate((out, ahead, -out, -ahead)):
                np.maximum.at(limits[side], items, values)
        return limits.T

    def _boxes_on(self, seeds: Indices) -> Floats:
        """From each facade across the footprint, and then to either side, until walls stop it."""
        facades = self.facades
        owners, headings = facades.owners[seeds], facades.headings[seeds]
        middles: Complexes = np.mean([facades.tails[seeds], facades.heads[seeds]], axis=0)
        depths = facades.clear_depths(owners, middles, headings * 1j, CORE * facades.lengths[seeds])
        centres = middles + headings * 1j * (depths / 2)
        ahead, behind = (
            facades.clear_depths(owners, centres, sign * headings, CORE * depths)
            for sign in (1, -1)
        )
        places = middles - self.origins[owners]
        out, on = outward(places, headings), along(places, headings)
        return np.asarray(np.c_[out, on + ahead, depths - out, behind - on])

    def _find_sides(self, rows: Indices) -> None:
        """Each side lies where its longest facade does, so a recess or a bay does not move it."""
        facades, owners, limits = self.facades, self.facades.owners[rows], self.limits.ravel()
        sides = np.rint(np.angle(facades.headings[rows] / self.headings[owners]) / (np.pi / 2))
        sides = sides.astype(np.intp) % 4
        groups, headings = 4 * owners + sides, self.headings[owners] * QUARTERS[sides]
        tails, heads = (
            ends[rows] - self.origins[owners] for ends in (facades.tails, facades.heads)
        )
        low, high = -self.limits[owners, sides - 1], self.limits[owners, (sides + 1) % 4]
        seen = np.minimum(along(heads, headings), high) - np.maximum(along(tails, headings), low)
        distances = outward(tails + heads, headings) / 2
        spread = abs(outward(heads - tails, headings)) / 2
        band = NEAR * (self.limits[:, :2] + self.limits[:, 2:]).min(axis=1)[owners] + spread

        def snap(is_member: Flags) -> None:
            best = first_largest(groups[is_member], seen[is_member], len(limits))
            limits[best >= 0] = distances[is_member][best[best >= 0]]

        is_along = (seen > WITHIN * facades.lengths[rows]) & self.exists[owners]
        snap(is_along & self.is_whole[owners])
        snap(is_member := is_along & (abs(distances - limits[groups]) <= band))
        self.sides[rows] = np.where(is_member, sides, -1)


def _longest(facades: Facades) -> Indices:
    """Of each footprint that is not four-sided, footprint after footprint."""
    rows = np.flatnonzero(~facades.is_four_sided[facades.owners])
    owners = facades.owners[rows]
    shares = facades.lengths[rows] / maxima(owners, facades.lengths[rows], facades.count)[owners]
    order = np.lexsort((-shares.round(4), owners))
    return np.asarray(rows[order[np.arange(len(rows)) - np.searchsorted(owners, owners) < SEEDS]])
