"""Where textures lie on a roof's faces."""

from __future__ import annotations

import numpy as np

from .arrays.vectors import rows
from .planar.predicates import Floats, Indices

SQUARE = 1e-4  # radians from upright or level within which a face is so


def level_lines(normals: Floats) -> Floats:
    """For each unit normal the level direction with the face's uphill on its left; else east."""
    sines = np.hypot(normals[:, 0], normals[:, 1])[:, None]
    turned = normals[:, 1::-1] * (-1, 1) / np.maximum(sines, SQUARE)
    return np.where(sines < SQUARE, (1.0, 0.0), turned)


def uvs_of(plan: Floats, heights: Floats, normals: Floats, faces: Indices) -> Floats:
    """u along the eave and v up the slope, for corners of `faces`, which have these unit normals.

    v counts from the wall tops, so courses line up round the hips of slopes with one pitch.
    """
    (x, y), (east, north) = plan.T, rows(level_lines(normals), faces).T
    sines = np.hypot(normals[:, 0], normals[:, 1])[faces]
    across = y * np.sign(normals[:, 2])[faces]
    upward = np.where(sines < SQUARE, across, heights / np.maximum(sines, SQUARE))
    return np.stack([east * x + north * y, upward], axis=1)
