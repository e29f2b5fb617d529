"""Linking the border of a region into rings."""

from __future__ import annotations

from collections import defaultdict

import numpy as np


def cycles(sides: list[int], tails: list[int], heads: list[int]) -> list[list[int]] | None:
    """Sides linked into rings that pass no vertex twice; None if they do not close.

    Where rings touch, any way on will do: the rings of one region touch like the branches of a
    tree, so cutting the walk wherever it meets itself always gives the same ones.
    """
    leaving = defaultdict(list)
    for side in reversed(sides):
        leaving[tails[side]].append(side)
    rings = []
    for first in sides:
        vertex = tails[first]
        walk: list[int] = []
        seen: dict[int, int] = {}
        while leaving[vertex]:
            seen[vertex] = len(walk)
            walk.append(leaving[vertex].pop())
            vertex = heads[walk[-1]]
            if vertex in seen:
                rings.append(walk[seen[vertex] :])
                del walk[seen[vertex] :]
                for side in rings[-1]:
                    del seen[tails[side]]
        if walk:
            return None
    return rings


def is_crack(ring: np.ndarray, tolerance: float) -> bool:
    """Whether a hole is only the line along which faces meet without sharing their vertices."""
    offsets = ring - ring[0]
    x, y = offsets[np.abs(offsets).sum(axis=1).argmax()]
    return bool(np.abs(offsets @ (y, -x)).max() <= tolerance * np.hypot(x, y))
