"""Refuse at once to dress a town, or a plan in the wrong units."""

from ..errors import FootprintError
from ..survey import EdgeKind, FaceKind
from .caps import LENGTH
from .downpipes import DRAINED
from .fabric import Fabric
from .options import DetailOptions
from .tile import TileShape

MOST_TILES = 3_000_000  # four times what a large cathedral needs in plain tiles
MOST_OTHERS = 200_000  # of caps, of rafters and of downpipes
MOST_CUT_FACES = 4_000_000
UNITS = "dress fewer buildings at a time, or check the scene's units"


def check_size(
    fabric: Fabric, options: DetailOptions, tile: TileShape | None, spacing: float
) -> None:
    area = fabric.panels.areas[fabric.panels.kinds == FaceKind.SLOPE].sum()
    ridges, eaves = (
        fabric.lengths[fabric.once(fabric.of_kind(*kinds))].sum()
        for kinds in ((EdgeKind.RIDGE, EdgeKind.HIP), (EdgeKind.EAVE,))
    )
    tiles = area / tile.kind.width / tile.kind.gauge if tile else 0
    for count, most, things, remedy in (
        (tiles, MOST_TILES, "tiles", "set Covering to None"),
        (ridges / LENGTH * options.ridge_caps, MOST_OTHERS, "caps", "turn Ridge Caps off"),
        (
            eaves / spacing * options.has_timbers,
            MOST_OTHERS,
            "rafters",
            "raise the rafters' Spacing",
        ),
        (eaves / DRAINED * options.gutters, MOST_OTHERS, "lengths of gutter", "turn Gutters off"),
    ):
        if not count <= most:
            cause = f"the roof would take {count:,.0f} {things}, and the limit is {most:,}"
            raise FootprintError(cause, f"{remedy}, {UNITS}")


def check_cut_tiles(faces: int) -> None:
    if faces > MOST_CUT_FACES:
        cause = f"the cut tiles would have {faces:,} faces, and the limit is {MOST_CUT_FACES:,}"
        raise FootprintError(cause, "set Covering to None, or to a simpler or larger tile")
