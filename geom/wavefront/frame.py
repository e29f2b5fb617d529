"""The integer grid of space and time on which one footprint is swept."""

import math
import random

from ..exact import GridPoint
from ..footprint.walls import Footprint
from ..planar.predicates import Point
from ..tolerances import JITTER, NUDGE
from .kinetic import WallPlane
from .raw_skeleton import Slope

UNIT = 1 << 112  # grid steps across the unit square; the fastest wall moves about one a tick
SCALE = float(UNIT)
JITTER_BITS = int(math.log2(JITTER * UNIT))
NORMAL_BITS = 118  # rounding a speed must tilt a seam less than jitter tilts its walls
TALLEST = 1e9  # of the unit square; gables are not followed higher


class Frame:
    """Converts local lengths, heights and weights to integers, with the same jitter every run."""

    def __init__(self, footprint: Footprint, max_height: float | None) -> None:
        profiles = set(footprint.profiles)
        weights = [weight for profile in profiles for _, weight in profile if weight] or [1.0]
        self.fastest = 2.0 ** math.ceil(math.log2(max(weights)))
        self.tolerance = footprint.outline.tolerance * UNIT
        self.random = random.Random(0)
        # A slope crosses the whole square by this height, so only gables can outlast it.
        last_break = max(profile[-1][0] for profile in profiles) / footprint.outline.unit
        ceiling = last_break + 2 / min(weights)
        if max_height is not None:
            ceiling = min(max_height, max(ceiling, TALLEST))
        self.ceiling = ceiling
        self.gable = NUDGE * min(1 / ceiling, *weights)  # a weight: a still wall would make ties

    def point(self, point: Point, shift: Point) -> GridPoint:
        jitter = self.random.getrandbits
        return (
            int(point[0] * SCALE) + int(shift[0] * SCALE) + jitter(JITTER_BITS),
            int(point[1] * SCALE) + int(shift[1] * SCALE) + jitter(JITTER_BITS),
        )

    def tick(self, height: float) -> int:
        return int(height * self.fastest * UNIT)

    def speed(self, length: int, weight: float) -> int:
        """The `w` of a plane whose normal has this length."""
        n, d = ((weight or self.gable) / self.fastest).as_integer_ratio()
        return length * n // d + 1 + self.random.getrandbits(8)

    def plane(self, tail: GridPoint, head: GridPoint, slope: Slope) -> WallPlane:
        a, b = tail[1] - head[1], head[0] - tail[0]
        shift = NORMAL_BITS - max(abs(a), abs(b)).bit_length()
        a, b = a << shift, b << shift
        length = math.isqrt(a * a + b * b)
        c = a * tail[0] + b * tail[1]
        return WallPlane(a, b, c, self.speed(length, slope.weight), length, slope)

    def bend(self, old: WallPlane, tick: int, slope: Slope, extra: int = 0) -> WallPlane:
        """The plane that meets `old` exactly at `tick` and goes on as `slope`, `extra` faster."""
        w = self.speed(old.length, slope.weight) + extra * old.length
        new = WallPlane(old.a, old.b, old.c + (old.w - w) * tick, w, old.length, slope)
        new.corners, new.lead, new.trial = {}, old.lead, old.trial
        if new.trial is not None:
            new.trial.planes.append(new)
        return new
