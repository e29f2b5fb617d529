"""The area that some contours fill, however they overlap or cross themselves."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from ..tolerances import SMALLEST
from .offsets import boundary_round
from .overlay import Overlay
from .predicates import Point, area, turn
from .rings import windings

Contour = Sequence[Point]

WHOLE = 0.999  # a contour with this share of its area in another lies inside it
LOBE = 0.01  # less of a contour than this, running the wrong way round, is a kink and no lobe


class Subdivision:
    """What the contours divide the plane into. Each counts as running counter-clockwise."""

    def __init__(self, contours: Sequence[Contour], ways: Sequence[int], radius: float) -> None:
        """`ways` has -1 for each contour that runs clockwise, and else 1."""
        self.ways, self.overlay = ways, Overlay([], radius)
        for label, (contour, way) in enumerate(zip(contours, ways)):
            self.overlay.add_ring(contour[::way], label)
        self.borders = self.overlay.borders()
        self.windings = self.overlay.windings
        # A cell has an entry for each of its rings, and the areas of those sum to its own.
        self.areas = [0.0] * len(self.windings)
        points = self.overlay.points
        for border in self.borders:
            fan = turn(points[0], points[border.tail], points[border.head]) / 2
            self.areas[border.rings[0]] += fan
            self.areas[border.rings[1]] -= fan
        self.sizes, self.backward = [0.0] * len(ways), [0.0] * len(ways)  # areas, by contour
        for winding, size in zip(self.windings, self.areas):
            for label, count in winding.items():
                self.sizes[label] += size
                self.backward[label] += size * (count < 0)


# What each contour adds to the cells inside it. Those with a positive sum are filled.
FillRule = Callable[[Subdivision], list[int]]


def all_filled(cells: Subdivision) -> list[int]:
    return [1] * len(cells.ways)


def by_direction(cells: Subdivision) -> list[int]:
    """As in a font: a hole runs against the larger contours over most of it, whichever way."""
    ways, sizes, opposed = cells.ways, cells.sizes, [0.0] * len(cells.ways)
    for winding, size in zip(cells.windings, cells.areas):
        for label in winding:
            around = sum(count * ways[n] for n, count in winding.items() if sizes[n] > sizes[label])
            opposed[label] += size * (around * ways[label] < 0)
    return [-1 if 2 * part > size else 1 for part, size in zip(opposed, sizes)]


def by_nesting(cells: Subdivision) -> list[int]:
    """As in a drawing: a contour wholly inside a filled area is a hole, whichever way it runs."""
    shared: list[defaultdict[int, float]] = [defaultdict(float) for _ in cells.ways]
    for winding, size in zip(cells.windings, cells.areas):
        for label in winding:
            for other in winding:
                shared[label][other] += size
    sizes, weights = cells.sizes, [0] * len(cells.ways)
    for label in sorted(range(len(sizes)), key=lambda label: -sizes[label]):
        around = sum(
            weights[other]
            for other, size in shared[label].items()
            if WHOLE * sizes[label] <= size < WHOLE * sizes[other]
        )
        weights[label] = (around <= 0) - around
    return weights


def filled_areas(
    drawn: Sequence[Contour], moved: Sequence[Contour], rule: FillRule, radius: float
) -> list[list[list[Point]]]:
    """Each connected area as its outline, counter-clockwise, and then its holes, clockwise.

    The `rule` tells holes from outlines as they were `drawn`. `moved` has the same contours after
    an offset, and what that has turned inside out is not filled. Points within `radius` are one.
    """
    ways = [-1 if area(contour) < 0 else 1 for contour in drawn]
    cells = Subdivision(drawn, ways, radius)
    weights = rule(cells)
    has_lobes = [part > LOBE * size for part, size in zip(cells.backward, cells.sizes)]
    if moved != drawn:
        cells = Subdivision(moved, ways, radius)
    inside = {
        cell
        for cell, winding in enumerate(cells.windings)
        if sum(weights[n] for n, count in winding.items() if count > 0 or has_lobes[n]) > 0
    }
    points, segments = cells.overlay.points, range(len(cells.overlay.segments))
    loops = boundary_round(inside, cells.borders, points, segments)
    rings = ([corner.point for corner in loop] for loop in loops)
    return _grouped([ring for ring in rings if not _is_sliver(ring, radius)])


def _is_sliver(ring: Contour, radius: float) -> bool:
    return abs(area(ring)) <= SMALLEST * radius * math.hypot(*np.ptp(ring, axis=0))


def _grouped(rings: list[list[Point]]) -> list[list[list[Point]]]:
    """Each outline with the holes that it is the smallest one round."""
    groups = [[ring] for ring in rings if area(ring) > 0]
    by_size = [
        (group, np.array(list(pairwise(group[0] + group[0][:1]))))
        for group in sorted(groups, key=lambda group: area(group[0]))
    ]
    for hole in (ring for ring in rings if area(ring) < 0):
        point = np.mean(hole[:2], axis=0)
        next((group for group, sides in by_size if windings(point, sides).sum()), []).append(hole)
    return groups
