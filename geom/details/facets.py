"""`Facets`: loose convex polygons, from which every detail's mesh is made."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Flags, Floats, Indices
from ..arrays.keys import hashes, repeated
from ..arrays.ragged import firsts, neighbours, owners, ranges, sums
from ..arrays.vectors import cross, unit
from ..survey import uvs_of
from .result import DetailMesh

WELD = 1e-5  # metres: corners that are nearer become one vertex
SMOOTH = np.radians(42)  # a section that turns more has an edge there


class Facets(NamedTuple):
    corners: Floats  # facet after facet: x, y, z and, for a tile, u and v
    sizes: Indices
    # For each facet:
    items: Indices  # the tile, cap or beam that it belongs to
    groups: Indices  # those of one item and group are shaded as one surface
    slots: Indices

    @classmethod
    def of(cls, polygons: Floats, groups: Indices) -> Facets:
        """From an array by item, facet, corner and axis. `groups` are those of one item."""
        items, facets, size, axes = polygons.shape
        count = items * facets
        sizes, own = np.full(count, size), np.arange(items).repeat(facets)
        return cls(polygons.reshape(-1, axes), sizes, own, np.tile(groups, items), 0 * sizes)

    @classmethod
    def chained(cls, parts: Iterable[Facets]) -> Facets:
        return cls._make(map(np.concatenate, zip(*parts)))

    def only(self, rows: Indices) -> Facets:
        corners = self.corners[ranges(firsts(self.sizes)[rows], self.sizes[rows])]
        return Facets(corners, *(column[rows] for column in self[1:]))

    def mirrored(self, is_mirrored: Flags) -> Facets:
        """With the corners of these facets the other way round."""
        rows, own = np.arange(len(self.corners)), owners(self.sizes)
        backward = (2 * firsts(self.sizes) + self.sizes - 1)[own] - rows
        return self._replace(corners=self.corners[np.where(is_mirrored[own], backward, rows)])

    def normals(self) -> Floats:
        own, points = owners(self.sizes), self.corners[:, :3]
        fan = points - points[firsts(self.sizes)[own]]
        return unit(sums(own, cross(fan, fan[neighbours(self.sizes)[1]]), len(self.sizes)))

    def clipped(self, heights: Floats) -> tuple[Facets, Indices]:
        """Where a linear function, given at the corners, is positive; and which facets are left."""
        is_kept, after = heights >= 0, neighbours(self.sizes)[1]
        counts = is_kept.astype(np.intp) + (is_cut := is_kept != is_kept[after])
        corners, cuts = self.corners.repeat(counts, axis=0), np.flatnonzero(is_cut)
        shares = heights[cuts] / (heights[cuts] - heights[after[cuts]])
        steps = self.corners[after[cuts]] - self.corners[cuts]
        corners[counts.cumsum()[cuts] - 1] += shares[:, None] * steps
        sizes = np.bincount(owners(self.sizes), counts, len(self.sizes)).astype(np.intp)
        rows = np.flatnonzero(sizes)
        return Facets(corners, sizes[rows], *(column[rows] for column in self[2:])), rows

    def mesh(self, metres: float, shades: Floats | None = None) -> DetailMesh:
        """In units of so many metres. `shades` are by item.

        The weld leaves some facets without width, or on top of each other. Those are dropped.
        """
        own, points = owners(self.sizes), self.corners[:, :3]
        cells = np.rint(points / WELD) + 0.0
        keys = hashes(*cells.T, self.items[own], self.groups[own])
        is_new = keys != keys[neighbours(self.sizes)[1]]
        sizes = np.bincount(own[is_new], minlength=len(self.sizes))
        _, singles = np.unique(
            np.add.reduceat(keys * is_new, firsts(self.sizes)), return_index=True
        )
        is_kept = np.zeros(len(sizes), bool)
        is_kept[singles] = sizes[singles] > 2
        is_kept[own[is_new][repeated(hashes(keys, own)[is_new])]] = False
        rows, faces = np.flatnonzero(is_new & is_kept[own]), np.flatnonzero(is_kept)
        _, first, vertices = np.unique(keys[rows], return_index=True, return_inverse=True)
        if self.corners.shape[1] > 3:
            uvs = self.corners[rows, 3:]
        else:
            uvs = uvs_of(points[rows, :2], points[rows, 2], self.normals(), own[rows])
        shades = np.zeros(len(faces)) if shades is None else shades[self.items[faces]]
        places = points[rows[first]] / metres
        return DetailMesh(places, sizes[faces], vertices, uvs, shades, self.slots[faces])


def apart(parts: Iterable[Facets]) -> Facets:
    """End to end, with their items numbered on so that none is shaded with another."""
    found, count = [], 0
    for part in parts:
        found.append(part._replace(items=part.items + count))
        count += part.items.max(initial=-1) + 1
    return Facets.chained(found)


def lofted(first: Floats, second: Floats, groups: Indices) -> Facets:
    """The quadrilaterals between two sections, given by item, point and axis.

    They face to the left of the first one's course, as it is seen when looking towards the second.
    """
    sides = first[:, :-1], first[:, 1:], second[:, 1:], second[:, :-1]
    return Facets.of(np.stack(sides, axis=2), groups)


def end_facets(sections: Floats, group: int) -> Facets:
    """One facet that fills each section."""
    return Facets.of(sections[:, None], np.array([group]))


def groups_of(section: Floats) -> Indices:
    """For each side of a section in the plane, its group: a new one begins at each edge."""
    steps = np.diff(section[:, 0] + 1j * section[:, 1])
    return np.append(0, np.cumsum(abs(np.angle(steps[1:] * steps[:-1].conj())) > SMOOTH))
