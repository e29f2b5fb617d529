"""Rebuilding a roof in place, where its plan or its settings have changed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from bpy.types import Object, Scene
from mathutils.kdtree import KDTree

from ...geom.jobs import Job, subjob
from ..compute.pieces import RoofPieces, join, stacked
from ..compute.roofs import compute_roofs
from ..edit_mesh import is_editable
from ..failures import EDITED, Failure, summary
from ..properties.markers import markers_on
from ..properties.stored import (
    FORMAT,
    entries_in_use,
    plan_entries,
    plans_in_use,
    stored_mesh,
    stored_roof,
)
from ..read.fittings import PlanFitting, read_fittings
from ..read.footprints import MeshFootprints
from ..read.roof_plans import check_plans, read_footprints
from ..units import metres
from ..view_layers import scene_of
from ..write.roof_mesh import read_appearance, read_pieces, stored_table, write_pieces
from .details import dress_now, follow_roofs
from .markers import current_markers, refusals, seat_markers
from .new_roof import empty_pieces, piece_keys, stored_outcomes, stored_pieces
from .transform import carry_over, follow_plan, mesh_space, put_back_if_stopped


@dataclass
class Update:
    """A rebuilt roof that is yet to be written."""

    roof: Object
    roofed: int = 0  # footprints
    rebuilt: int = 0  # of these
    failures: list[Failure] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    pieces: RoofPieces | None = None  # None if the mesh stays as it is

    def apply(self) -> None:
        roof: Any = self.roof
        if self.pieces is not None:
            if roof.data.users - roof.data.use_fake_user > 1:  # the others have their own settings
                roof.data = roof.data.copy()
            if roof.data.shape_keys:
                roof.shape_key_clear()
            write_pieces(roof.data, self.pieces, read_appearance(roof.data))
            stored_roof(roof).version = FORMAT  # an earlier release could not read these pieces
        problem = problem_of(self.roofed, self.failures)
        if is_editable(roof) and stored_roof(roof).problem != problem:
            stored_roof(roof).problem = problem
        seat_markers(roof)


def problem_of(roofed: int, failures: list[Failure]) -> str:
    if len(failures) == 1 and not roofed:
        return f"Not updated: {failures[0]}"
    return summary(roofed, failures) if failures else ""


def update_job(
    roof: Object, scene: Scene, overwrite: bool = False, only_moved: bool = False
) -> Job[Update]:
    """`overwrite` rebuilds every footprint, and so discards edits made by hand.

    `only_moved` promises that nothing but the objects' transforms has changed.
    """
    try:
        stored = _checked_roof(roof)
        unit = metres(scene_of(stored.plan, scene))
        # Moving one of several plans changes how they meet.
        is_settled = only_moved and not stored.problem and not stored.further_plans
        if not follow_plan(roof, only_moved) and is_settled:
            return Update(roof)
        if roof.data.is_editmode:  # type: ignore[union-attr]
            if _is_up_to_date(roof, footprints := read_footprints(roof), unit):
                return Update(roof, footprints.count(footprints.sound))
            raise Failure("the roof is in Edit Mode", "leave Edit Mode to update it", roof.name)
        old = None if overwrite else read_pieces(roof)
        if old is None and not overwrite:
            raise Failure(EDITED, "undo or discard the edits", roof.name)
        footprints = read_footprints(roof)
    except Failure as failure:
        return Update(roof, failures=[failure])
    return (yield from _rebuild_job(roof, footprints, old, unit))


def update_all_job(roofs: Sequence[Object], scene: Scene, overwrite: bool) -> Job[list[Update]]:
    """Rebuild, write and dress the roofs. No object may be deleted while this pauses."""
    updates = []
    current_markers()  # for the markers that it brings back
    follow_roofs(scene)
    with put_back_if_stopped(roofs):
        for index, roof in enumerate(roofs):
            yield index / len(roofs)
            job = update_job(roof, scene, overwrite)
            updates.append((yield from subjob(job, index, len(roofs))))
    for update in updates:
        update.apply()
        update.notes += dress_now(update.roof, scene, overwrite)
    if fitted := [update for update in updates if stored_mesh(update.roof.data).fittings]:
        plans = [plan for update in fitted for plan in plans_in_use(update.roof)]
        fitted[0].notes += refusals(markers_on(plans))  # last, as a plan may have several roofs
    return updates


def _fittings(roof: Object, footprints: MeshFootprints) -> list[PlanFitting]:
    plans = plans_in_use(roof)
    return read_fittings(markers_on(plans), plans, footprints)


def _is_up_to_date(roof: Object, footprints: MeshFootprints, unit: float) -> bool:
    """By the record of its mesh, which unlike the mesh can be read in Edit Mode."""
    keys = piece_keys(footprints, _fittings(roof, footprints), mesh_space(roof), unit)
    built = stored_table(roof.data)["key"]
    return not footprints.failures and set(keys[footprints.sound].tolist()) == set(built.tolist())


def _checked_roof(roof: Object) -> Any:
    stored = stored_roof(roof)
    if stored.version > FORMAT:
        cause = "the roof was made by a later version of Roofwright"
        raise Failure(cause, "install that version to update it", roof.name)
    if not is_editable(roof) or not is_editable(roof.data):  # type: ignore[arg-type]
        raise Failure("the roof is linked from another file", "make it local", roof.name)
    _replace_deleted_plan(roof)
    if stored.plan is None:
        raise Failure("the roof has no plan", "choose one if it is to be rebuilt", roof.name)
    # Deleting a plan only takes it out of its collections, since the roof still refers to it.
    if not stored.plan.users_collection:
        raise Failure("the roof has no plan", "undo its deletion, or choose another", roof.name)
    check_plans(stored, plan_entries(stored))
    return stored


def _replace_deleted_plan(roof: Object) -> None:
    """A joined roof outlives the object that it is named after."""
    stored = stored_roof(roof)
    is_gone = stored.plan is not None and not stored.plan.users_collection
    if is_gone and (heirs := entries_in_use(stored)):
        carry_over(roof, heirs[0].plan)
        stored.selection, stored.upright = heirs[0].selection, heirs[0].upright
        stored["plan"] = heirs[0].plan  # without the callback, which would start another update


def _rebuild_job(
    roof: Object, footprints: MeshFootprints, old: RoofPieces | None, unit: float
) -> Job[Update]:
    space, fittings = mesh_space(roof), _fittings(roof, footprints)
    keys = piece_keys(footprints, fittings, space, unit)
    rows = np.full(len(keys), -1)  # for each building, its piece among the old and then the new
    if old is not None:
        rows[footprints.sound] = _find(keys[footprints.sound], old.table["key"])
    changed = footprints.sound[rows[footprints.sound] < 0]
    computed = yield from compute_roofs(footprints, changed, fittings)
    parts = [] if old is None else [old]
    new, failed = computed.indices, list(computed.failures)
    rows[new] = np.arange(len(new)) + sum(len(part.table) for part in parts)
    roofed = np.flatnonzero(rows >= 0)
    counts = footprints.count(roofed), footprints.count(new)
    update = Update(roof, *counts, [*computed.failures.values()], computed.notes)
    if not len(roofed):
        return update

    if new:
        parts.append(stored_pieces(computed, footprints, keys, space, unit))
    empty = empty_pieces(footprints, failed)
    stale, owners = _last_good(old, rows, footprints, empty["centre"], new)
    pieces = join(parts, np.concatenate([rows[roofed], stale]))
    waiting = pieces.table[len(roofed) :]
    waiting["key"], waiting["centre"] = 0, empty["centre"][owners]
    pieces.move_sources(np.concatenate([footprints.first_edges[roofed], waiting["first_edge"]]))
    if failed:
        pieces.table = stacked([pieces.table, np.delete(empty, owners)])
    pieces.outcomes = stored_outcomes(computed, fittings, space, old.outcomes if old else ())
    is_same = old and (pieces.table.tobytes(), pieces.outcomes) == (
        old.table.tobytes(),
        old.outcomes,
    )
    if new or not is_same:
        update.pieces = pieces
    return update


def _find(keys: np.ndarray, known: np.ndarray) -> np.ndarray:
    """The index of each key among the known ones, or -1."""
    found = np.minimum(np.arange(len(keys)), len(known) - 1)  # most edits leave them in place
    moved, order = known[found] != keys, known.argsort()
    found[moved] = order[np.searchsorted(known[order[:-1]], keys[moved])]
    return np.where(known[found] == keys, found, -1)


def _last_good(
    old: RoofPieces | None,
    rows: np.ndarray,
    footprints: MeshFootprints,
    failed: np.ndarray,
    new: list[int],
) -> tuple[np.ndarray, np.ndarray]:
    """The old pieces that stay because their footprint has failed, and which failure each has.

    Editing renumbers a mesh, so a piece belongs to the changed footprint whose centre is nearest.
    """
    if old is None or not len(failed):
        return np.zeros(0, int), np.zeros(0, int)
    centres = np.concatenate([failed, footprints.flat.centres[new]]).tolist()
    tree = KDTree(len(centres))
    for index, centre in enumerate(centres):
        tree.insert(centre, index)
    tree.balance()
    left = np.setdiff1d(np.arange(len(old.table)), rows)
    found = np.array([tree.find(centre)[1:] for centre in old.table["centre"][left].tolist()])
    owners, distances = found.reshape(-1, 2).T
    # A failure that has not moved has its own piece, and no claim on a deleted neighbour's.
    kept = (owners < len(failed)) & ((distances == 0) | ~np.isin(owners, owners[distances == 0]))
    return left[kept], owners[kept].astype(int)
