"""Wavefront OBJ: one closed object a building, with UVs and colours. Y is up, north is −Z."""

import re
from collections.abc import Iterable
from typing import TextIO

import numpy as np

from ...geom.survey import Survey
from ..buildings import Building
from ..read.lots import Town
from ..read.values import Colour
from .appearance import face_colours, plain_text


def write_obj(
    town: Town, batches: Iterable[list[Building]], obj: TextIO, mtl: TextIO, mtl_name: str
) -> int:
    """Returns the number of buildings."""
    obj.write(f"# Roofwright; metres, Y up; {town.projection}\nmtllib {mtl_name}\n")
    materials: dict[str, Colour] = {}
    names: dict[str, int] = {}
    vertex = corner = 1
    count = 0
    for batch in batches:
        meshes = [building.closed() for building in batch]
        measured = Survey(meshes)
        kinds, uvs = iter(measured.face_kinds.tolist()), iter(np.round(measured.uvs, 4).tolist())
        for building, mesh in zip(batch, meshes):
            lines = [f"o {_unique(building.lot.source.name, names)}"]
            lines += [f"v {x:.6f} {z:.6f} {0 - y:.6f}" for x, y, z in mesh.vertices.tolist()]
            lines += ["vt {} {}".format(*next(uvs)) for face in mesh.faces for _ in face]
            colours, last = face_colours(building.lot.spec), None
            for face, kind in zip(mesh.faces, kinds):
                if colours[kind] != last:
                    part, colour = last = colours[kind]
                    materials[name := f"{part}_{bytes(colour).hex()}"] = colour
                    lines.append(f"usemtl {name}")
                lines.append(
                    "f " + " ".join(f"{vertex + v}/{corner + i}" for i, v in enumerate(face))
                )
                corner += len(face)
            vertex += len(mesh.vertices)
            obj.write("\n".join(lines) + "\n")
        count += len(batch)
    for name, colour in materials.items():
        diffuse = " ".join(f"{channel / 255:.4f}" for channel in colour)
        mtl.write(f"newmtl {name}\nKd {diffuse}\nKs 0 0 0\n\n")
    return count


def _unique(name: str, taken: dict[str, int]) -> str:
    """One word that no reader takes for a comment or a continued line, nor merges with another."""
    word = stem = re.sub(r"[ #\\]", "_", plain_text(name))
    while word in taken:
        taken[stem] += 1
        word = f"{stem}.{taken[stem]}"
    taken[word] = 1
    return word
