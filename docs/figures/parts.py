"""Draw the labelled pictures of a roof: `python docs/figures/parts.py`.

Needs the bpy module and matplotlib.
"""

import atexit
import io
import math
import runpy
import tempfile
from pathlib import Path
from typing import Any

import bpy
import matplotlib.pyplot as plt
import numpy as np
from bpy_extras.object_utils import world_to_camera_view
from mathutils import Euler, Vector
from matplotlib.collections import LineCollection, PolyCollection
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
runpy.run_path(str(ROOT / "tests" / "conftest.py"))  # loads the checkout as `roofwright`

import roofwright  # noqa: E402
from roofwright.geom import EdgeKind, FaceKind, build_roof  # noqa: E402

PLAN = [(0, 0), (6, 0), (6, 6), (14, 6), (14, 12), (0, 12)]
WALLS, TILES, PLASTER = 3, "#d98b68", "#e9e2d0"
# A point of the house, and where its label goes, in pixels from there.
LABELS = {
    "Ridge": ((7.5, 9, 6.42), (0, -55)),
    "Hip": ((12.8, 7.2, 4.62), (75, -75)),
    "Valley": ((4.6, 7.4, 4.82), (-125, -85)),
    "Slope": ((8, 7.4, 4.82), (0, 0)),
    "Eave": ((11, 5.4, 2.82), (35, -45)),
    "Fascia": ((6.6, 2, 2.58), (95, 125)),
    "Rake": ((1.4, -0.6, 4.82), (-70, -50)),
    "Soffit": ((-0.35, -0.3, 2.65), (-55, 60)),
    "Gable": ((3, 0, 4), (0, 0)),
}


def save(name: str) -> None:
    plt.savefig(buffer := io.BytesIO(), dpi=100, bbox_inches="tight")
    picture = Image.open(buffer).convert("RGB")
    picture = picture.quantize(128, Image.Quantize.MAXCOVERAGE, 2, dither=Image.Dither.NONE)
    picture.save(ROOT / "docs/images" / name, optimize=True)


def canvas(width: float, height: float) -> Any:
    ax = plt.figure(figsize=(width, height)).add_axes((0, 0, 1, 1), aspect=1)
    ax.axis("off")
    return ax


def render_house(path: str) -> Any:
    """Returns the scene."""
    scene: Any = bpy.context.scene
    bpy.data.batch_remove(bpy.data.objects)
    bpy.ops.object.add(type="MESH")
    house: Any = bpy.context.object
    walls = [(i, (i + 1) % 6, (i + 1) % 6 + 6, i + 6) for i in range(6)]
    house.data.from_pydata([(*c, z) for z in (0, WALLS) for c in PLAN], [], [*walls, range(6, 12)])
    marks = house.data.attributes.new("roof_pitch", "FLOAT", "EDGE")
    marks.data[house.data.edge_keys.index((6, 7))].value = 90
    bpy.ops.mesh.generate_roof(overhang=0.6, thickness=0.3)
    house.data.materials.append(bpy.data.materials["Roof Gable"])
    turn = Euler((math.radians(72), 0, math.radians(27)))
    place = Vector((6.6, 5, 2.9)) + turn.to_matrix() @ Vector((0, 0, 50))
    bpy.ops.object.camera_add(location=place, rotation=turn)
    scene.camera = bpy.context.object
    scene.camera.data.type, scene.camera.data.ortho_scale = "ORTHO", 23
    scene.render.engine, scene.render.film_transparent = "BLENDER_WORKBENCH", True
    scene.view_settings.view_transform, scene.view_settings.exposure = "Standard", 0.4
    scene.render.dither_intensity, shading = 0, scene.display.shading
    shading.studio_light, shading.show_cavity, shading.cavity_type = "paint.sl", True, "BOTH"
    shading.show_object_outline = True
    scene.render.resolution_x, scene.render.resolution_y, scene.render.filepath = 900, 450, path
    bpy.ops.render.render(write_still=True)
    return scene


