"""What each shell would fill in one cell, before overlaps are resolved."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ...planar.predicates import Point
from ..shells.shell import Shell
from .slants import SlantTable
from .stacks import Claim, Fill

THINNEST = 0.25  # of the thickness


class Zone(NamedTuple):
    """A region in plan that one shell has laid into the overlay."""

    shell: int
    name: Literal["WALL_TOP", "UNDERSIDE", "TOP", "STRIP", "KEPT"]
    deck: int = 0
    slant: int = -1


@dataclass(slots=True)
class Presence:
    """All the zones of one shell over a cell. Slants are given by their numbers."""

    wall_top: int | None = None
    undersides: dict[int, int] = field(default_factory=dict)  # by deck
    tops: dict[int, int] = field(default_factory=dict)
    is_in_strip: bool = False
    is_kept: bool = False


class Claimant:
    """Claims space for one building. The others are in its way, and so are parts without a roof.

    Where the overhangs of two buildings meet, the one with the lower number stays whole.
    """

    def __init__(self, shells: Sequence[Shell], building: int, slants: SlantTable) -> None:
        self.shells, self.building, self.slants = shells, building, slants

    def claims(self, zones: Iterable[Zone], corners: list[Point]) -> Iterator[Claim]:
        """Of zones that overlap, such as the wall tops of one tier, the last counts."""
        found = _presences(zones)
        standing = [
            self.shells[n] for n, presence in found.items() if presence.wall_top is not None
        ]
        for number, presence in found.items():
            shell = self.shells[number]
            is_own = shell.building == self.building
            if presence.wall_top is not None:
                base = None if shell.base is None else self.slants.level(shell.base)
                yield Claim(Fill.ROOM if is_own else Fill.OBSTACLE, number, base, presence.wall_top)
            hosts = [other for other in standing if self._rises_through(other, shell)]
            for claim in self._roof(number, presence, hosts, corners):
                if is_own:
                    yield claim
                elif claim.fill < Fill.NEIGHBOUR:
                    yield Claim(Fill.OBSTACLE, number, claim.bottom, claim.top)
                elif (shell.building or 0) < self.building:
                    yield Claim(Fill.NEIGHBOUR, number, claim.bottom, claim.top)

    def _rises_through(self, shell: Shell, lower: Shell) -> bool:
        stands = shell.base is None or shell.base <= lower.level + self.slants.tolerance
        return stands and shell.rank < lower.rank

    def _roof(
        self, number: int, presence: Presence, hosts: list[Shell], corners: list[Point]
    ) -> Iterator[Claim]:
        """`hosts` are the higher shells that stand here."""
        shell, floor = self.shells[number], presence.wall_top
        runs_on = bool(hosts) and all(host.building in (None, shell.building) for host in hosts)
        is_kept = floor is not None or shell.kept is None or presence.is_kept
        for deck, underside in presence.undersides.items():
            purpose = shell.decks[deck].purpose
            top = self._top(underside, presence.tops.get(deck), shell.thickness, corners)
            slab = Claim(Fill.SLAB, number, underside, top, underside, not shell.thickness)
            if runs_on and purpose != "RAKE":
                # Within its host it is solid, so that no hollow opens into the host's attic.
                yield slab._replace(bottom=self.slants.level(shell.level))
                yield slab
            elif purpose == "MAIN" and floor is not None and not hosts:
                if shell.is_filled or presence.is_in_strip:
                    yield slab._replace(fill=Fill.WALL, bottom=floor)
                else:
                    yield slab
                    yield Claim(Fill.ATTIC, number, floor, underside)
            elif is_kept and purpose != "RUN_ON":
                yield slab._replace(fill=Fill.EAVE if purpose == "MAIN" else Fill.RAKE)

    def _top(self, underside: int, top: int | None, thickness: float, corners: list[Point]) -> int:
        """Under mixed pitches the two sweeps may part ways, but the thickness holds."""
        lower = self.slants[underside]
        if top is not None:
            upper = self.slants[top]
            dx, dy = upper.dx - lower.dx, upper.dy - lower.dy
            least = min([dx * x + dy * y for x, y in corners]) + upper.z0 - lower.z0
            if least > THINNEST * thickness:
                return top
        return self.slants.number(lower.lifted(thickness)) if thickness else underside


def _presences(zones: Iterable[Zone]) -> dict[int, Presence]:
    found: defaultdict[int, Presence] = defaultdict(Presence)
    for shell, name, deck, slant in zones:
        presence = found[shell]
        if name == "UNDERSIDE":
            presence.undersides[deck] = slant
        elif name == "TOP":
            presence.tops[deck] = slant
        elif name == "WALL_TOP":
            presence.wall_top = slant
        elif name == "STRIP":
            presence.is_in_strip = True
        else:
            presence.is_kept = True
    return found
