"""Fittings as `join_roofs` takes them, and what became of them as a roof's mesh records it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ...geom.arrays.keys import hashes
from ...geom.fittings.fitting import Fitting
from ...geom.outcome import Outcome
from ..properties.outcomes import StoredOutcome
from ..read.fittings import NO_BUILDING, PlanFitting
from ..read.footprints import MeshFootprints

ASTRAY = "it is not over the roof; move it onto a slope"
UNROOFED = "its building could not be roofed"

ByBuilding = Mapping[int, Sequence[PlanFitting]]


def by_building(fittings: Sequence[PlanFitting]) -> ByBuilding:
    found: dict[int, list[PlanFitting]] = {}
    for fitting in fittings:
        if fitting.building != NO_BUILDING:
            found.setdefault(fitting.building, []).append(fitting)
    return found


def with_fittings(fingerprints: np.ndarray, fittings: Sequence[PlanFitting]) -> np.ndarray:
    """The buildings' fingerprints, each with its fittings in their order."""
    fingerprints = fingerprints.copy()
    for building, own in by_building(fittings).items():
        stamps = np.array([fitting.stamp for fitting in own], np.uint64)
        each = hashes(stamps, np.arange(len(own)), *np.transpose([f.point for f in own]))
        fingerprints[building] ^= each.sum()
    return fingerprints


def engine_fitting(footprints: MeshFootprints, fitting: PlanFitting, number: int) -> Fitting:
    """For the building with that number in the call."""
    axes, origin = _frame(footprints, fitting.building)
    x, y, _ = (axes @ (fitting.point - origin)).tolist()
    return fitting.sort((x, y), building=number, **fitting.values)


def stored_outcome(
    footprints: MeshFootprints, fitting: PlanFitting, outcome: Outcome
) -> StoredOutcome:
    """Still in the snapshot's space."""
    if outcome.seat is None:
        return StoredOutcome(fitting.stamp, outcome.refusal)
    axes, origin = _frame(footprints, fitting.building)
    seat, uphill = outcome.seat.point @ axes + origin, outcome.seat.uphill @ axes[:2]
    return StoredOutcome(fitting.stamp, outcome.refusal, seat.tolist(), uphill.tolist())


def unbuilt_outcome(fitting: PlanFitting) -> StoredOutcome:
    return StoredOutcome(fitting.stamp, ASTRAY if fitting.building == NO_BUILDING else UNROOFED)


def _frame(footprints: MeshFootprints, building: int) -> tuple[np.ndarray, np.ndarray]:
    """The axes and the origin of the coordinates that a building's parts are given in."""
    if footprints.stand_alone(building):
        return footprints.flat.axes[building], footprints.flat.origins[building]
    return np.eye(3), np.zeros(3)
