"""Generate Roof: read the objects' footprints, compute their roofs, and write them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

from bpy.types import Mesh, Object, Scene

from ...geom.gc_pause import collector_paused
from ..compute.roofs import compute_roofs
from ..edit_mesh import edited_bmesh, is_editable
from ..jobs import Job
from ..live.new_roof import add_roof
from ..live.update import problem_of
from ..properties.settings import Settings
from ..properties.stored import stored_roof
from ..write.attach import attach_roofs
from ..write.attached_faces import FaceWriter
from ..write.materials import metres
from .common import Outcome, per_object, select_failures


def generate_job(objects: Sequence[Object], settings: Settings, scene: Scene) -> Job[Outcome]:
    """Roof the selection of each mesh in Edit Mode, and the upward faces of any other object.

    Footprints that fail are left as they were, and selected.
    """
    outcome, results = yield from per_object(objects, settings, lambda f: compute_roofs(f, f.sound))
    for obj, footprints, computed in results:
        failures = list(computed.failures.values())
        outcome.notes += computed.notes
        if computed.indices and settings.attached:
            mesh = _own_mesh(obj)
            with edited_bmesh(mesh) as bm, collector_paused():
                select_failures(bm, failures)
                mirrored = footprints.snapshot.mirrored
                write_face = FaceWriter(bm, mesh, computed.pieces, metres(scene), mirrored)
                attach_roofs(bm, footprints, computed, write_face, select=not outcome.failures)
            continue
        if computed.indices:
            outcome.created.append(add_roof(obj, footprints, computed, scene))
            stored_roof(outcome.created[-1]).problem = problem_of(len(computed.indices), failures)
        if obj.type == "MESH" and not footprints.snapshot.evaluated:
            mesh = cast(Mesh, obj.data)
            narrow = outcome.failures and outcome.roofed if mesh.is_editmode else failures
            if narrow and is_editable(mesh):
                with edited_bmesh(mesh) as bm:
                    select_failures(bm, failures)
    return outcome


def _own_mesh(obj: Object) -> Mesh:
    """The object's mesh, copied first if objects that may not want this roof use it too."""
    mesh = cast(Mesh, obj.data)
    if not mesh.is_editmode and mesh.users - mesh.use_fake_user > 1:
        obj.data = mesh = mesh.copy()
    return mesh
