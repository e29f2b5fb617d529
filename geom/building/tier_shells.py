"""Give each tier its shells: find its party walls, and run its roof on into higher tiers."""

from collections.abc import Sequence

from ..solid.shells.shell import Shell
from ..solid.shells.tops import add_wall_tops
from .abutments import Neighbours
from .plan_roof import PlanRoof, PlanRoofer, to_ridge
from .tiers import Loops, Tier


class TierShells:
    def __init__(self, tiers: Sequence[Tier], roofer: PlanRoofer) -> None:
        self.tiers, self.roofer, self.site = tiers, roofer, roofer.site
        self.roofs: list[list[PlanRoof]] = [[] for _ in tiers]  # by rank
        self._parties: set[tuple[int, int]] = set()  # ranks, the higher tier's first

    def add(self, rank: int) -> None:
        """Lower tiers come first, since how high they reach decides on the party walls."""
        self.roofs[rank] = [self._with_parties(rank, plan) for plan in self.tiers[rank].plans]

    def shells(self, rank: int) -> list[Shell]:
        """Call it once for each tier, when all have been added."""
        tier, unit = self.tiers[rank], self.site.unit
        for roof in self.roofs[rank]:
            for wall, host in roof.abutments:
                other = self.tiers[host]
                if other.building == tier.building and roof.shell.top * unit > other.lowest:
                    roof.shell.run_on(wall, *to_ridge(wall, self.roofs[host]))
        shells = [roof.shell for roof in self.roofs[rank]] or [Shell(tier.level / unit)]
        for shell in shells:
            shell.building, shell.rank = tier.building, rank
            shell.base = None if tier.base is None else tier.base / unit
            for block in tier.blocks:
                heights = (block.heights / unit).tolist()
                add_wall_tops(shell, self.site, block.footprint, heights, block.first_edge)
        return shells

    def _with_parties(self, rank: int, plan: Loops) -> PlanRoof:
        """A wall against another building is a party wall if the roof reaches its eaves."""
        tiers, tier = self.tiers, self.tiers[rank]
        touched = {s.across for loop in plan for s in loop if s.across is not None}
        higher = {other for other in touched if other < rank}
        bare = {other for other in higher if tiers[other].building is None}
        lower = {other for other in touched if (rank, other) in self._parties}

        def roof_with(parties: set[int]) -> PlanRoof:
            return self.roofer.roof(tier, plan, Neighbours(higher - parties, parties | lower, bare))

        foreign = {other for other in higher - bare if tiers[other].building != tier.building}
        roof = roof_with(foreign)
        top = max(roof.shell.highest * self.site.unit, tier.reach)
        reached = {other for other in foreign if tiers[other].level <= top}
        self._parties |= {(other, rank) for other in reached}
        return roof if reached == foreign else roof_with(reached)
