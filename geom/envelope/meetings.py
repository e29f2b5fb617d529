"""Find the motorcycles that meet within the reach."""

from __future__ import annotations

import cmath
from collections.abc import Iterable
from dataclasses import dataclass

from ..exact import Time
from ..wavefront.frame import GridPoint
from .valley_motorcycle import Rider

SKEW = cmath.exp(1j)  # a direction that no plan favours, so that sorting along it parts crashes


@dataclass(eq=False)
class NearMiss:
    """A crash into the trace of a `host` that has only just gone by."""

    rider: Rider
    host: Rider
    place: GridPoint
    stop: Time
    tick: int  # the same, rounded down
    skew: float  # its place along SKEW


Meeting = tuple[NearMiss, ...]


def near_misses(riders: Iterable[Rider], reach: float) -> dict[Rider, NearMiss]:
    found = {}
    for rider in riders:
        host = rider.hit
        if isinstance(host, Rider) and rider.stop is not None:
            tick = rider.stop[0] // rider.stop[1]
            place, closing = rider.near(tick), host.velocity - rider.velocity
            # How near they came, and how long ago: by now the faster may be far ahead.
            lag = _offset(place, host.near(tick)) / closing
            if abs(lag.imag * closing) < reach and abs(lag.real) < reach:
                skew = (complex(*place) * SKEW).real
                found[rider] = NearMiss(rider, host, place, rider.stop, tick, skew)
    return found


def meetings(misses: Iterable[NearMiss], reach: float) -> list[Meeting]:
    """Group those that are close in place and in time. The earliest group is first."""
    order = sorted(misses, key=lambda miss: (miss.skew, miss.rider.index))
    groups = {miss: [miss] for miss in order}
    first = 0
    for last, b in enumerate(order):
        while b.skew - order[first].skew > 2 * reach:
            first += 1
        for a in order[first:last]:
            is_near = abs(a.tick - b.tick) < 4 * reach and distance(a, b) < 2 * reach
            if is_near and groups[a] is not groups[b] and _are_peers(groups[a] + groups[b]):
                few, many = sorted((groups[a], groups[b]), key=len)
                many += few
                groups.update(dict.fromkeys(few, many))
    distinct = (tuple(group) for miss, group in groups.items() if miss is group[0])
    return sorted(distinct, key=lambda meeting: meeting[0].tick)


def _are_peers(misses: list[NearMiss]) -> bool:
    """A launched rider has its parents' walls, and is not part of the event that it leaves."""
    riders = {rider for miss in misses for rider in (miss.rider, miss.host)}
    return len({r.inn for r in riders}) == len({r.out for r in riders}) == len(riders)


def distance(a: NearMiss, b: NearMiss) -> float:
    return abs(_offset(a.place, b.place))


def _offset(origin: GridPoint, place: GridPoint) -> complex:
    return complex(place[0] - origin[0], place[1] - origin[1])
