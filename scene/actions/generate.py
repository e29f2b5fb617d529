"""Roofs for objects, from reading their footprints to writing the result."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np
from bmesh.types import BMesh
from bpy.types import Mesh, Object, Scene

from ...geom.gc_pause import collector_paused
from ..compute.roofs import build
from ..edit_mesh import editing, is_editable, select_only
from ..failures import Failure
from ..jobs import Job, part
from ..live.new_roof import add_roof
from ..live.update import problem_of
from ..properties.settings import Settings
from ..properties.stored import link_of
from ..read.footprints import Footprints, read_footprints
from ..write.attach import attach_roofs
from ..write.attached_faces import Dresser
from ..write.materials import metres


@dataclass
class Outcome:
    roofed: int = 0  # footprints
    failures: list[Failure] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    created: list[Object] = field(default_factory=list)
    at_fault: list[Object] = field(default_factory=list)


def generating(objects: Sequence[Object], settings: Settings, scene: Scene) -> Job[Outcome]:
    """Roof the selection of each mesh in Edit Mode, and the upward faces of any other object.

    Footprints that fail are left as they were, and selected.
    """
    outcome, jobs = yield from working_on(objects, settings, lambda f: build(f, f.sound))
    for obj, footprints, built in jobs:
        failures = list(built.failures.values())
        outcome.notes += built.notes
        if built.indices and settings.attach:
            mesh = _own_mesh(obj)
            with editing(mesh) as bm, collector_paused():
                select_failures(bm, failures)
                mirrored = footprints.snapshot.mirrored
                dress = Dresser(bm, mesh, built.pieces, metres(scene), mirrored)
                attach_roofs(bm, footprints, built, dress, select=not outcome.failures)
            continue
        if built.indices:
            outcome.created.append(add_roof(obj, footprints, built, scene))
            link_of(outcome.created[-1]).problem = problem_of(len(built.indices), failures)
        if obj.type == "MESH" and not footprints.snapshot.evaluated:
            mesh = cast(Mesh, obj.data)
            narrow = outcome.failures and outcome.roofed if mesh.is_editmode else failures
            if narrow and is_editable(mesh):
                with editing(mesh) as bm:
                    select_failures(bm, failures)
    return outcome


def working_on(
    objects: Sequence[Object], settings: Settings, work: Callable[[Footprints], Job[Any]]
) -> Job[tuple[Outcome, list[tuple[Object, Footprints, Any]]]]:
    """Do `work` on each object's footprints, and count its result's `indices` and `failures`."""
    outcome, jobs = Outcome(), []
    for index, obj in enumerate(objects):
        if index:
            yield index / len(objects)
        try:
            footprints = read_footprints(obj, settings)
            if settings.attach and len(footprints):
                _require_attachable(obj, footprints)
        except Failure as failure:
            outcome.failures.append(failure)
            outcome.at_fault.append(obj)
            continue
        result = yield from part(work(footprints), index, len(objects))
        jobs.append((obj, footprints, result))
        outcome.roofed += len(result.indices)
        outcome.failures += result.failures.values()
        outcome.at_fault += [obj] if result.failures else []
    return outcome, jobs


def select_failures(bm: BMesh, failures: Sequence[Failure]) -> None:
    bm.faces.ensure_lookup_table()
    bm.edges.ensure_lookup_table()
    faces = [bm.faces[index] for failure in failures for index in failure.faces]
    edges = [bm.edges[index] for failure in failures for index in failure.loop]
    select_only(bm, [*faces, *edges])


def _require_attachable(obj: Object, footprints: Footprints) -> None:
    if obj.type != "MESH":
        cause = "a curve or text cannot hold a roof"
        raise Failure(cause, "convert it to a mesh or set Output to New Object", obj.name)
    if obj.library is not None or not is_editable(cast(Mesh, obj.data)):
        cause = "the mesh is linked from another file"
        raise Failure(cause, "make it local or set Output to New Object", obj.name)
    if np.linalg.matrix_rank(footprints.snapshot.axes) < 3:
        cause = "the scale is zero along an axis"
        raise Failure(cause, "apply the scale or set Output to New Object", obj.name)


def _own_mesh(obj: Object) -> Mesh:
    """The object's mesh, copied first if objects that may not want this roof use it too."""
    mesh = cast(Mesh, obj.data)
    if not mesh.is_editmode and mesh.users - mesh.use_fake_user > 1:
        obj.data = mesh = mesh.copy()
    return mesh
