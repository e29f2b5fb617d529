"""Give a front that was swept in floats to the exact engine's weld."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import pairwise

from ...errors import EngineError
from ...footprint.walls import Footprint
from ...roof.mesh import Roof
from ...roof.methods import Method
from ...roof.pipeline import exact_roof
from ...wavefront.raw_skeleton import EAVE, Arc, RawSkeleton, Slope
from .kinetic import Declined
from .sweep import FloatSweep


@dataclass(frozen=True)
class GivenSkeleton(Method):
    """A construction whose work is done."""

    result: RawSkeleton = field(kw_only=True)

    def construct(self, footprint: Footprint, max_height: float | None) -> RawSkeleton:
        return self.result


def welded_roof(
    footprint: Footprint, sweep: FloatSweep, faces: list[tuple[int, ...]], z_scale: float
) -> Roof:
    label = {wall: number for number, wall in enumerate(sweep.walls)}
    raw = RawSkeleton([(x, y, z / z_scale) for x, y, z in sweep.nodes])
    for (wall, number), face in zip(label.items(), faces):
        normal = wall.nx, wall.ny
        raw.slopes.append(Slope(number, wall.edge, normal, wall.offset, wall.weight * z_scale))
        raw.arcs += [Arc(a, b, number, EAVE) for a, b in pairwise(face) if b not in sweep.meeting]
    raw.arcs += [Arc(c.node, end, label[c.inn], label[c.out]) for c, end in sweep.arcs]
    try:
        return exact_roof(footprint, None, GivenSkeleton(result=raw))
    except EngineError:
        raise Declined from None
