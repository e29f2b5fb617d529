"""Pass footprints to the engine a batch at a time, and reword its errors in the mesh's terms."""

from __future__ import annotations

import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import bpy
import numpy as np

from ...geom import EngineError, FootprintError, Roof, Roofs, build_roofs
from ...geom.choices import KINDS
from ...geom.gc_pause import collector_paused
from ...geom.options import OPTIONS, Options
from ..failures import Failure
from ..jobs import Job, held_at
from ..read.footprints import MeshFootprints
from ..read.marks import CHOICES, OVERRIDES
from .pieces import RoofPieces, join
from .placement import place
from .remote import build_remotely

# Seconds that a batch should take. Longer ones are faster, but a window must stay responsive.
STEP = 2.0 if bpy.app.background else 0.2
LARGE, LARGE_SOLID = 1500, 400  # corners of one footprint that take about a second
PLACED = 1000  # roofs measured at a time, so that their arrays stay in the processor's cache

REWORDED = {'use method="wavefront"': "choose a Method or Mode without slabs"}  # for the panels


@dataclass
class ComputedRoofs:
    failures: dict[int, Failure]  # by footprint, with those that never reached the engine
    indices: list[int] = field(default_factory=list)  # the footprints that have a roof
    roofs: list[Roof] = field(default_factory=list)  # kept only for attaching
    batches: list[RoofPieces] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @cached_property
    def pieces(self) -> RoofPieces:
        return join(self.batches)


def compute_roofs(footprints: MeshFootprints, indices: np.ndarray) -> Job[ComputedRoofs]:
    """The roofs of the footprints with these indices, none of which may have failed."""
    computed = ComputedRoofs(dict(footprints.failures))
    for batch, progress in batches(footprints, indices):
        if batch is None:
            yield progress
        elif _needs_another_process(footprints, batch):
            roofs = yield from held_at(build_remotely(_arguments(footprints, batch)), progress)
            _add(computed, footprints, batch, roofs)
        else:
            with collector_paused():
                _add(computed, footprints, batch, build_roofs(**_arguments(footprints, batch)))
    computed.failures = dict(sorted(computed.failures.items()))
    return computed


def batches(
    footprints: MeshFootprints, indices: np.ndarray
) -> Iterator[tuple[np.ndarray | None, float]]:
    """Runs of the indices that take about one STEP, each with the share that is done before it.

    None is yielded between two runs. The caller pauses there, and that time does not count.
    """
    totals = np.concatenate([[0], np.cumsum(np.diff(footprints.starts)[indices])])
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


def _needs_another_process(footprints: MeshFootprints, batch: np.ndarray) -> bool:
    settings = footprints.settings
    solid = settings.thickness or settings.overhang
    corners = (footprints.starts[batch + 1] - footprints.starts[batch]).max()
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
    if isinstance(error, FootprintError):
        edges = footprints.walls.edges[footprints.span(index)]
        failure.remedy = REWORDED.get(error.remedy, error.remedy)
        failure.culprits = sorted({int(edges[edge]) for edge in error.edges})
        if error.position is not None:
            failure.position = snapshot.world(
                footprints.to_snapshot(index, np.array(error.position))
            )
    else:
        failure.details = str(error)
    return footprints.located(index, failure)


def _arguments(footprints: MeshFootprints, batch: np.ndarray) -> dict[str, Any]:
    settings, points, holes = footprints.settings, footprints.points, footprints.holes
    bounds = footprints.starts[batch].tolist(), footprints.starts[batch + 1].tolist()
    spans = list(map(slice, *bounds))
    arguments = {name: getattr(settings, name) for name in OPTIONS}
    for name, values in footprints.overrides.items():
        default, own = arguments[OVERRIDES[name]], values[batch].tolist()
        if name in CHOICES:
            choices = (default, *CHOICES[name])
            arguments[OVERRIDES[name]] = [choices[int(value)] for value in own]
        else:
            arguments[OVERRIDES[name]] = [value or default for value in own]
    arguments |= {
        "footprints": [
            footprints.rings(index) if index in holes else [points[span]]
            for index, span in zip(batch.tolist(), spans)
        ],
        "weights": [footprints.weights[span] for span in spans],
        "kinds": _kinds(footprints, spans, arguments["style"]),
        "tolerance": footprints.flat.tolerances[batch].tolist(),
    }
    # The engine looks at each option once a footprint, so leave out those that say nothing.
    return {
        name: value for name, value in arguments.items() if value != getattr(Options, name, None)
    }


def _kinds(footprints: MeshFootprints, spans: list[slice], style: Any) -> list[Any] | None:
    """An edge with a pitch of its own slopes, whatever the style would have made of it."""
    numbers = footprints.kinds
    if style != "HIP":
        numbers = np.where(numbers == 0, footprints.pitched, numbers)
    if not numbers.any():
        return None
    choices = (None, *KINDS)
    rows = (numbers[span].tolist() for span in spans)
    return [[choices[number] for number in row] if any(row) else None for row in rows]
