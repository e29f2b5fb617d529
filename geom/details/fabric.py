"""`Fabric`: a roof's mesh as planes and the sides round them, in metres."""

from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Flags, Floats, Indices
from ..arrays.keys import components, pair_codes
from ..arrays.ragged import firsts, maxima, minima, neighbours, owners, ranges, sums
from ..arrays.vectors import cross, dot, lengths, unit
from ..planar.boxes import box_pairs_between
from ..planar.rings import windings
from ..survey import EdgeKind, FaceKind, level_lines

UP = np.array([0.0, 0.0, 1.0])
NOISE = 1e-3  # in metres or radians. It covers the rounding of a mesh that was stored in 32 bits.


class RoofArrays(NamedTuple):
    """A roof's mesh as a `Survey` or Blender has it, with Z upward."""

    vertices: Floats
    face_sizes: Indices
    corner_vertices: Indices
    corner_edges: Indices
    face_kinds: Indices
    edge_kinds: Indices


class Panels(NamedTuple):
    """A panel is all the faces of one kind that adjoin in one plane."""

    kinds: Indices
    areas: Floats
    normals: Floats
    levels: Floats  # unit vectors along the eave, with the panel's uphill on their left
    uphills: Floats
    offsets: Floats  # of the planes from the origin, along the normals

    @property
    def is_cover(self) -> Flags:
        return np.asarray((self.kinds == FaceKind.SLOPE) | (self.kinds == FaceKind.FLAT))

    def points(self, rows: Indices, u: Floats, v: Floats) -> Floats:
        """From coordinates along `levels` and `uphills`."""
        along = self.levels[rows] * u[:, None] + self.uphills[rows] * v[:, None]
        return np.asarray(along + self.normals[rows] * self.offsets[rows, None])


