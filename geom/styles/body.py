"""The body of a footprint: the simpler outline that is swept in its place.

A slope cannot be swept over a step in a gable, since it meets the step's side head on. So such
steps are straightened, and `solid/` cuts the roof over the body by the true outline.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from ..choices import STYLES
from ..errors import FootprintError
from ..floats.batch.tasks import Task
from ..footprint.walls import Footprint, make_footprint
from ..options import Options
from ..roof.mesh import Roof
from .drafts import Drafts
from .ends import WingEnd
from .facades import along
from .gables import GableFinder
from .marks import Marks
from .steps import marked_steps, shallow_steps
from .straighten import Shortcut, straightened

HIGHEST = 1.5  # of the hip roof's height: how far a gable may lift the roof unasked
STRAY = 0.1  # of its length: how far a gable's face may reach beyond its end

NOT_IGNORED = "Some steps are not ignored, as other walls are in the way"
NOT_TURNED = "No main block can have its gables that way, so the ridge is not turned"


@dataclass(frozen=True)
class Body:
    drafts: Drafts  # its footprint encloses the true one, and is that one if nothing had to change
    marks: Marks  # one entry for each of its edges
    edges: Sequence[int]  # for each of its edges, the input edge that it stands for
    gables: Collection[int] = frozenset()  # its edges that the style ends with a gable
    notes: tuple[str, ...] = ()  # where it is not as the options ask


def find_body(footprint: Footprint, marks: Marks, options: Options) -> Task[Body]:
    limit = options.max_height if options.ridge_height is None else None
    body = Body(Drafts(_without_openings(footprint, marks), limit), marks, range(len(marks.kinds)))
    body, _ = _straightened(body, marked_steps(body.drafts.footprint, marks, limit is not None))
    if depth := options.ignore_steps:
        body, left = _straightened(body, shallow_steps(body.drafts.footprint, depth))
        body = replace(body, notes=(NOT_IGNORED,)) if left else body
    return (yield from _gabled(body, options)) if STYLES[options.style].ends else body


def _without_openings(footprint: Footprint, marks: Marks) -> Footprint:
    """A hole with gables all round is a light well or a chimney, which the slopes ignore."""
    outline, *holes = footprint.outline.rings
    kept = [hole for hole in holes if not all(map(marks.is_gable, hole))]
    if len(kept) == len(holes):
        return footprint
    return make_footprint(replace(footprint.outline, rings=[outline, *kept]), footprint.profiles)


def _straightened(body: Body, shortcuts: list[Shortcut]) -> tuple[Body, list[Shortcut]]:
    """The body with these shortcuts, and those of them that could not be taken."""
    simpler, left = straightened(body.drafts.footprint, shortcuts)
    if simpler is None:
        return body, left
    drafts, edges = Drafts(simpler.footprint, body.drafts.limit), simpler.edges
    gables = {new for new, old in enumerate(edges) if old in body.gables}
    return Body(
        drafts, body.marks.of(edges), [body.edges[e] for e in edges], gables, body.notes
    ), left


def _gabled(body: Body, options: Options) -> Task[Body]:
    """Where a gable fails, the ends that gave way to it get another chance."""
    weight, count = max(body.marks.weights) or 1.0, len(body.edges)
    hip = yield from body.drafts.plain_draft([weight] * count)
    finder = GableFinder(body.drafts.footprint, body.marks, options, hip, weight)
    is_asked = finder.is_asked or any(map(body.marks.is_gable, range(count)))
    highest = math.inf if is_asked else HIGHEST * float(hip.vertices[:, 2].max())
    while True:
        ends = finder.choose()
        gables = {edge for end in ends for edge in end.edges}
        shortcuts = [cut for end in ends for cut in end.shortcuts]
        gabled, left = _straightened(replace(body, gables=gables), shortcuts)
        failed = [end for end in ends if any(cut in left for cut in end.shortcuts)]
        if ends and not failed:
            failed = yield from _unruly(ends, body, gabled, weight, highest)
        if not failed:
            break
        finder.give_up(failed)
    if finder.is_heeded(ends):
        return gabled
    unturned = replace(options, direction=None, orientation="ALONG")
    return (yield from _gabled(replace(body, notes=(*body.notes, NOT_TURNED)), unturned))


def _unruly(
    ends: list[WingEnd], body: Body, gabled: Body, weight: float, highest: float
) -> Task[list[WingEnd]]:
    """Ends of `body` whose gables keep the roof open, run away across it or lift it too far."""
    edges = range(len(gabled.edges))
    weights = [0.0 if e in gabled.gables or gabled.marks.is_gable(e) else weight for e in edges]
    try:
        roof = yield from gabled.drafts.plain_draft(weights)
    except FootprintError:
        return [max(ends, key=lambda end: end.length)]
    owners = {body.edges[edge]: end for end in ends for edge in end.edges}
    points = _local_vertices(roof, body.drafts.footprint)
    places: dict[WingEnd, list[tuple[complex, float]]] = {end: [] for end in ends}
    for face, edge in zip(roof.faces, roof.face_edges.tolist()):
        if edge in gabled.gables:
            places[owners[gabled.edges[edge]]] += [points[vertex] for vertex in face]
    if runaways := [end for end in ends if not all(_is_on(end, p) for p, _ in places[end])]:
        return runaways
    if roof.vertices[:, 2].max() <= highest:
        return []
    return [max(ends, key=lambda end: max((z for _, z in places[end]), default=0.0))]


def _local_vertices(roof: Roof, footprint: Footprint) -> list[tuple[complex, float]]:
    """Each vertex's local place in plan, and its height."""
    origin, unit = complex(*footprint.outline.origin), footprint.outline.unit
    return [((complex(x, y) - origin) / unit, z) for x, y, z in roof.vertices.tolist()]


def _is_on(end: WingEnd, point: complex) -> bool:
    return -STRAY <= along(point - end.tail, end.line.heading) / end.length <= 1 + STRAY
