"""The first sides of a large `SideMesh`, kept in arrays until the weld looks at them."""

from typing import Any

import numpy as np

from ..arrays.dtypes import Flags, Indices
from ..arrays.keys import repeated
from ..planar.rings import MeshSide
from ..wavefront.raw_skeleton import TOP

HalfEdge = tuple[int, int, int]  # a side and the face on its left


class SideTable:
    """Rows of halves, none of which repeats or cancels another. Lookups keep their order."""

    def __init__(self, halves: Indices, nodes: int, faces: int) -> None:
        self.halves = halves
        self.by_face, self.face_starts = _grouped(halves[:, 2] - TOP, faces - TOP)
        self._by_node, self._node_starts = _grouped(halves[:, :2].ravel(), nodes)
        self._by_node //= 2
        self._numbers = np.array([*range(max(nodes, faces)), *range(TOP, 0)], object)

    def listed(self, numbers: Indices) -> list[Any]:
        """As `tolist`, but with one object for each number, since the weld keeps them."""
        listed: list[Any] = self._numbers.take(numbers).tolist()
        return listed

    def sides_of(self, face: int) -> dict[MeshSide, int]:
        rows = self.by_face[self.face_starts[face - TOP] : self.face_starts[face - TOP + 1]]
        return {(tail, head): 1 for tail, head, _ in self.listed(self.halves.take(rows, axis=0))}

    def halves_at(self, node: int) -> dict[HalfEdge, None]:
        rows = self._by_node[self._node_starts[node] : self._node_starts[node + 1]]
        return dict.fromkeys(map(tuple, self.listed(self.halves.take(rows, axis=0))))

    def without(self, faces: list[int]) -> Indices:
        """The halves of all other faces."""
        return self.halves.compress(~np.isin(self.halves[:, 2], faces), axis=0)


def are_doubled(halves: Indices, nodes: int, faces: int) -> Flags:
    """Whether another half of the same face joins the same two nodes."""
    tails, heads, left = halves.T
    low, high = np.minimum(tails, heads, dtype=np.int64), np.maximum(tails, heads)
    # An overflow could only mark too many, and that costs nothing but time.
    return repeated((low * nodes + high) * (faces - TOP) + left)


def _grouped(keys: Indices, count: int) -> tuple[Indices, Indices]:
    """The rows in order of their keys, and where each of `count` keys begins and the last ends."""
    rows = keys.argsort(kind="stable")
    return rows.astype(keys.dtype), np.bincount(keys + 1, minlength=count + 1).cumsum()
