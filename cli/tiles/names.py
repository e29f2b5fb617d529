"""What the files in a folder of tiles are called."""

import re

Square = tuple[int, int]  # a tile's column and row

TILE_FORMATS = {"obj": ".obj", "glb": ".glb", "cityjson": ".city.json", "svg": ".svg"}
INDEX, UNFINISHED = "index.json", "index.unfinished"
TILE_FILE = re.compile(r"tile_-?\d+_-?\d+\.(obj|mtl|glb|svg|city\.json)")


def tile_name(square: Square, tile_format: str) -> str:
    return f"tile_{square[0]}_{square[1]}{TILE_FORMATS[tile_format]}"


def is_reserved(name: str) -> bool:
    """Whether a run may replace or delete a file of this name."""
    return name in (INDEX, UNFINISHED) or bool(TILE_FILE.fullmatch(name))
