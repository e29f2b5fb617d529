"""The motorcycle graph that a footprint induces, and the floors that it gives the slabs."""

from dataclasses import replace
from itertools import pairwise

from ..errors import EngineError
from ..motorcycles.algorithms import make_footprint_race
from ..motorcycles.motorcycle import RigidWall
from ..tolerances import REACH
from .collisions import Collision, Walls
from .lines import meet
from .meetings import meetings, near_misses
from .planes import Planes, is_reflex
from .slab import GROUND, Slab, UnresolvedError
from .traces import Traces
from .valley_motorcycle import ValleyMotorcycle
from .vertex_events import VertexEventFinder

ByWalls = dict[Walls, ValleyMotorcycle]

START = 1 << 8  # ticks after which a corner is inside the walls, though its planes are rounded


def lay_valleys(planes: Planes, algorithm: str, resolves: bool) -> list[Collision]:
    """Extend each slab along its motorcycles' tracks. Returns the vertex events.

    Unless it `resolves` them they are left to the jitter, as are those that fit no window.
    """
    corners = [corner for corner in planes.corners if is_reflex(*corner)]
    if not corners:
        return []
    walls = [RigidWall(index, *ends) for index, ends in enumerate(planes.ends)]
    motorcycles = {corner: ValleyMotorcycle(i, *corner, START) for i, corner in enumerate(corners)}
    for _ in make_footprint_race(list(motorcycles.values()), walls, algorithm).run():
        pass
    reach = REACH * planes.frame.tolerance
    if resolves:
        found = _resolve(motorcycles, walls, reach)
    else:
        met = meetings(near_misses(motorcycles.values(), reach).values(), reach)
        found = [replace(event, window=0) for event in VertexEventFinder().collisions(met)]
    events = {m.walls: event for event in found if event.window for m in event.motorcycles}
    for corner in corners:
        _extend(corner[0], 1, corner, motorcycles, events)
        _extend(corner[1], -1, corner, motorcycles, events)
    return found


def _resolve(motorcycles: ByWalls, walls: list[RigidWall], reach: float) -> list[Collision]:
    """Stop the motorcycles of each event and launch its new one, and return the events.

    That changes what happens later, so the graph is mended until it holds the events that it was
    given. Each round gets at least the earliest of the others right.
    """
    corners, traces = set(motorcycles), None  # most footprints have no event, and need no traces
    finder, misses = VertexEventFinder(), near_misses(motorcycles.values(), reach)
    given: list[Collision] = []
    tried = [_names(given)]
    while True:
        found = list(finder.collisions(meetings(misses.values(), reach)))
        before, given = given, [event for event in found if event.window]
        if _names(given) == tried[-1]:
            return found
        if _names(given) in tried:
            raise UnresolvedError
        tried.append(_names(given))
        traces = traces or Traces(walls, list(motorcycles.values()))
        driven = traces.mend(_apply_events(motorcycles, corners, before, given))
        misses = {m: miss for m, miss in misses.items() if m not in driven}
        misses |= near_misses(driven, reach)


def _names(events: list[Collision]) -> set[frozenset[Walls]]:
    return {frozenset(m.walls for m in collision.motorcycles) for collision in events}


def _apply_events(
    motorcycles: ByWalls, corners: set[Walls], before: list[Collision], events: list[Collision]
) -> list[ValleyMotorcycle]:
    """Put these events in the place of those before. Returns the motorcycles that this changes.

    The tracks of an event overlap in its window, so that nothing slips between them.
    """
    for event in events:
        if event.launch is not None and event.launch not in motorcycles:
            motorcycles[event.launch] = ValleyMotorcycle(len(motorcycles), *event.launch, START)
    launched = [motorcycles[event.launch] for event in before + events if event.launch is not None]
    involved = launched + [m for event in before + events for m in event.motorcycles]
    previous = {m: (m.start, m.empty, m.kin) for m in involved}
    for m in previous:  # a launch that no event calls for any more is left without fuel
        m.empty, m.kin = None if m.walls in corners else m.start, ()
    for event in events:
        if event.launch is not None:
            new = motorcycles[event.launch]
            new.start, new.empty = (max(START, new.passes(event.place, -2 * event.window)), 1), None
    for event in events:
        for motorcycle in event.motorcycles:
            empty = max(motorcycle.start[0], motorcycle.passes(event.place, 2 * event.window)), 1
            motorcycle.empty = min(empty, motorcycle.empty or empty)
            if event.launch is not None:
                motorcycle.kin += (motorcycles[event.launch],)
                motorcycles[event.launch].kin += (motorcycle,)
    return [m for m, old in previous.items() if old != (m.start, m.empty, m.kin)]


def _extend(
    slab: Slab, side: int, walls: Walls, motorcycles: ByWalls, events: dict[Walls, Collision]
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
        motorcycle = motorcycles[walls]
        if motorcycle.stop is None:
            raise EngineError("a motorcycle left the footprint")
        end = motorcycle.key(slab, motorcycle.stop)
    keys = [meet(slab, one, two)[0] for one, two in pairwise(floors)]
    if any(side * (later - key) <= 0 for key, later in pairwise(keys)):
        raise UnresolvedError
    keys = [key for key in keys[1:] if side * (end - key) > 0] + [end]
    floors = floors[1 : len(keys) + 1]
    if side > 0:
        slab.floors, slab.breaks = slab.floors + floors, slab.breaks + keys
    else:
        slab.floors, slab.breaks = floors[::-1] + slab.floors, keys[::-1] + slab.breaks
