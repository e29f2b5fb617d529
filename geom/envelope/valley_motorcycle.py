"""The motorcycle of two walls that span a reflex angle."""

import math

from ..exact import GridPoint, MovingPoint, Plane, Time
from ..motorcycles.motorcycle import Motorcycle
from .lines import RISE, bisector, key_of
from .slab import Slab


class ValleyMotorcycle(Motorcycle):
    """It drives up the valley between `inn`, on its left, and `out`."""

    __slots__ = ("inn", "out", "velocity")

    def __init__(self, index: int, inn: Slab, out: Slab, start: int) -> None:
        m = MovingPoint()
        m.d = out.a * inn.b - inn.a * out.b
        m.x, m.y = out.c * inn.b - inn.c * out.b, out.a * inn.c - inn.a * out.c
        m.vx, m.vy = RISE * (inn.b - out.b), RISE * (out.a - inn.a)
        super().__init__(index, m, Plane(*bisector(inn, out)), (start, 1))
        self.inn, self.out = inn, out
        self.velocity = complex(m.vx / m.d, m.vy / m.d)

    @property
    def walls(self) -> tuple[Slab, Slab]:
        return self.inn, self.out

    def key(self, slab: Slab, time: Time) -> int:
        """The slab's key for where it is at that time."""
        n, m = time
        return key_of(slab, self.x * m + self.vx * n, self.y * m + self.vy * n, self.d * m)

    def passes(self, place: GridPoint, beyond: int = 0) -> int:
        """The tick at which it is `beyond` the point of its track that is nearest to `place`."""
        x, y = place[0] * self.d - self.x, place[1] * self.d - self.y
        square = self.vx * self.vx + self.vy * self.vy
        return (x * self.vx + y * self.vy + beyond * self.d * math.isqrt(square)) // square
