r"""A wall's edge slab and motorcycle slabs as one, and the face that the roof takes from it.

  |         __upper__         |     The slab is all that lies uphill of its floors.
   \    ___/         \__     /      The face ends where `upper` comes down to them.
    \  /                \   /
     \/                  \ / high
floor \                   / floor
       \_____GROUND______/          Keys grow to the right.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from functools import cached_property
from typing import Any, NamedTuple, SupportsIndex

from ..exact import Plane
from .lines import RISE, SHIFT, Line, bisector, meet


class UnresolvedError(Exception):
    """Under this jitter the slabs do not join up as the rules for ties demand."""


class Slab(Plane):
    """`floors[i]` is the plane that bounds it from below, from `breaks[i]` to `breaks[i + 1]`."""

    floors: list[Slab]
    breaks: list[int]

    def __init__(self, index: int, a: int, b: int, c: int) -> None:
        super().__init__(a, b, c, RISE)
        self.index = index

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        # GROUND is recognised by identity, so it is pickled by name.
        return "GROUND" if self is GROUND else super().__reduce_ex__(protocol)

    @property
    def eave(self) -> tuple[int, int]:
        index = self.floors.index(GROUND)
        return self.breaks[index], self.breaks[index + 1]

    def floor_after(self, key: int) -> Slab:
        return self.floors[bisect_right(self.breaks, key, 1, len(self.floors)) - 1]

    def floor_before(self, key: int) -> Slab:
        return self.floors[bisect_left(self.breaks, key, 1, len(self.floors)) - 1]

    @cached_property
    def parts(self) -> list[list[Line]]:
        """Convex regions that cover it. Only a vertex event makes more than one."""
        floors, breaks, parts, first = self.floors, self.breaks, [], 0
        for last in range(1, len(floors) + 1):
            if last == len(floors) or meet(self, floors[last - 1], floors[last])[1]:
                low, high = breaks[first] >> SHIFT, (breaks[last] >> SHIFT) + 1
                ends = [(self.b, -self.a, low), (-self.b, self.a, -high)]
                parts.append(ends + [bisector(self, floor) for floor in floors[first:last]])
                first = last
        return parts


GROUND = Slab(-1, 0, 0, 0)

Chain = list[tuple[int, Slab | None]]  # from each key on the lowest slab; it ends in None


class Face(NamedTuple):
    """The part of a slab between two keys that is on the roof."""

    upper: list[tuple[int, Slab]]  # where each neighbour across a ridge begins
    high: int


def face_under(slab: Slab, chain: Chain, low: int | None = None, high: int | None = None) -> Face:
    """Follow the chain both ways until it comes down to the floor, or to a key that is given."""
    tail, head = slab.eave
    anchor = low if low is not None else high - 1 if high is not None else (tail + head) // 2
    first = last = bisect_right(chain, anchor, key=lambda link: link[0]) - 1

    def neighbour(index: int) -> Slab:
        if index < 0 or (other := chain[index][1]) is None:
            raise UnresolvedError
        return other

    def lands(other: Slab, key: int, floor: Slab) -> bool:
        return other is not floor and meet(slab, other, floor)[0] == key

    while low is None:
        other, key = neighbour(first), chain[first][0]
        if key <= tail and lands(other, key, slab.floor_after(key)):
            low = key
        else:
            first -= 1
    while True:
        other, key = neighbour(last), chain[last + 1][0]
        if high is None and key >= head and lands(other, key, slab.floor_before(key)):
            high = key
        if high is not None and key >= high:
            return Face(
                [(max(chain[i][0], low), neighbour(i)) for i in range(first, last + 1)], high
            )
        last += 1


def neighbours(slab: Slab, face: Face) -> list[Slab]:
    """The planes round a whole face, counter-clockwise from the ground."""
    ground, breaks, low = slab.floors.index(GROUND), slab.breaks, face.upper[0][0]
    ahead = [f for i, f in enumerate(slab.floors) if i >= ground and breaks[i] < face.high]
    behind = [f for i, f in enumerate(slab.floors[:ground]) if breaks[i + 1] > low]
    return ahead + [other for _, other in reversed(face.upper)] + behind
