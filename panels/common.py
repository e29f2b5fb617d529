"""What the panels share."""

import textwrap
from typing import Any

from bpy.types import Panel, UILayout


class RoofTab(Panel):
    """Labels go inside the fields, since a split layout cuts them short at the usual width."""

    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Roof"


def paragraph(layout: UILayout, context: Any, text: str) -> None:
    """A label does not wrap by itself."""
    letters = (context.region.width / context.preferences.system.ui_scale - 60) / 6
    column = layout.column(align=True)
    column.scale_y = 0.8
    for line in textwrap.wrap(text, max(12, int(letters))):
        column.label(text=line)
