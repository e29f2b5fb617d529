"""Read the caller's rings, and move them into the unit square."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays.dtypes import Floats
from ..errors import FootprintError
from ..option_row import read_length
from ..planar.predicates import Point
from ..tolerances import FINEST, GRAIN, TOLERANCE, ULPS

Rings = Sequence[ArrayLike] | Floats

MAX_CORNERS = 500_000
NEVER_CLOSES = "the roof never closes, as only gables surround the part"
SHAPE = "pass a list of rings, the outline first, each a list of (x, y) corners"


@dataclass(frozen=True)
class Outline:
    """The corners as given, and in local coordinates: `(corner − origin) / unit`."""

    corners: Floats
    rings: list[range]  # the corners of each ring, and so its edges
    points: list[Point]
    origin: Point
    unit: float  # a power of two, so that scaling is exact
    tolerance: float  # local; points closer than this are one
    finest: float  # local; the least that the tolerance may be lowered to
    is_directed: bool = False  # the engine made these rings, each with the inside on its left

    def refusal(
        self, cause: str, remedy: str, point: Point, edges: Iterable[int]
    ) -> FootprintError:
        position = self.origin[0] + point[0] * self.unit, self.origin[1] + point[1] * self.unit
        return FootprintError(cause, remedy, position, edges)

    def never_closes(self, point: Point, gables: Iterable[int]) -> FootprintError:
        remedy = "give one of those edges a pitch, or set a height limit"
        return self.refusal(NEVER_CLOSES, remedy, point, gables)

    def restore(self, nodes: Floats) -> Floats:
        """(n, 3) local points in the caller's coordinates."""
        return np.asarray(np.rint(nodes / GRAIN) * (self.unit * GRAIN) + (*self.origin, 0.0))

    def ring_of(self, edge: int) -> int:
        return bisect_right(self.rings, edge, key=lambda ring: ring.start) - 1

    def ends(self, edge: int) -> tuple[int, int]:
        ring = self.rings[self.ring_of(edge)]
        return edge, edge + 1 if edge + 1 in ring else ring.start

    def middle(self, edge: int) -> Point:
        a, b = (self.points[corner] for corner in self.ends(edge))
        return (a[0] + b[0]) / 2, (a[1] + b[1]) / 2


def ring_sizes(rings: Rings) -> list[int]:
    try:
        return [len(ring) for ring in rings]  # type: ignore[arg-type]
    except TypeError:
        raise FootprintError("the footprint is not a list of rings", SHAPE) from None


def read_outline(rings: Rings, tolerance: float | None) -> Outline:
    tolerance = 0.0 if tolerance is None else read_length(tolerance, "tolerance", may_be_zero=True)
    sizes = ring_sizes(rings)
    if not sizes:
        raise FootprintError("the footprint has no outline", SHAPE)
    if sum(sizes) > MAX_CORNERS:
        raise FootprintError(
            f"the footprint has {sum(sizes):,} corners",
            f"simplify or divide it to at most {MAX_CORNERS:,}",
        )
    spans = [range(end - size, end) for size, end in zip(sizes, accumulate(sizes))]
    corners = np.concatenate([_read_ring(ring, n, spans[n]) for n, ring in enumerate(rings)])
    if not np.isfinite(corners).all():
        raise _not_finite(corners, spans)
    xs, ys = corners.T.tolist()  # for a building's few corners, quicker than numpy
    left, low, right, high = min(xs), min(ys), max(xs), max(ys)
    extent = max(right - left, high - low)
    if not 1e-100 < extent < 1e100:
        cause = "the outline has no area" if extent < 1 else "the footprint is over 1e100 wide"
        raise FootprintError(cause, "check its coordinates", (left, low), spans[0])
    unit = 2.0 ** math.frexp(extent)[1]
    noise = max(ULPS * math.ulp(max(-left, -low, right, high)), tolerance)
    points = [((x - left) / unit, (y - low) / unit) for x, y in zip(xs, ys)]
    usual, finest = max(TOLERANCE * extent, noise) / unit, max(FINEST * extent, noise) / unit
    return Outline(corners, spans, points, (left, low), unit, usual, finest)


def directed_outline(rings: Rings, tolerance: float) -> Outline:
    """Rings of the engine's own making: any number of parts, with the inside on the left."""
    outline = read_outline(rings, tolerance)
    return replace(outline, finest=outline.tolerance, is_directed=True)


def _read_ring(ring: Any, number: int, edges: range) -> Floats:
    name = f"hole {number}" if number else "the outline"
    try:
        corners = np.asarray(ring, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise FootprintError(f"{name} is not a list of corners", SHAPE) from None
    if corners.size and (corners.ndim != 2 or corners.shape[1] not in (2, 3)):
        raise FootprintError(f"{name} is not a list of corners", SHAPE)
    if len(corners) < 3 or not corners.size:
        position = (float(corners[0, 0]), float(corners[0, 1])) if corners.size else None
        raise FootprintError(f"{name} has no area", "give it three corners", position, edges)
    return corners[:, :2]


def _not_finite(corners: Floats, rings: list[range]) -> FootprintError:
    corner = int(np.flatnonzero(~np.isfinite(corners).all(axis=1))[0])
    ring = next(ring for ring in rings if corner in ring)
    x, y = corners[corner].tolist()
    edges = corner, ring[ring.index(corner) - 1]
    return FootprintError(f"corner {corner} is not finite", "correct or remove it", (x, y), edges)
