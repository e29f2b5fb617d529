"""In Edit Mode, the marked edges in colour, each with a label of its marks."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import blf
import bmesh
import bpy
from bpy.app.handlers import persistent
from bpy.types import SpaceView3D

from ..geom.choices import KINDS
from ..scene.live.active import EditModeMarks, ElementMarks
from ..scene.properties.pitch_units import worded
from ..scene.properties.view import view_of
from .common import measured
from .lines import COLOURS, draw_lines

LABELS = 200  # more than these in view cannot be read, and would slow it


@dataclass(frozen=True)
class MarkedEdges:
    """The marked edges of one mesh that are of one kind."""

    kind: str
    ends: list[tuple[float, ...]]  # two an edge, in the mesh's space
    marks: list[ElementMarks]
    selected: list[tuple[float, ...]]  # some of the ends


_marked: dict[str, list[MarkedEdges]] = {}  # by mesh, until anything changes
_handles: list[Any] = []


def marked_edges(mesh: Any) -> list[MarkedEdges]:
    if mesh.name_full not in _marked:
        bm = bmesh.from_edit_mesh(mesh)
        marks, groups = EditModeMarks(bm), {kind: MarkedEdges(kind, [], [], []) for kind in COLOURS}
        for edge in bm.edges if marks.has_edge_marks else ():
            if any(own := marks.of_edge(edge)) and not edge.hide:
                group = groups[own.kind or ("HIP" if own.pitch else "STYLE")]
                ends = [vert.co.to_tuple() for vert in edge.verts]
                group.ends.extend(ends)
                group.marks.append(own)
                group.selected.extend(ends if edge.select else ())
        _marked[mesh.name_full] = [group for group in groups.values() if group.ends]
    return _marked[mesh.name_full]


def label(own: ElementMarks, pitch_unit: str, units: Any) -> str:
    pitch = worded(own.pitch, pitch_unit) if own.pitch and own.kind != "GABLE" else ""
    kind = KINDS[own.kind].label if own.kind and not (pitch and own.kind == "HIP") else ""
    words = [f"{kind} {pitch}".strip()]
    if own.eave_height:
        words.append(f"Eave +{measured(own.eave_height, 1, units)}")
    if own.overhang:
        words.append(f"Overhang {measured(max(own.overhang, 0), 1, units)}")
    return ", ".join(filter(None, words))


def _shown(context: Any) -> list[tuple[Any, MarkedEdges]]:
    wanted = view_of(context).show_marks and context.space_data.overlay.show_overlays
    objects = context.objects_in_mode if wanted and context.mode == "EDIT_MESH" else ()
    return [(obj.matrix_world, group) for obj in objects for group in marked_edges(obj.data)]


def _draw_edges() -> None:
    context: Any = bpy.context
    theme = context.preferences.themes[0].view_3d
    for matrix, group in _shown(context):
        draw_lines(matrix, group.ends, COLOURS[group.kind], 5)
        if group.selected:  # the mark has covered Blender's own line
            draw_lines(matrix, group.selected, (*theme.edge_select[:3], 1.0), 2)


def _draw_labels() -> None:
    context: Any = bpy.context
    labels: list[Any] = []
    for matrix, group in _shown(context):
        labels += [(group, *place) for place in _in_view(context, matrix, group)[: LABELS + 1]]
    if not 0 < len(labels) <= LABELS:
        return
    scale, unit = context.preferences.system.ui_scale, view_of(context).pitch_unit
    blf.size(0, 13 * scale)
    blf.enable(0, blf.SHADOW)
    blf.shadow(0, 5, 0.0, 0.0, 0.0, 1.0)
    blf.shadow_offset(0, 0, -1)
    for group, index, x, y in labels:
        text = label(group.marks[int(index)], unit, context.scene.unit_settings)
        blf.color(0, *COLOURS[group.kind])
        blf.position(0, x - blf.dimensions(0, text)[0] / 2, y - 20 * scale, 0)
        blf.draw(0, text)
    blf.disable(0, blf.SHADOW)


def _in_view(context: Any, matrix: Any, group: MarkedEdges) -> Any:
    """Rows of an edge's index and the pixel at its middle."""
    import numpy as np

    projection = np.array(context.region_data.perspective_matrix @ matrix)
    middles = np.array(group.ends).reshape(-1, 2, 3).mean(axis=1)
    x, y, _, w = (middles @ projection[:, :3].T + projection[:, 3]).T
    seen = np.flatnonzero((np.abs(x) < w) & (np.abs(y) < w))
    x, y = (x[seen] / w[seen] + 1) / 2, (y[seen] / w[seen] + 1) / 2
    return np.column_stack([seen, x * context.region.width, y * context.region.height])


@persistent
def _forget(*_: Any) -> None:
    _marked.clear()


EVENTS = ("depsgraph_update_post", "undo_post", "redo_post", "load_post")


def register() -> None:
    for draw, stage in ((_draw_edges, "POST_VIEW"), (_draw_labels, "POST_PIXEL")):
        _handles.append(SpaceView3D.draw_handler_add(draw, (), "WINDOW", stage))
    for name in EVENTS:
        getattr(bpy.app.handlers, name).append(_forget)


def unregister() -> None:
    for name in EVENTS:
        getattr(bpy.app.handlers, name).remove(_forget)
    while _handles:
        SpaceView3D.draw_handler_remove(_handles.pop(), "WINDOW")
    _forget()
