"""Move welded nodes by less than the tolerance, so that faces are flat and ridges level."""

import numpy as np

from ..arrays.keys import distinct_pairs
from ..arrays.vectors import inverse
from ..tolerances import LEVEL_RIDGE
from ..wavefront.raw_skeleton import TOP
from .face_planes import places_of
from .side_mesh import SideMesh

DAMPING = 1e-4  # keeps a node still along a direction that its faces barely fix


def refit(mesh: SideMesh, tolerance: float) -> None:
    """Move each node back onto the planes that were asked for, undoing head starts and delays."""
    tails, _, faces = mesh.all_halves().T
    is_inner = tails >= mesh.corners
    nodes, faces = distinct_pairs(tails[is_inner], faces[is_inner] - TOP, len(mesh.planes) - TOP)
    inner, rows = np.unique(nodes, return_inverse=True)
    normals, offsets = mesh.plane_table.equations(faces + TOP)
    matrices = np.tile(DAMPING * np.eye(3), (len(inner), 1, 1))
    np.add.at(matrices, rows, normals[:, :, None] * normals[:, None, :])
    inverses = inverse(matrices)
    before = places_of(mesh.nodes)[inner]
    after = before.copy()
    for _ in range(3):
        pull = np.zeros_like(after)
        np.add.at(pull, rows, normals * (offsets - (normals * after[rows]).sum(axis=1))[:, None])
        after += (inverses * pull[:, None, :]).sum(axis=2)
    is_safe = np.linalg.norm(after - before, axis=1) < np.minimum(tolerance, before[:, 2] / 8)
    for node, (x, y, z) in zip(inner[is_safe].tolist(), after[is_safe].tolist()):
        mesh.nodes[node] = x, y, z


def level_ridges(mesh: SideMesh, tolerance: float) -> None:
    """Give one height to the nodes of a ridge that is level but for noise."""
    nodes, (tails, heads, _) = mesh.nodes, mesh.all_halves().T
    heights = np.array([z for _, _, z in nodes])
    is_level = np.abs(heights[tails] - heights[heads]) < tolerance
    waiting = set(tails[is_level & (tails >= mesh.corners)].tolist())
    for first in sorted(waiting, key=lambda node: (-nodes[node][2], node)):
        if first not in waiting:
            continue
        height, ridge = nodes[first][2], [first]
        waiting.remove(first)
        for node in ridge:
            for other in waiting.intersection(mesh.neighbours(node)):
                x, y, z = nodes[other]
                run = abs(x - nodes[node][0]) + abs(y - nodes[node][1])
                if height - z < min(tolerance, z / 8, LEVEL_RIDGE * run):
                    nodes[other] = x, y, height
                    waiting.remove(other)
                    ridge.append(other)
