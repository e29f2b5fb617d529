"""The surfaces of a roof that is a row of planes."""

from collections.abc import Sequence

from ...footprint.outline import Outline
from ...planar.clip import clipped
from ...planar.offsets import Boundary, Line, boundary_round, widened
from ...planar.overlay import Overlay
from ...planar.predicates import Point, left_normal, turn
from ...tolerances import OVERLAY_REACH
from ..planes import Band
from ..site import Site
from ..terrain import Terrain
from .decks import Surface

MARGIN = 1 / 8  # of the site's unit: how far the lines between bands pass beyond the body


def placed_bands(bands: Sequence[Band], outline: Outline, site: Site) -> list[Band]:
    """From the outline's local coordinates to the site's."""
    x, y = ((there - here) / outline.unit for there, here in zip(site.origin, outline.origin))
    scale = outline.unit / site.unit

    def line(start: Point, end: Point, edge: int) -> Line:
        nx, ny = left_normal(start, end)
        a, b = (
            ((u - x + past * ny) * scale, (v - y - past * nx) * scale)
            for (u, v), past in ((start, -MARGIN), (end, MARGIN))
        )
        return Line(a, b, edge)

    return [
        Band(slant._replace(z0=slant.height((x, y)) * outline.unit / site.unit), end and line(*end))
        for slant, end in bands
    ]


def risers_of(bands: Sequence[Band]) -> list[Line]:
    """The upright faces between bands, each with the higher one on its left."""
    return [end for _, end in bands if end and end.edge >= 0]


def band_surfaces(
    bands: Sequence[Band],
    body: Boundary,
    overhangs: Sequence[float],
    thickness: float,
    limit: float | None,
    tolerance: float,
) -> tuple[Surface, Surface | None]:
    """The underside and the top; None for a top that is the underside lifted.

    Each band overhangs its own walls only, so that no strip of it hangs beside the next one's.
    """
    radius, whole = OVERLAY_REACH * tolerance, Terrain()
    ends = [end for _, end in bands if end]
    for index, share in enumerate(_shares(body, ends, len(overhangs), radius)):
        borders = [(ends[index].start, ends[index].end)] if index < len(ends) else []
        borders += [(ends[index - 1].end, ends[index - 1].start)] if index else []
        for loop in widened(share, [*overhangs, 0.0], radius):
            ring = [corner.point for corner in loop]
            for a, b in borders:
                ring = clipped(ring, [turn(a, b, point) for point in ring])
            whole.patches += [(bands[index].slant, ring)] if ring else []
    underside = Surface(whole.capped(limit), limit)
    if not (limit and thickness):
        return underside, None
    return underside, Surface(whole.lifted(thickness).capped(limit + thickness), limit + thickness)


def _shares(body: Boundary, ends: Sequence[Line], cut: int, radius: float) -> list[Boundary]:
    """The body's part in each band. The sides along the `ends` get the edge `cut`."""
    if not ends:
        return [body]
    overlay = Overlay([], radius)
    for loop in body:
        overlay.add_ring([corner.point for corner in loop], 0)
    # One box lies beyond each end, so the number of those over a cell is its band's.
    nx, ny = left_normal(ends[0].end, ends[0].start)
    for label, (a, b, _) in enumerate(ends, 1):
        far = [(x + 2 * nx, y + 2 * ny) for x, y in (ends[-1].start, ends[-1].end)]
        overlay.add_ring([b, a, *far], label)
    edges = [corner.edge for loop in body for corner in loop] + [cut] * (4 * len(ends))
    borders, cells = overlay.borders(), [set[int]() for _ in range(len(ends) + 1)]
    for border in borders:
        for ring, cover in zip(border.rings, (border.left, border.right)):
            if 0 in cover:
                cells[max(cover)].add(ring)
    return [boundary_round(own, borders, overlay.points, edges) for own in cells]
