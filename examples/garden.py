"""The garden of the example house: leaves and grass, each one small face."""

from __future__ import annotations

from typing import Any

import bpy
import numpy as np

RNG = np.random.default_rng(3)
LEAVES = {"lime": (0.13, 0.2, 0.03), "oak": (0.06, 0.12, 0.025), "yew": (0.03, 0.075, 0.025)}
FLOWERS = {"rose": (0.75, 0.3, 0.35), "lavender": (0.25, 0.2, 0.5), "daisy": (0.85, 0.82, 0.7)}
COLOURS = LEAVES | FLOWERS | {"grass": (0.15, 0.23, 0.04)}

data: Any = bpy.data
context: Any = bpy.context


def foliage(name: str) -> Any:
    """Each leaf has its own shade, and lets some light through."""
    if name in data.materials:
        return data.materials[name]
    material = data.materials.new(name)
    material.diffuse_color, material.use_nodes = (*COLOURS[name], 1), True
    nodes, links = material.node_tree.nodes, material.node_tree.links
    leaf, tint, through, mix = (
        nodes.new(f"ShaderNode{kind}")
        for kind in ("NewGeometry", "ValToRGB", "BsdfTranslucent", "MixShader")
    )
    for stop, factors in zip(tint.color_ramp.elements, ((0.6, 0.7, 0.7), (1.6, 1.35, 1.1))):
        stop.color = (*np.multiply(COLOURS[name], factors).clip(0, 1), 1)
    surface, mix.inputs[0].default_value = nodes["Principled BSDF"], 0.35
    surface.inputs["Roughness"].default_value = 0.6
    links.new(leaf.outputs["Random Per Island"], tint.inputs[0])
    for slot, shader in enumerate((surface, through), 1):
        links.new(tint.outputs[0], shader.inputs[0])
        links.new(shader.outputs[0], mix.inputs[slot])
    links.new(mix.outputs[0], nodes["Material Output"].inputs[0])
    return material


def add_faces(name: str, corners: np.ndarray) -> None:
    """From an array by face, corner and axis."""
    mesh, (count, size, _) = data.meshes.new(name), corners.shape
    mesh.from_pydata(
        corners.reshape(-1, 3), [], np.arange(count * size).reshape(count, size).tolist()
    )
    mesh.materials.append(foliage(name))
    context.scene.collection.objects.link(data.objects.new(name.title(), mesh))


def directions(count: int) -> np.ndarray:
    vectors = RNG.normal(size=(count, 3))
    return vectors / np.linalg.norm(vectors, axis=1)[:, None]


def add_leaves(name: str, middles: np.ndarray, size: float) -> None:
    along = directions(len(middles)) * (1, 1, 0.6)
    across = 0.6 * np.cross(along, directions(len(middles)) + np.array([0, 0, 1]))
    add_faces(name, middles[:, None] + size / 2 * np.stack([along, across, -along, -across], 1))


def add_tree(name: str, x: float, y: float, radius: float) -> None:
    """A crown of boughs, each a ball of leaves. It reaches down to the ground."""
    boughs = directions(90) * RNG.uniform(0.55, 1, (90, 1)) * (1, 1, 1.35) * radius
    leaves = boughs.repeat(330, axis=0)
    leaves += directions(len(leaves)) * RNG.uniform(0.1, 0.3, (len(leaves), 1)) * radius
    add_leaves(name, leaves + np.array([x, y, 1.25 * radius]), 0.06 * radius)


def add_bush(name: str, x: float, y: float, radius: float, flower: str = "") -> None:
    count = int(9000 * radius**2)
    shell = directions(count) * radius * (1, 1, 0.9) + np.array([x, y, 0.55 * radius])
    add_leaves(name, shell + RNG.normal(0, 0.09 * radius, (count, 3)), 0.09)
    if flower:
        blooms = shell[: count // 30] + RNG.normal(0, 0.12 * radius, (count // 30, 3))
        add_leaves(flower, blooms.repeat(10, axis=0) + 0.04 * directions(count // 30 * 10), 0.07)


def add_lawn(area: tuple[float, ...], paved: list[tuple[float, ...]], count: int) -> None:
    """Each rectangle is given as west, east, south and north."""
    roots = np.c_[RNG.uniform(*area[:2], count), RNG.uniform(*area[2:], count), np.zeros(count)]
    for west, east, south, north in paved:
        x, y, _ = roots.T
        roots = roots[~((x > west) & (x < east) & (y > south) & (y < north))]
    across, lean = (directions(len(roots)) * (size, size, 0) for size in (0.016, 0.06))
    lean[:, 2] = RNG.uniform(0.05, 0.12, len(roots))
    add_faces("grass", np.stack([roots - across, roots + across, roots + lean], axis=1))
