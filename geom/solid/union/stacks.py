"""What fills one cell from the bottom up, where the claims of several shells overlap."""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple


class Fill(IntEnum):
    """Where two claims overlap, the earlier of these wins."""

    ROOM = 0  # under the building's wall tops
    OBSTACLE = 1  # another building, or a part without a roof
    WALL = 2  # roof that reaches down to the wall tops
    ATTIC = 3  # air that no roof enters
    SLAB = 4  # roof over the rooms
    NEIGHBOUR = 5  # another building's overhang
    EAVE = 6
    RAKE = 7


SOLID = {Fill.WALL, Fill.SLAB, Fill.EAVE, Fill.RAKE}
TAKEN = {Fill.ROOM, Fill.OBSTACLE, Fill.NEIGHBOUR}


class Claim(NamedTuple):
    """A shell's fill between two slants, which are given by their numbers."""

    fill: Fill
    shell: int
    bottom: int | None  # None: from the ground
    top: int
    underside: int = -1  # of the roof above
    is_sheet: bool = False  # whether it is to be seen even where it has no height


class Cap(NamedTuple):
    slant: int
    is_top: bool
    is_contact: bool = False  # hidden against what is taken


class Stack(NamedTuple):
    ground: Claim | None  # what is under all the changes; None is air
    changes: tuple[tuple[int, Claim | None], ...]  # a slant, and what is above it
    caps: tuple[tuple[Cap, Claim], ...]
    order: tuple[int, ...]  # the slants of the changes


def stack_of(claims: Sequence[Claim], ranks: Mapping[int, int], is_open: Sequence[bool]) -> Stack:
    """`ranks` orders the slants by height. `is_open` says which shells have no floor."""
    spans = [
        (claim, -1 if claim.bottom is None else ranks[claim.bottom], ranks[claim.top])
        for claim in sorted(claims, key=itemgetter(0, 1))
    ]
    sheets = {low: claim for claim, low, high in spans[::-1] if claim.is_sheet and low == high}
    owners = [
        next((claim for claim, low, high in spans if low <= gap < high), None)
        for gap in range(-1, max(ranks.values(), default=-1) + 1)
    ]
    changes: list[tuple[int, Claim | None]] = []
    caps = []
    for rank, (below, above) in enumerate(pairwise(owners)):
        if above is None and not is_solid(below) and (sheet := sheets.get(rank)):
            changes.append((sheet.top, None))
            caps.append((Cap(sheet.top, True), sheet))
        elif above != below:
            slant = below.top if below and ranks[below.top] == rank else above and above.bottom
            assert isinstance(slant, int)
            changes.append((slant, above))
            if below and is_solid(below) and not is_solid(above):
                caps.append((Cap(slant, True, is_taken(above)), below))
            elif above and is_solid(above) and not is_solid(below):
                is_floor = below is not None and below.fill == Fill.ROOM
                if not (is_floor and is_open[above.shell]):
                    caps.append((Cap(slant, False, is_taken(below) and not is_floor), above))
    return Stack(owners[0], tuple(changes), tuple(caps), tuple([slant for slant, _ in changes]))


def is_solid(claim: Claim | None) -> bool:
    return claim is not None and claim.fill in SOLID


def is_taken(claim: Claim | None) -> bool:
    return claim is not None and claim.fill in TAKEN
