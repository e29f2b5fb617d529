"""A wall's section: how far in its surface is at each height, from the fascia to the ridge."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple

from ..footprint.pitches import Profile


class Stage(NamedTuple):
    """From `start` up, the surface is `offset + weight·z` inside the wall."""

    start: float
    weight: float
    offset: float


class Section(NamedTuple):
    stages: tuple[Stage, ...]  # the lowest is vertical and starts at −∞
    is_gable: bool = False  # then it has no overhang here: `rakes.py` adds that

    @classmethod
    def of(cls, profile: Profile, overhang: float, least: float) -> Section:
        """Below the wall top, a slope goes on at its own weight or `least`, if that is larger."""
        weight = profile[0][1]
        lines = [(0.0, -overhang), (max(weight, least), 0.0)] if weight else []
        lines.append((weight, 0.0))
        offset = 0.0
        for (_, below), (height, above) in pairwise(profile):
            offset += (below - above) * height
            lines.append((above, offset))
        return cls._through(lines, not weight)

    @classmethod
    def _through(cls, lines: list[tuple[float, float]], is_gable: bool) -> Section:
        """Join lines in order, leaving out any that its neighbours squeeze to nothing."""
        stages: list[Stage] = []
        for weight, offset in lines:
            start = -math.inf
            while stages:
                last = stages[-1]
                if weight == last.weight:
                    offset = min(offset, last.offset)
                elif (start := (offset - last.offset) / (last.weight - weight)) > last.start:
                    break
                stages.pop()
                start = -math.inf
            stages.append(Stage(start, weight, offset))
        return cls(tuple(stages), is_gable)

    def thickened(self, thickness: float) -> Section:
        """Each stage moved outward, square to itself. A gable stays on its line."""
        lines = [(w, c - thickness * math.hypot(w, 1)) for _, w, c in self.stages]
        return self._through([(0.0, 0.0), *lines[1:]] if self.is_gable else lines, self.is_gable)

    def raised(self, height: float) -> Section:
        stages = (Stage(start + height, w, c - w * height) for start, w, c in self.stages)
        return Section(tuple(stages), self.is_gable)

    def inset(self, height: float) -> float:
        stage = [stage for stage in self.stages if stage.start <= height][-1]
        return stage.offset + stage.weight * height

    def wall_top(self) -> float:
        """The height at which the surface passes over the wall; infinite for a gable."""
        for stage, end in zip(self.stages, [s.start for s in self.stages[1:]] + [math.inf]):
            if stage.weight and stage.offset + stage.weight * end >= 0:
                return max(stage.start, -stage.offset / stage.weight)
        return math.inf

    def upward(self, base: float, slack: float) -> Profile:
        """The profile above `base`. A stage that ends within `slack` of it is left out."""
        lowest = [stage for stage in self.stages if stage.start <= base + slack][-1]
        above = ((s.start - base, s.weight) for s in self.stages if s.start > base + slack)
        return ((0.0, lowest.weight), *above)

    def downward(self, base: float, slack: float) -> Profile:
        """The profile below `base`, as depths and outward speeds. It ends at the fascia."""
        below = [stage for stage in self.stages if stage.start < base - slack][::-1]
        depths = [0.0] + [base - stage.start for stage in below[:-1]]
        return tuple(zip(depths, (stage.weight for stage in below)))
