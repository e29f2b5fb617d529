"""Roofs for objects, from reading their footprints to writing the result."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

from bpy.types import Mesh, Object, Scene

from ...geom.gc_pause import collector_paused
from ..compute.roofs import build
from ..edit_mesh import editing, is_editable
from ..jobs import Job
from ..live.new_roof import add_roof
from ..live.update import problem_of
from ..properties.settings import Settings
from ..properties.stored import link_of
from ..write.attach import attach_roofs
from ..write.attached_faces import Dresser
from ..write.materials import metres
from .common import Outcome, select_failures, working_on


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


def _own_mesh(obj: Object) -> Mesh:
    """The object's mesh, copied first if objects that may not want this roof use it too."""
    mesh = cast(Mesh, obj.data)
    if not mesh.is_editmode and mesh.users - mesh.use_fake_user > 1:
        obj.data = mesh = mesh.copy()
    return mesh
