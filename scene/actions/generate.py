"""Generate Roof: read the objects' footprints, compute their roofs, and write them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import cast

import numpy as np
from bpy.types import Mesh, Object, Scene

from ...geom.gc_pause import collector_paused
from ...geom.jobs import Job, run_job
from ..compute.roofs import ComputedRoofs, compute_roofs
from ..compute.texturing import texture
from ..edit_mesh import edited_bmesh, is_editable, own_mesh
from ..failures import Failure
from ..live.details import dress_now
from ..live.markers import current_markers, note_attached, refusals, retire_markers
from ..live.new_roof import add_roof, stored_outcomes
from ..live.transform import MeshSpace
from ..live.update import problem_of
from ..properties.markers import Marker, markers_on
from ..properties.settings import Settings
from ..properties.stored import plans_in_use, roofs_of, stored_roof
from ..read.fittings import PlanFitting, read_fittings
from ..read.footprints import MeshFootprints
from ..units import metres
from ..view_layers import scene_of
from ..write.attach import attach_roofs
from ..write.attached_faces import FaceWriter
from ..write.mirrors import made_whole
from .common import Group, Tally, read_groups, select_failures, work_on
from .details import dress_attached
from .second_press import FirstRoofs, attached_already, update_first_job

NOT_WELDED = 'The roof is in "{}" as a solid of its own, since the parts are not one mesh'
MODIFIERS = (
    'The modifiers of "{}" were ignored, and now act on its roof too; '
    "to roof their result, apply them first or use New Object"
)
ONE_HALF = 'The Mirror modifier of "{}" shows the dormers and chimneys of one half on both'
HALF_OF_A_PART = (
    "the Mirror modifier would mirror the roofs of the other objects too",
    "apply it or set Output to New Object",
)


def generate_job(objects: Sequence[Object], settings: Settings, scene: Scene) -> Job[Tally]:
    """Roof the selection of each mesh in Edit Mode, and the upward faces of any other object.

    Footprints that fail are left as they were, and selected.
    """
    tally = Tally()
    retire_markers((yield from _roof_job(objects, settings, scene, tally, lambda group: True)))
    return tally


def replace_job(
    objects: Sequence[Object], settings: Settings, scene: Scene, changed: Collection[str]
) -> Job[Tally]:
    """As `generate_job`, but a roof that is there already is updated, or with Attach removed.

    An updated one is given the settings whose names are `changed`.
    """
    tally, roofs = Tally(), dict.fromkeys(obj for obj in objects if stored_roof(obj))
    plans = [obj for obj in objects if obj not in roofs]
    if settings.attached or (plans and settings.join):  # a selected roof stands for its plans
        plans = list(dict.fromkeys(plans + [p for roof in roofs for p in plans_in_use(roof)]))
        roofs = dict.fromkeys(roof for roof in roofs if not plans_in_use(roof))
    firsts = []

    def is_bare(group: Group) -> bool:
        if failure := attached_already(group[1]):
            tally.failures.append(failure)
        elif not settings.attached and (first := FirstRoofs(*group)).covered:
            firsts.append(first)
        else:
            return True
        return False

    if settings.attached and any(map(roofs_of, plans)):  # read as the roofs read them
        groups = yield from read_groups(plans, replace(settings, attached=False), Tally())
        firsts += [FirstRoofs(*group) for group in groups]
    spent = yield from _roof_job(plans, settings, scene, tally, is_bare)
    for first in firsts:
        if not settings.attached:
            first.extend(tally)
            roofs |= dict.fromkeys(first.covered)
        elif not tally.failures:
            first.remove(tally)
    retire_markers(spent)
    updating = update_first_job(list(roofs), settings, changed, scene, tally)
    if tally.roofed:  # new roofs are written, so Esc could no longer leave all as it was
        run_job(updating)
    else:
        yield from updating
    return tally


def _roof_job(
    plans: Sequence[Object],
    settings: Settings,
    scene: Scene,
    tally: Tally,
    is_wanted: Callable[[Group], bool],
) -> Job[list[Marker]]:
    """Returns the markers whose fittings are now part of a plan's mesh."""
    spent = []
    with made_whole(plans if settings.attached else ()) as mirrors:
        groups = []
        for group in filter(is_wanted, (yield from read_groups(plans, settings, tally))):
            halves = [plan for plan in group[0] if not mirrors.isdisjoint(plan.modifiers)]
            if halves and len(group[0]) > 1:
                tally.failures.append(Failure(*HALF_OF_A_PART, halves[0].name))
            else:
                groups.append(group)
        by_plan = current_markers()
        fittings = {f: read_fittings(markers_on(own, by_plan), own, f) for own, f in groups}
        results = yield from work_on(
            groups, lambda f: compute_roofs(f, f.sound, fittings[f]), tally
        )
        _write(results, fittings, settings, scene, mirrors, tally)
        for own, footprints, computed in (result for result in results if result[2].indices):
            markers = markers_on(own, by_plan)
            if settings.attached:
                outcomes = stored_outcomes(computed, fittings[footprints], MeshSpace())
                markers = note_attached(markers, outcomes)
                if markers and any(modifier in mirrors for modifier in own[0].modifiers):
                    tally.notes.append(ONE_HALF.format(own[0].name))  # it is alone in its group
                else:
                    spent += [marker for marker in markers if not marker.stored.refusal]
            tally.notes += refusals(markers)
    return spent


def _write(
    results: Sequence[tuple[list[Object], MeshFootprints, ComputedRoofs]],
    fittings: Mapping[MeshFootprints, Sequence[PlanFitting]],
    settings: Settings,
    scene: Scene,
    mirrors: Collection[object],
    tally: Tally,
) -> None:
    """`mirrors` are the modifiers that Attach has heeded."""
    for plans, footprints, computed in results:
        tally.notes += computed.notes
        if computed.indices and not settings.attached:
            tally.created.append(add_roof(plans, footprints, fittings[footprints], computed, scene))
            problem = problem_of(footprints.count(computed.indices), [*computed.failures.values()])
            stored_roof(tally.created[-1]).problem = problem
            tally.notes += dress_now(tally.created[-1], scene, footprints=footprints)
        # Attach gives each building to the plan that has its main part.
        homes = footprints.snapshot.members_of(footprints.first_edges[computed.indices])
        for member, (plan, snapshot) in enumerate(zip(plans, footprints.snapshot.members)):
            failures = [f for f in computed.failures.values() if f.source == snapshot.name]
            if settings.attached and member in homes:
                own, mesh = computed.only(np.flatnonzero(homes == member)), own_mesh(plan)
                texture(own, footprints, metres(scene_of(plan, scene)))
                with edited_bmesh(mesh) as bm, collector_paused():
                    select_failures(bm, failures)
                    write_face = FaceWriter(bm, plan, own.pieces, snapshot)
                    select = not tally.failures
                    if not attach_roofs(bm, footprints, own, write_face, select, member):
                        tally.notes.append(NOT_WELDED.format(plan.name))
                tally.attached.append(plan)
                tally.notes += dress_attached(plan, footprints, member, own.pieces, scene)
                if any(each.show_viewport and each not in mirrors for each in plan.modifiers):
                    tally.notes.append(MODIFIERS.format(plan.name))
            elif plan.type == "MESH" and not snapshot.evaluated:
                mesh = cast(Mesh, plan.data)
                narrow = tally.failures and tally.roofed if mesh.is_editmode else failures
                if narrow and is_editable(mesh):
                    with edited_bmesh(mesh) as bm:
                        select_failures(bm, failures)
