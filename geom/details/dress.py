"""`dress_roof`: the details of a finished roof."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..building.checked_part import check_part
from ..building.part import Part
from ..option_row import read_length
from ..roof.mesh import Roof
from ..survey import Survey
from .dresser import Dresser
from .eaves import WallTops
from .fabric import Fabric, RoofArrays
from .limits import check_size
from .options import DetailOptions, read_detail_options
from .result import DetailMesh, Details
from .tile import tile_shape
from .timbers import SPACING


def dress_roof(
    roof: Roof,
    parts: Iterable[Part] = (),
    *,
    metres: float = 1.0,
    tile: DetailMesh | None = None,
    **options: Any,
) -> Details:
    """The covering, caps, gutters, boards and timbers that the options ask for, in real sizes.

    `metres` is the length of one of the roof's units. Downpipes, soffits and rafter tails need the
    `parts` that the roof stands on. `tile` is laid if the covering is "CUSTOM".
    """
    survey = Survey([roof])
    arrays = RoofArrays._make(getattr(survey, name) for name in RoofArrays._fields)
    return dress(arrays, _wall_tops(parts), read_detail_options(options), metres, tile)


def dress(
    arrays: RoofArrays,
    walls: WallTops,
    options: DetailOptions,
    metres: float,
    tile: DetailMesh | None = None,
) -> Details:
    """The same for any mesh that has the kinds of a roof's faces and edges."""
    metres = read_length(metres, "metres")
    shape = tile_shape(options.covering, tile, metres)
    if not (options.has_details and len(arrays.face_sizes)):
        return Details()
    fabric = Fabric(arrays, metres)
    spacing = options.rafter_spacing * metres if options.rafter_spacing else SPACING
    check_size(fabric, options, shape, spacing)
    dresser = Dresser(fabric, WallTops._make(own * metres for own in walls), options, metres)
    if shape:
        dresser.cover(shape)
    if options.ridge_caps:
        dresser.cap()
    if options.gutters:
        dresser.drain()
    dresser.board()
    if options.has_timbers:
        dresser.frame(spacing)
    return dresser.details


def _wall_tops(parts: Iterable[Part]) -> WallTops:
    rows = []
    for part in (check_part(part, {}, 0) for part in parts if part.building is not None):
        tops = np.c_[part.footprint.outline.corners, part.heights]
        walls = (wall for loop in part.footprint.loops for wall in loop)
        rows += [(*tops[wall[0].tail], *tops[wall[-1].head], part.base or 0.0) for wall in walls]
    table = np.reshape(rows, (-1, 7))
    return WallTops(table[:, :3], table[:, 3:6], table[:, 6])
