"""What fills one cell from the bottom up, where the claims of several shells overlap."""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple


class Fill(IntEnum):
    """Where two claims overlap, the earlier of these wins."""

    BLOCK = 0  # under the wall tops, or another building: no roof enters it
    WALL = 1  # roof that reaches down to the wall tops
    ATTIC = 2  # air that no roof enters
    SLAB = 3
    RAKE = 4


SOLID = {Fill.WALL, Fill.SLAB, Fill.RAKE}


class Claim(NamedTuple):
    """A shell's fill between two slants, which are given by their indices."""

    fill: Fill
    shell: int
    bottom: int | None  # None: from the ground
    top: int
    underside: int = -1  # of the roof above
    is_sheet: bool = False  # whether it is to be seen even where it has no height
    is_inside: bool = False  # whether it is over its own footprint


class Cap(NamedTuple):
    slant: int
    is_top: bool
    is_contact: bool = False  # hidden against a block


class Stack(NamedTuple):
    ground: Claim | None  # what is under all the changes; None is air
    changes: tuple[tuple[int, Claim | None], ...]  # a slant, and what is above it
    caps: tuple[tuple[Cap, Claim], ...]


EMPTY = Stack(None, (), ())


def stack_of(claims: Sequence[Claim], ranks: Mapping[int, int], is_open: Sequence[bool]) -> Stack:
    """`ranks` orders the slants by height. `is_open` says which shells leave out hidden faces."""
    spans = [
        (claim, -1 if claim.bottom is None else ranks[claim.bottom], ranks[claim.top])
        for claim in sorted(claims, key=_priority)
    ]

    def owner(gap: int) -> Claim | None:
        return next((claim for claim, low, high in spans if low <= gap < high), None)

    ground = below = owner(-1)
    changes, caps = [], []
    for rank in range(max(ranks.values()) + 1):
        above = owner(rank)
        ends, begins = is_solid(below), is_solid(above)
        if ends and not begins:
            assert below is not None
            slant = below.top if ranks[below.top] == rank else _bottom(above)
            caps.append((Cap(slant, True, is_block(above)), below))
        elif begins and not ends:
            assert above is not None
            slant = below.top if below else _bottom(above)
            if not (below and below.fill == Fill.BLOCK and is_open[above.shell]):
                caps.append((Cap(slant, False), above))
        else:
            slant = below.top if below and ranks[below.top] == rank else -1
            sheets = (c for c, low, high in spans if c.is_sheet and low == high == rank)
            if above is None and (sheet := next(sheets, None)):
                slant = sheet.top
                caps.append((Cap(slant, True), sheet))
            elif above == below:
                continue
        changes.append((slant if slant >= 0 else _bottom(above), above))
        below = above
    return Stack(ground, tuple(changes), tuple(caps))


def is_solid(claim: Claim | None) -> bool:
    return claim is not None and claim.fill in SOLID


def is_block(claim: Claim | None) -> bool:
    return claim is not None and claim.fill == Fill.BLOCK


def _priority(claim: Claim) -> tuple[int, int]:
    return claim.fill, claim.shell


def _bottom(claim: Claim | None) -> int:
    assert claim is not None and claim.bottom is not None
    return claim.bottom
