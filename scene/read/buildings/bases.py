"""How far down the body under each top reaches."""

from typing import Any

import numpy as np
from mathutils.bvhtree import BVHTree

from ....geom.arrays.ragged import maxima
from ..flat_regions import FlatRegions
from ..polygons import measure_faces
from ..snapshot import Snapshot
from .tops import Tops

DOWNWARD = -0.2  # a face whose normal is lower is an underside
# Where under a top to look, in widths from its border. The walls of a hollow house are under the
# first, and the body under a cornice is under the second.
INSETS = 0.01, 0.45


def find_bases(flat: FlatRegions, tops: Tops) -> np.ndarray:
    """The bottom of the mesh joined to each top, or its own underside if it hangs on that mesh.

    NaN for a top without walls.
    """
    snapshot = flat.snapshot
    islands, heights = snapshot.islands, snapshot.points[:, 2]
    bottoms = -maxima(islands, -heights, len(islands))
    homes = islands[flat.regions.sides.tails[flat.starts[:-1]]]
    bases = np.where(tops.feet - bottoms[homes] > tops.reaches, bottoms[homes], np.nan)
    # Only an island with several tops can have a balcony.
    is_shared = np.bincount(homes[tops.present], minlength=len(islands)) > 1
    if not is_shared.any():
        return bases
    firsts = snapshot.corner_vertices[snapshot.face_starts]
    normals = np.concatenate([measure_faces(member).normals for member in snapshot.members])
    is_raised = heights[firsts] > bottoms[islands[firsts]] + snapshot.tolerances[firsts]
    faces = np.flatnonzero((normals[:, 2] < DOWNWARD) & is_raised & is_shared[islands[firsts]])
    for island in np.unique(islands[firsts[faces]]).tolist():
        tree = _tree(snapshot, faces[islands[firsts[faces]] == island])
        for index in np.flatnonzero((homes == island) & np.isfinite(bases)).tolist():
            bases[index] = _underside(tree, tops, index, bases[index])
    return bases


def _tree(snapshot: Snapshot, faces: np.ndarray) -> Any:
    ends = np.append(snapshot.face_starts[1:], len(snapshot.corner_vertices))
    points: list[list[float]] = []
    polygons = []
    for start, end in zip(snapshot.face_starts[faces].tolist(), ends[faces].tolist()):
        polygons.append(list(range(len(points), len(points) + end - start)))
        points += snapshot.points[snapshot.corner_vertices[start:end]].tolist()
    return BVHTree.FromPolygons(points, polygons)


def _underside(tree: Any, tops: Tops, index: int, bottom: float) -> float:
    """The lowest of the undersides that are met first on the way down from the top."""
    tails, heads = tops.tails[tops.span(index)], tops.heads[tops.span(index)]
    inward = 1j * np.exp(1j * np.angle(heads - tails))
    inward *= tops.widths[index]
    lowest = start = float(tops.feet[index] - 2 * tops.tolerances[index])
    for inset in INSETS:
        for point in ((tails + heads) / 2 + inset * inward).tolist():
            hit = tree.ray_cast((point.real, point.imag, start), (0, 0, -1))[0]
            if hit is None:
                return bottom
            lowest = min(lowest, hit.z)
    return lowest
