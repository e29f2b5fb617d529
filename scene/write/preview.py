"""A picture of everything in a scene, from the south and above."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.types import Scene
from mathutils import Euler
from mathutils.geometry import delaunay_2d_cdt

from ...geom.arrays.ragged import neighbours
from ...town.buildings import Building
from ..mesh_arrays import read_column, write_smooth
from .town_meshes import colour_material

PIXELS = 1280, 720
VIEW = Euler((math.radians(56), 0, math.radians(-22)))
SUN = Euler((math.radians(48), 0, math.radians(38)))
SKY, GROUND = (0.62, 0.72, 0.9), (164, 172, 142)
MOST_FEET = 20_000  # buildings that shape the ground; more are too small to be seen


def render_preview(scene: Scene, buildings: Sequence[Building], path: Path) -> None:
    """Adds a ground, a sun and a camera. Cycles is used because it needs no graphics driver."""
    view: Any = scene
    meshes = [obj for obj in scene.objects if obj.type == "MESH"]
    points = np.concatenate([read_column(o.data, "points") + np.array(o.location) for o in meshes])
    axes = np.array(VIEW.to_matrix())
    low, high = (bound(points @ axes, axis=0) for bound in (np.min, np.max))
    size = 1.08 * max(high[0] - low[0], (high[1] - low[1]) * PIXELS[0] / PIXELS[1])

    camera = view.camera = _add(scene, bpy.data.cameras.new("Camera"), VIEW)
    camera.location = axes @ (*(low + high)[:2] / 2, high[2] + size)
    camera.data.type, camera.data.ortho_scale = "ORTHO", size
    camera.data.clip_end = 10 * size
    _add(scene, bpy.data.lights.new("Sun", "SUN"), SUN).data.energy = 2.6
    ground = _add(scene, bpy.data.meshes.new("Ground"), Euler())
    lay_ground(ground, buildings, 4 * size)
    ground.data.materials.append(colour_material("ground", GROUND))
    view.world = bpy.data.worlds.new("Sky")
    view.world.color = [0.7 * channel for channel in SKY]
    if view.world.node_tree is not None:  # Blender 5 always has one
        view.world.node_tree.nodes["Background"].inputs[0].default_value = (*view.world.color, 1)

    view.render.engine, view.cycles.samples, view.cycles.max_bounces = "CYCLES", 6, 1
    view.cycles.use_denoising, view.cycles.denoising_prefilter = True, "NONE"
    view.view_settings.view_transform = "Standard"
    view.render.resolution_x, view.render.resolution_y = PIXELS
    bpy.ops.render.render()
    bpy.data.images["Render Result"].save_render(str(path))


def lay_ground(ground: Any, buildings: Sequence[Building], reach: float) -> None:
    """It passes through the foot of each building, and stays level from the outermost ones on."""
    sample = buildings[:: len(buildings) // MOST_FEET + 1]
    outlines = [building.lot.rings[0] for building in sample]
    sizes = np.array([len(outline) for outline in outlines])
    levels = np.repeat([min(b.lot.spec.ground, b.floor) for b in sample], sizes)
    plan = np.concatenate(outlines)
    walls = np.column_stack([np.arange(len(plan)), neighbours(sizes)[1]])
    middle = plan.mean(axis=0)
    plan, turns = plan - middle, np.linspace(0, math.tau, 32, endpoint=False)
    headings = np.column_stack([np.cos(turns), np.sin(turns)])
    outermost = [int((plan @ heading).argmax()) for heading in headings]
    plan = np.concatenate([plan, plan[outermost] + reach * headings])
    levels = np.concatenate([levels, levels[outermost]])
    corners, edges, faces, points_at, walls_along, _ = delaunay_2d_cdt(
        plan.tolist(), walls.tolist(), [], 0, 0.001
    )
    # A wall has the number of its first corner. Where walls meet, the lowest is not buried.
    for ends, along in zip(edges, walls_along):
        for end in ends:
            points_at[end] += along
    vertices = [(*corner[:], levels[own].min()) for corner, own in zip(corners, points_at)]
    ground.data.from_pydata(vertices, [], faces)
    write_smooth(ground.data, np.ones(len(faces), bool))
    ground.location = (*middle, -0.01)


def _add(scene: Any, data: Any, rotation: Euler) -> Any:
    obj = bpy.data.objects.new(data.name, data)
    obj.rotation_euler = rotation
    scene.collection.objects.link(obj)
    return obj
