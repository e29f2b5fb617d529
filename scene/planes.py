"""The plane of each polygon, and how far it can be trusted."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .arrays import leaders, maxima, sums, unit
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
    anchors = snapshot.points[tails[np.searchsorted(polygons, polygons)]]
    a, b = snapshot.points[tails] - anchors, snapshot.points[heads] - anchors
    fans = np.cross(a, b) / (-2 if snapshot.mirrored else 2)
    vectors = sums(polygons, fans, count)
    # The halves of a bow tie cancel. It still needs a plane, to be told where it crosses.
    largest = fans[leaders(polygons, np.linalg.norm(fans, axis=1), count)]
    cancelled = np.linalg.norm(vectors, axis=1) < 1e-3 * np.linalg.norm(largest, axis=1)
    vectors[cancelled] = largest[cancelled]
    areas = np.linalg.norm(vectors, axis=1)
    reach = maxima(polygons, np.linalg.norm(a, axis=1), count)
    doubt = reach * maxima(polygons, snapshot.tolerances[tails], count)
    return Planes(unit(vectors), areas, np.where(areas == 0, np.inf, doubt / areas))


def face_planes(snapshot: Snapshot) -> Planes:
    tails, heads = snapshot.corner_vertices, snapshot.next_vertices
    return polygon_planes(snapshot, tails, heads, snapshot.corner_faces, len(snapshot.face_starts))
