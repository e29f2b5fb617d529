"""Roofs for mesh objects, from reading their footprints to writing the result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import cast

import numpy as np
from bmesh.types import BMesh
from bpy.types import Mesh, Object, Scene

from .attach import attach_roofs
from .building import PlacedRoof, build
from .choosing import selected_regions, upward_regions
from .editing import editing, is_editable, select_only
from .failures import Failure
from .footprints import read_footprints
from .new_object import add_roof_object
from .settings import Settings
from .snapshot import Snapshot, take_snapshot


@dataclass
class Outcome:
    roofed: int = 0  # footprints
    failures: list[Failure] = field(default_factory=list)
    created: list[Object] = field(default_factory=list)
    at_fault: list[Object] = field(default_factory=list)


def generate(objects: Sequence[Object], settings: Settings, scene: Scene) -> Outcome:
    """Roof the selection of each object in Edit Mode, and the upward faces of any other.

    Footprints that fail are left as they were, and selected. Every roof is built before any mesh
    is changed, so an interruption leaves nothing half done.
    """
    outcome = Outcome()
    jobs = []
    for obj in objects:
        try:
            jobs.append((obj, *_plan(obj, settings)))
        except Failure as failure:
            outcome.failures.append(failure)
            outcome.at_fault.append(obj)
    for _, _, roofs, failures in jobs:
        outcome.roofed += len(roofs)
        outcome.failures += failures
    for obj, snapshot, roofs, failures in jobs:
        if failures:
            outcome.at_fault.append(obj)
        if roofs and settings.attach:
            with editing(_own_mesh(obj)) as bm:
                _select_failures(bm, failures)
                attach_roofs(bm, snapshot, roofs, select=not outcome.failures)
            continue
        if roofs:
            outcome.created.append(add_roof_object(obj, roofs, scene))
        mesh = cast(Mesh, obj.data)
        narrow = outcome.failures and outcome.roofed if mesh.is_editmode else failures
        if narrow and is_editable(mesh):
            with editing(mesh) as bm:
                _select_failures(bm, failures)
    return outcome


def _plan(obj: Object, settings: Settings) -> tuple[Snapshot, list[PlacedRoof], list[Failure]]:
    # A coordinate or mark that is not a number spoils its own footprint only, and is told there.
    with np.errstate(all="ignore"):
        snapshot = take_snapshot(obj)
        choose = selected_regions if obj.mode == "EDIT" else upward_regions
        footprints, failures = [], []
        for regions in choose(snapshot, settings.individual):
            good, bad = read_footprints(snapshot, regions, settings)
            footprints += good
            failures += bad
    if not footprints and not failures and obj.mode != "EDIT":
        raise Failure("no face points up", "select faces or an edge loop in Edit Mode", obj.name)
    if settings.attach and footprints:
        _require_attachable(obj, snapshot)
    roofs, refused = build(snapshot, footprints, settings)
    return snapshot, roofs, failures + refused


def _require_attachable(obj: Object, snapshot: Snapshot) -> None:
    if obj.library is not None or not is_editable(cast(Mesh, obj.data)):
        cause = "the mesh is linked from another file"
        raise Failure(cause, "make it local or set Output to New Object", obj.name)
    if np.linalg.matrix_rank(snapshot.axes) < 3:
        cause = "the scale is zero along an axis"
        raise Failure(cause, "apply the scale or set Output to New Object", obj.name)


def _own_mesh(obj: Object) -> Mesh:
    """The object's mesh, copied first if objects that may not want this roof use it too."""
    mesh = cast(Mesh, obj.data)
    if not mesh.is_editmode and mesh.users - mesh.use_fake_user > 1:
        obj.data = mesh = mesh.copy()
    return mesh


def _select_failures(bm: BMesh, failures: Sequence[Failure]) -> None:
    bm.faces.ensure_lookup_table()
    bm.edges.ensure_lookup_table()
    faces = [bm.faces[index] for failure in failures for index in failure.faces]
    edges = [bm.edges[index] for failure in failures for index in failure.loop]
    select_only(bm, [*faces, *edges])
