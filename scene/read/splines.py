"""The outlines of a curve or text as Blender shapes them, before it fills them.

Its fill is no guide to their area: where outlines cross, triangles are missing or lie in holes.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import bpy
import numpy as np
from bpy.types import Object

from ..mesh_arrays import read, read_column
from .snapshot import Snapshot, wire_snapshot

RIBBON = 2.0**-10  # Blender offsets a curve without a fill only if it is extruded


@dataclass(frozen=True)
class Splines:
    snapshot: Snapshot  # only edges, with the offset, at the height of the front
    drawn: np.ndarray  # its points without the offset
    original: np.ndarray  # the same, but a text's outlines run as they do in the font


def read_splines(obj: Object) -> Splines | None:
    """Without modifiers. None if a taper, a profile or a tilt gives the front another shape."""
    data: Any = obj.data
    if data.taper_object or (data.bevel_mode == "OBJECT" and data.bevel_object):
        return None
    if obj.type == "FONT":
        curve = _plain_curve(obj.to_curve(bpy.context.evaluated_depsgraph_get()))
        obj.to_curve_clear()
    else:
        obj.update_from_editmode()
        curve = data.copy()
    holder = bpy.data.objects.new(obj.name, curve)
    try:
        return _unfilled(obj, holder)
    finally:
        bpy.data.batch_remove([holder, curve])


def _plain_curve(letters: Any) -> Any:
    """In Blender 4.2 a copy is still a text, which forgets its path and what is being typed."""
    curve: Any = bpy.data.curves.new(letters.name, "CURVE")
    curve.dimensions = "2D"
    for name in ("resolution_u", "fill_mode", "offset", "extrude", "bevel_depth"):
        setattr(curve, name, getattr(letters, name))
    for given in letters.splines:
        spline, points = curve.splines.new("BEZIER"), given.bezier_points
        spline.use_cyclic_u, spline.resolution_u = given.use_cyclic_u, given.resolution_u
        spline.bezier_points.add(len(points) - 1)
        for point, own in zip(points, spline.bezier_points):
            for name in ("handle_left_type", "handle_right_type"):  # these sides stay undivided
                if getattr(point, name) == "VECTOR":
                    setattr(own, name, "VECTOR")
        for name, width in (("co", 3), ("handle_left", 3), ("handle_right", 3), ("radius", 1)):
            spline.bezier_points.foreach_set(name, read(points, name, np.float32, width).ravel())
    return curve


def _unfilled(obj: Object, holder: Object) -> Splines | None:
    """`holder` has a copy of the object's curve, which is changed."""
    curve: Any = holder.data
    rows = [spline.bezier_points or spline.points for spline in curve.splines]
    is_flat = curve.dimensions == "2D"
    height = curve.extrude + curve.bevel_depth * (curve.fill_mode != "BACK")
    offset = curve.offset if is_flat and curve.fill_mode != "NONE" else 0.0
    if curve.extrude or curve.bevel_depth:
        radii = {radius for row in rows for radius in read(row, "radius", np.float32).tolist()}
        if len(radii) > 1 or not (is_flat or _is_level(rows)):
            return None
        radius = min(radii, default=1.0)
        height, offset = height * radius, curve.offset * radius
    for row in rows:
        row.foreach_set("radius", np.ones(len(row), np.float32))
    curve.extrude, curve.bevel_depth = RIBBON, 0
    curve.bevel_factor_start, curve.bevel_factor_end = 0, 1
    if is_flat:
        curve.fill_mode = "NONE"

    def shaped(offset: float) -> Snapshot:
        curve.offset = offset
        return _centre_lines(obj, holder, height)

    snapshot = shaped(offset)
    drawn = original = shaped(0).points if offset else snapshot.points
    if obj.type == "FONT":
        curve.dimensions = "3D"  # in 2D, Blender turns round what it takes for holes
        original = shaped(0).points
    return Splines(snapshot, drawn, original)


def _centre_lines(obj: Object, holder: Object, height: float) -> Snapshot:
    """Of the holder's ribbons, whose vertices come in pairs, as if they were `obj`."""
    try:
        if (mesh := holder.to_mesh()) is None:
            return wire_snapshot(obj, np.zeros((0, 3), np.float32), np.zeros((0, 2), np.intp))
        points, edges = read_column(mesh, "points"), read_column(mesh, "edges")
    finally:
        holder.to_mesh_clear()
    centres = (points[::2] + points[1::2]) / 2 + np.array([0, 0, height], np.float32)
    return wire_snapshot(obj, centres, np.sort(edges[(edges % 2 == 0).all(axis=1)] // 2))


def _is_level(splines: list[Any]) -> bool:
    return all(len({point.co[2] for point in points}) <= 1 for points in splines)
