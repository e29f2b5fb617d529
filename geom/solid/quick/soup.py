"""`Soup`: the loose sides of many meshes, which are checked and linked into polygons."""

from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from ...arrays.dtypes import Complexes, Floats, Indices
from ...arrays.keys import pair_codes
from ...arrays.ragged import firsts, owners, ranges, runs_of, sums
from ...planar.headings import outward
from .solid_batch import SolidBatch


class FaceLayer(IntEnum):
    """A roof's faces come in this order."""

    TOP = 0
    BOTTOM = 1
    WALL = 2
    FASCIA = 3


class Vertices(NamedTuple):
    places: Complexes
    heights: Floats
    owners: Indices


class Linked(NamedTuple):
    """Has a row for each polygon, but for `corners`: their vertices, end to end."""

    layers: Indices
    owners: Indices
    edges: Indices
    sizes: Indices
    corners: Indices


class Soup:
    """Its first vertices are the footprints' corners."""

    def __init__(self, batch: SolidBatch) -> None:
        self.batch, corners = batch, batch.eaves.places
        corner_owners = owners(batch.bodies.given.edge_counts)
        self.vertices = Vertices(corners, np.zeros(len(corners)), corner_owners)
        self.sills = np.zeros(0, np.intp)  # vertices on the wall tops that are not corners
        self._faces: list[tuple[Any, ...]] = []
        self._sides: list[tuple[Any, ...]] = []

    def add_vertices(self, places: Complexes, heights: Floats, owners: Indices) -> Indices:
        first = len(self.vertices.places)
        self.vertices = Vertices._make(map(np.append, self.vertices, (places, heights, owners)))
        return np.arange(first, first + len(places))

    def add_sills(self, places: Complexes, owners: Indices) -> None:
        """One for each cliff: see `cliffs.py`."""
        self.sills = self.add_vertices(places, np.zeros(len(places)), owners)

    def add_faces(self, layer: FaceLayer, owners: Indices, edges: Indices) -> Indices:
        first = sum(len(own) for _, own, _ in self._faces)
        self._faces.append((np.full(len(owners), layer), owners, edges))
        return np.arange(first, first + len(owners))

    def add_sides(self, faces: Indices, tails: Indices, heads: Indices) -> None:
        self._sides.append((faces, tails, heads))

    def linked(self) -> Linked:
        """A face that the loops have divided gives several polygons."""
        batch, places = self.batch, self.vertices.places
        layers, face_owners, edges = map(np.concatenate, zip(*self._faces))
        faces, tails, heads = map(np.concatenate, zip(*self._sides))
        is_kept = (tails != heads) & ~batch.is_declined[face_owners[faces]]
        faces, tails, heads = self._paired(faces[is_kept], tails[is_kept], heads[is_kept])

        keys, wanted = (pair_codes(faces, ends, len(places)) for ends in (tails, heads))
        ranks = keys.argsort(kind="stable")
        following = ranks[np.searchsorted(keys[ranks], wanted).clip(max=len(ranks) - 1)]
        is_odd = (keys[following] != wanted) | (np.bincount(following, minlength=len(keys)) != 1)
        batch.decline(face_owners[faces], is_odd)
        sides, sizes = _cycles(
            following, faces, ranks[~batch.is_declined[face_owners[faces[ranks]]]]
        )

        starts, polygons = sides[firsts(sizes)], owners(sizes)
        faces, anchors = faces[starts], places[tails[starts]][polygons]
        doubled = outward(places[tails[sides]] - anchors, places[heads[sides]] - anchors)
        # A top or a bottom that runs the wrong way round is a hole in a face.
        signs = np.where(layers[faces] == FaceLayer.TOP, 1, -1)
        is_hole = ~(sums(polygons, doubled, len(sizes)) * signs > 0)
        batch.decline(face_owners[faces], is_hole & (layers[faces] <= FaceLayer.BOTTOM))
        return Linked(layers[faces], face_owners[faces], edges[faces], sizes, tails[sides])

    def _paired(self, faces: Indices, tails: Indices, heads: Indices) -> list[Indices]:
        """Every side must have one twin, or lie on the wall tops. There it passes every corner."""
        batch, count = self.batch, len(self.vertices.places)
        walls, eaves, wall_from = batch.bodies.given.walls, batch.eaves, np.full(count, -1)
        wall_from[batch.wall_corners] = np.arange(len(walls))
        is_open = (wall_from[tails] >= 0) & (wall_from[heads] == walls.after[wall_from[tails]])
        is_open &= not batch.is_hollow
        # A side from a sill to a corner or another sill is on the wall tops, but passes no corner.
        wall_from[self.sills] = len(walls)
        ends = wall_from[tails], wall_from[heads]
        is_at_sill = (np.maximum(*ends) == len(walls)) & (np.minimum(*ends) >= 0)
        needs_twin = ~(is_open | is_at_sill) | batch.is_hollow
        starts, stops = tails[needs_twin], heads[needs_twin]
        keys, twins = (
            np.sort(pair_codes(*ends, count)) for ends in ((starts, stops), (stops, starts))
        )
        odd = np.append(keys[1:][keys[1:] == keys[:-1]], _difference(keys, twins))
        batch.is_declined[self.vertices.owners[odd // count]] = True

        own = wall_from[tails[is_open]]
        sizes = eaves.counts[own]
        corners = eaves.order[ranges(firsts(eaves.counts)[own], sizes)]
        following = np.roll(corners, -1)
        following[sizes.cumsum() - 1] = heads[is_open]
        others = faces[~is_open], tails[~is_open], heads[~is_open]
        return list(map(np.append, (faces[is_open].repeat(sizes), corners, following), others))


def _difference(keys: Indices, others: Indices) -> Indices:
    """Of two sorted arrays of one length, which are usually equal."""
    return keys[:0] if (keys == others).all() else np.setxor1d(keys, others)


def _cycles(following: Indices, faces: Indices, waiting: Indices) -> tuple[Indices, Indices]:
    """The sides that are `waiting`, cycle after cycle, and each cycle's size.

    They are given face after face, and all the faces are walked round at once.
    """
    ranks, cycles = waiting, np.full(len(following), -1)  # each side's cycle, by its first side
    places = np.full(len(following), -1)
    while len(waiting):
        current = first = waiting[runs_of(faces[waiting])[0]]
        for place in range(len(following)):
            cycles[current], places[current], current = first, place, following[current]
            current, first = current[(is_going := current != first)], first[is_going]
            if not len(current):
                break
        waiting = waiting[cycles[waiting] < 0]
    starts = ranks[places[ranks] == 0]
    sizes = np.bincount(cycles[ranks], minlength=len(following))[starts]
    offsets, sides = np.zeros(len(following), np.intp), np.empty(len(ranks), np.intp)
    offsets[starts] = firsts(sizes)
    sides[offsets[cycles[ranks]] + places[ranks]] = ranks
    return sides, sizes
