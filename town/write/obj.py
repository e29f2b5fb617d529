"""Wavefront OBJ: one closed object a building, with UVs and colours. Y is up, north is −Z."""

import re
from collections.abc import Iterable
from typing import TextIO

import numpy as np

from ...geom.planar.fans import fans
from ...geom.survey import Survey
from ...geom.tolerances import TOLERANCE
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
        parts = iter(_fans(measured))
        for building, mesh in zip(batch, meshes):
            lines = [f"o {_unique(building.lot.source.name, names)}"]
            lines += [f"v {x:.6f} {z:.6f} {0 - y:.6f}" for x, y, z in mesh.vertices.tolist()]
            lines += ["vt {} {}".format(*next(uvs)) for face in mesh.faces for _ in face]
            colours, last = face_colours(building.lot.spec), None
            for face, kind, split in zip(mesh.faces, kinds, parts):
                if colours[kind] != last:
                    part, colour = last = colours[kind]
                    materials[name := f"{part}_{bytes(colour).hex()}"] = colour
                    lines.append(f"usemtl {name}")
                words = [f"{vertex + v}/{corner + i}" for i, v in enumerate(face)]
                if split is None:
                    lines.append("f " + " ".join(words))
                else:
                    lines += ["f " + " ".join(words[i] for i in part) for part in split]
                corner += len(face)
            vertex += len(mesh.vertices)
            obj.write("\n".join(lines) + "\n")
        count += len(batch)
    for name, colour in materials.items():
        diffuse = " ".join(f"{channel / 255:.4f}" for channel in colour)
        mtl.write(f"newmtl {name}\nKd {diffuse}\nKs 0 0 0\n\n")
    return count


def _fans(measured: Survey) -> list[list[list[int]] | None]:
    """For each face, the parts to write in its place, or None if its first corner sees all of it.

    Many readers draw a face as a fan of triangles from there. UVs show each face at true size.
    """
    starts, places = measured.face_starts, measured.uvs @ (1, 1j)
    sizes = np.diff(starts, append=len(places))
    spokes = places - np.repeat(places[starts], sizes)
    areas = (spokes.conj() * np.roll(spokes, -1)).imag  # the next face's first spoke is 0 too
    totals = np.add.reduceat(areas, starts)
    folds = np.add.reduceat(abs(areas), starts) - abs(totals)
    found: list[list[list[int]] | None] = [None] * len(starts)
    for face in np.flatnonzero(folds > TOLERANCE * abs(totals)).tolist():
        corners = spokes[starts[face] : starts[face] + sizes[face]].tolist()
        sign = 1 if totals[face] > 0 else -1
        found[face] = fans([(corner.real, sign * corner.imag) for corner in corners])
    return found


def _unique(name: str, taken: dict[str, int]) -> str:
    """One word that no reader takes for a comment or a continued line, nor merges with another."""
    word = stem = re.sub(r"[ #\\]", "_", plain_text(name))
    while word in taken:
        taken[stem] += 1
        word = f"{stem}.{taken[stem]}"
    taken[word] = 1
    return word
