"""Model a house from plain blocks, roof and dress it with one press, and render it in its garden.

python examples/house.py [folder] [--width 1600] [--samples 32]
"""

import argparse
import math
from pathlib import Path
from typing import Any

import bpy

# isort: split
import bmesh  # only there once bpy has been imported
import garden  # type: ignore[import-not-found]
import scenery  # type: ignore[import-not-found]
from mathutils import Matrix, Vector
from recipes import HIP, SHED, Block, add_block, box
from village import ROOT, enable_checkout

PLASTER, STONE, PAINT, SHUTTER, GLASS = "e9dcc3", "b5ab98", "f4f1e8", "6f8575", "1b232b"
PAVED = [(7.3, 9.3, -16, -1.9), (6, 11, -2.4, 0), (14.4, 19, -16, 1.5)]
# Where a wall begins, the way it runs in degrees, and its windows: how far along, and how high.
WINDOWS = [
    ((0, -3.5), 0, [(1.6, 1.5), (4.2, 1.5), (2.9, 4.4)]),
    ((5.8, 0), 0, [(6.7, 1.5)]),
    ((20, 1.5), 90, [(3, 1.4)]),
]
ops: Any = bpy.ops
data: Any = bpy.data


def add_roof() -> None:
    """This is all that Roofwright is asked for. Its materials and sizes are its own."""
    porch = Block(box(5.8, 10.6, -1.9, 0), 2.45, PAINT, {"roof_style": SHED}, bottom=2.25)
    porch.marks["roof_face_pitch"] = 20
    outline = [(0, -3.5), (5.8, -3.5), (5.8, 0), (14, 0), (14, 9), (0, 9)]
    garage = Block(box(14, 20, 1.5, 7.5), 2.6, PLASTER, {"roof_style": HIP, "roof_face_pitch": 35})
    blocks = [add_block(block) for block in (Block(outline, 3.9, PLASTER), garage, porch)]
    ops.object.select_all(action="SELECT")
    bpy.context.view_layer.objects.active = blocks[0]  # type: ignore[union-attr]
    ops.mesh.generate_roof(
        style="GABLE",
        pitch=math.radians(47),
        overhang=0.45,
        thickness=0.16,
        join=True,
        match_walls=True,
        covering="PANTILE",
        ridge_caps=True,
        bargeboards=True,
        gutters=True,
        eaves="OPEN",
    )
    ops.object.roof_add_dormer(location=(10.1, 0.7, 0), count=2, spacing=3.6)
    ops.object.roof_add_chimney(location=(6.3, 4.5, 0))
    ops.object.roof_add_skylight(location=(4.6, -1.2, 0))
    ops.object.select_all(action="SELECT")
    ops.object.roof_update()


def add_box(colour: str, place: Any, middle: tuple[float, ...], size: tuple[float, ...]) -> None:
    mesh = bmesh.new()
    matrix = place @ Matrix.Translation(middle) @ Matrix.Diagonal((*size, 1))
    bmesh.ops.create_cube(mesh, size=1, matrix=matrix)
    scenery.add_object("Joinery", mesh, "Scenery", scenery.paint(colour))


def add_window(place: Any, width: float = 1.0, height: float = 1.35) -> None:
    add_box(GLASS, place, (0, 0, 0), (width, 0.02, height))
    add_box(STONE, place, (0, -0.04, -height / 2 - 0.06), (width + 0.25, 0.16, 0.07))
    for share in (-1, 0, 1):
        add_box(PAINT, place, (share * width / 2, 0, 0), (0.07, 0.09, height + 0.07))
    for share in (-1, -1 / 3, 1 / 3, 1):
        bar = 0.07 if abs(share) == 1 else 0.025
        add_box(PAINT, place, (0, 0, share * height / 2), (width, 0.07, bar))
    for side in (-1, 1):
        add_boards(place, (side * (0.75 * width + 0.06), 0), (width / 2 - 0.02, height), 4)


def add_boards(
    place: Any, middle: tuple[float, float], size: tuple[float, float], count: int
) -> None:
    """A shutter or a door."""
    (x, z), (width, height) = middle, size
    for board in range(count):
        along = x + ((board + 0.5) / count - 0.5) * width
        add_box(SHUTTER, place, (along, -0.02, z), (width / count - 0.01, 0.04, height))
    for share in (-0.32, 0.32):
        add_box(SHUTTER, place, (x, -0.045, z + share * height), (width - 0.02, 0.025, 0.09))


