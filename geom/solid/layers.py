"""For each cell of the overlay, the planes between which the solid lies."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ..footprint.contacts import Side
from ..footprint.walls import Footprint, boundary_of, typical_edge
from ..planar.offsets import Boundary
from ..planar.overlay import Border, Cover, Overlay
from ..planar.predicates import Point, left_normal
from ..tolerances import ASKEW, OVERLAY_REACH
from .terrain import Slant, Terrain
from .trim import Trim

FLOOR = 0  # the plane of the wall tops, among the slants
INSIDE, COVERED, UNDER_EAVES, IN_WALL = -1, -2, -3, -4  # labels of zones; those of slants are > 0
THINNEST = 0.25  # of the thickness


class Layer(NamedTuple):
    """Indices of slants."""

    bottom: int
    top: int
    underside: int
    soffit: int | None  # the bottom, if it is to be seen
    is_inside: bool


@dataclass(frozen=True)
class Parts:
    """A roof's surfaces and zones, in the footprint's local units."""

    footprint: Footprint
    covered: Footprint  # the footprint without its openings
    underside: Terrain
    top: Terrain | None  # None: each slant of the underside, lifted
    trim: Trim
    walls: Boundary  # strips where a thick roof reaches down to the wall tops
    eaves: Boundary | None = None  # the roof's outline, if the underside runs on beyond it

    @property
    def meets_walls(self) -> bool:
        """Whether it matters which cells lie over the footprint. A plain shell floats on it."""
        is_shell = bool(self.trim.thickness) and not self.trim.is_attached
        has_openings = self.covered is not self.footprint
        return not is_shell or has_openings or bool(self.walls) or self.underside.has_cliffs


class LayerMap:
    def __init__(self, parts: Parts) -> None:
        self.parts = parts
        outline = parts.footprint.outline
        self.tolerance = outline.tolerance
        self.overlay = overlay = Overlay(outline.points, OVERLAY_REACH * outline.tolerance)
        self.slants = [Slant(0.0, 0.0, 0.0)]
        self._by_edge: dict[int, list[int]] = {}
        self.wall_of: list[Side] = []  # for each of the first segments, its whole wall
        loops = parts.footprint.loops if parts.meets_walls else []
        for wall in (wall for loop in loops for wall in loop):
            whole = Side(wall[0].tail, wall[-1].head, typical_edge(wall, outline.points))
            self.wall_of += [whole] * len(wall)
            overlay.add((side[:2] for side in wall), INSIDE)
        if parts.covered is not parts.footprint:
            sides = (side for loop in parts.covered.loops for wall in loop for side in wall)
            overlay.add((side[:2] for side in sides), COVERED)
        self._add_terrain(parts.underside)
        self.first_top = len(self.slants)
        self._by_edge = {}
        if parts.top is not None:
            self._add_terrain(parts.top)
        for label, boundary in ((IN_WALL, parts.walls), (UNDER_EAVES, parts.eaves or [])):
            for loop in boundary:
                overlay.add_ring([corner.point for corner in loop], label)
        self.borders = overlay.borders()
        self.of = self._fill(self.borders)

    def gable_along(self, point: Point, inward: Point, default: int) -> int:
        """The edge whose gable, run on across the roof, is the upright face at `point`."""
        offsets = {
            edge: abs((point[0] - x) * inward[0] + (point[1] - y) * inward[1])
            for edge, (x, y), normal in self._gables
            if math.dist(normal, inward) < ASKEW
        }
        return min(offsets, key=offsets.__getitem__, default=default)

    @cached_property
    def _gables(self) -> list[tuple[int, Point, Point]]:
        covered = self.parts.covered
        return [
            (edge, start, left_normal(start, end))
            for loop in boundary_of(covered)
            for (start, edge), (end, _) in pairwise([*loop, loop[0]])
            if not all(weight for _, weight in covered.profiles[edge])
        ]

    def _add_terrain(self, terrain: Terrain) -> None:
        for slant, ring in terrain.patches:
            self.overlay.add_ring(ring, self._index(slant))

    def _index(self, slant: Slant) -> int:
        """One index for a slope and its overhang, so that they become one face."""
        known = self._by_edge.setdefault(slant.edge, [])
        slack = self.tolerance * (1 + slant.steepness)
        for index in known:
            if math.dist(self.slants[index][:3], slant[:3]) < slack:
                return index
        known.append(len(self.slants))
        self.slants.append(slant)
        return known[-1]

    def _fill(self, borders: list[Border]) -> dict[Cover, Layer | None]:
        corners: defaultdict[Cover, list[int]] = defaultdict(list)
        for tail, head, left, right, _ in borders:
            corners[left].append(tail)
            corners[right].append(head)
        return {cover: self._layer(cover, points) for cover, points in corners.items()}

    def _layer(self, cover: Cover, corners: list[int]) -> Layer | None:
        trim, is_inside = self.parts.trim, INSIDE in cover
        undersides = [label for label in cover if 0 < label < self.first_top]
        is_cut = COVERED in cover or (self.parts.eaves and UNDER_EAVES not in cover)
        if not undersides or (is_cut and not is_inside):
            return None
        top = underside = min(undersides)
        if trim.thickness:
            top = max(cover)
            if top < self.first_top or not self._clears(top, underside, corners):
                # Under mixed pitches the two sweeps may part ways, but the thickness holds.
                top = self._index(self.slants[underside].lifted(trim.thickness))
        is_open = not trim.thickness or (is_inside and trim.is_attached)
        bottom = FLOOR if is_inside and (is_open or IN_WALL in cover) else underside
        return Layer(bottom, top, underside, None if is_open else bottom, is_inside)

    def _clears(self, top: int, underside: int, corners: list[int]) -> bool:
        upper, lower = self.slants[top], self.slants[underside]
        dx, dy, points = upper.dx - lower.dx, upper.dy - lower.dy, self.overlay.points
        least = min([dx * points[corner][0] + dy * points[corner][1] for corner in corners])
        return least + upper.z0 - lower.z0 > THINNEST * self.parts.trim.thickness
