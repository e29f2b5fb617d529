"""Take the manual's screenshots: `python docs/figures/screenshots.py [first_roof ...]`.

Needs Pillow, `xvfb-run` and Debian's Blender 3.4, which runs this same file in its window.
"""

import math
import os
import runpy
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
WIDTH, HEIGHT = 1000, 900
# Left, top, right and bottom of what is kept of the window.
VIEW, STRIP = (60, 80, WIDTH, 566), (60, 190, 775, 460)
CROPS = {"sub-panels": (60, 80, WIDTH, 866), "importer": (755, 66, WIDTH, 422)}
CROPS |= {
    "inset": (60, 225, WIDTH, 750),
    "plans": (60, 120, 775, 530),
    "details": (60, 80, WIDTH, 690),
    "heights": STRIP,
    "presets": (60, 100, 775, 566),
    "skeleton": STRIP,
}
# Blender cannot say where a button is. These are places for `Window.sidebar`.
TAB, GENERATE, GABLE_TOOL, TOOLS = (0.96, 160), (0.45, 48), (0.45, 423), (0.4, 606)
DETAILS, SUB_PANELS = (0.4, 265), ((0.4, 343), (0.4, 317), (0.4, 291))
L_SHAPE = [(0, 0), (4, 0), (4, 4), (8, 4), (8, 8), (0, 8)]
NOTCHED = [(0, 0), (8, 0.5), (8.6, 4), (5.5, 4), (6, 8), (3, 8.5), (2.5, 5), (0, 4.5)]
Steps = Iterator[None]


def launch() -> None:
    from PIL import Image

    with tempfile.TemporaryDirectory() as folder:
        addons = Path(folder, "scripts/addons")
        addons.mkdir(parents=True)
        (addons / "roofwright").symlink_to(ROOT)
        command = ["xvfb-run", "-a", "-s", f"-screen 0 {WIDTH}x{HEIGHT}x24", "blender", "-noaudio"]
        command += ["--factory-startup", "-p", "0", "0", str(WIDTH), str(HEIGHT)]
        command += ["--addons", "roofwright", "--enable-event-simulate"]
        command += ["--python", str(Path(__file__).resolve()), "--", *sys.argv[1:]]
        environment = {**os.environ, "BLENDER_USER_RESOURCES": folder, "PATH": "/usr/bin:/bin"}
        subprocess.run(command, cwd=folder, env=environment, check=True)
        for path in Path(folder).glob("*.png"):
            picture = Image.open(path).convert("RGB").crop(CROPS.get(path.stem, VIEW))
            picture = picture.quantize(256, Image.Quantize.MAXCOVERAGE, 2, dither=Image.Dither.NONE)
            picture.save(ROOT / "docs/images" / path.name, optimize=True)


def look(ui: Any, at: tuple[float, ...], distance: float, tilt: float, turn: float) -> None:
    """Puts the point in the middle of what VIEW keeps, beside the sidebar."""
    view, rotation = ui.space.region_3d, Euler((tilt, 0, turn)).to_quaternion()
    view.view_rotation, view.view_distance = rotation, distance
    view.view_perspective = "PERSP" if turn > 0 else "ORTHO"  # rows of plans stay one size
    view.view_location = Vector(at) + rotation @ Vector((0.12, -0.19, 0)) * distance


def add_plan(name: str, corners: list[tuple[float, float]], walls: float = 0) -> None:
    """Leaves it in Edit Mode, with its top selected."""
    bpy.ops.object.add(type="MESH")
    bpy.context.object.name = name
    bpy.context.object.data.from_pydata([(*c, 0) for c in corners], [], [range(len(corners))])
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="SELECT")
    if walls:
        extrude(0, 0, walls)


def extrude(*offset: float) -> None:
    bpy.ops.mesh.extrude_region_move(TRANSFORM_OT_translate={"value": offset})


def select(mode: str, wanted: Callable[..., bool]) -> None:
    """The edges or faces whose vertices are all wanted."""
    bpy.ops.mesh.select_mode(type=mode)
    bpy.ops.mesh.select_all(action="DESELECT")
    bm = bmesh.from_edit_mesh(bpy.context.object.data)
    for element in bm.edges if mode == "EDGE" else bm.faces:
        if all(wanted(*vertex.co) for vertex in element.verts):
            element.select_set(True)
    bmesh.update_edit_mesh(bpy.context.object.data)


