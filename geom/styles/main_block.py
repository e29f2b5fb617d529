"""The main block of a footprint, roughly a rectangle, and the way that its ridge runs."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from heapq import nlargest

from ..options import Options
from .facades import Facade, along, enclosed_area, outward, share_of, unit
from .marks import Marks

FULL = 0.88  # of its box: a footprint that fills as much is all one block
MAIN = 0.5  # of the footprint's area: the least that a main block takes
CORE = 0.75  # of the block's width: a narrower wing is no part of it
NEAR = 0.25  # of the block's width: how far the facades of one side may be apart
WITHIN = 2 / 3  # of a facade's length: the least that lies along a side to which it belongs
TIE = 1e-4  # lengths within this ratio are equal


@dataclass(frozen=True)
class MainBlock:
    """Its ridge runs in one of two ways: from side 0 to side 2, or from side 1 to side 3."""

    sides: list[list[Facade]]  # counter-clockwise
    lengths: tuple[float, float]  # of the ridge, each way
    headings: tuple[complex, complex]  # of sides 0 and 1
    centre: complex
    is_whole: bool  # the footprint has no wings


def main_block(
    loops: list[list[Facade]],
    peaks: Sequence[complex],
    half_width: float,
    runs: dict[Facade, float],
) -> MainBlock | None:
    """`peaks` are the highest points of the hip roof, and `runs` how far in its slopes reach."""
    if len(loops) == 1 and len(loops[0]) == 4:
        a, b, c, d = loops[0]
        lengths = (b.length + d.length) / 2, (a.length + c.length) / 2
        headings = unit(a.heading - c.heading or 1), unit(b.heading - d.heading or 1)
        return MainBlock([[a], [b], [c], [d]], lengths, headings, (a.tail + c.tail) / 2, True)
    areas = [enclosed_area([facade.tail for facade in loop]) for loop in loops]
    outer = loops[areas.index(max(areas))]
    boxes = [_box(outer, f.heading) for f in nlargest(3, outer, key=lambda f: f.length)]
    box = min(boxes, key=_Box.area)
    if sum(areas) >= FULL * box.area():
        return _block(outer, box, is_whole=True)
    facades = [facade for loop in loops for facade in loop]
    heading = max(facades, key=lambda f: (runs[f] > CORE * half_width, f.length)).heading
    grown = [_grown(facades, heading * t, peak, half_width) for peak in peaks for t in (1, 1j)]
    box = max(grown, key=_Box.area)
    return _block(facades, box, is_whole=False) if box.area() >= MAIN * sum(areas) else None


def ridge_way(block: MainBlock, marks: Marks, options: Options) -> tuple[int, bool]:
    """Which way the ridge runs, and whether more than the block's proportions asks for that."""

    def is_marked(edge: int) -> bool:
        return marks.is_gable(edge) and not marks.abuts[edge]

    marked = [share_of(side, is_marked) > 0.5 for side in block.sides]
    abutting = [share_of(side, marks.abuts.__getitem__) > 0.5 for side in block.sides]
    if any(marked[0::2]) != any(marked[1::2]):
        return int(any(marked[1::2])), True
    if options.direction is not None:
        fall = cmath.rect(1, math.radians(options.direction))
        first, second = (abs(along(heading, fall)) for heading in block.headings)
        return int(second > first), True
    way = longer_way(block, abutting)
    return (1 - way, True) if options.orientation == "ACROSS" else (way, any(abutting))


def longer_way(block: MainBlock, abutting: Sequence[bool] = (False,) * 4) -> int:
    """As if the block were mirrored at each abutment. A square's ridge runs east and west."""
    mirrors = [abutting[way] + abutting[way + 2] for way in (0, 1)]
    first, second = (n * (1, 2 + 4 * TIE, math.inf)[m] for n, m in zip(block.lengths, mirrors))
    if not math.isclose(first, second, rel_tol=TIE):
        return int(second > first)
    first, second = (round(abs(heading.real), 4) for heading in block.headings)
    return int(second < first)


@dataclass
class _Box:
    heading: complex  # of side 0
    limits: list[float]  # for each side, how far outward it lies

    def area(self) -> float:
        return (self.limits[0] + self.limits[2]) * (self.limits[1] + self.limits[3])

    def seen(self, facade: Facade, side: int, share: float = 1.0) -> tuple[float, float, float]:
        """How far the facade runs along the middle `share` of a side, and how far out it lies."""
        heading = self.heading * 1j**side
        low, high = -self.limits[side - 1], self.limits[(side + 1) % 4]
        margin = (high - low) * (1 - share) / 2
        start, stop = along(facade.tail, heading), along(facade.head, heading)
        first, last = max(start, low + margin), min(stop, high - margin)
        if last <= first:
            return 0.0, 0.0, 0.0
        out, slope = outward(facade.tail, heading), outward(facade.head - facade.tail, heading)
        a, b = (out + slope * (place - start) / (stop - start) for place in (first, last))
        return last - first, min(a, b), max(a, b)


def _box(facades: list[Facade], heading: complex) -> _Box:
    xs, ys = zip(*((along(f.tail, heading), outward(f.tail, heading)) for f in facades))
    return _Box(heading, [max(ys), max(xs), -min(ys), -min(xs)])


def _grown(facades: list[Facade], heading: complex, peak: complex, half_width: float) -> _Box:
    """The square under the peak, stretched one way and then the other until walls stop it."""
    middle = [outward(peak, heading * 1j**side) for side in range(4)]
    box = _Box(heading, [place + half_width for place in middle])
    for side in (1, 3, 0, 2):
        views = (box.seen(facade, side, CORE) for facade in facades)
        ahead = [(near + far) / 2 for length, near, far in views if length and near > middle[side]]
        box.limits[side] = min(ahead, default=box.limits[side])
    return box


def _block(facades: list[Facade], box: _Box, is_whole: bool) -> MainBlock:
    """Each side lies where its longest facade does, so that a recess or a bay does not move it."""
    limits, sides, places = box.limits, [], []
    near = NEAR * min(limits[0] + limits[2], limits[1] + limits[3])
    for side, limit in enumerate(limits):
        views = {facade: box.seen(facade, side) for facade in facades}
        views = {f: view for f, view in views.items() if view[0] > WITHIN * f.length}
        if is_whole and views:
            limit = sum(max(views.values())[1:]) / 2
        views = {f: v for f, v in views.items() if v[1] - near <= limit <= v[2] + near}
        sides.append(list(views))
        places.append(sum(max(views.values())[1:]) / 2 if views else limit)
    centre = complex(places[1] - places[3], places[2] - places[0]) / 2 * box.heading
    lengths = places[0] + places[2], places[1] + places[3]
    return MainBlock(sides, lengths, (box.heading, box.heading * 1j), centre, is_whole)
