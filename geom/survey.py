"""Measure finished roofs: the kinds of their faces and edges, their UVs and their quantities."""

from collections.abc import Sequence
from enum import IntEnum
from functools import cached_property
from itertools import chain
from typing import NamedTuple, Protocol

import numpy as np

from .arrays.dtypes import Floats, Indices
from .arrays.ragged import firsts, joined, maxima, neighbours, owners, sums
from .arrays.vectors import cross, lengths, rows
from .outcome import Outcome
from .tolerances import ALIGNED, FLUSH


class FaceKind(IntEnum):
    SLOPE = 0
    GABLE = 1  # any upright wall
    FLAT = 2
    FASCIA = 3
    SOFFIT = 4  # any underside, and a top that is hidden against another part
    GLASS = 5
    FRAME = 6  # of a window or a skylight
    CHIMNEY = 7
    COPING = 8  # a chimney's cap


class EdgeKind(IntEnum):
    NONE = 0
    EAVE = 1
    RAKE = 2
    RIDGE = 3
    HIP = 4
    VALLEY = 5
    BREAK = 6  # a change of pitch, or a slope against a wall of its own roof
    ABUTMENT = 7  # where a roof meets the wall of another part, and needs flashing


class _Figures(NamedTuple):
    sloped_area: float
    ridge_height: float
    ridges: float
    hips: float
    valleys: float
    eaves: float
    rakes: float


class Quantities(_Figures):
    """The area of the slopes, the highest point, and the total length of each kind of edge.

    Scripts unpack it as a tuple of seven, so any further figure is an attribute alone.
    """

    abutments: float = 0.0
    glazing: float = 0.0  # the area of the glass
    masonry: float = 0.0  # that of the chimneys' walls


MEASURED = [EdgeKind[name] for name in ("RIDGE", "HIP", "VALLEY", "EAVE", "RAKE", "ABUTMENT")]


def total(quantities: Floats) -> Quantities:
    """Of several roofs, given a row for each. The heights do not add up."""
    area, _, *lengths, abutments, glazing, masonry = quantities.sum(axis=0, dtype=float).tolist()
    added = Quantities(area, float(quantities[:, 1].max()), *lengths)
    added.abutments, added.glazing, added.masonry = abutments, glazing, masonry
    return added


class Mesh(Protocol):
    """What a survey reads of a `Roof`."""

    @property
    def vertices(self) -> Floats: ...
    @property
    def faces(self) -> Sequence[Sequence[int]]: ...
    @property
    def _fascias(self) -> Sequence[int]: ...
    @property
    def _uprights(self) -> Sequence[int]: ...
    @property
    def _contacts(self) -> Sequence[int]: ...
    @property
    def _joints(self) -> Sequence[tuple[int, int, int]]: ...
    @property
    def _kinds(self) -> Sequence[tuple[int, int]]: ...
    @property
    def fittings(self) -> Sequence[Outcome]: ...


