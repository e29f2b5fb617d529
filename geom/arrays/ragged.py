"""Groups of unequal size in flat arrays, such as the corners of many faces.

Groups are given either by their `sizes`, with their members laid end to end, or by `groups`,
which names the group of each member.
"""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from .dtypes import Flags, Floats, Indices


def joined(groups: Sequence[Sequence[int]]) -> tuple[Indices, Indices]:
    """All the members, and the size of each group."""
    members = np.fromiter(chain.from_iterable(groups), np.intp)
    return members, np.fromiter(map(len, groups), np.intp)


def firsts(sizes: Indices) -> Indices:
    """Where each group begins. A table of sizes is taken column by column."""
    return np.asarray(sizes.cumsum(axis=0) - sizes)


def owners(sizes: Indices) -> Indices:
    """For each member its group."""
    return np.arange(len(sizes)).repeat(sizes)


def ranges(starts: Indices, sizes: Indices) -> Indices:
    """`range(start, start + size)` for each group."""
    shifts = (starts - firsts(sizes)).repeat(sizes)
    return np.asarray(shifts + np.arange(len(shifts)))


def runs_of(labels: Indices) -> tuple[Indices, Indices]:
    """Where each run of equal labels begins, and its size."""
    is_new = np.ones(len(labels) + 1, bool)
    is_new[1:-1] = labels[1:] != labels[:-1]
    [bounds] = is_new.nonzero()
    return bounds[:-1], bounds[1:] - bounds[:-1]


def neighbours(sizes: Indices) -> tuple[Indices, Indices]:
    """For each member the one before and the one after, where each group is a ring."""
    members, first = np.arange(sizes.sum()), firsts(sizes)
    before, after, last = members - 1, members + 1, first + sizes - 1
    before[first], after[last] = last, first
    return before, after


def sums(groups: Indices, values: Floats, count: int) -> Floats:
    """The sum of the values, or of the rows, in each of `count` groups."""
    if values.ndim == 2:
        return np.array([np.bincount(groups, column, count) for column in values.T], float).T
    return np.bincount(groups, values, count).astype(float, copy=False)


def maxima(groups: Indices, values: Floats, count: int) -> Floats:
    """The largest value in each of `count` groups, NaN aside."""
    found = np.full(count, -np.inf)
    np.fmax.at(found, groups, values)
    return found


def minima(groups: Indices, values: Floats, count: int) -> Floats:
    return -maxima(groups, -values, count)


def first_largest(groups: Indices, values: Floats, count: int) -> Indices:
    """The index of the first largest value in each of `count` groups; -1 for an empty one."""
    found = np.full(count, -1)
    best = np.flatnonzero(values == maxima(groups, values, count)[groups])[::-1]
    found[groups[best]] = best
    return found


def any_of(groups: Indices, flags: Flags, count: int) -> Flags:
    found = np.zeros(count, bool)
    found[groups[flags]] = True
    return found
