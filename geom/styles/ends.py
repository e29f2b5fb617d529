"""Find every run of facades that could be the end of a wing.

 head ._____________. tail      An end lies between two flanks that are roughly parallel.
      :   __        :           Its steps and bevels are straightened, if that adds little
      |__|  |____   :           to the wing. One end may be read in several ways, with more
      |          |__:           or fewer of the steps beside it.
flank |             | flank
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from .facades import (
    Facade,
    WallLine,
    along,
    enclosed_area,
    main_heading,
    outermost_line,
    outward,
    turn_between,
    unit,
)
from .main_block import Ridge
from .straighten import Shortcut

CORNER = 50, 135  # degrees: the turns at either end of a gable
SIDES = 130, 230  # their sum: the flanks are roughly parallel
MOST_FACADES = 48  # in one end: enough for two round corners and a few steps
NEARLY = math.cos(math.radians(12))  # a facade that is turned less is flat on its end's line
# These are shares of the end's length.
FLAT = 0.5  # the least that is flat; an apse has less
SMALL_STEP = 0.2  # the deepest step that is only a detail of its wall
SHALLOW = 0.125  # an end that is less deep is straightened, however short its wing
SOUND = 0.2  # a shorter flank may be part of a round corner
# What straightening may add. Deeper steps make wings of their own.
LONGER = 0.6  # to a flank, as a share of its own length
OF_WING, OF_SQUARE = 0.11, 0.4  # area, as a share of the wing and of a square on the end


@dataclass(frozen=True, eq=False)
class WingEnd:
    runs: list[list[Facade]]  # one, unless a wing stands between them
    tail: complex
    head: complex
    facing: list[Facade]  # those of its facades that are no step
    shortcuts: list[Shortcut]  # none if it can be swept as it is

    @property
    def length(self) -> float:
        return abs(self.head - self.tail)

    @property
    def line(self) -> WallLine:
        return WallLine(self.tail, unit(self.head - self.tail))

    @property
    def facades(self) -> list[Facade]:
        return [facade for run in self.runs for facade in run]

    @property
    def flanks(self) -> list[Facade]:
        return [flank for run in self.runs for flank in (run[0].before, run[-1].after)]

    @property
    def edges(self) -> list[int]:
        """Those that become its gable."""
        return [edge for facade in self.facing for edge in facade.edges]

    @property
    def merit(self) -> float:
        """Of two readings of one end, the better is wider, shallower and has sounder flanks."""
        length, depth = self.length, self.line.depth_of(self.facades)
        return length - depth / 4 + sum(min(f.length, SOUND * length) for f in self.flanks)


def possible_ends(loop: list[Facade], tolerance: float) -> Iterator[WingEnd]:
    for flank in loop:
        run: list[Facade] = []
        line, turned = flank.last_line, turn_between(flank.heading, flank.after.heading)
        for facade in islice(flank.onward(), min(MOST_FACADES, len(loop) - 2)):
            if line.beyond(facade.head) > tolerance or turned > SIDES[1] + CORNER[1]:
                break
            run.append(facade)
            turned += turn_between(facade.heading, facade.after.heading)
            if SIDES[0] <= turned <= SIDES[1] and (end := _end(run[:], tolerance)):
                yield end


def shoulders(ridge: Ridge, found: list[WingEnd], tolerance: float) -> list[WingEnd]:
    """The main block's ends on which a narrower wing stands, and so are not among `found`.

        ___
     __|   |__    The walls beside the wing are one gable, which the wing's roof runs into.
    |         |
    """
    ends = []
    for side in ridge.ends:
        if not side or any(set(side) <= set(end.facades) for end in found):
            continue
        heading = max(side, key=lambda facade: facade.length).heading
        line, runs = outermost_line(side, heading), _runs(side, heading, ridge.band)
        corners = [pair for r in runs for pair in ((r[0].before, r[0]), (r[-1], r[-1].after))]
        if all(turn_between(a.heading, b.heading) > 0 for a, b in corners):
            continue
        facades = [facade for run in runs for facade in run]
        is_straight = line.depth_of(facades) < tolerance
        shortcuts = [] if is_straight else [Shortcut(run, line) for run in runs]
        middle = line.point + heading * along(ridge.middle - line.point, heading)
        tail, head = middle - heading * ridge.span / 2, middle + heading * ridge.span / 2
        ends.append(WingEnd(runs, tail, head, list(filter(line.is_faced_by, facades)), shortcuts))
    return ends


def flank_length(flank: Facade, is_backward: bool, width: float) -> tuple[float, Facade]:
    """How far it runs from an end of this width, past small steps, and the facade that stops it."""
    line = WallLine(flank.head if is_backward else flank.tail, flank.heading)
    length, band = flank.length, SMALL_STEP * width
    for facade in islice(flank.onward(is_backward), MOST_FACADES):
        near, far = (facade.head, facade.tail) if is_backward else (facade.tail, facade.head)
        start, stop = line.beyond(near), line.beyond(far)
        if has_left := abs(stop) > band:
            far = near + (far - near) * (math.copysign(band, stop) - start) / (stop - start)
        length = max(length, abs(along(far - line.point, line.heading)))
        if has_left:
            break
    return length, facade


def _end(run: list[Facade], tolerance: float) -> WingEnd | None:
    before, after = run[0].before, run[-1].after
    line = outermost_line(run, main_heading(run, (before.heading - after.heading) * 1j))
    turns = turn_between(before.heading, line.heading), turn_between(line.heading, after.heading)
    if min(turns) < CORNER[0] or max(turns) > CORNER[1]:
        return None
    facing = list(filter(line.is_faced_by, run))
    if len(facing) == len(run):
        return WingEnd([run], run[0].tail, run[-1].head, facing, [])
    tail, head = before.last_line.meeting(line), after.first_line.meeting(line)
    length = along(head - tail, line.heading)
    flat = sum(facade.length for facade in run if along(facade.heading, line.heading) >= NEARLY)
    if length <= tolerance or flat < FLAT * length:
        return None
    if any(after.first_line.beyond(corner) > tolerance for f in run for corner in f.corners):
        return None
    end = WingEnd([run], tail, head, facing, [Shortcut(run, line)])
    return end if _adds_little(end) else None


def _adds_little(end: WingEnd) -> bool:
    (before, after), width = end.flanks, end.length
    corners = [corner for facade in end.facades for corner in facade.corners]
    added = enclosed_area([end.tail, end.head, *corners[::-1]])
    flanks = flank_length(before, True, width)[0], flank_length(after, False, width)[0]
    gains = abs(end.tail - before.head), abs(end.head - after.tail)
    if any(gain > LONGER * flank for gain, flank in zip(gains, flanks)):
        return False
    wing = width * sum(flanks + gains) / 2
    is_shallow = end.line.depth_of(end.facades) < SHALLOW * width
    return is_shallow or added <= min(OF_WING * wing, OF_SQUARE * width**2)


def _runs(side: list[Facade], heading: complex, band: float) -> list[list[Facade]]:
    """The facades of a side, joined across the steps between them that stay within `band`."""
    runs: list[list[Facade]] = []
    for first in sorted(side, key=lambda facade: along(facade.tail, heading)):
        if any(first in run for run in runs):
            continue
        run = [first]
        for facade in first.onward():
            if abs(outward(facade.head - first.tail, heading)) > band:
                break
            run.append(facade)
        while run[-1] not in side:
            run.pop()
        runs.append(run)
    return runs
