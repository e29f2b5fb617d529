"""The motorcycle graph that a footprint induces, and the floors that it gives the slabs."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from ..errors import EngineError
from ..motorcycles.algorithms import line_up_inside
from ..motorcycles.motorcycle import Wall
from ..wavefront.ties import REACH
from .collisions import Collision, Walls
from .lines import meet
from .meetings import meetings, near_misses
from .planes import Planes, is_reflex
from .slab import GROUND, Slab, UnresolvedError
from .traces import Traces
from .valley_motorcycle import Rider
from .vertex_events import Judge

START = 1 << 8  # ticks after which a corner is inside the walls, though its planes are rounded


def lay_valleys(planes: Planes, algorithm: str, resolves: bool) -> list[Collision]:
    """Extend each slab along its motorcycles' tracks. Returns the vertex events.

    Unless it `resolves` them they are left to the jitter, as are those that fit no window.
    """
    corners = [corner for corner in planes.corners if is_reflex(*corner)]
    if not corners:
        return []
    walls = [Wall(index, *ends) for index, ends in enumerate(planes.ends)]
    riders = {corner: Rider(index, *corner, START) for index, corner in enumerate(corners)}
    for _ in line_up_inside(list(riders.values()), walls, algorithm).run():
        pass
    reach = REACH * planes.frame.tolerance
    if resolves:
        found = _resolve(riders, walls, reach)
    else:
        met = meetings(near_misses(riders.values(), reach).values(), reach)
        found = [replace(event, window=0) for event in Judge().collisions(met)]
    events = {rider.walls: event for event in found if event.window for rider in event.riders}
    for corner in corners:
        _extend(corner[0], 1, corner, riders, events)
        _extend(corner[1], -1, corner, riders, events)
    return found


def _resolve(riders: dict[Walls, Rider], walls: list[Wall], reach: float) -> list[Collision]:
    """Stop the riders of each event and launch its new one, and return the events.

    That changes what happens later, so the graph is mended until it holds the events that it was
    given. Each round gets at least the earliest of the others right.
    """
    corners, traces = set(riders), None  # most footprints have no event, and need no traces
    judge, misses = Judge(), near_misses(riders.values(), reach)
    given: list[Collision] = []
    tried = [_names(given)]
    while True:
        found = list(judge.collisions(meetings(misses.values(), reach)))
        before, given = given, [event for event in found if event.window]
        if _names(given) == tried[-1]:
            return found
        if _names(given) in tried:
            raise UnresolvedError
        tried.append(_names(given))
        traces = traces or Traces(walls, list(riders.values()))
        driven = traces.mend(_instruct(riders, corners, before, given))
        misses = {r: miss for r, miss in misses.items() if r not in driven}
        misses |= near_misses(driven, reach)


def _names(events: list[Collision]) -> set[frozenset[Walls]]:
    return {frozenset(rider.walls for rider in collision.riders) for collision in events}


def _instruct(
    riders: dict[Walls, Rider],
    corners: set[Walls],
    before: list[Collision],
    events: list[Collision],
) -> list[Rider]:
    """Put these events in the place of those before. Returns the riders that this changes.

    The tracks of an event overlap in its window, so that nothing slips between them.
    """
    for event in events:
        if event.launch is not None and event.launch not in riders:
            riders[event.launch] = Rider(len(riders), *event.launch, START)
    launched = [riders[event.launch] for event in before + events if event.launch is not None]
    involved = launched + [rider for event in before + events for rider in event.riders]
    orders = {rider: (rider.start, rider.empty, rider.kin) for rider in involved}
    for rider in orders:  # a launch that no event calls for any more is left without fuel
        rider.empty, rider.kin = None if rider.walls in corners else rider.start, ()
    for event in events:
        if event.launch is not None:
            new = riders[event.launch]
            new.start, new.empty = (max(START, new.passes(event.place, -2 * event.window)), 1), None
    for event in events:
        for rider in event.riders:
            empty = max(rider.start[0], rider.passes(event.place, 2 * event.window)), 1
            rider.empty = min(empty, rider.empty or empty)
            if event.launch is not None:
                rider.kin += (riders[event.launch],)
                riders[event.launch].kin += (rider,)
    return [r for r, old in orders.items() if old != (r.start, r.empty, r.kin)]


def _extend(
    slab: Slab, side: int, walls: Walls, riders: dict[Walls, Rider], events: dict[Walls, Collision]
) -> None:
    """Add the floors beyond the slab's head (`side` 1) or its tail (−1)."""
    floors = [GROUND, walls[side > 0]]
    while event := events.get(walls):
        floors += event.floors[slab, side][1:]
        if event.launch is None or event.launch[side < 0] is not slab:
            end = event.ends[slab, side]
            break
        walls = event.launch
    else:
        rider = riders[walls]
        if rider.stop is None:
            raise EngineError("a motorcycle left the footprint")
        end = rider.key(slab, rider.stop)
    keys = [meet(slab, one, two)[0] for one, two in pairwise(floors)]
    if any(side * (later - key) <= 0 for key, later in pairwise(keys)):
        raise UnresolvedError
    keys = [key for key in keys[1:] if side * (end - key) > 0] + [end]
    floors = floors[1 : len(keys) + 1]
    if side > 0:
        slab.floors, slab.breaks = slab.floors + floors, slab.breaks + keys
    else:
        slab.floors, slab.breaks = floors[::-1] + slab.floors, keys[::-1] + slab.breaks
