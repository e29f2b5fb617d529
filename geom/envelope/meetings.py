"""Find the motorcycles that meet within the reach."""

import cmath
from collections.abc import Iterable
from dataclasses import dataclass

from ..exact import GridPoint, Time
from .valley_motorcycle import ValleyMotorcycle

SKEW = cmath.exp(1j)  # a direction that no plan favours, so that sorting along it parts crashes


@dataclass(eq=False)
class NearMiss:
    """A crash into the trace of a `host` that has only just gone by."""

    motorcycle: ValleyMotorcycle
    host: ValleyMotorcycle
    place: GridPoint
    stop: Time
    tick: int  # the same, rounded down
    skew: float  # its place along SKEW


Meeting = tuple[NearMiss, ...]


def near_misses(
    motorcycles: Iterable[ValleyMotorcycle], reach: float
) -> dict[ValleyMotorcycle, NearMiss]:
    found = {}
    for motorcycle in motorcycles:
        host = motorcycle.hit
        if isinstance(host, ValleyMotorcycle) and motorcycle.stop is not None:
            tick = motorcycle.stop[0] // motorcycle.stop[1]
            place, closing = motorcycle.near(tick), host.velocity - motorcycle.velocity
            # How near they came, and how long ago: by now the faster may be far ahead.
            lag = _offset(place, host.near(tick)) / closing
            if abs(lag.imag * closing) < reach and abs(lag.real) < reach:
                skew = (complex(*place) * SKEW).real
                found[motorcycle] = NearMiss(motorcycle, host, place, motorcycle.stop, tick, skew)
    return found


def meetings(misses: Iterable[NearMiss], reach: float) -> list[Meeting]:
    """Group those that are close in place and in time. The earliest group is first."""
    order = sorted(misses, key=lambda miss: (miss.skew, miss.motorcycle.index))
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
    """A launched motorcycle has its parents' walls, and is not part of the event that it leaves."""
    motorcycles = {m for miss in misses for m in (miss.motorcycle, miss.host)}
    return (
        len({m.inn for m in motorcycles}) == len({m.out for m in motorcycles}) == len(motorcycles)
    )


def distance(a: NearMiss, b: NearMiss) -> float:
    return abs(_offset(a.place, b.place))


def _offset(origin: GridPoint, place: GridPoint) -> complex:
    return complex(place[0] - origin[0], place[1] - origin[1])
