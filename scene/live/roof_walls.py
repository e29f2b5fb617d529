"""`RoofWalls`: the way back from a place on a finished roof to the edges of its plans."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import numpy as np
from bpy.types import Object

from ...geom import FaceKind
from ...geom.arrays.keys import components, pairs_within
from ...geom.arrays.ragged import neighbours
from ...geom.arrays.vectors import cross, dot, lengths, transformed, unit
from ..attributes import EAVE_HEIGHT, FACE_KIND, KIND, OVERHANG, PITCH, SOURCE_EDGE
from ..disabled_objects import evaluated_object
from ..edit_mesh import edited_bmesh, is_editable
from ..failures import Failure
from ..mesh_arrays import read_attribute
from ..properties.stored import plans_in_use, plans_of, stored_mesh, stored_roof
from ..read.roof_plans import read_footprints
from ..read.wall_tops import ring_signs, ring_sizes
from ..write.marks import Target
from .transform import mesh_space

IN_LINE = math.cos(math.radians(5))  # edges that turn less are one wall
TOUCHING = 0.01  # of its length: edges in line with a smaller gap are one wall too
ALONG = 0.9  # a cosine: an edge of the roof that is turned further belongs to another wall
HEIGHT = 0.2  # how much height counts in a distance; a rake may be far above its wall
NUMBERED = "roofwright_index"  # an attribute that lasts while the modifiers run once

_known: dict[str, tuple[object, RoofWalls | None]] = {}  # by roof, with what they were read from


class RoofWalls:
    """Has a row for each edge that carries the roof. Places are in the space of the roof's mesh.

    Raises a Failure if the plans cannot be read.
    """

    def __init__(self, roof: Object) -> None:
        self.roof, self.footprints = roof, read_footprints(roof)
        footprints, space = self.footprints, mesh_space(roof)
        self._rows = np.flatnonzero(~footprints.buildings.is_obstacle[footprints.owners])
        self.sides = footprints.walls[self._rows]
        self.tails, self.heads = (
            transformed(footprints.snapshot.points[ends], space.axes) + space.origin
            for ends in (self.sides.tails, self.sides.heads)
        )
        self.lengths = np.maximum(lengths(self.heads - self.tails), np.finfo(float).tiny)
        self.headings = (self.heads - self.tails) / self.lengths[:, None]

    @cached_property
    def walls(self) -> np.ndarray:
        """For each row the first of its wall, which may run on along other parts."""
        buildings = self.footprints.buildings
        _, after = neighbours(ring_sizes(self.footprints, self._rows))
        mains = buildings.mains[self.footprints.owners[self._rows]]
        joined = np.flatnonzero(buildings.sizes[mains] > 1)
        ones, others = (joined[rows] for rows in pairs_within(mains[joined], 0))
        a, b = np.r_[np.arange(len(after)), ones, others], np.r_[after, others, ones]
        is_in_line = dot(self.outwards[a], self.outwards[b]) > IN_LINE
        a, b = a[is_in_line], b[is_in_line]
        gaps = (lengths(self._offsets(ends[b], a)) for ends in (self.tails, self.heads))
        is_touching = np.minimum(*gaps) < TOUCHING * self.lengths[a]
        return components(len(after), a[is_touching], b[is_touching])

    @cached_property
    def outwards(self) -> np.ndarray:
        """The level normals that point out of the footprints, whichever way their rings run."""
        signs = ring_signs(self.footprints, self._rows, self.tails, self.heads)[:, None]
        return unit(cross(self.headings, np.array([[0.0, 0.0, 1.0]]))) * signs

    @cached_property
    def is_eave(self) -> np.ndarray:
        """Whether a slope rises from the row's wall. The roof must not be in Edit Mode."""
        return self._carries(FaceKind.SLOPE)

    @cached_property
    def is_open(self) -> np.ndarray:
        """Whether a slope or a gable does, as it does not where two parts meet."""
        return self.is_eave | self._carries(FaceKind.GABLE)

    def _carries(self, kind: FaceKind) -> np.ndarray:
        kinds, sources = (
            read_attribute(self.roof.data, name, "FACE", np.int32)
            for name in (FACE_KIND, SOURCE_EDGE)
        )
        has_face = np.isin(self.sides.edges, sources[kinds == kind])
        return np.isin(self.walls, self.walls[has_face])

    def _offsets(self, points: np.ndarray, rows: Any) -> np.ndarray:
        """To the points from the nearest places on these rows."""
        offsets, headings = points - self.tails[rows], self.headings[rows]
        return offsets - dot(offsets, headings).clip(0, self.lengths[rows])[:, None] * headings

    def marks_of(self, wall: int) -> list[float]:
        """The kind, pitch, eave height and overhang that its first edge is marked with."""
        side, marks = self.sides[np.array([wall])], self.footprints.snapshot.marks
        return [marks.on(side, name).item() for name in (KIND, PITCH, EAVE_HEIGHT, OVERHANG)]

    def rows_of(self, walls: Collection[int]) -> np.ndarray:
        return np.flatnonzero(np.isin(self.walls, list(walls)))

    def owner_of(self, row: int) -> int:
        """Its footprint."""
        return int(self.footprints.owners[self._rows[row]])

    def is_marked(self, wall: int) -> bool:
        """Whether any of its edges has a kind, or a pitch of 90°."""
        own = self._rows[self.rows_of([wall])]
        return bool(self.footprints.kinds[own].any() or not self.footprints.weights[own].all())

    def under(self, point: Any, heading: Any = None) -> int | None:
        """The nearest wall; with a `heading`, of those that run that way in plan."""
        distances = lengths(self._offsets(np.array(point), slice(None)) * (1, 1, HEIGHT))
        if heading is not None:
            x, y, _ = heading
            distances[~(abs(self.headings @ (x, y, 0)) > ALONG * math.hypot(x, y))] = np.inf
        return int(self.walls[distances.argmin()]) if np.isfinite(distances).any() else None

    def of_face(self, kind: int, source: int, point: Any) -> int | None:
        """The wall that a slope rises from, or for another face that nearest to its `point`."""
        if kind == FaceKind.SLOPE and len(rows := np.flatnonzero(self.sides.edges == source)):
            return int(self.walls[rows[0]])
        return self.under(point)

    def targets(self, walls: Collection[int], faces: bool = False) -> list[Target]:
        """The walls' edges, or the faces of their footprints, in the meshes that the user edits."""
        rows, snapshot = self.rows_of(walls), self.footprints.snapshot
        indices = self.sides.edges[rows]
        if faces:
            parts = {self.owner_of(row) for row in rows.tolist()}
            indices = np.array([i for part in parts for i in self.footprints.flat.faces(part)])
        starts, found = snapshot.starts[:, 2 if faces else 1], []
        for plan, member, start, end in zip(
            plans_in_use(self.roof), snapshot.members, starts, starts[1:]
        ):
            if len(own := indices[(indices >= start) & (indices < end)] - start):
                _require_markable(plan)
                own = _originals(plan, own, faces) if member.evaluated else own
                found.append(Target(plan, np.unique(own).tolist()))
        return found


