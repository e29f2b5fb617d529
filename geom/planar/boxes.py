"""Rectangles: which of them meet, and the one that stands for a shape."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..arrays.dtypes import Floats, Indices
from ..arrays.keys import pairs_within
from ..arrays.ragged import firsts, owners, ranges


def ring_boxes(rings: Sequence[Floats]) -> tuple[Floats, Floats]:
    """The least x and y of each ring, and the greatest. There must be some rings."""
    corners, starts = np.concatenate(rings), firsts(np.array([len(ring) for ring in rings]))
    return np.minimum.reduceat(corners, starts), np.maximum.reduceat(corners, starts)


def box_pairs(lows: Floats, highs: Floats) -> tuple[Indices, Indices]:
    """Each pair of boxes that meet, once. They are sorted from west to east within bands."""
    if len(lows) < 2:
        return np.zeros(0, np.intp), np.zeros(0, np.intp)
    origin = lows.min(axis=0)
    (left, low), (right, high) = (lows - origin).T, (highs - origin).T
    height = max(2 * (high - low).mean(), high.max() / len(lows)) or 1.0
    first, last = (low // height).astype(np.intp), (high // height).astype(np.intp)
    boxes, bands = owners(last - first + 1), ranges(first, last - first + 1)
    i, j = pairs_within(bands * 2 * right.max() + left[boxes], (right - left)[boxes])
    a, b = boxes[i], boxes[j]
    meet = (low[a] <= high[b]) & (low[b] <= high[a]) & (bands[i] == np.maximum(first[a], first[b]))
    return a[meet], b[meet]


def box_pairs_between(
    lows: Floats, highs: Floats, other_lows: Floats, other_highs: Floats
) -> tuple[Indices, Indices]:
    """Each box of the first set with each of the second that it meets."""
    pairs = box_pairs(np.r_[lows, other_lows], np.r_[highs, other_highs])
    first, second = np.sort(pairs, axis=0)
    is_between = (first < len(lows)) & (second >= len(lows))
    return first[is_between], second[is_between] - len(lows)


def widths(areas: Any, perimeters: Any) -> Any:
    """Of the rectangles with these areas and perimeters: for an L or a ring, that of its wings."""
    return (perimeters - np.sqrt(np.maximum(perimeters**2 - 16 * areas, 0))) / 4
