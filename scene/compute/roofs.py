"""Pass footprints to the engine a batch at a time, and reword its errors in the mesh's terms."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import bpy
import numpy as np

from ...geom import EngineError, FootprintError, Roof, Roofs
from ...geom.batch import RoofOrError
from ...geom.gc_pause import collector_paused
from ...geom.jobs import Job, held_at, subjob
from ..failures import Failure
from ..properties.outcomes import StoredOutcome
from ..read.fittings import PlanFitting
from ..read.footprints import MeshFootprints
from .arguments import batch_arguments
from .fittings import ByBuilding, by_building, engine_fitting, stored_outcome
from .joined import join_calls
from .pieces import RoofPieces, join
from .placement import place
from .remote import build_here, build_remotely

# Seconds that a batch should take. Longer ones are faster, but a window must stay responsive.
STEP = 2.0 if bpy.app.background else 0.2
LARGE, LARGE_SOLID = 1500, 400  # corners of one footprint that take about a second
PLACED = 1000  # roofs measured at a time, so that their arrays stay in the processor's cache

REWORDED = {'use method="wavefront"': "choose a Method or Mode without slabs"}  # for the panels


@dataclass
class ComputedRoofs:
    failures: dict[int, Failure]  # by building, with those that never reached the engine
    indices: list[int] = field(default_factory=list)  # the buildings that have a roof
    roofs: list[Roof] = field(default_factory=list)  # kept only for attaching
    batches: list[RoofPieces] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    outcomes: dict[int, list[StoredOutcome]] = field(default_factory=dict)  # by building

    @cached_property
    def pieces(self) -> RoofPieces:
        return join(self.batches)

    def only(self, slots: np.ndarray) -> ComputedRoofs:
        """The roofs at these places in `indices`."""
        indices = [self.indices[slot] for slot in slots.tolist()]
        roofs = [self.roofs[slot] for slot in slots.tolist()] if self.roofs else []
        return replace(self, indices=indices, roofs=roofs, batches=[join([self.pieces], slots)])


def compute_roofs(
    footprints: MeshFootprints, indices: np.ndarray, fittings: Sequence[PlanFitting] = ()
) -> Job[ComputedRoofs]:
    """The roofs of the buildings with these indices, none of which may have failed."""
    computed, fitted = ComputedRoofs(dict(footprints.failures)), by_building(fittings)
    is_alone = footprints.stand_alone(indices)
    is_single = is_alone & ~np.isin(indices, list(fitted)) if fitted else is_alone
    jobs = [_single_job(computed, footprints, indices[is_single])] if is_single.any() else []
    jobs += [
        _joined_job(computed, footprints, indices[chosen], fitted)
        for chosen in (is_alone & ~is_single, ~is_alone)  # apart, as they are placed differently
        if chosen.any()
    ]
    for number, job in enumerate(jobs):
        yield from subjob(job, number, len(jobs))
    computed.failures = dict(sorted(computed.failures.items()))
    if computed.indices != sorted(computed.indices):
        return computed.only(np.argsort(computed.indices))
    return computed


def _single_job(
    computed: ComputedRoofs, footprints: MeshFootprints, indices: np.ndarray
) -> Job[None]:
    solid = footprints.settings.thickness or footprints.settings.overhang
    for batch, progress in batches(footprints.sizes, indices):
        if batch is None:
            yield progress
        elif _needs_another_process(footprints.sizes[batch].max(), bool(solid)):
            roofs = yield from held_at(build_remotely(batch_arguments(footprints, batch)), progress)
            _add(computed, footprints, batch, roofs)
        else:
            with collector_paused():
                _add(computed, footprints, batch, build_here(batch_arguments(footprints, batch)))


def _joined_job(
    computed: ComputedRoofs, footprints: MeshFootprints, indices: np.ndarray, fitted: ByBuilding
) -> Job[None]:
    wanted = set(indices.tolist())
    results: dict[int, RoofOrError] = {}

    def add_results() -> None:
        _add(computed, footprints, np.array(list(results), int), Roofs(list(results.values())))
        results.clear()

    for call in join_calls(footprints, indices):
        if progress := 1 - len(wanted) / len(indices):
            yield progress
        numbered = [(n, index) for n, index in enumerate(call.buildings) if index in wanted]
        given = [(fitting, n) for n, index in numbered for fitting in fitted.get(index, ())]
        if given:
            call.arguments["fittings"] = [engine_fitting(footprints, *pair) for pair in given]
        if _needs_another_process(call.corners, True):
            roofs = yield from held_at(build_remotely(call.arguments), progress)
        else:
            roofs = build_here(call.arguments)
        for number, index in numbered:
            wanted.remove(index)
            error = roofs.errors.get(number)
            results[index] = error or _from_main_part(footprints, index, roofs[number])
            if index in fitted and not error:
                computed.outcomes[index] = [
                    stored_outcome(footprints, given[outcome.number][0], outcome)
                    for outcome in sorted(roofs[number].fittings)
                ]
        if len(results) >= PLACED:
            add_results()
    add_results()


def _from_main_part(footprints: MeshFootprints, index: int, roof: Roof) -> Roof:
    """In that footprint's coordinates, as any other roof is. Its first edge stands for a lid's."""
    if footprints.stand_alone(index):
        return roof
    walls, _ = footprints.walls_of(np.array([index]))
    edges = np.where(roof.face_edges < len(walls), roof.face_edges, 0)
    return replace(roof, vertices=roof.vertices - footprints.flat.origins[index], face_edges=edges)


def batches(sizes: np.ndarray, indices: np.ndarray) -> Iterator[tuple[np.ndarray | None, float]]:
    """Runs of the indices that take about one STEP, each with the share that is done before it.

    `sizes` counts each footprint's corners. None is yielded between two runs. The caller pauses
    there, and that time does not count.
    """
    totals = np.concatenate([[0], np.cumsum(sizes[indices])])
    done, corners = 0, 300.0
    while done < len(indices):
        progress = float(totals[done] / totals[-1])
        if done:
            yield None, progress
        end = max(done + 1, int(np.searchsorted(totals, totals[done] + corners, "right")) - 1)
        started = time.thread_time()
        yield indices[done:end], progress
        taken = max(time.thread_time() - started, STEP / 8)
        done, corners = end, min((totals[end] - totals[done]) * STEP / taken, 8 * corners)


def _needs_another_process(corners: int, solid: bool) -> bool:
    return not bpy.app.background and corners > (LARGE_SOLID if solid else LARGE)


def _add(
    computed: ComputedRoofs, footprints: MeshFootprints, batch: np.ndarray, roofs: Roofs
) -> None:
    for slot, error in roofs.errors.items():
        computed.failures[int(batch[slot])] = as_failure(footprints, int(batch[slot]), error)
    if good := [roof for _, roof in roofs.items()]:
        batch = np.delete(batch, list(roofs.errors)) if roofs.errors else batch
        computed.indices += batch.tolist()
        computed.roofs += good if footprints.settings.attached else ()
        for i in range(0, len(good), PLACED):
            computed.batches.append(place(footprints, batch[i : i + PLACED], good[i : i + PLACED]))
        computed.notes += [note for roof in good for note in roof.notes]


def as_failure(
    footprints: MeshFootprints, index: int, error: FootprintError | EngineError
) -> Failure:
    snapshot = footprints.snapshot
    failure = Failure(
        error.cause,
        "this is a fault in Roofwright, so please report the footprint printed in the console",
        position=snapshot.world(footprints.flat.origins[index]),
    )
    if isinstance(error, EngineError):
        failure.details = str(error)
        return footprints.located(index, failure)
    walls, _ = footprints.walls_of(np.array([index]))
    walls = walls[[edge for edge in error.edges if edge < len(walls)]]  # a lid's are not the mesh's
    part = int(footprints.owners[walls[0]]) if len(walls) else index
    failure.remedy = REWORDED.get(error.remedy, error.remedy)
    failure.culprits = sorted(set(footprints.walls.edges[walls].tolist()))
    if error.position is not None and footprints.stand_alone(index):
        failure.position = snapshot.world(footprints.to_snapshot(index, np.array(error.position)))
    elif error.position is not None:
        failure.position = snapshot.world(
            np.array([*error.position, footprints.flat.origins[part, 2]])
        )
    return footprints.located(part, failure)
