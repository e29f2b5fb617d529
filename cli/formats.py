"""The formats that need no Blender, with what the `maps` extra adds to them."""

from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path

from ..town.buildings import Building
from ..town.read.lots import Town
from ..town.write import formats
from .outputs import writing


def write_town(town: Town, batches: Iterable[list[Building]], path: Path) -> int:
    """Like `formats.write_town`. What it assumes goes to the notes of the town's log."""
    grid = None
    if path.suffix.lower() == ".json" and town.lots and find_spec("pyproj"):
        from .utm import true_grid

        grid = true_grid(town)
    with writing(path):
        return formats.write_town(town, batches, path, grid)
