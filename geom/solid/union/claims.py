"""What each shell would fill in one cell, before overlaps are resolved."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ...planar.predicates import Point
from ..blocks import Block
from ..shells.shell import Shell
from .slants import SlantTable
from .stacks import Claim, Fill

THINNEST = 0.25  # of the thickness


class Zone(NamedTuple):
    """A region in plan that one shell has laid into the overlay."""

    shell: int
    name: Literal["WALL_TOP", "UNDERSIDE", "TOP", "STRIP", "KEPT", "BLOCK"]
    deck: int = 0  # or block
    slant: int = -1


@dataclass(slots=True)
class Presence:
    """All the zones of one shell over a cell. Slants are given by their numbers."""

    wall_top: int | None = None
    undersides: dict[int, int] = field(default_factory=dict)  # by deck
    tops: dict[int, int] = field(default_factory=dict)
    blocks: list[int] = field(default_factory=list)
    is_in_strip: bool = False
    is_kept: bool = False


class Claimant:
    """Claims space for one building. The others are in its way, and so are parts without a roof.

    Where the overhangs of two buildings meet, the one with the lower number stays whole.
    """

    def __init__(self, shells: Sequence[Shell], building: int, slants: SlantTable) -> None:
        self.shells, self.building, self.slants = shells, building, slants

    def claims(self, zones: Iterable[Zone], corners: list[Point]) -> list[Claim]:
        """Of zones that overlap, such as the wall tops of one tier, the last counts."""
        found, claims = _presences(zones), []
        for number, presence in found.items():
            shell = self.shells[number]
            is_own = shell.building == self.building
            if presence.wall_top is not None:
                base = None if shell.base is None else self.slants.level(shell.base)
                fill = Fill.ROOM if is_own else Fill.OBSTACLE
                claims.append(Claim(fill, number, base, presence.wall_top))
            claims += [self._block(number, shell.blocks[block]) for block in presence.blocks]
            hosts = self._hosts(shell, found) if len(found) > 1 else []
            roof = self._roof(number, presence, hosts, corners)
            claims += roof if is_own else self._in_the_way(roof, shell)
        return claims

    def _block(self, number: int, block: Block) -> Claim:
        slants, level = self.slants, self.shells[number].level
        bottom = slants.number(block.bottom) if block.bottom else slants.level(level)
        top = slants.number(block.top)
        return Claim(Fill[block.fill], number, bottom, top, top, roles=block.roles)

    def _in_the_way(self, roof: Iterable[Claim], shell: Shell) -> Iterator[Claim]:
        for fill, number, bottom, top, *_ in roof:
            if fill < Fill.NEIGHBOUR:
                yield Claim(Fill.OBSTACLE, number, bottom, top)
            elif (shell.building or 0) < self.building:
                yield Claim(Fill.NEIGHBOUR, number, bottom, top)

    def _hosts(self, shell: Shell, found: dict[int, Presence]) -> list[Shell]:
        standing = (self.shells[n] for n, other in found.items() if other.wall_top is not None)
        return [other for other in standing if self._rises_through(other, shell)]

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
            rest = top, underside, not shell.thickness
            if runs_on and purpose != "RAKE":
                # Within its host it is solid, so that no hollow opens into the host's attic.
                yield Claim(Fill.SLAB, number, self.slants.level(shell.level), *rest)
                yield Claim(Fill.SLAB, number, underside, *rest)
            elif purpose == "MAIN" and floor is not None and not hosts:
                if presence.is_in_strip or shell.is_filled:
                    yield Claim(Fill.WALL, number, floor, *rest)
                else:
                    yield Claim(Fill.SLAB, number, underside, *rest)
                    yield Claim(Fill.ATTIC, number, floor, underside)
            elif is_kept and purpose != "RUN_ON":
                yield Claim(Fill.EAVE if purpose == "MAIN" else Fill.RAKE, number, underside, *rest)

    def _top(self, underside: int, top: int | None, thickness: float, corners: list[Point]) -> int:
        """Under mixed pitches the two sweeps may part ways, but the thickness holds."""
        if top is not None:
            lower, upper = self.slants[underside], self.slants[top]
            dx, dy = upper.dx - lower.dx, upper.dy - lower.dy
            least = min([dx * x + dy * y for x, y in corners]) + upper.z0 - lower.z0
            if least > THINNEST * thickness:
                return top
        return self.slants.lifted(underside, thickness) if thickness else underside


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
        elif name == "BLOCK":
            presence.blocks.append(deck)
        elif name == "STRIP":
            presence.is_in_strip = True
        else:
            presence.is_kept = True
    return found
