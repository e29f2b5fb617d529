"""The roof near a vertex event, where each sector between two tracks is to keep its own two walls.

The race lets one motorcycle through, which cuts into a sector and makes the roof lopsided. So near
the event that sector is restored, and the roof is

    the higher of the race's roof and the sector's: the lower of its walls (if reflex, the higher).

That is continuous wherever the jitter has put the planes. Each wall's floor follows it through a
small window, and a reflex sector launches the motorcycle of its two walls.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from ..exact import GridPoint, Time
from .lines import RISE, SHIFT, Span, bisector, clip, key_of, meet, square
from .lower import Segment, lower_envelope
from .slab import Slab
from .valley_motorcycle import ValleyMotorcycle

NARROWEST = 1 << 32  # grid steps; a window is doubled until it holds the event

Walls = tuple[Slab, Slab]  # in the order of the boundary


class Flank(NamedTuple):
    """One wall of a motorcycle, which is at that wall's head (`side` 1) or its tail (−1)."""

    motorcycle: ValleyMotorcycle
    slab: Slab
    side: int
    partner: Slab  # the motorcycle's other wall
    sector: Walls

    @property
    def mate(self) -> Slab:
        return self.sector[self.side > 0]


@dataclass
class Collision:
    """A meeting that the race alone would get wrong."""

    motorcycles: list[ValleyMotorcycle]  # counter-clockwise
    stops: dict[ValleyMotorcycle, Time]  # of all but those that the race lets through
    place: GridPoint
    restored: list[Walls]  # the sectors that those cut into
    launch: Walls | None
    window: int = 0  # its radius; 0 if none will do
    floors: dict[tuple[Slab, int], list[Slab]] = field(default_factory=dict)  # by wall and side
    ends: dict[tuple[Slab, int], int] = field(default_factory=dict)  # the keys at which slabs end

    @property
    def survivors(self) -> list[ValleyMotorcycle]:
        return [m for m in self.motorcycles if m not in self.stops]

    def flanks(self) -> Iterator[Flank]:
        for a, b in pairwise([*self.motorcycles, self.motorcycles[0]]):
            yield Flank(b, b.inn, 1, b.out, (b.inn, a.out))
            yield Flank(a, a.out, -1, a.inn, (b.inn, a.out))

    def span(self, slab: Slab) -> Span:
        """The slab's keys in the window."""
        middle, radius = key_of(slab, *self.place), self.window * RISE << SHIFT
        return middle - radius, middle + radius


def open_window(event: Collision, spread: int) -> None:
    """Find the window, and the floors in it. The crashes are `spread` apart."""
    heights = [m.passes(event.place) for m in event.motorcycles]
    widest = min(heights) // 4  # a launch begins two windows back, and must be clear of the eaves
    event.window = max(2 * spread, max(heights) - min(heights), NARROWEST)
    while event.window and not all(_fit(event, flank) for flank in event.flanks()):
        event.window = min(2 * event.window, widest) if event.window < widest else 0


def _fit(event: Collision, flank: Flank) -> bool:
    """Find one wall's floors; False if the window is too small to hold all that happens."""
    motorcycle, slab, side, partner, sector = flank
    near, far = event.span(slab)[::side]
    floors = event.floors[slab, side] = _floors(event, flank)[::side]
    is_cut_off = motorcycle in event.stops and sector not in event.restored
    event.ends[slab, side] = motorcycle.key(slab, event.stops[motorcycle]) if is_cut_off else far
    if not floors or floors[0] is not partner:
        return False
    if sector == event.launch:
        return floors[-1] is flank.mate
    is_open = _is_higher(slab, flank.mate, partner, near)
    return is_open and _is_higher(slab, floors[-1], flank.mate, far)


def _floors(event: Collision, flank: Flank) -> list[Slab]:
    """The upper envelope, in the slab's plane, of the race's floor and the restored sectors."""
    slab, (low, high) = flank.slab, event.span(flank.slab)
    is_restored = flank.sector in event.restored
    segments = _rises_above(event, flank) if is_restored else [(low, high, flank.partner)]
    for inn, out in event.restored:
        if (inn, out) == event.launch:
            segments += [(low, high, wall) for wall in (inn, out) if wall is not slab]
        elif slab not in (inn, out):
            key, rises = meet(slab, inn, out)
            key = max(low, min(high, key))
            segments += [(low, key, inn if rises else out), (key, high, out if rises else inn)]
    segments = [segment for segment in segments if segment[0] < segment[1]]
    chain = lower_envelope(segments, lambda one, two: meet(slab, two, one))
    return [floor for _, floor in chain if floor is not None]


def _rises_above(event: Collision, flank: Flank) -> list[Segment]:
    """Where a restored wall's plane comes up through the race's roof."""
    slab, side, span = flank.slab, flank.side, event.span(flank.slab)
    chain = lower_envelope(list(_cuts(event, slab)), partial(meet, slab))
    found = [(low, high, wall) for (low, wall), (high, _) in pairwise(chain) if wall is not None]
    if flank.sector == event.launch:
        return found
    # In a convex sector the face ends at the ridge, which is no floor: the last floor runs on.
    kept: list[Segment] = []
    for low, high, wall in found[::side]:
        if wall is flank.mate:
            beyond = (low, span[1]) if side > 0 else (span[0], high)
            return kept + [(*beyond, last) for *_, last in kept[-1:]]
        kept.append((low, high, wall))
    return kept


def _cuts(event: Collision, slab: Slab) -> Iterator[Segment]:
    """What the event's slabs draw on the plane of one of them, if all end as in the race."""
    for motorcycle, wall, side, partner, _ in event.flanks():
        if partner is slab:
            continue
        bounds = [] if wall is slab else [bisector(wall, partner)]
        if motorcycle in event.stops:
            a, b, c = square(wall, motorcycle.key(wall, event.stops[motorcycle]))
            bounds.append((-side * a, -side * b, -side * c))
        other = partner if wall is slab else wall
        if span := clip(slab, bisector(slab, other), bounds, event.span(slab)):
            yield *span, other


def _is_higher(slab: Slab, one: Slab, two: Slab, key: int) -> bool:
    if one is two or slab in (one, two):
        return False
    crossing, rises = meet(slab, one, two)
    return rises == (key > crossing)
