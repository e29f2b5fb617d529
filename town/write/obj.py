"""Wavefront OBJ: one closed object a building, with UVs and colours. Y is up, north is −Z."""

import re
from collections.abc import Iterable, Sequence
from typing import TextIO

import numpy as np

from ...geom.arrays.dtypes import Indices
from ...geom.arrays.ragged import firsts, runs_of
from ...geom.planar.fans import fans
from ...geom.survey import Survey
from ..buildings import Building, closed
from ..read.lots import Town
from .appearance import Material, face_materials, material_name, plain_text, unique
from .chunks import chunks
from .columns import decimals, integers, paragraphs

PLACES = 6  # of a vertex's coordinates, after the point


def write_obj(
    town: Town, batches: Iterable[list[Building]], obj: TextIO, mtl: TextIO, mtl_name: str
) -> int:
    """Returns the number of buildings."""
    obj.write(f"# Roofwright; metres, Y up; {town.projection}\nmtllib {mtl_name}\n")
    materials: dict[Material, int] = {}
    names: dict[str, int] = {}
    vertex = uv = 1
    for chunk in chunks(batches):
        measured = Survey(closed(chunk))
        slots = face_materials(chunk, measured, materials)
        faces = _faces(measured, slots, [*map(material_name, materials)], vertex, uv)
        for building, *texts in zip(chunk, _vertices(measured), _uvs(measured), faces):
            obj.write("".join([f"o {unique(_word(building.lot.source.name), names)}\n", *texts]))
        vertex, uv = vertex + len(measured.vertices), uv + len(measured.uvs)
    for part, colour in materials:
        diffuse = " ".join(f"{channel / 255:.4f}" for channel in colour)
        mtl.write(f"newmtl {material_name((part, colour))}\nKd {diffuse}\nKs 0 0 0\n\n")
    return len(names)


def _vertices(measured: Survey) -> list[str]:
    """The lines of each building."""
    east, south, up = (decimals(axis, PLACES) for axis in (measured.vertices * (1, -1, 1)).T)
    return paragraphs([b"v ", *east, b" ", *up, b" ", *south, b"\n"], measured.vertex_starts)


def _uvs(measured: Survey) -> list[str]:
    u, v = (decimals(axis, 4) for axis in measured.uvs.T)
    starts = measured.face_starts[runs_of(measured.face_owners)[0]]
    return paragraphs([b"vt ", *u, b" ", *v, b"\n"], starts)


def _faces(
    measured: Survey, slots: Indices, materials: Sequence[str], vertex: int, uv: int
) -> list[str]:
    """`vertex` and `uv` are the file's numbers for the survey's first ones.

    Many readers draw a face as a fan of triangles from its first corner, so those that would not
    survive that are turned or split. UVs show each face in its true shape.
    """
    corners, sizes, faces = fans(measured.uvs, measured.face_sizes, 10 * 10**-PLACES)
    starts, slots = firsts(sizes), slots[faces]
    buildings, _ = runs_of(measured.face_owners[faces])
    # A row is a corner. What comes before it may begin a face, and before that name a material.
    leads = np.array([" ", "f ", *(f"usemtl {name}\nf " for name in materials)], bytes)
    choices, ends = np.zeros(len(corners), np.intp), np.zeros(len(corners), "S1")
    choices[starts], ends[starts + sizes - 1] = 1, b"\n"
    for changes in (buildings, runs_of(slots)[0]):
        choices[starts[changes]] = 2 + slots[changes]
    vertices, uvs = integers(measured.corner_vertices[corners] + vertex), integers(corners + uv)
    return paragraphs([leads.take(choices), *vertices, b"/", *uvs, ends], starts[buildings])


def _word(name: str) -> str:
    """One that no reader takes for a comment or a continued line."""
    return re.sub(r"[ #\\]", "_", plain_text(name))
