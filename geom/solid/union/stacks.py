"""What fills one cell from the bottom up, where the claims of several shells overlap."""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from ..blocks import Role, Roles


class Fill(IntEnum):
    """Where two claims overlap, the earlier of these wins."""

    ROOM = 0  # under the building's wall tops
    OBSTACLE = 1  # another building, or a part without a roof
    WALL = 2  # roof that reaches down to the wall tops
    ATTIC = 3  # air that no roof enters
    JOINERY = 4  # frames and glass in an opening
    OPENING = 5  # air in a fitting, and in the slope under it
    FITTING = 6
    SLAB = 7  # roof over the rooms
    NEIGHBOUR = 8  # another building's overhang
    EAVE_GAP = 9  # air in front of a dormer that breaks the eave
    EAVE = 10
    RAKE = 11


SOLID = {Fill.WALL, Fill.JOINERY, Fill.FITTING, Fill.SLAB, Fill.EAVE, Fill.RAKE}
TAKEN = {Fill.ROOM, Fill.OBSTACLE, Fill.NEIGHBOUR}
PRECEDENCE = itemgetter(0, 1)  # of a claim: its fill, and then its shell


class Claim(NamedTuple):
    """A shell's fill between two slants, which are given by their numbers."""

    fill: Fill
    shell: int
    bottom: int | None  # None: from the ground
    top: int
    underside: int = -1  # of the roof above
    is_sheet: bool = False  # whether it is to be seen even where it has no height
    roles: Roles | None = None  # of a block


class Cap(NamedTuple):
    slant: int
    is_top: bool
    role: Role


class Stack(NamedTuple):
    ground: Claim | None  # what is under all the changes; None is air
    changes: list[tuple[int, Claim | None]]  # a slant, and what is above it
    caps: dict[Cap, Claim]
    order: tuple[int, ...]  # the slants of the changes
    bounds: list[int]  # those of them at which roof begins or ends


def stack_of(claims: Sequence[Claim], ranks: Mapping[int, int], is_open: Sequence[bool]) -> Stack:
    """`ranks` orders the slants by height. `is_open` says which shells have no floor."""
    # What is under each rank, and above the last. The winners are written last.
    owners: list[Claim | None] = [None] * (len(ranks) + 1)
    sheets = {}
    for claim in sorted(claims, key=PRECEDENCE)[::-1]:
        _, _, bottom, top, _, is_sheet, _ = claim
        low, high = -1 if bottom is None else ranks[bottom], ranks[top]
        if low < high:
            owners[low + 1 : high + 1] = [claim] * (high - low)
        elif is_sheet and low == high:
            sheets[low] = claim
    changes: list[tuple[int, Claim | None]] = []
    caps, order, bounds = {}, [], []
    was_solid = is_solid(owners[0])
    for rank, (below, above) in enumerate(pairwise(owners)):
        if above is None and not was_solid and rank in sheets:
            slant, role = sheets[rank].top, None
            caps[Cap(slant, True, "COVERING")] = sheets[rank]
        elif above == below:
            continue
        elif below and ranks[below.top] == rank:
            slant, role = below.top, below.roles and below.roles.top
        else:
            assert above and above.bottom is not None
            slant, role = above.bottom, above.roles and above.roles.bottom
        changes.append((slant, above))
        order.append(slant)
        if was_solid == (above is not None and above.fill in SOLID):
            continue
        if below and was_solid:
            caps[Cap(slant, True, "CONTACT" if is_taken(above) else role or "COVERING")] = below
        elif above:
            is_floor = below is not None and below.fill == Fill.ROOM
            if not (is_floor and is_open[above.shell]):
                is_contact = is_taken(below) and not is_floor
                caps[Cap(slant, False, "CONTACT" if is_contact else role or "SOFFIT")] = above
        bounds.append(slant)
        was_solid = not was_solid
    return Stack(owners[0], changes, caps, tuple(order), bounds)


def is_solid(claim: Claim | None) -> bool:
    return claim is not None and claim.fill in SOLID


def is_taken(claim: Claim | None) -> bool:
    return claim is not None and claim.fill in TAKEN
