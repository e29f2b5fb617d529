"""Vertices that lie in one place but are not merged."""

import numpy as np

from ...geom.arrays.keys import components, paired, pairs_within
from ...geom.arrays.vectors import lengths, rows


def coincident(points: np.ndarray, tolerances: np.ndarray) -> np.ndarray:
    """For each point, the lowest index among the points that count as one with it."""
    # No building is square to this direction, so few distinct points are close along it.
    x, y, z = points.T
    keys = 0.5773 * x + 0.7071 * y + 0.4083 * z
    order = keys.argsort(kind="stable")
    reach = np.maximum.accumulate((keys + tolerances)[order])
    order = order[paired(order, keys[order[1:]] <= reach[:-1])[order]]
    if not len(order):
        return np.arange(len(points))
    # Exact copies are chained first: paired each with each, a heap of them would be quadratic.
    copy = np.zeros(len(order), bool)
    copy[1:] = (rows(points, order[1:]) == rows(points, order[:-1])).all(axis=1)
    distinct = order[~copy]
    a, b = (distinct[ends] for ends in pairs_within(keys[distinct], tolerances[distinct]))
    near = lengths(rows(points, a) - rows(points, b)) <= tolerances[a]
    a = np.concatenate([a[near], order[copy]])
    b = np.concatenate([b[near], order[np.flatnonzero(copy) - 1]])
    return components(len(points), a, b)
