"""What the faces and edges of roofs are, where textures lie on them, and how much there is."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .planar import Floats, Indices

if TYPE_CHECKING:
    from .roof.mesh import Roof

SQUARE = 1e-4  # radians from upright or level within which a face is so
OPPOSED = -0.87  # cosine; slopes that face each other more squarely meet in a ridge, not a hip
LEVEL = 0.87  # cosine; a free edge that turns further from a slope's level line is a rake


class FaceKind(IntEnum):
    SLOPE = 0
    GABLE = 1  # any upright wall
    FLAT = 2
    FASCIA = 3
    SOFFIT = 4  # any underside


class EdgeKind(IntEnum):
    NONE = 0
    EAVE = 1
    RAKE = 2
    RIDGE = 3
    HIP = 4
    VALLEY = 5
    BREAK = 6  # a change of pitch, or a slope against a wall


class Quantities(NamedTuple):
    """The area of the slopes, the highest point, and the total length of each kind of edge."""

    sloped_area: float
    ridge_height: float
    ridges: float
    hips: float
    valleys: float
    eaves: float
    rakes: float


@dataclass(frozen=True, eq=False)
class Survey:
    """Roofs laid end to end as one mesh. A loop is one corner of one face, as in Blender."""

    vertices: Floats
    face_starts: Indices
    loop_vertices: Indices
    loop_edges: Indices
    uvs: Floats
    face_kinds: Indices
    face_pitches: Floats
    face_normals: Floats
    edges: Indices
    edge_kinds: Indices
    quantities: Quantities


def survey(roofs: Sequence[Roof]) -> Survey:
    """Measure one or more roofs at once."""
    counts = np.array([len(roof.vertices) for roof in roofs])
    shares = np.array([len(roof.faces) for roof in roofs])
    polygons = list(chain.from_iterable(roof.faces for roof in roofs))
    vertices = np.concatenate([roof.vertices for roof in roofs])
    sizes = np.fromiter(map(len, polygons), np.intp, len(polygons))
    starts, faces = np.cumsum(sizes) - sizes, np.repeat(np.arange(len(sizes)), sizes)
    firsts = np.repeat(np.cumsum(counts) - counts, shares)[faces]  # of each loop's roof
    tails = np.fromiter(chain.from_iterable(polygons), np.intp, len(faces)) + firsts
    following = np.arange(1, len(tails) + 1)
    following[starts + sizes - 1] = starts

    fan = vertices[tails] - vertices[tails[starts]][faces]
    normals = np.add.reduceat(np.cross(fan, fan[following]), starts) / 2
    areas = np.linalg.norm(normals, axis=1)
    normals /= areas[:, None]
    sines, cosines = np.hypot(normals[:, 0], normals[:, 1]), normals[:, 2]
    is_level = sines < SQUARE
    tests = [np.abs(cosines) < SQUARE, cosines < 0, is_level]
    kinds = np.select(tests, [FaceKind.GABLE, FaceKind.SOFFIT, FaceKind.FLAT], FaceKind.SLOPE)
    for first, roof in zip((np.cumsum(shares) - shares).tolist(), roofs):
        if roof._fascias:
            kinds[np.add(roof._fascias, first)] = FaceKind.FASCIA
    along = (
        np.stack([-normals[:, 1], normals[:, 0]], axis=1) / np.where(is_level, 1, sines)[:, None]
    )
    along[is_level] = 1, 0

    # v counts from the wall tops, so courses line up round the hips of slopes with one pitch.
    plan = vertices[tails, :2] - vertices[firsts, :2]
    across = (along[faces, 0] * plan[:, 1] - along[faces, 1] * plan[:, 0]) * np.sign(cosines)[faces]
    upward = np.where(
        is_level[faces], across, vertices[tails, 2] / np.where(is_level, 1, sines)[faces]
    )
    uvs = np.stack([(along[faces] * plan).sum(axis=1), upward], axis=1)

    heads = tails[following]
    keys = np.minimum(tails, heads) * len(vertices) + np.maximum(tails, heads)
    keys, loop_edges = np.unique(keys, return_inverse=True)
    edges = np.stack(np.divmod(keys, len(vertices)), axis=1)
    steps = vertices[heads] - vertices[tails]
    edge_kinds = _edge_kinds(steps, faces, loop_edges, normals, along, kinds)
    lengths = np.linalg.norm(vertices[edges[:, 1]] - vertices[edges[:, 0]], axis=1)
    totals = np.bincount(edge_kinds, lengths, len(EdgeKind)).tolist()
    quantities = Quantities(
        float(areas[kinds == FaceKind.SLOPE].sum()),
        float(vertices[:, 2].max()),
        *(totals[EdgeKind[name]] for name in ("RIDGE", "HIP", "VALLEY", "EAVE", "RAKE")),
    )
    pitches = np.degrees(np.arctan2(sines, np.abs(cosines)))
    return Survey(
        vertices,
        starts,
        tails,
        loop_edges,
        uvs,
        kinds,
        pitches,
        normals,
        edges,
        edge_kinds,
        quantities,
    )


def _edge_kinds(
    steps: Floats,
    faces: Indices,
    loop_edges: Indices,
    normals: Floats,
    along: Floats,
    kinds: Indices,
) -> Indices:
    """Judge each side of a covering face by the face across it."""
    # An edge has one side or two, so the sum of their faces less one's own is the other's.
    uses = np.bincount(loop_edges)[loop_edges]
    others = np.bincount(loop_edges, faces).astype(np.intp)[loop_edges] - faces
    is_cover = (kinds == FaceKind.SLOPE) | (kinds == FaceKind.FLAT)
    mine = np.flatnonzero(is_cover[faces])
    own, other, is_shared = faces[mine], others[mine], uses[mine] == 2
    step = steps[mine] / np.linalg.norm(steps[mine], axis=1, keepdims=True)
    fold = (np.cross(normals[own], normals[other]) * step).sum(axis=1)  # positive where convex
    heading = (step[:, :2] * along[own]).sum(axis=1) / np.hypot(step[:, 0], step[:, 1])
    facing = (along[own] * along[other]).sum(axis=1)
    is_flat = kinds[own] == FaceKind.FLAT
    is_free = ~is_shared | (~is_cover[other] & (fold > 0))
    rules = [
        (is_free & (is_flat | (heading > LEVEL)), EdgeKind.EAVE),
        (is_free & (heading < -LEVEL), EdgeKind.RIDGE),
        (is_free, EdgeKind.RAKE),
        (np.linalg.norm(normals[own] - normals[other], axis=1) < SQUARE, EdgeKind.NONE),
        (~is_cover[other] | is_flat | (kinds[other] == FaceKind.FLAT), EdgeKind.BREAK),
        ((facing > LEVEL) & (np.abs(heading) > LEVEL), EdgeKind.BREAK),
        (fold < 0, EdgeKind.VALLEY),
        (facing < OPPOSED, EdgeKind.RIDGE),
    ]
    found = np.select([test for test, _ in rules], [kind for _, kind in rules], EdgeKind.HIP)
    edge_kinds = np.zeros(loop_edges.max() + 1, np.intp)
    np.maximum.at(edge_kinds, loop_edges[mine], found)
    return edge_kinds
