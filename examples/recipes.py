"""Model four buildings from plain blocks, roof each with one press, and render it twice.

python examples/recipes.py [house|church|terrace|paris ...] [--folder build] [--samples 16]
"""

import argparse
import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import bpy

# isort: split
import bmesh  # only there once bpy has been imported
import scenery  # type: ignore[import-not-found]
from mathutils import Vector
from scenery import OCHRE, ROSE, SLATE, STONE, STOREY, TERRACOTTA, UMBER, WHITE, Ring
from village import ROOT, arc, enable_checkout

BRICK = "a8654b"
HIP, SHED, PYRAMID, DOME = 1, 7, 8, 9  # values of roof_style

Place = tuple[float, float, float]


@dataclass
class Block:
    """An object with upright walls. `marks` are attributes of its top face."""

    outline: Ring
    top: float
    colour: str
    marks: dict[str, float] = field(default_factory=dict)
    bottom: float = 0.0
    has_windows: bool = True
    gables: tuple[int, ...] = ()  # the sides of its outline that are marked as gables


@dataclass
class Recipe:
    blocks: list[Block]
    settings: dict[str, Any]  # of Generate Roof
    covering: str
    views: tuple[tuple[Place, Place], ...]  # from where to where: the street, and under the eaves
    sun: float = 50  # degrees east of south


def box(west: float, east: float, south: float, north: float) -> Ring:
    return [(west, south), (east, south), (east, north), (west, north)]


def chimney(x: float, y: float, width: float, depth: float, top: float) -> Block:
    outline = box(x - width / 2, x + width / 2, y - depth / 2, y + depth / 2)
    return Block(outline, top, BRICK, has_windows=False)


def house() -> Recipe:
    lean_to = {"roof_style": SHED, "roof_face_pitch": 18}
    posts = [Block(box(x, x + 0.2, -2.4, -2.2), 2.4, WHITE) for x in (7.2, 10, 12.8)]
    wing = [(0, -3.7), (4.4, -3.7), (4.4, -2.5), (7, -2.5), (7, 0), (0, 0)]
    blocks = [
        Block(box(0, 13, 0, 8.5), 5.8, OCHRE),
        Block(wing, 5.8, OCHRE, gables=(0, 2)),
        Block(box(13, 19.5, 1, 7), 3, OCHRE),
        Block(box(7, 13, -2.4, 0), 2.7, WHITE, lean_to, bottom=2.4),
        chimney(10, 4.6, 0.7, 1.1, 10.4),
        *posts,
    ]
    settings = {"style": "GABLE", "pitch": math.radians(38), "overhang": 0.45, "thickness": 0.18}
    views = ((22, -25, 6), (9.6, 2, 4.3)), ((11, -11, 1.7), (4.8, -2, 6))
    return Recipe(blocks, settings, UMBER, views)


def church() -> Recipe:
    lean_to = {"roof_style": SHED, "roof_face_pitch": 28}
    blocks = [
        Block(box(0, 28, -4.5, 4.5), 13, STONE),
        Block(box(0, 26, -9, -4.5), 6.2, STONE, lean_to),
        Block(box(0, 26, 4.5, 9), 6.2, STONE, lean_to),
        Block(arc(28, 0, 3.8, range(-90, 91, 20)), 9.5, STONE, {"roof_style": PYRAMID}),
        Block(box(-6, 0.5, -3.2, 3.2), 22, STONE, {"roof_style": PYRAMID, "roof_face_pitch": 70}),
        Block(box(6, 10.5, -12.5, -9), 4.2, STONE),
    ]
    settings = {"style": "GABLE", "pitch": math.radians(48), "overhang": 0.4, "thickness": 0.2}
    views = ((58, -44, 14), (13, 0, 14)), ((38, -14, 1.7), (27, -4, 9.5))
    return Recipe(blocks, settings, SLATE, views)


def terrace() -> Recipe:
    blocks = []
    for number, rise in enumerate([0, 0, 0.5, 1, 1]):
        x, own, colour = 5.5 * number, {"roof_part": number + 1}, ROSE
        bay = [(x + 0.4, 0), (x + 0.9, -0.9), (x + 2.3, -0.9), (x + 2.8, 0)]
        blocks += [
            Block(box(x, x + 5.5, 0, 8.5), 6 + rise, colour, own),
            Block(box(x, x + 3.2, 8.5, 13), 5.2 + rise, colour, own),
            Block(bay, 2.9, colour, own | {"roof_style": HIP, "roof_face_pitch": 30}),
        ]
    blocks += [chimney(5.5 * number, 4.25, 0.7, 1.6, 11.3) for number in (1, 3)]
    settings = {"style": "GABLE", "pitch": math.radians(36), "overhang": 0.3, "thickness": 0.15}
    views = ((-14, -24, 9), (12.5, 3, 4.5)), ((7, -6.5, 1.7), (12, 0, 5.2))
    return Recipe(blocks, settings, TERRACOTTA, views, -55)


