"""Fill the notches and holes that higher parts leave in an outline, for the slopes to ignore."""

import math
from collections.abc import Container
from itertools import groupby
from typing import NamedTuple

from ..planar.predicates import Point, area, crossing, left_normal, turn
from ..tolerances import ASKEW

# Of the filled outline. A roof over a larger notch or hole would bury the part that stands in it.
LARGEST = 1 / 3


class Stretch(NamedTuple):
    """A piece of a tier's outline, with the tier on its left."""

    start: Point
    end: Point
    edge: int | None  # among those of all the parts; None where a higher tier cuts across
    across: int | None  # the rank of the highest tier on its other side
    depth: float = 0.0  # of the notch that it closes, if it does


Loops = list[list[Stretch]]  # an outline, and then its holes


def area_of(loop: list[Stretch]) -> float:
    return area([stretch.start for stretch in loop])


def filled(
    outline: Loops, higher: Container[int | None], reach: float, askew: float = ASKEW
) -> Loops:
    """`higher` holds the ranks of the tiers whose notches are filled.

    The walls beside a notch are in line if the sine between them is under `askew`.
    """
    outer, *holes = outline
    loops = [outer, *(hole for hole in holes if not all(s.across in higher for s in hole))]
    others = [stretch for loop in loops for stretch in loop]
    return [_without_notches(loop, higher, others, reach, askew) for loop in loops]


def is_mostly_notch(loop: list[Stretch], askew: float) -> bool:
    """Whether a shallow notch took up most of one of its walls, which then is an abutment."""
    for before, closing, after in zip([loop[-1], *loop], loop, [*loop[1:], loop[0]]):
        width, normal = math.dist(*closing[:2]), left_normal(*closing[:2])
        in_line = (s for s in (before, after) if math.dist(left_normal(*s[:2]), normal) < askew)
        if 0 < closing.depth < width / 2 and width >= sum(math.dist(*s[:2]) for s in in_line):
            return True
    return False


def is_skirt(outline: Loops, higher: Container[int | None]) -> bool:
    """Whether it runs all round a higher part that is large, as a veranda does."""
    outer, *holes = outline
    inner = (-area_of(hole) for hole in holes if all(s.across in higher for s in hole))
    return max(inner, default=0.0) > LARGEST * area_of(outer)


def _without_notches(
    loop: list[Stretch],
    higher: Container[int | None],
    others: list[Stretch],
    reach: float,
    askew: float,
) -> list[Stretch]:
    starts = (
        i for i, s in enumerate(loop) if s.across not in higher and loop[i - 1].across in higher
    )
    if (first := next(starts, None)) is None:
        return loop
    runs = [
        list(run) for _, run in groupby(loop[first:] + loop[:first], lambda s: s.across in higher)
    ]
    found = []
    for free, notch, following in zip(runs[::2], runs[1::2], [*runs[2::2], runs[0]]):
        closings = _closings(free[-1], notch, following[0], reach, askew)
        closing = next((c for c in closings if _encloses(c, notch, others, reach)), notch)
        added = area([s.start for s in closing] + [s.end for s in reversed(notch)])
        found += free + (closing if added <= LARGEST * (abs(area_of(loop)) + added) else notch)
    return found


def _closings(
    before: Stretch, notch: list[Stretch], after: Stretch, reach: float, askew: float
) -> list[list[Stretch]]:
    """The ways to close it, the best first: the walls beside it drawn on, or else a chord."""
    a, b, host = notch[0].start, notch[-1].end, notch[0].across
    if math.dist(a, b) <= reach:
        return []
    (nx, ny), (mx, my) = left_normal(*before[:2]), left_normal(*after[:2])
    sine, cosine = nx * my - ny * mx, nx * mx + ny * my
    ahead, behind = ((b[0] - a[0]) * x + (b[1] - a[1]) * y for x, y in ((mx, my), (nx, ny)))

    def closing(start: Point, end: Point, edge: int | None) -> Stretch:
        depth = max(turn(start, end, stretch.end) for stretch in notch) / math.dist(start, end)
        return Stretch(start, end, edge, host, depth)

    if abs(sine) < askew and cosine > 0 and abs(behind) < askew * math.dist(a, b):
        return [[closing(a, b, before.edge)]]
    chord = [Stretch(a, b, notch[0].edge, host)]
    if sine > askew and min(-ahead, behind) > reach:
        corner = a[0] - ahead / sine * ny, a[1] + ahead / sine * nx
        return [[closing(a, corner, before.edge), closing(corner, b, after.edge)], chord]
    return [chord]


def _encloses(
    closing: list[Stretch], notch: list[Stretch], others: list[Stretch], reach: float
) -> bool:
    """Whether it adds to the outline, and takes nothing away."""
    depths = [
        turn(a, b, stretch.end) / math.dist(a, b) for a, b, *_ in closing for stretch in notch[:-1]
    ]
    if not depths or min(depths) < -reach or max(depths) <= reach:
        return False
    rest = [other for other in others if other not in notch]
    return not any(crossing(*new[:2], *other[:2]) for new in closing for other in rest)
