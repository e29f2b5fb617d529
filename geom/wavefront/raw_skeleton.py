"""The raw skeleton: nodes, and arcs with a slope on either side, before any weld."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from ..planar.predicates import Point

Node = tuple[float, float, float]

EAVE = -1  # in place of the face to the right of an arc on the footprint
TOP = -2  # the face at the height limit


@dataclass(eq=False, slots=True)
class Slope:
    """One stage of a wall's profile, as asked for: `normal·(x, y) = offset + weight·z`."""

    face: int
    edge: int  # of the input
    normal: Point
    offset: float
    weight: float
    until: int | None = None  # the tick at which `above` takes over
    above: Slope | None = None
    has_won: bool = False  # whether a faster front has given way to it
    is_waiting: bool = False  # the upright foot of a cross slope, which has no width

    def at(self, tick: int) -> Slope:
        """The stage of the same profile that is in force at `tick`."""
        slope = self
        while slope.above is not None and slope.until is not None and slope.until <= tick:
            slope = slope.above
        return slope


class Arc(NamedTuple):
    tail: int
    head: int
    left: int
    right: int


@dataclass
class RawSkeleton:
    """The skeleton before welding, in local coordinates. The first nodes are the corners."""

    nodes: list[Node]
    arcs: list[Arc] = field(default_factory=list)
    slopes: list[Slope] = field(default_factory=list)
    top: float | None = None  # the height of the flat top, if there is one
    is_displaced: bool = False  # whether walls were off their true planes by more than noise
