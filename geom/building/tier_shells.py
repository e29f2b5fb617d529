"""Give each tier its shells, once its neighbours have changed its plan and its edges."""

from collections.abc import Sequence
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
from ..solid.shells.tops import add_wall_tops
from ..solid.site import Site
from ..styled_roof import renumbered, scheme_of
from ..styles.body import find_body
from ..styles.marks import Marks
from ..tolerances import REACH
from .abutments import Contact, contacts
from .notches import filled
from .tiers import Loops, Stretch, Tier

WALLED_IN = "A part that is walled in has no eave to drain to, so its roof is flat"


@dataclass
class Roofed:
    """One plan of a tier, with its roof."""

    shell: Shell
    walls: list[Line]  # of its body, with the edges of all the parts
    abutments: list[tuple[Line, int]]  # some of those, each with the rank of its host
    notes: tuple[str, ...]


class TierShells:
    """`marks` and `has_overhang` have one entry for each edge of all the parts."""

    def __init__(
        self, site: Site, tiers: Sequence[Tier], marks: Marks, has_overhang: Sequence[bool]
    ) -> None:
        self.site, self.tiers, self.marks, self.has_overhang = site, tiers, marks, has_overhang
        self.roofed: list[list[Roofed]] = [[] for _ in tiers]  # by rank
        self._parties: set[tuple[int, int]] = set()  # ranks, the higher tier's first

    def add(self, rank: int) -> None:
        """Lower tiers come first, since how high they reach decides on the party walls."""
        self.roofed[rank] = [self._with_parties(rank, plan) for plan in self.tiers[rank].plans]

    def shells(self, rank: int) -> list[Shell]:
        """Call it once for each tier, when all have been added."""
        tier = self.tiers[rank]
        for roofed in self.roofed[rank]:
            for wall, host in roofed.abutments:
                if self.tiers[host].building == tier.building:
                    roofed.shell.run_on(wall, *_to_ridge(wall, self.roofed[host]))
        shells = [roofed.shell for roofed in self.roofed[rank]]
        for shell in (shells := shells or [Shell(tier.level / self.site.unit)]):
            shell.building = tier.building
            shell.rank, bases = rank, [block.base for block in tier.blocks]
            shell.base = (
                None if None in bases else min(base or 0.0 for base in bases) / self.site.unit
            )
            for block in tier.blocks:
                heights = (block.heights / self.site.unit).tolist()
                add_wall_tops(shell, self.site, block.footprint, heights, block.first_edge)
        return shells

    def _with_parties(self, rank: int, plan: Loops) -> Roofed:
        """A wall against another building is a party wall if the roof reaches its eaves."""
        tiers, tier = self.tiers, self.tiers[rank]
        touched = {s.across for loop in plan for s in loop if s.across is not None}
        higher = {other for other in touched if other < rank}
        parties = {other for other in higher if tiers[other].building not in (None, tier.building)}
        lower = {other for other in touched if (rank, other) in self._parties}
        roofed = self._roof(tier, plan, higher - parties, parties | lower)
        top = roofed.shell.highest * self.site.unit
        reached = {
            other for other in parties if tiers[other].level <= max(top, tier.blocks[0].reach)
        }
        self._parties |= {(other, rank) for other in reached}
        return (
            roofed
            if reached == parties
            else self._roof(tier, plan, higher - reached, reached | lower)
        )

    def _roof(self, tier: Tier, plan: Loops, hosts: set[int], parties: set[int]) -> Roofed:
        # An edge with a mark of its own takes no notice of what is across it.
        plan = [
            [s._replace(across=None) if self._is_marked(s) else s for s in loop] for loop in plan
        ]
        plan = filled(plan, hosts, REACH * self.site.tolerance)
        bare = {host for host in hosts if self.tiers[host].building is None}
        met = contacts(plan, hosts | parties, bare)
        met = {stretch: contact for stretch, contact in met.items() if not self._is_marked(stretch)}
        try:
            return self._shaped(tier, plan, met, hosts, tier.blocks[0].options.style)
        except FootprintError:
            if not met:
                raise
            # If its own marks are at fault, this says so.
            self._shaped(tier, plan, {}, hosts, tier.blocks[0].options.style)
            return replace(self._shaped(tier, plan, met, hosts, "FLAT"), notes=(WALLED_IN,))

    def _is_marked(self, stretch: Stretch) -> bool:
        edge, marks = stretch.edge, self.marks
        is_own = edge is not None and not stretch.depth
        return is_own and bool(marks.kinds[edge] or marks.profiles[edge])  # type: ignore[index]

    def _shaped(
        self, tier: Tier, plan: Loops, met: dict[Stretch, Contact], hosts: set[int], style: str
    ) -> Roofed:
        site, options = self.site, replace(tier.blocks[0].options, style=style)
        stretches = [stretch for loop in plan for stretch in loop]
        # Where a higher tier cuts across, the edge stands for the last one of the tier's own.
        last = next(
            (s.edge for s in stretches[::-1] if s.edge is not None), tier.blocks[0].first_edge
        )
        edges = [last := last if s.edge is None else s.edge for s in stretches]
        marks = self.marks.of(edges)
        for index, stretch in enumerate(stretches):
            if stretch.edge is None:
                marks.kinds[index] = marks.profiles[index] = None
                marks.weights[index] = marks.weights[index] or max(marks.weights)
            if contact := met.get(stretch):
                is_abutment = contact.across in hosts
                marks.weights[index], marks.kinds[index] = 0.0, "GABLE"
                marks.abuts[index] = is_abutment and contact.is_whole
                has_rake = (
                    is_abutment and contact.is_partly_free and STYLES[style].slopes != "PLANE"
                )
                if not (has_rake or (stretch.edge is not None and self.has_overhang[edges[index]])):
                    marks.overhangs[index] = marks.rakes[index] = 0.0
        rings = [np.array([s.start for s in loop]) * site.unit + site.origin for loop in plan]
        level = tier.level / site.unit
        is_uneven = any(level - b.heights.min() / site.unit > site.tolerance for b in tier.blocks)
        with renumbered(edges):
            footprint = make_footprint(
                read_outline(rings, site.tolerance * site.unit), marks.keys()
            )
            body = run_alone(find_body(footprint, marks, options))
            with renumbered(body.edges):
                scheme = run_alone(scheme_of(footprint, body, options))
                shell = shell_of(site, scheme, level, edges, is_uneven)
        walls, abutments = [], []
        for start, end, edge in lines_of(site.boundary(scheme.body)):
            walls.append(Line(start, end, edges[body.edges[edge]]))
            contact = met.get(stretches[body.edges[edge]])
            abutments += (
                [(walls[-1], contact.across)] if contact and contact.across in hosts else []
            )
        return Roofed(shell, walls, abutments, scheme.notes)


def _to_ridge(wall: Line, host: Sequence[Roofed]) -> tuple[float, float]:
    """How far beyond the wall the host's slope reaches that rises from there. 0 for a gable."""
    (x, y), (nx, ny) = np.mean(wall[:2], axis=0).tolist(), left_normal(wall.start, wall.end)
    facing = [
        (distance_to_segment((x, y), *line[:2]), line.edge, number)
        for number, roofed in enumerate(host)
        for line in roofed.walls
        if np.dot(left_normal(*line[:2]), (nx, ny)) < 0
    ]
    if not facing:
        return 0.0, 0.0
    _, edge, number = min(facing)
    slopes = host[number].shell.decks[0].underside.patches
    corners = (point for slant, ring in slopes if slant.edge == edge for point in ring)
    return max([0.0, *((x - u) * nx + (y - v) * ny for u, v in corners)]), host[
        number
    ].shell.highest
