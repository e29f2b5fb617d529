"""Attach under a Mirror modifier: make the mesh whole, roof that, and cut it in half again."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any, NamedTuple

import bmesh
import bpy
from bpy.types import Object
from mathutils import Matrix, Vector

from ..edit_mesh import edited_bmesh, is_editable

UPRIGHT = 1e-3  # a sine: a mirror that leans more does not give half a building


class MirrorPlane(NamedTuple):
    """In the mesh's space. The mesh is on the side that the normal points to."""

    point: Vector
    normal: Vector
    reach: float  # vertices this near are in the plane
    reflection: Matrix

    def distance(self, vert: Any) -> float:
        return float((vert.co - self.point).dot(self.normal))


@contextmanager
def made_whole(objects: Sequence[Object]) -> Iterator[set[Any]]:
    """Within it their meshes have both halves. It gives the modifiers that are heeded so."""
    heeded = set()
    with ExitStack() as stack:
        for obj in objects:
            can_change = obj.type == "MESH" and is_editable(obj.data)  # type: ignore[arg-type]
            for modifier in obj.modifiers if can_change else ():
                is_mirror = modifier.type == "MIRROR" and modifier.show_viewport
                for plane in _planes(obj, modifier) if is_mirror else ():
                    heeded.add(modifier)
                    stack.enter_context(_unshared(obj))
                    stack.enter_context(_doubled(obj.data, plane))
        yield heeded


def _planes(obj: Any, modifier: Any) -> list[MirrorPlane]:
    """None unless each of its planes is upright and has the whole mesh on one side."""
    other = modifier.mirror_object
    frame = obj.matrix_world.inverted_safe() @ other.matrix_world if other else Matrix()
    back, planes = frame.inverted_safe(), []
    with edited_bmesh(obj.data) as bm:
        for axis in (axis for axis in range(3) if modifier.use_axis[axis]):
            reflection = frame @ Matrix.Scale(-1, 4, Matrix.Identity(3)[axis]) @ back
            normal = back[axis].xyz.normalized()
            in_world = (normal @ obj.matrix_world.inverted_safe().to_3x3()).normalized()
            reach = max(modifier.merge_threshold / 2, 1e-6)
            plane = MirrorPlane(frame.translation.copy(), normal, reach, reflection)
            sides = {d > 0 for d in map(plane.distance, bm.verts) if abs(d) > reach}
            if len(sides) != 1 or abs(in_world.z) > UPRIGHT:
                return []
            planes.append(plane if sides.pop() else plane._replace(normal=-normal))
    return planes


@contextmanager
def _unshared(obj: Any) -> Iterator[None]:
    """With a copy of a mesh that others use too, which it keeps only if that gains a roof."""
    given = obj.data
    if given.is_editmode or given.users - given.use_fake_user == 1:
        yield
        return
    obj.data = copy = given.copy()
    try:
        yield
    finally:
        if (len(copy.vertices), len(copy.polygons)) == (len(given.vertices), len(given.polygons)):
            obj.data = given
            bpy.data.meshes.remove(copy)


@contextmanager
def _doubled(mesh: Any, plane: MirrorPlane) -> Iterator[None]:
    with edited_bmesh(mesh) as bm:
        _add_reflection(bm, plane)
    try:
        yield
    finally:
        with edited_bmesh(mesh) as bm:
            _cut(bm, plane)


def _add_reflection(bm: Any, plane: MirrorPlane) -> None:
    with _selection_copied(bm.edges), _selection_copied(bm.faces):
        _reflect(bm, plane)
    bm.normal_update()


@contextmanager
def _selection_copied(elements: Any) -> Iterator[None]:
    """Copies and welded elements get the attributes of their originals, but not their selection."""
    layer = elements.layers.int.new("roofwright_selected")
    for element in elements:
        element[layer] = element.select
    yield
    for element in elements:
        if element[layer]:
            element.select_set(True)
    elements.layers.int.remove(layer)


def _reflect(bm: Any, plane: MirrorPlane) -> None:
    verts = list(bm.verts)
    found = bmesh.ops.duplicate(bm, geom=[*verts, *bm.edges, *bm.faces])
    copies = found["vert_map"]
    for vert in verts:
        copies[vert].co = plane.reflection @ vert.co
    bmesh.ops.reverse_faces(
        bm, faces=[e for e in found["geom"] if isinstance(e, bmesh.types.BMFace)]
    )
    seam = {copies[vert]: vert for vert in verts if abs(plane.distance(vert)) <= plane.reach}
    bmesh.ops.weld_verts(bm, targetmap=seam)


def _cut(bm: Any, plane: MirrorPlane) -> None:
    bmesh.ops.bisect_plane(
        bm,
        geom=[*bm.verts, *bm.edges, *bm.faces],
        dist=plane.reach,
        plane_co=plane.point,
        plane_no=plane.normal,
        clear_inner=True,
    )
