"""`dress_roof`: the details of a finished roof."""

from collections.abc import Iterable
from dataclasses import fields
from typing import Any

import numpy as np

from ..arrays.keys import hashes
from ..building.checked_part import check_part
from ..building.part import Part
from ..errors import FootprintError
from ..option_row import read_length
from ..roof.mesh import Roof
from ..survey import FaceKind, Survey
from .boards import bargeboards, soffits
from .caps import capping
from .courses import Courses, eave_laps
from .coverings import COVERINGS
from .eaves import EaveTable, WallTops
from .fabric import Fabric, RoofArrays
from .facets import Facets, apart
from .flashing import flashed_sides, flashing, linings
from .gutters import downpipes, gutters
from .laying import lay
from .limits import check_size
from .options import DetailOptions, read_detail_options
from .result import DetailMesh, Details
from .tile import TileShape, custom_tile, usual_tile
from .timbers import SPACING, Carpenter
from .trapezoids import Trapezoids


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
    metres, kind, shape = read_length(metres, "metres"), COVERINGS[options.covering], None
    if options.covering == "CUSTOM":
        if tile is None:
            raise FootprintError("the covering is Custom, but there is no tile", "choose one")
        shape = custom_tile(kind, tile, metres)
    elif kind.section:
        shape = usual_tile(kind)
    if not (options.has_details and len(arrays.face_sizes)):
        return Details()
    fabric = Fabric(arrays, metres)
    spacing = options.rafter_spacing * metres if options.rafter_spacing else SPACING
    check_size(fabric, options, shape, spacing)
    dresser = _Dresser(fabric, WallTops._make(own * metres for own in walls), options, metres)
    dresser.cover(shape)
    dresser.trim(shape.height if shape else 0.0, spacing)
    for name in (field.name for field in fields(dresser.order) if field.name.endswith("_length")):
        setattr(dresser.order, name, getattr(dresser.order, name) / metres)
    return dresser.details


class _Dresser:
    def __init__(
        self, fabric: Fabric, walls: WallTops, options: DetailOptions, metres: float
    ) -> None:
        self.fabric, self.options, self.metres = fabric, options, metres
        self.details, self.eaves = Details(), EaveTable(fabric, walls)
        self.order, is_slope = self.details.order, fabric.panels.kinds == FaceKind.SLOPE
        is_wanted, flashed = is_slope.copy(), fabric.others[flashed_sides(fabric)]
        is_wanted[flashed[flashed >= 0]] = True
        self.trapezoids = Trapezoids(fabric, is_wanted)
        self.slopes = np.flatnonzero(is_slope[self.trapezoids.owners])

    def cover(self, shape: TileShape | None) -> None:
        options, order, trapezoids = self.options, self.order, self.trapezoids
        height, laps = 0.0, 0 * eave_laps(self.fabric, 0)
        if shape:
            courses = Courses(self.fabric, shape)
            height, laps = shape.height, courses.laps
            laid = lay(trapezoids, self.slopes, shape, courses, options, self.metres)
            self.details.tiles, order.cut_tiles = laid.tiles, laid.cut_count
            order.tiles = laid.cut_count + len(laid.tiles.locations)
            self._add("CUT_TILES", laid.cut_tiles)
            valleys, order.lining_length = linings(trapezoids, laps)
            aprons, order.flashing_length = flashing(trapezoids, height, laps)
            self._add_all("FLASHING", [valleys, aprons])
        if options.ridge_caps:
            kind = COVERINGS[options.covering]
            facets, places, order.caps, order.cap_length = capping(
                trapezoids, kind, height, laps + 0.004
            )
            mixed = hashes(*(np.rint(10 * places + 0.137) + 0.0).T, 0 * places[:, 0] + options.seed)
            shades = options.wear * ((mixed >> np.uint64(48)) / 2**15 - 1)
            self._add("CAPS", facets.mesh(self.metres, shades))

    def trim(self, height: float, spacing: float) -> None:
        options, order, eaves, parts = self.options, self.order, self.eaves, []
        if options.gutters:
            parts, order.gutter_length = [gutters(eaves, options.gutter_shape)], eaves.runs.length
            if options.downpipes:
                pipes, order.downpipes, order.downpipe_length = downpipes(
                    eaves, options.gutter_shape
                )
                parts.append(pipes)
        self._add_all("GUTTERS", parts)
        parts = []
        if options.bargeboards:
            boards, order.bargeboard_length = bargeboards(self.fabric, height)
            parts.append(boards)
        if options.eaves == "BOXED":
            boards, order.soffit_length = soffits(eaves)
            parts.append(boards)
        self._add_all("BOARDS", parts)
        if options.rafters or options.eaves == "OPEN":
            carpenter, only_tails = Carpenter(self.fabric), None if options.rafters else eaves
            timbers = [carpenter.rafters(self.trapezoids, self.slopes, spacing, only_tails)]
            timbers += [carpenter.beams()] if options.rafters else []
            order.rafters = len(timbers[0][1].tails)
            order.timber_length = sum(runs.length for _, runs in timbers)
            self._add_all("TIMBERS", [facets for facets, _ in timbers])

    def _add_all(self, name: str, parts: list[Facets]) -> None:
        if parts:
            self._add(name, apart(parts).mesh(self.metres))

    def _add(self, name: str, mesh: DetailMesh) -> None:
        if len(mesh.face_sizes):
            self.details.meshes[name] = mesh


def _wall_tops(parts: Iterable[Part]) -> WallTops:
    rows = []
    for part in (check_part(part, {}, 0) for part in parts if part.building is not None):
        tops = np.c_[part.footprint.outline.corners, part.heights]
        walls = (wall for loop in part.footprint.loops for wall in loop)
        rows += [(*tops[wall[0].tail], *tops[wall[-1].head], part.base or 0.0) for wall in walls]
    table = np.reshape(rows, (-1, 7))
    return WallTops(table[:, :3], table[:, 3:6], table[:, 6])
