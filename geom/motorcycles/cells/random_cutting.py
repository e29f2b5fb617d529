"""Cheng and Vigneron's random cutting (section 2.4): the arrangement of √n supporting lines."""

import math
import random
from collections.abc import Iterator, Sequence
from fractions import Fraction
from heapq import nsmallest
from itertools import groupby

from ...exact import MovingPoint, Plane, Time
from .partition import Leg

BATCH = 6  # crossings kept at first; few motorcycles live to need more


class RandomCutting:
    """A cell is named by one bit for each line, which is set on the line and to the left of it."""

    def __init__(self, lines: Sequence[Plane]) -> None:
        sample = random.Random(0).sample(lines, math.isqrt(len(lines)))
        self.lines = [(line.a, line.b, line.c, 1 << bit) for bit, line in enumerate(sample)]

    def legs(self, ray: MovingPoint, start: Time) -> Iterator[Leg]:
        begin, batch = start[0] // start[1], BATCH
        while True:
            cell, crossings = self._survey(ray, begin, batch)
            for tick, group in groupby(crossings, key=lambda crossing: crossing[0]):
                yield cell, begin, tick + 1
                *between, cell = self._cross(ray, cell, [line for _, line in group])
                yield from ((passed, tick, tick + 1) for passed in between)
                begin = tick
            if len(crossings) < batch:
                yield cell, begin, None
                return
            yield cell, begin, begin + 1
            begin, batch = begin + 1, batch * 4

    def _survey(self, ray: MovingPoint, tick: int, batch: int) -> tuple[int, list[tuple[int, int]]]:
        """The cell just before `tick`, and the next crossings: `batch` of them, in whole ticks."""
        x, y, vx, vy, d = ray.x + ray.vx * tick, ray.y + ray.vy * tick, ray.vx, ray.vy, ray.d
        cell, ahead = 0, []
        for line, (a, b, c, bit) in enumerate(self.lines):
            side, rate = a * x + b * y - c * d, a * vx + b * vy
            if side > 0 or (side == 0 and rate <= 0):
                cell |= bit
                if rate < 0:
                    ahead.append((tick + side // -rate, line))
            elif rate > 0:
                ahead.append((tick + -side // rate, line))
        last = max(nsmallest(batch, ahead), default=(tick, 0))[0]
        return cell, sorted(crossing for crossing in ahead if crossing[0] <= last)

    def _cross(self, ray: MovingPoint, cell: int, lines: list[int]) -> list[int]:
        """The cells entered within one tick. A vertex of the arrangement may have its own."""
        if len(lines) == 1:
            return [cell ^ self.lines[lines[0]][3]]
        moments: dict[Fraction, int] = {}
        for a, b, c, bit in (self.lines[line] for line in lines):
            moment = Fraction(*ray.arrival(Plane(a, b, c)))
            moments[moment] = moments.get(moment, 0) | bit
        cells = []
        for moment in sorted(moments):
            cells += [cell | moments[moment], cell ^ moments[moment]]
            cell = cells[-1]
        return list(dict.fromkeys(cells[:-1])) + cells[-1:]
