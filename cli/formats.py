"""The formats that need no Blender, with what the `maps` extra adds to them."""

from collections.abc import Iterable
from pathlib import Path

from ..town.buildings import Building
from ..town.read.lots import Town
from ..town.write import formats


def write_town(town: Town, batches: Iterable[list[Building]], path: Path) -> int:
    """Like `formats.write_town`. What it assumes goes to the notes of the town's log."""
    return formats.write_town(town, batches, path)
