"""Text in bulk: a column holds a piece of every row, and numpy puts the rows together.

A column is an array of byte strings, or one string for all rows. Numpy pads short strings with zero
bytes, which are dropped at the end. Numbers are looked up in tables, a few digits at a time.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from ...geom.arrays.dtypes import Floats, Indices

Strings = NDArray[np.bytes_]
Column = Strings | bytes

DIGITS = 4  # in one column
BASE = 10**DIGITS


def paragraphs(columns: Sequence[Column], starts: Indices) -> list[str]:
    """The text of the rows, cut before each of the rows `starts`. They rise, and begin with 0."""
    arrays = np.broadcast_arrays(*columns)
    marks = np.zeros(len(arrays[0]), "S1")
    marks[starts] = b"\f"
    table = np.rec.fromarrays([marks, *arrays])
    return table.tobytes().translate(None, b"\0").decode("ascii").split("\f")[1:]


def integers(values: Floats | Indices) -> list[Strings]:
    """Whole numbers that are not negative."""
    columns: list[Strings] = []
    while not columns or values.any():
        values, last = _divided(values, BASE)
        table = _groups(is_units=not columns)
        columns.insert(0, table.take(last + BASE * (values > 0)))
    return columns


def decimals(values: Floats, places: int) -> list[Column]:
    """With so many digits after the point."""
    rest = np.nan_to_num(np.rint(values * 10**places))
    signs = np.array([b"", b"-"]).take(rest < 0)
    rest, fraction = np.abs(rest), []
    for left in range(places, 0, -DIGITS):
        width = min(left, DIGITS)
        rest, last = _divided(rest, 10**width)
        fraction.append(_padded(width).take(last))
    return [signs, *integers(rest), b".", *fraction[::-1]]


def _divided(values: Floats | Indices, divisor: int) -> tuple[Floats, Indices]:
    """Like `divmod`, which is slow for floats. Integers could not hold every coordinate."""
    quotients = np.floor(values / divisor)
    return quotients, np.clip(values - quotients * divisor, 0, divisor - 1).astype(np.intp)


@cache
def _padded(width: int) -> Strings:
    return np.array([b"%0*d" % (width, number) for number in range(10**width)])


@cache
def _groups(is_units: bool) -> Strings:
    """Each group of digits as it leads a number, and then each as it follows another."""
    leading = [b"%d" % number if number or is_units else b"" for number in range(BASE)]
    return np.concatenate([leading, _padded(DIGITS)])
