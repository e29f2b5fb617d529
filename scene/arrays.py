"""Array routines for working on every footprint of a mesh at once."""

from __future__ import annotations

import numpy as np

from ..geom.arrays.vectors import lengths

_HALF, _GOLDEN = np.uint64(32), np.uint64(0x9E3779B97F4A7C15)


def transformed(vectors: np.ndarray, matrix: np.ndarray) -> np.ndarray:
    # A matrix product would wake the linear algebra library's threads, which then spin.
    return np.einsum("ij,jn->in", matrix, vectors.T, order="C").T


def dot(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.einsum("ij,ij->i", a, b)


def unit(vectors: np.ndarray) -> np.ndarray:
    """Each row at length 1; straight up where it has no direction."""
    sizes = lengths(vectors)
    aimless = ~(sizes > 0)
    sizes[aimless] = 1
    units = vectors / sizes[:, None]
    units[aimless] = 0, 0, 1
    return units


def sums(groups: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    """The sum of the values, or of the rows, in each group."""
    if values.ndim == 2:
        return np.array([np.bincount(groups, column, count) for column in values.T], float).T
    return np.bincount(groups, values, count).astype(float, copy=False)


def maxima(groups: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    """The largest value in each group, NaN aside."""
    found = np.full(count, -np.inf)
    np.fmax.at(found, groups, values)
    return found


def leaders(groups: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    """The index of the largest value in each group. No group may be empty."""
    order = np.lexsort((-values, groups))
    return order[np.searchsorted(groups[order], np.arange(count))]


def repeated(keys: np.ndarray) -> np.ndarray:
    """For each key, whether it occurs more than once."""
    order = keys.argsort(kind="stable")
    ordered = keys[order]
    return _among_pairs(order, ordered[1:] == ordered[:-1])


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


def offsets(counts: np.ndarray) -> np.ndarray:
    """Where each run starts when runs of these lengths are laid end to end."""
    return counts.cumsum(axis=0) - counts


def spans(starts: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """The ranges of these starts and lengths, end to end."""
    return (starts - offsets(counts)).repeat(counts) + np.arange(counts.sum())


def hashes(*columns: np.ndarray) -> np.ndarray:
    """A 64-bit hash of each row."""
    mixed = np.ones(len(columns[0]), np.uint64)
    for column in columns:
        if column.dtype != np.uint64:
            column = column.astype(float, copy=False).view(np.uint64)
        mixed ^= column
        for _ in range(2):
            mixed ^= mixed >> _HALF
            mixed *= _GOLDEN
    return mixed


def _among_pairs(order: np.ndarray, is_pair: np.ndarray) -> np.ndarray:
    """For each item, whether it forms a pair with the one before or after it in `order`."""
    among = np.zeros(len(order), bool)
    among[order[1:][is_pair]] = among[order[:-1][is_pair]] = True
    return among
