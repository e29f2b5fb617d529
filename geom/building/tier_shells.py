"""Give each tier its shells: find its party walls, and run its roof on into higher tiers."""

from collections.abc import Sequence

import numpy as np

from ..planar.offsets import Line
from ..planar.predicates import distance_to_segment, left_normal
from ..solid.shells.shell import Shell
from ..solid.shells.wall_tops import add_wall_tops
from ..styles.notches import Loops
from .abutments import Neighbours
from .outline_roof import OutlineRoof, OutlineRoofer
from .tiers import Tier


class TierShells:
    def __init__(self, tiers: Sequence[Tier], roofer: OutlineRoofer) -> None:
        self.tiers, self.roofer, self.site = tiers, roofer, roofer.site
        self.roofs: list[list[OutlineRoof]] = [[] for _ in tiers]  # by rank
        self._parties: set[tuple[int, int]] = set()  # ranks, the higher tier's first

    def add(self, rank: int) -> None:
        """Lower tiers come first, since how high they reach decides on the party walls."""
        self.roofs[rank] = [
            self._with_parties(rank, outline) for outline in self.tiers[rank].outlines
        ]

    def shells(self, rank: int) -> list[Shell]:
        """Call it once for each tier, when all have been added."""
        tier, unit = self.tiers[rank], self.site.unit
        for roof in self.roofs[rank]:
            for wall, host in roof.abutments:
                other = self.tiers[host]
                if other.building == tier.building and roof.shell.top_height * unit > other.lowest:
                    roof.shell.run_on(wall, *_to_ridge(wall, self.roofs[host]))
        shells = [roof.shell for roof in self.roofs[rank]] or [Shell(tier.level / unit)]
        for shell in shells:
            shell.building, shell.rank = tier.building, rank
            shell.base = None if tier.base is None else tier.base / unit
            for part in tier.parts:
                heights = (part.heights / unit).tolist()
                add_wall_tops(shell, self.site, part.footprint, heights, part.first_edge)
        return shells

    def _with_parties(self, rank: int, outline: Loops) -> OutlineRoof:
        """A wall against another building is a party wall if the roof reaches its eaves."""
        tiers, tier = self.tiers, self.tiers[rank]
        touched = {s.across for loop in outline for s in loop if s.across is not None}
        higher = {other for other in touched if other < rank}
        obstacles = {other for other in higher if tiers[other].building is None}
        lower = {other for other in touched if (rank, other) in self._parties}

        def roof_with(parties: set[int]) -> OutlineRoof:
            return self.roofer.roof(
                tier, outline, Neighbours(higher - parties, parties | lower, obstacles)
            )

        foreign = {other for other in higher - obstacles if tiers[other].building != tier.building}
        roof = roof_with(foreign)
        top = max(roof.shell.underside_height * self.site.unit, tier.level_limit)
        reached = {other for other in foreign if tiers[other].level <= top}
        self._parties |= {(other, rank) for other in reached}
        return roof if reached == foreign else roof_with(reached)


def _to_ridge(wall: Line, host: Sequence[OutlineRoof]) -> tuple[float, float]:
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
    return max([0.0, *((x - u) * nx + (y - v) * ny for u, v in corners)]), shell.underside_height
