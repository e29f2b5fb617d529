"""`Soup`: the loose sides of many meshes, which are then checked and linked into polygons."""

from enum import IntEnum
from typing import Any

import numpy as np

from ...arrays.dtypes import Complexes, Floats, Indices
from ...arrays.ragged import firsts, owners, ranges, sums
from ...planar.headings import outward
from ...roof.mesh import Roof
from .order import Order


class Layer(IntEnum):
    """A roof's faces come in this order."""

    TOP = 0
    BOTTOM = 1
    WALL = 2
    FASCIA = 3


class Soup:
    """Its first vertices are the footprints' corners."""

    def __init__(self, order: Order) -> None:
        self.order = order
        self._vertices: list[tuple[Any, ...]] = []
        self._faces: list[tuple[Any, ...]] = []
        self._sides: list[tuple[Any, ...]] = []
        self.add_vertices(
            order.eaves.places,
            np.zeros(len(order.eaves.places)),
            owners(order.bodies.given.edge_counts),
        )

    def add_vertices(self, places: Complexes, heights: Floats, owners: Indices) -> Indices:
        first = sum(len(own) for own, _, _ in self._vertices)
        self._vertices.append((places, heights, owners))
        return np.arange(first, first + len(places))

    def add_faces(self, layer: Layer, owners: Indices, edges: Indices) -> Indices:
        first = sum(len(own) for _, own, _ in self._faces)
        self._faces.append((np.full(len(owners), layer), owners, edges))
        return np.arange(first, first + len(owners))

    def add_sides(self, faces: Indices, tails: Indices, heads: Indices) -> None:
        self._sides.append((faces, tails, heads))

    def vertices(self) -> tuple[Complexes, Floats, Indices]:
        self._vertices = [tuple(map(np.concatenate, zip(*self._vertices)))]
        return self._vertices[0]

    def roofs(self) -> dict[int, Roof]:
        """Those that are not declined, by footprint."""
        order, (places, heights, vertex_owners) = self.order, self.vertices()
        layers, face_owners, edges = map(np.concatenate, zip(*self._faces))
        faces, tails, heads = map(np.concatenate, zip(*self._sides))
        is_kept = (tails != heads) & ~order.is_declined[face_owners[faces]]
        faces, tails, heads = self._paired(
            faces[is_kept], tails[is_kept], heads[is_kept], face_owners
        )
        starts, sizes, sides = self._polygons(faces, tails, heads, face_owners)
        faces, polygons = faces[starts], owners(sizes)
        layers, own, anchors = layers[faces], face_owners[faces], places[tails[starts]][polygons]
        areas = sums(
            polygons,
            outward(places[tails[sides]] - anchors, places[heads[sides]] - anchors),
            len(sizes),
        )
        # A loop the other way round would be a hole.
        order.decline(own, (layers <= Layer.BOTTOM) & ~(areas * np.where(layers, -1, 1) > 0))

        ranks = np.lexsort((layers, own))
        ranks = ranks[~order.is_declined[own[ranks]]]
        corners = tails[sides[ranges(firsts(sizes)[ranks], sizes[ranks])]]
        used = np.flatnonzero(np.bincount(corners))
        used = used[vertex_owners[used].argsort(kind="stable")]
        counts, numbers = (
            np.bincount(vertex_owners[used], minlength=len(order.rises)),
            np.full(len(places), -1),
        )
        numbers[used] = np.arange(len(used)) - firsts(counts)[vertex_owners[used]]
        vertices = np.c_[places.real[used], places.imag[used], heights[used]]
        flat, ends = tuple(numbers[corners].tolist()), sizes[ranks].cumsum().tolist()
        loops = [flat[start:stop] for start, stop in zip([0, *ends], ends)]
        totals = np.bincount(4 * own[ranks] + layers[ranks], minlength=4 * len(counts)).reshape(
            -1, 4
        )
        return _split(order, vertices, counts, loops, edges[faces[ranks]], totals, numbers)

    def _paired(
        self, faces: Indices, tails: Indices, heads: Indices, face_owners: Indices
    ) -> list[Any]:
        """Every side must have one twin, or lie on the wall tops. There it passes every corner."""
        order, count = self.order, np.int64(len(self.vertices()[0]))
        walls, starts = order.bodies.given.walls, firsts(order.eaves.counts)
        wall_from = np.full(count, -1)
        wall_from[order.wall_corners] = np.arange(len(walls))
        is_open = (wall_from[tails] >= 0) & (wall_from[heads] == walls.after[wall_from[tails]])
        is_open &= order.is_attached or order.is_bare
        keys = np.sort(tails[~is_open] * count + heads[~is_open])
        twins = np.sort(heads[~is_open] * count + tails[~is_open])
        if (keys != twins).any() or (keys[1:] == keys[:-1]).any():
            odd = np.concatenate([np.setxor1d(keys, twins), keys[1:][keys[1:] == keys[:-1]]])
            order.is_declined[self.vertices()[2][odd // count]] = True
        own = wall_from[tails[is_open]]
        sizes = order.eaves.counts[own]
        eaves, ends = ranges(starts[own], sizes), sizes.cumsum() - 1
        following = np.append(order.eaves.order, 0)[eaves + 1]
        following[ends] = heads[is_open]
        added = faces[is_open].repeat(sizes), order.eaves.order[eaves], following
        return [
            np.concatenate([new, old[~is_open]]) for new, old in zip(added, (faces, tails, heads))
        ]

    def _polygons(
        self, faces: Indices, tails: Indices, heads: Indices, face_owners: Indices
    ) -> tuple[Indices, Indices, Indices]:
        """Each polygon's first side, its size, and all their sides in order."""
        count = np.int64(len(self.vertices()[0]))
        ranks = (keys := faces * count + tails).argsort(kind="stable")
        wanted = faces * count + heads
        following = ranks[np.searchsorted(keys[ranks], wanted).clip(max=len(ranks) - 1)]
        is_odd = (keys[following] != wanted) | (np.bincount(following, minlength=len(keys)) != 1)
        self.order.decline(face_owners[faces], is_odd)
        waiting = ranks[~self.order.is_declined[face_owners[faces[ranks]]]]
        polygons, places = np.full(
            (2, len(keys)), -1
        )  # each side's first, and its place after that
        while len(waiting):
            current = first = waiting[np.diff(faces[waiting], prepend=-1) > 0]
            for place in range(len(keys)):
                polygons[current], places[current], current = first, place, following[current]
                current, first = current[(is_going := current != first)], first[is_going]
                if not len(current):
                    break
            waiting = waiting[polygons[waiting] < 0]
        starts, done = ranks[places[ranks] == 0], np.flatnonzero(polygons >= 0)
        sizes, offsets = (
            np.bincount(polygons[done], minlength=len(keys))[starts],
            np.zeros(len(keys), np.intp),
        )
        offsets[starts], sides = firsts(sizes), np.empty(len(done), np.intp)
        sides[offsets[polygons[done]] + places[done]] = done
        return starts, sizes, sides


def _split(
    order: Order,
    vertices: Floats,
    counts: Indices,
    loops: list[tuple[int, ...]],
    edges: Indices,
    totals: Indices,
    numbers: Indices,
) -> dict[int, Roof]:
    """`totals` counts each footprint's faces in each layer, and `numbers` has every vertex's."""
    sizes = np.c_[counts, totals.sum(axis=1), order.bodies.given.edge_counts]
    columns = firsts(sizes), sizes.cumsum(axis=0), totals.cumsum(axis=1)
    rows = np.flatnonzero(~order.is_declined)
    corners, roofs = numbers[order.eaves.stand_in], {}
    for row, (a, c, e), (b, d, f), (_, caps, walls, all_faces) in zip(
        rows.tolist(), *(column[rows].tolist() for column in columns)
    ):
        fascias, uprights = tuple(range(walls, all_faces)), tuple(range(caps, all_faces))
        roofs[row] = Roof(
            vertices[a:b], loops[c:d], edges[c:d], corners[e:f], (), fascias, uprights
        )
    return roofs
