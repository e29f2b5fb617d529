"""Find the steps that are straightened in every style: shallow ones, and those in marked gables.

Each function takes the walls of one footprint.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, takewhile
from typing import NamedTuple

import numpy as np

from ..footprint.pitches import Profile
from ..planar.headings import WallLine, along, outward, turn_between
from ..planar.loop_table import LoopTable
from .gables.ends import ASIDE, CORNER, FACING, SMALL_STEP
from .marks import Marks
from .walls import WallBatch

BEVEL = 0.05  # of a gable's length: the deepest bevel that its rake runs straight past


class StepRun(NamedTuple):
    """Consecutive walls, and their outermost line."""

    first: int
    size: int
    point: complex
    heading: complex


def shallow_steps(given: WallBatch, keys: Sequence[Profile], depth: float) -> list[StepRun]:
    """Each wall, the longest first, takes in the steps beside it that stay within `depth` of it."""
    walls, edges, depth = given.walls, given.edges.tolist(), depth + given.tolerances[0]
    tails, heads, headings = walls.tails.tolist(), walls.heads.tolist(), walls.headings.tolist()
    taken: set[int] = set()

    def beside(wall: int, onward: Callable[[int], int]) -> list[int]:
        """As far as the last that faces the same way, so that the building's corners stay."""
        line = WallLine(tails[wall], headings[wall])

        def is_near(other: int) -> bool:
            return (
                other not in taken
                and _are_alike(keys[edges[other]], keys[edges[wall]])
                and along(headings[other], line.heading) > -FACING
                and max(abs(line.beyond(end[other])) for end in (tails, heads)) <= depth
            )

        near = list(takewhile(is_near, _following(wall, onward)))
        while near and along(headings[near[-1]], line.heading) < FACING:
            near.pop()
        taken.update(near)
        return near

    found = []
    for wall in np.argsort(-walls.lengths, kind="stable").tolist():
        if wall not in taken:
            taken.add(wall)
            run = [*beside(wall, walls.before.item)[::-1], wall, *beside(wall, walls.after.item)]
            if any(along(headings[other], headings[wall]) < FACING for other in run):
                found.append(_outermost(walls, run, headings[wall]))
            else:
                taken.difference_update(other for other in run if other != wall)
    return found


def marked_steps(given: WallBatch, marks: Marks, has_limit: bool) -> list[StepRun]:
    """The ends that are marked as one kind of gable throughout, and have a step or a bevel.

    A slope would meet the side of a step head on, and the roof would never close. A height limit
    closes any roof, so with one only the small steps between two convex corners are straightened.
    """
    walls, found = given.walls, []
    for run in _marked_runs(given, marks):
        start, stop, headings = walls.tails[run[0]], walls.heads[run[-1]], walls.headings[run]
        heading = headings[(along(headings, stop - start) * walls.lengths[run]).argmax()]
        turns = (
            turn_between(walls.headings[walls.before[run[0]]], heading),
            turn_between(heading, walls.headings[walls.after[run[-1]]]),
        )
        if max(turns) < 0 or not all(CORNER[0] <= abs(turn) <= CORNER[1] for turn in turns):
            continue
        if run[2:] and walls.turns[run[1:]].min() < -ASIDE:
            deepest = (SMALL_STEP if min(turns) > 0 else 0.0) if has_limit else 1.0
        else:
            has_rake = any(marks.rakes[edge] for edge in given.edges[run])
            deepest = BEVEL if has_rake and along(headings, heading).min() < FACING else 0.0
        depth = np.ptp(outward(np.append(walls.tails[run], stop) - start, heading))
        if 0 < depth < deepest * along(stop - start, heading):
            found.append(_outermost(walls, run, heading))
    return found


def _are_alike(key: Profile, other: Profile) -> bool:
    """By `Marks.keys`. A wall without overhang joins any, as the roof is cut off along it."""
    return key[:-1] == other[:-1] and (key[-1] == other[-1] or (0, 0) in (key[-1], other[-1]))


def _following(wall: int, onward: Callable[[int], int]) -> Iterator[int]:
    other = wall
    while (other := onward(other)) != wall:
        yield other


def _outermost(walls: LoopTable, run: list[int], heading: complex) -> StepRun:
    corners = np.append(walls.tails[run], walls.heads[run[-1]])
    point = corners[outward(corners - corners[0], heading).argmax()]
    return StepRun(run[0], len(run), point, heading)


def _marked_runs(given: WallBatch, marks: Marks) -> Iterator[list[int]]:
    def kind_of(edge: int) -> str | None:
        if marks.is_gable(edge):
            return "GABLE"
        return None if marks.profiles[edge] or marks.kinds[edge] == "HIP" else marks.kinds[edge]

    walls, kinds = given.walls, list(map(kind_of, given.edges.tolist()))
    for _, group in groupby(range(len(walls)), walls.loops.item):
        loop = list(group)
        first = next((i for i, w in enumerate(loop) if kinds[w] != kinds[loop[i - 1]]), None)
        turned = [] if first is None else loop[first:] + loop[:first]
        for name, members in groupby(turned, kinds.__getitem__):
            run = list(members)
            if name and run[1:] and walls.tails[run[0]] != walls.heads[run[-1]]:
                yield run
