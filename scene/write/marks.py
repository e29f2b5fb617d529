"""Writing marks on a plan's edges and faces."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import product
from typing import Any, NamedTuple, cast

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


class Change(NamedTuple):
    attribute: str
    value: float
    replaces: Callable[[float], bool] = lambda value: True  # which of its present values


class Target(NamedTuple):
    """The edges of a plan that are to be marked, or its faces."""

    plan: Object
    indices: Sequence[int]


def pitch(degrees: float, faces: bool = False) -> list[Change]:
    """0 clears the mark."""
    if faces:
        return [Change(FACE_PITCH, degrees)]
    return [Change(PITCH, degrees), Change(KIND, 0, _is_gable_kind)]


def no_gable() -> list[Change]:
    return [Change(PITCH, 0, _is_gable_pitch), Change(KIND, 0, _is_gable_kind)]


def kind(number: int) -> list[Change]:
    """It also clears a pitch of 90°, which would override it."""
    return [Change(KIND, number), Change(PITCH, 0, _is_gable_pitch)]


def eave_height(height: float) -> list[Change]:
    return [Change(EAVE_HEIGHT, height)]


def overhang(length: float | None) -> list[Change]:
    """None clears the mark, and 0 marks the edges as having no overhang."""
    return [Change(OVERHANG, 0 if length is None else length or NO_OVERHANG)]


def style(number: int) -> list[Change]:
    return [Change(STYLE, number)]


def are_for_faces(changes: Sequence[Change]) -> bool:
    return changes[0].attribute in (FACE_PITCH, STYLE)


def write_marks(targets: Sequence[Target], changes: Sequence[Change]) -> None:
    """Raises a Failure before anything is changed."""
    usual, writes = "FACE" if are_for_faces(changes) else "EDGE", []
    for target in targets:
        for change in changes if target.indices else ():
            mesh = cast(Mesh, target.plan.data)
            attribute = find_attribute(mesh, change.attribute, target.plan.name)
            domain = attribute.domain if attribute else usual
            if domain == "CORNER" and change.value:
                _require_corners(target)
            if attribute or change.value:
                writes.append((mesh, target.indices, domain, change))
    for write in writes:
        _write(*write)


@contextmanager
def kinds_restored_on_failure(targets: Sequence[Target]) -> Iterator[None]:
    """Put back all that `kind` changes on these edges, if a Failure is raised."""
    saved = []
    for (plan, indices), name in product(targets, (KIND, PITCH)):
        mesh = cast(Mesh, plan.data)
        if (attribute := find_attribute(mesh, name, plan.name)) or name == KIND:
            place = mesh, indices, attribute.domain if attribute else "EDGE", name
            with _marked(*place) as (elements, layer):
                saved.append((place, [element[layer] for element in elements]))
    try:
        yield
    except Failure:
        for place, values in saved:
            with _marked(*place) as (elements, layer):
                for element, value in zip(elements, values):
                    element[layer] = value
        raise


def _is_gable_pitch(value: float) -> bool:
    return abs(value - GABLE) <= GABLE_SLACK


def _is_gable_kind(value: float) -> bool:
    return value == GABLE_KIND


def _require_corners(target: Target) -> None:
    with edited_bmesh(cast(Mesh, target.plan.data)) as bm:
        bm.edges.ensure_lookup_table()
        if loose := [index for index in target.indices if bm.edges[index].is_wire]:
            cause = f"{PITCH} is stored on face corners, which a loose edge does not have"
            remedy = "fill the outline or move the attribute to edges"
            raise Failure(cause, remedy, target.plan.name, None, loose)


def _write(mesh: Mesh, indices: Sequence[int], domain: str, change: Change) -> None:
    with _marked(mesh, indices, domain, change.attribute) as (elements, layer):
        for element in elements:
            if change.replaces(element[layer]):
                element[layer] = change.value


@contextmanager
def _marked(
    mesh: Mesh, indices: Sequence[int], domain: str, name: str
) -> Iterator[tuple[Any, Any]]:
    """The elements that hold the attribute for these edges or faces, and its layer."""
    with edited_bmesh(mesh) as bm:
        sequence: Any = {"FACE": bm.faces, "EDGE": bm.edges, "CORNER": bm.loops}[domain]
        layers = sequence.layers.int if is_integer(name) else sequence.layers.float
        layer = layers.new(name) if layers.get(name) is None else layers[name]
        elements: Any = bm.faces if domain == "FACE" else bm.edges
        elements.ensure_lookup_table()
        chosen = [elements[index] for index in indices]
        if domain == "CORNER":
            chosen = [loop for edge in chosen for loop in edge.link_loops]
        yield chosen, layer
