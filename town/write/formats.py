"""The formats that need no Blender, chosen by a file's suffix."""

import io
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import BinaryIO, TextIO

from ..buildings import Building
from ..read.lots import Town
from .cityjson import write_cityjson
from .glb import write_glb
from .grid import CityGrid, own_grid
from .obj import write_obj
from .svg import write_svg

SUFFIXES = (".obj", ".svg", ".glb", ".json")


Create = Callable[[Path], BinaryIO]  # opens a new file, which the writer closes


def write_town(
    town: Town,
    batches: Iterable[list[Building]],
    path: Path,
    create: Create,
    grid: CityGrid | None = None,
) -> int:
    """Writes `path` and its `companions`, and returns the number of buildings.

    The same buildings always give the same bytes. CityJSON is written in `grid`, or else in the
    file's own coordinates, and a note in the town's log says which.
    """
    suffix = path.suffix.lower()
    if suffix == ".glb":
        with create(path) as glb:
            return write_glb(town, batches, glb, path.stem)
    if suffix == ".json":
        grid = grid or own_grid(town)
        if grid.note not in town.log.notes:
            town.log.notes.append(grid.note)
        with _text(create(path), "replace") as stream:  # readers refuse half a surrogate pair
            return write_cityjson(batches, stream, grid)
    if suffix == ".obj":
        [library] = companions(path)
        # It names its library, and a file's name may hold bytes that are no UTF-8.
        with _text(create(path), "surrogateescape") as obj, _text(create(library)) as mtl:
            return write_obj(town, batches, obj, mtl, library.name)
    with _text(create(path)) as svg:
        return write_svg(town, batches, svg)


def companions(path: Path) -> list[Path]:
    """The files that are written beside this one."""
    if path.suffix.lower() != ".obj":
        return []
    # Many readers cut a library's name at a space.
    return [path.with_name(re.sub(r"[\s#\\]", "_", path.stem) + ".mtl")]


def _text(file: BinaryIO, errors: str = "strict") -> TextIO:
    return io.TextIOWrapper(file, encoding="utf-8", errors=errors, newline="\n")
