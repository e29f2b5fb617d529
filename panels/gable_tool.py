"""The Gable tool in the toolbar, which shows the wall tops through the roofs."""

from typing import Any

import bpy
from bpy.types import SpaceView3D, WorkSpaceTool
from mathutils import Matrix

from .lines import COLOURS, draw_lines

HOVERED = 1.0, 1.0, 1.0, 1.0

_handles: list[Any] = []


class GableTool(WorkSpaceTool):
    bl_space_type = "VIEW_3D"
    bl_context_mode = "OBJECT"
    bl_idname = "roofwright.gable"
    bl_label = "Toggle Gable"
    bl_description = "Click an eave of a roof to make it a gable, or a gable to make it an eave"
    bl_icon = "ops.mesh.primitive_cone_add_gizmo"
    bl_keymap = (("object.roof_toggle_gable", {"type": "LEFTMOUSE", "value": "PRESS"}, None),)

    @staticmethod
    def draw_settings(context: Any, layout: Any, tool: Any) -> None:
        layout.label(text="Click to swap an eave (blue) and a gable (pink)")

    @staticmethod
    def draw_cursor(context: Any, tool: Any, xy: tuple[int, int]) -> None:
        """Light the wall that a click would change. This draws in the pixels of the window."""
        from ..scene.actions.wall_picker import pick, pixels

        corner = complex(context.region.x, context.region.y)
        if context.region_data and (
            picked := pick(context, (xy[0] - corner.real, xy[1] - corner.imag))
        ):
            walls, rows = picked.walls, picked.walls.rows_of([picked.wall])
            places = pixels(context, walls.roof, _ends(walls, rows)) + corner
            ends = [(place.real, place.imag, 0.0) for place in places.tolist()]
            draw_lines(Matrix(), ends, HOVERED, 6)


def _ends(walls: Any, rows: Any) -> Any:
    import numpy as np

    return np.hstack([walls.tails[rows], walls.heads[rows]]).reshape(-1, 3).astype(np.float32)


def _draw_walls() -> None:
    context: Any = bpy.context
    tool = context.mode == "OBJECT" and context.workspace.tools.from_space_view3d_mode("OBJECT")
    if tool and tool.idname == GableTool.bl_idname:
        from ..scene.actions.wall_picker import are_shown, visible_walls

        for walls in visible_walls(context):
            for kind, is_own in (("HIP", walls.is_eave), ("GABLE", ~walls.is_eave)):
                if (rows := is_own & are_shown(context, walls)).any():
                    draw_lines(walls.roof.matrix_world, _ends(walls, rows), COLOURS[kind], 3)


def register() -> None:
    if not bpy.app.background:  # where there is no keymap to add it to
        bpy.utils.register_tool(GableTool, separator=True)
        _handles.append(SpaceView3D.draw_handler_add(_draw_walls, (), "WINDOW", "POST_VIEW"))


def unregister() -> None:
    while _handles:
        SpaceView3D.draw_handler_remove(_handles.pop(), "WINDOW")
        bpy.utils.unregister_tool(GableTool)