class Fabric:
    """Arrays have a row for each side of a panel, which has the panel on its left."""

    def __init__(self, arrays: RoofArrays, metres: float) -> None:
        points = np.asarray(arrays.vertices, float) * metres
        sizes, tails, edges = (np.asarray(own, np.intp) for own in arrays[1:4])
        faces, heads = owners(sizes), tails[neighbours(sizes)[1]]
        anchors = points[tails[firsts(sizes)]]
        fans = (points[ends] - anchors[faces] for ends in (tails, heads))
        doubled = sums(faces, cross(*fans), len(sizes))
        twins = _twins(edges)
        normals, others, kinds = unit(doubled), faces[twins], np.asarray(arrays.face_kinds)
        is_flush = (twins >= 0) & (kinds[faces] == kinds[others])
        is_flush &= np.asarray(arrays.edge_kinds)[edges] == EdgeKind.NONE
        is_flush &= lengths(normals[faces] - normals[others]) < NOISE
        labels = components(len(sizes), faces[is_flush], others[is_flush])
        first, panel_of = np.unique(labels, return_inverse=True)
        doubled = sums(panel_of, doubled, len(first))
        normals = unit(doubled)
        levels = np.pad(level_lines(normals), ((0, 0), (0, 1)))
        axes = normals, levels, cross(normals, levels), dot(normals, anchors[first])
        self.panels = Panels(kinds[first], lengths(doubled) / 2, *axes)

        rows = np.flatnonzero((twins < 0) | (panel_of[faces] != panel_of[others]))
        rows = rows[panel_of[faces[rows]].argsort(kind="stable")]
        self.owners: Indices = panel_of[faces[rows]]
        self.others: Indices = np.where(twins < 0, -1, panel_of[others])[rows]  # across each side
        self.kinds: Indices = np.asarray(arrays.edge_kinds)[edges[rows]]
        self.tail_vertices, self.head_vertices, self._count = tails[rows], heads[rows], len(points)
        self.tails, self.heads = points[tails[rows]], points[heads[rows]]
        self.lengths = lengths(self.heads - self.tails)
        self.headings = unit(self.heads - self.tails)
        self.normals: Floats = normals[self.owners]
        self.inwards = cross(self.normals, self.headings)  # in the panel's plane
        self.is_slope: Flags = self.panels.kinds[self.owners] == FaceKind.SLOPE
        self.is_cover: Flags = self.panels.is_cover[self.owners]
        self.is_fold: Flags = self.is_cover & self.panels.is_cover[self.others] & (self.others >= 0)
        # Halfway between the normals on either side of a fold, and else as near to up as can be.
        upright = UP - self.headings * self.headings[:, 2:]
        self.ups = unit(
            np.where(self.is_fold[:, None], self.normals + normals[self.others], upright)
        )

    def of_kind(self, *kinds: EdgeKind) -> Indices:
        """The sides of slopes and flat tops that have these kinds. A fold has two."""
        return np.flatnonzero(self.is_cover & np.isin(self.kinds, kinds))

    def once(self, sides: Indices) -> Indices:
        """With only one of the two sides of each fold."""
        return sides[~self.is_fold[sides] | (self.owners < self.others)[sides]]

    def following(self, sides: Indices, is_in_panel: bool = False) -> Indices:
        """For each of these sides, the place among them of one that leaves its head; or -1."""
        own = self.owners[sides] * is_in_panel
        keys, wanted = (
            pair_codes(own, ends[sides], self._count)
            for ends in (self.tail_vertices, self.head_vertices)
        )
        ranks = keys.argsort()
        found = ranks[keys[ranks].searchsorted(wanted).clip(max=len(keys) - 1)]
        return np.where(keys[found] == wanted, found, -1)

    def extremes(self, values: Floats) -> tuple[Floats, Floats]:
        """For each panel the least and the greatest of values at the tails of its sides."""
        count = len(self.panels.kinds)
        return minima(self.owners, values, count), maxima(self.owners, values, count)

    def extents(self, axes: Floats) -> tuple[Floats, Floats]:
        """For each panel, from where to where it reaches along its own axis."""
        return self.extremes(dot(self.tails, axes[self.owners]))

    def under(self, points: Floats, is_wanted: Flags) -> tuple[Indices, Indices, Floats]:
        """Each point with each wanted panel that is under it, and how far under."""
        normals, offsets = self.panels.normals, self.panels.offsets
        panels = np.flatnonzero(is_wanted & (abs(normals[:, 2]) > NOISE))
        lows, highs = np.array([self.extremes(axis) for axis in self.tails.T[:2]]).transpose(
            1, 2, 0
        )
        plan = points[:, :2]
        rows, found = box_pairs_between(plan, plan, lows[panels], highs[panels])
        panels, counts = panels[found], np.bincount(self.owners)
        pairs, sides = owners(counts[panels]), ranges(firsts(counts)[panels], counts[panels])
        segments = np.stack([self.tails[sides, :2], self.heads[sides, :2]], axis=1)
        turns = windings((0.0, 0.0), segments - plan[rows[pairs], None])
        depths = (dot(points[rows], normals[panels]) - offsets[panels]) / normals[panels, 2]
        is_under = (np.bincount(pairs, turns, len(rows)) != 0) & (depths > -NOISE)
        return rows[is_under], panels[is_under], depths[is_under]

    def slab_depths(self, sides: Indices) -> Floats:
        """How far it is straight down to the underside, just inside each side; 0 if it has none."""
        points = (self.tails + self.heads)[sides] / 2 + 10 * NOISE * self.inwards[sides]
        rows, panels, depths = self.under(points, self.panels.kinds == FaceKind.SOFFIT)
        is_own = lengths(self.panels.normals[panels] + self.normals[sides[rows]]) < 10 * NOISE
        return np.nan_to_num(minima(rows[is_own], depths[is_own], len(sides)), posinf=0.0)


def _twins(edges: Indices) -> Indices:
    """For each face corner, the other one on its edge; or -1 unless there is just one."""
    corners = np.arange(len(edges))
    totals = np.bincount(edges, corners).astype(np.intp)[edges]
    return np.where(np.bincount(edges)[edges] == 2, totals - corners, -1)


def preceding(following: Indices) -> Indices:
    """The inverse of `Fabric.following`."""
    found = np.full(len(following), -1)
    found[following[following >= 0]] = np.flatnonzero(following >= 0)
    return found
