"""From a checked footprint to its roof, in any style.

`styles/` finds the body that is swept, and gives each of its walls a profile. A bare roof over the
whole body is then one pass of the float filter or of `roof/pipeline.py`. Any other roof is built by
`solid/`.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .choices import STYLES
from .errors import renumbered
from .floats.batch.tasks import Task
from .footprint.pitches import Profile
from .footprint.walls import Footprint, boundary_of
from .gc_pause import collector_paused
from .options import Options
from .planar.offsets import lines_of
from .planar.predicates import left_normal
from .roof.mesh import Roof
from .roof.methods import Method
from .roof.pipeline import exact_roof
from .solid.planes import plane_roof
from .solid.shells.build import shell_of
from .solid.shells.scheme import Scheme
from .solid.shells.wall_tops import add_wall_tops
from .solid.site import Site
from .solid.union.assembly import assemble
from .styles.body import Body, find_body
from .styles.design import Design, Designer
from .styles.drafts import Drafts
from .styles.eave_heights import above_eaves, eave_heights, raised
from .styles.gables.finder import OwnGables
from .styles.marks import Marks
from .tolerances import ALIGNED

FITTINGS = 24  # rounds in which the heights that are given are brought to agree
SMALL = 24  # corners; a larger draft wastes too much if the height limit turns out to cut it


class Tried(NamedTuple):
    """What the quicker ways have done for a roof before they declined it."""

    floats: bool = False  # the float filter has been tried on this very roof
    gables: OwnGables | None = None


def styled_roof(footprint: Footprint, marks: Marks, options: Options, tried: Tried) -> Task[Roof]:
    body = yield from find_body(footprint, marks, options, tried.gables, fills_notches=True)
    has_trim = options.thickness or any(marks.overhangs) or any(marks.rakes)
    with renumbered(body.edges):
        if has_trim or _is_plane(options) or body.drafts.footprint is not footprint:
            return _solid_roof((yield from scheme_of(footprint, marks, body, options)))
        design, stretch = yield from _fitted(body, options)
        roof = yield from _bare_roof(body, design, stretch, options, tried.floats)
    notes = design.notes
    return replace(roof, notes=notes) if notes else roof


def scheme_of(footprint: Footprint, own: Marks, body: Body, options: Options) -> Task[Scheme]:
    """`own` are the footprint's marks."""
    flush = {edge for edge, both in enumerate(zip(own.overhangs, own.rakes)) if not any(both)}
    if _is_plane(options):
        return replace(_plane_scheme(footprint, body, options), flush=flush)
    design, stretch = yield from _fitted(body, options)
    design, marks = design.stretched(stretch), body.marks
    overhangs = zip(design.profiles, marks.overhangs, marks.rakes)
    return Scheme(
        footprint,
        replace(body.drafts.footprint, profiles=design.profiles),
        body.edges,
        eave_heights(design, marks, options.level_eaves),
        [eave if profile[0][1] else rake for profile, eave, rake in overhangs],
        options,
        body.drafts.like,
        design.overhang_weight,
        notes=design.notes,
        flush=flush,
    )


def _is_plane(options: Options) -> bool:
    return STYLES[options.style].slopes == "PLANE"


@collector_paused()
def _solid_roof(scheme: Scheme) -> Roof:
    footprint = scheme.footprint
    site, corners = Site.of(footprint.outline), footprint.outline.corners
    shell = shell_of(site, scheme, 0.0, range(len(corners)))
    add_wall_tops(shell, site, footprint, [0.0] * len(corners), 0)
    roof = assemble(site, [shell], np.c_[corners, np.zeros(len(corners))], footprint.stand_in)
    return replace(roof, notes=scheme.notes)


def _plane_scheme(footprint: Footprint, body: Body, options: Options) -> Scheme:
    swept, marks = body.drafts.footprint, body.marks
    bands, height = plane_roof(swept, options, marks)
    slant, overhangs = bands[0].slant, list(marks.overhangs)
    for start, end, edge in lines_of(boundary_of(swept)):
        x, y = left_normal(start, end)
        if abs(x * slant.dx + y * slant.dy) < ALIGNED * slant.steepness:
            overhangs[edge] = marks.rakes[edge]
    heights, drafted = [height] * len(overhangs), body.drafts.like
    return Scheme(
        footprint, swept, body.edges, heights, overhangs, options, drafted, 0, bands, body.notes
    )


def _bare_roof(
    body: Body, design: Design, stretch: float, options: Options, is_declined: bool
) -> Task[Roof]:
    """A roof without overhang or thickness. A draft will do, unless a method or a limit forbids."""
    drafts: Drafts = body.drafts
    limit, outline, method = options.max_height, drafts.footprint.outline, Method.of(options)
    may_be_draft = method == Method() and not is_declined
    if limit is not None:
        profiles = _whole_profiles(design.stretched(stretch), 1.0, body.marks, options)
        is_worth_a_try = may_be_draft and len(profiles) <= SMALL
        whole = (yield from drafts.float_draft(profiles)) if is_worth_a_try else None
        if whole and whole.vertices[:, 2].max() + outline.tolerance * outline.unit < limit:
            return whole
        return exact_roof(replace(drafts.footprint, profiles=profiles), limit, method)
    profiles = _whole_profiles(design, stretch, body.marks, options)
    if may_be_draft:
        roof = yield from drafts.draft(profiles)
    else:
        roof = exact_roof(replace(drafts.footprint, profiles=profiles), None, method)
    return roof if options.ridge_height is None else stretched(roof, options.ridge_height)


def _whole_profiles(
    design: Design, stretch: float, marks: Marks, options: Options
) -> Sequence[Profile]:
    """With the walls carried up as far as they must be once the roof is stretched."""
    if not (options.level_eaves or any(marks.eave_heights) or design.eave_heights):
        return design.profiles
    heights = eave_heights(design.stretched(stretch), marks, options.level_eaves)
    return raised(design.profiles, [height / stretch for height in heights])


def _fitted(body: Body, options: Options) -> Task[tuple[Design, float]]:
    """A design, and the factor that stretches it to `ridge_height` with the given heights held."""
    designer = Designer(body, options)
    height, ridge, stretch = options.break_height, options.ridge_height, 1.0
    design = designer.design(height)
    if ridge is None:
        return design, stretch
    highest = max(eave_heights(replace(design, eave_heights={}), body.marks, False))
    above_eaves(ridge, highest)
    is_held, last = height is not None and height < ridge, (0.0, highest)
    for _ in range(FITTINGS):
        draft = yield from body.drafts.draft(_whole_profiles(design, stretch, body.marks, options))
        top = body.height_of(draft)
        if not (is_held or highest) or abs(stretch * top / ridge - 1) < 1e-7:
            return design, ridge / top
        # The stretched roof's height is piecewise linear in the stretch, so secants find it soon.
        (before, lower), last = last, (stretch, stretch * top)
        is_secant = highest and (last[1] - lower) * (stretch - before) > 0
        step = (ridge - last[1]) * (stretch - before) / (last[1] - lower) if is_secant else 0.0
        stretch = max(stretch + step, stretch / 16) if is_secant else ridge / top
        if height and is_held:
            design = designer.design(height / stretch)
    return design, stretch


def stretched(roof: Roof, ridge: float) -> Roof:
    vertices = roof.vertices.copy()
    vertices[:, 2] = vertices[:, 2] / vertices[:, 2].max() * ridge
    return replace(roof, vertices=vertices)
