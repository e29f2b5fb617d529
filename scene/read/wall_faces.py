"""The faces that hang from the footprints' sides: their materials, and how their UVs run."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...geom.arrays.keys import hashes
from ...geom.arrays.ragged import first_largest, owners, ranges, sums
from ...geom.arrays.vectors import cross, dot, lengths, unit
from .polygons import measure_polygons
from .regions import SideArrays
from .snapshot import Snapshot
from .textures import Textures

STEEP = 0.2  # the sine of the least angle by which a wall falls away from its footprint


@dataclass(frozen=True)
class WallFaces:
    """A row for each side."""

    materials: np.ndarray  # a `material_code`; 0 if no face hangs from the side
    # The UV at its tail, then the change for each unit along it and up the wall. NaN if unknown.
    uv_maps: np.ndarray

    def fingerprints(self) -> np.ndarray:
        return hashes(self.materials, *np.nan_to_num(self.uv_maps, nan=np.inf).reshape(-1, 6).T)


def find_wall_faces(snapshot: Snapshot, sides: SideArrays, ups: np.ndarray) -> WallFaces:
    """`ups` has for each side the direction in which its roof rises."""
    count, textures = len(sides.tails), _merged_textures(snapshot)
    found = WallFaces(np.zeros(count, np.int32), np.full((count, 3, 2), np.nan))
    mine, corners = _corners_along(snapshot, sides)
    tails, heads, faces = snapshot.corner_vertices, snapshot.next_vertices, snapshot.corner_faces
    if not len(mine):
        return found
    normals = measure_polygons(snapshot, tails, heads, faces, len(snapshot.face_starts)).normals
    steps = snapshot.points[heads[corners]] - snapshot.points[tails[corners]]
    # Out of the face across that side, whichever way the face is wound.
    outward = unit(cross(steps, normals[faces[corners]])) * (-1 if snapshot.mirrored else 1)
    rises = dot(outward, ups[mine])
    best = first_largest(mine, rises, count)
    best = best[(best >= 0) & (rises[best] > STEEP)]
    mine, corners = mine[best], corners[best]
    found.materials[mine] = textures.materials[faces[corners]]
    found.uv_maps[mine] = _uv_maps(snapshot, textures.uvs, sides[mine], corners, outward[best])
    return found


def _merged_textures(snapshot: Snapshot) -> Textures:
    """A curve or a text has none."""
    each = [
        member.textures
        or Textures(
            np.zeros(len(member.face_starts), np.int32),
            np.full((len(member.corner_vertices), 2), np.nan),
        )
        for member in snapshot.members
    ]
    materials = np.concatenate([textures.materials for textures in each])
    return Textures(materials, np.concatenate([textures.uvs for textures in each], dtype=float))


def _corners_along(snapshot: Snapshot, sides: SideArrays) -> tuple[np.ndarray, np.ndarray]:
    """Pairs of a side and a face corner whose edge is in the same place."""
    keys = snapshot.edge_keys(snapshot.corner_vertices, snapshot.next_vertices)
    order, wanted = keys.argsort(kind="stable"), snapshot.edge_keys(sides.tails, sides.heads)
    starts, ends = (np.searchsorted(keys[order], wanted, end) for end in ("left", "right"))
    return owners(ends - starts), order[ranges(starts, ends - starts)]


def _uv_maps(
    snapshot: Snapshot, uvs: np.ndarray, sides: SideArrays, corners: np.ndarray, ups: np.ndarray
) -> np.ndarray:
    """Exact along the top of each wall, and fitted to the wall's other corners."""
    points, faces, count = snapshot.points, snapshot.corner_faces[corners], len(corners)
    starts = snapshot.face_starts[faces]
    sizes = np.diff(snapshot.face_starts, append=len(uvs))[faces]
    following = starts + (corners + 1 - starts) % sizes
    is_along = (
        snapshot.stand_in[snapshot.corner_vertices[corners]] == snapshot.stand_in[sides.tails]
    )
    tails, heads = np.where(is_along, (corners, following), (following, corners))
    steps = points[sides.heads] - points[sides.tails]
    along = (uvs[heads] - uvs[tails]) / lengths(steps)[:, None]

    wall, others = owners(sizes), ranges(starts, sizes)
    offsets = points[snapshot.corner_vertices[others]] - points[sides.tails][wall]
    runs, heights = dot(offsets, unit(steps)[wall]), dot(offsets, ups[wall])
    rest = uvs[others] - uvs[tails][wall] - runs[:, None] * along[wall]
    upward = sums(wall, rest * heights[:, None], count) / sums(wall, heights**2, count)[:, None]
    return np.stack([uvs[tails], along, upward], axis=1)
