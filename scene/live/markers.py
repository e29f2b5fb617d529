"""Keep markers on their roofs: seated on the slope, told why they are left out, and not lost."""

from __future__ import annotations

import secrets
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import bpy
from bpy.types import Object
from mathutils import Matrix, Vector

from ..compute.fittings import ASTRAY
from ..disabled_objects import world_matrix
from ..edit_mesh import is_editable
from ..properties.markers import NAMES, Marker, markers_by_plan, markers_on
from ..properties.outcomes import StoredOutcome, read_outcomes
from ..properties.stored import plans_in_use, plans_of, roofs_of, stored_mesh, stored_roof
from .transform import roof_matrix

LEAST_LIFT = 1e-30  # so that a delta location of 0 can only come from Apply Location


def seat_markers(roof: Object) -> None:
    """Show on the markers what the roof's mesh records of them.

    A marker is lifted by its delta location, which is not read, and which Blender's Move tool
    leaves alone. So it can be seated while it is being dragged.
    """
    if not stored_mesh(roof.data).fittings:
        return
    if is_editable(roof) and not stored_roof(roof).identity:
        stored_roof(roof).identity = secrets.token_hex(8)
    by_plan = markers_by_plan()
    for plan in filter(by_plan.__contains__, plans_in_use(roof)):
        records = [_Record(each) for each in roofs_of(plan)]
        plan_matrix = Matrix(world_matrix(plan).tolist())
        for marker in (marker for marker in by_plan[plan] if is_editable(marker.obj)):
            # Of a plan's several roofs, the first that it is over speaks for it.
            found = [(own, record) for record in records if (own := record.take(marker))]
            if found:
                outcome, record = max(found, key=lambda pair: bool(pair[0].seat))
                _seat(marker, outcome, plan_matrix, record.matrix)
            _note_place(marker, plan_matrix)


class _Record:
    def __init__(self, roof: Object) -> None:
        self.plans, self.outcomes = plans_in_use(roof), read_outcomes(roof.data)
        self.matrix = Matrix(roof_matrix(roof).tolist())

    def take(self, marker: Marker) -> StoredOutcome | None:
        """Each is given once, since a fresh duplicate has the stamp of its original."""
        stamp = marker.stamp(self.plans)
        found = (i for i, outcome in enumerate(self.outcomes) if outcome.stamp == stamp)
        return None if (index := next(found, None)) is None else self.outcomes.pop(index)


def _seat(marker: Marker, outcome: StoredOutcome, plan: Matrix, roof: Matrix) -> None:
    obj = marker.obj
    if marker.stored.refusal != outcome.refusal:
        marker.stored.refusal = outcome.refusal
    if not outcome.seat:
        return
    back = (plan @ obj.matrix_parent_inverse).inverted_safe() @ roof
    uphill: Any = back.to_3x3() @ Vector(outcome.uphill)
    _assign(obj, "delta_location", _lift(back @ Vector(outcome.seat) - obj.location))
    _assign(obj, "rotation_euler", uphill.to_track_quat("Y", "Z").to_euler())


def _note_place(marker: Marker, plan: Matrix) -> None:
    obj = marker.obj
    _assign(obj, "delta_location", _lift(obj.delta_location))
    place = plan @ obj.matrix_parent_inverse @ (obj.location + obj.delta_location)
    _assign(marker.stored, "last_place", place)


def _lift(delta: Vector) -> Vector:
    return delta if any(delta[:]) else Vector((0, 0, LEAST_LIFT))


def _assign(owner: Any, name: str, wanted: Any) -> None:
    """Blender takes any assignment for a change."""
    if getattr(owner, name)[:] != wanted[:]:
        setattr(owner, name, wanted)


def refusals(markers: Iterable[Marker]) -> list[str]:
    """For a report."""
    refused = (marker for marker in markers if marker.stored.refusal)
    return [f'"{marker.obj.name}" does not fit: {marker.stored.refusal}' for marker in refused]


