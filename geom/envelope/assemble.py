"""From the planes round each face to a trace: nodes, arcs, and the flat top."""

from itertools import pairwise

from ..wavefront.frame import UNIT
from ..wavefront.raw_skeleton import EAVE, TOP, Arc, Node, RawSkeleton
from .lines import RISE, Line, bisector, meet, point
from .planes import Planes
from .slab import GROUND, Slab, UnresolvedError


def position(planes: Planes, slab: Slab, one: Slab, two: Slab) -> Node:
    """Where three planes meet, in local coordinates."""
    return lift(planes, slab, bisector(slab, one), bisector(slab, two))


def lift(planes: Planes, slab: Slab, line: Line, other: Line) -> Node:
    """The point of a slab over the crossing of two lines."""
    x, y, d = point(line, other)
    height = (slab.a * x + slab.b * y - slab.c * d) / (d * RISE * UNIT)
    return x / (d * UNIT), y / (d * UNIT), height / planes.fastest


def assemble(
    planes: Planes, rings: dict[Slab, list[Slab]], max_height: float | None
) -> RawSkeleton:
    """Each face was found by itself, so finding every arc from both its sides proves the roof."""
    raw = RawSkeleton([(*p, 0.0) for p in planes.footprint.outline.points], [], planes.slopes)
    level = min(max_height or 0.0, planes.frame.ceiling) * planes.fastest
    top = Slab(TOP, 0, 0, -int(level * UNIT) * RISE)
    numbers: dict[frozenset[Slab], int | None] = {
        frozenset((GROUND, inn, out)): planes.walls[out.index][0].tail
        for inn, out in planes.corners
    }

    def node(slab: Slab, one: Slab, two: Slab) -> int | None:
        """None if it is above the top."""
        name = frozenset((slab, one, two))
        if name not in numbers:
            if len(name) < 3 or GROUND in name:
                raise UnresolvedError
            if level and top not in name and _is_above(slab, one, two, top):
                numbers[name] = None
            else:
                numbers[name] = len(raw.nodes)
                raw.nodes.append(position(planes, slab, one, two))
        return numbers[name]

    halves = set()
    for slab, ring in rings.items():
        raw.arcs += [Arc(s.tail, s.head, slab.index, EAVE) for s in planes.walls[slab.index]]
        rim = []
        for before, other, after in zip(ring, ring[1:], [*ring[2:], GROUND]):
            halves.add((slab, before, other, after))
            tail, head = node(slab, before, other), node(slab, other, after)
            if (tail is None) != (head is None):
                end = node(slab, other, top)
                rim.append((meet(slab, other, top)[0], end))
                tail, head = (end, head) if tail is None else (tail, end)
            if tail is not None and head is not None and slab.index < other.index:
                raw.arcs.append(Arc(tail, head, slab.index, other.index))
        for (_, tail), (_, head) in list(pairwise(sorted(rim)))[::2]:
            assert tail is not None and head is not None
            raw.arcs.append(Arc(tail, head, TOP, slab.index))
            raw.top = max_height
    if any((other, after, slab, before) not in halves for slab, before, other, after in halves):
        raise UnresolvedError
    return raw


def _is_above(slab: Slab, one: Slab, two: Slab, top: Slab) -> bool:
    x, y, d = point(bisector(slab, one), bisector(slab, two))
    return slab.a * x + slab.b * y > (slab.c - top.c) * d
