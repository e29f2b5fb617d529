"""A roof's options, laid out alike for the redo panel and for the sidebar."""

from typing import Any

from bpy.types import UILayout

BROKEN = {"HALF_HIP", "DUTCH_GABLE", "MANSARD", "GAMBREL"}
RIDGED = {"GABLE", "HALF_HIP", "DUTCH_GABLE", "GAMBREL", "BARREL"}


def draw_shape(layout: UILayout, options: Any, pitch: str = "pitch") -> None:
    """The style, the few settings that it needs, and the overhang and thickness."""
    layout.prop(options, "style", text="Style" if layout.use_property_split else "")
    column = layout.column(align=True)
    row = column.row(align=True)
    row.active = not options.ridge_height and options.style != "FLAT"
    row.prop(options, pitch)
    if options.style in BROKEN:
        column.prop(options, "second_pitch")
        column.prop(options, "break_height")
    if options.style == "SHED":
        _switched(layout, options, "direction", "Direction")
    if options.style in RIDGED or (options.style == "SHED" and not options.use_direction):
        layout.row().prop(options, "orientation", expand=True)
    column = layout.column(align=True)
    column.prop(options, "overhang")
    column.prop(options, "thickness")


def draw_heights(layout: UILayout, options: Any) -> None:
    column = layout.column(align=True)
    column.prop(options, "ridge_height")
    column.prop(options, "max_height")
    _switched(layout, options, "rake_overhang", "Rake")


def draw_footprints(layout: UILayout, options: Any) -> None:
    column = layout.column(align=True)
    for name in ("individual", "ignore_holes", "use_modifiers"):
        column.prop(options, name)
    if hasattr(options, "method"):
        draw_labelled(layout, options, "method")


def draw_labelled(layout: UILayout, options: Any, name: str) -> None:
    """With room for the label, which Blender would cut short in the sidebar."""
    if layout.use_property_split:
        layout.prop(options, name)
        return
    split = layout.split(factor=0.33)
    split.label(text=name.title())
    split.prop(options, name, text="")


def _switched(layout: UILayout, options: Any, name: str, label: str) -> None:
    split = layout.use_property_split
    row = layout.row(align=True, heading=label if split else "")
    row.prop(options, f"use_{name}", text="")
    field = row.row(align=True)
    field.active = getattr(options, f"use_{name}")
    field.prop(options, name, text="" if split else label)
