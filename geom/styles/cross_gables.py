"""Cross the main ridge with a second one, which ends in a gable (=) on either eave.

The body gets a short wing there, whose flanks give the slopes, and the outline cuts it off. A short
wall becomes a gable as a whole. It then meets another at each corner, so those get wings too.

        .=====.              .=====.
   .----'     '----.      .--'     '--.
   ‖               ‖      ‖           ‖
   '----.     .----'      '--.     .--'
        '====='              '====='
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..footprint.outline import Rings
from ..planar.headings import along, outward
from ..roof.mesh import Roof
from ..tolerances import TOLERANCE
from .marks import Marks
from .ridge import SAME_WAY, BodyWall, MainRidge

# These are shares of the main slope's run.
STUB = 1 / 4  # the least eave that is left on either side of a cross gable
NARROWEST = 1 / 4  # the least half-width of one
WING = 1 / 2  # the length of the body's wings

NOT_CROSSED = "No eave under the main ridge has room for a gable, so the roof has no cross gable"


class NewWall(NamedTuple):
    tail: complex
    edge: int  # whose marks it takes
    weight: float | None = None  # in place of that edge's; 0 for a cross gable


class CrossedOutline(NamedTuple):
    rings: Rings
    edges: list[int]  # for each of its edges, the body's that it stands for
    marks: Marks


def has_crossing_wings(loops: list[list[BodyWall]], gables: Sequence[bool]) -> bool:
    """Whether there are gables that face across each other."""
    facings = [wall.facing for loop in loops for wall in loop if gables[wall.edge]]
    return any(abs(along(a, b)) < SAME_WAY for a, b in combinations(facings, 2))


def crossed_outline(
    loops: list[list[BodyWall]], ridge: MainRidge, marks: Marks, weights: Sequence[float]
) -> CrossedOutline | None:
    """None if no unmarked eave under the ridge has room for a gable."""
    eaves = [w for w in ridge.walls if not (marks.kinds[w.edge] or marks.profiles[w.edge])]
    new = [list(_crossed_loop(loop, ridge, eaves, weights)) for loop in loops]
    walls = [wall for loop in new for wall in loop]
    if len(walls) == sum(map(len, loops)):
        return None
    edges = [wall.edge for wall in walls]
    marks = marks.of(edges)
    for index, (_, _, weight) in enumerate(walls):
        if weight is not None:
            marks.weights[index], marks.kinds[index] = weight, None if weight else "GABLE"
    rings = [[(wall.tail.real, wall.tail.imag) for wall in loop] for loop in new]
    return CrossedOutline(rings, edges, marks)


def _crossed_loop(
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
    return bool(min(outward(before, wall), outward(wall, after)) > SAME_WAY)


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


def height_within(draft: Roof, walls: Sequence[BodyWall]) -> float:
    """Its height once these walls have cut off the wings, over which a ridge may go on rising."""
    points, heights = draft.vertices[:, 0] + 1j * draft.vertices[:, 1], draft.vertices[:, 2]
    tails, heads = np.array([(wall.tail, wall.head) for wall in walls]).T

    def is_inside(point: complex) -> bool:
        return bool(np.angle((heads - point) * (tails - point).conj()).sum() > math.pi)

    top = next((heights[v] for v in np.argsort(-heights) if is_inside(points[v])), 0.0)
    for a, b in draft.edges[heights[draft.edges].max(axis=1) > top]:
        arc, span, start = points[b] - points[a], heads - tails, tails - points[a]
        with np.errstate(all="ignore"):  # for those that are parallel
            shares = np.array([outward(start, span), outward(start, arc)]) / outward(arc, span)
        crossings = shares[0, (abs(shares - 0.5) <= 0.5 + TOLERANCE).all(axis=0)]
        top = (heights[a] + crossings * (heights[b] - heights[a])).max(initial=top)
    return float(top)
