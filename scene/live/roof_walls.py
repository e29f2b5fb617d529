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
from ...geom.arrays.keys import components
from ...geom.arrays.ragged import neighbours
from ...geom.arrays.vectors import dot, lengths, transformed
from ..attributes import FACE_KIND, SOURCE_EDGE
from ..disabled_objects import evaluated_object
from ..edit_mesh import edited_bmesh, is_editable
from ..failures import Failure
from ..mesh_arrays import read_attribute
from ..write.marks import Target
from .transform import mesh_space
from .update import plans_in_use, read_footprints

IN_LINE = math.cos(math.radians(5))  # edges that turn less are one wall
ALONG = 0.9  # a cosine: an edge of the roof that is turned further belongs to another wall
HEIGHT = 0.2  # how much height counts in a distance; a rake may be far above its wall
NUMBERED = "roofwright_index"  # an attribute that lasts while the modifiers run once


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
        """For each row the first of its wall."""
        starts = self.footprints.starts
        holes = [starts[index] + own for index, own in self.footprints.holes.items()]
        bounds = np.unique(np.searchsorted(self._rows, np.concatenate([starts, *holes])))
        _, after = neighbours(np.diff(bounds))
        rows = np.flatnonzero(dot(self.headings, self.headings[after]) > IN_LINE)
        return components(len(after), rows, after[rows])

    @cached_property
    def is_eave(self) -> np.ndarray:
        """Whether a slope rises from the row's wall. The roof must not be in Edit Mode."""
        kinds, sources = (
            read_attribute(self.roof.data, name, "FACE", np.int32)
            for name in (FACE_KIND, SOURCE_EDGE)
        )
        has_slope = np.isin(self.sides.edges, sources[kinds == FaceKind.SLOPE])
        return np.isin(self.walls, self.walls[has_slope])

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
        offsets = np.array(point) - self.tails
        ahead = dot(offsets, self.headings).clip(0, self.lengths)
        distances = lengths((offsets - ahead[:, None] * self.headings) * (1, 1, HEIGHT))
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
            owners = {self.owner_of(row) for row in rows.tolist()}
            indices = np.array([i for owner in owners for i in self.footprints.flat.faces(owner)])
        starts, found = snapshot.starts[:, 2 if faces else 1], []
        for plan, member, start, end in zip(
            plans_in_use(self.roof), snapshot.members, starts, starts[1:]
        ):
            if len(own := indices[(indices >= start) & (indices < end)] - start):
                _require_markable(plan)
                own = _originals(plan, own, faces) if member.evaluated else own
                found.append(Target(plan, np.unique(own).tolist()))
        return found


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
