"""Buildings from a map as mesh objects, a square of the town at a time."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import bpy
import numpy as np
from bpy.types import Collection, Material, Object

from ...geom import Roof
from ...geom.survey import Survey
from ...town.buildings import Building
from ...town.read.lots import Town
from ...town.read.values import Colour
from ...town.write.appearance import face_colours, linear, material_title
from ...town.write.squares import centres_of
from .. import mesh_arrays
from .materials import plain_material


def by_square(buildings: Sequence[Building], roof_colours: bool) -> list[list[Building]]:
    """Grouped by where they stand and, if asked, by the colour that their tags give the roof."""
    groups = defaultdict(list)
    for building, (x, y) in zip(buildings, centres_of(buildings).tolist()):
        groups[x, y, building.lot.spec.roof_colour if roof_colours else None].append(building)
    return list(groups.values())


def add_buildings(
    town: Town, group: Sequence[Building], solids: Sequence[Roof], home: Collection, unit: float
) -> tuple[Object, Survey]:
    """One object of a solid for each building, in a scene whose unit is `unit` metres."""
    measured = Survey(solids)
    centre = np.append(centres_of(group[:1]), 0)
    mesh: Any = bpy.data.meshes.new(home.name)
    faces = np.split(measured.corner_vertices, measured.face_starts[1:])
    mesh.from_pydata(
        ((measured.vertices - centre) / unit).tolist(), [], [f.tolist() for f in faces]
    )
    uvs, key = mesh_arrays.uv_place(mesh.uv_layers.new(name="UVMap", do_init=False))
    uvs.foreach_set(key, measured.uvs.astype(np.float32).ravel())
    mesh_arrays.write_smooth(mesh, np.zeros(len(faces), bool))

    slots: dict[tuple[str, Colour], int] = {}
    kinds, indices = iter(measured.face_kinds.tolist()), []
    for building, solid in zip(group, solids):
        colours = face_colours(building.lot.spec)
        indices += [slots.setdefault(colours[k], len(slots)) for _, k in zip(solid.faces, kinds)]
    for part, colour in slots:
        mesh.materials.append(colour_material(part, colour))
    mesh_arrays.write_attribute(mesh, "material_index", "FACE", np.array(indices, np.int32))
    mesh.update()

    obj: Any = bpy.data.objects.new(home.name, mesh)
    obj.location = centre / unit
    obj.matrix_world.translation = obj.location
    obj["coordinates"], obj["origin"] = town.projection.system, town.projection.origin
    home.objects.link(obj)
    return obj, measured


def colour_material(part: str, colour: Colour) -> Material:
    """A plain material, made once in a file."""
    return plain_material(material_title((part, colour)), linear(colour))
