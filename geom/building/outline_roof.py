"""The roof over one outline of a tier, once its neighbours have changed its shape and its edges."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from ..choices import STYLES
from ..errors import FootprintError, renumbered
from ..floats.batch.tasks import run_alone
from ..footprint.outline import NEVER_CLOSES, read_outline
from ..footprint.walls import make_footprint
from ..planar.offsets import Line, lines_of
from ..planar.predicates import turn
from ..solid.planes import NO_PITCH
from ..solid.shells.build import shell_of
from ..solid.shells.shell import Shell
from ..solid.site import Site
from ..styled_roof import scheme_of
from ..styles.body import find_body
from ..styles.marks import Marks
from ..styles.notches import Loops, Stretch, filled, is_skirt
from ..tolerances import REACH
from .abutments import Neighbours, SharedWall, shared_walls
from .tiers import Tier

WALLED_IN = "A part that is walled in has no eave to drain to, so its roof is flat"


@dataclass(frozen=True)
class OutlineRoof:
    shell: Shell
    walls: list[Line]  # of its body, with the edges of all the parts
    abutments: list[tuple[Line, int]]  # some of those, each with the rank of its host
    notes: tuple[str, ...]


@dataclass(frozen=True)
class OutlineRoofer:
    """`marks` has one entry for each edge of all the parts."""

    site: Site
    marks: Marks
    own_overhangs: Collection[int]  # the edges that are marked with one

    def roof(self, tier: Tier, outline: Loops, neighbours: Neighbours) -> OutlineRoof:
        # An edge with a mark of its own takes no notice of what is across it.
        outline = [
            [s._replace(across=None) if self._is_marked(s) else s for s in p] for p in outline
        ]
        style = tier.options.style
        if is_skirt(outline, neighbours.hosts):
            style = _without_ends(style)
        outline = filled(outline, neighbours.hosts, REACH * self.site.tolerance)
        met = {s: c for s, c in shared_walls(outline, neighbours).items() if not self._is_marked(s)}
        if style == "SHED" and _wraps(met):
            style = "GABLE"  # whose slopes each fall away from their own abutment
        try:
            return self._shaped(tier, outline, met, style)
        except FootprintError as error:
            if not met or error.cause not in (NEVER_CLOSES, NO_PITCH):
                raise
        self._shaped(tier, outline, {}, style)  # raises if its own marks are at fault
        return replace(self._shaped(tier, outline, met, "FLAT"), notes=(WALLED_IN,))

    def _is_marked(self, stretch: Stretch) -> bool:
        edge, marks = stretch.edge, self.marks
        if edge is None or stretch.depth:
            return False
        return bool(marks.kinds[edge] or marks.profiles[edge])

    def _shaped(
        self, tier: Tier, outline: Loops, met: dict[Stretch, SharedWall], style: str
    ) -> OutlineRoof:
        site, options = self.site, replace(tier.options, style=style)
        stretches = [stretch for loop in outline for stretch in loop]
        edges = _edges_of(stretches, tier.parts[0].first_edge)
        marks = self._marks(stretches, edges, met, STYLES[style].slopes == "PLANE")
        rings = [np.array([s.start for s in loop]) * site.unit + site.origin for loop in outline]
        is_uneven = tier.level - tier.lowest > site.tolerance * site.unit
        with renumbered(edges):
            checked = read_outline(rings, site.tolerance * site.unit)
            footprint = make_footprint(checked, marks.keys())
            body = run_alone(find_body(footprint, marks, options))
            with renumbered(body.edges):
                scheme = run_alone(scheme_of(footprint, marks, body, options))
                shell = shell_of(site, scheme, tier.level / site.unit, edges, is_uneven)
        roof = OutlineRoof(shell, [], [], scheme.notes)
        for start, end, edge in lines_of(site.boundary(scheme.body)):
            roof.walls.append(wall := Line(start, end, edges[body.edges[edge]]))
            if (shared := met.get(stretches[body.edges[edge]])) and shared.is_abutment:
                roof.abutments.append((wall, shared.across))
        return roof

    def _marks(
        self,
        stretches: list[Stretch],
        edges: list[int],
        met: dict[Stretch, SharedWall],
        is_plane: bool,
    ) -> Marks:
        marks = self.marks.of(edges)
        for index, stretch in enumerate(stretches):
            if stretch.edge is None:
                marks.kinds[index] = marks.profiles[index] = None
                marks.weights[index] = marks.weights[index] or max(marks.weights)
            if shared := met.get(stretch):
                marks.weights[index], marks.kinds[index] = 0.0, "GABLE"
                marks.abuts[index] = shared.is_abutment and shared.is_whole
                has_rake = shared.is_abutment and shared.is_partly_free and not is_plane
                if not has_rake and stretch.edge not in self.own_overhangs:
                    marks.overhangs[index] = marks.rakes[index] = 0.0
        return marks


def _without_ends(style: str) -> str:
    """The style that has these slopes on every wall."""
    slopes = STYLES["HIP" if style == "SHED" else style].slopes
    alike = (name for name, other in STYLES.items() if other.slopes == slopes and not other.ends)
    return style if slopes == "PLANE" else next(alike)


def _wraps(met: dict[Stretch, SharedWall]) -> bool:
    """Whether two abutments meet round a corner of their host."""
    whole = {s.start: s for s, shared in met.items() if shared.is_abutment and shared.is_whole}
    pairs = ((a, whole[a.end]) for a in whole.values() if a.end in whole)
    lengths = ((turn(*a[:2], b.end), math.dist(*a[:2]) * math.dist(*b[:2])) for a, b in pairs)
    return any(doubled < -product / 2 for doubled, product in lengths)


def _edges_of(stretches: list[Stretch], otherwise: int) -> list[int]:
    """Where a higher tier cuts across, a stretch stands for the tier's own last edge before it."""
    last = next((s.edge for s in reversed(stretches) if s.edge is not None), otherwise)
    return [last := last if stretch.edge is None else stretch.edge for stretch in stretches]
