"""The plane of each polygon, and how far it can be trusted."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...geom.arrays.vectors import cross, lengths, rows
from ..arrays import dot, leaders, maxima, offsets, sums, unit
from .snapshot import Snapshot


@dataclass(frozen=True)
class Planes:
    normals: np.ndarray  # on the side that Blender shows as the front
    areas: np.ndarray
    play: np.ndarray  # the angle by which noise in the coordinates could turn the normal

    @property
    def slivers(self) -> np.ndarray:
        """The polygons that are too thin to have a direction."""
        return self.play >= 1


def polygon_planes(
    snapshot: Snapshot, tails: np.ndarray, heads: np.ndarray, polygons: np.ndarray, count: int
) -> Planes:
    """Planes of the polygons whose sides are given, polygon after polygon."""
    sizes = np.bincount(polygons, minlength=count)
    anchors = rows(snapshot.points, tails[offsets(sizes)[polygons]])
    a, b = rows(snapshot.points, tails) - anchors, rows(snapshot.points, heads) - anchors
    fans = cross(a, b) * (-0.5 if snapshot.mirrored else 0.5)
    vectors, squares = sums(polygons, fans, count), dot(fans, fans)
    # The halves of a bow tie cancel. It still needs a plane, to be told where it crosses.
    if (cancelled := dot(vectors, vectors) < 1e-6 * maxima(polygons, squares, count)).any():
        vectors[cancelled] = fans[leaders(polygons, squares, count)[cancelled]]
    areas = lengths(vectors)
    reach = np.sqrt(maxima(polygons, dot(a, a), count))
    doubt = reach * maxima(polygons, snapshot.tolerances[tails], count)
    return Planes(unit(vectors), areas, np.where(areas == 0, np.inf, doubt / areas))


def face_planes(snapshot: Snapshot) -> Planes:
    tails, heads = snapshot.corner_vertices, snapshot.next_vertices
    return polygon_planes(snapshot, tails, heads, snapshot.corner_faces, len(snapshot.face_starts))
