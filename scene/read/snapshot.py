"""Copy an object's mesh into arrays, in either mode. Later stages see only these arrays."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import cast

import bpy
import numpy as np
from bpy.types import Mesh, Object, Scene

from ...geom import FaceKind
from ...geom.arrays.keys import components, repeated
from ...geom.arrays.ragged import maxima
from ...geom.arrays.vectors import lengths, transformed
from ...geom.tolerances import ULPS
from ..attributes import FACE_KIND, SLOPE, selection_names
from ..disabled_objects import evaluated_object, is_disabled, world_matrix
from ..failures import Failure
from ..mesh_arrays import read, read_attribute, read_column, read_selected
from ..properties.stored import stored_roof
from ..units import metres
from ..view_layers import scene_of
from .doubles import coincident
from .marks import MarkAttributes, read_marks
from .textures import Textures, UVChoice, read_textures


@dataclass(frozen=True)
class Snapshot:
    name: str
    origin: np.ndarray  # the object's place in the world
    axes: np.ndarray  # its rotation, scale and shear
    points: np.ndarray  # float64, with the world's axes and scale, measured from `origin`
    tolerances: np.ndarray  # for each vertex, the distance under which points count as one
    edges: np.ndarray
    face_starts: np.ndarray
    corner_vertices: np.ndarray
    corner_edges: np.ndarray
    selected_faces: np.ndarray
    selected_edges: np.ndarray
    attached_pitches: np.ndarray  # as an attached roof has noted them on its faces; else NaN
    marks: MarkAttributes
    is_curve: bool  # or text
    unit: float  # its scene's, in metres
    evaluated: bool  # if so, its indices are not those of the mesh that the user edits
    merged: tuple[Snapshot, ...] = ()  # several plans, under the first one's name and origin
    textures: Textures | None = None  # of one mesh, if they were asked for

    @property
    def members(self) -> tuple[Snapshot, ...]:
        return self.merged or (self,)

    @cached_property
    def starts(self) -> np.ndarray:
        """Where each member's vertices, edges, faces and face corners begin, and the totals."""
        columns = ((m.points, m.edges, m.face_starts, m.corner_vertices) for m in self.members)
        return np.cumsum([[0] * 4, *([*map(len, arrays)] for arrays in columns)], axis=0)

    def members_of(self, edges: np.ndarray) -> np.ndarray:
        return np.searchsorted(self.starts[:, 1], edges, "right") - 1

    @cached_property
    def mirrored(self) -> bool:
        return bool(np.linalg.det(self.axes) < 0)

    @cached_property
    def corner_faces(self) -> np.ndarray:
        faces = np.zeros(len(self.corner_vertices), np.intp)
        faces[self.face_starts[1:]] = 1
        return faces.cumsum()

    @cached_property
    def next_vertices(self) -> np.ndarray:
        """For each face corner, the vertex that its edge leads to."""
        return (self.edges[:, 0] + self.edges[:, 1])[self.corner_edges] - self.corner_vertices

    @cached_property
    def stand_in(self) -> np.ndarray:
        """For each vertex, one vertex that stands for it and all its unmerged doubles."""
        if self.merged:
            return np.concatenate([m.stand_in + n for m, n in zip(self.merged, self.starts[:, 0])])
        return coincident(self.points, self.tolerances)

    @cached_property
    def shared(self) -> np.ndarray:
        """For each face corner, whether another face has a side where its edge is."""
        return repeated(self.edge_keys(self.corner_vertices, self.next_vertices))

    @cached_property
    def islands(self) -> np.ndarray:
        """For each vertex, a label for the connected part of the mesh that it is in."""
        return components(len(self.points), *self.stand_in[self.edges].T)[self.stand_in]

    def edge_keys(self, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
        """Numbers that are equal for edges between the same places, in either direction."""
        a, b = self.stand_in[tails], self.stand_in[heads]
        return np.minimum(a, b, dtype=np.int64) * len(self.points) + np.maximum(a, b)

    def world(self, point: np.ndarray) -> list[float]:
        return list((point + self.origin).tolist())


def take_snapshot(
    obj: Object, modifiers: bool, selection: int | None, uvs: UVChoice | None = None
) -> Snapshot:
    """Raises a Failure if a mark is an attribute of the wrong kind.

    With a `selection`, what that number's attributes pick counts as selected; 0 picks nothing.
    With `uvs`, the textures are read too.
    """
    modified = modifiers and any(modifier.show_viewport for modifier in obj.modifiers)
    if modified and is_disabled(obj):
        cause = "the plan is disabled in viewports, where its modifiers do not run"
        raise Failure(cause, "enable it and hide it instead", obj.name)
    if modified or obj.type != "MESH":
        current = modified or (obj.mode == "EDIT" and not obj.modifiers)
        owner = evaluated_object(obj) if current else obj
        try:
            if (result := owner.to_mesh()) is None:
                raise Failure("there is no outline", "draw a closed one", obj.name)
            return _snapshot(obj, result, read_column(result, "points"), selection, uvs, True)
        finally:
            owner.to_mesh_clear()
    mesh = cast(Mesh, obj.data)
    if not mesh.is_editmode:
        return _snapshot(obj, mesh, read_column(mesh, "points"), selection, uvs)
    # The mesh may be being edited through another object that shares it.
    users = (user for user in chain([obj], bpy.data.objects) if user.data == mesh)
    editor = next((user for user in users if user.mode == "EDIT"), obj)
    editor.update_from_editmode()
    # Edit Mode shows the active shape key, and hides attribute values from all but a copy.
    try:
        copy, key = obj.to_mesh(), editor.active_shape_key
        shown = read(key.data, "co", np.float32, 3) if key else read_column(copy, "points")
        return _snapshot(obj, copy, shown, selection, uvs)
    finally:
        obj.to_mesh_clear()


def wire_snapshot(obj: Object, stored: np.ndarray, edges: np.ndarray) -> Snapshot:
    """Of a curve that has only these edges. The points are in its own space, in 32 bits."""
    matrix, edges, none = world_matrix(obj), edges.astype(np.intp), np.zeros(0, np.intp)
    return Snapshot(
        name=obj.name,
        origin=matrix[:3, 3],
        axes=matrix[:3, :3],
        points=transformed(stored.astype(float), matrix[:3, :3]),
        tolerances=_tolerances(stored, lengths(matrix[:3, :3].T), edges),
        edges=edges,
        face_starts=none,
        corner_vertices=none,
        corner_edges=none,
        selected_faces=np.zeros(0, bool),
        selected_edges=np.zeros(len(edges), bool),
        attached_pitches=np.zeros(0),
        marks=MarkAttributes({}),
        is_curve=True,
        unit=_unit(obj),
        evaluated=True,
    )


def _snapshot(
    obj: Object,
    mesh: Mesh,
    stored: np.ndarray,
    selection: int | None,
    uvs: UVChoice | None,
    evaluated: bool = False,
) -> Snapshot:
    matrix = world_matrix(obj)
    axes = matrix[:3, :3]
    # numpy would widen 32-bit indices anew at every use.
    edges, face_starts, corner_vertices, corner_edges = (
        read_column(mesh, name).astype(np.intp, order="F")
        for name in ("edges", "face_starts", "corner_vertices", "corner_edges")
    )
    stored = np.array(stored, order="F")
    stored[np.isinf(stored)] = np.nan
    return Snapshot(
        name=obj.name,
        origin=matrix[:3, 3],
        axes=axes,
        points=transformed(stored.astype(float), axes),
        tolerances=_tolerances(stored, lengths(axes.T), edges),
        edges=edges,
        face_starts=face_starts,
        corner_vertices=corner_vertices,
        corner_edges=corner_edges,
        selected_faces=_selected(obj, mesh, "FACE", selection),
        selected_edges=_selected(obj, mesh, "EDGE", selection),
        attached_pitches=_attached_pitches(obj, mesh),
        marks=read_marks(mesh, obj.name),
        is_curve=obj.type != "MESH",
        unit=_unit(obj),
        evaluated=evaluated,
        textures=read_textures(obj, mesh, uvs) if uvs and obj.type == "MESH" else None,
    )


def _unit(obj: Object) -> float:
    return metres(scene_of(obj, cast(Scene, bpy.context.scene)))


def _attached_pitches(obj: Object, mesh: Mesh) -> np.ndarray:
    pitches = read_attribute(mesh, SLOPE, "FACE", np.float32)
    is_flat = read_attribute(mesh, FACE_KIND, "FACE", np.int32) == FaceKind.FLAT
    return np.where(((pitches > 0) | is_flat) & (not stored_roof(obj)), pitches, np.nan)


def _tolerances(stored: np.ndarray, scales: np.ndarray, edges: np.ndarray) -> np.ndarray:
    noise = ULPS * np.fmax.reduce(np.spacing(np.abs(stored)) * scales, axis=1, initial=0)
    # A vertex near zero has been through the same arithmetic as its neighbours.
    nearby = maxima(edges.T.ravel(), noise[edges.T[::-1].ravel()], len(noise))
    return np.maximum(noise, nearby)


def _selected(obj: Object, mesh: Mesh, domain: str, selection: int | None) -> np.ndarray:
    if selection is None and obj.mode == "EDIT":
        return read_selected(mesh, domain)
    name = selection_names(selection or 0)[domain == "EDGE"]
    return read_attribute(mesh, name, domain, np.int32) != 0
