"""Read what single edges ask for: their kinds and their profiles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ..choices import KINDS
from ..errors import FootprintError
from ..footprint.outline import Outline
from ..footprint.pitches import Profile, per_edge, shared, weight_of
from ..option_row import read_choice, read_pitch

PitchProfile = Sequence[Sequence[float]]  # (from this height, this pitch in degrees)


@dataclass(frozen=True)
class Marks:
    """What each edge asks for itself. A kind or a profile overrides the style."""

    weights: list[float]
    kinds: list[str | None]
    profiles: list[Profile | None]

    def is_gable(self, edge: int) -> bool:
        profile = self.profiles[edge]
        return self.kinds[edge] == "GABLE" if profile is None else not any(w for _, w in profile)

    def keys(self) -> list[Profile]:
        """Values that are equal where the marks are. Only such edges are joined into one wall."""
        return shared(
            profile or ((0.0, weight), (0.0, list(KINDS).index(kind) if kind else -1))
            for weight, kind, profile in zip(self.weights, self.kinds, self.profiles)
        )


def read_marks(
    outline: Outline,
    weights: list[float],
    kinds: Sequence[str | None] | None,
    profiles: Sequence[PitchProfile | None] | None,
) -> Marks:
    absent = [None] * len(weights)
    named = per_edge(outline, absent if kinds is None else kinds, "kind")
    shaped = per_edge(outline, absent if profiles is None else profiles, "profile")
    marks = Marks(weights, [], [])
    for edge, (weight, kind, profile) in enumerate(zip(weights, named, shaped)):
        try:
            by_weight = None if weight else "GABLE"
            marks.kinds.append(by_weight if kind is None else read_choice(kind, "kind", KINDS))
            marks.profiles.append(None if profile is None else _read_profile(profile))
        except FootprintError as error:
            raise outline.refusal(error.cause, error.remedy, outline.middle(edge), [edge]) from None
    return marks


def _read_profile(given: Any) -> Profile:
    remedy = "give (height, pitch) pairs whose heights rise from 0"
    try:
        stages = [(float(height), float(pitch)) for height, pitch in given]
    except (TypeError, ValueError):
        raise FootprintError("the profile is not a list of pairs", remedy) from None
    heights = [height for height, _ in stages]
    if heights[:1] != [0] or not all(a < b for a, b in pairwise([*heights, math.inf])):
        raise FootprintError(f"the profile's heights are {heights}", remedy)
    return tuple((height, weight_of(read_pitch(p, "the profile's pitch"))) for height, p in stages)
