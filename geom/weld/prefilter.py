"""Find, all at once in numpy, the faces and nodes of a large roof that the weld will leave alone.

This only saves time. Whatever it is not sure of, the weld looks at one by one.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays.dtypes import Flags, Floats, Indices
from ..arrays.ragged import firsts
from ..wavefront.raw_skeleton import TOP
from .face_planes import PlaneTable
from .side_mesh import SideMesh
from .side_table import SideTable, are_doubled

FEWEST = 100  # faces; fewer are looked at sooner one by one
MOST_SIDES = 16  # every node of a face is tried against every side
CHUNK = 30_000  # pairs of a node and a side at a time, which fit the cache


def prefilter(
    mesh: SideMesh, halves: Indices, places: Floats, width: float, slack: float
) -> list[list[int]]:
    """Give an empty mesh a `SideTable`, if it is large. Returns the half-edges left to add."""
    counts = len(places), len(mesh.planes)
    if len(mesh.planes) >= FEWEST:
        is_doubled, planes = are_doubled(halves, *counts), mesh.plane_table
        table, halves = SideTable(halves[~is_doubled], *counts), halves[is_doubled]
        mesh.begin_with(table, _movable_nodes(table, places, planes, mesh.corners, slack))
        mesh.clear.update(_clear_faces(table, places, planes, width))
    rest: list[list[int]] = halves.tolist()
    return rest


def _clear_faces(
    table: SideTable, places: Floats, planes: PlaneTable, width: float
) -> Iterator[tuple[int, list[int]]]:
    """Faces that are one outward loop, whose sides neither cross nor pass within `width` of a node.

    Each comes with its loop, which begins with its first side.
    """
    sizes = np.diff(table.face_starts)
    for size in np.unique(sizes[(sizes >= 3) & (sizes <= MOST_SIDES)]).tolist():
        for part in _in_parts(np.flatnonzero(sizes == size), size):
            rows = table.by_face[table.face_starts[part] + np.arange(size)[:, None]]
            faces, loops = part + TOP, _walks(table.halves[rows, 0], table.halves[rows, 1])
            is_clear = _are_clear(*planes.flatten(faces, places[loops]), width)
            yield from zip(faces[is_clear].tolist(), table.listed(loops.T[is_clear]))


def _movable_nodes(
    table: SideTable, places: Floats, planes: PlaneTable, corners: int, slack: float
) -> list[int]:
    """The nodes that might be dissolved or merged into an apex, and their neighbours.

    A node cannot move if three faces meet there, and one of them is `slack` off each neighbour.
    """
    tails, heads, faces = table.halves.T
    degrees, by_tail = np.bincount(tails, minlength=len(places)), tails.argsort()
    starts, is_movable = firsts(degrees), degrees > 0
    is_movable[:corners] = False
    forks = np.flatnonzero(is_movable & (degrees == 3))
    for part in _in_parts(forks, 3):
        rows = by_tail[starts[part] + np.arange(3)[:, None]]
        misses = planes.distances(faces[rows][:, None], places[heads[rows]]).max(axis=0)
        is_movable[part] = misses.min(axis=0) < slack
    is_movable[heads[is_movable[tails]]] = True
    return table.listed(np.flatnonzero(is_movable[corners:]) + corners)


def _in_parts(rows: Indices, size: int) -> Iterator[Indices]:
    step = CHUNK // size**2
    return (rows[start : start + step] for start in range(0, len(rows), step))


def _walks(tails: Indices, heads: Indices) -> Indices:
    """The nodes met along each column's sides. If those are not one loop, some node comes twice."""
    following = (heads[:, None] == tails).argmax(axis=1)
    order, columns = np.zeros_like(tails), np.arange(tails.shape[1])
    for step in range(1, len(order)):
        order[step] = following[order[step - 1], columns]
    return np.take_along_axis(tails, order, axis=0)


def _are_clear(u: Floats, v: Floats, width: float) -> Flags:
    """The arrays' axes are the node, or the side that leaves it, and the face."""
    ahead = np.arange(1, len(u) + 1) % len(u)
    du, dv = u.take(ahead, axis=0) - u, v.take(ahead, axis=0) - v
    square = du * du + dv * dv
    margin = width * np.sqrt(square)
    # One more axis: each node is seen from every side.
    x, y = u[:, None] - u, v[:, None] - v
    off, along = np.subtract(du * y, dv * x), du * x + dv * y
    is_near = (np.abs(off) <= margin) & (along >= -margin) & (along <= square + margin)
    parts = np.less(off * off[ahead], 0)  # a side's own ends are off it by exactly 0
    is_crossed = (parts & parts.transpose(1, 0, 2)).any(axis=(0, 1))
    is_touched = is_near.sum(axis=(0, 1)) > 2 * len(u)  # by more than the sides' own ends
    return np.asarray(~is_crossed & ~is_touched & (off[0].sum(axis=0) > 0))
