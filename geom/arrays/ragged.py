"""Arrays of indices: groups of unequal size laid end to end, and pairs."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

import numpy as np

from .dtypes import Indices


def joined(groups: Sequence[Sequence[int]]) -> tuple[Indices, Indices]:
    """All the members, and the size of each group."""
    members = np.fromiter(chain.from_iterable(groups), np.intp)
    return members, np.fromiter(map(len, groups), np.intp)


def firsts(sizes: Indices) -> Indices:
    """Where each group begins."""
    return np.asarray(np.cumsum(sizes) - sizes)


def owners(sizes: Indices) -> Indices:
    """For each member its group."""
    return np.repeat(np.arange(len(sizes)), sizes)


def ranges(starts: Indices, sizes: Indices) -> Indices:
    """`range(start, start + size)` for each group."""
    return np.asarray(np.repeat(starts - firsts(sizes), sizes) + np.arange(sizes.sum()))


def neighbours(sizes: Indices) -> tuple[Indices, Indices]:
    """For each member the one before and the one after, where each group is a ring."""
    members, first = np.arange(sizes.sum()), firsts(sizes)
    before, after, last = members - 1, members + 1, first + sizes - 1
    before[first], after[last] = last, first
    return before, after


def distinct_pairs(first: Indices, second: Indices, count: int) -> tuple[Indices, Indices]:
    """Each pair once, in order. The second numbers are below `count`."""
    codes = np.sort(first.astype(np.int64) * count + second)  # numpy 1 has 32 bits on Windows
    ones, others = np.divmod(codes[np.diff(codes, prepend=-1) > 0], count)
    return ones, others
