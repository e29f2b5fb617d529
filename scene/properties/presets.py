"""The presets that come with the extension. Their lengths are in metres, and follow the plan."""

import math
from typing import Any, NamedTuple

from .settings import SHOWN
from .starting import Size, sized, starting_values


class Preset(NamedTuple):
    label: str
    tooltip: str
    style: str
    values: dict[str, float]  # by option; the others get their starting values


# fmt: off
PRESETS = {
    "COTTAGE": Preset(
        "Cottage", "Steep and thick like thatch, with clipped gables", "HALF_HIP",
        {"pitch": 50, "overhang": 0.5, "thickness": 0.35}),
    "FARMHOUSE": Preset(
        "Farmhouse", "Broad gables under deep eaves", "GABLE",
        {"pitch": 33, "overhang": 0.9, "rake_overhang": 0.7, "thickness": 0.2}),
    "PARIS_MANSARD": Preset(
        "Paris Mansard", "One steep storey under a nearly flat top", "MANSARD",
        {"second_pitch": 75, "overhang": 0.2, "thickness": 0.1}),
    "BARN": Preset(
        "Barn", "A gambrel with room for a hayloft", "GAMBREL",
        {"pitch": 27, "second_pitch": 62, "overhang": 0.3, "thickness": 0.12}),
    "SPIRE": Preset(
        "Spire", "A tall point for a tower, with bell-cast eaves", "PYRAMID",
        {"pitch": 78, "flare": 35, "overhang": 0.3, "thickness": 0.1}),
    "PAGODA": Preset(
        "Pagoda", "A steep top that curves out into wide eaves", "HIP",
        {"pitch": 62, "flare": 14, "segments": 6, "overhang": 1.6, "thickness": 0.2}),
    "LOW_POLY": Preset(
        "Low-Poly", "The fewest faces: gables without overhang, thickness or small steps", "GABLE",
        {"pitch": 40, "segments": 2, "overhang": 0, "thickness": 0, "ignore_steps": 0.5}),
    "PRINT": Preset(
        "3D Print", "A thick, closed solid that needs no supports", "GABLE",
        {"pitch": 50, "overhang": 0, "thickness": 0.5}),
}
# fmt: on


def apply_preset(properties: Any, preset: Preset, size: Size) -> None:
    """The method and the switches that say how the plan is read stay as they are."""
    looks = [name for name, row in SHOWN.items() if row.group not in ("PLAN", "ADVANCED")]
    looks.append("ignore_steps")
    values = {name: properties.bl_rna.properties[name].default for name in looks}
    values |= starting_values(size, preset.style) | {"style": preset.style}
    for name, value in preset.values.items():
        value = sized(value, size) if SHOWN[name].type == "LENGTH" else value
        values[name] = math.radians(value) if SHOWN[name].type == "PITCH" else value
    values |= {f"use_{name}": name in preset.values for name in looks if SHOWN[name].switch}
    for name, value in values.items():
        setattr(properties, name, value)
