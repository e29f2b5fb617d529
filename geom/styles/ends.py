"""Find every run of facades that could be the end of a wing.

 head ._____________. tail      An end lies between two flanks that are roughly parallel.
      :   __        :           Its steps and bevels are straightened, if that adds little
      |__|  |____   :           to the wing.
      |          |__:
flank |             | flank
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from .facades import (
    FACING,
    Facade,
    WallLine,
    along,
    enclosed_area,
    main_heading,
    outermost_line,
    turn_between,
    unit,
)
from .straighten import Shortcut

CORNER = 50, 135  # degrees: the turns at either end of a gable
SIDES = 130, 230  # their sum: the flanks are roughly parallel
MOST_FACADES = 48  # in one end: enough for two round corners and a few steps
NEARLY = math.cos(math.radians(12))  # a facade that is turned less is flat on its end's line
# The rest are shares of the end's length, unless they say otherwise.
FLAT = 0.5  # the least that is flat; an apse has less
RECESS = 0.2  # a flank goes on past steps up to this deep
LONGER = 0.6  # of a flank's own length: the most that it is lengthened by
ADDED = 0.15, 0.4  # the most area that is added: of the wing's, and of a square on the end
SOUND = 0.2  # a shorter flank may be part of a round corner


@dataclass(frozen=True, eq=False)
class WingEnd:
    runs: list[list[Facade]]  # one, unless a wing stands between them
    facing: list[Facade]  # those of its facades that are no step
    tail: complex
    head: complex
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
    def merit(self) -> float:
        """Of two readings of one end, the better is wider, shallower and has sounder flanks."""
        length, depth = self.length, self.line.depth_of(self.facades)
        return length - depth / 4 + sum(min(f.length, SOUND * length) for f in self.flanks[:2])


def possible_ends(loop: list[Facade], tolerance: float) -> Iterator[WingEnd]:
    for flank in loop:
        line = _last_line(flank)
        run: list[Facade] = []
        turned = turn_between(flank.heading, flank.after.heading)
        for facade in islice(flank.onward(), min(MOST_FACADES, len(loop) - 2)):
            if line.beyond(facade.head) > tolerance or turned > SIDES[1] + CORNER[1]:
                break
            run.append(facade)
            turned += turn_between(facade.heading, facade.after.heading)
            if SIDES[0] <= turned <= SIDES[1] and (end := _end(run[:], tolerance)):
                yield end


def flank_length(flank: Facade, is_backward: bool, width: float) -> tuple[float, Facade]:
    """How far it runs from an end of this width, past small steps, and the facade that stops it."""
    line = WallLine(flank.head if is_backward else flank.tail, flank.heading)
    length, band = flank.length, RECESS * width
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
    heading = main_heading(run, (before.heading - after.heading) * 1j)
    turns = turn_between(before.heading, heading), turn_between(heading, after.heading)
    if min(turns) < CORNER[0] or max(turns) > CORNER[1]:
        return None
    facing = [facade for facade in run if along(facade.heading, heading) >= FACING]
    if len(facing) == len(run):
        return WingEnd([run], facing, run[0].tail, run[-1].head, [])
    line, first, second = outermost_line(run, heading), _last_line(before), _first_line(after)
    tail, head = first.meeting(line), second.meeting(line)
    length, corners = along(head - tail, heading), [c for facade in run for c in facade.corners]
    flat = sum(facade.length for facade in run if along(facade.heading, heading) >= NEARLY)
    if length <= tolerance or flat < FLAT * length:
        return None
    added = enclosed_area([tail, head, *corners[::-1]])
    if added > ADDED[1] * length**2 or max(map(second.beyond, corners)) > tolerance:
        return None
    flanks = flank_length(before, True, length)[0], flank_length(after, False, length)[0]
    gains = abs(tail - before.head), abs(head - after.tail)
    if any(gain > LONGER * flank for gain, flank in zip(gains, flanks)):
        return None
    if added > ADDED[0] * length * sum(flanks + gains) / 2:
        return None
    return WingEnd([run], facing, tail, head, [Shortcut(run, line)])


def _first_line(facade: Facade) -> WallLine:
    return WallLine(facade.tail, unit(facade.corners[1] - facade.tail))


def _last_line(facade: Facade) -> WallLine:
    return WallLine(facade.head, unit(facade.head - facade.corners[-2]))
