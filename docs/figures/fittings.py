"""Render the dormers, chimneys and skylights from close up: `python docs/figures/fittings.py`.

Needs the bpy module and Pillow.
"""

import atexit
import math
import runpy
import tempfile
from pathlib import Path
from typing import Any

import bpy
from mathutils import Euler, Vector
from PIL import Image, ImageDraw, ImageFont

ROOT = Path(__file__).resolve().parents[2]
runpy.run_path(str(ROOT / "tests" / "conftest.py"))  # loads the checkout as `roofwright`

import roofwright  # noqa: E402

SIZE, COLUMNS = (400, 320), 3
MANSARD = {"style": "MANSARD", "pitch": math.radians(22), "break_height": 2.2}
DORMER = {"location": (0, -4, 0), "width": 1.6, "height": 1.2, "overhang": 0.15}
# The words, the roof, the operator with its arguments, and what the camera sees: middle and width.
VIEWS: list[tuple[str, dict[str, Any], str, dict[str, Any], tuple[float, float, float], float]] = [
    *(
        (style.title(), {}, "dormer", DORMER | {"style": style}, (0, -3.4, 5.2), 4.4)
        for style in ("GABLE", "HIP", "SHED", "FLAT", "ARCHED")
    ),
    ("Flush with the wall", {}, "dormer", DORMER | {"location": (0, -5, 0)}, (0, -4.5, 3.9), 4.8),
    (
        "A row on a mansard",
        MANSARD,
        "dormer",
        DORMER | {"location": (0, -4.7, 0), "style": "ARCHED", "width": 1.1, "count": 3},
        (0, -4.3, 4.6),
        7,
    ),
    ("Chimney", {}, "chimney", {"location": (0, -0.5, 0)}, (0, -0.5, 8.1), 3),
    ("Skylights", {}, "skylight", {"location": (0, -3, 0), "count": 2}, (0, -3, 5.2), 3.4),
]


def add_house(options: dict[str, Any]) -> None:
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.mesh.primitive_cube_add(size=1, location=(0, 0, 1.5), scale=(14, 10, 3))
    house: Any = bpy.context.object
    bpy.ops.mesh.generate_roof(**{"style": "GABLE", "overhang": 0.4, "thickness": 0.15} | options)
    house.data.materials.append(bpy.data.materials["Roof Gable"])


def render(middle: tuple[float, float, float], width: float, path: str) -> None:
    scene: Any = bpy.context.scene
    turn = Euler((math.radians(72), 0, math.radians(33)))
    place = Vector(middle) + turn.to_matrix() @ Vector((0, 0, 2 * width))
    bpy.ops.object.camera_add(location=place, rotation=turn)
    scene.camera = bpy.context.object
    scene.camera.data.lens = 72
    bpy.ops.object.light_add(type="SUN", rotation=(math.radians(52), 0, math.radians(-25)))
    sun: Any = bpy.context.object
    sun.data.energy, sun.data.angle = 2.6, math.radians(2)
    scene.world = bpy.data.worlds.new("Sky")
    scene.world.use_nodes = True
    scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = 0.5, 0.62, 0.8, 1
    scene.render.engine, scene.cycles.samples = "CYCLES", 24
    scene.view_settings.view_transform = "Standard"
    (scene.render.resolution_x, scene.render.resolution_y), scene.render.filepath = SIZE, path
    bpy.ops.render.render(write_still=True)


def main() -> None:
    (width, height), font = SIZE, ImageFont.load_default(18)
    sheet = Image.new("RGB", (COLUMNS * width, math.ceil(len(VIEWS) / COLUMNS) * height))
    for number, (words, roof, kind, arguments, *view) in enumerate(VIEWS):
        add_house(roof)
        getattr(bpy.ops.object, f"roof_add_{kind}")(**arguments)
        with tempfile.TemporaryDirectory() as folder:
            render(*view, f"{folder}/view.png")
            tile = Image.open(f"{folder}/view.png").convert("RGB")
        draw = ImageDraw.Draw(tile)
        draw.rectangle((0, 0, font.getlength(words) + 18, 30), "white")
        draw.rectangle((0, 0, width - 1, height - 1), outline="white", width=2)
        draw.text((9, 4), words, "black", font)
        sheet.paste(tile, (number % COLUMNS * width, number // COLUMNS * height))
    sheet.save(ROOT / "docs/images/fittings.jpg", quality=88)


if __name__ == "__main__":
    roofwright.register()
    atexit.register(roofwright.unregister)  # the bpy module cannot exit with anything registered
    main()
