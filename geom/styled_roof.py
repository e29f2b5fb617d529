"""From a checked footprint to its roof, in any style.

`styles/` gives each wall a profile. A bare roof is then one pass of the float filter or of
`roof/pipeline.py`. A roof with an overhang, a thickness or an opening is built by `solid/`.
"""

from dataclasses import replace

from .choices import STYLES
from .floats.batch.tasks import Task
from .footprint.walls import Footprint, make_footprint
from .options import Options
from .roof.mesh import Roof
from .roof.methods import Method
from .roof.pipeline import exact_roof
from .solid.assembly import assemble
from .solid.parts import plane_parts, sloped_parts
from .solid.terrain import Slant
from .solid.trim import Trim
from .styles.design import Design, Designer
from .styles.drafts import Drafts
from .styles.gables import find_gables
from .styles.marks import Marks
from .styles.shed import shed_plane

FITTINGS = 24  # rounds in which a break height and a ridge height are brought to agree
SMALL = 24  # corners; a larger draft wastes too much if the height limit turns out to cut it


def styled_roof(
    footprint: Footprint, marks: Marks, options: Options, is_declined: bool
) -> Task[Roof]:
    """`is_declined` says that the float filter has been tried on this very roof."""
    covered = _without_openings(footprint, marks)
    if STYLES[options.style].slopes == "PLANE":
        return _plane_roof(footprint, covered, marks, options)
    trim, limit = Trim.of(options, marks), options.max_height
    drafts = Drafts(covered, limit if options.ridge_height is None else None)
    gables: set[int] = set()
    if STYLES[options.style].ends:
        gables = yield from find_gables(drafts, marks, options.orientation == "ACROSS")
    design, stretch = yield from _fitted(Designer(drafts, options, marks, gables), options)
    if covered is footprint and trim.is_bare:
        roof = yield from _bare_roof(drafts, design, stretch, options, is_declined)
    else:
        design, method = design.stretched(stretch), Method.of(options)
        shaped = replace(drafts.footprint, profiles=design.profiles)
        whole = shaped if covered is footprint else footprint
        roof = assemble(sloped_parts(whole, shaped, trim, limit, design.flare, method, drafts.like))
    return replace(roof, notes=design.notes) if design.notes else roof


def _plane_roof(footprint: Footprint, covered: Footprint, marks: Marks, options: Options) -> Roof:
    slant = Slant(0.0, 0.0, 0.0)
    if options.style == "SHED":
        slant = shed_plane(covered, options, marks)
    return assemble(
        plane_parts(footprint, covered, Trim.of(options, marks), slant, options.max_height)
    )


def _bare_roof(
    drafts: Drafts, design: Design, stretch: float, options: Options, is_declined: bool
) -> Task[Roof]:
    """A roof without overhang or thickness. A draft will do, unless a method or a limit forbids."""
    limit, outline, method = options.max_height, drafts.footprint.outline, Method.of(options)
    may_be_draft = method == Method() and not is_declined
    if limit is not None:
        profiles = design.stretched(stretch).profiles
        is_worth_a_try = may_be_draft and len(profiles) <= SMALL
        whole = (yield from drafts.float_draft(profiles)) if is_worth_a_try else None
        if whole and whole.vertices[:, 2].max() + outline.tolerance * outline.unit < limit:
            return whole
        return exact_roof(replace(drafts.footprint, profiles=profiles), limit, method)
    if may_be_draft:
        roof = yield from drafts.draft(design.profiles)
    else:
        roof = exact_roof(replace(drafts.footprint, profiles=design.profiles), None, method)
    return roof if options.ridge_height is None else _stretched(roof, options.ridge_height)


def _without_openings(footprint: Footprint, marks: Marks) -> Footprint:
    """A hole with gables all round is a light well or a chimney, which the slopes ignore."""
    outline, *holes = footprint.outline.rings
    kept = [hole for hole in holes if not all(map(marks.is_gable, hole))]
    if len(kept) == len(holes):
        return footprint
    return make_footprint(replace(footprint.outline, rings=[outline, *kept]), footprint.profiles)


def _fitted(designer: Designer, options: Options) -> Task[tuple[Design, float]]:
    """A design, and the factor that stretches it to `ridge_height` with the break at its height."""
    height, ridge, stretch = options.break_height, options.ridge_height, 1.0
    design = designer.design(height)
    if ridge is None:
        return design, stretch
    for _ in range(FITTINGS):
        draft = yield from designer.drafts.draft(design.profiles)
        last, stretch = stretch, ridge / float(draft.vertices[:, 2].max())
        if height is None or height >= ridge or abs(stretch / last - 1) < 1e-7:
            break
        design = designer.design(height / stretch)
    return design, stretch


def _stretched(roof: Roof, ridge: float) -> Roof:
    vertices = roof.vertices.copy()
    vertices[:, 2] = vertices[:, 2] / vertices[:, 2].max() * ridge
    return replace(roof, vertices=vertices)