def known_walls(roof: Object) -> RoofWalls | None:
    """For drawing, which comes too often to read the plans each time, and may change nothing.

    None if they cannot be read so.
    """
    state = stored_mesh(roof.data).checksum, stored_roof(roof).problem
    old, walls = _known.get(roof.name_full, (None, None))
    if any(plan.type != "MESH" or plan.mode == "EDIT" for plan in plans_of(roof)):
        return None
    if old != state:
        try:
            walls = RoofWalls(roof)
        except Failure:  # the sidebar says why
            walls = None
        _known[roof.name_full] = state, walls
    if walls is None or not len(walls.tails):
        return None
    walls.roof = roof  # undo invalidates the one that they were read from
    return walls


def forget_walls() -> None:
    _known.clear()


def _require_markable(plan: Any) -> None:
    if plan.type != "MESH":
        raise Failure("a curve or text cannot hold marks", "convert it to a mesh", plan.name)
    if not is_editable(plan.data):
        raise Failure("the mesh is linked from another file", "make it local", plan.name)


def _originals(plan: Any, indices: np.ndarray, faces: bool) -> np.ndarray:
    """The edges or faces from which the plan's modifiers have made these."""
    with _numbered(plan.data, faces):
        evaluated = evaluated_object(plan)
        numbers = read_attribute(
            evaluated.to_mesh(), NUMBERED, "FACE" if faces else "EDGE", np.int32
        )[indices]
        evaluated.to_mesh_clear()
    if not numbers.any():
        cause = "that wall is made by a modifier"
        raise Failure(cause, "apply the modifier, or mark the plan itself", plan.name)
    return numbers[numbers > 0] - 1


@contextmanager
def _numbered(mesh: Any, faces: bool) -> Iterator[None]:
    """From 1, since what a modifier adds gets 0."""
    with edited_bmesh(mesh) as bm:
        elements: Any = bm.faces if faces else bm.edges
        layer = elements.layers.int.new(NUMBERED)
        for number, element in enumerate(elements, 1):
            element[layer] = number
    try:
        yield
    finally:
        with edited_bmesh(mesh) as bm:
            layers: Any = (bm.faces if faces else bm.edges).layers.int
            layers.remove(layers[NUMBERED])