class Survey:
    """Measures many roofs at once, laid end to end as one mesh, each figure when it is asked for.

    A corner here is a face corner, as in Blender. An element's owner is the index of its roof.
    """

    def __init__(self, roofs: Sequence[Mesh]) -> None:
        self._count = len(roofs)
        vertex_counts = np.array([len(roof.vertices) for roof in roofs])
        face_counts = np.array([len(roof.faces) for roof in roofs])
        within, sizes = joined(list(chain.from_iterable(roof.faces for roof in roofs)))
        self.vertices: Floats = np.concatenate([roof.vertices for roof in roofs])
        self.vertex_starts, self.face_starts = firsts(vertex_counts), firsts(sizes)
        self.vertex_owners, self.face_owners = owners(vertex_counts), owners(face_counts)
        self.face_sizes = sizes
        self._faces = owners(sizes)  # of each corner
        self._origins = self.vertex_starts[self.face_owners][self._faces]  # of each corner's roof
        self.corner_vertices: Indices = within + self._origins
        _, self._following = neighbours(sizes)
        starts = firsts(face_counts).tolist()
        self._fascias = [n + face for n, roof in zip(starts, roofs) for face in roof._fascias]
        self._contacts = [n + face for n, roof in zip(starts, roofs) for face in roof._contacts]
        self._kinds = {n + f: kind for n, roof in zip(starts, roofs) for f, kind in roof._kinds}
        self._glazing = [(n, own.glazing) for n, roof in enumerate(roofs) for own in roof.fittings]
        self._joints = [
            (n + a, n + b, kind)
            for n, roof in zip(self.vertex_starts.tolist(), roofs)
            for a, b, kind in roof._joints
        ]
        self._columns = np.asfortranarray(self.vertices)
        self._corners = rows(self._columns, self.corner_vertices)
        self.face_normals, self._areas = self._normals()
        uprights = [n + face for n, roof in zip(starts, roofs) for face in roof._uprights]
        self.face_normals[uprights, 2] = 0

    def _normals(self) -> tuple[Floats, Floats]:
        """Each face's unit normal, and its area."""
        fan = self._corners - rows(self._corners, self.face_starts[self._faces])
        doubled = np.add.reduceat(
            cross(fan, rows(fan, self._following)).T, self.face_starts, axis=1
        )
        normals = doubled.T / 2
        areas = lengths(normals)
        return normals / areas[:, None], areas

    @cached_property
    def _edges(self) -> tuple[Indices, Indices]:
        """The ends of each edge, and the edge that leaves each corner."""
        tails, count = self.corner_vertices, len(self.vertices)
        heads = tails[self._following]
        keys = np.minimum(tails, heads) * count + np.maximum(tails, heads)
        keys, corner_edges = np.unique(keys, return_inverse=True)
        return np.stack(np.divmod(keys, count), axis=1), corner_edges

    @property
    def edges(self) -> Indices:
        return self._edges[0]

    @property
    def corner_edges(self) -> Indices:
        return self._edges[1]

    @cached_property
    def edge_owners(self) -> Indices:
        return self.vertex_owners.take(self.edges[:, 0])

    @cached_property
    def face_kinds(self) -> Indices:
        x, y, z = self.face_normals.T
        is_hidden = z < 0
        is_hidden[self._contacts] = True
        tests = [np.abs(z) < FLUSH, is_hidden, np.hypot(x, y) < FLUSH]
        kinds = np.select(tests, [FaceKind.GABLE, FaceKind.SOFFIT, FaceKind.FLAT], FaceKind.SLOPE)
        kinds[self._fascias] = FaceKind.FASCIA
        kinds[list(self._kinds)] = list(self._kinds.values())
        return kinds

    @cached_property
    def face_pitches(self) -> Floats:
        x, y, z = self.face_normals.T
        return np.asarray(np.degrees(np.arctan2(np.hypot(x, y), np.abs(z))))

    @cached_property
    def uvs(self) -> Floats:
        plan = self._corners[:, :2] - rows(self._columns[:, :2], self._origins)
        return uvs_of(plan, self._corners[:, 2], self.face_normals, self._faces)

    @cached_property
    def edge_kinds(self) -> Indices:
        """A side of a slope or a flat top is judged by the face across it, unless it is known."""
        faces, corner_edges = self._faces, self.corner_edges
        normals, kinds = self.face_normals, self.face_kinds
        steps = rows(self._corners, self._following) - self._corners
        # An edge has one side or two, so the sum of their faces less one's own is the other's.
        uses = np.bincount(corner_edges)[corner_edges]
        others = np.bincount(corner_edges, faces).astype(np.intp)[corner_edges] - faces
        is_cover = (kinds == FaceKind.SLOPE) | (kinds == FaceKind.FLAT)
        mine = np.flatnonzero(is_cover[faces])
        own, other, is_shared = faces[mine], others[mine], uses[mine] == 2
        step, normal, opposite = rows(steps, mine), rows(normals, own), rows(normals, other)
        step /= lengths(step)[:, None]
        fold = (cross(normal, opposite) * step).sum(axis=1)  # positive where convex
        along = level_lines(normals)
        level = rows(along, own)
        heading = (step[:, :2] * level).sum(axis=1) / np.hypot(step[:, 0], step[:, 1])
        facing = (level * rows(along, other)).sum(axis=1)
        is_flat = kinds[own] == FaceKind.FLAT
        is_free = ~is_shared | (~is_cover[other] & (fold > 0))
        rules = [
            (is_free & (is_flat | (heading > ALIGNED)), EdgeKind.EAVE),
            (is_free & (heading < -ALIGNED), EdgeKind.RIDGE),
            (is_free, EdgeKind.RAKE),
            (lengths(normal - opposite) < FLUSH, EdgeKind.NONE),
            (~is_cover[other] | is_flat | (kinds[other] == FaceKind.FLAT), EdgeKind.BREAK),
            ((facing > ALIGNED) & (np.abs(heading) > ALIGNED), EdgeKind.BREAK),
            (fold < 0, EdgeKind.VALLEY),
            (facing < -ALIGNED, EdgeKind.RIDGE),
        ]
        found = np.select([test for test, _ in rules], [kind for _, kind in rules], EdgeKind.HIP)
        edge_kinds = np.zeros(corner_edges.max() + 1, np.intp)
        np.maximum.at(edge_kinds, corner_edges[mine], found)
        if self._joints:
            low, high, joints = np.transpose(self._joints)
            keys = self.edges[:, 0] * len(self.vertices) + self.edges[:, 1]
            edge_kinds[keys.searchsorted(low * len(self.vertices) + high)] = joints
        return edge_kinds

    @cached_property
    def quantities(self) -> Floats:
        """A row for each roof, with the columns of `Quantities` and then its further figures."""
        count, kinds = self._count, len(EdgeKind)
        tails, heads = (rows(self._columns, ends) for ends in self.edges.T)
        slots = self.edge_owners * kinds + self.edge_kinds
        by_kind = sums(slots, lengths(heads - tails), count * kinds).reshape(count, kinds)
        areas, masonry = (
            sums(self.face_owners, self._areas * (self.face_kinds == kind), count)
            for kind in (FaceKind.SLOPE, FaceKind.CHIMNEY)
        )
        heights, glazing = self.vertices[:, 2].copy(), np.zeros(count)
        is_chimney = self.face_kinds >= FaceKind.CHIMNEY  # which is no ridge
        heights[self.corner_vertices[is_chimney[self._faces]]] = -np.inf
        for owner, area in self._glazing:
            glazing[owner] += area
        ridges = maxima(self.vertex_owners, heights, count)
        return np.column_stack([areas, ridges, by_kind[:, MEASURED], glazing, masonry])


def level_lines(normals: Floats) -> Floats:
    """For each unit normal the level direction with the face's uphill on its left; else east."""
    sines = np.hypot(normals[:, 0], normals[:, 1])[:, None]
    turned = normals[:, 1::-1] * (-1, 1) / np.maximum(sines, FLUSH)
    return np.where(sines < FLUSH, (1.0, 0.0), turned)


def uvs_of(plan: Floats, heights: Floats, normals: Floats, faces: Indices) -> Floats:
    """u along the eave and v up the slope, for corners of `faces`, which have these unit normals.

    v counts from the wall tops, so courses line up round the hips of slopes with one pitch.
    """
    (x, y), (east, north) = plan.T, rows(level_lines(normals), faces).T
    sines = np.hypot(normals[:, 0], normals[:, 1])[faces]
    across = y * np.sign(normals[:, 2])[faces]
    upward = np.where(sines < FLUSH, across, heights / np.maximum(sines, FLUSH))
    return np.stack([east * x + north * y, upward], axis=1)
