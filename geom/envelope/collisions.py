"""Vertex events: motorcycles that meet within the reach leave one corner in each sector.

Jitter would let one of them through, and the roof would be lopsided. After the event each sector
between two tracks is bounded by its own two walls alone, so near it the roof is

    the highest, over the sectors, of the lower of the sector's walls (the higher, if it is reflex).

That is continuous wherever the jitter has put the planes. Each wall's floor follows it through a
small window, and a reflex sector launches the motorcycle of its two walls.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ..wavefront.frame import GridPoint
from .lines import RISE, SHIFT, Crossing, key_of, meet
from .lower import Segment, lower_envelope
from .meetings import Meeting, distance
from .riders import Rider
from .slab import Slab

FLAT = 1e-4  # radians; a sector that is less reflex lies in one slope, whoever goes through
NARROWEST = 1 << 32  # grid steps; a window is doubled until it holds the event

Walls = tuple[Slab, Slab]  # in the order of the boundary


@dataclass
class Collision:
    """A meeting that the race alone would get wrong."""

    riders: list[Rider]
    survivors: list[Rider]  # those that the race lets through
    place: GridPoint
    sectors: list[Walls]
    launch: Walls | None
    window: int = 0  # its radius; 0 if none will do
    floors: dict[tuple[Slab, int], list[Slab]] = field(default_factory=dict)  # by wall and side

    def edge(self, slab: Slab, side: int) -> int:
        """The key at which the window ends, towards the slab's head (1) or its tail (−1)."""
        return key_of(slab, *self.place) + (side * self.window * RISE << SHIFT)


class Judge:
    """Picks the vertex events among the meetings. It weighs each meeting only once."""

    def __init__(self) -> None:
        self.verdicts: dict[Meeting, tuple[Collision | None, dict[Rider, Slab]]] = {}

    def collisions(self, meetings: Sequence[Meeting]) -> Iterator[Collision]:
        # One that survives where walls meet in line is only the step between them from then on.
        # Its other wall has no width, or is gone, and must not be given a new valley.
        steps: dict[Rider, Slab] = {}
        for meeting in meetings:
            if meeting not in self.verdicts:
                self.verdicts[meeting] = _verdict(meeting)
            event, narrow = self.verdicts[meeting]
            for rider, wall in narrow.items():
                steps.setdefault(rider, wall)
            if event and not any(steps.get(r) in (event.launch or ()) for r in event.riders):
                yield event


def _verdict(meeting: Meeting) -> tuple[Collision | None, dict[Rider, Slab]]:
    """The event, if it is one; or else the narrow wall of each rider that may go on as a step."""
    crashed = dict.fromkeys(miss.rider for miss in meeting)
    survivors = [host for host in dict.fromkeys(m.host for m in meeting) if host not in crashed]
    group = sorted([*crashed, *survivors], key=lambda rider: cmath.phase(rider.velocity))
    angles = {(a, b): _angle(a, b) for a, b in pairwise([*group, group[0]])}
    launch = next(((b.inn, a.out) for a, b in angles if angles[a, b] > math.pi + FLAT), None)
    if launch is not None:
        if any(max(map(abs, _leads(rider, launch))) < FLAT for rider in survivors):
            return None, {}  # that one is the new corner already
    elif not any(_pierces(rider, a, b) for rider in survivors for a, b in angles):
        in_line = [pair for pair, angle in angles.items() if abs(angle - math.pi) <= FLAT]
        return None, {r: wall for a, b in in_line for r, wall in ((a, a.inn), (b, b.out))}
    place = meeting[0].place
    event = Collision(group, survivors, place, [(b.inn, a.out) for a, b in angles], launch)
    heights = [rider.passes(place) for rider in group]
    spread = max(distance(meeting[0], miss) for miss in meeting)
    event.window = max(int(2 * spread), max(heights) - min(heights), NARROWEST)
    widest = min(heights) // 4  # a launch begins two windows back, and must be clear of the eaves
    while event.window and not _fit(event):
        event.window = min(2 * event.window, widest) if event.window < widest else 0
    return event, {}


def _gap(a: Rider, b: Rider) -> float:
    return cmath.phase(b.velocity / a.velocity) % math.tau


def _angle(a: Rider, b: Rider) -> float:
    """Of the sector between two neighbours: that of their tracks, less what the walls take."""
    return _gap(a, b) - sum(math.asin(min(1.0, 1 / abs(rider.velocity))) for rider in (a, b))


def _leads(rider: Rider, walls: Walls) -> list[float]:
    """How fast it draws ahead of each wall, as a share of its speed."""
    v = rider.velocity
    return [((wall.a * v.real + wall.b * v.imag) / RISE - 1) / abs(v) for wall in walls]


def _pierces(rider: Rider, a: Rider, b: Rider) -> bool:
    """Whether it drives into the convex sector of two others, and outruns both their walls."""
    is_inside = (_gap(a, rider) + math.pi) % math.tau <= _gap(a, b)
    return is_inside and min(_leads(rider, (b.inn, a.out))) > FLAT


def _fit(collision: Collision) -> bool:
    """Find every wall's floors; False if the window is too small to hold all that happens."""
    mates = {(inn, 1): out for inn, out in collision.sectors}
    mates |= {(out, -1): inn for inn, out in collision.sectors}
    for rider in collision.riders:
        for slab, side, partner in ((rider.inn, 1, rider.out), (rider.out, -1, rider.inn)):
            mate = mates[slab, side]
            floors = _floors(collision, slab, (slab, mate)[::side])[::side]
            if floors[0] is not partner:
                return False
            if (slab, mate)[::side] == collision.launch:
                if floors[-1] is not mate:
                    return False
            elif not (
                _is_higher(slab, mate, floors[0], collision.edge(slab, -side))
                and _is_higher(slab, floors[-1], mate, collision.edge(slab, side))
            ):
                return False
            collision.floors[slab, side] = floors
    return True


def _floors(collision: Collision, slab: Slab, own: tuple[Slab, ...]) -> list[Slab]:
    """The upper envelope, in the slab's plane, of what the other sectors draw on it."""
    low, high = collision.edge(slab, -1), collision.edge(slab, 1)
    segments: list[Segment] = []
    for inn, out in collision.sectors:
        if (inn, out) == collision.launch:
            segments += [(low, high, wall) for wall in (inn, out) if wall is not slab]
        elif (inn, out) != own and slab not in (inn, out):
            key, rises = meet(slab, inn, out)
            key = max(low, min(high, key))
            segments += [(low, key, inn if rises else out), (key, high, out if rises else inn)]

    def upside_down(one: Slab, two: Slab) -> Crossing:
        return meet(slab, two, one)

    chain = lower_envelope([s for s in segments if s[0] < s[1]], upside_down)
    return [floor for _, floor in chain if floor is not None] or [slab]


def _is_higher(slab: Slab, one: Slab, two: Slab, key: int) -> bool:
    if one is two or slab in (one, two):
        return False
    crossing, rises = meet(slab, one, two)
    return rises == (key > crossing)
