"""`Shell`: one part's roof as surfaces and zones in plan, ready to be united."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ...errors import EngineError, FootprintError
from ...planar.offsets import Boundary, Line, WallStart, lines_of, strips, widened
from ...planar.predicates import left_normal
from ...roof.methods import Method
from ...roof.pipeline import exact_roof
from ...tolerances import OVERLAY_REACH, SMALLEST
from ..sections import Section
from ..site import Site
from ..terrain import Slant, Terrain
from .pockets import pockets_of
from .rakes import Verge, run_on, verges
from .scheme import Scheme
from .surfaces import Surfaces

SHEET = 1 / 200  # of its overhang: the thickness of an attached roof that was given none


class Deck(NamedTuple):
    """What lies between two terrains."""

    underside: Terrain
    top: Terrain | None  # None: each slant of the underside, lifted
    role: Literal["MAIN", "RAKE", "RUN_ON"] = "MAIN"


@dataclass
class Shell:
    """In a site's local units. Without decks it is a block that is only in the way."""

    level: float
    wall_tops: Terrain = field(default_factory=Terrain)  # they cover the footprint
    base: float | None = None  # None on the ground
    building: int | None = 0
    rank: int = 0  # a roof runs on into the shells of a smaller rank
    limit: float | None = None  # the height at which its underside is cut off
    walls: list[Line] = field(default_factory=list)
    cliffs: list[Line] = field(default_factory=list)  # where a gable stands on a lower slope
    decks: list[Deck] = field(default_factory=list)  # the main one first
    thickness: float = 0.0
    is_attached: bool = False
    has_overhang: bool = False
    strips: Boundary = field(default_factory=list)  # where it reaches down to the wall tops
    cover: Boundary | None = None  # what is kept of it, if not all

    @property
    def is_filled(self) -> bool:
        """Whether the attic is solid. That of a sheet counts so, and has no floor."""
        return self.is_attached or not self.thickness


def shell_of(
    site: Site, scheme: Scheme, level: float, edges: Sequence[int], is_uneven: bool = False
) -> Shell:
    """The roof alone, without its wall tops. `edges` are those that the footprint's stand for.

    If `is_uneven`, some wall tops are under `level`.
    """
    options, reach = scheme.options, SMALLEST * site.tolerance
    overhangs = dict(enumerate(map(site.length, scheme.overhangs)))
    # A closed building cannot hold a sheet.
    thickness = options.thickness / site.unit or SHEET * max(overhangs.values()) * options.attached
    shell = Shell(level, thickness=thickness and max(thickness, reach))
    shell.is_attached, shell.has_overhang = options.attached, any(overhangs.values())
    limit = options.max_height and options.max_height / site.unit
    body, plan = site.boundary(scheme.body), site.boundary(scheme.footprint)
    lines = lines_of(body)
    if scheme.plane is None:
        main = _swept_deck(site, scheme, overhangs, shell.thickness, limit)
        gables = [line for line in lines if not scheme.body.profiles[line.edge][0][1]]
        carried = [*gables, *(line for line in lines if scheme.eave_heights[line.edge])]
    else:
        main = _plane_deck(site, scheme, scheme.plane, overhangs, shell.thickness, limit)
        gables, carried = [], lines if scheme.plane[:3] != (0, 0, 0) else []
    tops = verges(main.underside, gables, reach)
    rakes = {line.edge: overhangs[line.edge] for line in gables}
    decks = [main, *_beyond(main, tops, rakes, "RAKE", shell.thickness, limit, reach)]
    shell.limit = limit and level + limit
    sources = [edges[edge] for edge in scheme.edges]
    shell.decks = [
        Deck(underside.placed(level, sources), top and top.placed(level, sources), role)
        for underside, top, role in decks
    ]
    cliffs = [cliff for verge in tops for cliff in _cliffs(verge, reach)]
    shell.cliffs = [Line(start, end, sources[edge]) for start, end, edge in cliffs]
    walled = {scheme.edges[line.edge] for line in carried}
    if scheme.body.outline is not scheme.footprint.outline:
        shell.cover, pocketed = pockets_of(plan, body, overhangs, OVERLAY_REACH * site.tolerance)
        walled |= pocketed
    if not shell.is_filled and (walled or is_uneven):
        widths = [-shell.thickness * (is_uneven or edge in walled) for edge in range(len(edges))]
        shell.strips = [
            [WallStart(p, edges[e]) for p, e in strip] for strip in strips(plan, widths)
        ]
        shell.strips += [_strip(cliff, shell.thickness) for cliff in shell.cliffs]
    return shell


