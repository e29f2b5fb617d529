"""A mesh as sets of directed sides, which stays consistent however degenerate its faces are."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import chain, pairwise
from typing import TypeVar

import numpy as np

from ..arrays.dtypes import Indices
from ..planar.predicates import Point
from ..planar.rings import MeshSide
from ..wavefront.raw_skeleton import Node
from .face_planes import FacePlane, PlaneTable
from .side_table import HalfEdge, SideTable

Value = TypeVar("Value")


class _OnDemand(dict[int, Value]):
    def __init__(self, fetch: Callable[[int], Value]) -> None:
        self._fetch = fetch

    def __missing__(self, key: int) -> Value:
        value = self[key] = self._fetch(key)
        return value


class SideMesh:
    """Each face is a set of directed sides. Adding the reverse of one removes it."""

    def __init__(self, nodes: list[Node], corners: int, planes: dict[int, FacePlane]) -> None:
        self.nodes, self.planes = nodes, planes
        self.corners = corners  # nodes below this index are the footprint's, and never move
        self.sides: dict[int, dict[MeshSide, int]] = defaultdict(dict)  # with multiplicity
        self.halves: dict[int, dict[HalfEdge, None]] = defaultdict(dict)  # at each node
        self.table: SideTable | None = None
        self.changed = dict.fromkeys(planes)
        self.clear: dict[int, list[int]] = {}  # faces that need no weld, until they change

    @cached_property
    def plane_table(self) -> PlaneTable:
        return PlaneTable(self.planes)

    def begin_with(self, table: SideTable, nodes: Iterable[int]) -> None:
        """Take `nodes` from the table now, and any other node or face when it is first used."""
        self.table = table
        self.sides, self.halves = _OnDemand(table.sides_of), _OnDemand(table.halves_at)
        self.halves.update({node: table.halves_at(node) for node in nodes})

    def add(self, tail: int, head: int, face: int) -> None:
        if tail == head:
            return
        sides = self.sides[face]
        self.changed[face] = None
        self.clear.pop(face, None)
        if (head, tail) not in sides:
            side, half = (tail, head), (tail, head, face)
            sides[side] = sides.get(side, 0) + 1
            self.halves[tail][half] = self.halves[head][half] = None
        elif sides[head, tail] > 1:
            sides[head, tail] -= 1
        else:
            del sides[head, tail]
            del self.halves[tail][head, tail, face], self.halves[head][head, tail, face]

    def take(self, halves: Iterable[HalfEdge]) -> list[HalfEdge]:
        """Remove these sides from their faces, and return them, each as often as it was there."""
        taken = [half for half in halves for _ in range(self.sides[half[2]][half[:2]])]
        for tail, head, face in taken:
            self.add(head, tail, face)
        return taken

    def merge(self, node: int, into: int) -> None:
        for tail, head, face in self.take(self.halves[node]):
            self.add(into if tail == node else tail, into if head == node else head, face)

    def split(self, tail: int, head: int, through: Sequence[int]) -> None:
        """Lead the arc from `tail` to `head` through other nodes, in the faces on both sides."""
        path = [tail, *through, head]
        for start, _, face in self.take(self.between(tail, head)):
            for a, b in pairwise(path if start == tail else path[::-1]):
                self.add(a, b, face)

    def relabel(self, face: int, into: int) -> None:
        for tail, head, _ in self.take([(*side, face) for side in self.sides[face]]):
            self.add(tail, head, into)

    def between(self, a: int, b: int) -> list[HalfEdge]:
        if len(self.halves[a]) > len(self.halves[b]):
            a, b = b, a
        return [half for half in self.halves[a] if b in half[:2]]

    def neighbours(self, node: int) -> list[int]:
        found: dict[int, None] = {}
        for tail, head, _ in self.halves[node]:
            found[tail + head - node] = None
        return list(found)

    def faces_at(self, node: int) -> list[int]:
        return list({face: None for _, _, face in self.halves[node]})

    def inner_nodes(self) -> list[int]:
        """Those in use, less any that are still in the table."""
        return sorted([n for n, halves in self.halves.items() if halves and n >= self.corners])

    def all_halves(self) -> Indices:
        """A row for each, in the table or not."""
        own = ((a, b, face) for face, sides in self.sides.items() for a, b in sides)
        halves = np.fromiter(chain.from_iterable(own), np.intp).reshape(-1, 3)
        if self.table is None:
            return halves
        return np.concatenate([halves, self.table.without(list(self.sides))])

    def flat(self, face: int) -> dict[int, Point]:
        """The face's nodes in its own plane."""
        _, (nx, ny), run, rise, _ = self.planes[face]
        nodes, flat = self.nodes, {}
        for tail, _ in self.sides[face]:  # `FacePlane.flatten`, without a call for each node
            x, y, z = nodes[tail]
            flat[tail] = x * ny - y * nx, (x * nx + y * ny) * run + z * rise
        return flat
