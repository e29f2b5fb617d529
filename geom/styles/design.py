"""Give each edge the profile that its style or its own marks ask for."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby, pairwise

from ..choices import BREAKS, STYLES
from ..footprint.pitches import Profile, shared, weight_of
from ..options import Options
from ..tolerances import SAME_WEIGHT
from .body import Body
from .drafts import face_heights
from .flare import Flare
from .gables.finder import NO_GABLE
from .pyramid import apex_distances
from .ridge import body_walls, main_ridge
from .saltbox import NO_SALTBOX, HighWalls, high_walls
from .side_hip import ONLY_END

MANSARD_BREAK = 0.55  # of the roof's half-width
MANSARD_WEIGHT = 1 / math.tan(math.radians(70))  # of the lower slope
CURVE_FACES = 6  # in the quarter circle of a dome or a barrel
FLARE_FACES = 3
FLARE_SHARE = 0.4  # of the lowest slope: the part that a flare curves


@dataclass(frozen=True)
class Design:
    profiles: list[Profile]
    notes: tuple[str, ...] = ()
    overhang_weight: float = 0.0  # below the wall tops no slope has a smaller weight
    # By edge: how far the style carries a wall up.
    eave_heights: Mapping[int, float] = field(default_factory=dict)

    def stretched(self, factor: float) -> Design:
        profiles = [tuple((h * factor, w / factor) for h, w in p) for p in self.profiles]
        heights = {edge: height * factor for edge, height in self.eave_heights.items()}
        return Design(profiles, self.notes, self.overhang_weight / factor, heights)


class Designer:
    def __init__(self, body: Body, options: Options) -> None:
        marks = body.marks
        self.drafts, self.style, self.marks = body.drafts, STYLES[options.style], marks
        self.second = None if options.second_pitch is None else weight_of(options.second_pitch)
        self.flare_weight = None if options.flare is None else weight_of(options.flare)
        self.notes, self.segments = body.notes, options.segments
        self.kinds = list(marks.kinds)
        if self.style.ends:
            for edge in body.gables:
                kind = self.style.one_end if edge in body.one_end else self.style.ends
                self.kinds[edge] = self.kinds[edge] or kind
            if set(self.kinds) <= {None, "HIP"}:
                self.notes += (ONLY_END if body.one_end else NO_GABLE,)
        pairs = zip(marks.weights, self.kinds)
        self.weights = [weight if kind in (None, "HIP") else 0.0 for weight, kind in pairs]
        is_saltbox = options.style == "SALTBOX"
        self.high_walls = self._high_walls(options.direction) if is_saltbox else HighWalls()

    def design(self, break_height: float | None) -> Design:
        style, marks = self.style, self.marks
        weights = self._pyramid if style.slopes == "APEX" else self.weights
        straight = [
            own or self._profile(edge, kind, weight, break_height)
            for edge, (own, kind, weight) in enumerate(zip(marks.profiles, self.kinds, weights))
        ]
        flare, is_broken = self._flare(straight), style.slopes == "BROKEN"
        profiles = shared(
            own or flare.curved(profile, bool(break_height) and (is_broken or kind in BREAKS))
            for own, kind, profile in zip(marks.profiles, self.kinds, straight)
        )
        # An overhang as steep as the foot of these would hang down like a skirt.
        has_steep_foot = style.slopes in ("BROKEN", "CURVED")
        least = self.flare_weight or min(filter(None, weights), default=0.0) * has_steep_foot
        heights = dict.fromkeys(self.high_walls.edges, break_height or self.high_walls.height)
        return Design(profiles, self.notes, least, heights)

    def _flare(self, profiles: list[Profile]) -> Flare:
        """It takes the shallowest of the style's slopes to the pitch that is asked for."""
        if not self.flare_weight:
            return Flare()
        marked = zip(profiles, self.kinds, self.marks.profiles)
        slopes = [p for p, kind, own in marked if p[0][1] and kind in (None, "HIP") and not own]
        weight = max((profile[0][1] for profile in slopes), default=math.inf)
        if weight * (1 + SAME_WEIGHT) >= self.flare_weight:
            return Flare()
        heights = face_heights(self.drafts.plain(self.weights), len(self.weights))
        height = min([max(heights), *(profile[1][0] for profile in slopes if profile[1:])])
        faces = self.segments or FLARE_FACES
        return Flare.of(weight, self.flare_weight, FLARE_SHARE * height, faces)

    def _high_walls(self, direction: float | None) -> HighWalls:
        loops = body_walls(self.drafts.footprint)
        if ridge := main_ridge(self.drafts.plain(self.weights), loops, self.weights, direction):
            return high_walls(loops, ridge, direction)
        self.notes += (NO_SALTBOX,)
        return HighWalls()

    def _profile(self, edge: int, kind: str | None, weight: float, height: float | None) -> Profile:
        slopes, second = self.style.slopes, self.second
        if kind in BREAKS:
            hip = None if slopes == "BROKEN" else second
            hip = hip or self.marks.weights[edge] or max(self.weights) or 1.0
            height = height or self._break_of(edge, BREAKS[kind])
            if height:
                lower, upper = (0.0, hip) if kind == "HALF_HIP" else (hip, 0.0)
                return (0.0, lower), (height, upper)
        elif kind is None and slopes == "BROKEN":
            lower = MANSARD_WEIGHT if second is None else second
            height = height or self._half_width * min(MANSARD_BREAK, 0.5 / (lower or 0.5))
            return (0.0, lower), (height, weight)
        elif kind is None and slopes == "CURVED":
            return tuple(_quarter_ellipse(self._half_width, weight, self.segments or CURVE_FACES))
        return ((0.0, weight),)

    def _break_of(self, edge: int, share: float) -> float:
        """At a share of the gable above the higher of the eaves beside it."""
        gable = self._gable_heights[edge]
        if not gable or not any(self.marks.eave_heights):
            return share * gable
        walls = next(loop for loop in self._edges if edge in loop)
        onward = walls[walls.index(edge) :] + walls[: walls.index(edge)]
        slopes = [self.marks.eave_heights[other] for other in onward if self.weights[other]] or [0]
        low, high = sorted((slopes[0], slopes[-1]))
        return high + share * max(gable - (high - low) / 2, 0.0)

    @cached_property
    def _edges(self) -> list[list[int]]:
        """Loop by loop."""
        return [[s.edge for wall in loop for s in wall] for loop in self.drafts.footprint.loops]

    @cached_property
    def _half_width(self) -> float:
        """The longest run of any slope on the plain roof."""
        heights = face_heights(self.drafts.plain(self.weights), len(self.weights))
        return max(height * weight for height, weight in zip(heights, self.weights))

    @cached_property
    def _gable_heights(self) -> list[float]:
        """For each edge the height of the whole gable that it is part of."""
        heights = face_heights(self.drafts.plain(self.weights), len(self.weights))
        for edges in self._edges:
            first = next((i for i, edge in enumerate(edges) if self.weights[edge]), 0)
            for _, run in groupby(edges[first:] + edges[:first], self.kinds.__getitem__):
                gable = list(run)
                highest = max(heights[edge] for edge in gable)
                for edge in gable:
                    heights[edge] = highest
        return heights

    @cached_property
    def _pyramid(self) -> list[float]:
        """The weights that bring the unmarked walls to one apex, as high as the hip roof."""
        drafts, unit = self.drafts, self.drafts.footprint.outline.unit
        distances = apex_distances(drafts.footprint, self._half_width / unit, self.marks.abuts)
        if distances is None:
            self.notes += ("No point sees every wall, so the roof is a hip and not a pyramid",)
            return self.weights
        height = float(drafts.plain(self.weights).vertices[:, 2].max()) / unit
        drafts.footprint = replace(drafts.footprint, has_cross_slopes=False)
        return [
            distances[edge] / height if kind is None and edge in distances else weight
            for edge, (kind, weight) in enumerate(zip(self.kinds, self.weights))
        ]


def _quarter_ellipse(half_width: float, weight: float, faces: int) -> Iterator[tuple[float, float]]:
    """From upright to level, as high as a slope of this weight would rise."""
    angles = [math.pi / 2 * step / faces for step in range(faces + 1)]
    for low, high in pairwise(angles):
        yield half_width / weight * math.sin(low), weight * math.tan((low + high) / 2)
