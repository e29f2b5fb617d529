"""From a checked request to its roof: the style's profiles, then the sweep or the solid."""

from __future__ import annotations

from dataclasses import dataclass, replace

from .floats.batch.tasks import Task
from .footprint.walls import Footprint, make_footprint
from .roof.mesh import Roof
from .roof.methods import Method
from .roof.pipeline import exact_roof
from .solid.assembly import assemble
from .solid.parts import plane_parts, sloped_parts
from .solid.terrain import Slant
from .solid.trim import Trim
from .styles.design import ENDS, Design, Designer
from .styles.drafts import Drafts
from .styles.gables import find_gables
from .styles.marks import Marks, Style
from .styles.shed import shed_plane

FITTINGS = 24  # rounds in which a break height and a ridge height are brought to agree
SMALL = 24  # corners; a larger draft wastes too much if the height limit turns out to cut it


@dataclass(frozen=True)
class Request:
    style: Style
    marks: Marks
    trim: Trim
    limit: float | None
    ridge: float | None
    method: Method
    is_doubtful: bool  # the float filter has stepped aside from this very roof


def styled_roof(footprint: Footprint, request: Request) -> Task[Roof]:
    style, marks, trim, limit = request.style, request.marks, request.trim, request.limit
    covered = _without_openings(footprint, marks)
    if style.name in ("SHED", "FLAT"):
        slant = Slant(0.0, 0.0, 0.0)
        if style.name == "SHED":
            weights = [0.0 if marks.is_gable(e) else w for e, w in enumerate(marks.weights)]
            slant = shed_plane(covered, style, weights, request.ridge)
        return assemble(plane_parts(footprint, covered, trim, slant, limit))
    drafts = Drafts(covered, limit if request.ridge is None else None)
    gables: set[int] = set()
    if style.name in ENDS:
        gables = yield from find_gables(drafts, marks, style.is_across)
    design, stretch = yield from _fitted(Designer(drafts, style, marks, gables), request)
    if covered is footprint and trim.is_bare:
        roof = yield from _bare_roof(drafts, design, stretch, request)
    else:
        design = design.stretched(stretch)
        shaped = replace(drafts.footprint, profiles=design.profiles)
        whole = shaped if covered is footprint else footprint
        parts = sloped_parts(whole, shaped, trim, limit, design.flare, request.method, drafts.like)
        roof = assemble(parts)
    return replace(roof, notes=design.notes) if design.notes else roof


def _bare_roof(drafts: Drafts, design: Design, stretch: float, request: Request) -> Task[Roof]:
    """A draft will do if the method is not prescribed, and no height limit cuts it."""
    limit, outline = request.limit, drafts.footprint.outline
    may_be_draft = request.method == Method() and not request.is_doubtful
    if limit is not None:
        profiles = design.stretched(stretch).profiles
        is_worth_a_try = may_be_draft and len(profiles) <= SMALL
        whole = (yield from drafts.float_draft(profiles)) if is_worth_a_try else None
        if whole and whole.vertices[:, 2].max() + outline.tolerance * outline.unit < limit:
            return whole
        return exact_roof(replace(drafts.footprint, profiles=profiles), limit, request.method)
    if may_be_draft:
        roof = yield from drafts.draft(design.profiles)
    else:
        roof = exact_roof(replace(drafts.footprint, profiles=design.profiles), None, request.method)
    return roof if request.ridge is None else _stretched(roof, request.ridge)


def _without_openings(footprint: Footprint, marks: Marks) -> Footprint:
    """A hole with gables all round is a light well or a chimney, which the slopes ignore."""
    outline, *holes = footprint.outline.rings
    kept = [hole for hole in holes if not all(map(marks.is_gable, hole))]
    if len(kept) == len(holes):
        return footprint
    return make_footprint(replace(footprint.outline, rings=[outline, *kept]), footprint.profiles)


def _fitted(designer: Designer, request: Request) -> Task[tuple[Design, float]]:
    """A design, and the stretch that brings it to the ridge height with its break as asked."""
    height, stretch = request.style.break_height, 1.0
    design = designer.design(height)
    for _ in range(FITTINGS if request.ridge is not None else 0):
        assert request.ridge is not None
        draft = yield from designer.drafts.draft(design.profiles)
        last, stretch = stretch, request.ridge / float(draft.vertices[:, 2].max())
        if height is None or height >= request.ridge or abs(stretch / last - 1) < 1e-7:
            break
        design = designer.design(height / stretch)
    return design, stretch


def _stretched(roof: Roof, ridge: float) -> Roof:
    vertices = roof.vertices.copy()
    vertices[:, 2] = vertices[:, 2] / vertices[:, 2].max() * ridge
    return replace(roof, vertices=vertices)
