"""How much of each top is open to the sky."""

import math
from collections import defaultdict

import numpy as np

from ....geom.arrays.keys import components
from ....geom.errors import EngineError
from ....geom.planar.overlay import Cover
from .tops import Tops
from .touching import Touches


def open_shapes(tops: Tops, covering: Touches) -> tuple[np.ndarray, np.ndarray]:
    """The area and the perimeter of what shows of each top. `covering` pairs lower with higher."""
    areas, perimeters = tops.areas.copy(), tops.perimeters.copy()
    above: dict[int, set[int]] = defaultdict(set)
    heaps: dict[int, set[int]] = defaultdict(set)
    labels = components(len(tops), covering.ones, covering.others).tolist()
    for lower, higher in zip(covering.ones.tolist(), covering.others.tolist()):
        above[lower].add(higher)
        heaps[labels[lower]] |= {lower, higher}
    for heap in heaps.values():
        overlay, _ = tops.overlay(heap)
        try:
            borders = overlay.borders()
        except EngineError:  # too crowded to tell, so the tops count whole
            continue

        def shown(cover: Cover) -> set[int]:
            return {top for top in cover if cover.isdisjoint(above[top])}

        areas[list(heap)] = perimeters[list(heap)] = 0
        for border in borders:
            (ax, ay), (bx, by) = a, b = overlay.points[border.tail], overlay.points[border.head]
            left, right = shown(border.left), shown(border.right)
            for top in left ^ right:
                areas[top] += (ax * by - ay * bx) / (2 if top in left else -2)
                perimeters[top] += math.dist(a, b)
    return np.maximum(areas, 0), perimeters
