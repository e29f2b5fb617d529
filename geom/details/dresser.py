"""`Dresser`: makes each detail that is asked for, and counts it."""

from functools import cached_property

import numpy as np

from ..survey import FaceKind
from .boards import bargeboards, soffits
from .caps import capping
from .courses import Courses
from .coverings import COVERINGS
from .downpipes import downpipes
from .eaves import EaveTable, WallTops
from .fabric import Fabric
from .facets import Facets, apart
from .flashing import flashed_sides, flashing, linings
from .gutters import gutters
from .laying import lay
from .options import DetailOptions
from .result import DetailMesh, Details
from .tile import TileShape
from .timbers import Carpenter
from .trapezoids import Bounds, Trapezoids
from .wear import chances

PROFILED = 0.04  # metres: higher tiles do not match across a hip, and leave gaps unless capped


class Dresser:
    """`details` are in units of so many `metres`."""

    def __init__(
        self, fabric: Fabric, walls: WallTops, options: DetailOptions, metres: float
    ) -> None:
        self.fabric, self.options, self.metres = fabric, options, metres
        self.details, self.eaves = Details(), EaveTable(fabric, walls)
        self.order = self.details.order
        is_wanted = fabric.panels.kinds == FaceKind.SLOPE
        flashed = fabric.others[flashed_sides(fabric)]
        is_wanted[flashed[flashed >= 0]] = True
        self.trapezoids = Trapezoids(fabric, is_wanted)
        self.height, self.laps = 0.0, np.zeros(len(is_wanted))  # of the covering

    @cached_property
    def bounds(self) -> Bounds:
        """For caps and flashing. They end where the first course does, and hang no lower."""
        return self.trapezoids.bounds(self.laps)

    @cached_property
    def carpenter(self) -> Carpenter:
        return Carpenter(self.fabric)

    def cover(self, tile: TileShape) -> None:
        """Call it first, as the caps and the boards go over the covering."""
        order, courses = self.order, Courses(self.fabric, tile)
        self.height, self.laps = tile.height, courses.laps
        bounds = self.trapezoids.bounds(courses.laps, tile.height)
        if tile.height > PROFILED and not self.options.ridge_caps:
            bounds = bounds.with_open_mitres()
        self.details.tiles, pieces, order.cut_tiles = lay(
            bounds, courses, self.options, self.metres
        )
        order.tiles = order.cut_tiles + len(self.details.tiles.locations)
        self._add("CUT_TILES", pieces)
        valleys, lining_length = linings(self.bounds)
        aprons, flashing_length = flashing(self.bounds, tile.height)
        order.lining_length = lining_length / self.metres
        order.flashing_length = flashing_length / self.metres
        self._add_all("FLASHING", [valleys, aprons])

    def cap(self) -> None:
        options = self.options
        found = capping(self.bounds, COVERINGS[options.covering], self.height)
        self.order.caps, self.order.cap_length = found.caps, found.length / self.metres
        shades = options.wear * chances(options.seed, found.places)[0]
        self._add("CAPS", found.facets.mesh(self.metres, shades))

    def drain(self) -> None:
        shape, order = self.options.gutter_shape, self.order
        parts = [gutters(self.eaves, shape)]
        order.gutter_length = self.eaves.runs.length / self.metres
        if self.options.downpipes:
            slopes = self.fabric.owners[self.eaves.sides]
            depths = self.carpenter.depths[slopes] if self.options.has_timbers else 0.0 * slopes
            pipes, order.downpipes, length = downpipes(self.eaves, shape, depths)
            parts, order.downpipe_length = [*parts, pipes], length / self.metres
        self._add_all("GUTTERS", parts)

    def board(self) -> None:
        parts = []
        if self.options.bargeboards:
            boards, length = bargeboards(self.fabric, self.height)
            parts, self.order.bargeboard_length = [boards], length / self.metres
        if self.options.eaves == "BOXED":
            boards, length = soffits(self.eaves)
            parts, self.order.soffit_length = [*parts, boards], length / self.metres
        self._add_all("BOARDS", parts)

    def frame(self, spacing: float) -> None:
        carpenter, is_whole = self.carpenter, self.options.rafters
        rafters = carpenter.rafters(self.trapezoids, spacing, None if is_whole else self.eaves)
        timbers = [rafters, carpenter.beams()] if is_whole else [rafters]
        self.order.rafters = len(rafters.runs.tails)
        self.order.timber_length = sum(own.runs.length for own in timbers) / self.metres
        self._add_all("TIMBERS", [own.runs.swept(own.sections) for own in timbers])

    def _add_all(self, name: str, parts: list[Facets]) -> None:
        if parts:
            self._add(name, apart(parts).mesh(self.metres))

    def _add(self, name: str, mesh: DetailMesh) -> None:
        if len(mesh.face_sizes):
            self.details.meshes[name] = mesh
