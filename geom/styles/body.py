"""The body of a footprint: the simpler outline that is swept in its place.

A slope cannot be swept over a step in a gable, since it meets the step's side head on. So such
steps are straightened, and `solid/` cuts the roof over the body by the true outline.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..choices import STYLES
from ..errors import FootprintError
from ..floats.batch.tasks import Request, Task
from ..footprint.outline import Rings, read_outline
from ..footprint.walls import Footprint, boundary_of, make_footprint
from ..options import Options
from ..planar.headings import WallLine
from ..planar.offsets import lines_of
from ..roof.mesh import Roof
from ..tolerances import REACH
from .cross_gables import NOT_CROSSED, crossed_outline, has_crossing_wings, height_within
from .drafts import Drafts
from .gables.finder import NOT_TURNED, FoundGables, GableMarks, OwnGables, falls_of, find_gables
from .marks import Marks
from .notches import Stretch, filled, is_mostly_notch
from .ridge import BodyWall, body_walls, main_ridge
from .side_hip import NO_FREE_END, NOT_FACING, hipped_end
from .steps import StepRun, marked_steps, shallow_steps
from .straighten import Shortcuts, Straightened, straightened
from .walls import WallBatch, corner_rings

IN_LINE = 0.1  # a sine: the mapped walls on either side of a notch differ by less
NOT_IGNORED = "Some steps are not ignored, as other walls are in the way"


@dataclass(frozen=True)
class Body:
    drafts: Drafts  # its footprint encloses the true one, and is that one if nothing had to change
    marks: Marks  # one entry for each of its edges
    edges: Sequence[int]  # for each of its edges, the input edge that it stands for
    gables: Collection[int] = frozenset()  # its edges that the style ends with a gable
    notes: tuple[str, ...] = ()  # where it is not as the options ask
    one_end: Collection[int] = ()  # those of the gables that the style hips instead
    unwinged: Sequence[BodyWall] = ()  # its walls before it got the wings for cross gables

    def height_of(self, draft: Roof) -> float:
        if self.unwinged:
            return height_within(draft, self.unwinged)
        return float(draft.vertices[:, 2].max())


def find_body(
    footprint: Footprint,
    marks: Marks,
    options: Options,
    known: OwnGables | None = None,
    fills_notches: bool = False,
) -> Task[Body]:
    """`known` are this footprint's gables, if they have been found already.

    The parts of a building need no `fills_notches`, as they come with theirs filled.
    """
    limit = options.max_height if options.ridge_height is None else None
    body = Body(Drafts(_without_openings(footprint, marks), limit), marks, range(len(marks.kinds)))
    if fills_notches and any(marks.abuts):
        body = _without_notches(body)
    if any(marks.kinds) or any(marks.profiles):
        given = WallBatch.of([body.drafts.footprint])
        body, _ = _without_steps(body, given, marked_steps(given, body.marks, limit is not None))
    if depth := options.ignore_steps:
        given, keys = WallBatch.of([body.drafts.footprint]), body.drafts.footprint.profiles
        body, is_done = _without_steps(body, given, shallow_steps(given, keys, depth))
        body = body if is_done else replace(body, notes=(NOT_IGNORED,))
    if not STYLES[options.style].ends:
        return body
    if STYLES[options.style].one_end:
        return (yield from _with_one_end(body, options))
    if known is None or body.drafts.footprint is not footprint:
        known = yield Request(_find_gables, (body, options), len(body.edges))
    body = _gabled(body, *known)
    return _crossed(body, options.direction) if options.style == "CROSS_GABLE" else body


def _without_openings(footprint: Footprint, marks: Marks) -> Footprint:
    """A hole with gables all round is a light well or a chimney, which the slopes ignore."""
    outline, *holes = footprint.outline.rings
    kept = [hole for hole in holes if not all(map(marks.is_gable, hole))]
    if len(kept) == len(holes):
        return footprint
    return make_footprint(replace(footprint.outline, rings=[outline, *kept]), footprint.profiles)


def _without_notches(body: Body) -> Body:
    """The slopes ignore a notch with abutments all round, as they do an opening."""
    footprint, abuts = body.drafts.footprint, body.marks.abuts
    outline, reach = footprint.outline, REACH * footprint.outline.tolerance
    loops = [
        [Stretch(*line, 0 if abuts[line.edge] else None) for line in lines_of([loop])]
        for loop in boundary_of(footprint)
    ]
    new = filled(loops, {0}, reach, IN_LINE)
    if new == loops or any(is_mostly_notch(loop, IN_LINE) for loop in new):
        return body
    rings = [np.array([s.start for s in loop]) * outline.unit + outline.origin for loop in new]
    edges = [s.edge for loop in new for s in loop if s.edge is not None]
    return _redrawn(body, rings, edges, body.marks.of(edges)) or body


def _without_steps(body: Body, given: WallBatch, shortcuts: list[StepRun]) -> tuple[Body, bool]:
    """With the shortcuts that can be taken, the earlier first, and whether that is all of them."""
    simpler, taken, waiting = body, list[StepRun](), [shortcuts] if shortcuts else []
    while waiting:
        tried = waiting.pop()
        first, sizes, points, headings = map(np.array, zip(*taken, *tried))
        with np.errstate(all="ignore"):
            cuts = Shortcuts(first, sizes, WallLine(points, headings))
            new = straightened(given.walls, cuts, given.tolerances)
        if not new.has_failed.any() and (found := _reshaped(body, given, new, 0)):
            simpler, taken = found, taken + tried
        elif half := len(tried) // 2:  # halving finds the few that are in the way
            waiting += [tried[half:], tried[:half]]
    return simpler, len(taken) == len(shortcuts)


def _reshaped(body: Body, given: WallBatch, new: Straightened, owner: int) -> Body | None:
    [rings], first = corner_rings(new.walls, np.array([owner])), new.walls.firsts[owner]
    edges = given.edges[new.sources[first : first + new.walls.sizes[owner]]].tolist()
    return _redrawn(body, rings, edges, body.marks.of(edges))


def _redrawn(body: Body, rings: Rings, edges: list[int], marks: Marks) -> Body | None:
    """With an outline whose edges stand for these. None if it would touch or cross itself."""
    old = body.drafts.footprint
    try:
        outline = read_outline(rings, old.outline.finest * old.outline.unit)
        footprint = make_footprint(outline, marks.keys())
    except FootprintError:
        return None
    drafts, sources = Drafts(footprint, body.drafts.limit), [body.edges[edge] for edge in edges]
    reshaped = Body(drafts, marks, sources, notes=body.notes)
    return reshaped if footprint.is_pinched <= old.is_pinched else None


def _find_gables(questions: list[tuple[Body, Options]]) -> list[OwnGables]:
    given = WallBatch.of([body.drafts.footprint for body, _ in questions])
    marks, options = [body.marks for body, _ in questions], [own for _, own in questions]
    asked = GableMarks(
        given.flags([list(map(own.is_gable, range(len(own.kinds)))) for own in marks]),
        given.flags([own.abuts for own in marks]),
        given.flags([list(map(any, zip(own.kinds, own.profiles))) for own in marks]),
        np.array([max(own.weights) or 1.0 for own in marks]),
        falls_of([own.direction for own in options]),
        np.array([own.orientation == "ACROSS" for own in options]),
    )
    found = find_gables(given, asked)
    return [(found, owner) for owner in range(len(questions))]


def _gabled(body: Body, found: FoundGables, owner: int) -> Body:
    """From one footprint's share of what was found."""
    bodies, notes = found.bodies, body.notes + (NOT_TURNED,) * (not found.is_heeded[owner])
    given, walls = bodies.given, bodies.body.walls
    first, size = walls.firsts[owner], walls.sizes[owner]
    if bodies.is_own[owner]:
        edges = [edge for ring in body.drafts.footprint.outline.rings for edge in ring]
        own = given.edge_walls[given.first_edges[owner] :][: len(edges)]
        is_found = found.is_found[bodies.body.targets[own]] & (own >= 0)
        gables = set(np.array(edges)[is_found].tolist())
    elif reshaped := _reshaped(body, given, bodies.body, owner):
        body, gables = reshaped, set(np.flatnonzero(found.is_found[first : first + size]).tolist())
    else:
        return replace(body, notes=notes)
    if draft := found.drafts[owner]:
        weight = max(body.marks.weights) or 1.0
        is_gable = (edge in gables or body.marks.is_gable(edge) for edge in range(len(body.edges)))
        body.drafts.keep([0.0 if flag else weight for flag in is_gable], draft)
    return replace(body, gables=gables, notes=notes)


