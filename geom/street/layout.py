"""`Street`: many footprints in one frame, with their main blocks and the walls that they share."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Complexes, Flags, Floats, Indices
from ..arrays.ragged import any_of, firsts, neighbours, owners, sums
from ..planar.boxes import box_pairs, widths
from ..planar.headings import along, outward
from ..planar.loop_table import LoopTable
from ..styles.gables.facades import Facades
from ..styles.gables.main_block import MainBlocks

GAP = 0.25  # metres: mapped walls that miss or overlap each other by less are one wall
PARALLEL = math.cos(math.radians(10))
LEVEL = 0.05  # metres: heights that differ by less are equal
MOST = 0.5  # of a side: if so much of it is shared, all of it counts as shared


class Heights(NamedTuple):
    """One entry a footprint."""

    bases: Floats
    eaves: Floats
    tops: Floats


class SharedStretches(NamedTuple):
    """Where a wall runs along one of another footprint. Each is listed from both sides."""

    walls: Indices
    owners: Indices
    others: Indices  # the footprints across them
    starts: Floats  # along the wall
    stops: Floats
    overlaps: Floats  # how far the other reaches in at most; negative across a gap

    @property
    def lengths(self) -> Floats:
        return self.stops - self.starts

    def are_abutments(self, heights: Heights) -> Flags:
        """Whether the other's wall is higher than all of the owner's roof."""
        is_higher = heights.eaves[self.others] > heights.tops[self.owners] + LEVEL
        return self.are_reached(heights) & is_higher

    def are_reached(self, heights: Heights) -> Flags:
        """Whether the other stands as high as the owner's eaves: a party wall or an abutment."""
        levels = heights.eaves[self.owners]
        is_standing = heights.bases[self.others] <= levels + LEVEL
        return np.asarray(is_standing & (heights.tops[self.others] >= levels - LEVEL))


class Street:
    """Has a row for each footprint that encloses an area. `rows` are their places as given.

    Here each edge is a wall, and has its footprint on the left.
    """

    def __init__(self, footprints: Sequence[Sequence[Floats]]) -> None:
        counts = np.array([len(rings) for rings in footprints], np.intp)
        rings = [ring for own in footprints for ring in own]
        sizes, corners = np.array(list(map(len, rings)), np.intp), np.concatenate(rings)
        tails, loops, starts = corners[:, 0] + 1j * corners[:, 1], owners(sizes), firsts(sizes)
        heads, anchors = tails[neighbours(sizes)[1]], tails[starts][loops]
        areas = sums(loops, outward(tails - anchors, heads - anchors), len(rings))
        ring_owners = owners(counts)
        is_sound = ~any_of(ring_owners, ~(abs(areas) > 0), len(counts))
        is_outline = np.arange(len(rings)) == firsts(counts)[ring_owners]
        is_turned = ((areas > 0) != is_outline)[loops]
        edges = np.arange(len(tails))
        edges = np.where(is_turned, (2 * starts + sizes - 1)[loops] - edges, edges)
        edges = edges[(tails != heads)[edges] & is_sound[ring_owners][loops]]
        self.rows: Indices = np.flatnonzero(is_sound)
        self.edges: Indices = edges  # for each wall, among the edges of all that were given
        own = (is_sound.cumsum() - 1)[ring_owners][loops[edges]]
        points = np.where(is_turned, heads, tails)[edges]
        self.walls = LoopTable(points, loops[edges], own, len(self.rows))

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def facades(self) -> Facades:
        return Facades(self.walls)

    @cached_property
    def blocks(self) -> MainBlocks:
        return MainBlocks(self.facades)

    @cached_property
    def perimeters(self) -> Floats:
        return sums(self.walls.owners, self.walls.lengths, len(self))

    @cached_property
    def widths(self) -> Floats:
        """Of each main block, or of the wings where there is none."""
        otherwise = widths(self.walls.areas, self.perimeters)
        return np.where(self.blocks.exists, self.blocks.widths, otherwise)

    @cached_property
    def quarters(self) -> Indices:
        """For each wall, the side of its main block that faces most nearly the same way."""
        angles = np.angle(self.walls.headings / self.blocks.headings[self.walls.owners])
        return np.asarray(np.rint(angles / (np.pi / 2)).astype(np.intp) % 4)

    @cached_property
    def shared(self) -> SharedStretches:
        walls = self.walls
        a, b = near_pairs(np.c_[walls.tails, walls.heads], walls.owners, GAP / 2)
        is_facing = along(walls.headings[a], walls.headings[b]) < -PARALLEL
        a, b = a[is_facing], b[is_facing]
        headings = walls.headings[a]
        near, far = walls.heads[b] - walls.tails[a], walls.tails[b] - walls.tails[a]
        first, last = along(near, headings), along(far, headings)
        starts, stops = np.maximum(first, 0), np.minimum(last, walls.lengths[a])
        drifts = outward(far - near, headings) / (last - first)
        gaps = outward(near, headings) + drifts * (np.array([starts, stops]) - first)
        is_shared = (starts < stops) & (abs(gaps).max(axis=0) <= GAP)
        columns = a, walls.owners[a], walls.owners[b], starts, stops, -gaps.min(axis=0)
        return SharedStretches._make(column[is_shared] for column in columns)

    def oriented_falls(self, is_across: Flags) -> Complexes:
        """The way that each roof falls if its ridge runs along its main block, or across it."""
        blocks = self.blocks
        is_first = (blocks.lengths[:, 0] >= blocks.lengths[:, 1]) != is_across
        return np.where(is_first, blocks.headings, blocks.cross_headings)

    def side_shares(self, weights: Floats | Flags) -> Floats:
        """For each footprint and quarter, the share of its walls that is shared, so weighted."""
        groups, count = 4 * self.walls.owners + self.quarters, 4 * len(self)
        shared = sums(groups[self.shared.walls], self.shared.lengths * weights, count)
        whole = np.maximum(sums(groups, self.walls.lengths, count), GAP)
        return np.asarray(shared / whole).clip(max=1).reshape(-1, 4)


def boxes_of(shapes: Complexes) -> tuple[Floats, Floats]:
    """The least and the greatest x and y of each row of corners."""
    corners = np.stack([shapes.real, shapes.imag], axis=2)
    return corners.min(axis=1), corners.max(axis=1)


def near_pairs(shapes: Complexes, footprints: Indices, reach: float) -> tuple[Indices, Indices]:
    """Both ways round, the shapes of different footprints whose boxes meet, widened by `reach`.

    Each shape is a row of corners.
    """
    lows, highs = boxes_of(shapes)
    a, b = box_pairs(lows - reach, highs + reach)
    is_apart = footprints[a] != footprints[b]
    a, b = a[is_apart], b[is_apart]
    order = np.lexsort((np.r_[b, a], np.r_[a, b]))  # so that sums do not depend on far footprints
    return np.r_[a, b][order], np.r_[b, a][order]
