"""The material slots that a roof object has for the walls under its gables."""

from __future__ import annotations

from typing import Any

from ..read.textures import coded_materials, material_code


def settle_wall_slots(mesh: Any, slots: dict[int, int], wanted: list[int], kept: list[int]) -> None:
    """Bring `slots`, which go by `material_code`, and the mesh up to date with the wanted codes.

    A code keeps its slot, whatever the user has put there. The slot of a code that has gone is
    used again or removed, unless it is among the `kept` or holds a material of the user's.
    """
    materials = mesh.materials
    if not slots and not wanted:
        return
    if not materials:
        materials.append(None)  # or the slopes would get the first wall's
        slots.clear()
    held = [material_code(material) for material in materials]
    spare = {slot for code, slot in slots.items() if code in held[slot : slot + 1]}
    for code in wanted:
        if code not in slots and code in held:
            slots[code] = held.index(code)
    spare -= {*kept, *(slots.get(code) for code in wanted)}
    for code, material in coded_materials(code for code in wanted if code not in slots).items():
        if spare:
            slots[code] = min(spare)
            spare.remove(slots[code])
            materials[slots[code]] = material
        else:
            slots[code] = len(materials)
            materials.append(material)
    while len(materials) - 1 in spare:
        materials.pop()