def paris() -> Recipe:
    corner = [(4, 0), (22, 0), (22, 11), (11, 11), (11, 20), (0, 20), (0, 4)]
    blocks = [
        Block(corner, 15, STONE, {"roof_part": 1}),
        Block(arc(3, 3, 3, range(0, 360, 18)), 17.8, STONE, {"roof_part": 1, "roof_style": DOME}),
        Block(box(22, 35, 0, 11), 14, WHITE, {"roof_part": 2}),
        Block(box(0, 11, 20, 32), 17.8, WHITE, {"roof_part": 3}),
        chimney(22, 5.5, 0.7, 4.5, 21.5),
        chimney(13, 5.5, 0.7, 3, 21.5),
    ]
    blocks[1].marks["roof_face_pitch"] = 55
    settings = {"style": "MANSARD", "pitch": math.radians(14), "overhang": 0.4, "thickness": 0.2}
    settings["break_height"] = 3.6
    views = ((-30, -36, 26), (11, 11, 11)), ((11, -9, 9), (5, 0, 16))
    return Recipe(blocks, settings, SLATE, views, -20)


RECIPES = {make.__name__: make for make in (house, church, terrace, paris)}


def add_block(block: Block) -> Any:
    mesh: Any = bmesh.new()
    pitches = mesh.edges.layers.float.new("roof_pitch")
    layers = {
        name: (mesh.faces.layers.float if "pitch" in name else mesh.faces.layers.int).new(name)
        for name in block.marks
    }
    low, high = (
        [mesh.verts.new((*p, z)) for p in block.outline] for z in (block.bottom, block.top)
    )
    for i in range(len(low)):
        mesh.faces.new((low[i - 1], low[i], high[i], high[i - 1]))
    mesh.faces.new(low[::-1])
    top = mesh.faces.new(high)
    for name, value in block.marks.items():
        top[layers[name]] = value
    for side in block.gables:
        top.loops[side].edge[pitches] = 90
    return scenery.add_object("Block", mesh, "Buildings", scenery.paint(block.colour))


def build(recipe: Recipe) -> None:
    """Select all the blocks and press Generate Roof once. The rest is paint and windows."""
    objects = [add_block(block) for block in recipe.blocks]
    bpy.ops.object.select_all(action="SELECT")
    bpy.ops.mesh.generate_roof(join=True, **recipe.settings)  # type: ignore[attr-defined]
    colours = {"Roof Tiles": scenery.paint(recipe.covering, courses=True)}
    colours["Roof Gable"] = objects[0].data.materials[0]
    for name, colour in colours.items():
        bpy.data.materials[name].user_remap(colour)
    windows = [
        list(filter(is_in_the_open, scenery.windows([block.outline], int(block.top / STOREY))))
        for block in recipe.blocks
    ]
    for obj, block, places in zip(objects, recipe.blocks, windows):
        if block.has_windows and not block.bottom:
            scenery.hang_windows(obj, places)


def is_in_the_open(window: Any) -> bool:
    """Whether no roof or other block comes across it."""
    scene, graph = bpy.context.scene, bpy.context.evaluated_depsgraph_get()
    assert scene
    for x in (-0.7, 0, 0.7):
        foot = window @ Vector((x, -0.15, -0.8))
        is_hit, place, normal, *_ = scene.ray_cast(graph, foot, (0, 0, 1))
        if is_hit and (normal.z > 0 or place.z < foot.z + 1.45):
            return False
    return True


def render(name: str, recipe: Recipe, folder: Path, width: int, samples: int) -> None:
    ground = bmesh.new()
    bmesh.ops.create_circle(ground, cap_ends=True, segments=8, radius=2000)
    scenery.add_object("Ground", ground, "Scenery", scenery.paint("b9b9a0"))
    scenery.set_up_render(folder, width, samples)
    scene: Any = bpy.context.scene
    bpy.data.objects["Sun"].rotation_euler.z = math.radians(recipe.sun)
    scene.view_settings.exposure = -0.3
    scene.render.resolution_y, scene.camera.data.lens = width * 3 // 4, 42
    for view, (eye, target) in zip(("street", "eaves"), recipe.views):
        turn = (Vector(target) - Vector(eye)).to_track_quat("-Z", "Y")
        scene.camera.location, scene.camera.rotation_euler = eye, turn.to_euler()
        scene.render.filepath = str(folder / f"{name}-{view}.png")
        bpy.ops.render.render(write_still=True)
    bpy.ops.wm.save_as_mainfile(filepath=str(folder / f"{name}.blend"), compress=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Roof four whole buildings and render them.")
    parser.add_argument("names", nargs="*", default=list(RECIPES), help=", ".join(RECIPES))
    parser.add_argument("--folder", type=Path, default=ROOT / "build")
    parser.add_argument("--width", type=int, default=800, help="of the pictures, in pixels")
    parser.add_argument("--samples", type=int, default=16, help="for each pixel")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(RECIPES):
        parser.error(f"there is no recipe called {min(unknown)}")
    folder = arguments.folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    enable_checkout()
    for name in arguments.names:
        bpy.ops.wm.read_homefile(use_empty=True)
        build(recipe := RECIPES[name]())
        render(name, recipe, folder, arguments.width, arguments.samples)
    print(f"Wrote the pictures and .blend files in {folder}")


if __name__ == "__main__":
    main()
