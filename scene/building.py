"""Footprints through the engine: roofs in the mesh's space, and errors in the mesh's terms."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..geom import EngineError, FootprintError, Roof, build_roofs
from .failures import Failure
from .footprints import Footprint
from .settings import Settings
from .snapshot import Snapshot


@dataclass(frozen=True)
class PlacedRoof:
    footprint: Footprint
    roof: Roof
    points: np.ndarray  # the roof's vertices in the snapshot's space


def build(
    snapshot: Snapshot, footprints: Sequence[Footprint], settings: Settings
) -> tuple[list[PlacedRoof], list[Failure]]:
    roofs = build_roofs(
        [footprint.rings for footprint in footprints],
        weights=[footprint.weights for footprint in footprints],
        max_height=settings.max_height,
        ridge_height=settings.ridge_height,
        tolerance=[footprint.tolerance for footprint in footprints],
    )
    placed, failures = [], []
    for index, footprint in enumerate(footprints):
        if index in roofs.errors:
            failures.append(_restate(snapshot, footprint, roofs.errors[index]))
        else:
            placed.append(_place(snapshot, footprint, roofs[index]))
    return placed, failures


def _place(snapshot: Snapshot, footprint: Footprint, roof: Roof) -> PlacedRoof:
    points = footprint.lift(roof.vertices)
    # The eaves sit on the walls even where these are a hair off the plane.
    kept = roof.corner_vertices >= 0
    points[roof.corner_vertices[kept]] = snapshot.points[footprint.walls.tails[kept]]
    return PlacedRoof(footprint, roof, points)


def _restate(
    snapshot: Snapshot, footprint: Footprint, error: FootprintError | EngineError
) -> Failure:
    edges = footprint.walls.edges
    failure = Failure(
        error.cause,
        "this is a fault in Roofwright, so please report the footprint printed in the console",
        snapshot.name,
        snapshot.world(footprint.origin),
        faces=footprint.faces,
        loop=[] if footprint.faces else edges.tolist(),
    )
    if isinstance(error, FootprintError):
        failure.remedy = error.remedy
        failure.culprits = sorted({int(edges[edge]) for edge in error.edges})
        if error.position is not None:
            failure.position = snapshot.world(footprint.lift(np.array(error.position)))
    else:
        failure.details = str(error)
    return failure