def current_markers() -> dict[Object, list[Marker]]:
    """As `markers_by_plan`, once those are back that Blender's own operators have dropped.

    Neither Duplicate nor Apply tells an extension that it has run.
    """
    if not (by_plan := markers_by_plan()):
        return by_plan
    for marker in markers_on(list(by_plan), by_plan):
        _put_back_if_applied(marker)
    twins = defaultdict(list)
    for obj in bpy.data.objects:
        if (stored := stored_roof(obj)) and stored.identity and obj.users and is_editable(obj):
            twins[stored.identity].append(obj)
    for roofs in (roofs for roofs in twins.values() if len(roofs) > 1):
        original = max(roofs, key=lambda roof: len(markers_on(plans_of(roof), by_plan)))
        for roof in (roof for roof in roofs if roof != original):
            stored_roof(roof).identity = secrets.token_hex(8)
            _complete_duplicate(roof, original, by_plan)
        by_plan = markers_by_plan()
    return by_plan


def _put_back_if_applied(marker: Marker) -> None:
    """An empty has no mesh to take its location, so Apply sends it to its parent's origin."""
    obj, place = marker.obj, marker.stored.last_place[:]
    if any(place) and not any(obj.location[:] + obj.delta_location[:]) and is_editable(obj):
        space = Matrix(world_matrix(obj.parent).tolist()) @ obj.matrix_parent_inverse
        obj.location = space.inverted_safe() @ Vector(place)


def _complete_duplicate(roof: Object, original: Object, by_plan: dict[Any, list[Marker]]) -> None:
    """Copy the markers that were not selected with the house.

    One that is appended from an earlier file is a twin too, but has all that it was built with.
    """
    if len(markers_on(plans_of(roof), by_plan)) >= len(read_outcomes(roof.data)):
        return
    for old, new in zip(plans_of(original), plans_of(roof)):
        wanted = by_plan.get(old, [])
        present = {marker.stamp([new]) for marker in by_plan.get(new, ())}
        if present < {marker.stamp([old]) for marker in wanted}:
            missing = [marker for marker in wanted if marker.stamp([old]) not in present]
            by_plan.setdefault(new, []).extend(_copied(marker, new) for marker in missing)


def _copied(marker: Marker, plan: Object) -> Marker:
    copy = marker.obj.copy()
    copy.parent, copy.matrix_parent_inverse = plan, marker.obj.matrix_parent_inverse
    link_beside(copy, plan)
    return marker._replace(obj=copy, stored=getattr(copy, NAMES[marker.sort]))


def note_attached(markers: Sequence[Marker], outcomes: Sequence[StoredOutcome]) -> list[Marker]:
    """Tell them how they fit an attached roof. Returns all but those on another roof."""
    own = []
    for marker, outcome in zip(markers, outcomes):
        if outcome.refusal != ASTRAY or marker.stored.refusal or not roofs_of(marker.obj.parent):
            marker.stored.refusal = outcome.refusal
            own.append(marker)
    return own


def retire_markers(markers: Sequence[Marker]) -> None:
    """An attached roof is final, so its markers go, unless a separate roof may still need them."""
    plans = {marker.obj.parent for marker in markers}
    records = {plan: [_Record(roof) for roof in roofs_of(plan)] for plan in plans}
    for marker in markers:
        outcomes = [record.take(marker) for record in records[marker.obj.parent]]
        if all(outcome and outcome.refusal == ASTRAY for outcome in outcomes):
            _remove(marker)


def _remove(marker: Marker) -> None:
    """One that something else depends on stays, as a plain empty."""
    obj = marker.obj
    if obj.children or obj.users > len(obj.users_collection):
        obj.property_unset(NAMES[marker.sort])
    elif is_editable(obj):
        bpy.data.objects.remove(obj)


def link_beside(obj: Object, neighbour: Object) -> None:
    homes: Sequence[Any] = [home for home in neighbour.users_collection if is_editable(home)]
    for home in homes:
        home.objects.link(obj)
