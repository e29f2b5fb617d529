"""The default materials. Each is made once in a file, and found again by its name."""

from __future__ import annotations

from typing import Any

import bpy
from bpy.types import Material
from mathutils import Color

TILES, GABLE, TRIM, FLAT = "Roof Tiles", "Roof Gable", "Roof Trim", "Roof Flat"
GLASS, FRAME, CHIMNEY, COPING = "Roof Glass", "Roof Frame", "Roof Chimney", "Roof Coping"
COLOURS = {  # in linear Rec. 709
    TILES: (0.45, 0.13, 0.06),
    GABLE: (0.8, 0.74, 0.62),
    TRIM: (0.85, 0.84, 0.8),
    FLAT: (0.16, 0.17, 0.19),
    GLASS: (0.12, 0.22, 0.3),
    FRAME: (0.9, 0.9, 0.88),
    CHIMNEY: (0.36, 0.14, 0.09),
    COPING: (0.42, 0.41, 0.38),
}
FOR_ROOFS = TILES, GABLE, TRIM, FLAT  # the slots that every roof starts with
FOR_FITTINGS = GLASS, FRAME, CHIMNEY, COPING  # those that it gets with its first fitting
BY_FACE_KIND = TILES, GABLE, FLAT, TRIM, TRIM, *FOR_FITTINGS
NO_SLOT = -1
SLOTS = [FOR_ROOFS.index(name) if name in FOR_ROOFS else NO_SLOT for name in BY_FACE_KIND]

COURSES = {TILES: (0.25, 0.3, 0.02), CHIMNEY: (0.22, 0.075, 0.006)}  # width, height and joint
OPACITY = 0.4  # of glass


def default_material(name: str) -> Material:
    return plain_material(name, COLOURS[name])


def plain_material(name: str, colour: tuple[float, ...]) -> Material:
    """The file's own material of this name, or else a new one of this linear Rec. 709 colour."""
    if (found := bpy.data.materials.get((name, None))) is not None:  # type: ignore[arg-type]
        return found
    colour = scene_colour(colour)
    material: Any = bpy.data.materials.new(name)
    material.diffuse_color, material.roughness = colour, 0.8
    if material.node_tree is None:  # Blender 5 always has one
        material.use_nodes = True
    surface = principled(material)
    surface.inputs["Base Color"].default_value = colour
    surface.inputs["Roughness"].default_value = 0.8
    if name in COURSES:
        _lay_courses(material.node_tree, surface, *COURSES[name])
    elif name == GLASS:
        _glaze(material, surface)
    return material


def scene_colour(colour: tuple[float, ...]) -> tuple[float, ...]:
    """From linear Rec. 709 to the file's working space, which may be ACEScg, and opaque."""
    return (*Color(colour).from_rec709_linear_to_scene_linear()[:], 1.0)


def principled(material: Any) -> Any:
    return next(node for node in material.node_tree.nodes if node.type == "BSDF_PRINCIPLED")


def _glaze(material: Any, surface: Any) -> None:
    """By alpha, which needs no ray tracing in EEVEE and no extension in glTF."""
    material.diffuse_color[3] = surface.inputs["Alpha"].default_value = OPACITY
    material.roughness = surface.inputs["Roughness"].default_value = 0.05
    if bpy.app.version < (4, 2):
        material.blend_method, material.shadow_method = "BLEND", "HASHED"
    else:
        material.surface_render_method = "BLENDED"


def _lay_courses(tree: Any, surface: Any, width: float, height: float, joint: float) -> None:
    """Of tiles or bricks, from UVs in metres.

    The pattern dims the finished shader. Exporters read Base Color only if nothing is linked to it.
    """
    output = surface.outputs[0].links[0].to_node
    kinds = "TexCoord", "TexBrick", "Bump", "MixShader"
    place, tiles, bump, dim = (tree.nodes.new(f"ShaderNode{kind}") for kind in kinds)
    place.location, tiles.location, bump.location = (-700, 500), (-480, 500), (-240, 0)
    surface.location, dim.location, output.location = (0, 300), (320, 450), (520, 450)
    values = {
        "Color1": (1.0, 1.0, 1.0, 1.0),
        "Color2": (0.7, 0.7, 0.7, 1.0),
        "Mortar": (0.25, 0.25, 0.25, 1.0),
        "Scale": 1.0,
        "Mortar Size": joint,
        "Mortar Smooth": 0.6,
        "Brick Width": width,
        "Row Height": height,
    }
    for name, value in values.items():
        tiles.inputs[name].default_value = value
    bump.invert = True
    bump.inputs["Distance"].default_value = joint / 2
    tree.links.new(place.outputs["UV"], tiles.inputs["Vector"])
    tree.links.new(tiles.outputs["Color"], dim.inputs[0])
    tree.links.new(surface.outputs[0], dim.inputs[2])  # the empty input is black
    tree.links.new(dim.outputs[0], output.inputs["Surface"])
    tree.links.new(tiles.outputs[1], bump.inputs["Height"])
    tree.links.new(bump.outputs["Normal"], surface.inputs["Normal"])
