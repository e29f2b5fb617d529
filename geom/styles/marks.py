"""Read what single edges ask for: their kinds, profiles, eave heights and overhangs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any

from ..choices import ABUTMENT, KINDS
from ..errors import FootprintError
from ..footprint.outline import Outline
from ..footprint.pitches import Profile, per_edge, read_weights, shared, weight_of
from ..option_row import is_list, read_choice, read_length, read_pitch
from ..options import Options

PitchProfile = Sequence[Sequence[float]]  # (from this height, this pitch in degrees)
Lengths = float | Sequence[float | None] | None  # one for all the edges, or one an edge


@dataclass(frozen=True)
class Marks:
    """What each edge asks for itself. A kind or a profile overrides the style."""

    weights: list[float]
    kinds: list[str | None]
    profiles: list[Profile | None]
    eave_heights: list[float]
    overhangs: list[float]  # if it becomes an eave
    rakes: list[float]  # its overhang if it becomes a gable
    abuts: list[bool]  # whether it stands against a higher part; then it is marked as a gable too

    @staticmethod
    def chained(several: Sequence[Marks]) -> Marks:
        columns = zip(*(vars(marks).values() for marks in several))
        return Marks(*(list(chain.from_iterable(column)) for column in columns))

    def of(self, edges: Sequence[int]) -> Marks:
        """For another outline, whose edges stand for these."""
        return Marks(*([column[edge] for edge in edges] for column in vars(self).values()))

    def is_gable(self, edge: int) -> bool:
        profile = self.profiles[edge]
        return self.kinds[edge] == "GABLE" if profile is None else not any(w for _, w in profile)

    def is_free_gable(self, edge: int) -> bool:
        """Whether it is marked as a gable, and is no abutment."""
        return self.is_gable(edge) and not self.abuts[edge]

    def keys(self) -> list[Profile]:
        """Values that are equal where the marks are. Only such edges are joined into one wall."""
        return shared(
            (
                *(profile or ((0.0, weight), (0.0, list(KINDS).index(kind) if kind else -1))),
                (height, abuts),
                (overhang, rake),
            )
            for weight, kind, profile, height, overhang, rake, abuts in zip(*vars(self).values())
        )


def read_marks(outline: Outline, options: Options) -> Marks:
    weights = read_weights(outline, options.pitch, options.weights)
    kinds, profiles, count = options.kinds, options.profiles, len(weights)
    absent, zeros = [None] * count, [0.0] * count
    named = per_edge(outline, absent if kinds is None else kinds, "kind")
    shaped = per_edge(outline, absent if profiles is None else profiles, "profile")
    heights = _lengths(outline, options.eave_heights, "eave_heights", zeros)
    overhangs = _lengths(outline, options.overhang, "overhang", zeros)
    rakes = _lengths(outline, options.rake_overhang, "rake_overhang", overhangs)
    marks = Marks(weights, [], [], heights, overhangs, rakes, [])
    for edge, (weight, kind, profile) in enumerate(zip(weights, named, shaped)):
        try:
            by_weight = None if weight else "GABLE"
            kind = by_weight if kind is None else read_choice(kind, "kind", [*KINDS, ABUTMENT])
            marks.abuts.append(kind == ABUTMENT)
            marks.kinds.append("GABLE" if kind == ABUTMENT else kind)
            marks.profiles.append(None if profile is None else _read_profile(profile))
        except FootprintError as error:
            raise outline.refusal(error.cause, error.remedy, outline.middle(edge), [edge]) from None
    return marks


def _lengths(outline: Outline, given: Any, name: str, otherwise: list[float]) -> list[float]:
    if given is None:
        return otherwise
    if not is_list(given):
        return [read_length(given, name, may_be_zero=True)] * len(otherwise)
    lengths = list(otherwise)
    for edge, value in enumerate(per_edge(outline, given, name)):
        try:
            if value is not None:
                lengths[edge] = read_length(value, name, may_be_zero=True)
        except FootprintError as error:
            raise outline.refusal(error.cause, error.remedy, outline.middle(edge), [edge]) from None
    return lengths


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
