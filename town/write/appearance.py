"""The colours of buildings, and their names as plain text."""

import unicodedata

from ...geom import FaceKind
from ..read.tags import BuildingSpec
from ..read.values import Colour

TILES, FELT, PLASTER, TRIM = (176, 82, 56), (128, 128, 132), (228, 220, 202), (240, 238, 232)
LONGEST_NAME = 120


def face_colours(spec: BuildingSpec) -> list[tuple[str, Colour]]:
    """The part and the colour of each `FaceKind`."""
    by_kind = {
        FaceKind.SLOPE: ("roof", spec.roof_colour or TILES),
        FaceKind.FLAT: ("roof", spec.roof_colour or FELT),
        FaceKind.GABLE: ("wall", spec.wall_colour or PLASTER),
    }
    return [by_kind.get(kind, ("trim", TRIM)) for kind in FaceKind]


def plain_text(name: str) -> str:
    """One line without control characters."""
    composed = unicodedata.normalize("NFC", name)[:LONGEST_NAME]
    printable = "".join(c if c.isprintable() else " " for c in composed)
    return " ".join(printable.split()) or "building"
