"""Exact kinetic geometry in integers: moving lines, moving points, and a queue of their events."""

from heapq import heapify, heappop, heappush
from typing import Generic, TypeVar

Time = tuple[int, int]  # numerator and positive denominator, in ticks
GridPoint = tuple[int, int]
Item = TypeVar("Item")

WEEDING = 2000  # pushes, at least, before a queue is rid of its cancelled events


def earlier(first: Time, second: Time) -> bool:
    return first[0] * second[1] < second[0] * first[1]


class Plane:
    """The line `a·x + b·y − w·t = c`, which heads along (b, −a) and moves to its left.

    With time as height it is a plane, and a vertical one if `w` is 0.
    """

    __slots__ = ("a", "b", "c", "w")

    def __init__(self, a: int, b: int, c: int, w: int = 0) -> None:
        self.a, self.b, self.c, self.w = a, b, c, w


class MovingPoint:
    """The point ((x + vx·t) / d, (y + vy·t) / d), where d is positive."""

    __slots__ = ("d", "vx", "vy", "x", "y")
    x: int
    y: int
    vx: int
    vy: int
    d: int

    def near(self, tick: int) -> tuple[int, int]:
        """The position at `tick`, rounded down to the grid."""
        return (self.x + self.vx * tick) // self.d, (self.y + self.vy * tick) // self.d

    def position(self, time: Time, unit: int) -> tuple[float, float]:
        """The position at `time`, in multiples of `unit`, correctly rounded."""
        n, m = time
        scale = self.d * m * unit
        return (self.x * m + self.vx * n) / scale, (self.y * m + self.vy * n) / scale

    def arrival(self, line: Plane) -> Time:
        """When it is on the still `line`. The denominator is 0 if it moves parallel to it."""
        gap = line.c * self.d - line.a * self.x - line.b * self.y
        rate = line.a * self.vx + line.b * self.vy
        return (gap, rate) if rate >= 0 else (-gap, -rate)


class Event(Generic[Item]):
    """A queue entry. Setting `item` to None cancels it."""

    __slots__ = ("item", "time")

    def __init__(self, time: Time, item: Item) -> None:
        self.time = time
        self.item: Item | None = item


class EventQueue(Generic[Item]):
    """Events in exact order of time.

    The heap sorts by whole ticks, which is cheap. Only events within one tick are cross-multiplied.
    """

    def __init__(self) -> None:
        self._heap: list[tuple[int, int, Event[Item]]] = []
        self._serial = 0
        self._next_weeding = WEEDING

    def push(self, time: Time, item: Item) -> Event[Item]:
        event = Event(time, item)
        self._serial += 1
        heappush(self._heap, (time[0] // time[1], self._serial, event))
        return event

    def restore(self, event: Event[Item]) -> None:
        """Put back an event that was popped but not handled."""
        self._serial += 1
        heappush(self._heap, (event.time[0] // event.time[1], self._serial, event))

    def has_before(self, time: float) -> bool:
        """Whether an event is due in a tick that ends by `time`."""
        heap = self._heap
        while heap and heap[0][2].item is None:
            heappop(heap)
        return bool(heap) and heap[0][0] + 1 <= time

    def pop(self) -> list[Event[Item]]:
        """Remove all the events that share the earliest time; none if the queue is empty."""
        heap = self._heap
        if self._serial > self._next_weeding:  # cancelled events fill memory, and slow the heap
            heap[:] = [entry for entry in heap if entry[2].item is not None]
            heapify(heap)
            self._next_weeding = self._serial + len(heap) // 2 + WEEDING
        while heap:
            tick, _, event = heappop(heap)
            if event.item is not None:
                break
        else:
            return []
        first, later = [event], []
        while heap and heap[0][0] == tick:
            event = heappop(heap)[2]
            if event.item is None:
                continue
            lag = event.time[0] * first[0].time[1] - first[0].time[0] * event.time[1]
            if lag == 0:
                first.append(event)
            elif lag > 0:
                later.append(event)
            else:
                later += first
                first = [event]
        for event in later:
            self.restore(event)
        return first
