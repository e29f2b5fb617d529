"""The plane of each face, with axes to lay it flat."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..planar import Point
from ..wavefront.trace import TOP, Node, Trace


class Facet(NamedTuple):
    """The plane `(x, y)·inward·rise − z·run = offset`, with (run, rise) a unit vector uphill."""

    edge: int  # of the input; -1 for the flat top
    inward: Point
    run: float
    rise: float
    offset: float

    @property
    def normal(self) -> Node:
        return self.inward[0] * self.rise, self.inward[1] * self.rise, -self.run

    def distance(self, node: Node) -> float:
        inward = self.inward[0] * node[0] + self.inward[1] * node[1]
        return abs(inward * self.rise - node[2] * self.run - self.offset)

    def flatten(self, node: Node) -> Point:
        """Coordinates along the eave and up the slope: counter-clockwise as seen from outside."""
        (x, y, z), (nx, ny) = node, self.inward
        return x * ny - y * nx, (x * nx + y * ny) * self.run + z * self.rise


def facets_of(trace: Trace, squash: float) -> dict[int, Facet]:
    """Each face's plane, where heights are multiplied by `squash`."""
    facets = {}
    for slope in trace.slopes:
        length = math.hypot(slope.weight, squash)
        run, rise = slope.weight / length, squash / length
        facets[slope.face] = Facet(slope.edge, slope.normal, run, rise, slope.offset * rise)
    if trace.top is not None:
        facets[TOP] = Facet(-1, (0.0, 1.0), 1.0, 0.0, -trace.top * squash)
    return facets
