"""Read the active roof, edge or face for the sidebar and the overlay."""

from __future__ import annotations

import math
from typing import Any

import bmesh
from bmesh.types import BMEdge, BMesh, BMFace
from bpy.types import Context, Object

from ...geom.choices import KINDS
from ...geom.tolerances import GABLE_SLACK
from ..attributes import FACE_PITCH, GABLE, KIND, PITCH, selection_names
from ..properties.stored import roofs_of, stored_roof


def shown_roof(context: Context) -> Object | None:
    """The active roof, or else the active plan's: that of the active face, or the first."""
    obj: Any = context.active_object
    if obj is None or stored_roof(obj):
        return obj
    roofs = roofs_of(obj)
    if len(roofs) > 1 and context.mode == "EDIT_MESH":
        bm: Any = bmesh.from_edit_mesh(obj.data)
        for roof in roofs if bm.faces.active else ():
            layer = bm.faces.layers.int.get(selection_names(stored_roof(roof).selection)[0])
            if layer is not None and bm.faces.active[layer]:
                return roof
    return roofs[0] if roofs else None


def shown_options(context: Context) -> Any:
    """The shown roof's settings, or else the options that Generate Roof remembers."""
    assert context.window_manager
    stored = stored_roof(shown_roof(context))
    return stored or context.window_manager.operator_properties_last("mesh.generate_roof")


def marks_faces(context: Context) -> bool:
    """Whether a pitch goes on faces, not edges: only when nothing but faces can be selected."""
    assert context.tool_settings
    return tuple(context.tool_settings.mesh_select_mode) == (False, False, True)


def active_mark(context: Context) -> tuple[str | None, float, bool] | None:
    """The active edge's or face's kind, its pitch, and whether that pitch is its own.

    None if nothing is selected.
    """
    faces, mesh = marks_faces(context), getattr(context.edit_object, "data", None)
    if context.mode != "EDIT_MESH" or not (mesh.total_face_sel if faces else mesh.total_edge_sel):  # type: ignore[union-attr]
        return None
    bm: Any = bmesh.from_edit_mesh(mesh)  # type: ignore[arg-type]
    element = bm.select_history.active
    if not isinstance(element, BMFace if faces else BMEdge):
        element = next(element for element in (bm.faces if faces else bm.edges) if element.select)
    layer = bm.faces.layers.float.get(FACE_PITCH)
    owners = [] if layer is None else [element] if faces else element.link_faces
    inherited = max((face[layer] for face in owners), default=0)
    kind, own = (None, inherited) if faces else EditModeMarks(bm).of(element)
    return kind, own or inherited or math.degrees(shown_options(context).pitch), bool(own)


class EditModeMarks:
    """The marks of a mesh in Edit Mode, an edge at a time."""

    def __init__(self, bm: BMesh) -> None:
        self.pitches: Any = bm.edges.layers.float.get(PITCH)
        self.corners: Any = bm.loops.layers.float.get(PITCH)
        self.kinds: Any = bm.edges.layers.int.get(KIND)
        self.names = dict(enumerate(KINDS, 1))

    def __bool__(self) -> bool:
        return any(layer is not None for layer in (self.pitches, self.corners, self.kinds))

    def of(self, edge: BMEdge) -> tuple[str | None, float]:
        """Its kind and its own pitch, or None and 0. A gable always has both."""
        pitch = 0.0 if self.pitches is None else edge[self.pitches]
        if self.corners is not None:
            pitch = max((loop[self.corners] for loop in edge.link_loops), default=0.0)
        kind = None if self.kinds is None else self.names.get(edge[self.kinds])
        if kind == "GABLE" or abs(pitch - GABLE) <= GABLE_SLACK:
            return "GABLE", GABLE
        return kind, pitch
