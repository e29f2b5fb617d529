"""The body of a footprint: the simpler outline that is swept in its place."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..choices import STYLES
from ..floats.batch.tasks import Task
from ..footprint.walls import Footprint, make_footprint
from ..options import Options
from .drafts import Drafts
from .gables import find_gables
from .marks import Marks


@dataclass(frozen=True)
class Body:
    drafts: Drafts  # its footprint encloses the true one, and is that one if nothing had to change
    marks: Marks  # one entry for each of its edges
    edges: Sequence[int]  # for each of its edges, the input edge that it stands for
    gables: set[int]  # its edges that the style ends with a gable


def find_body(footprint: Footprint, marks: Marks, options: Options) -> Task[Body]:
    limit = options.max_height if options.ridge_height is None else None
    drafts = Drafts(_without_openings(footprint, marks), limit)
    gables: set[int] = set()
    if STYLES[options.style].ends:
        gables = yield from find_gables(drafts, marks, options.orientation == "ACROSS")
    return Body(drafts, marks, range(len(marks.weights)), gables)


def _without_openings(footprint: Footprint, marks: Marks) -> Footprint:
    """A hole with gables all round is a light well or a chimney, which the slopes ignore."""
    outline, *holes = footprint.outline.rings
    kept = [hole for hole in holes if not all(map(marks.is_gable, hole))]
    if len(kept) == len(holes):
        return footprint
    return make_footprint(replace(footprint.outline, rings=[outline, *kept]), footprint.profiles)
