"""Array routines for working on every footprint of a mesh at once."""

from __future__ import annotations

from typing import Any

import numpy as np


def read(collection: Any, name: str, dtype: type, width: int = 1) -> np.ndarray:
    """One property of every item. Blender copies in bulk only if `dtype` is the stored type."""
    values: np.ndarray = np.empty(len(collection) * width, dtype)
    collection.foreach_get(name, values)
    return values.reshape(-1, width) if width > 1 else values


def dot(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.einsum("ij,ij->i", a, b)


def unit(vectors: np.ndarray) -> np.ndarray:
    """Each row at length 1; straight up where it has no direction."""
    lengths = np.linalg.norm(vectors, axis=1, keepdims=True)
    return np.where(lengths > 0, vectors / np.where(lengths > 0, lengths, 1), (0.0, 0.0, 1.0))


def sums(groups: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    """The sum of the values, or of the rows, in each group."""
    if values.ndim == 2:
        return np.stack([sums(groups, column, count) for column in values.T], axis=1)
    return np.bincount(groups, values, count).astype(float)


def maxima(groups: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    """The largest value in each group, NaN aside."""
    found = np.full(count, -np.inf)
    np.fmax.at(found, groups, values)
    return found


def leaders(groups: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    """The index of the largest value in each group. No group may be empty."""
    order = np.lexsort((-values, groups))
    return order[np.searchsorted(groups[order], np.arange(count))]


def components(count: int, a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """For each node of the graph with links a[i]–b[i], the lowest node that it is joined to."""
    labels = np.arange(count)
    while (apart := labels[a] != labels[b]).any():
        a, b = labels[a[apart]], labels[b[apart]]
        np.minimum.at(labels, np.maximum(a, b), np.minimum(a, b))
        while ((jumped := labels[labels]) != labels).any():
            labels = jumped
    return labels


def close_pairs(keys: np.ndarray, reach: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every pair i, j with keys[i] ≤ keys[j] ≤ keys[i] + reach[i], once."""
    order = np.argsort(keys, kind="stable")
    ranks = np.arange(len(keys))
    ends = np.searchsorted(keys[order], (keys + reach)[order], side="right")
    counts = ends - ranks - 1
    first = np.repeat(ranks, counts)
    second = np.arange(len(first)) + np.repeat(ends - np.cumsum(counts), counts)
    return order[first], order[second]


def coincident(points: np.ndarray, tolerances: np.ndarray) -> np.ndarray:
    """For each point, the lowest index among the points that count as one with it."""
    # No building is square to this direction, so few distinct points are close along it.
    keys = points @ (0.5773, 0.7071, 0.4083)
    order = np.argsort(keys, kind="stable")[: np.count_nonzero(~np.isnan(keys))]
    # Exact copies are chained first: paired each with each, a heap of them would be quadratic.
    copy = np.zeros(len(order), bool)
    copy[1:] = (points[order[1:]] == points[order[:-1]]).all(axis=1)
    distinct = order[~copy]
    a, b = (distinct[ends] for ends in close_pairs(keys[distinct], tolerances[distinct]))
    near = np.linalg.norm(points[a] - points[b], axis=1) <= tolerances[a]
    a = np.concatenate([a[near], order[copy]])
    b = np.concatenate([b[near], order[np.flatnonzero(copy) - 1]])
    return components(len(points), a, b)


def offsets(counts: np.ndarray) -> np.ndarray:
    """Where each run starts when runs of these lengths are laid end to end."""
    return np.cumsum(counts, axis=0) - counts


def spans(starts: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """The ranges of these starts and lengths, end to end."""
    return np.repeat(starts - offsets(counts), counts) + np.arange(counts.sum())


def hashes(*columns: np.ndarray) -> np.ndarray:
    """A 64-bit hash of each row."""
    mixed = np.ones(len(columns[0]), np.uint64)
    for column in columns:
        mixed ^= column if column.dtype == np.uint64 else column.astype(float).view(np.uint64)
        for _ in range(2):
            mixed ^= mixed >> np.uint64(32)
            mixed *= np.uint64(0x9E3779B97F4A7C15)
    return mixed
