"""What the actions share: going through the objects, and selecting the faces that failed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np
from bmesh.types import BMesh
from bpy.types import Mesh, Object

from ...geom.arrays.keys import components
from ...geom.jobs import Job, subjob
from ..edit_mesh import is_editable, select_only
from ..failures import Failure
from ..properties.settings import Settings
from ..properties.stored import stored_roof
from ..read.automatic import chosen_footprints
from ..read.footprints import MeshFootprints
from ..read.plans import Reading, merged, read_plan
from ..read.regions import Provenance
from ..read.snapshot import Snapshot

Group = tuple[list[Object], MeshFootprints]  # plans, and the footprints of them all


@dataclass
class Tally:
    roofed: int = 0  # footprints
    unroofed: int = 0  # tops that are no room's
    lids: int = 0  # spaces within thick walls that were taken for rooms
    failures: list[Failure] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    created: list[Object] = field(default_factory=list)
    updated: list[Object] = field(default_factory=list)  # roofs that were there already
    attached: list[Object] = field(default_factory=list)  # plans that now hold their roofs
    at_fault: list[Object] = field(default_factory=list)


def per_group(
    objects: Sequence[Object], settings: Settings, work: Callable[[MeshFootprints], Job[Any]]
) -> Job[tuple[Tally, list[tuple[list[Object], MeshFootprints, Any]]]]:
    """Do `work` on each group's footprints, and count its result's `indices` and `failures`."""
    tally = Tally()
    groups = yield from read_groups(objects, settings, tally)
    return tally, (yield from work_on(groups, work, tally))


def read_groups(objects: Sequence[Object], settings: Settings, tally: Tally) -> Job[list[Group]]:
    """With Join, objects whose roofs may meet form a group, led by the one with the most to roof.

    Otherwise each is its own.
    """
    readings, groups = {}, list[Group]()
    for index, obj in enumerate(objects):
        if index:
            yield 0.0
        try:
            reading = read_plan(obj, settings)
            if settings.attached and (reading.provenances != Provenance.UNSELECTED).any():
                _require_attachable(obj, reading.snapshot)
            readings[obj] = reading
        except Failure as failure:
            tally.failures.append(failure)
            tally.at_fault.append(obj)
    for plans in _groups(readings, settings):
        if groups:
            yield 0.0
        reading = merged([readings.pop(plan) for plan in plans])
        groups.append((plans, chosen_footprints(reading, settings)))
    return groups


def work_on(
    groups: Sequence[Group], work: Callable[[MeshFootprints], Job[Any]], tally: Tally
) -> Job[list[tuple[list[Object], MeshFootprints, Any]]]:
    results = []
    for index, (plans, footprints) in enumerate(groups):
        if index:
            yield index / len(groups)
        result = yield from subjob(work(footprints), index, len(groups))
        results.append((plans, footprints, result))
        tally.roofed += footprints.count(result.indices)
        tally.unroofed += footprints.unroofed
        tally.lids += sum(map(len, footprints.buildings.lids.values()))
        tally.failures += result.failures.values()
        sources = {failure.source for failure in result.failures.values()}
        tally.at_fault += [plan for plan in plans if plan.name in sources]
    return results


def _groups(readings: dict[Object, Reading], settings: Settings) -> list[list[Object]]:
    # A roof that is selected along with its plan is no part of that building.
    plans = [obj for obj in readings if settings.join and not stored_roof(obj)]
    if len(plans) < 2:
        return [[obj] for obj in readings]
    footprints = MeshFootprints(merged([readings[plan] for plan in plans]), settings)
    members = footprints.snapshot.members_of(footprints.first_edges)
    buildings = footprints.buildings
    labels = components(len(plans), *(members[tops] for tops in buildings.near)).tolist()
    areas = np.bincount(members, footprints.flat.areas * ~buildings.is_obstacle, len(plans))
    groups: dict[int, list[Object]] = {label: [] for label in labels}
    for index in np.argsort(-areas, kind="stable").tolist():
        groups[labels[index]].append(plans[index])
    return [*groups.values(), *([obj] for obj in readings if stored_roof(obj))]


def select_failures(bm: BMesh, failures: Sequence[Failure]) -> None:
    bm.faces.ensure_lookup_table()
    bm.edges.ensure_lookup_table()
    faces = [bm.faces[index] for failure in failures for index in failure.faces]
    edges = [bm.edges[index] for failure in failures for index in failure.loop]
    select_only(bm, [*faces, *edges])


def _require_attachable(obj: Object, snapshot: Snapshot) -> None:
    if obj.type != "MESH":
        cause = "a curve or text cannot hold a roof"
        raise Failure(cause, "convert it to a mesh or set Output to New Object", obj.name)
    if obj.library is not None or not is_editable(cast(Mesh, obj.data)):
        cause = "the mesh is linked from another file"
        raise Failure(cause, "make it local or set Output to New Object", obj.name)
    if np.linalg.matrix_rank(snapshot.axes) < 3:
        cause = "the scale is zero along an axis"
        raise Failure(cause, "apply the scale or set Output to New Object", obj.name)
