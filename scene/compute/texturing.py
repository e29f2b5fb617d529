"""The last step for new pieces: UVs in metres, and gables that continue the walls under them."""

from __future__ import annotations

import numpy as np

from ...geom import FaceKind
from ...geom.arrays.ragged import first_largest, neighbours, owners, ranges, sums
from ...geom.arrays.vectors import cross, dot, lengths, unit
from ...geom.survey import level_lines
from ..read.footprints import MeshFootprints
from .pieces import FACE
from .roofs import ComputedRoofs

PAIRS = 200_000  # of a gable and a wall that are compared at a time
# Below this cosine of the angle between them, a gable lies across a wall and not along it.
ALONG = 0.5


def texture(computed: ComputedRoofs, footprints: MeshFootprints, metres: float) -> None:
    """Changes the pieces, which must still be in the snapshot's space. Call it once."""
    arrays = computed.pieces.arrays
    arrays["uvs"] *= metres
    if not footprints.settings.match_walls:
        return
    found, buildings = footprints.wall_faces, np.array(computed.indices)
    walls, starts = footprints.walls_of(buildings)
    is_faced = found.materials[walls] != 0
    homes = owners(np.diff(starts, append=len(walls)))[is_faced]
    walls, counts = walls[is_faced], np.bincount(homes, minlength=len(buildings))
    pieces = owners(computed.pieces.table["counts"][:, FACE])
    faces = np.flatnonzero((arrays["face_kinds"] == FaceKind.GABLE) & (counts[pieces] > 0))
    if not len(faces):
        return
    gables, pieces = _Gables(arrays, faces), pieces[faces]
    firsts, counts = np.searchsorted(homes, pieces), counts[pieces]
    tails = footprints.snapshot.points[footprints.walls.tails[walls]]
    steps = footprints.snapshot.points[footprints.walls.heads[walls]] - tails
    runs = np.flatnonzero(np.diff(counts.cumsum() // PAIRS)) + 1
    chosen = np.concatenate(
        [
            gables.nearest(run, firsts[run], counts[run], tails, steps)
            for run in np.split(np.arange(len(faces)), runs)
        ]
    )
    walls = walls[chosen]
    arrays["face_walls"][faces] = found.materials[walls]
    ups = footprints.flat.axes[footprints.owners[walls], 2]
    places = gables.unfolded(tails[chosen], unit(steps[chosen]), ups)
    uvs = np.einsum("ci,cij->cj", places, found.uv_maps[walls][gables.owners])
    is_known = np.isfinite(uvs).all(axis=1)
    arrays["uvs"][gables.corners[is_known]] = uvs[is_known]


class _Gables:
    def __init__(self, arrays: dict[str, np.ndarray], faces: np.ndarray) -> None:
        starts, count = arrays["face_starts"], len(faces)
        sizes = np.diff(starts, append=len(arrays["uvs"]))[faces]
        self.corners, self.owners = ranges(starts[faces], sizes), owners(sizes)
        self.points = arrays["points"][arrays["corner_vertices"][self.corners]]
        centres = sums(self.owners, self.points, count) / sizes[:, None]
        spokes = self.points - centres[self.owners]
        self.normals = unit(sums(self.owners, cross(spokes, spokes[neighbours(sizes)[1]]), count))
        self.feet = centres  # the middle of each, at its lowest level
        self.feet[:, 2] = np.minimum.reduceat(self.points[:, 2], sizes.cumsum() - sizes)

    def nearest(
        self,
        gables: np.ndarray,
        firsts: np.ndarray,
        counts: np.ndarray,
        tails: np.ndarray,
        steps: np.ndarray,
    ) -> np.ndarray:
        """For each of these gables the nearest of its range of walls, favouring parallel ones."""
        pair, walls = owners(counts), ranges(firsts, counts)
        offsets, steps = self.feet[gables][pair] - tails[walls], steps[walls]
        shares = (dot(offsets, steps) / dot(steps, steps)).clip(0, 1)
        distances = lengths(offsets - shares[:, None] * steps)
        across = np.abs(dot(self.normals[gables][pair], unit(steps)))
        costs = np.nan_to_num(distances * (1 + 3 * across))
        return np.asarray(walls[first_largest(pair, -costs, len(gables))])

    def unfolded(self, tails: np.ndarray, headings: np.ndarray, ups: np.ndarray) -> np.ndarray:
        """For each corner 1, how far it is along its wall and how far above, without stretching."""
        along = headings - self.normals * dot(headings, self.normals)[:, None]
        is_across = lengths(along) < ALONG
        along[is_across] = np.pad(level_lines(self.normals[is_across]), ((0, 0), (0, 1)))
        along = unit(along)
        upward = cross(self.normals, along)
        upward[dot(upward, ups) < 0] *= -1
        offsets = self.points - tails[self.owners]
        distances = (dot(offsets, axis[self.owners]) for axis in (along, upward))
        return np.column_stack([np.ones(len(offsets)), *distances])
