"""Read the active roof, edge or face for the sidebar and the overlay."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import bmesh
from bmesh.types import BMEdge, BMesh, BMFace
from bpy.types import Context, Object

from ...geom.choices import KINDS, OFFERED_STYLES
from ...geom.tolerances import GABLE_SLACK
from ..attributes import (
    EAVE_HEIGHT,
    FACE_KIND,
    FACE_PITCH,
    GABLE,
    GABLE_KIND,
    KIND,
    OVERHANG,
    PITCH,
    STYLE,
    selection_names,
)
from ..properties.callbacks import PLAN_TYPES
from ..properties.markers import roofs_under
from ..properties.starting import Size, size_of, suggest
from ..properties.stored import dressed_by, plan_entries, roofs_of, stored_roof

KIND_NAMES, STYLE_NAMES = dict(enumerate(KINDS, 1)), dict(enumerate(OFFERED_STYLES, 1))


class ElementMarks(NamedTuple):
    """Of one edge or face. None and 0 mean "not set"."""

    kind: str | None = None
    pitch: float = 0.0
    eave_height: float = 0.0
    overhang: float = 0.0
    style: str | None = None


def shown_roof(context: Context) -> Object | None:
    """The active roof, or that of a detail, a marker or a plan: its active face's, or the first."""
    obj: Any = dressed_by(context.active_object) or context.active_object
    if obj is None or stored_roof(obj):
        return obj
    roofs = roofs_under(obj) or roofs_of(obj)
    if len(roofs) > 1 and context.mode == "EDIT_MESH":
        bm: Any = bmesh.from_edit_mesh(obj.data)
        for roof in roofs if bm.faces.active else ():
            entry = next(e for e in plan_entries(stored_roof(roof)) if e.plan == obj)
            layer = bm.faces.layers.int.get(selection_names(entry.selection)[0])
            if layer is not None and bm.faces.active[layer]:
                return roof
    return roofs[0] if roofs else None


def shown_options(context: Context) -> Any:
    """The shown roof's settings, or else the options that Generate Roof remembers."""
    assert context.window_manager
    if stored := stored_roof(shown_roof(context)):
        return stored
    remembered = context.window_manager.operator_properties_last("mesh.generate_roof")
    suggest(remembered, shown_size(context))
    return remembered


def shown_size(context: Context) -> Size:
    """Of the shown roof's plan, or else of what Generate Roof would take."""
    stored = stored_roof(shown_roof(context))
    chosen = [stored.plan] if stored else context.objects_in_mode or context.selected_objects
    return size_of((obj for obj in chosen if obj and obj.type in PLAN_TYPES), context.scene)


def marks_faces(context: Context) -> bool:
    """Whether a pitch goes on faces, not edges: on a plan, when only faces can be selected."""
    return selects_faces(context.scene) and not passes_marks_on(context.edit_object)


def passes_marks_on(obj: Any) -> bool:
    """Whether it is a roof in Edit Mode whose marks go to its plan.

    It keeps them if it carries a roof itself, or if only a flat top over slopes is selected.
    """
    if not (stored := stored_roof(obj)) or not stored.plan or roofs_of(obj):
        return False
    from ...geom import FaceKind  # here, since it needs numpy

    bm: Any = bmesh.from_edit_mesh(obj.data)
    layer = bm.faces.layers.int.get(FACE_KIND)
    if layer is None or stored.style == "FLAT":
        return True
    beside = ({face[layer] for face in edge.link_faces} for edge in bm.edges if edge.select)
    return not all(FaceKind.FLAT in kinds for kinds in beside)


def selects_faces(scene: Any) -> bool:
    return tuple(scene.tool_settings.mesh_select_mode) == (False, False, True)


class ActiveMarks(NamedTuple):
    own: ElementMarks
    pitch: float  # the one that applies to it, which may be its face's or the roof's
    overhang: float  # likewise


def active_marks(context: Context) -> ActiveMarks | None:
    """Of the active edge or face. None if nothing is selected."""
    faces, mesh = marks_faces(context), getattr(context.edit_object, "data", None)
    if context.mode != "EDIT_MESH" or not (mesh.total_face_sel if faces else mesh.total_edge_sel):  # type: ignore[union-attr]
        return None
    bm: Any = bmesh.from_edit_mesh(mesh)  # type: ignore[arg-type]
    element = bm.select_history.active
    if not isinstance(element, BMFace if faces else BMEdge):
        element = next(element for element in (bm.faces if faces else bm.edges) if element.select)
    marks, options = EditModeMarks(bm), shown_options(context)
    if passes_marks_on(context.edit_object):
        own, inherited = _marks_under(context.edit_object, bm), 0.0
    else:
        own = marks.of_face(element) if faces else marks.of_edge(element)
        owners = () if faces else element.link_faces
        inherited = max((marks.of_face(face).pitch for face in owners), default=0)
    is_rake = own.kind == "GABLE" and options.use_rake_overhang
    overhang = own.overhang or (options.rake_overhang if is_rake else options.overhang)
    return ActiveMarks(own, own.pitch or inherited or math.degrees(options.pitch), max(overhang, 0))


def _marks_under(roof: Any, bm: Any) -> ElementMarks:
    """Those of the first wall that is selected on a roof."""
    from .roof_selection import selected_walls  # here, since they need numpy
    from .roof_walls import known_walls

    if not (walls := known_walls(roof)) or (wall := next(selected_walls(walls, bm), None)) is None:
        return ElementMarks()
    return _edge_marks(*walls.marks_of(wall))


def _edge_marks(kind: float, pitch: float, eave_height: float, overhang: float) -> ElementMarks:
    """A gable always has both its kind and its pitch."""
    if kind == GABLE_KIND or abs(pitch - GABLE) <= GABLE_SLACK:
        kind, pitch = GABLE_KIND, GABLE
    return ElementMarks(KIND_NAMES.get(int(kind)), pitch, eave_height, overhang)


class EditModeMarks:
    """The marks of a mesh in Edit Mode, an edge or a face at a time."""

    def __init__(self, bm: BMesh) -> None:
        edges: Any = bm.edges.layers
        faces: Any = bm.faces.layers
        floats = (edges.float.get(name) for name in (PITCH, EAVE_HEIGHT, OVERHANG))
        self.on_edges = edges.int.get(KIND), *floats
        self.on_faces = faces.int.get(STYLE), faces.float.get(FACE_PITCH)
        self.corners: Any = bm.loops.layers.float.get(PITCH)
        self.has_edge_marks = any(layer is not None for layer in (*self.on_edges, self.corners))

    def of_edge(self, edge: BMEdge) -> ElementMarks:
        number, pitch, *lengths = _values(edge, self.on_edges)
        if self.corners is not None:
            pitch = max((loop[self.corners] for loop in edge.link_loops), default=0.0)
        return _edge_marks(number, pitch, *lengths)

    def of_face(self, face: BMFace) -> ElementMarks:
        number, pitch = _values(face, self.on_faces)
        return ElementMarks(pitch=pitch, style=STYLE_NAMES.get(number))


def _values(element: Any, layers: tuple[Any, ...]) -> list[Any]:
    return [0 if layer is None else element[layer] for layer in layers]
