"""Give a front that was swept in floats to the exact engine's weld."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import pairwise

from ...errors import EngineError
from ...footprint.walls import Footprint
from ...roof.mesh import Roof
from ...roof.methods import Method
from ...roof.pipeline import roof_over
from ...wavefront.raw_skeleton import EAVE, Arc, Slope, Trace
from ..margins import Doubt
from .sweep import Front


@dataclass(frozen=True)
class Swept(Method):
    """A construction whose work is done."""

    result: Trace = field(kw_only=True)

    def trace(self, footprint: Footprint, max_height: float | None) -> Trace:
        return self.result


def welded_roof(
    footprint: Footprint, front: Front, faces: list[tuple[int, ...]], squash: float
) -> Roof:
    label = {wall: number for number, wall in enumerate(front.walls)}
    trace = Trace([(x, y, z / squash) for x, y, z in front.nodes])
    for (wall, number), face in zip(label.items(), faces):
        normal = wall.nx, wall.ny
        trace.slopes.append(Slope(number, wall.edge, normal, wall.offset, wall.weight * squash))
        trace.arcs += [Arc(a, b, number, EAVE) for a, b in pairwise(face) if b not in front.meeting]
    trace.arcs += [Arc(c.node, end, label[c.inn], label[c.out]) for c, end in front.arcs]
    try:
        return roof_over(footprint, None, Swept(result=trace))
    except EngineError:
        raise Doubt from None
