"""The colours of buildings, and their names as plain text."""

import unicodedata
from collections.abc import Sequence

import numpy as np

from ...geom.arrays.dtypes import Indices
from ...geom.survey import FaceKind, Survey
from ..buildings import Building
from ..read.tags import BuildingSpec
from ..read.values import Colour

Material = tuple[str, Colour]  # the part of a building, and its colour

TILES, FELT, PLASTER, TRIM = (176, 82, 56), (128, 128, 132), (228, 220, 202), (240, 238, 232)
LONGEST_NAME = 120


def face_colours(spec: BuildingSpec) -> list[Material]:
    """The part and the colour of each `FaceKind`."""
    by_kind = {
        FaceKind.SLOPE: ("roof", spec.roof_colour or TILES),
        FaceKind.FLAT: ("roof", spec.roof_colour or FELT),
        FaceKind.GABLE: ("wall", spec.wall_colour or PLASTER),
    }
    return [by_kind.get(kind, ("trim", TRIM)) for kind in FaceKind]


def face_materials(
    buildings: Sequence[Building], measured: Survey, numbers: dict[Material, int]
) -> Indices:
    """The number of each face's material. New ones are added to `numbers` as they come."""
    specs = [building.lot.spec for building in buildings]
    palettes: dict[tuple[Colour | None, Colour | None], int] = {}  # each with its first building
    alike = [palettes.setdefault((s.roof_colour, s.wall_colour), i) for i, s in enumerate(specs)]
    keys = np.array(alike)[measured.face_owners] * len(FaceKind) + measured.face_kinds
    found = np.zeros(len(specs) * len(FaceKind), np.intp)
    for key in dict.fromkeys(keys.tolist()):
        building, kind = divmod(key, len(FaceKind))
        found[key] = numbers.setdefault(face_colours(specs[building])[kind], len(numbers))
    return found[keys]


def material_name(material: Material) -> str:
    """One word, such as roof_b05238."""
    part, colour = material
    return f"{part}_{bytes(colour).hex()}"


def material_title(material: Material) -> str:
    """What Blender shows, such as Roof #b05238."""
    part, colour = material
    return f"{part.title()} #{bytes(colour).hex()}"


def linear(colour: Colour) -> tuple[float, ...]:
    """From the bytes of sRGB."""
    shares = (channel / 255 for channel in colour)
    return tuple(((c + 0.055) / 1.055) ** 2.4 if c > 0.04045 else c / 12.92 for c in shares)


def unique(name: str, taken: dict[str, int]) -> str:
    """The name, with a number if it is taken already. The result is added to `taken`."""
    word = name
    while word in taken:
        taken[name] += 1
        word = f"{name}.{taken[name]}"
    taken[word] = 1
    return word


def plain_text(name: str) -> str:
    """One line without control characters."""
    composed = unicodedata.normalize("NFC", name)[:LONGEST_NAME]
    if not composed.isprintable():
        composed = "".join(c if c.isprintable() else " " for c in composed)
    return " ".join(composed.split()) or "building"
