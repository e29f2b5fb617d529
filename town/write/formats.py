"""The formats that need no Blender, chosen by a file's suffix."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import TextIO

from ..buildings import Building
from ..read.lots import Town
from .obj import write_obj
from .svg import write_svg

SUFFIXES = (".obj", ".svg")


def write_town(town: Town, batches: Iterable[list[Building]], path: Path) -> int:
    """Writes `path` and its `companions`, and returns the number of buildings.

    The same buildings always give the same bytes.
    """
    if path.suffix.lower() == ".obj":
        [library] = companions(path)
        with _text_file(path) as obj, _text_file(library) as mtl:
            return write_obj(town, batches, obj, mtl, library.name)
    with _text_file(path) as svg:
        return write_svg(town, batches, svg)


def companions(path: Path) -> list[Path]:
    """The files that are written beside this one."""
    if path.suffix.lower() != ".obj":
        return []
    # Many readers cut a library's name at a space.
    return [path.with_name(re.sub(r"[\s#\\]", "_", path.stem) + ".mtl")]


def _text_file(path: Path) -> TextIO:
    # A file's name may hold bytes that are no UTF-8, and an OBJ names its library.
    return path.open("w", encoding="utf-8", errors="surrogateescape", newline="\n")
