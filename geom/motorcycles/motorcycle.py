"""Motorcycles and walls, and when one runs into another."""

from __future__ import annotations

import math
from fractions import Fraction

from ..exact import MovingPoint, Plane, Time, earlier


class RigidWall(Plane):
    """A rigid segment between two distinct grid points."""

    __slots__ = ("head", "index", "tail")

    def __init__(self, index: int, tail: tuple[int, int], head: tuple[int, int]) -> None:
        a, b = tail[1] - head[1], head[0] - tail[0]
        super().__init__(a, b, a * tail[0] + b * tail[1])
        self.index, self.tail, self.head = index, tail, head

    def as_ray(self, ticks: int) -> MovingPoint:
        """A point that is at the tail at time 0, and at the head after `ticks`."""
        ray = MovingPoint()
        ray.x, ray.y, ray.d = self.tail[0] * ticks, self.tail[1] * ticks, ticks
        ray.vx, ray.vy = self.b, -self.a
        return ray


class Motorcycle(MovingPoint):
    """A point that drives along `track` from `start` until `stop`, leaving a trace."""

    __slots__ = ("empty", "hit", "index", "kin", "start", "stop", "track")

    def __init__(self, index: int, motion: MovingPoint, track: Plane, start: Time = (0, 1)) -> None:
        self.x, self.y, self.d = motion.x, motion.y, motion.d
        self.vx, self.vy = motion.vx, motion.vy
        self.index, self.track, self.start = index, track, start
        self.empty: Time | None = None  # when its fuel runs out
        self.kin: tuple[Motorcycle | RigidWall, ...] = ()  # it crosses them unharmed, and they it
        self.stop: Time | None = None
        self.hit: Motorcycle | RigidWall | None = None

    def direction(self) -> tuple[int, int]:
        """The velocity in lowest terms."""
        factor = math.gcd(self.vx, self.vy)
        return self.vx // factor, self.vy // factor

    def reaches(self, time: Time) -> bool:
        """Whether, for all that is known yet, it drives until `time`."""
        return self.stop is None or not earlier(self.stop, time)

    def crash_on_wall(self, wall: RigidWall) -> Time | None:
        """The first moment after its start at which it is on the wall."""
        track = self.track
        tail = track.a * wall.tail[0] + track.b * wall.tail[1] - track.c
        head = track.a * wall.head[0] + track.b * wall.head[1] - track.c
        if (tail > 0 and head > 0) or (tail < 0 and head < 0):
            return None
        if tail or head:
            time = self.arrival(wall)
            return time if earlier(self.start, time) else None
        first, last = sorted(self._passes(x, y, 1) for x, y in (wall.tail, wall.head))
        return self._first_moment(first, last)

    def crash_in_line(self, other: Motorcycle) -> Time | None:
        """The first moment after its start at which it is on the trace of a collinear `other`.

        At time t it is where the other is at `s = rate·t + lag`. That place is on the trace if the
        other has started by s, has not stopped before s, and s is no later than t.
        """
        lag = other._passes(self.x, self.y, self.d)
        rate = other._passes(self.x + self.vx, self.y + self.vy, self.d) - lag
        conditions = [(-rate, lag - Fraction(*other.start)), (rate - 1, -lag)]  # factor·t ≤ bound
        if end := other.stop or other.empty:
            conditions.append((rate, Fraction(*end) - lag))
        if any(factor == 0 and bound < 0 for factor, bound in conditions):
            return None
        return self._first_moment(
            max((bound / factor for factor, bound in conditions if factor < 0), default=None),
            min((bound / factor for factor, bound in conditions if factor > 0), default=None),
        )

    def _passes(self, x: int, y: int, d: int) -> Fraction:
        """When it is at (x / d, y / d), a point on its line."""
        if self.vx:
            return Fraction(x * self.d - self.x * d, self.vx * d)
        return Fraction(y * self.d - self.y * d, self.vy * d)

    def _first_moment(self, first: Fraction | None, last: Fraction | None) -> Time | None:
        start = Fraction(*self.start)
        time = start if first is None else max(first, start)
        if last is not None and (last <= start or last < time):
            return None
        return time.numerator, time.denominator
