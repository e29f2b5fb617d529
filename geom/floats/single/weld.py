"""Hand a sweep in floats to the exact engine's weld, when some of its nodes must be merged."""

from itertools import pairwise

from ...errors import EngineError
from ...footprint.walls import Footprint
from ...roof.mesh import Roof
from ...roof.pipeline import export, weld_roof
from ...wavefront.raw_skeleton import EAVE, Arc, RawSkeleton, Slope
from .kinetic import Declined
from .sweep import FloatSweep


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
        return export(footprint, *weld_roof(footprint, raw), None)
    except EngineError:
        raise Declined from None
