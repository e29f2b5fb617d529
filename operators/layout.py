"""A roof's options, laid out alike for the redo panel and for the sidebar.

Each option's row in `geom/options.py` names its group, and the styles for which it is shown.
"""

from typing import Any

from bpy.types import UILayout

from ..geom.option_row import Group
from ..scene.properties.settings import SHOWN


def draw_shape(layout: UILayout, options: Any, pitch: str = "pitch") -> None:
    """The groups TOP, SLOPES and TRIM: the style, what it needs, and the overhang and thickness."""
    layout.prop(options, "style", text="Style" if layout.use_property_split else "")
    column = layout.column(align=True)
    row = column.row(align=True)
    row.active = not options.ridge_height and options.style != "FLAT"
    row.prop(options, pitch)
    draw_group(layout, options, "SLOPES", column)
    draw_group(layout, options, "TRIM")


def draw_group(layout: UILayout, options: Any, group: Group, column: Any = None) -> None:
    """Plain fields in one column, and under it the choices and the fields with a tick box."""
    column = column or layout.column(align=True)
    for name, option in SHOWN.items():
        if option.group != group or not hasattr(options, name) or not applies(options, name):
            continue
        if option.switch:
            _draw_switched(layout, options, name, option.label.split()[0])  # room for one word
        elif len(option.choices) == 2:
            layout.row().prop(options, name, expand=True)
        elif option.choices:
            draw_labelled(layout, options, name)
        else:
            column.prop(options, name)


def applies(options: Any, name: str) -> bool:
    if name == "orientation" and options.style == "SHED":  # a direction overrules it
        return not options.use_direction
    return not SHOWN[name].styles or options.style in SHOWN[name].styles


def draw_labelled(layout: UILayout, options: Any, name: str) -> None:
    """With room for the label, which Blender would cut short in the sidebar."""
    if layout.use_property_split:
        layout.prop(options, name)
        return
    split = layout.split(factor=0.33)
    split.label(text=options.bl_rna.properties[name].name)
    split.prop(options, name, text="")


def _draw_switched(layout: UILayout, options: Any, name: str, label: str) -> None:
    split = layout.use_property_split
    row = layout.row(align=True, heading=label if split else "")
    row.prop(options, f"use_{name}", text="")
    field = row.row(align=True)
    field.active = getattr(options, f"use_{name}")
    field.prop(options, name, text="" if split else label)
