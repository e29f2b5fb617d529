"""Vigneron and Yan's halving queries: a point that divides a piece of a track."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from fractions import Fraction

from ..exact import Time
from .motorcycle import Motorcycle

# Gives a time strictly between the two, or None if no halving is needed.
HalvingQuery = Callable[[Motorcycle, Time, Time], Time | None]

FEW_DIRECTIONS = 8


def halving_query_for(motorcycles: Sequence[Motorcycle]) -> HalvingQuery:
    lines: dict[tuple[int, int], set[Fraction]] = {}
    for m in motorcycles:
        x, y = m.direction()
        x, y = max((x, y), (-x, -y))
        lines.setdefault((x, y), set()).add(Fraction(y * m.x - x * m.y, m.d))
        if len(lines) > FEW_DIRECTIONS:
            return midpoint
    return MedianQuery({direction: sorted(offsets) for direction, offsets in lines.items()})


def midpoint(_: Motorcycle, first: Time, last: Time) -> Time:
    """Section 3.3: halve the length. A whole tick keeps the numbers short, where one will do."""
    low, high = first[0] // first[1], last[0] // last[1]
    if high - low > 3:
        return (low + high) // 2, 1
    middle = (Fraction(*first) + Fraction(*last)) / 2
    return middle.numerator, middle.denominator


class MedianQuery:
    """Section 3.2: leave at most three quarters of the crossings on either side.

    The supporting lines of one direction are sorted, so those that a piece crosses are a slice.
    """

    def __init__(self, offsets: dict[tuple[int, int], list[Fraction]]) -> None:
        self.offsets = offsets

    def __call__(self, m: Motorcycle, first: Time, last: Time) -> Time | None:
        medians = []
        for (x, y), offsets in self.offsets.items():
            offset, rate = y * m.x - x * m.y, y * m.vx - x * m.vy
            low, high = sorted(Fraction(offset * q + rate * p, m.d * q) for p, q in (first, last))
            crossed = range(bisect_right(offsets, low), bisect_left(offsets, high))
            if crossed:
                median = offsets[crossed[len(crossed) // 2]]
                medians.append(((median * m.d - offset) / rate, len(crossed)))
        weight = sum(count for _, count in medians)
        for time, count in sorted(medians):
            weight -= 2 * count
            if weight <= 0:
                return time.numerator, time.denominator
        return None
