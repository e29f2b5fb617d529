"""Which tiles reach into which trapezoids, and how much of each lies whole within it."""

from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Floats, Indices
from ..arrays.ragged import owners, ranges
from ..arrays.vectors import dot
from .courses import Courses
from .fabric import NOISE
from .trapezoids import Bounds


class Reaches(NamedTuple):
    """Has a row for each tile with each trapezoid that it may reach into."""

    trapezoids: Indices
    courses: Indices
    columns: Indices
    shares: Floats  # of the tile's width that lies within the trapezoid from head to tail


def reaches(bounds: Bounds, courses: Courses) -> Reaches:
    rows, course = _courses_over(bounds, courses)
    own, (low, high) = bounds.trapezoids.owners[rows], courses.tile.box
    origins, middles = courses.middles(own, course, 0 * course)
    # From here on in widths, counted from the middle of the course's first tile.
    spans = _spans(bounds, rows, middles, courses)
    touched, inside = ((span - origins) / courses.widths[own] for span in spans)
    left, right = low[0] / courses.tile.kind.width, high[0] / courses.tile.kind.width
    first = np.ceil(touched[0] - right + NOISE).astype(np.intp)
    last = np.floor(touched[1] - left - NOISE).astype(np.intp)
    counts = (last + 1 - first).clip(0) * (touched[0] < touched[1])
    pairs, columns = owners(counts), ranges(first, counts)
    starts, stops = inside[:, pairs] - columns
    shares = (np.minimum(stops, right) - np.maximum(starts, left)).clip(0) / (right - left)
    return Reaches(rows[pairs], course[pairs], columns, shares)


def _courses_over(bounds: Bounds, courses: Courses) -> tuple[Indices, Indices]:
    """Each trapezoid of a slope with each course that may cross it."""
    trapezoids, rows = bounds.trapezoids, bounds.trapezoids.of_slopes
    own = trapezoids.owners[rows]
    margins = 2 * courses.tile.height + courses.laps[own]
    ends = [
        trapezoids.lows.min(axis=0)[rows] - margins,
        trapezoids.highs.max(axis=0)[rows] + margins,
    ]
    first, last = ((ends - courses.starts[own]) // courses.gauges[own]).astype(np.intp)
    first = (first - 1).clip(0)
    counts = (np.minimum(last + 1, courses.counts[own]) - first).clip(0)
    return rows.repeat(counts), ranges(first, counts)


def _spans(bounds: Bounds, rows: Indices, middles: Floats, courses: Courses) -> Floats:
    """From where to where along each course some of it is inside the planes, and all of it."""
    trapezoids, (low, high) = bounds.trapezoids, courses.tile.box
    panels, own = trapezoids.fabric.panels, trapezoids.owners[rows]
    stretches = courses.gauges[own] / courses.tile.kind.gauge
    axes = panels.levels[own], panels.uphills[own], panels.normals[own]
    centres = panels.points(own, 0 * middles, middles + (low[1] + high[1]) / 2 * stretches)
    centres += axes[2] * high[2] / 2
    lefts, rights = trapezoids.limits[:, rows]
    starts, stops = np.array([lefts, lefts]), np.array([rights, rights])
    for planes in bounds.planes[2:, rows]:
        along, uphill, out = (dot(planes[:, :3], axis) for axis in axes)
        spreads = (abs(uphill) * (high[1] - low[1]) * stretches + abs(out) * high[2]) / 2
        along[abs(along) < 1e-12] = 1e-12  # a level side bounds all of the course, or none
        meetings = (planes[:, 3] - dot(planes[:, :3], centres) + [[-1], [1]] * spreads) / along
        starts = np.where(along > 0, np.maximum(starts, meetings), starts)
        stops = np.where(along < 0, np.minimum(stops, meetings), stops)
    return np.asarray(np.stack([starts, stops], axis=1).clip(lefts, rights))
