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


def measured(value: float, power: int, units: Any) -> str:
    """A length or an area in the scene's unit. Blender's own wording rounds 120 m² to 1.2 dam²."""
    if units.system == "NONE":
        return f"{value:,.2f}"
    symbol, size = {
        "KILOMETERS": ("km", 1e3),
        "CENTIMETERS": ("cm", 1e-2),
        "MILLIMETERS": ("mm", 1e-3),
        "INCHES": ("in", 0.0254),
    }.get(units.length_unit, ("m", 1.0) if units.system == "METRIC" else ("ft", 0.3048))
    return f"{value * (units.scale_length / size) ** power:,.2f} {symbol}{'²' * (power - 1)}"
