"""Render every style on an L and on a courtyard block: python docs/figures/gallery.py

Needs the bpy module. The roofs and their materials are as Generate Roof makes them.
"""

import argparse
import importlib.util
import math
import sys
from pathlib import Path
from typing import Any

import bpy
from mathutils import Matrix, Vector

ROOT = Path(__file__).resolve().parents[2]
L_SHAPE = [[(0, 0), (5, 0), (5, 4), (10, 4), (10, 9), (0, 9)]]
COURTYARD = [
    [(0, 3), (4.5, 3), (4.5, 0), (8.5, 0), (8.5, 3), (13, 3), (13, 15), (0, 15)],
    [(4, 7), (4, 11), (9, 11), (9, 7)],
]
BOXES = {"SALTBOX": (8, 8.5), "CROSS_GABLE": (11, 6.5)}  # these show better so than on the L
PITCHES = {"MANSARD": 25, "GAMBREL": 28, "SHED": 11, "PYRAMID": 35, "SALTBOX": 38}
PITCHES |= {"BUTTERFLY": 17, "SAWTOOTH": 28}
WALLS, COLUMNS, ROWS = 2.8, 3, 6
CELL = 37.0, 18.0  # as the camera sees it
TILT, TURN = math.radians(57), Matrix.Rotation(math.radians(-27), 4, "Z")

# Blender's data is typed too loosely for a script like this to gain from checking it.
data: Any = bpy.data
context: Any = bpy.context
ops: Any = bpy.ops


def add(name: str, content: Any, matrix: Any) -> Any:
    obj = data.objects.new(name, content)
    obj.matrix_world = matrix
    context.scene.collection.objects.link(obj)
    return obj


def colour_material(colour: tuple[float, float, float]) -> Any:
    material = data.materials.new("Paint")
    if material.node_tree is None:  # Blender 5 always has one
        material.use_nodes = True
    surface = material.node_tree.nodes["Principled BSDF"].inputs
    surface["Base Color"].default_value, surface["Roughness"].default_value = (*colour, 1), 1
    return material


def add_house(rings: list[Any], place: Any, style: str) -> None:
    """The plan is a curve, whose extrusion is the walls."""
    curve = data.curves.new("Plan", "CURVE")
    curve.dimensions, curve.fill_mode, curve.extrude = "2D", "BOTH", WALLS / 2
    middle = Vector(map(max, zip(*rings[0]))) / 2  # type: ignore[arg-type]
    for ring in rings:
        spline = curve.splines.new("POLY")
        spline.use_cyclic_u, spline.use_smooth = True, False
        spline.points.add(len(ring) - 1)
        for point, (x, y) in zip(spline.points, ring):
            point.co = x - middle.x, y - middle.y, 0, 1
    plan = add("Plan", curve, Matrix.Translation((*place, WALLS / 2)) @ TURN)
    ops.object.select_all(action="DESELECT")
    plan.select_set(True)
    pitch = math.radians(PITCHES.get(style, 45))
    # A shed falls to the front. These show their shape better when they fall to the left.
    fall = TURN.to_euler().z - math.pi / (1 if style in ("SALTBOX", "BUTTERFLY", "SAWTOOTH") else 2)
    ops.mesh.generate_roof(style=style, pitch=pitch, direction=fall, overhang=0.4, thickness=0.15)
    curve.materials.append(data.materials["Roof Gable"])


def add_text(words: str, place: Any, size: float) -> Any:
    text = data.curves.new("Label", "FONT")
    text.body, text.size, text.align_x = words, size, "CENTER"
    stretch = Matrix.Diagonal((1, 1 / math.cos(TILT), 1, 1))  # undoes the foreshortening
    return add("Label", text, Matrix.Translation((*place, 0.02)) @ stretch)


def ground(cell: int, across: float, up: float) -> tuple[float, float]:
    """The point that the camera sees this far from the middle of a cell."""
    row, column = divmod(cell, COLUMNS)
    x, y = (column - (COLUMNS - 1) / 2) * CELL[0], ((ROWS - 1) / 2 - row) * CELL[1]
    return x + across, (y + up) / math.cos(TILT)


def lay_out() -> None:
    from roofwright.geom.choices import STYLES

    ink = colour_material((0.02, 0.02, 0.025))
    for cell, (style, (label, *_)) in enumerate([*STYLES.items(), ("", ("Hip, on text",))]):
        add_text(label, ground(cell, 0, -7.6), 1.7).data.materials.append(ink)
        if style:
            x, y = BOXES.get(style, (0, 0))
            house = [[(0, 0), (x, 0), (x, y), (0, y)]] if style in BOXES else L_SHAPE
            add_house(house, ground(cell, -10, -1.5), style)
            add_house(COURTYARD, ground(cell, 7, -2), style)
    ops.object.select_all(action="DESELECT")
    add_text("Roof", ground(len(STYLES), 0, -4), 13).select_set(True)
    ops.mesh.generate_roof(pitch=math.radians(55))
    ops.mesh.primitive_plane_add(size=999)
    context.object.data.materials.append(colour_material((0.72, 0.74, 0.7)))


def render(path: Path, width: int, samples: int) -> None:
    scene = context.scene
    view = Matrix.Rotation(TILT, 4, "X") @ Matrix.Translation((0, 0, 300))
    scene.camera = add("Camera", data.cameras.new("Camera"), view)
    scene.camera.data.type, scene.camera.data.ortho_scale = "ORTHO", COLUMNS * CELL[0]
    sun = add("Sun", data.lights.new("Sun", "SUN"), Matrix())
    sun.data.energy, sun.data.angle = 3.3, math.radians(4)
    sun.rotation_euler = math.radians(50), 0, math.radians(-68)
    scene.world = data.worlds.new("Sky")
    scene.world.color = 0.33, 0.37, 0.45
    if scene.world.node_tree is not None:
        scene.world.node_tree.nodes["Background"].inputs[0].default_value[:3] = scene.world.color
    scene.render.engine = "CYCLES"
    scene.cycles.samples, scene.cycles.max_bounces = samples, 3
    scene.cycles.denoising_prefilter, scene.cycles.filter_width = "FAST", 1.1
    scene.view_settings.view_transform, scene.render.dither_intensity = "Standard", 0
    scene.render.resolution_x = width
    scene.render.resolution_y = round(width * ROWS * CELL[1] / (COLUMNS * CELL[0]))
    scene.render.image_settings.color_mode = "RGB"
    scene.render.filepath = str(path.resolve())
    ops.render.render(write_still=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Render the gallery of styles.")
    parser.add_argument("path", nargs="?", type=Path, default=ROOT / "docs/images/gallery.png")
    parser.add_argument("--width", type=int, default=1500, help="of the picture, in pixels")
    parser.add_argument("--samples", type=int, default=10, help="for each pixel")
    arguments = parser.parse_args()
    spec = importlib.util.spec_from_file_location("roofwright", ROOT / "__init__.py")
    assert spec and spec.loader
    sys.modules["roofwright"] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    ops.wm.read_factory_settings(use_empty=True)
    module.register()
    try:
        lay_out()
        render(arguments.path, arguments.width, arguments.samples)
    finally:
        module.unregister()  # the bpy module cannot exit with anything registered


if __name__ == "__main__":
    main()
