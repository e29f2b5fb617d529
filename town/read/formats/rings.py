"""Join lines into rings, and sort loose rings into outlines and their holes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from ....geom.planar.boxes import ring_boxes
from ....geom.planar.predicates import area
from ....geom.planar.rings import is_within
from .feature import MapShape

Place = tuple[float, float]
PROBES = 5  # sides of a ring that vote on whether it lies in another, which it may touch


def joined(lines: Iterable[np.ndarray]) -> tuple[list[np.ndarray], Place | None]:
    """The rings of lines in any order and direction; or a loose end, if they leave one.

    A side that two rings share is dropped, so that holes which adjoin become one.
    """
    sides: Counter[tuple[Place, Place]] = Counter()
    for line in lines:
        places = [(x, y) for x, y in line.tolist()]
        sides.update((min(a, b), max(a, b)) for a, b in pairwise(places) if a != b)
    onward = defaultdict(list)
    for (a, b), count in sides.items():
        if count % 2:
            onward[a].append(b)
            onward[b].append(a)
    for place, others in onward.items():
        if len(others) % 2:
            return [], place
    rings = []
    for start in onward:
        trail = {start: None}  # in order, and quick to search
        while onward[here := next(reversed(trail))]:
            there = onward[here].pop(0)
            onward[there].remove(here)
            if there in trail:
                ring = []
                while next(reversed(trail)) != there:
                    ring.append(trail.popitem()[0])
                rings.append(np.array([there, *reversed(ring)]))
            trail[there] = None
    return rings, None


def nested(shapes: Sequence[MapShape], by_winding: bool = False) -> list[MapShape]:
    """From shapes of one ring each. With `by_winding`, a hole winds against its outline."""
    if faulty := [shape for shape in shapes if shape.fault]:
        return faulty[:1]
    if len(shapes) < 2:
        return list(shapes)
    with np.errstate(all="ignore"):  # absurd coordinates are told of when they are built
        holes = _holes([shape.rings[0] for shape in shapes], by_winding)
    return [shapes[n]._replace(rings=[*shapes[n].rings, *holes[n]]) for n in sorted(holes)]


def _holes(rings: Sequence[np.ndarray], by_winding: bool) -> dict[int, list[np.ndarray]]:
    """For each ring that is an outline."""
    lows, highs = ring_boxes(rings)
    areas = np.array([area(ring.tolist()) for ring in rings])
    order = np.argsort(-np.abs(areas), kind="stable")
    holes: dict[int, list[np.ndarray]] = {}
    for rank, index in enumerate(order.tolist()):
        larger = order[:rank][::-1]
        around = larger[((lows[larger] <= lows[index]) & (highs[larger] >= highs[index])).all(1)]
        host = next((n for n in around.tolist() if _lies_in(rings[index], rings[n])), -1)
        if host in holes and not (by_winding and areas[host] * areas[index] > 0):
            holes[host].append(rings[index])
        else:
            holes[index] = []
    return holes


def _lies_in(ring: np.ndarray, other: np.ndarray) -> bool:
    middles = ((ring + np.roll(ring, -1, axis=0)) / 2)[:: len(ring) // PROBES or 1].tolist()
    return 2 * sum(is_within(middle, other) for middle in middles) > len(middles)