def add_label(words: str, x: float, y: float, size: float, align: str = "VIEW") -> None:
    bpy.ops.object.mode_set(mode="OBJECT")
    bpy.ops.object.text_add(location=(x, y, 0), radius=size, align=align)
    bpy.context.object.data.body, bpy.context.object.data.align_x = words, "CENTER"
    bpy.context.object.select_set(False)


def shoot(ui: Any, name: str) -> Steps:
    with ui.context():
        if bpy.ops.object.roof_update.poll():
            bpy.ops.object.roof_update()
    yield from ui.hover(100, 100)
    yield from ui.screenshot(f"{name}.png")


def first_roof(ui: Any) -> Steps:
    look(ui, (3, 4, 2), 27, 1.15, 2.05)
    with ui.context():
        bpy.ops.mesh.primitive_plane_add(size=6, enter_editmode=True)
        bpy.context.object.name = "House"
        select("EDGE", lambda x, y, z: x == 3)
        extrude(6, 0, 0)
        select("EDGE", lambda x, y, z: y == 3 and x <= 3)
        extrude(0, 6, 0)
        bpy.ops.mesh.select_all(action="SELECT")
        extrude(0, 0, 3)
        bpy.ops.object.mode_set(mode="OBJECT")
    yield from shoot(ui, "first-plan")
    yield from ui.click(*ui.sidebar(*GENERATE))
    yield from window["until"](lambda: "House Roof" in bpy.data.objects)
    yield from shoot(ui, "first-roof")
    yield from ui.click(*ui.sidebar(*GABLE_TOOL))
    yield from ui.click(*ui.pixel((8, 0, 4.2)))
    yield from shoot(ui, "first-gable")
    with ui.context():
        bpy.ops.wm.tool_set_by_id(name="builtin.select_box")
        bpy.ops.object.select_all(action="DESELECT")
        bpy.context.view_layer.objects.active = bpy.data.objects["House"]
        bpy.ops.object.mode_set(mode="EDIT")
        select("FACE", lambda x, y, z: y == 9)
        bpy.ops.transform.translate(value=(0, 4, 0))
    yield from shoot(ui, "first-follow")


def marks_and_panels(ui: Any) -> Steps:
    look(ui, (11.5, 3, 2.6), 31, 1.25, 0.15)
    wings = [(x + dx, y) for x in (0, 9, 18) for dx, y in ((0, 4), (0, 0), (6, 0), (6, 4))]
    with ui.context():
        add_plan("House", [*wings[1:-1], (24, 11), (0, 11)], 3)
        bpy.context.object.data.materials.append(dark := bpy.data.materials.new("Walls"))
        dark.diffuse_color = 0.13, 0.13, 0.14, 1  # so that the labels can be read
        bpy.ops.mesh.generate_roof(overhang=0.15, thickness=0.1, join=True, match_walls=True)
        select("EDGE", lambda x, y, z: (y, z) == (0, 3) and x < 7)
        bpy.ops.mesh.roof_mark_gable()
        select("EDGE", lambda x, y, z: (y, z) == (0, 3) and 7 < x < 16)
        bpy.ops.mesh.roof_set_kind(kind="HALF_HIP")
        select("EDGE", lambda x, y, z: (y, z) == (0, 3) and x > 16)
        bpy.ops.mesh.roof_set_pitch(pitch=math.radians(60))
    yield from shoot(ui, "marks")
    with ui.context():
        bpy.ops.object.mode_set(mode="OBJECT")
    for place in SUB_PANELS:
        yield from ui.click(*ui.sidebar(*place))
    look(ui, (11.5, 3, 9), 37, 1.1, 0.5)
    yield from shoot(ui, "sub-panels")
    for place in reversed(SUB_PANELS):
        yield from ui.click(*ui.sidebar(*place))


