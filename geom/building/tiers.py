"""Tiers: the parts that share one roof, and the outline of what is open to the sky of them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise

import numpy as np

from ..arrays.keys import components
from ..options import OPTIONS, Options
from ..planar.boxes import widths
from ..planar.offsets import lines_of
from ..planar.overlay import Border, Cover, Overlay
from ..planar.rings import MeshSide, trace_rings, windings
from ..solid.site import Site
from ..styles.notches import Loops, Stretch, area_of
from ..tolerances import OVERLAY_REACH, SMALLEST
from .checked_part import CheckedPart

SETTINGS = [name for name, row in OPTIONS.items() if not row.is_per_edge]


@dataclass(eq=False)
class Tier:
    parts: list[CheckedPart]  # the highest first
    outlines: list[Loops] = field(default_factory=list)  # several if a higher tier divides it

    @property
    def level(self) -> float:
        return self.parts[0].level

    @property
    def building(self) -> int | None:
        return self.parts[0].building

    @property
    def options(self) -> Options:
        return self.parts[0].options

    @property
    def level_limit(self) -> float:
        return self.parts[0].level_limit

    @property
    def lowest(self) -> float:
        """Of the corners of its wall tops."""
        return min(float(part.heights.min()) for part in self.parts)

    @property
    def base(self) -> float | None:
        bases = [part.base for part in self.parts if part.base is not None]
        return min(bases) if len(bases) == len(self.parts) else None


def find_tiers(site: Site, parts: Sequence[CheckedPart]) -> list[Tier]:
    """By rank: the highest first, and of those at one level the largest."""
    overlay = Overlay([], OVERLAY_REACH * site.tolerance)
    edges = []
    for number, part in enumerate(parts):
        boundary = site.boundary(part.footprint)
        edges += [part.first_edge + line.edge for line in lines_of(boundary)]
        for loop in boundary:
            overlay.add_ring([corner.point for corner in loop], number)
    borders = overlay.borders()
    groups = _groups(parts, borders)
    # A part that gets no roof is in the way only if it is higher.
    groups.sort(
        key=lambda group: (
            -round(parts[group[0]].level / site.unit / site.tolerance / OVERLAY_REACH),
            parts[group[0]].building is None,
            -sum(parts[number].area for number in group),
        )
    )
    tiers = [Tier([parts[number] for number in group]) for group in groups]
    ranks = {number: rank for rank, group in enumerate(groups) for number in group}
    for rank, sides in _outlines(parts, tiers, ranks, overlay, borders, edges).items():
        walks = trace_rings(sides, overlay.points)
        outlines = _nested([[sides[s] for s in pairwise([*w, w[0]])] for w in walks])
        tier = tiers[rank]
        least = max((tier.level_limit - tier.level) / site.unit, SMALLEST * site.tolerance)
        tier.outlines = [loops for loops in outlines if not _is_ledge(loops[0], rank, least)]
    return tiers


def _outlines(
    parts: Sequence[CheckedPart],
    tiers: list[Tier],
    ranks: dict[int, int],
    overlay: Overlay,
    borders: list[Border],
    edges: list[int],
) -> dict[int, dict[MeshSide, Stretch]]:
    """For each tier with a roof, the borders of the cells in which it is the highest."""

    def highest(cover: Cover, rank: int) -> int | None:
        standing = (n for n in cover if parts[n].reaches_down_to(tiers[rank].parts[0]))
        return min((ranks[n] for n in standing), default=None)

    sides: defaultdict[int, dict[MeshSide, Stretch]] = defaultdict(dict)
    for tail, head, left, right, passes, _ in borders:
        for a, b, here, there, way in ((tail, head, left, right, 1), (head, tail, right, left, -1)):
            for rank in {ranks[number] for number in here if parts[number].building is not None}:
                if highest(here, rank) == rank != (across := highest(there, rank)):
                    own = (s for s, w in passes if w == way and ranks[overlay.labels[s]] == rank)
                    edge = next((edges[segment] for segment in own), None)
                    sides[rank][a, b] = Stretch(overlay.points[a], overlay.points[b], edge, across)
    return sides


def _groups(parts: Sequence[CheckedPart], borders: list[Border]) -> list[list[int]]:
    """The parts of one building that touch at one level, with the same settings."""
    meeting = {border.left | border.right for border in borders}
    pairs = {pair for cover in meeting for pair in combinations(sorted(cover), 2)}
    joined = np.array([p for p in pairs if _are_one(parts[p[0]], parts[p[1]])], np.intp)
    groups = defaultdict(list)
    for number, label in enumerate(components(len(parts), *joined.reshape(-1, 2).T).tolist()):
        groups[label].append(number)
    return [sorted(group, key=lambda number: -parts[number].level) for group in groups.values()]


def _are_one(a: CheckedPart, b: CheckedPart) -> bool:
    is_alike = all(getattr(a.options, name) == getattr(b.options, name) for name in SETTINGS)
    is_level = max(a.level, b.level) <= min(a.level_limit, b.level_limit)
    return a.building is not None and a.building == b.building and is_level and is_alike


def _is_ledge(loop: list[Stretch], rank: int, width: float) -> bool:
    """Whether it is only a strip along a higher tier, left by walls that are not quite flush."""
    if all(stretch.across is None or stretch.across > rank for stretch in loop):
        return False
    around = sum(math.dist(stretch.start, stretch.end) for stretch in loop)
    return bool(widths(area_of(loop), around) < width)


def _nested(loops: Loops) -> list[Loops]:
    """Each hole with the smallest outline round it."""
    sized = sorted(((area_of(loop), loop) for loop in loops), key=lambda x: x[0])
    outlines = [[loop] for size, loop in sized if size > 0]
    for hole in (loop for size, loop in sized if size < 0):
        middle = np.mean(hole[0][:2], axis=0)
        around = (p for p in outlines if windings(middle, np.array([s[:2] for s in p[0]])).sum())
        next(around).append(hole)
    return outlines
