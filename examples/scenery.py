"""Everything in the examples but their roofs: walls, windows, paint, trees, light and camera."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

import bpy

# isort: split
import bmesh  # only there once bpy has been imported
from mathutils import Matrix, Vector

Ring = Sequence[tuple[float, float]]

WHITE, OCHRE, ROSE, STONE = "f2ead8", "e9c583", "e6b9a2", "d2c7b0"
TERRACOTTA, UMBER, SLATE, THATCH = "bf623f", "8f4f3a", "586a7d", "c39a55"
STOREY, CORNICE, FASCIA = 2.9, 0.3, 0.18
# fmt: off
TREES = [
    (-41, -9), (-39, -15), (-35, -20), (-48, 9), (-47, 23), (-41, 28), (-38, 36), (-17, 33),
    (-20, 43), (-2, 41), (7, 43), (17, 41), (22, 45), (42, 33), (42, 22), (46, 14), (41, -9),
    (45, -6), (39, -16), (15, -19), (-10, -17), (3, 22), (4, -2), (-49, 2), (39, 42), (-28, 45),
]
# fmt: on

# Blender's data is typed too loosely for a script like this to gain from checking it.
data: Any = bpy.data
context: Any = bpy.context


@dataclass
class House:
    name: str
    rings: Sequence[Ring]
    place: tuple[float, float, float]
    storeys: int
    colours: tuple[str, str]  # walls, roof
    pitch: float
    marks: dict[int, float] = field(default_factory=dict)
    max_height: float = 0

    @property
    def height(self) -> float:
        return self.storeys * STOREY + 0.4


def add_walls(house: House) -> Any:
    """A closed building with a cornice and a flat top, whose corners are its first vertices."""
    bm = bmesh.new()
    courses = [(CORNICE, house.height + FASCIA), (CORNICE, house.height), (0, house.height), (0, 0)]
    levels = [
        [[bm.verts.new((*point, z)) for point in _offset(ring, out)] for ring in house.rings]
        for out, z in courses
    ]
    for upper, lower in pairwise(levels):
        for a, b in zip(upper, lower):
            for i in range(len(a)):
                bm.faces.new((b[i - 1], b[i], a[i], a[i - 1]))
    for level in (levels[0], levels[-1]):
        rim: Any = [bm.edges.get((r[i - 1], r[i])) for r in level for i in range(len(r))]
        bmesh.ops.triangle_fill(bm, edges=rim, use_beauty=True)
    bmesh.ops.recalc_face_normals(bm, faces=list(bm.faces))
    obj = add_object(house.name, bm, "Buildings", paint(house.colours[0]))
    obj.location.xy, obj.rotation_euler.z = house.place[:2], math.radians(house.place[2])
    return obj


def eaves(mesh: Any, house: House) -> list[int]:
    """The mesh's edge over each edge of the outline."""
    edges = {frozenset(edge.vertices): edge.index for edge in mesh.edges}
    count = len(house.rings[0])
    return [edges[frozenset((i, (i + 1) % count))] for i in range(count)]


def decorate(obj: Any, house: House) -> None:
    """Tile the slopes and hang the windows."""
    obj.data.materials.append(paint(house.colours[1], courses=True))
    for face in obj.data.polygons:
        face.material_index = int(face.normal.z > 0.01)
    hang_windows(obj, windows(house.rings, house.storeys))


def hang_windows(obj: Any, places: Iterable[Any]) -> None:
    frames, panes = bmesh.new(), bmesh.new()
    for place in places:
        bmesh.ops.create_cube(frames, size=1, matrix=place @ Matrix.Diagonal((1.1, 0.12, 1.5, 1)))
        for x in (-0.23, 0.23):
            pane = Matrix.Translation((x, 0, 0)) @ Matrix.Diagonal((0.38, 0.16, 1.25, 1))
            bmesh.ops.create_cube(panes, size=1, matrix=place @ pane)
    add_object(f"{obj.name} Frames", frames, "Scenery", paint("fffaf0")).parent = obj
    add_object(f"{obj.name} Panes", panes, "Scenery", paint("33404d")).parent = obj


def add_landscape() -> None:
    rng = random.Random(1)
    grass, lanes, trunks = bmesh.new(), bmesh.new(), bmesh.new()
    bmesh.ops.create_circle(grass, cap_ends=True, segments=8, radius=500)
    square = Matrix.Translation((1, -3, 0.03)) @ Matrix.Diagonal((1.5, 1, 1, 1))
    bmesh.ops.create_circle(lanes, cap_ends=True, segments=64, radius=10, matrix=square)
    middle = [(x, -3.5 + 2 * math.sin(x / 17 + 0.3)) for x in range(-90, 91, 2)]
    banks = [(x, y - 1.9) for x, y in middle] + [(x, y + 1.9) for x, y in reversed(middle)]
    lanes.faces.new([lanes.verts.new((x, y, 0.02)) for x, y in banks])
    crowns = {colour: bmesh.new() for colour in ("5c8442", "739a48", "486f42")}
    for x, y in TREES:
        size, crown = rng.uniform(1.7, 2.7), rng.choice(list(crowns.values()))
        stem = Matrix.Translation((x, y, 1.5))
        bmesh.ops.create_cone(trunks, segments=6, radius1=0.3, radius2=0.2, depth=3, matrix=stem)
        for share, rise in ((1, 0.8), (0.7, 1.45), (0.65, 0.6), (0.65, 0.7)):
            sway = [rng.uniform(-2.2, 2.2) * size * (1 - share) for _ in "xy"]
            lump = Matrix.Translation((x + sway[0], y + sway[1], 1.6 + rise * size))
            bmesh.ops.create_icosphere(crown, subdivisions=2, radius=share * size, matrix=lump)
    parts = [("Grass", grass, "93a966"), ("Lanes", lanes, "d9cbab"), ("Trunks", trunks, "6b5138")]
    for name, bm, colour in parts + [("Trees", bm, colour) for colour, bm in crowns.items()]:
        add_object(name, bm, "Scenery", paint(colour))


