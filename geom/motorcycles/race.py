"""Huber and Held's algorithm: switch and crash events in order of time, on a grid."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..exact import EventQueue, Time, earlier
from .grid import Grid, Leg
from .motorcycle import Motorcycle, Wall


class Switch(NamedTuple):
    """A motorcycle starts, or enters new cells."""

    motorcycle: Motorcycle
    legs: Iterator[Leg]
    seen: set[Motorcycle | Wall]


class Crash(NamedTuple):
    """A motorcycle stops, unless it has already or the trace in its way never gets there."""

    motorcycle: Motorcycle
    obstacle: Motorcycle | Wall | None  # None: out of fuel
    laid: Time | None = None  # when a crossing motorcycle passes the place


class Race:
    """Drives motorcycles until each has stopped or escaped, setting its `stop` and `hit`.

    Motorcycles that meet at one moment all crash. With `right_of_way` the one of lowest index
    drives on instead, so that every trace ends on another and the cells between them are convex.
    """

    def __init__(
        self, walls: Sequence[Wall], bounds: Sequence[tuple[int, int]], right_of_way: bool = False
    ) -> None:
        self.right_of_way = right_of_way
        self.queue: EventQueue[Switch | Crash] = EventQueue()
        self.grid = Grid(bounds)
        self.traces: defaultdict[int, list[Motorcycle]] = defaultdict(list)
        self.walls: defaultdict[int, list[Wall]] = defaultdict(list)
        for wall in walls:
            for cell in self.grid.cells(wall):
                self.walls[cell].append(wall)

    def insert(self, motorcycle: Motorcycle, empty: Time | None = None) -> None:
        """Add a motorcycle that starts now or later, and whose fuel lasts until `empty`."""
        n, m = motorcycle.start
        x = (motorcycle.x * m + motorcycle.vx * n) // (motorcycle.d * m)
        y = (motorcycle.y * m + motorcycle.vy * n) // (motorcycle.d * m)
        legs = self.grid.legs(motorcycle.track, (x, y))
        self.queue.push(motorcycle.start, Switch(motorcycle, legs, {motorcycle}))
        if empty is not None:
            self.queue.push(empty, Crash(motorcycle, None))

    def run(self) -> Iterator[list[Motorcycle]]:
        """Yield the motorcycles that stop at each moment; the caller may then insert others."""
        while events := self.queue.pop():
            now = events[0].time
            switches = [event.item for event in events if isinstance(event.item, Switch)]
            crashes = [event for event in events if isinstance(event.item, Crash)]
            if switches:  # they may find more crashes at this moment, and all are judged together
                for switch in switches:
                    self._switch(switch)
                for event in crashes:
                    self.queue.restore(event)
                continue
            real = [
                e.item for e in crashes if isinstance(e.item, Crash) and self._is_real(e.item, now)
            ]
            stopped = []
            for motorcycle, obstacle, _ in sorted(real, key=_precedence):
                if motorcycle.stop is None:
                    motorcycle.stop, motorcycle.hit = now, obstacle
                    stopped.append(motorcycle)
            if stopped:
                yield stopped

    def _switch(self, switch: Switch) -> None:
        motorcycle, legs, seen = switch
        if motorcycle.stop is not None:
            return
        cells, border = next(legs)
        for cell in cells:
            for wall in self.walls.get(cell, ()):
                if wall not in seen:
                    seen.add(wall)
                    if time := motorcycle.crash_on_wall(wall):
                        self.queue.push(time, Crash(motorcycle, wall))
            for other in self.traces[cell]:
                if other not in seen:
                    seen.add(other)
                    self._predict(motorcycle, other)
            self.traces[cell].append(motorcycle)
        if border is not None:
            self.queue.push(motorcycle.arrival(border), switch)

    def _predict(self, first: Motorcycle, second: Motorcycle) -> None:
        one = first.arrival(second.track)
        if one[1] == 0:
            if one[0] == 0:
                self._predict_in_line(first, second)
                self._predict_in_line(second, first)
            return
        if earlier(one, first.start):
            return
        two = second.arrival(first.track)
        if earlier(two, second.start):
            return
        lag = one[0] * two[1] - two[0] * one[1]
        if lag == 0 and self.right_of_way:
            lag = first.index - second.index
        if lag >= 0 and earlier(first.start, one):
            self.queue.push(one, Crash(first, second, two))
        if lag <= 0 and second.stop is None and earlier(second.start, two):
            self.queue.push(two, Crash(second, first, one))

    def _predict_in_line(self, motorcycle: Motorcycle, other: Motorcycle) -> None:
        if motorcycle.stop is None and (time := motorcycle.crash_in_line(other)):
            self.queue.push(time, Crash(motorcycle, other))

    def _is_real(self, crash: Crash, now: Time) -> bool:
        motorcycle, obstacle, laid = crash
        if motorcycle.stop is not None:
            return False
        if not isinstance(obstacle, Motorcycle):
            return True
        if laid is not None:
            return obstacle.reaches(laid)
        time = motorcycle.crash_in_line(obstacle)
        if time is not None and earlier(now, time):  # the oncoming one has stopped short
            self.queue.push(time, crash)
            return False
        return time is not None


def _precedence(crash: Crash) -> tuple[int, int]:
    """Of all that stops a motorcycle at once, a wall is blamed first and its fuel last."""
    if crash.obstacle is None:
        return 2, 0
    return isinstance(crash.obstacle, Motorcycle), crash.obstacle.index
