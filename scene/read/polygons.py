"""The normal and the area of each polygon, and how far noise could turn that normal."""

from dataclasses import dataclass

import numpy as np

from ...geom.arrays.ragged import first_largest, firsts, maxima, sums
from ...geom.arrays.vectors import cross, dot, lengths, rows, unit
from .snapshot import Snapshot


@dataclass(frozen=True)
class PolygonTable:
    normals: np.ndarray  # on the side that Blender shows as the front
    areas: np.ndarray
    noise: np.ndarray  # the angle by which noise in the coordinates could turn the normal

    @property
    def slivers(self) -> np.ndarray:
        """The polygons that are too thin to have a direction."""
        return self.noise >= 1


def measure_polygons(
    snapshot: Snapshot, tails: np.ndarray, heads: np.ndarray, owners: np.ndarray, count: int
) -> PolygonTable:
    """Planes of the polygons whose sides are given, polygon after polygon."""
    sizes = np.bincount(owners, minlength=count)
    anchors = rows(snapshot.points, tails[firsts(sizes)[owners]])
    a, b = rows(snapshot.points, tails) - anchors, rows(snapshot.points, heads) - anchors
    fans = cross(a, b) * (-0.5 if snapshot.mirrored else 0.5)
    vectors, squares = sums(owners, fans, count), dot(fans, fans)
    # The halves of a bow tie cancel. It still needs a plane, to be told where it crosses.
    if (cancelled := dot(vectors, vectors) < 1e-6 * maxima(owners, squares, count)).any():
        vectors[cancelled] = fans[first_largest(owners, squares, count)[cancelled]]
    areas = lengths(vectors)
    reach = np.sqrt(maxima(owners, dot(a, a), count))
    noise = reach * maxima(owners, snapshot.tolerances[tails], count)
    return PolygonTable(unit(vectors), areas, np.where(areas == 0, np.inf, noise / areas))


def measure_faces(snapshot: Snapshot) -> PolygonTable:
    tails, heads, faces = snapshot.corner_vertices, snapshot.next_vertices, snapshot.corner_faces
    return measure_polygons(snapshot, tails, heads, faces, len(snapshot.face_starts))
