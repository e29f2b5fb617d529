"""Cast rays at a dressed roof, knowing nothing of how it was dressed."""

import numpy as np
import shapely
import solids

from roofwright.geom import FaceKind, dress_roof
from roofwright.geom.details.coverings import COVERINGS

MITRED = {"join_style": "mitre", "mitre_limit": 50}
ALL = {"ridge_caps": True, "gutters": True, "bargeboards": True}


def trial(rng, roof, parts):
    """All the details, with some covering."""
    covering = rng.choice([name for name, kind in COVERINGS.items() if kind.section])
    options = {"eaves": rng.choice(["OPEN", "BOXED"]), "rafters": rng.random() < 0.5, **ALL}
    return dress_roof(roof, parts, covering=covering, wear=rng.choice([0, 0.3, 1]), **options)


def triangles(mesh):
    """An (n, 3, 3) array, from fans."""
    starts, counts = mesh.face_sizes.cumsum() - mesh.face_sizes, mesh.face_sizes - 2
    first = starts.repeat(counts)
    second = first + 1 + np.arange(len(first)) - (counts.cumsum() - counts).repeat(counts)
    return mesh.vertices[mesh.corner_vertices[np.c_[first, second, second + 1]]]


def instances(tiles, points):
    """These points of the tile's mesh, for each instance."""
    placed = points.reshape(-1, 3) * tiles.scales[:, None]
    for axis, angles in enumerate(tiles.rotations.T):
        a, b = (axis + 1) % 3, (axis + 2) % 3
        turned = (placed[..., a] + 1j * placed[..., b]) * np.exp(1j * angles)[:, None]
        placed[..., a], placed[..., b] = turned.real, turned.imag
    return (placed + tiles.locations[:, None]).reshape(-1, *points.shape[1:])


def covering(details, names=("CUT_TILES", "CAPS", "FLASHING")):
    parts = [triangles(details.meshes[name]) for name in names if name in details.meshes]
    return np.concatenate([*parts, instances(details.tiles, triangles(details.tiles.mesh))])


def hits(faces, points):
    """Each point with each upward triangle over or under it, and the height there."""
    cell = 0.25
    plans = faces[..., 0] + 1j * faces[..., 1]
    is_up = ((plans[:, 1] - plans[:, 0]).conj() * (plans[:, 2] - plans[:, 0])).imag > 1e-12
    faces, plans = faces[is_up], plans[is_up]
    # Most triangles are small, and near no point.
    near = {
        (x + i, y + j) for x, y in (points // cell).tolist() for i in (-1, 0, 1) for j in (-1, 0, 1)
    }
    is_near = np.isin(
        plans[:, 0].real // cell + 1j * (plans[:, 0].imag // cell), [complex(*c) for c in near]
    )
    is_kept = is_near | (abs(plans - plans[:, :1]).max(axis=1) > cell)
    faces, plans = faces[is_kept], plans[is_kept]
    boxes = shapely.box(*faces[..., :2].min(axis=1).T, *faces[..., :2].max(axis=1).T)
    found, rows = shapely.STRtree(shapely.points(points)).query(boxes)
    spokes = plans[found] - (points @ (1, 1j))[rows, None]
    shares = (np.roll(spokes, -1, axis=1).conj() * np.roll(spokes, -2, axis=1)).imag
    is_in = (shares >= 0).all(axis=1)
    heights = (shares * faces[found, :, 2]).sum(axis=1) / shares.sum(axis=1)
    return rows[is_in], heights[is_in]


def slope_points(roof, rng, count):
    """For each slope that is not tiny, points spread over it."""
    for face, kind in zip(roof.faces, roof.face_kinds):
        corners = roof.vertices[list(face)]
        plan, normal = shapely.Polygon(corners[:, :2]), solids.normal(corners)
        if kind == FaceKind.SLOPE and plan.is_valid and plan.area > 0.1:
            parts = shapely.get_parts(shapely.constrained_delaunay_triangles(plan))
            chosen = rng.choice(
                len(parts), count, p=shapely.area(parts) / shapely.area(parts).sum()
            )
            ends = shapely.get_coordinates(parts).reshape(-1, 4, 2)[chosen, :3]
            points = (rng.dirichlet([1, 1, 1], count)[..., None] * ends).sum(axis=1)
            heights = corners[0, 2] - (points - corners[0, :2]) @ normal[:2] / normal[2]
            yield np.c_[points, heights], np.linalg.norm(normal) / normal[2]


def has_double(mesh):
    """Whether a face has a vertex twice, or the vertices of another. Blender refuses both."""
    faces = np.split(mesh.corner_vertices, mesh.face_sizes.cumsum()[:-1])
    return sum(map(len, {frozenset(face.tolist()) for face in faces})) < mesh.face_sizes.sum()


def faults(roof, details, count=300):
    """Bald slopes, details outside the outline, and lengths that disagree with the quantities."""
    found, slopes = [], list(slope_points(roof, np.random.default_rng(0), count))
    faces = covering(details)
    if slopes:
        points = np.concatenate([own for own, _ in slopes])
        secants = np.repeat([secant for _, secant in slopes], count)
        rows, heights = hits(faces, points[:, :2])
        above = heights - points[rows, 2]
        is_hidden = (
            np.bincount(rows[(above > 0) & (above < 0.25 * secants[rows])], minlength=len(points))
            > 0
        )
        if (least := is_hidden.reshape(-1, count).mean(axis=1).min()) < 0.99:
            found.append(f"only {least:.1%} of a slope is covered")
    plans = [shapely.Polygon(roof.vertices[list(face), :2]) for face in roof.faces]
    outline = shapely.union_all([plan.buffer(1e-3, **MITRED) for plan in shapely.make_valid(plans)])
    # The first course reaches into the gutter, by 5 cm or by its own height.
    reach = 0.015 + max(0.05, details.tiles.mesh.vertices[:, 2].max() + 0.02)
    allowed = {"GUTTERS": 0.45, "TIMBERS": 0.02, "BOARDS": 0.02}
    vertices = {name: mesh.vertices for name, mesh in details.meshes.items()}
    vertices["tiles"] = instances(details.tiles, details.tiles.mesh.vertices)
    for name, points in vertices.items():
        # Past a corner it may go as far as its mitre, or as that of a square corner.
        room = outline.buffer(allowed.get(name, reach), **MITRED)
        room |= shapely.MultiPoint(roof.vertices[:, :2]).buffer(allowed.get(name, reach) * 2**0.5)
        if not shapely.contains_xy(room, points[:, :2]).all():
            far = shapely.distance(outline, shapely.points(points[:, :2])).max()
            found.append(f"{name} is {far:.2f} outside the outline")
    found += [f"{name} has a double" for name, mesh in details.meshes.items() if has_double(mesh)]
    order, measured = details.order, roof.quantities
    wanted = measured.ridges + measured.hips, measured.eaves, measured.valleys, measured.rakes
    lengths = order.cap_length, order.gutter_length, order.lining_length, order.bargeboard_length
    if not np.allclose(lengths, wanted, 1e-3, 1e-2):
        found.append(f"the lengths are {lengths}, and not {wanted}")
    return found
