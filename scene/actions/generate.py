"""Generate Roof: read the objects' footprints, compute their roofs, and write them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

import numpy as np
from bpy.types import Mesh, Object, Scene

from ...geom.gc_pause import collector_paused
from ..compute.roofs import compute_roofs
from ..edit_mesh import edited_bmesh, is_editable
from ..jobs import Job
from ..live.new_roof import add_roof
from ..live.update import problem_of
from ..properties.settings import Settings
from ..properties.stored import stored_roof
from ..view_layers import scene_of
from ..write.attach import attach_roofs
from ..write.attached_faces import FaceWriter
from ..write.materials import metres
from .common import Outcome, per_group, select_failures

NOT_WELDED = 'The roof is in "{}" as a solid of its own, since the parts are not one mesh'
MODIFIERS = (
    'The modifiers of "{}" were ignored, and now act on its roof too; '
    "to roof their result, apply them first or use New Object"
)


def generate_job(objects: Sequence[Object], settings: Settings, scene: Scene) -> Job[Outcome]:
    """Roof the selection of each mesh in Edit Mode, and the upward faces of any other object.

    Footprints that fail are left as they were, and selected.
    """
    outcome, results = yield from per_group(objects, settings, lambda f: compute_roofs(f, f.sound))
    for plans, footprints, computed in results:
        outcome.notes += computed.notes
        if computed.indices and not settings.attached:
            outcome.created.append(add_roof(plans, footprints, computed, scene))
            problem = problem_of(footprints.count(computed.indices), [*computed.failures.values()])
            stored_roof(outcome.created[-1]).problem = problem
        # Attach gives each building to the plan that has its main part.
        homes = footprints.snapshot.members_of(footprints.first_edges[computed.indices])
        for member, (plan, snapshot) in enumerate(zip(plans, footprints.snapshot.members)):
            failures = [f for f in computed.failures.values() if f.source == snapshot.name]
            if settings.attached and member in homes:
                own, mesh = computed.only(np.flatnonzero(homes == member)), _own_mesh(plan)
                with edited_bmesh(mesh) as bm, collector_paused():
                    select_failures(bm, failures)
                    unit = metres(scene_of(plan, scene))
                    write_face = FaceWriter(bm, mesh, own.pieces, unit, snapshot.mirrored)
                    select = not outcome.failures
                    if not attach_roofs(bm, footprints, own, write_face, select, member):
                        outcome.notes.append(NOT_WELDED.format(plan.name))
                if any(modifier.show_viewport for modifier in plan.modifiers):
                    outcome.notes.append(MODIFIERS.format(plan.name))
            elif plan.type == "MESH" and not snapshot.evaluated:
                mesh = cast(Mesh, plan.data)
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
