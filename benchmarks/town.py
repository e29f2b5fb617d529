"""A city as one Blender mesh, ready for Generate Roof."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import bpy
import numpy as np
from cities import Rings  # type: ignore[import-not-found]
from clock import Work  # type: ignore[import-not-found]
from mathutils.geometry import tessellate_polygon

import roofwright

STREET = 2.0  # metres


@contextmanager
def generating(footprints: Sequence[Rings]) -> Iterator[Work]:
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    points: list[list[float]] = []
    faces: list[list[int]] = []
    for rings in _in_rows(footprints):
        solid = [[[x, y, 0.0] for x, y in ring] for ring in rings]
        parts = tessellate_polygon(solid) if rings[1:] else [range(len(rings[0]))]
        corners = [corner for ring in solid for corner in ring]
        for part in parts:
            is_upward = _area([corners[i] for i in part]) > 0
            faces.append([len(points) + i for i in (part if is_upward else part[::-1])])
        points += corners
    mesh = bpy.data.meshes.new("City")
    mesh.from_pydata(points, [], faces)
    city = bpy.data.objects.new("City", mesh)
    scene, layer = bpy.context.scene, bpy.context.view_layer
    assert scene is not None and layer is not None
    scene.collection.objects.link(city)
    city.select_set(True)
    layer.objects.active = city
    roofwright.register()
    try:
        yield bpy.ops.mesh.generate_roof  # type: ignore[attr-defined]
    finally:
        roofwright.unregister()


def _in_rows(footprints: Sequence[Rings]) -> Iterator[list[list[list[float]]]]:
    """Packed into a square round the origin, since 32-bit coordinates are coarse far from it."""
    lows = np.array([np.min(rings[0], axis=0) for rings in footprints])
    plots = np.array([np.max(rings[0], axis=0) for rings in footprints]) - lows + STREET
    half = math.sqrt(plots.prod(axis=1).sum()) / 2
    x, y, depth = -half, -half, 0.0
    for index in np.argsort(plots[:, 1], kind="stable"):
        if x > half:
            x, y = -half, y + depth
        yield [(np.array(ring) - lows[index] + (x, y)).tolist() for ring in footprints[index]]
        x, depth = x + plots[index, 0], plots[index, 1]


def _area(loop: list[list[float]]) -> float:
    return sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(loop, loop[1:] + loop[:1])) / 2