def parts() -> None:
    ax = canvas(9, 4.5)
    with tempfile.TemporaryDirectory() as folder:
        scene = render_house(f"{folder}/house.png")
        ax.imshow(plt.imread(f"{folder}/house.png"))
    for words, (point, (right, down)) in LABELS.items():
        u, v, _ = world_to_camera_view(scene, scene.camera, Vector(point))
        x, y = 900 * u, 450 * (1 - v)
        arrow = {"arrowstyle": "-|>", "color": "black", "shrinkB": 0} if right or down else None
        style = {"ha": "center", "size": 13, "bbox": {"boxstyle": "round", "fc": "white"}}
        ax.annotate(words, (x, y), (x + right, y + down), arrowprops=arrow, **style)
    save("parts.png")


def section() -> None:
    """The gable end of a real roof, seen square on."""
    ax, plan = canvas(8, 4), [[(0, 0), (6, 0), (6, 9), (0, 9)]]
    roof = build_roof(plan, pitch=[90, 35, 90, 35], overhang=1, thickness=0.4)
    ends = [roof.vertices[list(face)][:, ::2] for face in roof.faces]
    ax.fill([0, 6, 6, 3, 0], [-1.5, -1.5, 0, 2.1, 0], fc=PLASTER, ec="grey")
    fascias = [end for end, kind in zip(ends, roof.face_kinds) if kind == FaceKind.FASCIA]
    ax.add_collection(PolyCollection(fascias, fc=TILES, ec="black"))
    ax.plot([0, 6, 6, 7, 7], [0, 0, np.nan, -0.7, -1.3], "k:")
    turns = np.radians(np.linspace(0, 35))
    ax.plot(1.2 * np.cos(turns), 1.2 * np.sin(turns), "k")
    spans = [((6, -1.1), (7, -1.1)), ((3, 0), (3, 2.1)), ((4.5, 1.05), (4.73, 1.378))]
    for start, end in spans:
        ax.annotate("", start, end, arrowprops={"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0})
    words = {"Pitch": (1.3, 0.3), "Ridge height": (3.1, 0.45), "Thickness": (4.8, 1.45)}
    for text, place in {**words, "Overhang": (7.1, -1.17), "Wall tops": (2.45, -0.3)}.items():
        ax.text(*place, text, size=13)
    save("section.png")


def numbering() -> None:
    ax = canvas(5.5, 4.2)
    rings = [[(0, 0), (20, 0), (20, 16), (0, 16)], [(6, 6), (14, 6), (14, 10), (6, 10)]]
    roof = build_roof(rings)
    faces = [roof.vertices[list(face), :2] for face in roof.faces]
    ax.add_collection(PolyCollection(faces, fc=TILES, ec="white"))
    edges = [np.array([a, b]) for ring in rings for a, b in zip(ring, [*ring[1:], ring[0]])]
    for number, (a, b) in enumerate(edges):
        ax.annotate("", b, a, arrowprops={"arrowstyle": "-|>", "linewidth": 1.5})
        box = {"boxstyle": "circle", "fc": "white"}
        ax.text(*(a + b) / 2, str(number), size=12, ha="center", va="center", bbox=box)
    for x, y in rings[0]:
        ax.text(x, y + (0.5 if y else -1.1), f"({x}, {y})", size=12, ha="center")
    ax.set(xlim=(-2, 22), ylim=(-1.5, 17.5))
    save("numbering.png")


def edge_kinds() -> None:
    ax = canvas(5, 3.8)
    roof = build_roof([PLAN], style="MANSARD", kinds=["GABLE", *[None] * 5], pitch=30)
    faces = [roof.vertices[list(face), :2] for face in roof.faces]
    ax.add_collection(PolyCollection(faces, fc=PLASTER))
    for kind in list(EdgeKind)[1:]:
        lines = roof.vertices[roof.edges[roof.edge_kinds == kind], :2]
        label = f"{kind.value} {kind.name.lower()}"
        ax.add_collection(LineCollection(lines, color=f"C{kind - 1}", linewidth=3, label=label))
    ax.legend(title="roof_edge_kind", loc="lower right", ncols=2, frameon=False)
    ax.autoscale()
    save("edge-kinds.png")


if __name__ == "__main__":
    roofwright.register()
    atexit.register(roofwright.unregister)  # the bpy module cannot exit with anything registered
    for draw in (parts, section, numbering, edge_kinds):
        draw()