def add_joinery() -> None:
    world = Matrix.Identity(4)
    for start, degrees, windows in WINDOWS:
        wall = Matrix.Translation((*start, 0)) @ Matrix.Rotation(math.radians(degrees), 4, "Z")
        for along, height in windows:
            add_window(wall @ Matrix.Translation((along, 0, height + 0.2)))
    add_boards(world, (8.3, 1.1), (1.05, 2.05), 7)
    for x in (15.9, 17.5):
        add_boards(Matrix.Translation((0, 1.5, 0)), (x, 1), (1.58, 2), 10)
    for x in (7, 10.5):
        add_box(PAINT, world, (x, -1.8, 1.13), (0.16, 0.16, 2.25))
    for west, east, south, north in [(0, 5.8, -3.5, 0), (0, 14, 0.001, 9)]:
        middle = (west + east) / 2, (south + north) / 2, 0.1
        add_box(STONE, world, middle, (east - west + 0.04, north - south + 0.04, 0.5))
    for number, (west, east, south, north) in enumerate(PAVED):
        middle = (west + east) / 2, (south + north) / 2, 0
        add_box("a89c88", world, middle, (east - west, north - south, 0.05 + 0.01 * number))
    data.materials[GLASS].node_tree.nodes["Principled BSDF"].inputs[
        "Roughness"
    ].default_value = 0.03


def add_garden() -> None:
    add_box("5a6e33", Matrix.Identity(4), (0, 0, -0.5), (900, 900, 1))
    garden.add_lawn((-16, 30, -14, 14), PAVED, 700_000)
    trees = [(-8, 3, 3.8), (-13, 12, 5), (-5, 17, 5.5), (5, 21, 5), (14, 20, 4.6), (22, 15, 3.6)]
    trees += [(-19, 4, 4.5), (-22, 18, 6), (-12, 28, 6.5), (1, 33, 6), (12, 32, 5.5), (22, 27, 5)]
    trees += [(-30, 8, 5), (-32, 25, 6), (-24, 38, 6), (-8, 44, 6), (8, 46, 6), (20, 42, 5)]
    for number, tree in enumerate(trees):
        garden.add_tree(("lime", "oak", "oak")[number % 3], *tree)
    for x, y, radius, flower in [
        (-0.9, -3.9, 0.95, ""), (1, -4.3, 0.5, "lavender"), (2, -4.3, 0.5, "lavender"),
        (3, -4.4, 0.65, "rose"), (4.2, -4.3, 0.5, "daisy"), (5.3, -4.3, 0.5, "lavender"),
        (6.6, -3, 0.55, ""), (10, -3, 0.55, ""), (11.7, -0.9, 0.65, "rose"),
        (12.8, -0.8, 0.5, "daisy"), (13.7, -0.9, 0.7, "rose"), (20.3, 0.7, 0.8, ""),
        (21, 3, 0.6, "lavender"), (21.2, 6, 1.1, "daisy"), (-3, -2, 1.3, ""),
    ]:  # fmt: skip
        garden.add_bush("oak" if flower else "yew", x, y, radius, flower)


def set_up_render(path: Path, width: int, samples: int) -> None:
    scenery.set_up_render(path, width, samples)
    scene: Any = bpy.context.scene
    eye, target = Vector((25, -23.5, 6)), Vector((10.3, 1, 6))
    # A level camera keeps the walls upright, and the shift brings the house into the frame.
    scene.camera.location = eye
    scene.camera.rotation_euler = (target - eye).to_track_quat("-Z", "Y").to_euler()
    scene.camera.data.lens, scene.camera.data.shift_y = 39, -0.075
    sun = data.objects["Sun"]
    sun.rotation_euler = math.radians(60), 0, math.radians(-42)
    sun.data.energy, sun.data.angle, sun.data.color = 4.6, math.radians(1.2), (1, 0.9, 0.76)
    scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = 0.36, 0.58, 1.0, 1
    scene.view_settings.view_transform, scene.view_settings.exposure = "AgX", 0.35
    scene.view_settings.look = "AgX - Medium High Contrast"


def main() -> None:
    parser = argparse.ArgumentParser(description="Roof and dress a house, and render it.")
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "build")
    parser.add_argument("--width", type=int, default=1600, help="of the picture, in pixels")
    parser.add_argument("--samples", type=int, default=32, help="for each pixel")
    arguments = parser.parse_args()
    folder = arguments.folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    enable_checkout()
    bpy.ops.wm.read_homefile(use_empty=True)
    add_roof()
    add_joinery()
    add_garden()
    set_up_render(folder / "house.png", arguments.width, arguments.samples)
    bpy.ops.render.render(write_still=True)
    bpy.ops.wm.save_as_mainfile(filepath=str(folder / "house.blend"), compress=True)
    print(f"Wrote house.blend and house.png in {folder}")


if __name__ == "__main__":
    main()
