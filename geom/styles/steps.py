"""Find the steps that are straightened in every style: shallow ones, and those in marked gables."""

from collections.abc import Iterator
from itertools import groupby, pairwise, takewhile

from ..footprint.walls import Footprint
from .ends import CORNER, SMALL_STEP
from .facades import (
    ASIDE,
    FACING,
    Facade,
    WallLine,
    along,
    facades_of,
    main_heading,
    outermost_line,
    turn_between,
)
from .marks import Marks
from .straighten import Shortcut

BEVEL = 0.05  # of a gable's length: the deepest bevel that its rake runs straight past


def shallow_steps(footprint: Footprint, depth: float) -> list[Shortcut]:
    """Each wall, the longest first, takes in the steps beside it that stay within `depth` of it."""
    outline = footprint.outline
    depth = depth / outline.unit + outline.tolerance
    facades = [facade for loop in facades_of(footprint, is_strict=True) for facade in loop]
    taken: set[Facade] = set()
    shortcuts = []
    for facade in sorted(facades, key=lambda facade: -facade.length):
        if facade in taken:
            continue
        before = _beside(facade, True, depth, footprint, taken)
        taken.update([facade, *before])
        after = _beside(facade, False, depth, footprint, taken)
        taken.update(after)
        run = [*before[::-1], facade, *after]
        if any(along(other.heading, facade.heading) < FACING for other in run):
            shortcuts.append(Shortcut(run, outermost_line(run, facade.heading)))
        else:
            taken.difference_update(before + after)
    return shortcuts


def _beside(
    facade: Facade, is_backward: bool, depth: float, footprint: Footprint, taken: set[Facade]
) -> list[Facade]:
    """As far as the last that faces the same way, so that the corners of the building stay."""
    line, keys = WallLine(facade.tail, facade.heading), footprint.profiles

    def is_near(other: Facade) -> bool:
        return (
            other not in taken
            and keys[other.edges[0]] == keys[facade.edges[0]]
            and along(other.heading, line.heading) > -FACING
            and max(abs(line.beyond(corner)) for corner in other.corners) <= depth
        )

    near = list(takewhile(is_near, facade.onward(is_backward)))
    while near and along(near[-1].heading, line.heading) < FACING:
        near.pop()
    return near


def marked_steps(footprint: Footprint, marks: Marks, has_limit: bool) -> list[Shortcut]:
    """The ends that are marked as one kind of gable throughout, and have a step or a bevel.

    A slope would meet the side of a step head on, and the roof would never close. A height limit
    closes any roof, so with one only the small steps between two convex corners are straightened.
    """
    shortcuts = []
    for run in _marked_runs(footprint, marks):
        before, after = run[0].before, run[-1].after
        line = outermost_line(run, main_heading(run, run[-1].head - run[0].tail))
        turns = (
            turn_between(before.heading, line.heading),
            turn_between(line.heading, after.heading),
        )
        if max(turns) < 0 or not all(CORNER[0] <= abs(turn) <= CORNER[1] for turn in turns):
            continue
        length, depth = along(after.tail - before.head, line.heading), line.depth_of(run)
        if run[2:] and any(turn_between(a.heading, b.heading) < -ASIDE for a, b in pairwise(run)):
            deepest = (SMALL_STEP if min(turns) > 0 else 0.0) if has_limit else 1.0
        else:
            has_rake = any(marks.rakes[facade.edges[0]] for facade in run)
            deepest = BEVEL if has_rake and not all(map(line.is_faced_by, run)) else 0.0
        if 0 < depth < deepest * length:
            shortcuts.append(Shortcut(run, line))
    return shortcuts


def _marked_runs(footprint: Footprint, marks: Marks) -> Iterator[list[Facade]]:
    def kind(facade: Facade) -> str | None:
        edge = facade.edges[0]
        if marks.is_gable(edge):
            return "GABLE"
        return None if marks.profiles[edge] or marks.kinds[edge] == "HIP" else marks.kinds[edge]

    if not (any(marks.kinds) or any(marks.profiles)):
        return
    for loop in facades_of(footprint, is_strict=True):
        first = next((i for i, f in enumerate(loop) if kind(f) != kind(f.before)), None)
        for name, group in groupby([] if first is None else loop[first:] + loop[:first], kind):
            run = list(group)
            if name and run[1:] and run[0].tail != run[-1].head:
                yield run
