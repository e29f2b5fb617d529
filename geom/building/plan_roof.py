"""The roof over one plan of a tier, once its neighbours have changed its outline and its edges."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from ..choices import STYLES
from ..errors import FootprintError
from ..floats.batch.tasks import run_alone
from ..footprint.outline import read_outline
from ..footprint.walls import make_footprint
from ..planar.offsets import Line, lines_of
from ..planar.predicates import distance_to_segment, left_normal
from ..solid.shells.build import shell_of
from ..solid.shells.shell import Shell
from ..solid.site import Site
from ..styled_roof import renumbered, scheme_of
from ..styles.body import find_body
from ..styles.marks import Marks
from ..tolerances import REACH
from .abutments import Contact, Neighbours, contacts
from .notches import filled
from .tiers import Loops, Stretch, Tier

WALLED_IN = "A part that is walled in has no eave to drain to, so its roof is flat"


@dataclass(frozen=True)
class PlanRoof:
    shell: Shell
    walls: list[Line]  # of its body, with the edges of all the parts
    abutments: list[tuple[Line, int]]  # some of those, each with the rank of its host
    notes: tuple[str, ...]


@dataclass(frozen=True)
class PlanRoofer:
    """`marks` has one entry for each edge of all the parts."""

    site: Site
    marks: Marks
    own_overhangs: Collection[int]  # the edges that are marked with one

    def roof(self, tier: Tier, plan: Loops, neighbours: Neighbours) -> PlanRoof:
        # An edge with a mark of its own takes no notice of what is across it.
        plan = [[s._replace(across=None) if self._is_marked(s) else s for s in p] for p in plan]
        plan = filled(plan, neighbours.hosts, REACH * self.site.tolerance)
        met = {s: c for s, c in contacts(plan, neighbours).items() if not self._is_marked(s)}
        try:
            return self._shaped(tier, plan, met, tier.options.style)
        except FootprintError:
            if not met:
                raise
        self._shaped(tier, plan, {}, tier.options.style)  # raises if its own marks are at fault
        return replace(self._shaped(tier, plan, met, "FLAT"), notes=(WALLED_IN,))

    def _is_marked(self, stretch: Stretch) -> bool:
        edge, marks = stretch.edge, self.marks
        if edge is None or stretch.depth:
            return False
        return bool(marks.kinds[edge] or marks.profiles[edge])

    def _shaped(self, tier: Tier, plan: Loops, met: dict[Stretch, Contact], style: str) -> PlanRoof:
        site, options = self.site, replace(tier.options, style=style)
        stretches = [stretch for loop in plan for stretch in loop]
        edges = _edges_of(stretches, tier.blocks[0].first_edge)
        marks = self._marks(stretches, edges, met, STYLES[style].slopes == "PLANE")
        rings = [np.array([s.start for s in loop]) * site.unit + site.origin for loop in plan]
        is_uneven = tier.level - tier.lowest > site.tolerance * site.unit
        with renumbered(edges):
            outline = read_outline(rings, site.tolerance * site.unit)
            footprint = make_footprint(outline, marks.keys())
            body = run_alone(find_body(footprint, marks, options))
            with renumbered(body.edges):
                scheme = run_alone(scheme_of(footprint, body, options))
                shell = shell_of(site, scheme, tier.level / site.unit, edges, is_uneven)
        roof = PlanRoof(shell, [], [], scheme.notes)
        for start, end, edge in lines_of(site.boundary(scheme.body)):
            roof.walls.append(wall := Line(start, end, edges[body.edges[edge]]))
            if (contact := met.get(stretches[body.edges[edge]])) and contact.is_abutment:
                roof.abutments.append((wall, contact.across))
        return roof

    def _marks(
        self,
        stretches: list[Stretch],
        edges: list[int],
        met: dict[Stretch, Contact],
        is_plane: bool,
    ) -> Marks:
        marks = self.marks.of(edges)
        for index, stretch in enumerate(stretches):
            if stretch.edge is None:
                marks.kinds[index] = marks.profiles[index] = None
                marks.weights[index] = marks.weights[index] or max(marks.weights)
            if contact := met.get(stretch):
                marks.weights[index], marks.kinds[index] = 0.0, "GABLE"
                marks.abuts[index] = contact.is_abutment and contact.is_whole
                has_rake = contact.is_abutment and contact.is_partly_free and not is_plane
                if not has_rake and stretch.edge not in self.own_overhangs:
                    marks.overhangs[index] = marks.rakes[index] = 0.0
        return marks


def to_ridge(wall: Line, host: Collection[PlanRoof]) -> tuple[float, float]:
    """How far beyond the wall the host's slope reaches that rises from there, and its ridge height.

    The distance is 0 for a gable.
    """
    (x, y), (nx, ny) = np.mean(wall[:2], axis=0).tolist(), left_normal(wall.start, wall.end)
    facing = [
        (line, roof.shell)
        for roof in host
        for line in roof.walls
        if np.dot(left_normal(line.start, line.end), (nx, ny)) < 0
    ]
    if not facing:
        return 0.0, 0.0
    line, shell = min(facing, key=lambda pair: distance_to_segment((x, y), *pair[0][:2]))
    slopes = shell.decks[0].underside.patches
    corners = (point for slant, ring in slopes if slant.edge == line.edge for point in ring)
    return max([0.0, *((x - u) * nx + (y - v) * ny for u, v in corners)]), shell.highest


def _edges_of(stretches: list[Stretch], otherwise: int) -> list[int]:
    """Where a higher tier cuts across, a stretch stands for the tier's own last edge before it."""
    last = next((s.edge for s in reversed(stretches) if s.edge is not None), otherwise)
    return [last := last if stretch.edge is None else stretch.edge for stretch in stretches]
