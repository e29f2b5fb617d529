"""Drafts: trial roofs over a footprint, from which the styles take their proportions."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import repeat
from typing import Any

from ..arrays.dtypes import Floats
from ..errors import EngineError, FootprintError
from ..floats.batch.build import MOST_CORNERS, lock_step_roofs
from ..floats.batch.tasks import Request, Task, run_alone
from ..floats.single.build import float_roof
from ..footprint.outline import read_outline
from ..footprint.pitches import Profile
from ..footprint.walls import Footprint, plain_footprint
from ..roof.mesh import Roof
from ..roof.methods import Method
from ..roof.pipeline import exact_roof

SHALLOWEST = 2.0  # weight; the weld may move a shallower roof too far in plan for another pitch


class Drafts:
    """Builds each roof once, since a style's last draft is often its result.

    Drafts ignore the caller's method, so that every method gives a roof of the same design.
    """

    def __init__(self, footprint: Footprint, limit: float | None) -> None:
        self.footprint, self.limit = footprint, limit
        self._built: dict[tuple[Profile, ...], Roof] = {}

    def draft(self, profiles: Sequence[Profile]) -> Task[Roof]:
        """The whole roof; up to the height limit only if it never closes."""
        key = tuple(profiles)
        if roof := (yield from self.float_draft(key)):
            return roof
        footprint = replace(self.footprint, profiles=key)
        try:
            self._built[key] = exact_roof(footprint, None, Method())
        except FootprintError:
            if self.limit is None:
                raise
            self._built[key] = exact_roof(footprint, self.limit, Method())
        return self._built[key]

    def float_draft(self, profiles: Sequence[Profile]) -> Task[Roof | None]:
        """The draft if it is built already or floats can build it, and else None."""
        key, outline = tuple(profiles), self.footprint.outline
        if key in self._built:
            return self._built[key]
        rings = [outline.corners[ring.start : ring.stop] for ring in outline.rings]
        is_whole = sum(map(len, rings)) == len(key)
        is_usual = is_whole and self.footprint.has_cross_slopes
        if not is_usual or any(profile[1:] for profile in key):
            return None
        weights, tolerance = [profile[0][1] for profile in key], outline.finest * outline.unit
        # One that lock step would turn down should not wait, and hold its memory meanwhile.
        may_wait = len(rings) == 1 and len(key) <= MOST_CORNERS
        question = rings, weights, tolerance
        roof = (yield Request(_in_lock_step, question, len(key))) if may_wait else None
        if roof := roof or float_roof(rings, None, weights, tolerance):
            self._built[key] = roof
        return roof

    def plain(self, weights: Sequence[float]) -> Roof:
        return run_alone(self.draft([((0.0, weight),) for weight in weights]))

    def keep(self, weights: Sequence[float], roof: Roof) -> None:
        """A plain draft that was built elsewhere, over the same rings."""
        if sum(map(len, self.footprint.outline.rings)) == len(weights):
            self._built[tuple(((0.0, weight),) for weight in weights)] = roof

    def like(self, weights: Mapping[int, float]) -> Roof | None:
        """A draft that is built already, and has the plan of the roof with these edges' weights."""
        fastest = max(weights.values()) or 1.0
        for profiles, roof in self._built.items():
            scale = max(profiles[edge][0][1] for edge in weights)
            scaled = (profiles[e] == ((0.0, w / fastest * scale),) for e, w in weights.items())
            if 0 < scale <= SHALLOWEST and all(scaled):
                return roof
        return None


def plain_roofs(
    footprints: Sequence[Sequence[Floats]],
    weights: Sequence[list[float]],
    noise: Sequence[float],
    may_be_pinched: Sequence[bool],
) -> list[Roof | None]:
    """Each by the quickest way that takes it; None for one that cannot be built."""
    questions = list(zip(footprints, weights, noise))
    return [
        roof or _plain_roof(*question, may_touch)
        for roof, question, may_touch in zip(_in_lock_step(questions), questions, may_be_pinched)
    ]


def _plain_roof(rings: Any, weights: Any, noise: float, may_be_pinched: bool) -> Roof | None:
    if roof := float_roof(rings, None, weights, noise):
        return roof
    with suppress(FootprintError, EngineError):  # if the roof is needed, it is tried again and told
        footprint = plain_footprint(read_outline(rings, noise), weights)
        if may_be_pinched or not footprint.is_pinched:
            return exact_roof(footprint, None, Method())
    return None


def _in_lock_step(
    questions: list[tuple[Sequence[Floats], list[float], float]],
) -> list[Roof | None]:
    footprints, weights, tolerances = zip(*questions) if questions else ((), (), ())
    return lock_step_roofs(footprints, repeat(None), weights, tolerances)


def face_heights(roof: Roof, edges: int) -> list[float]:
    """How high the faces of each edge reach."""
    heights, z = [0.0] * edges, roof.vertices[:, 2].tolist()
    for face, edge in zip(roof.faces, roof.face_edges.tolist()):
        if edge >= 0:
            heights[edge] = max(heights[edge], *(z[vertex] for vertex in face))
    return heights