def set_up_render(path: Path, width: int, samples: int) -> None:
    scene = context.scene
    scene.camera = data.objects.new("Camera", data.cameras.new("Camera"))
    scene.camera.data.lens = 59
    turn = Matrix.Rotation(math.radians(14), 4, "Z") @ Matrix.Rotation(math.radians(54), 4, "X")
    scene.camera.matrix_world = (
        Matrix.Translation((1, 5, 2)) @ turn @ Matrix.Translation((0, 0, 158))
    )
    sun = data.objects.new("Sun", data.lights.new("Sun", "SUN"))
    sun.data.energy, sun.data.color, sun.data.angle = 3.8, (1, 0.93, 0.82), math.radians(3)
    sun.rotation_euler = math.radians(55), 0, math.radians(-66)
    for obj in (scene.camera, sun):
        scene.collection.objects.link(obj)
    scene.world = data.worlds.new("Sky")
    _nodes(scene.world).nodes["Background"].inputs["Color"].default_value = 0.36, 0.43, 0.56, 1
    scene.render.engine = "CYCLES"
    scene.cycles.samples, scene.cycles.max_bounces = samples, 4
    scene.cycles.denoising_prefilter = "FAST"
    scene.view_settings.view_transform = "Standard"
    scene.render.resolution_x, scene.render.resolution_y = width, width // 2
    scene.render.image_settings.color_mode = "RGB"
    scene.render.filepath = str(path)


def _offset(ring: Ring, distance: float) -> Iterator[Any]:
    points: list[Any] = [Vector(point) for point in ring]
    for before, point, after in zip(points[-1:] + points, points, points[1:] + points):
        a, b = ((p - q).normalized().orthogonal() for p, q in ((before, point), (point, after)))
        yield point + (a + b) * distance / (1 + a.dot(b))


def windows(rings: Sequence[Ring], storeys: int) -> Iterator[Any]:
    """The matrix of each, with its X axis along the wall."""
    for ring in rings:
        for i in range(len(ring)):
            start, end = Vector((*ring[i - 1], 0)), Vector((*ring[i], 0))
            wall: Any = end - start
            turn = Matrix.Rotation(math.atan2(wall.y, wall.x), 4, "Z")
            count = int(wall.length / 2.6) or int(len(ring) > 20 and i % 4 == 0)
            for column in range(count):
                for storey in range(storeys):
                    foot = start + wall * (column + 0.5) / count
                    yield Matrix.Translation((foot.x, foot.y, 1.7 + storey * STOREY)) @ turn


def add_object(name: str, bm: Any, collection: str, material: Any) -> Any:
    obj = data.objects.new(name, data.meshes.new(name))
    bm.to_mesh(obj.data)
    bm.free()
    obj.data.materials.append(material)
    if collection not in data.collections:
        context.scene.collection.children.link(data.collections.new(collection))
    data.collections[collection].objects.link(obj)
    return obj


def _nodes(owner: Any) -> Any:
    if owner.node_tree is None:  # Blender 5 always has one
        owner.use_nodes = True
    return owner.node_tree


def paint(colour: str, courses: bool = False) -> Any:
    """A mottled matt colour; with `courses`, shaded in level bands like rows of tiles."""
    if colour in data.materials:
        return data.materials[colour]
    material = data.materials.new(colour)
    material.diffuse_color = (*((byte / 255) ** 2.2 for byte in bytes.fromhex(colour)), 1)
    tree = _nodes(material)
    place = tree.nodes.new("ShaderNodeNewGeometry").outputs["Position"]
    patterns = [(tree.nodes.new("ShaderNodeTexNoise"), 0.4, 0.75, 1.25)]
    if courses:
        bands = tree.nodes.new("ShaderNodeTexWave")
        bands.bands_direction, bands.wave_profile = "Z", "SAW"
        patterns.append((bands, 0.9, 1.15, 0.65))
    shade = tree.nodes.new("ShaderNodeRGB").outputs[0]
    shade.default_value = material.diffuse_color
    for pattern, scale, low, high in patterns:
        pattern.inputs["Scale"].default_value = scale
        spread = tree.nodes.new("ShaderNodeMapRange")
        spread.inputs[3].default_value, spread.inputs[4].default_value = low, high
        product = tree.nodes.new("ShaderNodeVectorMath")
        product.operation = "MULTIPLY"
        tree.links.new(place, pattern.inputs["Vector"])
        tree.links.new(pattern.outputs["Fac"], spread.inputs[0])
        tree.links.new(shade, product.inputs[0])
        tree.links.new(spread.outputs[0], product.inputs[1])
        shade = product.outputs[0]
    surface = tree.nodes["Principled BSDF"]
    surface.inputs["Roughness"].default_value = 0.85
    tree.links.new(shade, surface.inputs["Base Color"])
    return material
