"""`motorcycle_graph`: floats in and out, exact in between."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from ..arrays.dtypes import Floats, Indices
from ..errors import FootprintError
from ..exact import MovingPoint, Plane, Time, earlier
from ..gc_pause import collector_paused
from ..options import read_options
from ..planar.predicates import Point
from .algorithms import make_race
from .motorcycle import Motorcycle, RigidWall

Launcher = Callable[[float, Point, tuple[int, ...]], Iterable[Sequence[float]] | None]
ExactPoint = tuple[Fraction, Fraction]


@dataclass(frozen=True, eq=False)
class MotorcycleGraph:
    """One row a motorcycle: those given, then those launched on the way."""

    starts: Floats  # (n, 2)
    velocities: Floats  # (n, 2)
    start_times: Floats
    times: Floats  # when each one stops; inf if it escapes
    ends: Floats  # (n, 2) where it stops; NaN if it escapes
    hit_motorcycles: Indices  # the motorcycle whose trace stopped it, or -1
    hit_walls: Indices  # the wall that stopped it, or -1


@collector_paused()
def motorcycle_graph(
    starts: ArrayLike,
    velocities: ArrayLike,
    *,
    walls: ArrayLike | None = None,
    start_times: ArrayLike | None = None,
    fuel: ArrayLike | None = None,
    launch: Launcher | None = None,
    algorithm: str | None = "auto",
) -> MotorcycleGraph:
    """Drive motorcycles in straight lines until each meets a trace or a wall, or has no fuel.

    `walls` are segments ((x, y), (x, y)). `start_times` and `fuel`, a driving time, are one number
    or one a motorcycle. Motorcycles that meet at one moment all crash. One that starts on a wall or
    a trace may drive off it, but not along it. `launch(time, point, crashed)` is called for each
    place and moment of a crash, and returns the velocities of motorcycles to start there and then.

    Every `algorithm` gives the same graph: "grid" is Huber and Held's, "cutting" Cheng and
    Vigneron's, "halving" Vigneron and Yan's, and "auto" the first on cells that follow the crowd.
    """
    algorithm = read_options({"algorithm": algorithm}).algorithm
    points = _read(starts, "starts", (-1, 2))
    speeds = _read(velocities, "velocities", (len(points), 2))
    segments = _read([] if walls is None else walls, "walls", (-1, 2, 2))
    delays = _read(0.0 if start_times is None else start_times, "start_times", (len(points),))
    tanks = _read(math.inf if fuel is None else fuel, "fuel", (len(points),), endless=True)
    frame = _IntegerGrid(np.concatenate([points, segments.reshape(-1, 2)]), speeds)
    rigid = []
    for index, (tail, head) in enumerate(segments.tolist()):
        if tail == head:
            raise FootprintError(f"wall {index} has no length", "remove it", (tail[0], tail[1]))
        rigid.append(RigidWall(index, frame.grid_point(tail), frame.grid_point(head)))
    grid_points = [frame.grid_point(point) for point in points.tolist()]
    for (x, y), velocity, delay, tank in zip(grid_points, speeds, delays.tolist(), tanks.tolist()):
        start = Fraction(delay) / frame.tick
        motorcycle = frame.add((Fraction(x), Fraction(y)), velocity, start)
        if tank < math.inf:
            motorcycle.empty = (start + Fraction(tank) / frame.tick).as_integer_ratio()
    race = make_race(frame.motorcycles, rigid, algorithm)
    for stopped in race.run():
        if launch is not None:
            for motorcycle in _launched(frame, stopped, launch):
                race.insert(motorcycle)
    return frame.graph()


class _IntegerGrid:
    """Units in which every given point is a grid point, and the motorcycles in those units."""

    def __init__(self, points: Floats, velocities: Floats) -> None:
        denominators = [value.as_integer_ratio()[1] for value in points.ravel().tolist()]
        self.unit: int = max(denominators, default=1) << 32
        extent = max(float(np.abs(points).max(initial=0)), 1 / self.unit)
        fastest = float(np.abs(velocities).max(initial=0)) or 1.0
        self.tick = Fraction(2) ** (math.frexp(extent)[1] - math.frexp(fastest)[1] - 64)
        self.motorcycles: list[Motorcycle] = []
        self.velocities: list[Floats] = []

    def grid_point(self, point: Sequence[float]) -> tuple[int, int]:
        return int(Fraction(point[0]) * self.unit), int(Fraction(point[1]) * self.unit)

    def add(self, point: ExactPoint, velocity: Floats, start: Fraction) -> Motorcycle:
        index = len(self.motorcycles)
        if not velocity.any():
            position = float(point[0] / self.unit), float(point[1] / self.unit)
            raise FootprintError(f"motorcycle {index} does not move", "give it a speed", position)
        vx, vy = (Fraction(v) * self.unit * self.tick for v in velocity.tolist())
        terms = point[0] - vx * start, point[1] - vy * start, vx, vy
        m = MovingPoint()
        m.d = math.lcm(*(term.denominator for term in terms))
        m.x, m.y, m.vx, m.vy = (term.numerator * m.d // term.denominator for term in terms)
        track = Plane(-m.vy * m.d, m.vx * m.d, m.vx * m.y - m.vy * m.x)
        self.motorcycles.append(Motorcycle(index, m, track, (start.numerator, start.denominator)))
        self.velocities.append(velocity)
        return self.motorcycles[-1]

    def seconds(self, time: Time | None) -> float:
        if time is None:
            return math.inf
        return time[0] * self.tick.numerator / (time[1] * self.tick.denominator)

    def graph(self) -> MotorcycleGraph:
        fleet, nowhere = self.motorcycles, (math.nan, math.nan)

        def hits(kind: type[Motorcycle | RigidWall]) -> Indices:
            return np.array(
                [m.hit.index if isinstance(m.hit, kind) else -1 for m in fleet], np.intp
            )

        ends = [m.position(m.stop, self.unit) if m.stop else nowhere for m in fleet]
        return MotorcycleGraph(
            starts=np.array([m.position(m.start, self.unit) for m in fleet]).reshape(-1, 2),
            velocities=np.array(self.velocities).reshape(-1, 2),
            start_times=np.array([self.seconds(m.start) for m in fleet]),
            times=np.array([self.seconds(m.stop) for m in fleet]),
            ends=np.array(ends).reshape(-1, 2),
            hit_motorcycles=hits(Motorcycle),
            hit_walls=hits(RigidWall),
        )


def _launched(frame: _IntegerGrid, stopped: list[Motorcycle], launch: Launcher) -> list[Motorcycle]:
    stop = stopped[0].stop
    assert stop is not None
    now = Fraction(*stop)
    places: dict[ExactPoint, list[int]] = {}
    for m in sorted(stopped, key=lambda m: m.index):
        if m.hit is not None and earlier(m.start, stop):  # or a blocked launch would never end
            place = (m.x + m.vx * now) / m.d, (m.y + m.vy * now) / m.d
            places.setdefault(place, []).append(m.index)
    launched = []
    for place, crashed in places.items():
        point = float(place[0] / frame.unit), float(place[1] / frame.unit)
        answer = launch(frame.seconds(stop), point, tuple(crashed))
        velocities = _read([] if answer is None else list(answer), "launched velocities", (-1, 2))
        launched += [frame.add(place, velocity, now) for velocity in velocities]
    return launched


def _read(given: ArrayLike, name: str, shape: tuple[int, ...], endless: bool = False) -> Floats:
    """`given` as an array of `shape`, where -1 is any length; `endless` admits 0 to infinity."""
    remedy = f"give an array of shape {shape}".replace("-1", "n")
    try:
        array = np.asarray(given, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise FootprintError(f"{name} is not an array of numbers", remedy) from None
    if array.ndim == 0 and len(shape) == 1:
        array = np.full(shape, array)
    elif array.size == 0:
        array = array.reshape(0, *shape[1:])
    if array.ndim == 0 or array.shape[1:] != shape[1:] or shape[0] not in (-1, len(array)):
        raise FootprintError(f"{name} has shape {array.shape}", remedy)
    wrong = np.argwhere(~(array >= 0) if endless else ~np.isfinite(array))
    if len(wrong):
        remedy = "give a time of 0 or more" if endless else "give finite numbers"
        raise FootprintError(f"{name}[{wrong[0, 0]}] is {array[wrong[0, 0]]}", remedy)
    return array
