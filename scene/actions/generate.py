"""Generate Roof: read the objects' footprints, compute their roofs, and write them."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import cast

import numpy as np
from bpy.types import Mesh, Object, Scene

from ...geom.gc_pause import collector_paused
from ..compute.roofs import ComputedRoofs, compute_roofs
from ..compute.texturing import texture
from ..edit_mesh import edited_bmesh, is_editable
from ..jobs import Job
from ..live.new_roof import add_roof
from ..live.update import plans_in_use, problem_of
from ..properties.settings import Settings
from ..properties.stored import stored_roof
from ..read.footprints import MeshFootprints
from ..units import metres
from ..view_layers import scene_of
from ..write.attach import attach_roofs
from ..write.attached_faces import FaceWriter
from ..write.mirrors import made_whole
from .common import Outcome, read_groups, select_failures, work_on
from .second_press import FirstRoofs, update_first_job

NOT_WELDED = 'The roof is in "{}" as a solid of its own, since the parts are not one mesh'
MODIFIERS = (
    'The modifiers of "{}" were ignored, and now act on its roof too; '
    "to roof their result, apply them first or use New Object"
)


def generate_job(
    objects: Sequence[Object],
    settings: Settings,
    scene: Scene,
    changed: Collection[str] | None = None,
) -> Job[Outcome]:
    """Roof the selection of each mesh in Edit Mode, and the upward faces of any other object.

    Footprints that fail are left as they were, and selected. Unless `changed` is None, a roof that
    is there already is updated instead, and given the settings of those names.
    """
    outcome = Outcome()
    roofs = [obj for obj in objects if changed is not None and stored_roof(obj)]
    plans = [obj for obj in objects if obj not in roofs] if roofs else list(objects)
    if settings.attached:
        plans, roofs = list(dict.fromkeys(plans + [p for r in roofs for p in plans_in_use(r)])), []
    with made_whole(plans if settings.attached else ()) as mirrors:
        groups = yield from read_groups(plans, settings, outcome)
        firsts = [FirstRoofs(*group) for group in groups if changed is not None]
        firsts = [first for first in firsts if first.covered]
        if not settings.attached:
            roofed = {first.footprints for first in firsts}
            groups = [group for group in groups if group[1] not in roofed]
        results = yield from work_on(groups, lambda f: compute_roofs(f, f.sound), outcome)
        for first in firsts if not settings.attached else ():
            first.extend(outcome)
            roofs += [roof for roof in first.covered if roof not in roofs]
        yield from update_first_job(roofs, settings, changed or (), scene, outcome)
        _write(results, settings, scene, mirrors, outcome)
    for first in firsts if settings.attached and not outcome.failures else ():
        first.remove(outcome)
    return outcome


def _write(
    results: Sequence[tuple[list[Object], MeshFootprints, ComputedRoofs]],
    settings: Settings,
    scene: Scene,
    mirrors: Collection[object],
    outcome: Outcome,
) -> None:
    """`mirrors` are the modifiers that Attach has heeded."""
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
                texture(own, footprints, metres(scene_of(plan, scene)))
                with edited_bmesh(mesh) as bm, collector_paused():
                    select_failures(bm, failures)
                    write_face = FaceWriter(bm, plan, own.pieces, snapshot)
                    select = not outcome.failures
                    if not attach_roofs(bm, footprints, own, write_face, select, member):
                        outcome.notes.append(NOT_WELDED.format(plan.name))
                if any(own.show_viewport and own not in mirrors for own in plan.modifiers):
                    outcome.notes.append(MODIFIERS.format(plan.name))
            elif plan.type == "MESH" and not snapshot.evaluated:
                mesh = cast(Mesh, plan.data)
                narrow = outcome.failures and outcome.roofed if mesh.is_editmode else failures
                if narrow and is_editable(mesh):
                    with edited_bmesh(mesh) as bm:
                        select_failures(bm, failures)


def _own_mesh(obj: Object) -> Mesh:
    """The object's mesh, copied first if objects that may not want this roof use it too."""
    mesh = cast(Mesh, obj.data)
    if not mesh.is_editmode and mesh.users - mesh.use_fake_user > 1:
        obj.data = mesh = mesh.copy()
    return mesh
