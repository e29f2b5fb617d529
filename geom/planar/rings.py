"""Link directed sides into rings, and tell what is inside them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..arrays.dtypes import Indices
from .predicates import Point, heading

MeshSide = tuple[int, int]  # from one vertex to another
Places = Sequence[Point] | Mapping[int, Point]  # of the vertices
Item = TypeVar("Item")


def follow(following: dict[Item, Item], item: Item) -> list[Item]:
    """The item and those after it, until one has no successor left. They are taken out."""
    ring = []
    while item in following:
        ring.append(item)
        item = following.pop(item)
    return ring


def rings_of(following: dict[Item, Item]) -> list[list[Item]]:
    """All the items, ring by ring. It empties `following`."""
    return [follow(following, item) for item in list(following) if item in following]


def successors(sides: Sequence[Sequence[int]], places: Places | None) -> dict[int, int]:
    """For each side, by index, the one that goes on from its head, if there is any.

    Where there is a choice it is the sharpest turn to the left, which keeps rings that touch apart.
    Without `places` each of the choices is taken once, in order.
    """
    leaving = defaultdict(list)
    for index, side in enumerate(sides):
        leaving[side[0]].append(index)
    following = {}
    for index, side in enumerate(sides):
        choices = leaving[side[1]]
        if places is not None and len(choices) > 1:
            turns = _turns(places[side[0]], places[side[1]], (places[sides[i][1]] for i in choices))
            following[index] = min(zip(turns, choices))[1]
        elif choices:
            following[index] = choices.pop(0) if places is None else choices[0]
    return following


def trace_rings(sides: Iterable[MeshSide], places: Places) -> list[list[int]]:
    """The vertices of each ring that the sides form."""
    sides = list(sides)
    return [[sides[index][0] for index in ring] for ring in rings_of(successors(sides, places))]


def simple_rings(vertices: list[int]) -> list[list[int]]:
    """Take a ring apart at the vertices that it passes twice. The parts list indices into it."""
    parts = []
    path: dict[int, int] = {}
    for index, vertex in enumerate([*vertices, vertices[0]]):
        if vertex in path:
            part = []
            while vertex in path:
                part.append(path.popitem()[1])
            parts.append(part[::-1])
        path[vertex] = index
    return parts


def windings(point: Sequence[float], segments: NDArray[Any]) -> Indices:
    """What each of (n, 2, 2) segments adds to the winding number of `point`: 1, 0 or -1.

    The point is inside a counter-clockwise ring where they sum to 1. They are the crossings of a
    ray to the left, so a segment that ends in the point adds 0. Python's integers give it exactly.
    """
    (ax, ay), (bx, by) = (segments - np.array(point, segments.dtype)).transpose(1, 2, 0)
    turn = ax * by - ay * bx
    is_down, is_up = (ay > 0) & (by <= 0), (by > 0) & (ay <= 0)
    return np.asarray(np.subtract(is_down & (turn > 0), is_up & (turn < 0), dtype=np.intp))


def is_within(point: Sequence[float] | NDArray[Any], ring: NDArray[Any]) -> bool:
    """Whether the ring winds round the point, either way. Any third coordinate is ignored."""
    sides = np.stack([ring, np.roll(ring, -1, axis=0)], axis=1)[..., :2]
    return bool(windings(list(point[:2]), sides).sum())


def _turns(tail: Point, head: Point, ends: Iterable[Point]) -> Iterator[float]:
    """The clockwise angles at `head`, from the way back to each of `ends`."""
    back = heading(head, tail)
    return ((back - heading(head, end)) % math.tau or math.tau for end in ends)
