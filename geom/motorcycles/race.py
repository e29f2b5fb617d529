"""What all the algorithms share: crashes, predicted for a pair and judged in order of time."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..exact import Event, EventQueue, Time, earlier
from .motorcycle import Motorcycle, RigidWall


class Crash(NamedTuple):
    """A motorcycle stops, unless it has already or the trace in its way never gets there."""

    motorcycle: Motorcycle
    obstacle: Motorcycle | RigidWall | None  # None: out of fuel
    laid: Time | None = None  # when a crossing motorcycle passes the place


class Race:
    """Drives motorcycles until each has stopped or escaped, setting its `stop` and `hit`.

    This one pairs each with every wall and every other, which is quickest for a handful. The
    algorithms differ from it only in how they find the pairs worth a prediction.

    Motorcycles that meet at one moment all crash. With `right_of_way` the one of lowest index
    drives on instead, so that every trace ends on another and the cells between them are convex.
    """

    def __init__(self, walls: Sequence[RigidWall], right_of_way: bool) -> None:
        self.right_of_way = right_of_way
        self.queue: EventQueue[Motorcycle | Crash] = EventQueue()
        self.moves = 0  # the events that were not crashes
        self._obstacles: list[Motorcycle | RigidWall] = list(walls)

    def insert(self, motorcycle: Motorcycle) -> None:
        """Add a motorcycle that starts now or later."""
        if motorcycle.empty is not None:
            self.queue.push(motorcycle.empty, Crash(motorcycle, None))
        self.enter(motorcycle)

    def enter(self, motorcycle: Motorcycle) -> None:
        for obstacle in self._obstacles:
            self.predict(motorcycle, obstacle)
        self._obstacles.append(motorcycle)

    def move(self, motorcycle: Motorcycle) -> None:
        """Handle an event that `enter` or an earlier move has queued for a driving motorcycle."""

    def halt(self, motorcycle: Motorcycle) -> None:
        """Take note that a motorcycle has stopped."""

    def moments(self) -> Iterator[list[Event[Motorcycle | Crash]]]:
        """The events of each moment in turn."""
        while events := self.queue.pop():
            yield events

    def run(self) -> Iterator[list[Motorcycle]]:
        """Yield the motorcycles that stop at each moment; the caller may then insert others."""
        for events in self.moments():
            now, crashes, has_moved = events[0].time, [], False
            for event in events:
                item = event.item
                if isinstance(item, Crash):
                    crashes.append(item)
                elif item is not None and item.stop is None:
                    self.moves += 1
                    self.move(item)
                    has_moved = True
            if has_moved:  # that may find more crashes at this moment, and all are judged together
                for crash in crashes:
                    self.queue.push(now, crash)
                continue
            real = [crash for crash in crashes if self._is_real(crash, now)]
            if len(real) > 1:
                real.sort(key=_precedence)
            stopped = []
            for motorcycle, obstacle, _ in real:
                if motorcycle.stop is None:
                    motorcycle.stop, motorcycle.hit = now, obstacle
                    self.halt(motorcycle)
                    stopped.append(motorcycle)
            if stopped:
                yield stopped

    def predict(self, first: Motorcycle, second: Motorcycle | RigidWall) -> None:
        """Queue the crash that a driving motorcycle and an obstacle would have if left alone."""
        if second is first or second in first.kin:
            return
        if isinstance(second, RigidWall):
            if time := first.crash_on_wall(second):
                self.queue.push(time, Crash(first, second))
            return
        one = first.arrival(second.track)
        if one[1] == 0:
            if one[0] == 0:
                self._predict_in_line(first, second)
                self._predict_in_line(second, first)
            return
        if earlier(one, first.start):
            return
        two = second.arrival(first.track)
        if earlier(two, second.start) or not second.reaches(two):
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
