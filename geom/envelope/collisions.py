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
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ..wavefront.frame import GridPoint
from .lines import RISE, SHIFT, Crossing, key_of, meet
from .lower import Segment, lower_envelope
from .riders import Rider
from .slab import Slab

FLAT = 1e-4  # radians; a sector that is less reflex lies in one slope, whoever goes through
NARROWEST = 1 << 32  # grid steps; a window is doubled from here until it holds the event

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


def collisions(riders: Sequence[Rider], reach: float) -> Iterator[Collision]:
    # One that survives where walls meet in line is only the step between them from then on. Its
    # other wall has no width, or is gone, and must not be given a new valley.
    steps: dict[Rider, Slab] = {}
    meetings = sorted(_meetings(riders, reach), key=lambda m: m[0][0].passes(m[2]))
    for group, survivors, place, spread in meetings:
        group.sort(key=lambda rider: cmath.phase(rider.velocity))
        pairs = list(pairwise([*group, group[0]]))
        launch = next(((b.inn, a.out) for a, b in pairs if _angle(a, b) > math.pi + FLAT), None)
        if launch is not None:
            if any(steps.get(rider) in launch for rider in group):
                continue
            if any(max(map(abs, _leads(rider, launch))) < FLAT for rider in survivors):
                continue  # that one is the new corner already
        elif not any(_pierces(rider, a, b) for rider in survivors for a, b in pairs):
            for a, b in pairs:
                if abs(_angle(a, b) - math.pi) <= FLAT:
                    for rider, narrow in ((a, a.inn), (b, b.out)):
                        steps.setdefault(rider, narrow)
            continue
        collision = Collision(group, survivors, place, [(b.inn, a.out) for a, b in pairs], launch)
        collision.window = max(spread, NARROWEST)
        height = group[0].passes(place)
        while collision.window and not _fit(collision):
            collision.window *= 2 if 16 * collision.window < height else 0
        yield collision


def _meetings(
    riders: Sequence[Rider], reach: float
) -> Iterator[tuple[list[Rider], list[Rider], GridPoint, int]]:
    """Groups that crash into each other within reach, with their survivors, place and spread."""
    places: dict[Rider, GridPoint] = {}
    crashes: defaultdict[Rider, list[tuple[int, Rider]]] = defaultdict(list)  # along each track
    for rider in riders:
        other = rider.hit
        if isinstance(other, Rider) and rider.stop is not None:
            tick = rider.stop[0] // rider.stop[1]
            place, closing = rider.near(tick), other.velocity - rider.velocity
            # How near they came, and how long ago: by now the faster may be far ahead.
            lag = _offset(place, other.near(tick)) / closing
            if abs(lag.imag * closing) < reach and abs(lag.real) < reach:
                places[rider] = place
                crashes[rider].append((tick, rider))
                crashes[other].append((other.passes(place), rider))
    groups = {rider: [rider] for rider in places}
    for along in crashes.values():
        for (_, a), (_, b) in pairwise(sorted(along, key=lambda crash: crash[0])):
            if groups[a] is not groups[b] and abs(_offset(places[a], places[b])) < 2 * reach:
                few, many = sorted((groups[a], groups[b]), key=len)
                many += few
                groups.update(dict.fromkeys(few, many))
    for crashed in [group for rider, group in groups.items() if rider is group[0]]:
        hosts = dict.fromkeys(rider.hit for rider in crashed)
        survivors = [h for h in hosts if isinstance(h, Rider) and groups.get(h) is not crashed]
        place = places[crashed[0]]
        spread = max(abs(_offset(place, places[rider])) for rider in crashed)
        yield crashed + survivors, survivors, place, int(2 * spread)


def _offset(origin: GridPoint, place: GridPoint) -> complex:
    return complex(place[0] - origin[0], place[1] - origin[1])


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
