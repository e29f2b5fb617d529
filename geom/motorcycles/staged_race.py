"""The race inside a footprint, where no motorcycle joins later and none escapes.

It is run in stages of growing length. Floats list the crossings of a whole stage at once, each with
a time before which it cannot be a crash. By that time most have lost their motorcycle or their
trace, and only the rest are predicted exactly.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ..arrays.dtypes import Floats, Indices
from ..exact import Event
from ..tolerances import ROUNDING
from .motorcycle import Motorcycle, RigidWall
from .race import Crash, Race
from .stage_filter import BLOCK, StrokeTable, crossings

GROWTH = 1.5  # of the time from one stage's end to the next; longer stages list more crossings
SPARSE = 3  # crossings for each motorcycle; after a stage with fewer, the growth is squared
SHORTEST = 0.75  # a stage lasts until half the motorcycles have gone this share of a typical wall
HANDFUL = 400  # risks that are filtered together, just before they are due
ACROSS = 1.5  # no trace in the unit square is as long


class StagedRace(Race):
    """Rows are the motorcycles, which start together within a hair of time 0, and then the walls.

    Lengths are in units of the walls' extent, and times in ticks.
    """

    def __init__(
        self, motorcycles: Sequence[Motorcycle], walls: Sequence[RigidWall], right_of_way: bool
    ) -> None:
        super().__init__((), right_of_way)
        self.motorcycles = motorcycles
        self.obstacles: list[Motorcycle | RigidWall] = [*motorcycles, *walls]
        starts = [complex(m.x / m.d, m.y / m.d) for m in motorcycles]
        steps = [complex(m.vx / m.d, m.vy / m.d) for m in motorcycles]
        places = np.array(starts + [complex(*wall.tail) for wall in walls])
        places -= complex(places.real.min(), places.imag.min())
        extent = max(places.real.max(), places.imag.max())
        moves = np.array(steps + [complex(wall.b, -wall.a) for wall in walls]) / extent
        sizes = np.abs(moves)
        self.starts, self.headings = places / extent, moves / sizes
        self.speeds, self.wall_lengths = np.split(sizes, [len(motorcycles)])
        self.stops = np.full(len(self.obstacles), math.inf)  # never too early
        self.growth = GROWTH
        self.predicted: set[tuple[int, int]] = set()

    def halt(self, motorcycle: Motorcycle) -> None:
        assert motorcycle.stop is not None
        self.stops[motorcycle.index] = motorcycle.stop[0] / motorcycle.stop[1] * (1 + ROUNDING)

    def moments(self) -> Iterator[list[Event[Motorcycle | Crash]]]:
        queue, stops, begin = self.queue, self.stops, 0.0
        while begin < math.inf:
            ends = stops[: len(self.motorcycles)]
            driving = np.flatnonzero(ends == math.inf)
            end = self._end_of_stage(driving, begin)
            for soonest, row, laid, other in self._risks(driving, begin, np.minimum(ends, end)):
                while stops[row] == math.inf and laid <= stops[other]:
                    if not queue.has_before(soonest):
                        self._predict_once(row, other)
                        break
                    yield queue.pop()
            while queue.has_before(end):
                yield queue.pop()
            begin = end

    def _predict_once(self, row: int, other: int) -> None:
        """Where floats cannot tell who comes first each is at risk, but one prediction will do."""
        if (other, row) not in self.predicted:
            self.predict(self.motorcycles[row], self.obstacles[other])
            if other < len(self.motorcycles):
                self.predicted.add((row, other))

    def _end_of_stage(self, driving: Indices, begin: float) -> float:
        if len(driving) * len(self.obstacles) <= BLOCK:
            return math.inf
        speeds = self.speeds[driving]
        usual = float(np.median(self.wall_lengths) / np.median(speeds))
        end = max(self.growth * begin, SHORTEST * usual)
        return end if end * speeds.min() < ACROSS else math.inf

    def _risks(
        self, driving: Indices, begin: float, ends: Floats
    ) -> Iterator[tuple[float, int, float, int]]:
        """In order: a time, a motorcycle, and the time and row of what it may run into then.

        Both times are no later than those at which the two pass their crossing.
        """
        starts, headings, speeds, stops = self.starts, self.headings, self.speeds, self.stops
        lengths = np.concatenate([np.minimum(ends * speeds, ACROSS), self.wall_lengths])
        driven = np.minimum(begin * speeds[driving], ACROSS)
        legs = StrokeTable(starts[driving], headings[driving], driven, lengths[driving])
        traces = StrokeTable(starts, headings, np.zeros_like(lengths), lengths)
        leg, others = crossings(legs, traces)
        self.growth = GROWTH**2 if len(leg) < SPARSE * len(driving) else GROWTH
        rows = driving[leg]
        back = headings[rows].conjugate()
        tails, heads = ((end[others] - starts[rows]) * back for end in (traces.tails, traces.heads))
        first, last = _shares_on_line(tails.imag, heads.imag)
        one, two = (tails.real + share * (heads.real - tails.real) for share in (first, last))
        nearest, farthest = np.minimum(one, two) - ROUNDING, np.maximum(one, two) + ROUNDING
        paces = np.concatenate([1 / speeds, np.zeros_like(self.wall_lengths)])
        soonest, laid = nearest * paces[rows], (first * lengths[others] - ROUNDING) * paces[others]
        is_risk = (farthest >= driven[leg]) & (nearest <= lengths[rows]) & (rows != others)
        risks = np.flatnonzero(is_risk & (laid <= farthest * paces[rows]))
        risks = risks[soonest[risks].argsort()]
        for start in range(0, len(risks), HANDFUL):
            part = risks[start : start + HANDFUL]
            part = part[(stops[rows[part]] == math.inf) & (laid[part] <= stops[others[part]])]
            yield from zip(*(column[part].tolist() for column in (soonest, rows, laid, others)))


def _shares_on_line(tails: Floats, heads: Floats) -> tuple[Floats, Floats]:
    """The part of each segment that may be on a line, from its ends' distances to that line."""
    fall = tails - heads
    is_along = np.abs(fall) < ROUNDING
    fall[is_along] = ROUNDING
    share, doubt = tails / fall, np.where(is_along, math.inf, 2 * ROUNDING / np.abs(fall))
    return np.clip(share - doubt, 0, 1), np.clip(share + doubt, 0, 1)
