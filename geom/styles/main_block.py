"""The main block of a footprint, roughly a rectangle, and the way that its ridge runs."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from heapq import nlargest
from typing import NamedTuple

from ..options import Options
from .facades import Facade, along, enclosed_area, outward, share_of, unit
from .marks import Marks

FULL = 0.89  # of its box: a footprint that fills as much is all one block
MAIN = 0.5  # of the footprint's area: the least that a main block takes
CORE = 0.75  # of the block's width: a narrower wing is no part of it
NEAR = 0.25  # of the block's width: how far the facades of one side may be apart
WITHIN = 2 / 3  # of a facade's length: the least that lies along a side to which it belongs
TIE = 1e-4  # lengths within this ratio are equal


@dataclass(frozen=True)
class Ridge:
    """The main block's."""

    ends: list[list[Facade]]  # the two sides of the block that it runs between
    middle: complex
    span: float  # the block's width, square to it
    band: float  # how far the facades of one side may be apart
    is_asked: bool  # more than the block's proportions says how it runs
    is_turned: bool  # it runs otherwise than they say
    leads: bool  # its gables come before those of the wings


@dataclass(frozen=True)
class MainBlock:
    """Its ridge runs in one of two ways: from side 0 to side 2, or from side 1 to side 3."""

    sides: list[list[Facade]]  # counter-clockwise
    lengths: tuple[float, float]  # of the ridge, each way
    headings: tuple[complex, complex]  # of sides 0 and 1
    middle: complex
    is_whole: bool  # the footprint has no wings

    def ridge(self, marks: Marks, options: Options) -> Ridge:
        """Marked gables decide, or else the direction, or else the orientation."""
        marked = [share_of(side, marks.is_free_gable) > 0.5 for side in self.sides]
        abutting = [share_of(side, marks.abuts.__getitem__) > 0.5 for side in self.sides]
        way = longer = self._longer_way(abutting)
        is_asked = True
        if any(marked[0::2]) != any(marked[1::2]):
            way = int(any(marked[1::2]))
        elif options.direction is not None:
            fall = cmath.rect(1, math.radians(options.direction))
            first, second = (abs(along(heading, fall)) for heading in self.headings)
            way = int(second > first)
        elif options.orientation == "ACROSS":
            way = 1 - longer
        else:
            is_asked = any(abutting)
        leads = self.is_whole or way != longer or any(abutting)
        span, band = self.lengths[1 - way], NEAR * min(self.lengths)
        return Ridge(self.sides[way::2], self.middle, span, band, is_asked, way != longer, leads)

    def _longer_way(self, abutting: Sequence[bool]) -> int:
        """As if the block were mirrored at each abutment. A square's ridge runs east and west."""
        # A block that is mirrored into a square has its gable facing away from the abutment.
        scales = [(1, 2 + 4 * TIE, math.inf)[sum(abutting[way::2])] for way in (0, 1)]
        first, second = (length * scale for length, scale in zip(self.lengths, scales))
        if math.isclose(first, second, rel_tol=TIE):
            first, second = (-round(abs(heading.real), 4) for heading in self.headings)
        return int(second > first)


def main_block(
    loops: list[list[Facade]], peaks: Sequence[complex], runs: Mapping[Facade, float]
) -> MainBlock | None:
    """The footprint's box if it nearly fills that, or else the largest box under a peak.

    `peaks` are the highest points of the hip roof, and `runs` how far inward its slopes reach.
    """
    if len(loops) == 1 and len(loops[0]) == 4:
        a, b, c, d = loops[0]
        lengths = (b.length + d.length) / 2, (a.length + c.length) / 2
        headings = unit(a.heading - c.heading or 1), unit(b.heading - d.heading or 1)
        return MainBlock([[a], [b], [c], [d]], lengths, headings, (a.tail + c.tail) / 2, True)
    areas = [enclosed_area([facade.tail for facade in loop]) for loop in loops]
    outer = loops[areas.index(max(areas))]
    boxes = [_box_round(outer, f.heading) for f in nlargest(3, outer, key=lambda f: f.length)]
    box = min(boxes, key=_Box.area)
    if sum(areas) >= FULL * box.area():
        return _block(outer, box, is_whole=True)
    facades, half_width = list(runs), max(runs.values())
    heading = max(facades, key=lambda f: (runs[f] > CORE * half_width, f.length)).heading
    grown = [_grown(facades, heading * t, peak, half_width) for peak in peaks for t in (1, 1j)]
    box = max(grown, key=_Box.area)
    return _block(facades, box, is_whole=False) if box.area() >= MAIN * sum(areas) else None


class _View(NamedTuple):
    """A facade as it is seen from inside a box, looking at one side."""

    length: float  # along that side
    nearest: float
    furthest: float

    @property
    def distance(self) -> float:
        return (self.nearest + self.furthest) / 2


@dataclass
class _Box:
    heading: complex  # of side 0
    limits: list[float]  # for each side, how far outward it lies

    @property
    def size(self) -> tuple[float, float]:
        return self.limits[0] + self.limits[2], self.limits[1] + self.limits[3]

    def area(self) -> float:
        return math.prod(self.size)

    def views(self, facades: list[Facade], side: int, share: float = 1.0) -> dict[Facade, _View]:
        """Of the parts of the facades that lie along the middle `share` of a side."""
        heading, views = self.heading * 1j**side, {}
        low, high = -self.limits[side - 1], self.limits[(side + 1) % 4]
        margin = (high - low) * (1 - share) / 2
        for facade in facades:
            start, stop = along(facade.tail, heading), along(facade.head, heading)
            first, last = max(start, low + margin), min(stop, high - margin)
            if first < last:
                out = outward(facade.tail, heading)
                slope = outward(facade.head - facade.tail, heading) / (stop - start)
                ends = (out + slope * (place - start) for place in (first, last))
                views[facade] = _View(last - first, *sorted(ends))
        return views


def _box_round(facades: list[Facade], heading: complex) -> _Box:
    xs, ys = zip(*((along(f.tail, heading), outward(f.tail, heading)) for f in facades))
    return _Box(heading, [max(ys), max(xs), -min(ys), -min(xs)])


def _grown(facades: list[Facade], heading: complex, peak: complex, half_width: float) -> _Box:
    """The square under the peak, stretched one way and then the other until walls stop it."""
    middle = [outward(peak, heading * 1j**side) for side in range(4)]
    box = _Box(heading, [place + half_width for place in middle])
    for side in (1, 3, 0, 2):
        views = box.views(facades, side, CORE).values()
        ahead = [view.distance for view in views if view.nearest > middle[side]]
        box.limits[side] = min(ahead, default=box.limits[side])
    return box


def _block(facades: list[Facade], box: _Box, is_whole: bool) -> MainBlock:
    """Each side lies where its longest facade does, so that a recess or a bay does not move it."""
    band, sides, limits = NEAR * min(box.size), [], []
    for side, limit in enumerate(box.limits):
        views = {f: v for f, v in box.views(facades, side).items() if v.length > WITHIN * f.length}
        if is_whole and views:
            limit = max(views.values()).distance
        views = {f: v for f, v in views.items() if v.nearest - band <= limit <= v.furthest + band}
        sides.append(list(views))
        limits.append(max(views.values()).distance if views else limit)
    middle = complex(limits[1] - limits[3], limits[2] - limits[0]) / 2 * box.heading
    lengths, headings = _Box(box.heading, limits).size, (box.heading, box.heading * 1j)
    return MainBlock(sides, lengths, headings, middle, is_whole)
