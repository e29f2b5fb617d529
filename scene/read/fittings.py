"""Read the markers of some plans, and find the building that each stands on."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from bpy.types import Object

from ...geom.arrays.vectors import dot, lengths
from ...geom.fittings.fitting import Fitting
from ..properties.markers import Marker
from .buildings.grouping import widest_overhang
from .footprints import MeshFootprints

NO_BUILDING = -1


class PlanFitting(NamedTuple):
    stamp: int  # of its marker
    building: int
    sort: type[Fitting]
    values: dict[str, Any]
    point: np.ndarray  # in the snapshot's space


def read_fittings(
    markers: Sequence[Marker], plans: Sequence[Object], footprints: MeshFootprints
) -> list[PlanFitting]:
    """`plans` has one for each member of the snapshot. A marker's delta transform is not read."""
    if not markers:
        return []
    snapshot, fittings = footprints.snapshot, []
    finder = BuildingFinder(footprints)
    with np.errstate(all="ignore"):  # a place that is not a number is over no building
        for marker in markers:
            obj, plan = marker.obj, snapshot.members[plans.index(marker.obj.parent)]
            local = np.array(obj.matrix_parent_inverse, float)[:3] @ (*obj.location, 1)
            point = plan.axes @ local + (plan.origin - snapshot.origin)
            index = finder.footprint_under(point)
            building = NO_BUILDING if index is None else int(footprints.buildings.mains[index])
            fittings.append(
                PlanFitting(marker.stamp(plans), building, marker.sort, marker.values(), point)
            )
    return fittings


class BuildingFinder:
    """Each footprint is looked at along its own normal."""

    def __init__(self, footprints: MeshFootprints) -> None:
        self.footprints, settings = footprints, footprints.settings
        walled = np.flatnonzero(footprints.sizes)
        is_roofed = ~footprints.buildings.is_obstacle[walled]
        # An overhang reaches further at a corner.
        reach = 2 * widest_overhang(footprints.flat, settings) + settings.ignore_steps
        self.lows, self.highs = (
            bound.reduceat(footprints.points, footprints.starts[walled])[is_roofed] + margin
            for bound, margin in ((np.minimum, -reach), (np.maximum, reach))
        )
        self.indices = walled[is_roofed]
        self.axes = footprints.flat.axes[self.indices, :2]
        self.origins = footprints.flat.origins[self.indices]

    def footprint_under(self, point: np.ndarray) -> int | None:
        """The highest that is round the point, or else the nearest within reach."""
        places = np.einsum("ijk,ik->ij", self.axes, point - self.origins)
        near = np.flatnonzero(((places >= self.lows) & (places <= self.highs)).all(axis=1))
        if len(near) < 2:
            return int(self.indices[near[0]]) if len(near) else None
        ranked = (
            (self._distance(index, places[row]), -self.origins[row, 2], index)
            for row, index in zip(near.tolist(), self.indices[near].tolist())
        )
        return min(ranked)[2]

    def _distance(self, index: int, place: np.ndarray) -> float:
        """0 within the footprint."""
        rings = self.footprints.rings(index)
        tails = np.concatenate(rings) - place
        heads = np.concatenate([np.roll(ring, -1, axis=0) for ring in rings]) - place
        (x, y), (u, v), steps = tails.T, heads.T, heads - tails
        crosses_east = ((y > 0) != (v > 0)) & ((x * v > y * u) == (v > 0))
        if np.count_nonzero(crosses_east) % 2:
            return 0.0
        squares = np.maximum(dot(steps, steps), np.finfo(float).tiny)
        shares = (-dot(tails, steps) / squares).clip(0, 1)
        return float(lengths(tails + shares[:, None] * steps).min())
