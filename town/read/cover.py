"""How parts lie over an outline in plan, and the pieces that they cut it into."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...geom.planar.boxes import widths
from ...geom.planar.fill import Subdivision, filled_areas
from ...geom.planar.offsets import Boundary, boundary_round, strips, widened
from ...geom.planar.overlay import Overlay
from ...geom.planar.predicates import Point, area
from .lot import Lot

NOISE = 0.2  # metres: a part's wall this near the outline's was meant to lie on it
NARROWEST = 0.6  # metres: a narrower piece is a sliver
EXACT = 1e-4  # metres: for rings that are snapped already
OUTLINE = -1  # its number among the parts


class PartCover:
    """Parts go by their places in `parts`. Raises an `EngineError` if the overlay fails."""

    def __init__(self, outline: Lot, parts: Sequence[Lot]) -> None:
        self.outline, self.parts = outline, parts
        found, covers = _overlaid({OUTLINE: outline, **dict(enumerate(parts))})
        self._cells = [(over, size) for over, size in zip(covers, found.areas) if OUTLINE in over]
        self.whole = self.area_under({OUTLINE})
        self.sizes = [0.0] * len(parts)
        self.shared = [0.0] * len(parts)  # the area that each has within the outline
        for over, size in zip(covers, found.areas):
            for number in over - {OUTLINE}:
                self.sizes[number] += size
                self.shared[number] += size * (OUTLINE in over)
        self.at_edge: set[int] = set()  # the parts that reach the outline's walls
        for left, right in ((covers[ring] for ring in border.rings) for border in found.borders):
            if (OUTLINE in left) != (OUTLINE in right):
                self.at_edge |= left if OUTLINE in left else right

    def area_under(self, numbers: set[int], without: set[int] | None = None) -> float:
        """Of the outline where it is under any of these parts, and under none of `without`."""
        return sum(size for over, size in self._cells if _is_under(over, numbers, without or set()))

    def pieces(self, within: set[int], without: set[int]) -> list[Lot]:
        """That same area, less its slivers."""
        if self.area_under(within, without) < NARROWEST**2:
            return []
        # Overlaid anew, so that no other part bends a wall.
        outline, numbers = self.outline, sorted((within | without) - {OUTLINE})
        lots = {OUTLINE: outline} | {number: self.parts[number] for number in numbers}
        found, covers = _overlaid(lots)
        inside = {cell for cell, over in enumerate(covers) if _is_under(over, within, without)}
        edges = [0] * len(found.overlay.segments)
        loops = boundary_round(inside, found.borders, found.overlay.points, edges)
        if not (contours := _contours(loops and _without_slivers(loops))):
            return []
        areas = filled_areas(contours, contours, lambda cells: list(cells.ways), EXACT)
        return [
            replace(
                outline,
                rings=[np.array(ring) for ring in rings],
                mapped=[_as_mapped(np.array(ring), outline) for ring in rings],
                is_pierced=len(rings) > 1 and len(outline.rings) == 1,
            )
            for rings in filter(_is_wide, areas)
        ]


def _overlaid(lots: dict[int, Lot]) -> tuple[Subdivision, list[set[int]]]:
    """The cells, and the lots over each. The corners of the first lot stay where they are."""
    rings = [(n, hole, ring) for n, lot in lots.items() for hole, ring in enumerate(lot.rings)]
    contours = [[(x, y) for x, y in ring.tolist()] for _, _, ring in rings]
    found = Subdivision(contours, [-1 if area(ring) < 0 else 1 for ring in contours], NOISE)
    covers = []
    for winding in found.windings:
        depths: defaultdict[int, int] = defaultdict(int)
        for number, hole, _ in (rings[contour] for contour in winding):
            depths[number] += -1 if hole else 1
        covers.append({number for number, depth in depths.items() if depth > 0})
    return found, covers


def _is_under(over: set[int], within: set[int], without: set[int]) -> bool:
    return OUTLINE in over and not within.isdisjoint(over) and without.isdisjoint(over)


def _without_slivers(boundary: Boundary) -> Boundary:
    """Shrunk and grown again, if that takes anything away. All its edges are numbered 0."""
    overlay = Overlay([], EXACT)
    for contour in _contours(boundary):
        overlay.add_ring(contour, 0)
    for strip in _contours(list(strips(boundary, [-NARROWEST / 2]))):
        overlay.add_ring(strip, 1)
    borders = overlay.borders()
    core = {cell for cell, winding in enumerate(overlay.windings) if winding == {0: 1}}
    shrunk = boundary_round(core, borders, overlay.points, [0] * len(overlay.segments))
    grown = widened(shrunk, [NARROWEST / 2], EXACT)
    before, after = (sum(map(area, _contours(loops))) for loops in (boundary, grown))
    return grown if before - after > NARROWEST**2 else boundary


def _contours(boundary: Boundary) -> list[list[Point]]:
    return [[corner.point for corner in loop] for loop in boundary]


def _is_wide(rings: list[list[Point]]) -> bool:
    perimeter = sum(np.hypot(*(np.roll(ring, 1, axis=0) - ring).T).sum() for ring in rings)
    size = max(sum(map(area, rings)), 0)
    return bool(min(widths(size, perimeter), size**0.5) >= NARROWEST)


def _as_mapped(ring: np.ndarray, outline: Lot) -> np.ndarray:
    """In the file's coordinates. Over one building, a linear map is good enough for a message."""
    corners = outline.rings[0]
    known = np.c_[corners - corners[0], np.ones(len(corners))]
    fit = np.linalg.lstsq(known, outline.mapped[0], rcond=None)[0]
    return np.asarray((ring - corners[0]) @ fit[:2] + fit[2])
