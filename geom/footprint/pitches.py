"""Read the caller's pitches or weights into one weight an edge."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..errors import FootprintError
from ..option_row import PITCHES, is_pitch
from ..options import Options
from ..tolerances import FLATTEST, SAME_WEIGHT, STEEPEST
from .outline import Outline

Profile = tuple[tuple[float, float], ...]  # (from this height, this weight), starting at height 0
Value = TypeVar("Value")


def read_weights(
    outline: Outline, pitch: ArrayLike | None, weights: ArrayLike | None
) -> list[float]:
    """One weight an edge. `weights` takes the place of `pitch` where both are given."""
    if weights is not None:
        speeds = _numbers(
            outline, weights, "weight", lambda w: 0 <= w <= FLATTEST, f"from 0 to {FLATTEST:g}"
        )
    else:
        pitch = Options.pitch if pitch is None else pitch
        speeds = list(map(weight_of, _numbers(outline, pitch, "pitch", is_pitch, PITCHES)))
    standard, last = {}, 0.0
    for speed in sorted(set(speeds)):
        if speed >= STEEPEST and speed > last * (1 + SAME_WEIGHT):
            last = speed
        standard[speed] = last
    return [standard[speed] for speed in speeds]


def shared(profiles: Iterable[Profile]) -> list[Profile]:
    """The profiles, with one object for all that are equal: a long outline has few kinds."""
    known: dict[Profile, Profile] = {}
    return [known.setdefault(profile, profile) for profile in profiles]


def weight_of(pitch: float) -> float:
    weight = math.tan(math.radians(90 - pitch))
    return weight if weight >= STEEPEST else 0.0


def _numbers(
    outline: Outline, given: ArrayLike, name: str, is_valid: Callable[[float], bool], valid: str
) -> list[float]:
    count = len(outline.points)
    try:
        array = np.asarray(given, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        array = None
    if array is None or array.ndim > 1:
        raise FootprintError(
            f"the {name} is neither a number nor a flat list of numbers",
            "give one number an edge, ring after ring",
        )
    if array.ndim == 0:
        if not is_valid(float(array)):
            raise FootprintError(f"the {name} is {float(array):g}", f"give one {valid}")
        return [float(array)] * count
    values: list[float] = per_edge(outline, array.tolist(), name)
    for edge, value in enumerate(values):
        if not is_valid(value):
            cause = f"the {name} is {value:g}"
            raise outline.refusal(cause, f"give one {valid}", outline.middle(edge), [edge])
    return values


def per_edge(outline: Outline, given: Sequence[Value], name: str) -> list[Value]:
    """A ring that repeats its first corner ends in an edge of no length, which needs no value."""
    if isinstance(given, str) or not hasattr(given, "__len__"):
        raise FootprintError(
            f"the {name} values are not a list", "give one an edge, ring after ring"
        )
    points, values = outline.points, list(given)
    if len(values) == len(points):
        return values
    closing = {ring[-1] for ring in outline.rings if points[ring[0]] == points[ring[-1]]}
    if len(values) + len(closing) != len(points):
        raise FootprintError(
            f"there are {len(values)} {name} values for {len(points)} edges",
            "give one an edge, ring after ring",
        )
    rest, padded = iter(values), values[:0]
    for edge in range(len(points)):
        padded.append(padded[-1] if edge in closing else next(rest))
    return padded
