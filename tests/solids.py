"""Judge a roof with a thickness, knowing nothing of how it was built."""

from collections import Counter

import numpy as np
import shapely

SLACK = 5e-5  # of the extent


def sides(faces):
    return Counter((face[i - 1], face[i]) for face in faces for i in range(len(face)))


def rim(roof):
    """The open edges."""
    used = sides(roof.faces)
    return [side for side in used if side[::-1] not in used]


def normal(corners):
    corners = corners - corners[0]
    return np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0)


def shell_faults(roof):
    """Why the mesh is not closed with planar faces and a positive volume; quick."""
    used = sides(roof.faces)
    if max(used.values()) > 1 or any(side[::-1] not in used for side in used):
        return ["not closed"]
    if warp(roof) >= SLACK:
        return ["a face is not planar"]
    _, _, normals, anchors = _fans(roof)
    return [] if (normals * anchors).sum() > 0 else ["inside out"]


def warp(roof):
    """How far any corner is from its face's plane, as a share of the extent."""
    fans, owner, normals, _ = _fans(roof)
    off = np.abs((fans * normals[owner]).sum(axis=1)) / np.linalg.norm(normals, axis=1)[owner]
    return np.nan_to_num(off, nan=np.inf).max() / np.ptp(roof.vertices - roof.vertices[0])


def _fans(roof):
    """Each corner as seen from its face's first, and its face; each face's normal and first."""
    points = roof.vertices - roof.vertices[0]
    sizes = np.array([len(face) for face in roof.faces])
    starts, owner = np.cumsum(sizes) - sizes, np.repeat(np.arange(len(sizes)), sizes)
    tails, heads = np.array(list(sides(roof.faces))).T
    anchors = points[heads[starts]]
    fans = points[heads] - anchors[owner]
    normals = np.add.reduceat(np.cross(points[tails] - anchors[owner], fans), starts)
    return fans, owner, normals, anchors


def piercings(roof, points):
    """For each point in plan, the faces over it as (height, unit normal), from the bottom up."""
    found = [[] for _ in points]
    for face in roof.faces:
        corners = roof.vertices[list(face)]
        n = normal(corners)
        n /= np.linalg.norm(n)
        if abs(n[2]) > 1e-4:
            for i in np.flatnonzero(shapely.contains_xy(shapely.Polygon(corners[:, :2]), points)):
                found[i].append((corners[0, 2] - (points[i] - corners[0, :2]) @ n[:2] / n[2], n))
    return [sorted(hits, key=lambda hit: hit[0]) for hits in found]


def heights(roof, *points):
    """Of the highest face over each point, a hair beside it so that no edge is hit."""
    hits = piercings(roof, np.add(points, (1e-4, 2e-4)))
    return [round(found[-1][0], 2) if found else None for found in hits]


def faults(roof, rings, attached=False):
    """Going up, one must enter the solid and leave it in turn, and it must cover the footprint."""
    plan = shapely.Polygon(rings[0], rings[1:])
    if attached:
        ends = roof.vertices[np.array(rim(roof))]
        tops = shapely.multilinestrings(ends[..., :2])
        if (
            max(sides(roof.faces).values()) > 1
            or ends[..., 2].any()
            or shapely.hausdorff_distance(tops, plan.boundary, densify=0.5) > SLACK * plan.length
        ):
            return ["the open edges are not the wall tops"]
        if warp(roof) >= SLACK:
            return ["a face is not planar"]
    elif found := shell_faults(roof):
        return found
    plan_view = roof.vertices[:, :2]
    points = np.random.default_rng(0).uniform(
        plan_view.min(axis=0), plan_view.max(axis=0), (300, 2)
    )
    for hits, is_inside in zip(piercings(roof, points), shapely.contains_xy(plan, points)):
        ups = [n[2] > 0 for _, n in hits]
        ups = [False] * bool(attached and is_inside) + ups
        if ups != [False, True] * max(len(ups) // 2, is_inside):
            return ["it cuts itself or leaves a gap"]
    return []
