"""Mend a finished motorcycle graph after a few motorcycles have been added, removed or changed.

A vertex event is known only once its motorcycles have met, and it changes their tracks before that
moment, so the race cannot handle it. But there is only one graph in which every motorcycle stops at
the first thing in its way. So drive a changed motorcycle again among the traces as they lie, and
then those that it now stops or lets through, earliest first, until none is left.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from heapq import heappop, heappush

import numpy as np

from ..exact import Time, earlier
from ..motorcycles.motorcycle import RigidWall
from ..tolerances import ROUNDING
from ..wavefront.frame import UNIT
from .valley_motorcycle import ValleyMotorcycle

Stop = tuple[Time, ValleyMotorcycle]

FAR = 4 * UNIT  # a motorcycle that escapes is drawn so far


class Traces:
    """The walls and the traces, with their ends in floats: a scan spares most exact tests."""

    def __init__(self, walls: Sequence[RigidWall], motorcycles: Sequence[ValleyMotorcycle]) -> None:
        self.items: list[RigidWall | ValleyMotorcycle] = [*walls, *motorcycles]
        self.rows = {m: row for row, m in enumerate(motorcycles, len(walls))}
        ends = [tuple(value / UNIT for value in (*wall.tail, *wall.head)) for wall in walls]
        self.ends = np.array(ends + [_ends(m) for m in motorcycles]).T.copy()

    def mend(self, changed: Collection[ValleyMotorcycle]) -> set[ValleyMotorcycle]:
        """Set `stop` and `hit` as a new race would. Returns the motorcycles that drove again."""
        new = [m for m in changed if m not in self.rows]
        self.rows.update((m, row) for row, m in enumerate(new, len(self.items)))
        self.items += new
        self.ends = np.hstack([self.ends, np.full((4, len(new)), math.nan)])
        queue = sorted((m.start[0] // m.start[1], self.rows[m]) for m in changed)
        due, driven = set(changed), set()
        while queue:
            motorcycle = self.items[heappop(queue)[1]]
            if isinstance(motorcycle, ValleyMotorcycle) and motorcycle in due:
                due.remove(motorcycle)
                driven.add(motorcycle)
                for (n, m), other in _affected(motorcycle, self._drive(motorcycle)):
                    due.add(other)
                    heappush(queue, (n // m, self.rows[other]))
        return driven

    def _drive(self, motorcycle: ValleyMotorcycle) -> list[ValleyMotorcycle]:
        """Stop it at the first thing in its way. Returns those near its old trace or its new."""
        row, heading = self.rows[motorcycle], motorcycle.velocity / abs(motorcycle.velocity)
        start = complex(*motorcycle.position(motorcycle.start, UNIT))

        def along(x: float, y: float) -> float:
            return ((complex(x, y) - start) / heading).real

        old = [0.0, along(*self.ends[:2, row]), along(*self.ends[2:, row])]  # NaN never wins
        motorcycle.stop, motorcycle.hit, near = motorcycle.empty, None, []
        end = max(*old, along(*_ends(motorcycle)[2:]))
        for distance, item in self._ahead(start, heading, min(old)):
            if distance > end + ROUNDING:
                break
            if isinstance(item, ValleyMotorcycle):
                near.append(item)
                time = _crash(motorcycle, item)
            else:
                time = motorcycle.crash_on_wall(item)
            if time and motorcycle.reaches(time):
                motorcycle.stop, motorcycle.hit = time, item
                end = max(*old, along(*motorcycle.position(time, UNIT)))
        self.ends[:, row] = _ends(motorcycle)
        return near

    def _ahead(
        self, start: complex, heading: complex, least: float
    ) -> Iterator[tuple[float, RigidWall | ValleyMotorcycle]]:
        """All that may touch a line beyond `least`, by how far along it they begin."""
        xs, ys, (a, b) = self.ends[::2], self.ends[1::2], (heading.real, heading.imag)
        sides = a * ys - b * xs - (start / heading).imag
        rows = np.flatnonzero((np.minimum(*sides) < ROUNDING) & (np.maximum(*sides) > -ROUNDING))
        along = np.sort(a * xs[:, rows] + b * ys[:, rows] - (start / heading).real, axis=0)
        for first, last, row in sorted(zip(*along.tolist(), rows.tolist())):
            if last > least - ROUNDING:
                yield first, self.items[row]


def _ends(m: ValleyMotorcycle) -> tuple[float, ...]:
    stop = m.stop or (m.passes(m.near(m.start[0] // m.start[1]), FAR), 1)
    return *m.position(m.start, UNIT), *m.position(stop, UNIT)


def _crash(motorcycle: ValleyMotorcycle, other: ValleyMotorcycle) -> Time | None:
    """When it runs into the other's trace, by the race's rules. No two share a line."""
    if other is motorcycle or other in motorcycle.kin:
        return None
    time, laid = motorcycle.arrival(other.track), other.arrival(motorcycle.track)
    if not earlier(motorcycle.start, time) or earlier(laid, other.start) or not other.reaches(laid):
        return None
    lag = time[0] * laid[1] - laid[0] * time[1] or motorcycle.index - other.index
    return time if time[1] and lag > 0 else None


def _affected(m: ValleyMotorcycle, near: Sequence[ValleyMotorcycle]) -> Iterator[Stop]:
    """Those that its trace should stop and does not, or stops and should not, and when."""
    for other in near:
        time = _crash(other, m)
        if other.hit is m:
            if time is None and other.stop is not None:
                yield other.stop, other
        elif time and (other.stop is None or earlier(time, other.stop)):
            yield time, other