def add_run_on(site: Site, shell: Shell, wall: Line, length: float) -> None:
    """Let the roof run on beyond one of its gables, where that is within a higher part."""
    main, reach = shell.decks[0], SMALLEST * site.tolerance
    if length > reach:
        tops, lengths = verges(main.underside, [wall], reach), {wall.edge: length}
        shell.decks += _beyond(main, tops, lengths, "RUN_ON", shell.thickness, shell.limit, reach)


def _swept_deck(
    site: Site, scheme: Scheme, overhangs: Mapping[int, float], thickness: float, top: float | None
) -> Deck:
    body, unit, method = scheme.body, site.unit, Method.of(scheme.options)
    asked = list(zip(body.profiles, overhangs.values(), scheme.eave_heights))
    sections = {
        (profile, overhang, height): Section.of(
            tuple((start / unit, weight) for start, weight in profile), overhang, scheme.flare
        ).raised(height / unit)
        for profile, overhang, height in set(asked)
    }
    surfaces = Surfaces(site, body, [sections[key] for key in asked], method, scheme.drafted)
    try:
        return Deck(*surfaces.both(thickness, top))
    except FootprintError as error:
        exact_roof(
            body, scheme.options.max_height, method
        )  # if the plan is at fault, it says where
        raise EngineError(f"in the plan with its overhang, {error.cause}") from error


def _plane_deck(
    site: Site,
    scheme: Scheme,
    plane: Slant,
    overhangs: Mapping[int, float],
    thickness: float,
    top: float | None,
) -> Deck:
    outline = scheme.body.outline
    x, y = ((there - here) / outline.unit for there, here in zip(site.origin, outline.origin))
    slant = plane._replace(z0=plane.height((x, y)) * outline.unit / site.unit)
    radius = OVERLAY_REACH * site.tolerance
    eaves = widened(site.boundary(scheme.body), list(overhangs.values()), radius)
    underside, upper = (
        Terrain([(face, [corner.point for corner in loop]) for loop in eaves])
        for face in (slant, slant.lifted(thickness))
    )
    return Deck(underside.capped(top), upper.capped(top + thickness) if top and thickness else None)


def _beyond(
    main: Deck,
    tops: list[Verge],
    lengths: Mapping[int, float],
    role: Literal["RAKE", "RUN_ON"],
    thickness: float,
    limit: float | None,
    reach: float,
) -> Iterator[Deck]:
    """A deck beyond each of the verges of the main deck's underside."""
    if not any(lengths.values()):
        return
    upper = verges(main.top, [verge.wall for verge in tops], reach) if main.top else []
    uppers = dict(run_on(upper, lengths, reach))
    for wall, underside in run_on(tops, lengths, reach):
        top = uppers.get(wall)
        yield Deck(
            underside.capped(limit),
            top and top.capped(None if limit is None else limit + thickness),
            role,
        )


def _cliffs(verge: Verge, reach: float) -> Iterator[Line]:
    """The stretches beyond the ends of a gable's wall, in which it stands on a lower slope."""
    (start, end, edge), spans = verge
    nx, ny = left_normal(start, end)
    high = [p for s, _, *ends, _ in spans for p in ends if s.height(p) > -reach]
    if high:
        first, last = (pick(high, key=lambda p: p[0] * ny - p[1] * nx) for pick in (min, max))
        for a, b in ((first, start), (end, last)):
            if (b[0] - a[0]) * ny - (b[1] - a[1]) * nx > reach:
                yield Line(a, b, edge)


def _strip(line: Line, width: float) -> list[WallStart]:
    nx, ny = left_normal(line.start, line.end)
    inner = [(x + nx * width, y + ny * width) for x, y in (line.end, line.start)]
    return [WallStart(point, line.edge) for point in (line.start, line.end, *inner)]
