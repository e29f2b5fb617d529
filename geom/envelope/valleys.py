"""The motorcycle graph that a footprint induces, and the floors that it gives the slabs."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from ..errors import EngineError
from ..motorcycles.algorithms import line_up
from ..motorcycles.motorcycle import Wall
from ..wavefront.ties import REACH
from .collisions import Collision, Walls, collisions
from .lines import key_of, meet
from .planes import Planes, is_reflex
from .riders import Rider
from .slab import GROUND, Slab, UnresolvedError

START = 1 << 8  # ticks after which a corner is inside the walls, though its planes are rounded


def lay_valleys(planes: Planes, algorithm: str, resolves: bool) -> list[Collision]:
    """Extend each slab along its motorcycles' tracks. Returns the vertex events.

    Unless it `resolves` them they are left to the jitter, as are those that fit no window.

    A launch changes what happens later, so the race is run until it finds the events that it was
    given. Each run gets at least the earliest of the others right.
    """
    corners = [corner for corner in planes.corners if is_reflex(*corner)]
    if not corners:
        return []
    walls = [Wall(index, *ends) for index, ends in enumerate(planes.ends)]
    given: list[Collision] = []
    tried = []
    while True:
        riders = _riders(corners, given)
        for _ in line_up(list(riders.values()), walls, algorithm, right_of_way=True).run():
            pass
        found = list(collisions(list(riders.values()), REACH * planes.frame.tolerance))
        if not resolves:
            found = [replace(collision, window=0) for collision in found]
        tried.append(_names(given))
        given = [collision for collision in found if collision.window]
        if _names(given) == tried[-1]:
            break
        if _names(given) in tried:
            raise UnresolvedError
    events = {rider.walls: collision for collision in given for rider in collision.riders}
    for corner in corners:
        _extend(corner[0], 1, corner, riders, events)
        _extend(corner[1], -1, corner, riders, events)
    return found


def _names(events: list[Collision]) -> set[frozenset[Walls]]:
    return {frozenset(rider.walls for rider in collision.riders) for collision in events}


def _riders(corners: list[Walls], events: list[Collision]) -> dict[Walls, Rider]:
    """The tracks of an event overlap in its window, so that nothing slips between them."""
    riders = {walls: Rider(index, *walls, START) for index, walls in enumerate(corners)}
    for event in events:
        if event.launch is not None:
            new = riders[event.launch] = Rider(len(riders), *event.launch, START)
            new.start = max(START, new.passes(event.place, -2 * event.window)), 1
    for event in events:
        for rider in (riders[r.walls] for r in event.riders if r.walls in riders):
            empty = max(rider.start[0], rider.passes(event.place, 2 * event.window)), 1
            rider.empty = min(empty, rider.empty or empty)
            if event.launch is not None:
                rider.kin += (riders[event.launch],)
                riders[event.launch].kin += (rider,)
    return riders


def _extend(
    slab: Slab, side: int, walls: Walls, riders: dict[Walls, Rider], events: dict[Walls, Collision]
) -> None:
    """Add the floors beyond the slab's head (`side` 1) or its tail (−1)."""
    floors = [GROUND, walls[side > 0]]
    while event := events.get(walls):
        floors += event.floors[slab, side][1:]
        if event.launch is None or event.launch[side < 0] is not slab:
            end = event.edge(slab, side)
            break
        walls = event.launch
    else:
        rider = riders[walls]
        if rider.stop is None:
            raise EngineError("a motorcycle left the footprint")
        n, m = rider.stop
        end = key_of(slab, rider.x * m + rider.vx * n, rider.y * m + rider.vy * n, rider.d * m)
    keys = [meet(slab, one, two)[0] for one, two in pairwise(floors)]
    if any(side * (later - key) <= 0 for key, later in pairwise(keys)):
        raise UnresolvedError
    keys = [key for key in keys[1:] if side * (end - key) > 0] + [end]
    floors = floors[1 : len(keys) + 1]
    if side > 0:
        slab.floors, slab.breaks = slab.floors + floors, slab.breaks + keys
    else:
        slab.floors, slab.breaks = floors[::-1] + slab.floors, keys[::-1] + slab.breaks
