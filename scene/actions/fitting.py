"""Add a dormer, a chimney or a skylight to a roof."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene
from mathutils import Matrix

from ...geom.fittings.fitting import Fitting
from ...geom.jobs import run_job
from ..disabled_objects import world_matrix
from ..edit_mesh import is_editable
from ..failures import Failure
from ..live.markers import link_beside, refusals
from ..live.transform import mesh_space, roof_matrix
from ..live.update import update_all_job
from ..properties.markers import NAMES, ROWS, Marker, markers_on
from ..properties.options import write_values
from ..properties.starting import Size, sized
from ..properties.stored import FORMAT, plans_in_use, roofs_of
from ..read.fittings import BuildingFinder
from ..read.roof_plans import read_footprints

SHARES = 1, 0.8, 0.6, 0.4, 1  # of the usual sizes, tried in turn; the last stays if none fits
SPHERE = 1 / 5  # of a fitting's usual width: the radius of its marker


def starting_sizes(sort: type[Fitting], size: Size, share: float = 1) -> dict[str, float]:
    lengths = ((name, row) for name, row in ROWS[sort].items() if row.type == "LENGTH")
    return {name: sized(share * (row.default or 0), size) for name, row in lengths}


def add_fitting(
    roof: Object,
    sort: type[Fitting],
    location: Sequence[float],
    given: Mapping[str, Any],
    size: Size,
    scene: Scene,
) -> tuple[Marker, list[str]]:
    """Returns it with the warnings to report. After a Failure nothing has been added.

    `location` is in world space. Unless a size is given, one that does not fit starts smaller,
    and so does one that would push out another.
    """
    (first,) = run_job(update_all_job([roof], scene, overwrite=False))
    if not first.roofed:
        raise first.failures[0]
    assert bpy.context.view_layer
    bpy.context.view_layer.update()  # the roof may have followed its plan just now
    plan, place = _place_on_plan(roof, location)
    _prepare_parent(plan)
    standing = [other for other in markers_on(plans_in_use(roof)) if not other.stored.refusal]
    obj: Any = bpy.data.objects.new(sort.__name__, None)
    obj.parent, obj.location = plan, place
    obj.matrix_parent_inverse = Matrix(world_matrix(plan).tolist()).inverted_safe()
    obj.empty_display_type, obj.show_in_front = "SPHERE", True
    obj.lock_rotation = obj.lock_scale = True, True, True
    obj.empty_display_size = SPHERE * starting_sizes(sort, size)["width"]
    link_beside(obj, roof if is_editable(roof) and not plan.visible_get() else plan)
    marker = Marker(obj, sort, getattr(obj, NAMES[sort]))
    is_sized = any(name in given for name in starting_sizes(sort, size) if name != "spacing")
    for share in SHARES[:1] if is_sized else SHARES:
        values = starting_sizes(sort, size, share) | dict(given)
        marker.stored.version = 0  # or each setting would start an update
        write_values(marker.stored, ROWS[sort], values)
        marker.stored.version = FORMAT
        updates = run_job(update_all_job(roofs_of(plan), scene, overwrite=False))
        if not (left_out := refusals([marker, *standing])):
            break
    failures = [f"Not updated: {failure}" for update in updates for failure in update.failures]
    return marker, failures[:1] + left_out


def _place_on_plan(roof: Object, location: Sequence[float]) -> tuple[Object, np.ndarray]:
    """The plan under a point of the roof, and where it is in the world if the roof is offset."""
    footprints, space = read_footprints(roof), mesh_space(roof)
    in_mesh = np.linalg.solve(roof_matrix(roof), (*location, 1))[:3]
    point = np.linalg.solve(space.axes, in_mesh - space.origin)
    index = BuildingFinder(footprints).footprint_under(point)
    member = 0 if index is None else footprints.snapshot.members_of(footprints.first_edges[index])
    return plans_in_use(roof)[member], point + footprints.snapshot.origin


def _prepare_parent(plan: Any) -> None:
    """A curve's Path Animation would send a marker along it. Curves have that on from the start."""
    if not any(map(is_editable, plan.users_collection)):
        raise Failure("the plan is linked from another file", "make it local", plan.name)
    if plan.type == "CURVE" and plan.data.use_path:
        users = [obj for obj in bpy.data.objects if obj.data == plan.data]
        if any(obj.children for obj in users) or not is_editable(plan.data):
            cause = "the curve's children follow its path"
            raise Failure(cause, "turn off its Path Animation", plan.name)
        plan.data.use_path = False
