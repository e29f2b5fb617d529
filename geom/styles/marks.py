"""Read the caller's style, and the kinds and profiles of single edges."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ..errors import FootprintError
from ..footprint.outline import Outline
from ..footprint.pitches import Profile, per_edge, read_length, shared, weight_of

STYLES = (
    "HIP", "GABLE", "HALF_HIP", "DUTCH_GABLE", "MANSARD", "GAMBREL",
    "SHED", "PYRAMID", "DOME", "BARREL", "FLAT",
)  # fmt: skip
KINDS = ("HIP", "GABLE", "HALF_HIP", "DUTCH_GABLE")
ORIENTATIONS = ("ALONG", "ACROSS")

PitchProfile = Sequence[Sequence[float]]  # (from this height, this pitch in degrees)


@dataclass(frozen=True)
class Style:
    name: str
    second_weight: float | None
    break_height: float | None
    direction: float | None  # radians
    is_across: bool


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
        """Stand-ins for the profiles, equal where the marks are, so that walls can be found."""
        return shared(
            profile or ((0.0, weight), (0.0, KINDS.index(kind) if kind else -1))
            for weight, kind, profile in zip(self.weights, self.kinds, self.profiles)
        )


def read_style(
    name: str | None,
    second_pitch: float | None,
    break_height: float | None,
    direction: float | None,
    orientation: str | None,
) -> Style:
    if direction is not None and not math.isfinite(direction := _number(direction)):
        raise FootprintError("direction is not a finite number", "give degrees, or None")
    return Style(
        _choice(name, "style", STYLES) or "HIP",
        None if second_pitch is None else weight_of(_number(second_pitch), "second_pitch"),
        read_length(break_height, "break_height"),
        None if direction is None else math.radians(direction),
        _choice(orientation, "orientation", ORIENTATIONS) == "ACROSS",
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
            marks.kinds.append(_choice(kind, "kind", KINDS) or (None if weight else "GABLE"))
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
    return tuple((height, weight_of(pitch, "the profile's pitch")) for height, pitch in stages)


def _choice(value: str | None, name: str, known: tuple[str, ...]) -> str | None:
    if value is not None and not (isinstance(value, str) and value in known):
        raise FootprintError(f"there is no {name} {value!r}", f"choose from {', '.join(known)}")
    return value


def _number(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        return math.nan
