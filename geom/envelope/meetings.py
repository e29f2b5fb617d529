"""Find the motorcycles that meet within the reach."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from ..wavefront.frame import GridPoint
from .riders import Rider


@dataclass(eq=False)
class NearMiss:
    """A crash into the trace of a `host` that has only just gone by."""

    rider: Rider
    host: Rider
    place: GridPoint
    tick: int
    laid: int  # the tick at which the host was there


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
                found[rider] = NearMiss(rider, host, place, tick, host.passes(place))
    return found


def meetings(misses: Iterable[NearMiss], reach: float) -> list[Meeting]:
    """Group those that follow each other closely along a track. The earliest group is first."""
    groups = {miss: [miss] for miss in sorted(misses, key=lambda miss: miss.rider.index)}
    tracks: defaultdict[Rider, list[tuple[int, NearMiss]]] = defaultdict(list)
    for miss in groups:
        tracks[miss.rider].append((miss.tick, miss))
        tracks[miss.host].append((miss.laid, miss))
    for along in (along for along in tracks.values() if along[1:]):
        for (_, a), (_, b) in pairwise(sorted(along, key=lambda crash: crash[0])):
            if groups[a] is not groups[b] and distance(a, b) < 2 * reach:
                few, many = sorted((groups[a], groups[b]), key=len)
                many += few
                groups.update(dict.fromkeys(few, many))
    distinct = (tuple(group) for miss, group in groups.items() if miss is group[0])
    return sorted(distinct, key=lambda meeting: meeting[0].tick)


def distance(a: NearMiss, b: NearMiss) -> float:
    return abs(_offset(a.place, b.place))


def _offset(origin: GridPoint, place: GridPoint) -> complex:
    return complex(place[0] - origin[0], place[1] - origin[1])
