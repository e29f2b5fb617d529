"""`FittingShape`: a fitting as blocks. From its seat, x runs along the eave and y uphill."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Complexes, Floats
from ..planar.predicates import Point
from ..solid.blocks import Block
from ..solid.terrain import Slant


class Box(NamedTuple):
    left: float
    right: float
    front: float
    back: float

    @classmethod
    def centred(cls, width: float, depth: float) -> "Box":
        return cls(-width / 2, width / 2, -depth / 2, depth / 2)

    @property
    def ring(self) -> tuple[Point, ...]:
        left, right, front, back = self
        return (left, front), (right, front), (right, back), (left, back)

    @property
    def corners(self) -> Complexes:
        return np.array([complex(*corner) for corner in self.ring])

    def widened(self, by: float) -> "Box":
        return Box(self.left - by, self.right + by, self.front - by, self.back + by)

    def grid(self, count: int) -> Complexes:
        """Points all over it, row after row from the front."""
        shares = np.arange(count) / (count - 1)
        xs, ys = (low + shares * (high - low) for low, high in (self[:2], self[2:]))
        return np.asarray(xs + 1j * ys[:, None])


class FittingShape(NamedTuple):
    name: str  # for messages
    blocks: tuple[Block, ...]
    box: Box  # round all that is solid
    glazing: float = 0.0  # the area of its glass
    tops: tuple[Slant, ...] = ()  # it lies under all of these; empty if none of it is buried


def level(height: float) -> Slant:
    return Slant(0.0, 0.0, height)


def lowest(slants: Sequence[Slant], places: Complexes) -> Floats:
    """The least of their heights at each place."""
    return np.asarray(
        np.min([dx * places.real + dy * places.imag + z0 for dx, dy, z0, _ in slants], axis=0)
    )


def raised(slant: Slant, height: float) -> Slant:
    return slant._replace(z0=slant.z0 + height)
