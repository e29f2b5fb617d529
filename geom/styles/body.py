"""The body of a footprint: the simpler outline that is swept in its place.

The roof over the body is cut by the true outline, so that its slopes run on over the steps.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..choices import STYLES
from ..errors import FootprintError
from ..floats.batch.tasks import Task
from ..footprint.walls import Footprint, make_footprint
from ..options import Options
from ..roof.mesh import Roof
from .drafts import Drafts, face_heights
from .ends import WingEnd
from .facades import along
from .gables import GableFinder
from .marks import Marks
from .steps import marked_steps, shallow_steps
from .straighten import Shortcut, possible, straightened

HIGHEST = 1.5  # of the hip roof's height
STRAY = 0.1  # of its length: how far a gable's face may reach beyond its end


@dataclass(frozen=True)
class Body:
    drafts: Drafts  # its footprint encloses the true one, and is that one if nothing had to change
    marks: Marks  # one entry for each of its edges
    edges: Sequence[int]  # for each of its edges, the input edge that it stands for
    gables: set[int]  # its edges that the style ends with a gable


def find_body(footprint: Footprint, marks: Marks, options: Options) -> Task[Body]:
    limit = options.max_height if options.ridge_height is None else None
    drafts = Drafts(_without_openings(footprint, marks), limit)
    body = Body(drafts, marks, range(len(marks.weights)), set())
    body = _simplified(body, list(marked_steps(drafts.footprint, marks, limit is not None)))
    if options.ignore_steps:
        steps = list(shallow_steps(body.drafts.footprint, options.ignore_steps))
        body = _simplified(body, steps, "Some steps are not ignored, as other walls are in the way")
    if STYLES[options.style].ends:
        body = yield from _gabled(body, options)
    return body


def _without_openings(footprint: Footprint, marks: Marks) -> Footprint:
    """A hole with gables all round is a light well or a chimney, which the slopes ignore."""
    outline, *holes = footprint.outline.rings
    kept = [hole for hole in holes if not all(map(marks.is_gable, hole))]
    if len(kept) == len(holes):
        return footprint
    return make_footprint(replace(footprint.outline, rings=[outline, *kept]), footprint.profiles)


def _simplified(body: Body, shortcuts: list[Shortcut], note: str = "") -> Body:
    """With those of the shortcuts that can be taken, and the note if some cannot."""
    if simpler := _straightened(body, shortcuts, set()):
        return simpler
    body.drafts.notes += (note,) * bool(note)
    return _straightened(body, possible(body.drafts.footprint, shortcuts), set()) or body


def _straightened(body: Body, shortcuts: list[Shortcut], gables: set[int]) -> Body | None:
    if not shortcuts:
        return replace(body, gables=gables) if gables else body
    if (simpler := straightened(body.drafts.footprint, shortcuts)) is None:
        return None
    return Body(
        Drafts(simpler.footprint, body.drafts.limit, body.drafts.notes),
        body.marks.of(simpler.edges),
        [body.edges[edge] for edge in simpler.edges],
        {new for new, old in enumerate(simpler.edges) if old in gables},
    )


def _gabled(body: Body, options: Options) -> Task[Body]:
    footprint, marks = body.drafts.footprint, body.marks
    weight = max(marks.weights) or 1.0
    hip = yield from body.drafts.plain_draft([weight] * len(marks.weights))
    finder = GableFinder(footprint, marks, options, hip, weight)
    # A gable may lift the roof as far as it must if anything but the style asks for it.
    is_asked = finder.is_asked or any(map(marks.is_gable, range(len(marks.weights))))
    highest = math.inf if is_asked else HIGHEST * float(hip.vertices[:, 2].max())
    gabled, ends = yield from _tamed(body, finder.ends(), weight, highest)
    if finder.is_heeded(ends):
        return gabled
    body.drafts.notes += ("There is no main block with two gable walls, so no ridge is turned",)
    return (yield from _gabled(body, replace(options, direction=None, orientation="ALONG")))


def _tamed(
    body: Body, ends: list[WingEnd], weight: float, highest: float
) -> Task[tuple[Body, list[WingEnd]]]:
    """A gable that runs away across the roof, or lifts it too far, is given up."""
    footprint = body.drafts.footprint
    while ends:
        shortcuts = [cut for end in ends for cut in end.shortcuts]
        gabled = _straightened(body, shortcuts, {edge for end in ends for edge in _edges(end)})
        if gabled is None:
            taken = possible(footprint, shortcuts)
            ends = [end for end in ends if all(cut in taken for cut in end.shortcuts)]
            continue
        edges = range(len(gabled.edges))
        weights = [0.0 if e in gabled.gables or gabled.marks.is_gable(e) else weight for e in edges]
        try:
            roof = yield from gabled.drafts.plain_draft(weights)
        except FootprintError:
            ends.remove(max(ends, key=lambda end: end.length))
            continue
        place = dict(zip(gabled.edges, edges))
        own = {end: {place.get(body.edges[e], -2) for e in _edges(end)} for end in ends}
        tame = [end for end in ends if not _runs_away(footprint, roof, end, own[end])]
        if len(tame) < len(ends):
            ends = tame
        elif roof.vertices[:, 2].max() <= highest:
            return gabled, ends
        else:
            heights = dict(enumerate(face_heights(roof, len(edges))))
            ends.remove(max(ends, key=lambda end: max(heights.get(e, 0.0) for e in own[end])))
    return body, []


def _edges(end: WingEnd) -> list[int]:
    return [edge for facade in end.facing for edge in facade.edges]


def _runs_away(footprint: Footprint, roof: Roof, end: WingEnd, edges: set[int]) -> bool:
    outline, line, length = footprint.outline, end.line, end.length
    faces = [face for face, edge in zip(roof.faces, roof.face_edges.tolist()) if edge in edges]
    origin = complex(*outline.origin)
    for x, y, _ in roof.vertices[[vertex for face in faces for vertex in face]].tolist():
        place = along((complex(x, y) - origin) / outline.unit - line.point, line.heading)
        if not -STRAY * length <= place <= (1 + STRAY) * length:
            return True
    return False
