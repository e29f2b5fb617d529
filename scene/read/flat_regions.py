"""Regions flattened into their planes, and their borders traced into rings."""

from functools import cached_property

import numpy as np

from ...geom.arrays.keys import pair_codes, repeated
from ...geom.arrays.ragged import maxima, neighbours, sums
from ...geom.arrays.vectors import rows
from ...geom.planar.rings import rings_of, simple_rings, successors
from ...geom.tolerances import FOLD, SMALLEST, TOLERANCE, WARP
from ..failures import Failure
from ..properties.settings import Settings
from .regions import UPWARD, Regions, plane_axes
from .snapshot import Snapshot


class FlatRegions:
    """Every region projected into its plane at once, so that little is left to do for each.

    An uneven top is not level but gets a level roof. Its plane is at its highest corner.
    """

    def __init__(self, snapshot: Snapshot, regions: Regions, settings: Settings) -> None:
        self.snapshot, self.regions = snapshot, regions
        sides, labels, count = regions.sides, regions.labels, len(regions.normals)
        self.starts = starts = np.searchsorted(labels, np.arange(count + 1))
        sizes = starts[1:] - starts[:-1]

        def spread(values: np.ndarray) -> np.ndarray:
            return np.fmax.reduceat(values, starts[:-1]) - np.fmin.reduceat(values, starts[:-1])

        points = rows(snapshot.points, sides.tails)
        self.centres = sums(labels, points, count) / sizes[:, None]
        self.finite = np.isfinite(self.centres).all(axis=1)
        self.tolerances = maxima(labels, snapshot.tolerances[sides.tails], count)
        # Noise must not tilt the roof of a level plan.
        level = (spread(points[:, 2]) <= self.tolerances) & (np.abs(regions.normals[:, 2]) > 0.5)
        upright = np.sign(regions.normals) * (0, 0, 1)
        self.anchors = rows(points, starts[:-1])

        def flatten(level: np.ndarray, share: float) -> np.ndarray:
            """Returns which regions are off their planes by more than a share of their width."""
            self.axes = plane_axes(np.where(level[:, None], upright, regions.normals))
            self.tilted = bool((self.axes[:, 2] != (0, 0, 1)).any())  # or else all are the world's
            self.points = self._flattened(points)
            x, y, z = self.points.T
            return spread(z) > share * np.hypot(spread(x), spread(y)) + self.tolerances

        self.warped, self.uneven = flatten(level, WARP), np.zeros(count, bool)
        # Roofs that meet must be upright, so with Join a slight tilt is taken for an uneven top.
        least = UPWARD if settings.use_upright else np.cos(FOLD) if settings.join else np.inf
        levelled = ~level & (regions.normals[:, 2] > np.where(self.warped, UPWARD, least))
        if levelled.any():
            self.uneven = flatten(level | levelled, SMALLEST * TOLERANCE) & levelled
            self.warped &= ~levelled
        z = self.points[:, 2]
        self.heights = np.where(
            self.uneven, np.fmax.reduceat(z, starts[:-1]), sums(labels, z, count) / sizes
        )
        self.origins = self.anchors + self.heights[:, None] * self.axes[:, 2]

    def single_rings(self) -> np.ndarray:
        """The sound regions whose sides are one ring as they stand, and so need no tracing."""
        regions, stand_in = self.regions, self.snapshot.stand_in
        tails, heads = stand_in[regions.sides.tails], stand_in[regions.sides.heads]
        _, following = neighbours(np.diff(self.starts))
        is_single = self.finite & ~self.warped
        is_single[regions.labels[~regions.border | (heads != tails[following])]] = False
        is_pinch = repeated(pair_codes(regions.labels, tails, len(stand_in)))
        is_single[regions.labels[is_pinch]] = False
        is_single[list(regions.faults)] = False
        return is_single

    def rings(self, index: int) -> list[list[int]]:
        """A region's border as lists of sides, the outline first. Raises a Failure."""
        span = range(*self.starts[index : index + 2].tolist())
        self._check(index)
        rings = self._traced(span)
        if len(rings) == 1:
            return rings
        if rings:
            outline, *rest = sorted(rings, key=lambda ring: -abs(self.area(ring)))
            tolerance = self.tolerances[index]
            holes = [ring for ring in rest if not _is_crack(self.points[ring, :2], tolerance)]
            if all(self.area(hole) * self.area(outline) <= 0 for hole in holes):
                return [outline, *holes]
        if len(self.faces(index)) == 1:  # pinched or collapsed: the engine knows what to make of it
            return [list(span)]
        remedy = "make them meet edge to edge, or turn on Individual Faces"
        raise self.failure("the faces have no single outline", remedy, span[0])

    def faces(self, index: int) -> list[int]:
        """The region's faces; empty for an edge loop."""
        faces = self.regions.sides.faces[self.starts[index] : self.starts[index + 1]]
        return sorted(set(faces.tolist()) - {-1})

    def area(self, ring: list[int]) -> float:
        return float(self._areas[ring].sum())

    @property
    def areas(self) -> np.ndarray:
        """Of each region."""
        return np.abs(np.nan_to_num(sums(self.regions.labels, self._areas, len(self.origins))))

    def failure(self, cause: str, remedy: str, side: int, edge: bool = False) -> Failure:
        sides = self.regions.sides
        position = self.snapshot.world(self.snapshot.points[sides.tails[side]])
        culprits = [int(sides.edges[side])] if edge else []
        return Failure(cause, remedy, position=position, culprits=culprits)

    def not_flat(self, index: int) -> Failure:
        start, end = self.starts[index : index + 2]
        points = self.snapshot.points[self.regions.sides.tails[start:end]]
        offsets = np.abs((points - self.centres[index]) @ self.regions.normals[index])
        plan = self.snapshot.members[self.snapshot.members_of(self.regions.sides.edges[start])]
        remedy = f"move its {'points' if plan.is_curve else 'corners'} into one plane"
        return self.failure("the footprint is not flat", remedy, start + offsets.argmax())

    def _traced(self, span: range) -> list[list[int]]:
        """Rings of the border's sides that pass no vertex twice; none if it does not close."""
        ends, border = self._links
        sides = [side for side in span if border[side]]
        # The rings of one region touch like the branches of a tree, so any way on will do there.
        following = successors([ends[side] for side in sides], None)
        if len(following) < len(sides):
            return []
        walks = [[sides[index] for index in walk] for walk in rings_of(following)]
        return [
            [walk[index] for index in part]
            for walk in walks
            for part in simple_rings([ends[side][0] for side in walk])
        ]

    def _check(self, index: int) -> None:
        if not self.finite[index]:
            raise Failure("a coordinate is not a number", "move or delete that vertex")
        if index in self.regions.faults:
            raise self.regions.faults[index]
        if self.warped[index]:
            raise self.not_flat(index)

    def _flattened(self, points: np.ndarray) -> np.ndarray:
        labels = self.regions.labels
        points = points - rows(self.anchors, labels)
        return np.einsum("ijk,ik->ij", rows(self.axes, labels), points) if self.tilted else points

    @cached_property
    def _links(self) -> tuple[list[list[int]], list[bool]]:
        # Tracing goes side by side, where lists are several times faster than arrays.
        sides, stand_in = self.regions.sides, self.snapshot.stand_in
        ends = stand_in[np.transpose([sides.tails, sides.heads])]
        return ends.tolist(), self.regions.border.tolist()

    @cached_property
    def _areas(self) -> np.ndarray:
        ends = self._flattened(rows(self.snapshot.points, self.regions.sides.heads))
        return (self.points[:, 0] * ends[:, 1] - self.points[:, 1] * ends[:, 0]) / 2


def _is_crack(ring: np.ndarray, tolerance: float) -> bool:
    """Whether a hole is only the line along which faces meet without sharing their vertices."""
    offsets = ring - ring[0]
    x, y = offsets[np.abs(offsets).sum(axis=1).argmax()]
    return bool(np.abs(offsets @ (y, -x)).max() <= tolerance * np.hypot(x, y))