def _with_one_end(body: Body, options: Options) -> Task[Body]:
    """The direction is that end's. The main ridge is turned only if no end faces that way."""
    direction = options.direction
    for fall in [None] if direction is None else [None, direction + 90]:
        found = yield Request(
            _find_gables, (body, replace(options, direction=fall)), len(body.edges)
        )
        gabled = _gabled(body, *found)
        free = {edge for edge in gabled.gables if not gabled.marks.is_gable(edge)}
        end = hipped_end(body_walls(gabled.drafts.footprint), free, direction)
        if end and end.is_facing:
            return replace(gabled, one_end=end.edges)
    if end:
        return replace(gabled, one_end=end.edges, notes=(*gabled.notes, NOT_FACING))
    return replace(gabled, notes=(*gabled.notes, NO_FREE_END))


def _crossed(body: Body, direction: float | None) -> Body:
    """With gables across its main ridge, unless it has wings that give it such."""
    marks, loops = body.marks, body_walls(body.drafts.footprint)
    kinds = [kind or ("GABLE" if e in body.gables else "HIP") for e, kind in enumerate(marks.kinds)]
    weights = [weight if kind == "HIP" else 0.0 for weight, kind in zip(marks.weights, kinds)]
    if has_crossing_wings(loops, [not (w or abuts) for w, abuts in zip(weights, marks.abuts)]):
        return body
    ridge = main_ridge(body.drafts.plain(weights), loops, weights, direction)
    outline = ridge and crossed_outline(loops, ridge, marks, weights)
    if not (outline and (crossed := _redrawn(body, *outline))):
        return replace(body, notes=(*body.notes, NOT_CROSSED))
    gables = {new for new, old in enumerate(outline.edges) if old in body.gables}
    return replace(crossed, gables=gables, unwinged=[wall for loop in loops for wall in loop])
