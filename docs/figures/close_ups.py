"""Render close-ups in Cycles, and put them together as one labelled picture."""

import atexit
import math
import runpy
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import bpy
from mathutils import Euler, Vector
from PIL import Image, ImageDraw, ImageFont

ROOT = Path(__file__).resolve().parents[2]
runpy.run_path(str(ROOT / "tests" / "conftest.py"))  # loads the checkout as `roofwright`

import roofwright  # noqa: E402

roofwright.register()
atexit.register(roofwright.unregister)  # the bpy module cannot exit with anything registered

SIZE, COLUMNS = (400, 320), 3

View = tuple[tuple[float, float, float], float]  # what the camera sees: its middle and its width


def close_up(words: str, view: View, above: float = 18) -> Any:
    """Of the scene, from the south-east and so many degrees above."""
    scene: Any = bpy.context.scene
    turn = Euler((math.radians(90 - above), 0, math.radians(33)))
    place = Vector(view[0]) + turn.to_matrix() @ Vector((0, 0, 2 * view[1]))
    bpy.ops.object.camera_add(location=place, rotation=turn)
    scene.camera = bpy.context.object
    scene.camera.data.lens = 72
    if scene.world is None:
        _light(scene)
    scene.render.engine, scene.cycles.samples = "CYCLES", 24
    scene.view_settings.view_transform = "Standard"
    scene.render.resolution_x, scene.render.resolution_y = SIZE
    with tempfile.TemporaryDirectory() as folder:
        scene.render.filepath = f"{folder}/view.png"
        bpy.ops.render.render(write_still=True)
        picture = Image.open(scene.render.filepath).convert("RGB")
    draw, font = ImageDraw.Draw(picture), ImageFont.load_default(18)
    draw.rectangle((0, 0, font.getlength(words) + 18, 30), "white")
    draw.rectangle((0, 0, SIZE[0] - 1, SIZE[1] - 1), outline="white", width=2)
    draw.text((9, 4), words, "black", font)
    return picture


def _light(scene: Any) -> None:
    bpy.ops.object.light_add(type="SUN", rotation=(math.radians(52), 0, math.radians(-25)))
    sun: Any = bpy.context.object
    sun.data.energy, sun.data.angle = 2.6, math.radians(2)
    scene.world = bpy.data.worlds.new("Sky")
    scene.world.use_nodes = True
    scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = 0.5, 0.62, 0.8, 1


def save(pictures: Iterable[Any], name: str) -> None:
    pictures, (width, height) = list(pictures), SIZE
    sheet = Image.new("RGB", (COLUMNS * width, math.ceil(len(pictures) / COLUMNS) * height))
    for number, picture in enumerate(pictures):
        sheet.paste(picture, (number % COLUMNS * width, number // COLUMNS * height))
    sheet.save(ROOT / "docs/images" / name, quality=88)
