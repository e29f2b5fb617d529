"""The engine's roofs, measured and put where their footprints are."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...geom import EdgeKind, FaceKind, Roof
from ...geom.arrays.vectors import lengths, rows
from ...geom.survey import Survey
from ..arrays import maxima, offsets, spans, sums
from ..read.footprints import MeshFootprints
from .pieces import TABLE, RoofPieces, note_key

MEASURED = EdgeKind.RIDGE, EdgeKind.HIP, EdgeKind.VALLEY, EdgeKind.EAVE, EdgeKind.RAKE


def place(footprints: MeshFootprints, indices: np.ndarray, roofs: Sequence[Roof]) -> RoofPieces:
    """One piece a roof, in the snapshot's space."""
    found, count = Survey(roofs), len(roofs)
    vertex_counts = np.array([len(roof.vertices) for roof in roofs])
    vertex_owners = np.repeat(np.arange(count), vertex_counts)
    starts = found.face_starts[: len(found.face_kinds)]
    corner_owners = vertex_owners[found.corner_vertices]
    edge_owners, face_owners = vertex_owners[found.edges[:, 0]], corner_owners[starts]

    points = footprints.lift(indices[vertex_owners], found.vertices)
    # The eaves sit on the walls even where these are a hair off the plane.
    sizes = np.diff(footprints.starts)[indices]
    walls = spans(footprints.starts[indices], sizes)
    corners = np.concatenate([roof.corner_vertices for roof in roofs])
    kept = corners >= 0
    corners, walls = (corners + np.repeat(offsets(vertex_counts), sizes))[kept], walls[kept]
    planar = footprints.lift(footprints.owners[walls], footprints.points[walls])
    points[corners] += rows(footprints.snapshot.points, footprints.walls.tails[walls]) - planar

    sides = np.concatenate([roof.face_edges for roof in roofs])
    sources = footprints.walls.edges[footprints.starts[indices[face_owners]] + sides]
    table = np.zeros(count, TABLE)
    for column, owners in enumerate((vertex_owners, edge_owners, face_owners, corner_owners)):
        table["counts"][:, column] = np.bincount(owners, minlength=count)
    table["first_edge"] = footprints.first_edges[indices]
    notes = {slot: "; ".join(roof.notes) for slot, roof in enumerate(roofs) if roof.notes}
    table["note"][list(notes)] = [note_key(note) for note in notes.values()]

    # Each piece has its own quantities, so that the totals need no rebuilding of the others.
    areas = _areas(found.uvs, starts) * (found.face_kinds == FaceKind.SLOPE)
    steps = rows(found.vertices, found.edges[:, 0]) - rows(found.vertices, found.edges[:, 1])
    slots = edge_owners * len(EdgeKind) + found.edge_kinds
    by_kind = sums(slots, lengths(steps), count * len(EdgeKind))
    table["quantities"][:, 0] = sums(face_owners, areas, count)
    table["quantities"][:, 1] = maxima(vertex_owners, found.vertices[:, 2], count)
    table["quantities"][:, 2:] = by_kind.reshape(count, -1)[:, list(MEASURED)]
    arrays = {
        "edges": found.edges,
        "edge_kinds": found.edge_kinds,
        "face_starts": starts,
        "face_kinds": found.face_kinds,
        "source_edges": np.where(sides < 0, -1, sources),
        "corner_vertices": found.corner_vertices,
        "corner_edges": found.corner_edges,
    }
    floats = {"slopes": found.face_pitches, "uvs": found.uvs}
    arrays = {name: values.astype(np.int32) for name, values in arrays.items()}
    arrays |= {name: values.astype(np.float32) for name, values in floats.items()}
    return RoofPieces(table, arrays | {"points": points}, set(notes.values()))


def _areas(uvs: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """Of each face, from its UVs, which are true to length."""
    following = np.arange(1, len(uvs) + 1)
    following[np.append(starts[1:], len(uvs)) - 1] = starts
    u, v = uvs.T
    return np.abs(np.add.reduceat((u - u[following]) * (v + v[following]), starts)) / 2
