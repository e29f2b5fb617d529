"""Whether two fittings are in each other's way. What the roof has buried of them may overlap."""

import numpy as np

from ..arrays.dtypes import Complexes, Flags
from ..planar.clip import parted
from .members import Member
from .shape import Box, lowest

SAMPLES = 9  # along each side and diagonal of the area that two boxes share


def shared_points(first: Member, second: Member) -> Complexes:
    """In plan, all over the area in which their boxes meet. It is empty if they stand apart."""
    left, right, front, back = _room(first)
    corners = (first.spot.from_plan(second.spot.to_plan(complex(*p))) for p in _room(second).ring)
    ring = [(corner.real, corner.imag) for corner in corners]
    for line in (-1, 0, left), (1, 0, -right), (0, -1, front), (0, 1, -back):
        ring, _ = parted(ring, line)
        if not ring:
            return np.zeros(0, complex)
    ends = first.spot.to_plan(np.array([complex(*corner) for corner in ring]))
    return np.asarray(np.linspace(ends, ends[:, None], SAMPLES).ravel())


def is_exposed(member: Member, points: Complexes) -> Flags:
    """Whether it stands above the roof at each of these points of its box, which are in plan."""
    spot, shape = member
    if not shape.tops:
        return np.ones(len(points), bool)
    places = spot.from_plan(points)
    return ~(spot.heights(places) > lowest(shape.tops, places))


def _room(member: Member) -> Box:
    return member.shape.box.widened(member.spot.host.clearance)
