"""`Flare`: the curve in which the foot of a roof flattens towards its eaves.

It makes the lowest part of the roof less high, and so leaves the roof's plan as it is.
"""

import math
from bisect import bisect_right
from itertools import groupby
from typing import NamedTuple

from ..footprint.pitches import Profile


class FlareStage(NamedTuple):
    start: float
    straight: float  # the height at which it would start without the flare
    factor: float  # on the weights


class Flare(NamedTuple):
    stages: tuple[FlareStage, ...] = (FlareStage(0.0, 0.0, 1.0),)

    @classmethod
    def of(cls, weight: float, flattest: float, height: float, faces: int) -> "Flare":
        """An arc from the weight `flattest`, in place of a slope of `weight` up to `height`."""
        low, high = math.atan2(1, flattest), math.atan2(1, weight)
        pitches = [low + (high - low) * face / faces for face in range(faces)]
        length = height * weight / sum(map(math.cos, pitches))
        stages, start, straight = [], 0.0, 0.0
        for pitch in pitches:
            stages.append(FlareStage(start, straight, 1 / math.tan(pitch) / weight))
            start += length * math.sin(pitch)
            straight += length * math.cos(pitch) / weight
        return cls((*stages, FlareStage(start, straight, 1.0)))

    def lowered(self, height: float) -> float:
        """Where a height of the straight roof comes to lie."""
        start, straight, factor = [s for s in self.stages if s.straight <= height][-1]
        return start + (height - straight) / factor

    def curved(self, profile: Profile, keeps_breaks: bool) -> Profile:
        if len(self.stages) == 1:
            return profile
        breaks = [height if keeps_breaks else self.lowered(height) for height, _ in profile]
        starts = [stage.start for stage in self.stages]

        def weight_at(height: float) -> float:
            factor = self.stages[bisect_right(starts, height) - 1].factor
            return profile[bisect_right(breaks, height) - 1][1] * factor

        heights = sorted({*breaks, *starts})
        return tuple((next(run), weight) for weight, run in groupby(heights, weight_at))
