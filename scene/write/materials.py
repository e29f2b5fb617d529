"""The default materials. Each is made once in a file, and found again by its name."""

from __future__ import annotations

from typing import Any

import bpy
from bpy.types import Material, Scene

TILES, GABLE, TRIM, FLAT = "Roof Tiles", "Roof Gable", "Roof Trim", "Roof Flat"
COLOURS = {
    TILES: (0.45, 0.13, 0.06, 1.0),
    GABLE: (0.8, 0.74, 0.62, 1.0),
    TRIM: (0.85, 0.84, 0.8, 1.0),
    FLAT: (0.16, 0.17, 0.19, 1.0),
}
BY_FACE_KIND = TILES, GABLE, FLAT, TRIM, TRIM
SLOTS = [list(COLOURS).index(name) for name in BY_FACE_KIND]


def metres(scene: Scene) -> float:
    """The length of one of the scene's units."""
    units = scene.unit_settings
    return 1.0 if units is None or units.system == "NONE" else units.scale_length


def default_material(name: str) -> Material:
    return plain_material(name, COLOURS[name])


def plain_material(name: str, colour: tuple[float, ...]) -> Material:
    """The file's own material of this name, or else a new one of this linear colour."""
    if (found := bpy.data.materials.get((name, None))) is not None:  # type: ignore[arg-type]
        return found
    material: Any = bpy.data.materials.new(name)
    material.diffuse_color, material.roughness = colour, 0.8
    if material.node_tree is None:  # Blender 5 always has one
        material.use_nodes = True
    surface = next(node for node in material.node_tree.nodes if node.type == "BSDF_PRINCIPLED")
    surface.inputs["Base Color"].default_value = colour
    surface.inputs["Roughness"].default_value = 0.8
    if name == TILES:
        _lay_tiles(material.node_tree, surface)
    return material


def _lay_tiles(tree: Any, surface: Any) -> None:
    """Courses of tiles 25 cm wide and 30 cm high, from UVs in metres."""
    place, tiles, bump = (
        tree.nodes.new(f"ShaderNode{kind}") for kind in ("TexCoord", "TexBrick", "Bump")
    )
    place.location, tiles.location, bump.location = (-700, 300), (-480, 300), (-240, 0)
    values = {
        "Color1": (0.52, 0.16, 0.07, 1.0),
        "Color2": (0.36, 0.1, 0.05, 1.0),
        "Mortar": (0.12, 0.04, 0.025, 1.0),
        "Scale": 1.0,
        "Mortar Size": 0.02,
        "Mortar Smooth": 0.6,
        "Brick Width": 0.25,
        "Row Height": 0.3,
    }
    for name, value in values.items():
        tiles.inputs[name].default_value = value
    bump.invert = True
    bump.inputs["Distance"].default_value = 0.01
    tree.links.new(place.outputs["UV"], tiles.inputs["Vector"])
    tree.links.new(tiles.outputs["Color"], surface.inputs["Base Color"])
    tree.links.new(tiles.outputs[1], bump.inputs["Height"])
    tree.links.new(bump.outputs["Normal"], surface.inputs["Normal"])
