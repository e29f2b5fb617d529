"""The engine's roofs, measured and put where their footprints are."""

from collections.abc import Sequence

import numpy as np

from ...geom import Roof
from ...geom.arrays.vectors import rows
from ...geom.survey import Survey
from ..read.footprints import MeshFootprints
from .pieces import TABLE, RoofPieces, note_key


def place(footprints: MeshFootprints, indices: np.ndarray, roofs: Sequence[Roof]) -> RoofPieces:
    """One piece a roof, in the snapshot's space."""
    survey, count = Survey(roofs), len(roofs)
    points = footprints.to_snapshot(indices[survey.vertex_owners], survey.vertices)
    walls, starts = footprints.walls_of(indices)
    if footprints.stand_alone(indices).all():
        firsts = survey.vertex_starts.repeat(footprints.sizes[indices])
        _seat(points, footprints, walls, firsts, roofs)
    sides = np.concatenate([roof.face_edges for roof in roofs])
    sources = footprints.walls.edges[walls[starts[survey.face_owners] + sides]]
    table = np.zeros(count, TABLE)
    corner_owners = survey.vertex_owners[survey.corner_vertices]
    owners = survey.vertex_owners, survey.edge_owners, survey.face_owners, corner_owners
    table["counts"] = np.transpose([np.bincount(column, minlength=count) for column in owners])
    table["first_edge"] = footprints.first_edges[indices]
    notes = {slot: "; ".join(roof.notes) for slot, roof in enumerate(roofs) if roof.notes}
    table["note"][list(notes)] = [note_key(note) for note in notes.values()]
    table["quantities"] = survey.quantities  # so that the totals need no rebuilding of the others
    arrays = {
        "edges": survey.edges,
        "edge_kinds": survey.edge_kinds,
        "face_starts": survey.face_starts,
        "face_kinds": survey.face_kinds,
        "source_edges": np.where(sides < 0, -1, sources),
        "corner_vertices": survey.corner_vertices,
        "corner_edges": survey.corner_edges,
        "face_walls": np.zeros_like(sides),
    }
    floats = {"slopes": survey.face_pitches, "uvs": survey.uvs}
    arrays = {name: values.astype(np.int32) for name, values in arrays.items()}
    arrays |= {name: values.astype(np.float32) for name, values in floats.items()}
    return RoofPieces(table, arrays | {"points": points}, set(notes.values()))


def _seat(
    points: np.ndarray,
    footprints: MeshFootprints,
    walls: np.ndarray,
    firsts: np.ndarray,
    roofs: Sequence[Roof],
) -> None:
    """Put the eaves on the walls even where these are a hair off the plane."""
    corners = np.concatenate([roof.corner_vertices for roof in roofs])
    kept = corners >= 0
    corners, walls = (corners + firsts)[kept], walls[kept]
    planar = footprints.to_snapshot(footprints.owners[walls], footprints.points[walls])
    points[corners] += rows(footprints.snapshot.points, footprints.walls.tails[walls]) - planar
