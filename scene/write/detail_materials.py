"""The default materials of the details. They need no images.

Exporters read Base Color only if nothing is linked to it. So each is one Principled BSDF in its
plain colour, over which a paler and a darker coat are mixed.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import bpy
from bpy.types import Material

from ..attributes import SHADE, TILE_SHADE
from .materials import plain_material, principled, scene_colour

Colour = tuple[float, float, float]  # in linear Rec. 709


class Finish(NamedTuple):
    colour: Colour
    pale: Colour
    dark: Colour
    roughness: float
    grain: tuple[float, float]  # specks in a metre, along u and along v
    mottle: float  # how much the grain and the weather show
    relief: float  # the strength of the grain's bump
    metallic: float = 0.0


CLAY, SLATE, SHINGLE, ZINC = "Roof Clay", "Roof Slate", "Roof Shingle", "Roof Zinc"
LEAD, BOARD, TIMBER = "Roof Lead", "Roof Board", "Roof Timber"
# fmt: off
FINISHES = {
    CLAY: Finish((0.33, 0.095, 0.042), (0.5, 0.22, 0.1), (0.085, 0.04, 0.03),
                 0.72, (22, 22), 0.7, 0.25),
    SLATE: Finish((0.052, 0.06, 0.074), (0.115, 0.125, 0.135), (0.02, 0.02, 0.028),
                  0.5, (22, 8), 0.7, 0.5),
    SHINGLE: Finish((0.2, 0.135, 0.088), (0.33, 0.29, 0.24), (0.05, 0.035, 0.025),
                    0.85, (110, 4), 1.1, 0.6),
    ZINC: Finish((0.3, 0.33, 0.36), (0.36, 0.38, 0.4), (0.12, 0.13, 0.14),
                 0.45, (9, 1.5), 0.25, 0.02, 0.75),
    LEAD: Finish((0.13, 0.14, 0.16), (0.3, 0.31, 0.32), (0.05, 0.055, 0.06),
                 0.55, (9, 9), 0.5, 0.15, 0.4),
    BOARD: Finish((0.8, 0.79, 0.75), (0.85, 0.85, 0.82), (0.55, 0.53, 0.48),
                  0.5, (25, 25), 0.2, 0.05),
    TIMBER: Finish((0.3, 0.17, 0.08), (0.46, 0.31, 0.16), (0.1, 0.05, 0.025),
                   0.75, (30, 8), 0.7, 0.2),
}
# fmt: on
BY_COVERING = {"SLATE": SLATE, "SHINGLE": SHINGLE, "STANDING_SEAM": ZINC, "CORRUGATED": ZINC}
BY_DETAIL = {"FLASHING": LEAD, "GUTTERS": ZINC, "BOARDS": BOARD, "TIMBERS": TIMBER}
CONTRAST = 1.4  # how much of a coat a tile gets for each unit of its shade
STAINS = 0.7  # patches of weather in a metre


def detail_material(detail: str, covering: str, metres: float) -> Material:
    """The file's own material of its name, or else a new one."""
    name = BY_DETAIL.get(detail) or BY_COVERING.get(covering, CLAY)
    is_new = bpy.data.materials.get((name, None)) is None  # type: ignore[arg-type]
    material = plain_material(name, FINISHES[name].colour)
    if is_new:
        _weather(material, FINISHES[name], metres)
    return material


def _weather(material: Any, finish: Finish, metres: float) -> None:
    tree, surface = material.node_tree, principled(material)
    output = surface.outputs[0].links[0].to_node
    surface.location, output.location = (0, 600), (800, 300)
    material.roughness = surface.inputs["Roughness"].default_value = finish.roughness
    material.metallic = surface.inputs["Metallic"].default_value = finish.metallic

    def add(kind: str, column: int, row: int, inputs: dict[Any, Any], **settings: Any) -> Any:
        node = tree.nodes.new(f"ShaderNode{kind}")
        node.location = 200 * column, -260 * row
        for name, value in settings.items():
            setattr(node, name, value)
        for name, value in inputs.items():
            if isinstance(value, bpy.types.NodeSocket):
                tree.links.new(value, node.inputs[name])
            else:
                node.inputs[name].default_value = value
        return node.outputs

    def scaled(value: Any, factor: float, added: Any, column: int, row: int, **more: Any) -> Any:
        inputs = {0: value, 1: factor, 2: added}
        return add("Math", column, row, inputs, operation="MULTIPLY_ADD", **more)[0]

    # A whole tile has its shade from its instancer and any other from its face. The other is 0.
    of_face = add("Attribute", -8, 0, {}, attribute_name=SHADE)[2]
    of_tile = add("Attribute", -8, 1, {}, attribute_name=TILE_SHADE, attribute_type="INSTANCER")[2]
    shade = scaled(of_face, 1, of_tile, -7, 0)
    # All tiles have the same UVs, so the shade also picks the layer of the grain.
    layer = add("CombineXYZ", -6, 1, {"Z": scaled(shade, 400, 0, -7, 1)})[0]
    inputs = {"Vector": add("TexCoord", -6, 2, {})["UV"], "Location": layer}
    place = add("Mapping", -5, 1, inputs | {"Scale": (*finish.grain, 1)})[0]
    grain = add("TexNoise", -4, 1, {"Vector": place, "Scale": 1, "Detail": 4, "Roughness": 0.7})[0]
    inputs = {"Vector": add("NewGeometry", -5, 3, {})["Position"], "Scale": STAINS * metres}
    stains = add("TexNoise", -4, 3, inputs | {"Detail": 4, "Roughness": 0.65})[0]
    mottle = scaled(scaled(grain, 1, stains, -3, 1), finish.mottle, -finish.mottle, -2, 1)
    lightness = scaled(shade, CONTRAST, mottle, -1, 0)
    inputs = {"Height": grain, "Strength": finish.relief, "Distance": 0.004 / metres}
    normal = add("Bump", -1, 2, inputs)[0]
    tree.links.new(normal, surface.inputs["Normal"])
    shader = surface.outputs[0]
    for row, (colour, sign) in enumerate(((finish.pale, 1), (finish.dark, -1))):
        coat = add("BsdfDiffuse", 1, row + 1, {"Color": scene_colour(colour), "Normal": normal})[0]
        share = scaled(lightness, sign, 0, 0, row + 1, use_clamp=True)
        shader = add("MixShader", 2 + row, 0, {0: share, 1: shader, 2: coat})[0]
    tree.links.new(shader, output.inputs["Surface"])
