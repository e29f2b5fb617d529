"""Mend a finished motorcycle graph after a few riders have been added, removed or changed.

A vertex event is known only once its riders have met, and its window reaches back before that, so
the race cannot take it in its stride. But the graph is the only one in which every rider stops at
the first thing in its way. So drive a changed rider again among the traces as they lie, and then
those that it now stops or lets through, earliest first, until none is left.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from heapq import heappop, heappush

import numpy as np

from ..exact import Time, earlier
from ..motorcycles.motorcycle import Wall
from ..wavefront.frame import UNIT
from .lines import MARGIN
from .valley_motorcycle import Rider

FAR = 4 * UNIT  # a rider that escapes is drawn so far


class Traces:
    """The walls and the traces, with their ends in floats: a scan spares most exact tests."""

    def __init__(self, walls: Sequence[Wall], riders: Sequence[Rider]) -> None:
        self.items: list[Wall | Rider] = [*walls, *riders]
        self.rows = {rider: row for row, rider in enumerate(riders, len(walls))}
        ends = [tuple(value / UNIT for value in (*wall.tail, *wall.head)) for wall in walls]
        self.ends = np.array(ends + [_ends(rider) for rider in riders]).T.copy()

    def mend(self, changed: Collection[Rider]) -> set[Rider]:
        """Set `stop` and `hit` as a new race would. Returns the riders that drove again."""
        new = [rider for rider in changed if rider not in self.rows]
        self.rows.update((rider, row) for row, rider in enumerate(new, len(self.items)))
        self.items += new
        self.ends = np.hstack([self.ends, np.full((4, len(new)), math.nan)])
        queue = sorted((rider.start[0] // rider.start[1], self.rows[rider]) for rider in changed)
        due, driven = set(changed), set()
        while queue:
            rider = self.items[heappop(queue)[1]]
            if isinstance(rider, Rider) and rider in due:
                due.remove(rider)
                driven.add(rider)
                for (n, m), other in _upset(rider, self._drive(rider)):
                    due.add(other)
                    heappush(queue, (n // m, self.rows[other]))
        return driven

    def _drive(self, rider: Rider) -> list[Rider]:
        """Stop it at the first thing in its way. Returns those near its old trace or its new."""
        row, heading = self.rows[rider], rider.velocity / abs(rider.velocity)
        start = complex(*rider.position(rider.start, UNIT))

        def along(x: float, y: float) -> float:
            return ((complex(x, y) - start) / heading).real

        old = [0.0, along(*self.ends[:2, row]), along(*self.ends[2:, row])]  # NaN never wins
        rider.stop, rider.hit, near = rider.empty, None, []
        end = max(*old, along(*_ends(rider)[2:]))
        for distance, item in self._ahead(start, heading, min(old)):
            if distance > end + MARGIN:
                break
            if isinstance(item, Rider):
                near.append(item)
            time = rider.crash_on_wall(item) if isinstance(item, Wall) else _crash(rider, item)
            if time and rider.reaches(time):
                rider.stop, rider.hit = time, item
                end = max(*old, along(*rider.position(time, UNIT)))
        self.ends[:, row] = _ends(rider)
        return near

    def _ahead(
        self, start: complex, heading: complex, least: float
    ) -> Iterator[tuple[float, Wall | Rider]]:
        """All that may touch a line beyond `least`, by how far along it they begin."""
        xs, ys, (a, b) = self.ends[::2], self.ends[1::2], (heading.real, heading.imag)
        sides = a * ys - b * xs - (start / heading).imag
        rows = np.flatnonzero((np.minimum(*sides) < MARGIN) & (np.maximum(*sides) > -MARGIN))
        along = np.sort(a * xs[:, rows] + b * ys[:, rows] - (start / heading).real, axis=0)
        for first, last, row in sorted(zip(*along.tolist(), rows.tolist())):
            if last > least - MARGIN:
                yield first, self.items[row]


def _ends(rider: Rider) -> tuple[float, ...]:
    stop = rider.stop or (rider.passes(rider.near(rider.start[0] // rider.start[1]), FAR), 1)
    return *rider.position(rider.start, UNIT), *rider.position(stop, UNIT)


def _crash(rider: Rider, other: Rider) -> Time | None:
    """When it runs into the other's trace, by the race's rules. No two share a line."""
    if other is rider or other in rider.kin:
        return None
    time, laid = rider.arrival(other.track), other.arrival(rider.track)
    if not earlier(rider.start, time) or earlier(laid, other.start) or not other.reaches(laid):
        return None
    lag = time[0] * laid[1] - laid[0] * time[1] or rider.index - other.index
    return time if time[1] and lag > 0 else None


def _upset(rider: Rider, near: Sequence[Rider]) -> Iterator[tuple[Time, Rider]]:
    """Those that its trace should stop and does not, or stops and should not, and when."""
    for other in near:
        time = _crash(other, rider)
        if other.hit is rider:
            if time is None and other.stop is not None:
                yield other.stop, other
        elif time and (other.stop is None or earlier(time, other.stop)):
            yield time, other
