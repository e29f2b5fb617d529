"""From a part's `Scheme` to its `Shell`."""

from collections.abc import Iterator, Sequence

from ...errors import EngineError, FootprintError
from ...planar.offsets import Line, WallStart, lines_of, strips, widened
from ...planar.predicates import left_normal
from ...planar.proximity import Segment
from ...roof.methods import Method
from ...roof.pipeline import exact_roof
from ...tolerances import OVERLAY_REACH, SMALLEST
from ..sections import Section
from ..site import Site
from .bands import band_surfaces, placed_bands, risers_of
from .decks import Decking, Surface
from .pockets import pockets_of
from .rakes import Verge
from .scheme import Scheme
from .shell import Shell
from .surfaces import Sweeper

SHEET = 1 / 200  # of its overhang: the thickness of an attached roof that was given none

Surfaces = tuple[Surface, Surface | None]  # the underside and the top


def shell_of(
    site: Site, scheme: Scheme, level: float, edges: Sequence[int], is_uneven: bool = False
) -> Shell:
    """The roof alone, without its wall tops. `edges` are those that the footprint's stand for.

    If `is_uneven`, some wall tops are under `level`.
    """
    options, reach = scheme.options, SMALLEST * site.tolerance
    overhangs = [site.length(overhang) for overhang in scheme.overhangs]
    # An attached overhang needs a thickness, or the building would not stay closed.
    thickness = options.thickness / site.unit or SHEET * max(overhangs) * options.attached
    shell = Shell(level, thickness=thickness and max(thickness, reach))
    shell.is_attached, shell.has_overhang = options.attached, any(overhangs)
    limit = options.max_height and options.max_height / site.unit
    body, plan = site.boundary(scheme.body), site.boundary(scheme.footprint)
    lines = lines_of(body)
    bands = placed_bands(scheme.bands, scheme.body.outline, site)
    if not bands:
        surfaces, has_events = _swept(site, scheme, overhangs, shell.thickness, limit)
        gables = [line for line in lines if not scheme.body.profiles[line.edge][0][1]]
        carried = [*gables, *(line for line in lines if scheme.eave_heights[line.edge])]
        # An eave that has come into line with a gable would be drawn out with its rake.
        if has_events and gables and scheme.body.outline is scheme.footprint.outline:
            shell.kept = widened(body, overhangs, OVERLAY_REACH * site.tolerance)
    else:
        surfaces = band_surfaces(bands, body, overhangs, shell.thickness, limit, site.tolerance)
        gables, carried = [], lines if bands[0].slant[:3] != (0, 0, 0) else []
    sources = [edges[edge] for edge in scheme.edges]
    shell.decking = decking = Decking(*surfaces, level, sources, reach)
    rakes = {gable.edge: overhangs[gable.edge] for gable in gables}
    found = decking.verges(gables)
    shell.decks = [decking.main(), *decking.beyond(found, rakes, "RAKE")]
    cliffs = [(verge.wall, *ends) for verge in found[0] for ends in _cliffs(verge, reach)]
    shell.cliffs = [Line(start, end, sources[wall.edge]) for wall, start, end in cliffs]
    risers = [Line(start, end, sources[edge]) for start, end, edge in risers_of(bands)]
    shell.cliffs += risers
    walled = {line.edge for line in carried}
    if scheme.body.outline is not scheme.footprint.outline:
        shell.kept, radius = plan, OVERLAY_REACH * site.tolerance
        if shell.has_overhang or not shell.is_filled:  # only eaves and strips follow the pockets
            shell.kept, walled = pockets_of(plan, body, overhangs, walled, scheme.flush, radius)
    if not shell.is_filled and (walled or is_uneven):
        widths = [-shell.thickness * (is_uneven or edge in walled) for edge in range(len(edges))]
        shell.strips = [
            [WallStart(p, edges[e]) for p, e in strip] for strip in strips(plan, widths)
        ]
        # A cliff's strip laps over its wall's, whose end may be skew.
        for (tail, head, edge), start, end in cliffs:
            ends = (tail, end) if start == head else (start, head)
            shell.strips.append(_strip(Line(*ends, sources[edge]), shell.thickness))
        shell.strips += [_strip(line, shell.thickness) for line in risers]
    return shell


def _swept(
    site: Site, scheme: Scheme, overhangs: list[float], thickness: float, limit: float | None
) -> tuple[Surfaces, bool]:
    """Also whether the overhang has met an event."""
    body, unit, method = scheme.body, site.unit, Method.of(scheme.options)
    asked = list(zip(body.profiles, overhangs, scheme.eave_heights))
    sections = {
        (profile, overhang, height): Section.of(
            tuple((start / unit, weight) for start, weight in profile),
            overhang,
            scheme.overhang_weight,
        ).raised(height / unit)
        for profile, overhang, height in set(asked)
    }
    sweeper = Sweeper(site, body, [sections[key] for key in asked], method, scheme.drafted)
    try:
        return sweeper.both(thickness, limit), sweeper.has_events
    except FootprintError as error:
        # If the bare plan is at fault, this says where.
        exact_roof(body, scheme.options.max_height, method)
        raise EngineError(f"in the plan with its overhang, {error.cause}") from error


def _cliffs(verge: Verge, reach: float) -> Iterator[Segment]:
    """The stretches beyond the ends of a gable's wall, in which it stands on a lower slope."""
    (start, end, _), spans = verge
    nx, ny = left_normal(start, end)
    high = [p for s, _, *ends, _ in spans for p in ends if s.height(p) > -reach]
    if high:
        first, last = (pick(high, key=lambda p: p[0] * ny - p[1] * nx) for pick in (min, max))
        for a, b in ((first, start), (end, last)):
            if (b[0] - a[0]) * ny - (b[1] - a[1]) * nx > reach:
                yield a, b


def _strip(line: Line, width: float) -> list[WallStart]:
    nx, ny = left_normal(line.start, line.end)
    inner = [(x + nx * width, y + ny * width) for x, y in (line.end, line.start)]
    return [WallStart(point, line.edge) for point in (line.start, line.end, *inner)]
