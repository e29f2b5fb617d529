"""Keeping a roof on its plan when either object is moved, turned or scaled.

The plan moved alone takes its roof along. The roof moved alone keeps that offset. Both moved as
one, by a selection or by a parent, are already where they belong. Apply and Set Origin change a
roof's transform and its mesh together, and leave it where it is.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from bpy.types import Object

from ...geom.arrays.vectors import inverse
from ...geom.tolerances import SAME_TRANSFORM
from ..disabled_objects import world_matrix
from ..edit_mesh import is_editable
from ..failures import Failure
from ..properties.stored import stored_roof
from ..write.roof_mesh import is_reshaped

FOLLOWED = ["plan_matrix", "roof_matrix", "own_axes", "own_origin"]


class MeshSpace(NamedTuple):
    """From the space of the plan's snapshot to that of the roof's mesh."""

    axes: np.ndarray = np.eye(3)
    origin: np.ndarray = np.zeros(3)


def store_transforms(roof: Object) -> None:
    stored = stored_roof(roof)
    stored.own_axes = np.eye(3).ravel()
    stored.plan_matrix = world_matrix(stored.plan).ravel()
    stored.roof_matrix = world_matrix(roof).ravel()


def carry_over(roof: Object, plan: Object) -> None:
    """Before the roof takes another plan that is already under it, so that it stays in place."""
    stored, matrix = stored_roof(roof), world_matrix(plan)
    shift = matrix[:3, 3] - _stored(stored.plan_matrix)[:3, 3]
    stored.own_origin = stored.own_origin[:] + inverse(_stored(stored.roof_matrix)[:3, :3]) @ shift
    stored.plan_matrix = matrix.ravel()


def follow_plan(roof: Object, only_moved: bool) -> bool:
    """Move the roof as its plan has moved. Returns whether its mesh may need rebuilding too."""
    stored = stored_roof(roof)
    plan_was, roof_was = _stored(stored.plan_matrix), _stored(stored.roof_matrix)
    plan_is, roof_is = world_matrix(stored.plan), world_matrix(roof)
    is_still = np.array_equal(roof_was, roof_is)
    if is_still and np.array_equal(plan_was, plan_is):
        return False
    if not np.isfinite([plan_is, roof_is]).all() or np.linalg.matrix_rank(roof_is[:3, :3]) < 3:
        raise Failure("the scale is zero along an axis", "give the roof a scale", roof.name)
    turn = roof_is[:3, :3] @ inverse(roof_was[:3, :3])
    carried = turn @ plan_was[:3]  # where the plan would be, had it moved with the roof
    carried[:, 3] += roof_is[:3, 3] - turn @ roof_was[:3, 3]
    sizes = np.abs([plan_is, plan_was, roof_is]).max((0, 1))
    apart = np.abs(carried - plan_is[:3]) > SAME_TRANSFORM * sizes
    shift, origin = plan_is[:3, 3] - plan_was[:3, 3], stored.own_origin[:]
    if is_still:
        _shift(roof, shift, roof_is)
    elif apart.any() and not only_moved and is_reshaped(roof.data):
        place = (roof_was @ (*origin, 1))[:3] + shift
        stored.own_origin = inverse(roof_is[:3, :3]) @ (place - roof_is[:3, 3])
    elif apart.any():
        if apart[:, :3].any():
            stored.own_axes = (turn @ _stored(stored.own_axes)).ravel()
        if not np.array_equal(plan_is[:, 3], roof_is[:, 3]):  # as after clearing both locations
            _shift(roof, shift, roof_is)
    stored.plan_matrix, stored.roof_matrix = plan_is.ravel(), roof_is.ravel()
    return not np.array_equal(plan_was[:3, :3], plan_is[:3, :3]) or stored.own_origin[:] != origin


@contextmanager
def put_back_if_stopped(roofs: Iterable[Object]) -> Iterator[None]:
    """A roof is moved before it is rebuilt, so undo the move if the job is stopped."""
    kept = [
        (owner, name, getattr(owner, name)[:])
        for roof in filter(is_editable, roofs)
        for owner, names in ((roof, ["location"]), (stored_roof(roof), FOLLOWED))
        for name in names
    ]
    try:
        yield
    except GeneratorExit:
        for owner, name, values in kept:
            setattr(owner, name, values)
        raise


def roof_matrix(roof: Object) -> np.ndarray:
    """As of its last update. The object's own is stale until Blender evaluates it."""
    return _stored(stored_roof(roof).roof_matrix)


def mesh_space(roof: Object) -> MeshSpace:
    stored = stored_roof(roof)
    axes = inverse(_stored(stored.roof_matrix)[:3, :3]) @ _stored(stored.own_axes)
    is_plain = np.abs(axes - np.eye(3)).max() <= SAME_TRANSFORM
    return MeshSpace(np.eye(3) if is_plain else axes, np.array(stored.own_origin[:]))


def _shift(roof: Any, shift: np.ndarray, matrix: np.ndarray) -> None:
    """Move the roof in the world, and keep `matrix` its world matrix."""
    stored = stored_roof(roof)
    if not shift.any():
        return
    if _descends(stored.plan, roof):  # moving the object would move the plan again, without end
        stored.own_origin = stored.own_origin[:] + inverse(matrix[:3, :3]) @ shift
        return
    matrix[:3, 3] += shift
    # Assigning the world matrix would round the rotation and the scale.
    if roof.parent is not None:
        above = world_matrix(roof.parent) @ np.array(roof.matrix_parent_inverse)
        shift = np.linalg.pinv(above[:3, :3]) @ shift
    roof.location = np.array(roof.location) + shift


def _descends(obj: Object, ancestor: Object) -> bool:
    return obj.parent is not None and (obj.parent == ancestor or _descends(obj.parent, ancestor))


def _stored(values: Any) -> np.ndarray:
    flat = np.array(values[:], float)
    return flat.reshape(round(len(flat) ** 0.5), -1)
