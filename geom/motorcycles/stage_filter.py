"""A filter in numpy for the staged race: which of some strokes may cross which of many others.

A stroke is a stretch of a track or a wall, in floats. It keeps its line even if it has no length.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..arrays.dtypes import Floats, Indices
from ..arrays.keys import distinct_pairs
from ..tolerances import ROUNDING

BLOCK = 40_000  # pairs that are tried at once: they fit the cache, and BLAS starts no threads
LEAF = 300_000  # pairs that cost less to try than to divide
DEEPEST = 64  # cuts; a smaller box would be all margin


class StrokeTable:
    """Each from `starts + near·headings` to `starts + far·headings`, as complex numbers."""

    def __init__(
        self,
        starts: NDArray[np.complex128],
        headings: NDArray[np.complex128],
        near: Floats,
        far: Floats,
    ) -> None:
        self.tails, self.heads = starts + near * headings, starts + far * headings
        x, y, u, v = self.tails.real, self.tails.imag, self.heads.real, self.heads.imag
        a, b = -headings.imag, headings.real
        c = -a * x - b * y
        # The product of both ends' sides of a line is the dot product of `ends` with `lines`.
        self.lines = np.array([a * a, b * b, c * c, a * b, a * c, b * c]).T.copy()
        self.ends = np.array([x * u, y * v, np.ones_like(x), x * v + y * u, x + u, y + v]).T.copy()
        self.bounds = np.array(
            [np.minimum(x, u), np.minimum(y, v), np.maximum(x, u), np.maximum(y, v), a, b, c]
        )

    def within(self, rows: Indices, box: Floats) -> Indices:
        """Those of `rows` that meet a box, given as left, low, right and high."""
        left, low, right, high = np.add(box, (-ROUNDING, -ROUNDING, ROUNDING, ROUNDING)).tolist()
        x, y, u, v, a, b, c = self.bounds.take(rows, axis=1)
        twice_off = np.abs(a * (left + right) + b * (low + high) + 2 * c)
        is_on_line = twice_off <= np.abs(a) * (right - left) + np.abs(b) * (high - low)
        return rows.compress(is_on_line & (x <= right) & (y <= high) & (u >= left) & (v >= low))


def crossings(first: StrokeTable, second: StrokeTable) -> tuple[Indices, Indices]:
    """The rows of every pair that touches, and of some that only lie on one line."""
    found = [np.empty((2, 0), np.int32)]
    for rows, others in _blocks(first, second):
        lines, ends = second.lines[others].T, second.ends[others].T
        step = BLOCK // len(others) + 1
        for part in (rows[start : start + step] for start in range(0, len(rows), step)):
            touches = first.lines[part] @ ends <= ROUNDING
            touches &= first.ends[part] @ lines <= ROUNDING
            row, other = np.divmod(np.flatnonzero(touches), len(others))
            found.append(np.array([part[row], others[other]], np.int32))
    rows, others = np.concatenate(found, axis=1)
    return distinct_pairs(rows, others, len(second.tails))


def _blocks(first: StrokeTable, second: StrokeTable) -> Iterator[tuple[Indices, Indices]]:
    """The strokes in each box of a k-d tree, which is cut for as long as that saves pairs."""
    square = np.array([0.0, 0.0, 1.0, 1.0])
    stack = [(np.arange(len(first.tails)), np.arange(len(second.tails)), square, 0)]
    while stack:
        rows, others, box, depth = stack.pop()
        pairs = len(rows) * len(others)
        if pairs > LEAF and depth < DEEPEST:
            halves = [
                (first.within(rows, half), second.within(others, half), half, depth + 1)
                for half in _halves(first.bounds[:4].take(rows, axis=1), box)
            ]
            fewer, more = sorted(len(half[0]) * len(half[1]) for half in halves)
            if fewer + more < 0.9 * pairs or fewer < 0.1 * pairs:
                stack += halves
                continue
        if pairs:
            yield rows, others


def _halves(bounds: Floats, box: Floats) -> tuple[Floats, Floats]:
    """The part of the box that these strokes take up, cut across its longer side."""
    low = np.maximum(bounds[:2].min(axis=1), box[:2])
    high = np.minimum(bounds[2:].max(axis=1), box[2:])
    axis = int((high - low).argmax())
    below, above = np.concatenate([low, high]), np.concatenate([low, high])
    below[axis + 2] = above[axis] = (low[axis] + high[axis]) / 2
    return below, above