def plans(ui: Any) -> Steps:
    look(ui, (20.5, 10, 0), 50, 0.85, -0.2)
    with ui.context():
        for y in (15, 0):
            for x, words in ((0, "A flat face"), (11, "A building"), (22, "Open walls")):
                add_plan(words, [(x + dx, y + dy) for dx, dy in L_SHAPE], 2.5 if x else 0)
                if x == 22:
                    select("FACE", lambda x, y, z: z == 0)
                    bpy.ops.mesh.delete(type="ONLY_FACE")
                    select("FACE", lambda x, y, z: z > 0)
                    bpy.ops.mesh.delete(type="ONLY_FACE")
                    select("EDGE", lambda x, y, z: z > 0)
                if not y:
                    bpy.ops.mesh.generate_roof()
                add_label("" if y else words, x + 3.5, -3.2, 1.6)
            add_label("B", 37, y, 12, "WORLD")
            bpy.context.object.select_set(not y)
        bpy.ops.mesh.generate_roof(pitch=math.radians(60))
        add_label("Text", 37.5, -3.2, 1.6)
    yield from shoot(ui, "plans")


def heights(ui: Any) -> Steps:
    look(ui, (16.5, 2, 2), 36, 1.1, 0)
    choices = {"Pitch 45°": {}, "Ridge Height 5 m": {"ridge_height": 5}}
    choices["Height Limit 1.5 m"] = {"max_height": 1.5}
    with ui.context():
        for x, (words, options) in zip((0, 12, 24), choices.items()):
            add_plan(words, [(x, 0), (x + 9, 0), (x + 9, 6), (x, 6)], 2.5)
            bpy.ops.mesh.generate_roof(overhang=0.3, thickness=0.1, **options)
            add_label(words, x + 4.5, -3.5, 1.1)
    yield from shoot(ui, "heights")


def presets(ui: Any) -> Steps:
    look(ui, (21, 12, 4), 54, 1.05, 0)
    shipped = sys.modules["roofwright.scene.properties.presets"].PRESETS
    for place, (name, preset) in enumerate(shipped.items()):
        x, y = 12.5 * (place % 4) - 2, 24 * (place >= 4)
        length, width = {"SPIRE": (4, 4), "PAGODA": (7, 7)}.get(name, (9, 6.5))
        with ui.context():
            add_plan(name, [(0, 0), (length, 0), (length, width), (0, width)], 3)
            bpy.ops.object.mode_set(mode="OBJECT")
            bpy.context.object.location, bpy.context.object.rotation_euler.z = (x, y, 0), -0.5
            bpy.context.view_layer.update()
            bpy.ops.mesh.generate_roof(match_walls=True)
            bpy.ops.object.roof_preset_apply(preset=name)
            bpy.ops.object.roof_update()
            add_label(preset.label, x + 4.5, y - 8, 1.4)
    yield from shoot(ui, "presets")


def dormers(ui: Any) -> Steps:
    look(ui, (7, 4, 4), 24, 1.2, 0.5)
    with ui.context():
        add_plan("House", [(0, 0), (14, 0), (14, 9), (0, 9)], 3)
        bpy.ops.object.mode_set(mode="OBJECT")
        bpy.ops.mesh.generate_roof(style="GABLE", overhang=0.4, thickness=0.15, match_walls=True)
        bpy.ops.object.roof_add_chimney(location=(3, 4.5, 0))
        bpy.ops.object.roof_add_skylight(location=(12.5, 2, 0))
        bpy.ops.object.roof_add_dormer(location=(6, 0.8, 0), count=3, spacing=3.5)
    ui.space.overlay.show_relationship_lines = False
    yield from shoot(ui, "dormers")


def details(ui: Any) -> Steps:
    look(ui, (4, 4, 1.2), 17, 1.2, 0.65)
    with ui.context():
        add_plan("House", L_SHAPE, 3)
        bpy.ops.object.mode_set(mode="OBJECT")
        bpy.ops.mesh.generate_roof(overhang=0.4, thickness=0.15)
        bpy.context.object.roofwright.covering_field = "PANTILE"
    yield from ui.click(*ui.sidebar(*DETAILS))
    yield from shoot(ui, "details")
    yield from ui.click(*ui.sidebar(*DETAILS))


def hand_edit(ui: Any) -> Steps:
    look(ui, (5, 3, 3), 22, 1.2, 0.6)
    with ui.context():
        add_plan("House", [(0, 0), (10, 0), (10, 6), (0, 6)], 3)
        bpy.ops.object.mode_set(mode="OBJECT")
        bpy.ops.mesh.generate_roof()
        bpy.ops.object.mode_set(mode="EDIT")
        bpy.ops.mesh.primitive_cube_add(size=1, location=(4, 1.8, 5.5), scale=(1, 0.8, 2.6))
        bpy.ops.object.mode_set(mode="OBJECT")
        bpy.context.object.roofwright.pitch = math.radians(30)
    yield from window["until"](lambda: bpy.data.objects["House Roof"].roofwright.problem)
    yield from ui.screenshot("hand-edit.png")


