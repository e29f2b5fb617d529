"""Random buildings of several parts, and judges of their roofs that use manifold3d."""

import math

import manifold3d
import numpy as np
import shapely
import solids

from roofwright.geom import Part

GROUND = -50.0


def box(west, east, south, north):
    return [[(west, south), (east, south), (east, north), (west, north)]]


def random_parts(rng, styles, buildings=1):
    """Blocks on a grid of half metres, so that walls are flush and eaves and ridges tie."""
    length, depth = rng.randint(16, 32) / 2, rng.randint(12, 20) / 2
    plans = [shapely.box(0, 0, length, depth)]
    for _ in range(rng.randint(1, 4)):
        west, south, east, north = rng.choice(plans).bounds
        wide, deep = rng.randint(4, 16) / 2, rng.randint(4, 16) / 2
        x = rng.choice([west, east, west - wide, east - wide, west + rng.randint(-3, 12) / 2])
        y = rng.choice([south, north, south - deep, north - deep, south + rng.randint(-3, 12) / 2])
        plan = shapely.box(x, y, x + wide, y + deep)
        if rng.random() < 0.2:
            plan = shapely.affinity.rotate(plan, rng.choice([45, rng.uniform(0, 90)]))
        plans.append(plan)
    levels = [rng.randint(5, 14) / 2 for _ in plans]
    return [
        Part(
            [np.array(plan.exterior.coords[:-1])],
            level,
            {"style": rng.choice(styles), "pitch": rng.choice([45, 45, 45, 30, 55])},
            number if number < buildings else rng.randrange(buildings),
        )
        for number, (plan, level) in enumerate(zip(plans, levels))
    ]


def as_modelled(rng, parts):
    """Turned, moved and rounded to 32 bits, with the tolerance that covers that noise."""
    angle, shift = rng.uniform(0, 7), (rng.uniform(-30, 30), rng.uniform(-30, 30))
    turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    rings = [[np.float32(ring @ turn + shift) for ring in part.rings] for part in parts]
    noise = 4 * max(float(np.spacing(np.abs(plan[0]).max())) for plan in rings)
    moved = [Part(r, p.level, p.options, p.building, p.base) for r, p in zip(rings, parts)]
    return moved, noise


def triangles(roof):
    found = []
    for face in map(np.array, roof.faces):
        corners = roof.vertices[face] - roof.vertices[face[0]]
        normal = solids.normal(corners)
        across = corners[np.linalg.norm(corners, axis=1).argmax()]
        axes = np.array([across, np.cross(normal, across)])
        flat = corners @ (axes / np.linalg.norm(axes, axis=1)[:, None]).T
        found += face[manifold3d.triangulate([flat], allow_convex=False)].tolist()
    return np.array(found)


def manifold(roof):
    mesh = manifold3d.Mesh64(np.array(roof.vertices), triangles(roof).astype(np.uint64))
    solid = manifold3d.Manifold(mesh)
    assert solid.status() == manifold3d.Error.NoError
    return solid


def prism(part):
    """The rooms under its wall tops."""
    plan = shapely.geometry.polygon.orient(shapely.Polygon(part.rings[0]))
    section = manifold3d.CrossSection([np.array(plan.exterior.coords[:-1])])
    height = part.level - GROUND
    return section.extrude(height).translate((0, 0, GROUND))


def narrowest(roof):
    """The width of the most slender face."""
    widths = []
    for face in roof.faces:
        corners = roof.vertices[list(face)]
        around = np.linalg.norm(corners - np.roll(corners, 1, axis=0), axis=1).sum()
        widths.append(np.linalg.norm(solids.normal(corners)) / around)
    return min(widths)


def faults(roof):
    """Why it is not a closed solid that one enters and leaves in turn, whichever way one goes."""
    if found := solids.shell_faults(roof):
        return found
    low, high = roof.vertices.min(axis=0), roof.vertices.max(axis=0)
    points = np.random.default_rng(0).uniform(low[:2], high[:2], (600, 2))
    for hits in solids.piercings(roof, points):
        if [n[2] > 0 for _, n in hits] != [False, True] * (len(hits) // 2):
            return ["it cuts itself"]
    return []
