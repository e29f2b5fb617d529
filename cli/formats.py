"""The formats that the command writes, with what the `maps` extra adds to them."""

from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path

from ..town.buildings import Building
from ..town.read.lots import Town
from ..town.write import formats
from .outputs import writing

OUTPUT_SUFFIXES = (*formats.SUFFIXES, ".blend")


def is_blend(output: Path | None) -> bool:
    return output is not None and output.suffix.lower() == ".blend"


def needs_bpy(output: Path | None, render: Path | None) -> bool:
    return render is not None or is_blend(output)


def has_pyproj() -> bool:
    return find_spec("pyproj") is not None


def write_town(
    town: Town,
    batches: Iterable[list[Building]],
    path: Path,
    create: formats.Create = lambda path: path.open("wb"),
) -> int:
    """Like `formats.write_town`, but it puts CityJSON in a true grid if pyproj is installed."""
    grid = None
    if path.suffix.lower() == ".json" and town.lots and has_pyproj():
        from .utm import true_grid

        grid = true_grid(town)
    with writing(path):
        return formats.write_town(town, batches, path, create, grid)
