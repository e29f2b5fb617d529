"""Cheng and Vigneron's randomised divide and conquer over canonical cells (section 4)."""

import random
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..exact import Plane
from .cells import (
    Cell,
    Owners,
    RidgePoint,
    arcs_crossed,
    boundary_crossings,
    ridge_point,
    subdivide,
)
from .collisions import Collision
from .lines import bisector, point, square
from .local import local_face, section
from .slab import Face, Slab

FEW = 12  # faces in a cell; for fewer, each is found by its local envelope
ATTEMPTS = 40  # each divides the cell with a chance of a third, unless valleys are its middle


def canonical(cells: list[Cell], events: Sequence[Collision]) -> dict[Slab, Face]:
    """The faces over cells in each of which the skeleton is a tree."""
    rng = random.Random(0)
    shares: defaultdict[Slab, list[Face]] = defaultdict(list)
    while cells:
        cell = cells.pop()
        if len(cell) >= FEW and (parts := _divide(cell, events, rng)):
            cells += parts
            continue
        slabs = dict.fromkeys(piece.slab for piece in cell)
        for slab, low, high in cell:
            shares[slab].append(local_face(slab, slabs, low, high))
    return {slab: _joined(faces) for slab, faces in shares.items()}


def ridge_points(slab: Slab, face: Face) -> Iterator[RidgePoint]:
    """One point on each ridge of a face, in the order of their keys."""
    keys = [key for key, _ in face.upper] + [face.high]
    for (low, high), (_, other) in zip(pairwise(keys), face.upper):
        # Off centre, so that the neighbour's point on this ridge is another.
        yield ridge_point(slab, other, square(slab, (low + 2 * high) // 3))


def _divide(cell: Cell, events: Sequence[Collision], rng: random.Random) -> list[Cell] | None:
    owner, count = Owners(cell), len(cell)
    for index in rng.sample(range(count), min(count, ATTEMPTS)):
        slab, low, high = cell[index]
        face = local_face(slab, owner.indices, low, high)
        # Lemma 5: a neighbour's place in the cell counts the leaves on this side of the ridge,
        # so v(f), the node nearest to the centroid, is where that count passes half.
        ridges = list(ridge_points(slab, face))
        leaves = [(index - owner(*there)) % count for _, there in ridges]
        node = sum(2 * size <= count for size in leaves)
        points = ridges[max(0, node - 1) : node + 1]
        if not (0 < node < len(leaves) and 2 * (leaves[node] - leaves[node - 1]) <= count):
            key, other = face.upper[node] if node < len(leaves) else (face.high, face.upper[-1][1])
            x, _, d = point(bisector(slab, other), square(slab, key))
            x = x // d + rng.getrandbits(32)  # the node may be a ridge point of an earlier section
            # In a window the floors of neighbours part, and no longer tell inside from outside.
            if all(abs(x - event.place[0]) > 4 * event.window for event in events):
                points = _on_section(Plane(-1, 0, -x), cell, owner)
        interior = (p for p in points if 1 < (owner(*p[0]) - owner(*p[1])) % count < count - 1)
        parts = subdivide([cell], interior)
        if 4 * max(map(len, parts)) <= 3 * count:
            return parts
    return None


def _on_section(plane: Plane, cell: Cell, owner: Owners) -> list[RidgePoint]:
    borders = boundary_crossings(plane, cell)
    if not borders:
        return []
    arcs = arcs_crossed(plane, section(plane, owner.indices, (borders[0], borders[-1])))
    inside = (arc for arc in arcs if bisect_left(borders, arc[0]) % 2 and arc[0] not in borders)
    return [ridge for _, ridge, is_valley in inside if not is_valley]


def _joined(shares: list[Face]) -> Face:
    links = [link for share in sorted(shares, key=lambda face: face.high) for link in share.upper]
    upper = links[:1] + [link for last, link in pairwise(links) if link[1] is not last[1]]
    return Face(upper, max(share.high for share in shares))
