"""The skeleton as a lower envelope, by the construction that is asked for."""

from contextlib import suppress
from itertools import product

from ..errors import FootprintError
from ..footprint.walls import Footprint
from ..tolerances import LONGEST_LEAD, REACH
from ..wavefront.frame import UNIT
from ..wavefront.raw_skeleton import RawSkeleton
from .assemble import assemble
from .bowers import bowers
from .canonical import canonical
from .collisions import Collision
from .convex import convex_neighbours
from .links import is_hole, tree_cells
from .planes import REMEDY, Planes
from .seams import square_seams
from .slab import UnresolvedError, neighbours
from .valleys import lay_valleys

JITTERS = 12  # tried in turn: where many corners meet, some leave a face in two parts


def envelope(
    footprint: Footprint, max_height: float | None, name: str, algorithm: str
) -> RawSkeleton:
    """The raw skeleton; `max_height` is local. The `name` "envelope" chooses by the holes."""
    return _construct(footprint, max_height, name, algorithm)[1]


def resolved_planes(footprint: Footprint) -> Planes:
    """The slabs alone. Only where corners collide does it take the whole roof to prove them."""
    planes = Planes(footprint, None, 0)
    with suppress(UnresolvedError):
        if planes.has_one_pitch and not lay_valleys(planes, "auto", resolves=False):
            return planes
    return _construct(footprint, None, "envelope", "auto")[0]


def _construct(
    footprint: Footprint, max_height: float | None, name: str, algorithm: str
) -> tuple[Planes, RawSkeleton]:
    # In a crowd the windows of events overlap. Then the jitter may decide, if nothing comes of it.
    for seed, resolves in product(range(JITTERS), (True, False)):
        planes = Planes(footprint, max_height, seed)
        if not planes.has_one_pitch:
            return planes, _of_whole_planes(planes, max_height)
        with suppress(UnresolvedError):
            return planes, _of_slabs(planes, max_height, name, algorithm, resolves)
    raise FootprintError("reflex corners collide in a way that slabs do not cover", REMEDY)


def _of_slabs(
    planes: Planes, max_height: float | None, name: str, algorithm: str, resolves: bool
) -> RawSkeleton:
    hole = next((loop for loop in planes.loops if is_hole(planes, loop)), None)
    if hole and name == "bowers":
        raise planes.refusal("Bowers' construction takes no holes", hole[0])
    events = lay_valleys(planes, algorithm, resolves)
    if hole or name == "cheng-vigneron":
        faces = canonical(tree_cells(planes, events), events)
    else:
        faces = {slab: face for loop in planes.loops for slab, face in bowers(loop).items()}
    rings = {slab: neighbours(slab, faces[slab]) for slab in planes.slabs}
    raw = assemble(planes, rings, max_height)
    if any(_is_lopsided(planes, raw, event) for event in events if not event.window):
        raise UnresolvedError
    square_seams(planes, raw, REACH * planes.footprint.outline.tolerance)
    return raw


def _is_lopsided(planes: Planes, raw: RawSkeleton, event: Collision) -> bool:
    """Whether an event that was left to the jitter is on the roof, and has let a valley through."""
    margin = int(LONGEST_LEAD * planes.frame.tolerance)
    limits = {
        frozenset(wall.index for wall in m.walls): m.passes(event.place) + margin
        for m in event.survivors or event.motorcycles
    }
    return any(
        raw.nodes[end][2] * planes.fastest * UNIT > limits[faces]
        for arc in raw.arcs
        if (faces := frozenset(arc[2:])) in limits
        for end in arc[:2]
    )


def _of_whole_planes(planes: Planes, max_height: float | None) -> RawSkeleton:
    raw = assemble(planes, convex_neighbours(planes.slabs), max_height)
    ceiling = planes.frame.ceiling
    if ceiling != max_height and (raw.top or max(z for *_, z in raw.nodes) > ceiling):
        outline, gables = planes.footprint.outline, [s.edge for s in planes.slopes if not s.weight]
        raise outline.never_closes(outline.points[planes.walls[0][0].tail], gables)
    return raw
