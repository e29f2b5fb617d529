"""The materials and the UVs of a plan's faces, which Match Walls carries up the gables."""

from __future__ import annotations

import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import bpy
import numpy as np
from bpy.types import Material, Object

from ..mesh_arrays import read, read_attribute, uv_place
from ..properties.settings import Settings

UVChoice = Literal["active", "active_render"]  # the map that is being edited, or the rendered one


@dataclass(frozen=True)
class Textures:
    materials: np.ndarray  # for each face, a `material_code`
    uvs: np.ndarray  # for each face corner; NaN without a UV map


def material_code(material: Material | None) -> int:
    """A 32-bit number, never 0, that stands for a material or for an empty slot."""
    name = "" if material is None else material.name_full
    return zlib.crc32(name.encode(errors="surrogateescape")) >> 1 or 1


def coded_materials(codes: Iterable[int]) -> dict[int, Material | None]:
    """None for an empty slot's code, and for a material that has been deleted since."""
    known = {material_code(material): material for material in bpy.data.materials}
    return {code: known.get(code) for code in codes}


def slot_materials(obj: Object, mesh: Any) -> list[Material | None]:
    """What each slot shows. `mesh` may be the result of modifiers, which can add slots."""
    own = {i: slot.material for i, slot in enumerate(obj.material_slots) if slot.link == "OBJECT"}
    return [own.get(index, material) for index, material in enumerate(mesh.materials)]


def uv_choice(settings: Settings) -> UVChoice | None:
    """Attach writes into the active map. A roof object has only one, so that is rendered."""
    if not settings.match_walls:
        return None
    return "active" if settings.attached else "active_render"


def read_textures(obj: Object, mesh: Any, choice: UVChoice) -> Textures:
    codes = np.array([*map(material_code, slot_materials(obj, mesh) or [None])], np.int32)
    slots = read_attribute(mesh, "material_index", "FACE", np.int32)
    layer = next((layer for layer in mesh.uv_layers if getattr(layer, choice)), None)
    if layer is None:
        uvs = np.full((len(mesh.loops), 2), np.nan, np.float32)
    else:
        uvs = read(*uv_place(layer), np.float32, 2)
    return Textures(codes.take(slots, mode="clip"), uvs)  # Blender clips them too
