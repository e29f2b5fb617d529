"""A mesh as sets of directed sides, which stays consistent however degenerate its faces are."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

import numpy as np

from ..planar import Indices, Point
from ..wavefront.trace import Node
from .facets import Facet

Side = tuple[int, int]
Half = tuple[int, int, int]  # a side and the face on its left


def side_numbers(loops: Sequence[Sequence[int]], count: int) -> Indices:
    """`tail·count + head` for every side, in order: a tenth of the memory of a set of pairs."""
    heads = np.fromiter(chain.from_iterable(loops), np.intp)
    sizes = np.fromiter(map(len, loops), np.intp)
    before, ends = np.arange(-1, len(heads) - 1), sizes.cumsum()
    before[ends - sizes] = ends - 1
    return np.sort(heads[before] * count + heads)


class Patchwork:
    """Each face is the sum of its sides: one that runs there and back within a face cancels."""

    def __init__(self, nodes: list[Node], corners: int, facets: dict[int, Facet]) -> None:
        self.nodes, self.facets = nodes, facets
        self.corners = corners  # nodes below this index are the footprint's, and never move
        self.sides: defaultdict[int, dict[Side, int]] = defaultdict(dict)  # with multiplicity
        self.halves: defaultdict[int, dict[Half, None]] = defaultdict(dict)  # at each node
        self.changed: dict[int, None] = {}
        self.clear: set[int] = set()  # faces that `sift` vouches for, and that have not changed

    def add(self, tail: int, head: int, face: int) -> None:
        if tail == head:
            return
        sides = self.sides[face]
        self.changed[face] = None
        if (head, tail) not in sides:
            side, half = (tail, head), (tail, head, face)
            sides[side] = sides.get(side, 0) + 1
            self.halves[tail][half] = self.halves[head][half] = None
        elif sides[head, tail] > 1:
            sides[head, tail] -= 1
        else:
            del sides[head, tail]
            del self.halves[tail][head, tail, face], self.halves[head][head, tail, face]

    def take(self, halves: Iterable[Half]) -> list[Half]:
        """Remove these sides from their faces, and return them, each as often as it was there."""
        taken = [half for half in halves for _ in range(self.sides[half[2]][half[:2]])]
        for tail, head, face in taken:
            self.add(head, tail, face)
            self.clear.discard(face)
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
        self.clear.discard(into)
        for tail, head, _ in self.take([(*side, face) for side in self.sides[face]]):
            self.add(tail, head, into)

    def between(self, a: int, b: int) -> list[Half]:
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
        return [node for node, halves in self.halves.items() if halves and node >= self.corners]

    def flat(self, face: int) -> dict[int, Point]:
        """The face's nodes in its own plane."""
        _, (nx, ny), run, rise, _ = self.facets[face]
        nodes, flat = self.nodes, {}
        for tail, _ in self.sides[face]:  # `Facet.flatten`, without a call for each node
            x, y, z = nodes[tail]
            flat[tail] = x * ny - y * nx, (x * nx + y * ny) * run + z * rise
        return flat
