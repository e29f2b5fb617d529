"""Writing marks on what is selected in Edit Mode."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, cast

import bmesh
from bpy.types import Mesh, Object

from ...geom.tolerances import GABLE_SLACK
from ..attributes import (
    EAVE_HEIGHT,
    FACE_PITCH,
    GABLE,
    GABLE_KIND,
    KIND,
    NO_OVERHANG,
    OVERHANG,
    PITCH,
    STYLE,
)
from ..edit_mesh import edited_bmesh
from ..failures import Failure
from ..read.marks import find_attribute, is_integer

# An attribute, the value to give it, and which of its present values to replace.
_Change = tuple[str, float, Callable[[float], bool]]


def set_pitch(objects: Sequence[Object], pitch: float, faces: bool = False) -> int:
    """Give the selected edges, or faces, a pitch in degrees and count them; 0 clears.

    Like the others here, it raises a Failure before anything is changed.
    """
    if faces:
        return _mark(objects, [(FACE_PITCH, pitch, _any)])
    return _mark(objects, [(PITCH, pitch, _any), (KIND, 0, _is_gable_kind)])


def clear_gables(objects: Sequence[Object]) -> int:
    return _mark(objects, [(PITCH, 0, _is_gable_pitch), (KIND, 0, _is_gable_kind)])


def set_kind(objects: Sequence[Object], number: int) -> int:
    """Set the selected edges' kind, and clear a pitch of 90°, which would override it."""
    return _mark(objects, [(KIND, number, _any), (PITCH, 0, _is_gable_pitch)])


def set_eave_height(objects: Sequence[Object], height: float) -> int:
    return _mark(objects, [(EAVE_HEIGHT, height, _any)])


def set_overhang(objects: Sequence[Object], overhang: float | None) -> int:
    """None clears the mark, and 0 marks the edges as having no overhang."""
    return _mark(objects, [(OVERHANG, 0 if overhang is None else overhang or NO_OVERHANG, _any)])


def set_style(objects: Sequence[Object], number: int) -> int:
    return _mark(objects, [(STYLE, number, _any)])


def _any(value: float) -> bool:
    return True


def _is_gable_pitch(value: float) -> bool:
    return abs(value - GABLE) <= GABLE_SLACK


def _is_gable_kind(value: float) -> bool:
    return value == GABLE_KIND


def _mark(objects: Sequence[Object], marks: list[_Change]) -> int:
    faces = marks[0][0] in (FACE_PITCH, STYLE)
    writes, total = [], 0
    for obj in objects:
        mesh = cast(Mesh, obj.data)
        count = mesh.total_face_sel if faces else mesh.total_edge_sel
        total += count
        for mark in marks if count else ():
            attribute = find_attribute(mesh, mark[0], obj.name)
            domain = attribute.domain if attribute else "FACE" if faces else "EDGE"
            if domain == "CORNER" and mark[1]:
                _require_corners(mesh, obj.name)
            writes.append((mesh, domain, mark))
    for write in writes:
        _write(*write)
    return total


def _require_corners(mesh: Mesh, source: str) -> None:
    edges = bmesh.from_edit_mesh(mesh).edges
    if loose := [index for index, edge in enumerate(edges) if edge.select and edge.is_wire]:
        cause = f"{PITCH} is stored on face corners, which a loose edge does not have"
        raise Failure(cause, "fill the outline or move the attribute to edges", source, None, loose)


def _write(mesh: Mesh, domain: str, mark: _Change) -> None:
    name, value, replaces = mark
    with edited_bmesh(mesh) as bm:
        sequence: Any = {"FACE": bm.faces, "EDGE": bm.edges, "CORNER": bm.loops}[domain]
        layers = sequence.layers.int if is_integer(name) else sequence.layers.float
        layer = layers.get(name)
        if layer is None:
            if not value:
                return
            layer = layers.new(name)
        if domain == "CORNER":
            chosen = [loop for edge in bm.edges if edge.select for loop in edge.link_loops]
        else:
            chosen = [element for element in sequence if element.select]
        for element in chosen:
            if replaces(element[layer]):
                element[layer] = value