def error(ui: Any) -> Steps:
    look(ui, (2, 2.3, 0), 11, 0, 0)
    with ui.context():
        add_plan("Plan", [(0, 0), (4, 0), (0, 4), (4, 4)])
    ui.space.shading.type, ui.space.overlay.show_faces = "WIREFRAME", False
    yield from ui.click(*ui.sidebar(*GENERATE))
    yield from ui.screenshot("error.png")
    yield from ui.press("ESC")
    ui.space.shading.type, ui.space.overlay.show_faces = "SOLID", True


def tools(ui: Any) -> Steps:
    look(ui, (19.3, 3.5, 0), 41, 0.45, 0)
    with ui.context():
        for x, mode in zip((0, 10, 20, 30), ("SKELETON", "MOTORCYCLES", "SLABS", "OFFSETS")):
            add_plan(mode, [(x + dx, dy) for dx, dy in NOTCHED])
            bpy.ops.object.mode_set(mode="OBJECT")
            bpy.ops.mesh.straight_skeleton(mode=mode, count=5, distance=0.5)
            bpy.context.object.location.z, bpy.context.object.show_wire = 0.05, True
            add_label(mode.title().replace("cycles", "cycle Graph"), x + 4.3, -2, 1.25)
    yield from shoot(ui, "skeleton")
    bpy.data.batch_remove(bpy.data.objects)
    look(ui, (6, 2.5, 0), 16, 0.7, 0.2)
    corners = [(0, 0), (5, 0), (5, 1.5), (7, 1.5), (7, 0), (12, 0), (12, 4), (7, 4), (7, 2.7)]
    with ui.context():
        add_plan("Inset", [*corners, (5, 2.7), (5, 5), (0, 5)])
        bpy.ops.mesh.straight_inset(distance=1, height=0.5)
    yield
    yield from ui.click(*ui.sidebar(*TOOLS))
    yield from shoot(ui, "inset")


def importer(ui: Any) -> Steps:
    look(ui, (5, 0, 4), 125, 1, 0.3)
    path = str(ROOT / "examples/town.geojson")
    with ui.context():
        bpy.ops.import_scene.building_footprints(filepath=path, overhang=0.4, thickness=0.15)
    yield from ui.screenshot("imported.png")
    bpy.context.preferences.view.filebrowser_display_type = "SCREEN"
    with ui.context():
        bpy.ops.import_scene.building_footprints("INVOKE_DEFAULT")
    for _ in range(10):
        yield
    yield from ui.screenshot("importer.png")


def session() -> Steps:
    with window["Window"]().context():
        bpy.ops.screen.screen_full_area()
    yield
    ui = window["Window"]()
    ui.space.show_region_ui, ui.space.show_gizmo_navigate = True, False
    ui.space.clip_start, ui.space.shading.studio_light = 1, "paint.sl"
    overlay = ui.space.overlay
    overlay.show_cursor = overlay.show_floor = overlay.show_object_origins = False
    overlay.show_ortho_grid = False
    overlay.show_axis_x = overlay.show_axis_y = overlay.show_text = False
    bpy.context.preferences.system.viewport_aa = "8"
    yield from window["until"](lambda: ui.region("UI").width > 1)
    yield from ui.click(*ui.sidebar(*TAB))
    wanted = sys.argv[sys.argv.index("--") + 1 :]
    for scene in (
        first_roof,
        plans,
        heights,
        presets,
        dormers,
        details,
        hand_edit,
        error,
        marks_and_panels,
        tools,
        importer,
    ):
        if not wanted or scene.__name__ in wanted:
            with ui.context():
                if bpy.context.object:
                    bpy.ops.object.mode_set(mode="OBJECT")
            bpy.data.batch_remove(bpy.data.objects)
            yield from scene(ui)


if "bpy" in sys.modules:
    import bmesh
    import bpy
    from mathutils import Euler, Vector

    window = runpy.run_path(str(ROOT / "tests/blender/window.py"))
    window["play"](session())
elif __name__ == "__main__":
    launch()
