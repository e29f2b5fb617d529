"""Keeping a roof on its plan when either object is moved, turned or scaled.

The plan moved alone takes its roof along. The roof moved alone keeps that offset. Both moved as
one, by a selection or by a parent, are already where they belong.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from bpy.types import Object

from .arrays import inverse
from .evaluation import world_matrix
from .failures import Failure
from .stored import link_of


def start_following(roof: Object) -> None:
    link = link_of(roof)
    link.own_axes = np.eye(3).ravel()
    link.plan_matrix, link.roof_matrix = world_matrix(link.plan).ravel(), world_matrix(roof).ravel()


def follow(roof: Object) -> bool:
    """Move the roof as its plan has moved. Returns whether its mesh may need rebuilding too."""
    link = link_of(roof)
    plan_was, roof_was = _stored(link.plan_matrix), _stored(link.roof_matrix)
    plan_is, roof_is = world_matrix(link.plan), world_matrix(roof)
    if np.array_equal(plan_was, plan_is) and np.array_equal(roof_was, roof_is):
        return False
    if not np.isfinite([plan_is, roof_is]).all() or np.linalg.matrix_rank(roof_is[:3, :3]) < 3:
        raise Failure("the scale is zero along an axis", "give the roof a scale", roof.name)
    move = np.eye(4)
    move[:3, :3] = roof_is[:3, :3] @ inverse(roof_was[:3, :3])
    move[:3, 3] = roof_is[:3, 3] - move[:3, :3] @ roof_was[:3, 3]
    noise = 1e-5 * np.abs([plan_is, plan_was, roof_is]).max(axis=(0, 1))
    if (np.abs(move @ plan_was - plan_is) > noise).any() or np.array_equal(roof_was, roof_is):
        link.own_axes = (move[:3, :3] @ _stored(link.own_axes)).ravel()
        if (shift := plan_is[:3, 3] - plan_was[:3, 3]).any():
            _shift(roof, shift)
            roof_is[:3, 3] += shift
    link.plan_matrix, link.roof_matrix = plan_is.ravel(), roof_is.ravel()
    return not np.array_equal(plan_was[:3, :3], plan_is[:3, :3])


def mesh_axes(roof: Object) -> np.ndarray:
    """From the space of the plan's snapshot to that of the roof's mesh."""
    link = link_of(roof)
    axes = inverse(_stored(link.roof_matrix)[:3, :3]) @ _stored(link.own_axes)
    return np.eye(3) if np.abs(axes - np.eye(3)).max() <= 1e-5 else axes


def _shift(roof: Any, shift: np.ndarray) -> None:
    # Assigning the world matrix would round the rotation and the scale.
    if roof.parent is not None:
        above = world_matrix(roof.parent) @ np.array(roof.matrix_parent_inverse)
        shift = np.linalg.pinv(above[:3, :3]) @ shift
    roof.location = np.array(roof.location) + shift


def _stored(values: Any) -> np.ndarray:
    flat = np.array(values[:], float)
    return flat.reshape(round(len(flat) ** 0.5), -1)
