"""Find the rooms of a house that is modelled as thick walls, which have no top of their own.

┌─────────┐───────┐     The walls may be one ring or many boxes, and a higher part may be one
│ ┌─────┐ │─────┐ │     of them. Each space that they enclose gets a lid at their level, so
│ │ lid │ │ lid │ │     that their outer outline is roofed.
│ └─────┘ │─────┘ │
└─────────┘───────┘
"""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ....geom.arrays.keys import components
from ....geom.arrays.ragged import maxima
from ....geom.errors import EngineError
from ....geom.planar.predicates import area
from ....geom.planar.rings import MeshSide, trace_rings
from .tops import Tops
from .touching import Touches, are_level, find_touches

# A top is a wall's if it is thinner than these shares of its height and of what it surrounds.
WALL_HEIGHT, WALL_OUTLINE = 1 / 4, 1 / 6


class Enclosed(NamedTuple):
    """The largest top among the walls of each enclosure has taken in the others and the lids."""

    tops: Tops
    touches: Touches
    lids: dict[int, list[np.ndarray]]  # by that top
    is_yard: np.ndarray  # for each top


class _Enclosure(NamedTuple):
    outline: np.ndarray  # the sides round the walls and their lids, as `Tops.reshaped` takes them
    lids: list[np.ndarray]  # the corners of each, in the snapshot's space


def enclose(tops: Tops, bases: np.ndarray) -> Enclosed:
    a, b, _ = touches = find_touches(tops)
    # A parapet is as high as the building that it stands on.
    heights = tops.levels - np.minimum(bases, -maxima(a, -bases[b], len(tops)))
    is_thin, is_level = tops.widths < WALL_HEIGHT * heights, are_level(tops, touches, bases)
    is_joined = is_thin[a] & is_thin[b] & is_level
    labels = components(len(tops), a[is_joined], b[is_joined]).tolist()
    walls: dict[int, set[int]] = defaultdict(set)
    for index in np.intersect1d(np.flatnonzero(is_thin), tops.present).tolist():
        walls[labels[index]].add(index)
    around = defaultdict(set)
    for one, other in np.c_[a, b][is_thin[a] & (is_level | (tops.levels[b] > tops.levels[a]))]:
        around[labels[one]].add(int(other))
    found: dict[int, _Enclosure] = {}
    for label, own in walls.items():
        if np.diff(tops.starts)[list(own)].sum() > 4:  # one sill or post encloses nothing
            found |= _enclosure(tops, own, around[label])
    if not found:
        return Enclosed(tops, touches, {}, np.zeros(len(tops), bool))
    tops = tops.reshaped({index: enclosure.outline for index, enclosure in found.items()})
    lids, after = {index: enclosure.lids for index, enclosure in found.items()}, find_touches(tops)
    return Enclosed(tops, after, lids, _yards(tops, touches, after, heights))


def _enclosure(tops: Tops, walls: set[int], around: set[int]) -> dict[int, _Enclosure]:
    """An open space is a room if more than half of its border is these walls."""
    overlay, origin = tops.overlay(walls | around)
    try:
        borders, points = overlay.borders(), overlay.points
    except EngineError:  # too crowded to tell, so the tops stand as they are
        return {}
    spaces: dict[int, list[MeshSide]] = defaultdict(list)
    balances: dict[int, float] = defaultdict(float)
    for tail, head, left, right, _, (on_left, on_right) in borders:
        for ring, side, here, there in (
            (on_left, (tail, head), left, right),
            (on_right, (head, tail), right, left),
        ):
            if not here:
                spaces[ring].append(side)
                length = math.dist(points[tail], points[head])
                balances[ring] += length if there & walls else -length
    lids = {ring: trace_rings(spaces[ring], points) for ring in spaces if balances[ring] > 0}
    lids = {ring: found for ring, found in lids.items() if area([points[i] for i in found[0]]) > 0}
    if not lids:
        return {}
    sides = []
    for tail, head, left, right, _, (on_left, on_right) in borders:
        is_inside = bool(left & walls) or on_left in lids
        if is_inside != (bool(right & walls) or on_right in lids):
            sides.append((tail, head) if is_inside else (head, tail))
    places, owner = np.array(points) @ (1, 1j) + origin, max(walls, key=tops.areas.__getitem__)
    outline = places[np.array(sides)]
    if tops.widths[owner] > WALL_OUTLINE * tops.reshaped({owner: outline}).widths[owner]:
        return {}
    corners = np.c_[places.real, places.imag]
    return {owner: _Enclosure(outline, [corners[found[0]] for found in lids.values()])}


def _yards(tops: Tops, before: Touches, after: Touches, heights: np.ndarray) -> np.ndarray:
    """Walls round a higher building that stands free of them are a garden's."""
    labels, (a, b, _) = components(len(tops), before.ones, before.others), after
    is_free = (labels[a] != labels[b]) & (tops.levels[b] > tops.levels[a])
    return np.isin(np.arange(len(tops)), a[is_free & (tops.widths[b] > WALL_HEIGHT * heights[b])])
