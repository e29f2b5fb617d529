"""Find equal, close and connected items by sorting their keys, without a loop over them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .dtypes import Flags, Indices
from .ragged import owners, ranges

Keys = NDArray[Any]

_HALF, _GOLDEN = np.uint64(32), np.uint64(0x9E3779B97F4A7C15)


def repeated(keys: Keys) -> Flags:
    """For each key, whether it occurs more than once."""
    order = keys.argsort(kind="stable")
    ordered = keys[order]
    return paired(order, ordered[1:] == ordered[:-1])


def paired(order: Indices, is_pair: Flags) -> Flags:
    """For each item, whether it forms a pair with the one before or after it in `order`."""
    found = np.zeros(len(order), bool)
    found[order[1:][is_pair]] = found[order[:-1][is_pair]] = True
    return found


def pairs_within(keys: Keys, reach: Keys | int) -> tuple[Indices, Indices]:
    """Every pair i, j with keys[i] ≤ keys[j] ≤ keys[i] + reach[i], once."""
    order, after = np.argsort(keys, kind="stable"), np.arange(1, len(keys) + 1)
    counts = np.searchsorted(keys[order], (keys + reach)[order], side="right") - after
    return order[owners(counts)], order[ranges(after, counts)]


def pair_codes(first: Indices, second: Indices, count: int) -> Indices:
    """One number for each pair. The second numbers are below `count`."""
    return np.asarray(first.astype(np.int64) * count + second)  # numpy 1 has 32 bits on Windows


def distinct_pairs(first: Indices, second: Indices, count: int) -> tuple[Indices, Indices]:
    """Each pair once, in order. The second numbers are below `count`."""
    codes = np.sort(pair_codes(first, second, count))
    ones, others = np.divmod(codes[np.diff(codes, prepend=-1) > 0], count)
    return ones, others


def components(count: int, a: Indices, b: Indices) -> Indices:
    """For each node of the graph with links a[i]–b[i], the lowest node that it is joined to."""
    labels = np.arange(count)
    while (apart := labels[a] != labels[b]).any():
        a, b = labels[a[apart]], labels[b[apart]]
        np.minimum.at(labels, np.maximum(a, b), np.minimum(a, b))
        while ((jumped := labels[labels]) != labels).any():
            labels = jumped
    return labels


def hashes(*columns: Keys) -> NDArray[np.uint64]:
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
