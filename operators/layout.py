"""A roof's options, laid out alike for the redo panel and for the sidebar.

Each option's row in `geom/options.py` names its group, and the styles for which it is shown.
"""

from collections.abc import Mapping
from typing import Any

import bpy
from bpy.types import UILayout

from ..geom.details.options import DETAIL_OPTIONS
from ..geom.option_row import Group, Row
from ..scene.properties.options import read_settings
from ..scene.properties.pitch_units import SUFFIXES, field_name
from ..scene.properties.settings import SHOWN
from ..scene.properties.view import view_of

IN_A_ROW = "count", "spacing"


def draw_shape(layout: UILayout, options: Any) -> None:
    """The groups TOP, SLOPES and TRIM: the style, what it needs, and the overhang and thickness."""
    style = "style_field" if hasattr(options, "style_field") else "style"
    layout.prop(options, style, text="Style" if layout.use_property_split else "")
    column = layout.column(align=True)
    row = column.row(align=True)
    row.active = options.style != "FLAT" and (
        not options.ridge_height or options.style == "SAWTOOTH"  # whose pitch counts its teeth
    )
    draw_pitch(row, options, "pitch", "Pitch", has_menu=True)
    draw_group(layout, options, "SLOPES", column)
    draw_group(layout, options, "TRIM")


def draw_group(layout: UILayout, options: Any, group: Group, column: Any = None) -> None:
    """Plain fields in one column, and under it the choices and the fields with a tick box."""
    column = column or layout.column(align=True)
    for name, option in SHOWN.items():
        if option.group == group and hasattr(options, name) and applies(options, name):
            draw_option(layout if option.switch or option.choices else column, options, name)


def draw_details(layout: UILayout, options: Any, is_brief: bool = False) -> None:
    """The covering, and then the other details. `is_brief` leaves those out until one is on."""
    is_roof = hasattr(options, "covering_field")
    draw_labelled(layout, options, "covering_field" if is_roof else "covering")
    if options.covering == "CUSTOM" and is_roof:
        draw_labelled(layout, options, "tile")
    elif options.covering == "CUSTOM":
        layout.prop_search(options, "tile", bpy.data, "objects")
    if is_brief and not read_settings(options).has_details:
        return
    is_worn = options.covering != "NONE" or options.ridge_caps
    for names, is_active in (
        (("wear", "seed"), is_worn),
        (("ridge_caps", "bargeboards", "gutters"), True),
        (("gutter_shape", "downpipes"), options.gutters),
        (("eaves", "rafters"), True),
        (("rafter_spacing",), options.rafters or options.eaves == "OPEN"),
    ):
        column = layout.column(align=True)
        column.active = is_active
        for name in names:
            draw_option(column, options, name, DETAIL_OPTIONS)


def draw_fitting(layout: UILayout, options: Any, rows: Mapping[str, Row]) -> None:
    """Its choices, then its sizes, then those of a row."""
    own = [
        k
        for k, v in rows.items()
        if k not in IN_A_ROW and (not v.styles or options.style in v.styles)
    ]
    for name in (name for name in own if rows[name].choices):
        draw_option(layout, options, name, rows)
    column = layout.column(align=True)
    for name in (name for name in own if not rows[name].choices):
        draw_option(column, options, name, rows)
    column = layout.column(align=True)
    for name in IN_A_ROW:
        row = column.row(align=True)
        row.active = name == "count" or options.count > 1
        draw_option(row, options, name, rows)


def draw_option(layout: UILayout, options: Any, name: str, rows: Mapping[str, Row] = SHOWN) -> None:
    option = rows[name]
    if option.switch:
        _draw_switched(layout, options, name, option.label)
    elif option.choices:
        draw_labelled(layout, options, name)
    else:
        row, label = zero_worded(layout, options, name, option.zero)
        if option.type == "PITCH":
            draw_pitch(row, options, name, label)
        else:
            row.prop(options, name, text=label)


def zero_worded(layout: UILayout, options: Any, name: str, word: str) -> tuple[UILayout, str]:
    """A place and a label for a field, which say what its value means while that is 0."""
    label, is_zero = options.bl_rna.properties[name].name, word and not getattr(options, name)
    if is_zero and layout.use_property_split:  # a longer label would be cut short there
        split = layout.split(factor=0.4, align=True)
        heading, field = split.row(), split.row(align=True)
        heading.alignment, field.use_property_split = "RIGHT", False
        heading.label(text=label)
        return field, word
    return layout, f"{label}: {word}" if is_zero else label


def draw_pitch(
    layout: UILayout, options: Any, name: str, label: str, has_menu: bool = False
) -> None:
    """In the unit that the user has chosen. The menu offers the others."""
    view, row = view_of(bpy.context), layout.row(align=True)
    row.prop(options, field_name(name, view.pitch_unit), text=label)
    if has_menu:
        menu = row.row(align=True)
        menu.ui_units_x = 2.2
        menu.prop_menu_enum(view, "pitch_unit", text=SUFFIXES[view.pitch_unit])


def applies(options: Any, name: str) -> bool:
    if name == "orientation" and options.style in ("SHED", "BUTTERFLY", "SAWTOOTH"):
        return not options.use_direction  # which overrules it
    if name == "join" and options.style == "AUTO":
        return False  # it is always on
    if name == "segments" and options.flare and applies(options, "flare"):
        return True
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
    """The field appears under its tick box, as the sidebar has no room for both in one row."""
    column = layout.column(align=True)
    column.prop(options, f"use_{name}", text=label)
    if getattr(options, f"use_{name}"):
        column.prop(options, name, text=" " if layout.use_property_split else "")
