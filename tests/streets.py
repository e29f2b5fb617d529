"""Generated streets, and a judge of whether their buildings enter each other."""

import math
import random
from itertools import combinations

import manifold3d
import numpy as np
import shapely
from maps import feature, polygon


def box(left, low, right, high):
    return [[left, low], [right, low], [right, high], [left, high]]


def house(ring, name, **tags):
    return feature(polygon(ring), name=name, **{"building": "yes", **tags})


def solid(mesh):
    fans = [(f[0], f[i], f[i + 1]) for f in mesh.faces for i in range(1, len(f) - 1)]
    vertices = np.array(mesh.vertices, float, order="C")
    return manifold3d.Manifold(manifold3d.Mesh64(vertices, np.array(fans, np.uint64)))


def floor_of(mesh):
    low = mesh.vertices[:, 2].min()
    faces = [mesh.vertices[list(face)] for face in mesh.faces]
    return shapely.union_all([shapely.Polygon(f[:, :2]) for f in faces if f[:, 2].max() == low])


def intrusions(objects):
    """The pairs that share more room than their outlines, as they were mapped, account for."""
    solids = {name: solid(mesh) for name, mesh in objects.items()}
    floors = {name: floor_of(mesh) for name, mesh in objects.items()}
    found = {}
    for a, b in combinations(objects, 2):
        if floors[a].distance(floors[b]) < 3:
            height = min(objects[name].vertices[:, 2].max() for name in (a, b))
            mapped = floors[a].intersection(floors[b]).area * height
            if (excess := (solids[a] ^ solids[b]).volume() - mapped) > 0.02:
                found[a, b] = excess
    return found


def slopes(mesh):
    """The area in plan that falls each way, by whole degrees counter-clockwise from east."""
    found = {}
    for face in mesh.faces:
        fan = mesh.vertices[list(face)] - mesh.vertices[face[0]]
        x, y, z = np.cross(fan[:-1], fan[1:]).sum(axis=0) / 2
        if z > 0.01 and math.hypot(x, y) > 0.01 * z:
            way = round(math.degrees(math.atan2(y, x))) % 360
            found[way] = found.get(way, 0) + z
    return found


def random_street(seed):
    """Two ragged rows back to back, with alleys, extensions and sheds, mapped with noise."""
    rng, features = random.Random(seed), []
    turn = complex(math.cos(seed), math.sin(seed))
    for side in (1, -1):
        x = rng.uniform(0, 3)
        for _ in range(8):
            width, back, front = rng.uniform(4, 9), rng.choice([0, 3, 3.4]), rng.uniform(9, 13)
            ring = box(x, back, x + width, front)
            if back and rng.random() < 0.5:
                reach, wide = rng.choice([0, 1.5, back - 0.4]), rng.uniform(1.5, 3)
                ring[:1] = [[x, reach], [x + wide, reach], [x + wide, back]]
            noise = rng.choice([0, 0.02])
            places = [complex(u + rng.uniform(-noise, noise), side * v) * turn for u, v in ring]
            tags = rng.choice(
                [
                    {},
                    {"building:levels": rng.randint(1, 4)},
                    {"height": round(rng.uniform(3, 14), 1)},
                    {"height": round(rng.uniform(7, 12), 1), "roof:height": 3},
                    {"building": "garage"},
                    {"roof:shape": rng.choice(["flat", "hipped", "skillion", "mansard"])},
                ]
            )
            features.append(house([[p.real, p.imag] for p in places], f"h{len(features)}", **tags))
            x += width + rng.choice([0, 0, 0, 0.05, 0.3, 0.6, 3])
    return features
