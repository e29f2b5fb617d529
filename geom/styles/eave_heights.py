"""How far each wall is carried up before its slope begins."""

from collections.abc import Sequence

from ..errors import FootprintError
from ..footprint.pitches import Profile
from ..tolerances import SAME_WEIGHT
from .design import Design
from .marks import Marks


def eave_heights(design: Design, marks: Marks, is_level: bool) -> list[float]:
    """An edge's own or the style's, or else with `is_level` what levels its fascia."""
    weights = [p[0][1] and max(p[0][1], design.overhang_weight) for p in design.profiles]
    own = [
        (height or design.eave_heights.get(edge, 0.0)) if weight else 0.0
        for edge, (height, weight) in enumerate(zip(marks.eave_heights, weights))
    ]
    if not is_level or not any(weights):
        return own
    drops = [weight and overhang / weight for overhang, weight in zip(marks.overhangs, weights)]
    # Among equal slopes an unmarked one sets the level, so that a saltbox stays one.
    *_, fascia = max((weight, not h, h - drop) for h, drop, weight in zip(own, drops, weights))
    return [
        height or (fascia + drop if weight and fascia + drop > SAME_WEIGHT * drop else 0.0)
        for height, drop, weight in zip(own, drops, weights)
    ]


def above_eaves(ridge: float, eave_height: float) -> float:
    if eave_height >= ridge:
        cause = f"an eave height of {eave_height:g} is not under ridge_height"
        raise FootprintError(cause, "lower it, or raise the ridge")
    return ridge - eave_height


def raised(profiles: Sequence[Profile], heights: Sequence[float]) -> list[Profile]:
    return [
        ((0.0, 0.0), *((start + height, weight) for start, weight in profile))
        if height
        else profile
        for profile, height in zip(profiles, heights)
    ]
