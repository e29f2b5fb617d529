"""Sweep footprints outward for Straight Inset. Those in one plane go together, and may merge."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...geom import EngineError, FootprintError, Roof
from ...geom.errors import with_edges
from ...geom.outset import outset
from ...geom.tolerances import FLUSH, WARP
from ..failures import Failure
from ..read.footprints import MeshFootprints
from .roofs import as_failure


@dataclass(frozen=True)
class CollarGroup:
    """Footprints with one collar, which is in the first one's coordinates."""

    indices: list[int]
    is_walled: bool  # other faces meet their edges


def groups(footprints: MeshFootprints) -> Iterator[CollarGroup]:
    flat, walls, snapshot = footprints.flat, footprints.walls, footprints.snapshot
    has_face = np.isin(walls.edges, snapshot.corner_edges)
    is_joined = np.where(walls.corners < 0, has_face, np.append(snapshot.shared, 0)[walls.corners])
    is_walled = np.bincount(footprints.owners, is_joined, len(footprints)) > 0
    rest = footprints.sound
    while len(rest):
        first, normals = rest[0], flat.axes[rest, 2]
        gaps = np.abs((flat.origins[rest] - flat.origins[first]) @ normals[0])
        width = np.ptp(footprints.points[footprints.span(first)], axis=0).max()
        together = np.linalg.norm(normals - normals[0], axis=1) < FLUSH
        together &= gaps <= WARP * width + flat.tolerances[rest]
        together &= is_walled[rest] == is_walled[first]
        together[1:] &= not footprints.settings.individual
        yield CollarGroup(rest[together].tolist(), bool(is_walled[first]))
        rest = rest[~together]


def collar_of(
    footprints: MeshFootprints, group: CollarGroup, distance: float
) -> Roof | dict[int, Failure]:
    """Or else a failure for each of its footprints."""
    first, indices = group.indices[0], group.indices
    rings = [[_moved(footprints, ring, i, first) for ring in footprints.rings(i)] for i in indices]
    walls, _ = footprints.walls_of(np.array(indices))
    tolerance = float(footprints.flat.tolerances[indices].max())
    try:
        return outset(rings, footprints.weights[walls], distance, tolerance, group.is_walled)
    except EngineError as error:
        return {index: as_failure(footprints, index, error) for index in indices}
    except FootprintError as error:
        if len({*footprints.owners[walls[list(error.edges)]].tolist()}) > 1:
            remedy = "move them apart, or turn on Individual Faces"
            error = FootprintError("faces in one plane overlap", remedy, error.position)
        failure = as_failure(footprints, first, with_edges(error, ()))
        return {index: footprints.located(index, failure) for index in indices}


def shares(
    footprints: MeshFootprints, group: CollarGroup, collar: Roof
) -> Iterator[tuple[Roof, np.ndarray]]:
    """For each footprint the faces of its edges, and which of the collar's vertices they have."""
    starts = np.cumsum([0, *footprints.sizes[group.indices]])
    owners = np.searchsorted(starts, np.maximum(collar.face_edges, 0), "right") - 1
    for slot, index in enumerate(group.indices):
        own = np.flatnonzero(owners == slot)
        corners = collar.corner_vertices[starts[slot] : starts[slot + 1]]
        used = np.unique(np.concatenate([corners[corners >= 0], *(collar.faces[i] for i in own)]))
        share = replace(
            collar,
            vertices=_moved(footprints, collar.vertices[used], group.indices[0], index),
            faces=[tuple(np.searchsorted(used, collar.faces[i]).tolist()) for i in own],
            face_edges=np.maximum(collar.face_edges[own] - starts[slot], -1),
            corner_vertices=np.where(corners < 0, -1, np.searchsorted(used, corners)),
        )
        yield share, used


def _moved(footprints: MeshFootprints, points: np.ndarray, source: int, target: int) -> np.ndarray:
    """From one footprint's coordinates to another's."""
    if source == target:
        return points
    flat = footprints.flat
    offsets = footprints.to_snapshot(source, points) - flat.origins[target]
    return offsets @ flat.axes[target, : points.shape[1]].T
