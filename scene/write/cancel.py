"""Make a roof and the mesh under it one solid, by removing what they hide of each other.

Each contact's faces are overlaid in their plane. Their edges are split until they meet only in
vertices, those are welded, and each face is replaced by the cells that it alone covers.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import bmesh
import numpy as np
from bmesh.types import BMEdge, BMesh, BMFace, BMVert

from ...geom.planar.overlay import Cover, Overlay
from ...geom.planar.predicates import area
from ...geom.roof.polygons import cut_open
from ..attributes import EDGE_KIND
from ..edit_mesh import interpolate_corners
from .contacts import FaceContact

ROUNDS = 8  # a split may reach another contact, which shares the edge


def cancel_contacts(bm: BMesh, contacts: Sequence[FaceContact]) -> bool:
    """Returns whether all of them could be. The faces of the others stay."""
    if not contacts:
        return True
    bm.normal_update()
    for _ in range(ROUNDS):
        layouts = [_Layout(contact) for contact in contacts]
        unsettled = [layout for layout in layouts if layout.splits]
        if not unsettled:
            break
        for layout in unsettled:
            _Layout(layout.contact).split_edges()  # anew, since another may have split its edges
    layouts = [layout for layout in layouts if not layout.splits]
    targets = _targets(layouts)
    edges = _welded_edges(bm, layouts, targets)
    doomed = [filler for contact in contacts for filler in contact.fillers]
    for layout in layouts:
        for face, rings in layout.remainders():
            doomed.append(face)
            for ring in rings:
                _add_remainder(bm, face, [targets.get(vert, vert) for vert in ring])
    bmesh.ops.delete(bm, geom=list(dict.fromkeys(doomed)), context="FACES_ONLY")
    bmesh.ops.weld_verts(bm, targetmap=targets)
    bmesh.ops.delete(bm, geom=[e for e in edges if e.is_valid and e.is_wire], context="EDGES")
    return len(layouts) == len(contacts)


class _Layout:
    """A contact's faces as they now lie in its plane. Each is labelled by its place in `faces`."""

    def __init__(self, contact: FaceContact) -> None:
        self.contact, self.faces = contact, contact.model + contact.roof
        # The overlay keeps the first of the points that are one, and that should be the user's.
        self.verts = list(dict.fromkeys(vert for face in self.faces for vert in face.verts))
        numbers = {vert: number for number, vert in enumerate(self.verts)}
        places = np.array([vert.co for vert in self.verts], float) @ contact.axes.T
        self.overlay = overlay = Overlay([(x, y) for x, y in places.tolist()], contact.radius)
        self.windings, self.edges = [], []
        for label, face in enumerate(self.faces):
            ring = [numbers[vert] for vert in face.verts]
            self.windings.append(1 if area([overlay.points[i] for i in ring]) > 0 else -1)
            sides = zip(ring, ring[1:] + ring[:1])
            overlay.add([side[:: self.windings[-1]] for side in sides], label)  # type: ignore[misc]
            self.edges += [loop.edge for loop in face.loops]
        self.borders = overlay.borders()
        self.splits: dict[BMEdge, set[int]] = defaultdict(set)  # the points within each edge
        for border in self.borders:
            for segment, _ in border.passes:
                ends = {overlay.stand_in[end] for end in overlay.segments[segment]}
                if within := {border.tail, border.head} - ends:
                    self.splits[self.edges[segment]] |= within

    def split_edges(self) -> None:
        for edge, within in self.splits.items():
            start, end = edge.verts
            a, b = (self.contact.axes @ np.array(vert.co, float) for vert in edge.verts)
            places = np.array([self.overlay.points[point] for point in within])
            done = 0.0
            for share in sorted(((places - a) @ (b - a) / ((b - a) @ (b - a))).tolist()):
                rest: Any = next(e for e in start.link_edges if end in e.verts)
                _, start = bmesh.utils.edge_split(rest, start, (share - done) / (1 - done))
                done = share

    def remainders(self) -> Iterator[tuple[BMFace, list[list[BMVert]]]]:
        """Each face that is hidden at all, with the polygons that are left of it."""
        models = len(self.contact.model)

        def shown(cover: Cover) -> Cover:
            return frozenset() if cover and min(cover) < models <= max(cover) else cover

        sides = defaultdict(list)
        hidden: set[int] = set()
        for tail, head, left, right, *_ in self.borders:
            hidden |= (left - shown(left)) | (right - shown(right))
            for label in shown(left) ^ shown(right):
                sides[label].append((tail, head) if label in shown(left) else (head, tail))
        for label in sorted(hidden):
            own = [] if self.faces[label] in self.contact.fillers else sides[label]
            places = {tail: self.overlay.points[tail] for tail, _ in own}
            rings = cut_open(own, places, self.contact.radius)
            step = self.windings[label]
            yield self.faces[label], [[self.verts[i] for i in ring[::step]] for ring in rings]


def _targets(layouts: Sequence[_Layout]) -> dict[BMVert, BMVert]:
    """For each vertex that is to be welded, the one that stays."""
    targets: dict[BMVert, BMVert] = {}

    def kept(vert: BMVert) -> BMVert:
        while vert in targets:
            vert = targets[vert]
        return vert

    for layout in layouts:
        for vert, stand_in in zip(layout.verts, layout.overlay.stand_in):
            if (a := kept(vert)) is not (b := kept(layout.verts[stand_in])):
                targets[a] = b
    return {vert: kept(vert) for vert in targets}


def _welded_edges(
    bm: BMesh, layouts: Sequence[_Layout], targets: dict[BMVert, BMVert]
) -> list[BMEdge]:
    """Make the edges that welding will keep: with the user's marks, and the roof's edge kinds."""
    layer: Any = bm.edges.layers.int.get(EDGE_KIND)
    edges: dict[BMEdge, None] = {}
    for edge in (edge for layout in layouts for edge in layout.edges):
        ends = [targets.get(vert, vert) for vert in edge.verts]
        if ends[0] is not ends[1]:
            welded = bm.edges.get(ends) or bm.edges.new(ends, edge)
            welded[layer] = edge[layer] or welded[layer]
            edges[welded] = None
    return list(edges)


def _add_remainder(bm: BMesh, face: BMFace, verts: list[BMVert]) -> None:
    remainder = bm.faces.new(verts, face)
    interpolate_corners(remainder, face)
    remainder.select_set(face.select)
