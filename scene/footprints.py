"""Footprints: regions traced into flat rings for the engine, with the way back to the mesh."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import chain, pairwise

import numpy as np

from . import marks
from .arrays import maxima, sums
from .failures import Failure
from .regions import WARP, Regions, Sides, frames
from .rings import cycles, is_crack
from .settings import Settings
from .snapshot import Snapshot


@dataclass(frozen=True)
class Footprint:
    rings: list[np.ndarray]  # the outline, then the holes, in the footprint's plane
    weights: np.ndarray  # for each side, its speed
    tolerance: float
    origin: np.ndarray  # the plane, in the snapshot's space
    axes: np.ndarray  # rows: x, y and the direction in which the roof rises
    walls: Sides  # ring after ring
    covered: list[Sides]  # the holes that the roof ignores, clockwise from above
    faces: list[int]  # none for an edge loop

    def lift(self, points: np.ndarray) -> np.ndarray:
        """From the footprint's coordinates, with or without heights, to the snapshot's."""
        return points @ self.axes[: points.shape[-1]] + self.origin


def read_footprints(
    snapshot: Snapshot, regions: Regions, settings: Settings
) -> tuple[list[Footprint], list[Failure]]:
    flat = _Flattened(snapshot, regions, settings)
    footprints, failures = [], []
    for index, (start, end) in enumerate(pairwise(flat.starts)):
        faces = sorted(set(flat.faces[start:end]) - {-1})
        try:
            footprints.append(flat.footprint(index, range(start, end), faces))
        except Failure as fault:
            loop = [] if faces else regions.sides.edges[start:end].tolist()
            failures.append(replace(fault, source=snapshot.name, faces=faces, loop=loop))
    return footprints, failures


class _Flattened:
    """Every region projected into its plane at once, so that little is left to do for each."""

    def __init__(self, snapshot: Snapshot, regions: Regions, settings: Settings) -> None:
        self.snapshot, self.regions, self.settings = snapshot, regions, settings
        sides, labels, count = regions.sides, regions.labels, len(regions.normals)

        def spread(values: np.ndarray) -> np.ndarray:
            return maxima(labels, values, count) + maxima(labels, -values, count)

        points = snapshot.points[sides.tails]
        starts = np.searchsorted(labels, np.arange(count + 1))
        self.finite = np.isfinite(sums(labels, points.sum(axis=1), count))
        self.tolerances = maxima(labels, snapshot.tolerances[sides.tails], count)
        # Noise must not tilt the roof of a level plan.
        level = (spread(points[:, 2]) <= self.tolerances) & (np.abs(regions.normals[:, 2]) > 0.5)
        upright = np.sign(regions.normals) * (0, 0, 1)
        self.axes = frames(np.where(level[:, None], upright, regions.normals))
        anchors = points[starts[:-1]]
        self.points, ends = (
            np.einsum("ijk,ik->ij", self.axes[labels], x - anchors[labels])
            for x in (points, snapshot.points[sides.heads])
        )
        x, y, z = self.points.T
        self.heights = sums(labels, z, count) / np.diff(starts)
        self.origins = anchors + self.heights[:, None] * self.axes[:, 2]
        self.warped = spread(z) > WARP * np.hypot(spread(x), spread(y)) + self.tolerances
        self.marks = snapshot.marks.walls(settings.pitch, sides.edges, sides.corners, sides.faces)
        self.speeds = marks.speeds(*self.marks)
        # Tracing goes side by side, where lists are several times faster than arrays.
        self.starts, self.faces = starts.tolist(), sides.faces.tolist()
        self.tails = snapshot.welded[sides.tails].tolist()
        self.heads = snapshot.welded[sides.heads].tolist()
        self.border = regions.border.tolist()
        self.areas = ((x * ends[:, 1] - y * ends[:, 0]) / 2).tolist()

    def footprint(self, index: int, span: range, faces: list[int]) -> Footprint:
        self._check(index, span)
        outline, *holes = self._rings(span, len(faces), self.tolerances[index])
        covered = holes if self.settings.ignore_holes else []
        rings = [outline] if self.settings.ignore_holes else [outline, *holes]
        order = np.array(list(chain.from_iterable(rings)))
        weights = self.speeds[order]
        if (wrong := np.isnan(weights)).any():
            side = order[wrong.argmax()]
            pitches, factors = self.marks
            raise self._failure(*marks.complaint(pitches[side], factors[side]), side, edge=True)
        return Footprint(
            rings=[self.points[ring, :2] for ring in rings],
            weights=weights,
            tolerance=float(self.tolerances[index]),
            origin=self.origins[index],
            axes=self.axes[index],
            walls=self.regions.sides[order],
            covered=[
                self.regions.sides[np.array(hole[:: 1 if self._area(hole) < 0 else -1])]
                for hole in covered
            ],
            faces=faces,
        )

    def _check(self, index: int, span: range) -> None:
        if not self.finite[index]:
            raise Failure("a coordinate is not a number", "move or delete that vertex")
        if index in self.regions.faults:
            raise self.regions.faults[index]
        if self.warped[index]:
            offsets = np.abs(self.points[span.start : span.stop, 2] - self.heights[index])
            remedy = "move its corners into one plane"
            raise self._failure("the footprint is not flat", remedy, span[offsets.argmax()])

    def _rings(self, span: range, faces: int, tolerance: float) -> list[list[int]]:
        """The region's border as lists of sides, the outline first."""
        rings = cycles([side for side in span if self.border[side]], self.tails, self.heads)
        if rings is not None and len(rings) == 1:
            return rings
        if rings:
            outline, *rest = sorted(rings, key=lambda ring: -abs(self._area(ring)))
            holes = [ring for ring in rest if not is_crack(self.points[ring, :2], tolerance)]
            if all(self._area(hole) * self._area(outline) <= 0 for hole in holes):
                return [outline, *holes]
        if faces == 1:  # pinched or collapsed: the engine knows what to make of it
            return [list(span)]
        remedy = "make them meet edge to edge, or turn on Individual Faces"
        raise self._failure("the faces have no single outline", remedy, span[0])

    def _area(self, ring: list[int]) -> float:
        return float(sum(self.areas[side] for side in ring))

    def _failure(self, cause: str, remedy: str, side: int, edge: bool = False) -> Failure:
        sides = self.regions.sides
        position = self.snapshot.world(self.snapshot.points[sides.tails[side]])
        culprits = [int(sides.edges[side])] if edge else []
        return Failure(cause, remedy, position=position, culprits=culprits)
