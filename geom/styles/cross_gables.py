"""Cross the main ridge with a second one, which ends in a gable (=) on either eave.

The body gets a short wing there, whose flanks give the slopes, and the outline cuts it off. A short
wall becomes a gable as a whole. It then meets another at each corner, so those get wings too.

        .=====.              .=====.
   .----'     '----.      .--'     '--.
   ‖               ‖      ‖           ‖
   '----.     .----'      '--.     .--'
        '====='              '====='
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from ..planar.headings import along, outward
from .ridge import FACING, BodyWall, MainRidge

# These are shares of the main slope's run.
STUB = 1 / 4  # the least eave that is left on either side of a cross gable
NARROWEST = 1 / 4  # the least half-width of one
WING = 1 / 2  # the length of the body's wings

NOT_CROSSED = "No eave under the main ridge has room for a gable, so the roof has no cross gable"


class NewWall(NamedTuple):
    tail: complex
    edge: int  # whose marks it takes
    weight: float | None = None  # in place of that edge's; 0 for a cross gable


def has_crossing_wings(loops: list[list[BodyWall]], gables: Sequence[bool]) -> bool:
    """Whether there are gables that face across each other."""
    facings = [wall.facing for loop in loops for wall in loop if gables[wall.edge]]
    return any(abs(along(a, b)) < FACING for a, b in combinations(facings, 2))


def crossed_loop(
    loop: list[BodyWall], ridge: MainRidge, eaves: Sequence[BodyWall], weights: Sequence[float]
) -> Iterator[NewWall]:
    """The loop with a gable in each of `eaves`, which are under the ridge, that has room."""
    count = len(loop)
    whole = {
        i
        for i, wall in enumerate(loop)
        if wall in eaves
        and wall.length < 2 * (1 + STUB) * ridge.run(wall)
        and all(not weights[loop[j % count].edge] and _is_end(loop, j) for j in (i - 1, i + 1))
    }
    length = WING * min(*map(ridge.run, ridge.walls), *(loop[i].length / 2 for i in whole))
    for i, wall in enumerate(loop):
        before, after = loop[i - 1], loop[(i + 1) % count]
        tail, head = wall.tail + before.heading * length, wall.head - after.heading * length
        if i in whole:  # its slopes are as steep as it takes for the two ridges to meet
            weight = outward(before.heading, wall.heading) * wall.length / 2 / ridge.height
            yield NewWall(wall.tail, wall.edge, weight)
            yield NewWall(tail, wall.edge, 0.0)
            yield NewWall(head, wall.edge, weight)
        elif whole & {(i - 1) % count, (i + 1) % count}:
            yield NewWall(wall.tail, before.edge)
            yield NewWall(tail, wall.edge)
            yield NewWall(head, after.edge)
        else:
            yield NewWall(wall.tail, wall.edge)
            yield from _wing_on(wall, ridge, length) if wall in eaves else ()


def _is_end(loop: list[BodyWall], i: int) -> bool:
    """Whether the outline turns a full corner at both ends of this wall."""
    before, wall, after = (loop[(i + step) % len(loop)].heading for step in (-1, 0, 1))
    return bool(min(outward(before, wall), outward(wall, after)) > FACING)


def _wing_on(wall: BodyWall, ridge: MainRidge, length: float) -> Iterator[NewWall]:
    """Under the middle of the ridge, and as high if the wall is long enough."""
    run, middle = ridge.run(wall), along(ridge.middle - wall.tail, wall.heading)
    half = min(run, min(middle, wall.length - middle) - STUB * run)
    if half >= NARROWEST * run:
        tail, head = (wall.tail + wall.heading * (middle + way * half) for way in (-1, 1))
        yield NewWall(tail, wall.edge)
        yield NewWall(tail + wall.facing * length, wall.edge, 0.0)
        yield NewWall(head + wall.facing * length, wall.edge)
        yield NewWall(head, wall.edge)
