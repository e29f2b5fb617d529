"""Find the ends of a footprint's wings, where gables belong."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ..errors import FootprintError
from ..floats.batch.tasks import Task
from ..planar.predicates import distance_to_segment
from ..roof.mesh import Roof
from .drafts import Drafts, face_heights
from .facades import Facade, facades_of
from .marks import Marks

CORNER = 50, 135  # degrees: the turns at either end of a gable
SIDES = 130, 230  # their sum: the walls beside a gable are roughly parallel
TALL = 0.38  # of its length: the least run of a hip end; a square one has 0.5
HIGHEST = 1.5  # of the hip roof's height
STRAY = 0.1  # of its length: how far a gable's face may reach beyond its wall


def find_gables(drafts: Drafts, marks: Marks, is_across: bool) -> Task[set[int]]:
    """The edges at the ends of wings, with marked ones. The caller lets a mark win over this."""
    footprint, count = drafts.footprint, len(marks.weights)
    weight = max(marks.weights) or 1.0
    hip = yield from drafts.plain_draft([weight] * count)
    scale = weight / footprint.outline.unit
    runs = [height * scale for height in face_heights(hip, count)]
    ends: list[Facade] = []
    for loop in footprint.loops:
        facades = facades_of(loop, footprint.outline.points, runs)
        ends += _wing_ends(facades, marks, is_across and len(footprint.loops) == 1)
    # A gable that runs away across the roof, or lifts it far unasked, is given up.
    is_asked = is_across or any(map(marks.is_gable, range(count)))
    while ends:
        gables = {edge for facade in ends for edge in facade.edges}
        weights = [0.0 if edge in gables else weight for edge in range(count)]
        try:
            roof = yield from drafts.plain_draft(weights)
        except FootprintError:
            ends.remove(max(ends, key=lambda facade: facade.length))
            continue
        tame = [facade for facade in ends if not _runs_away(drafts, roof, facade)]
        if len(tame) < len(ends):
            ends = tame
        elif is_asked or roof.vertices[:, 2].max() <= HIGHEST * hip.vertices[:, 2].max():
            return gables
        else:
            heights = face_heights(roof, count)
            ends.remove(max(ends, key=lambda facade: max(heights[e] for e in facade.edges)))
    return set()


def _wing_ends(facades: list[Facade], marks: Marks, is_across: bool) -> Iterator[Facade]:
    count = len(facades)
    # Four sides get two opposite gables. Rounding keeps noise from choosing for a square.
    is_box = count == 4
    sizes = [f.length + facades[i - 2].length * is_box for i, f in enumerate(facades)]
    sign = -1 if is_across and is_box else 1
    order = sorted(
        range(count), key=lambda i: (sign * float(f"{sizes[i]:.4g}"), sign * _easting(facades[i]))
    )
    taken = {i for i, facade in enumerate(facades) if all(map(marks.is_gable, facade.edges))}
    for i in order:
        before, facade, after = facades[i - 1], facades[i], facades[(i + 1) % count]
        turns = before.turn_to(facade), facade.turn_to(after)
        if (
            taken.isdisjoint({(i - 1) % count, (i + 1) % count})
            and all(CORNER[0] <= turn <= CORNER[1] for turn in turns)
            and SIDES[0] <= sum(turns) <= SIDES[1]
            and (is_box or facade.run >= TALL * facade.length)
        ):
            taken.add(i)
            yield facade


def _easting(facade: Facade) -> float:
    """How nearly it runs east and west, from 0 to 1. Of equal facades the lowest is the gable."""
    return round(abs(facade.chord.real) / facade.length, 4)


def _runs_away(drafts: Drafts, roof: Roof, facade: Facade) -> bool:
    outline, edges = drafts.footprint.outline, set(facade.edges)
    faces = [face for face, edge in zip(roof.faces, roof.face_edges.tolist()) if edge in edges]
    vertices = roof.vertices[[vertex for face in faces for vertex in face], :2]
    local = (vertices - np.array(outline.origin)) / outline.unit
    walls = list(pairwise(facade.corners))
    return any(
        min(distance_to_segment((x, y), *wall) for wall in walls) > STRAY * facade.length
        for x, y in local.tolist()
    )
