"""Small plans, and ways to look at a roof, that the engine's tests share."""

import math

import numpy as np
import roofcheck

from roofwright.geom import build_roof

RECTANGLE = [(0, 0), (8, 0), (8, 4), (0, 4)]
L_PLAN = [(0, 0), (8, 0), (8, 4), (4, 4), (4, 8), (0, 8)]
T_PLAN = [(0, 0), (12, 0), (12, 4), (8, 4), (8, 10), (4, 10), (4, 4), (0, 4)]
COURTYARD = [[(0, 0), (12, 0), (12, 12), (0, 12)], [(4, 4), (4, 8), (8, 8), (8, 4)]]
INVALID = [
    [[(0, 0), (8, 4), (8, 0), (0, 5)]],
    [[(math.cos(k * 0.8 * math.pi), 1.3 * math.sin(k * 0.8 * math.pi)) for k in range(5)]],
    [[(0, 0), (4, 0), (9, 0)]],
    [[(0, 0), (4, 0), (0, 0)]],
    [[(0, 0), (4, 0)]],
    [[(0, 0), (8, 0), (8, math.nan), (0, 4)]],
    [[(0, 0), (8, 0), (8, math.inf), (0, 4)]],
    [[(0, 0), (8e200, 0), (8e200, 4e200), (0, 4e200)]],
    [[(0, 0), (8, 0, 1), (8,), (0, 4)]],
    [[(0, 0), (8, 0), (8, "north"), (0, 4)]],
    [[(0, 0), (8, 0), (8, None), (0, 4)]],
    [[(0, 0), (8, 0), "84", (0, 4)]],
    [[(0, 0), (8, 0), {8, 4}, (0, 4)]],
    [RECTANGLE, [(20, 1), (21, 1), (21, 2.5)]],
    RECTANGLE,
    [],
    None,
]


def sound(rings, weights=None, max_height=None, **options):
    """The roof, after the independent judge has passed it."""
    roof = build_roof(rings, weights=weights, max_height=max_height, **options)
    found = roofcheck.faults(rings, roof.vertices, roof.faces, roof.face_edges, weights, max_height)
    assert found == []
    return roof


def volume(roof):
    return roofcheck.volume(roof.vertices, roof.faces)


def peaks(roof):
    """The vertices above the eaves, sorted."""
    return sorted(tuple(v) for v in np.round(roof.vertices, 9).tolist() if v[2] > 0)


def edges(roof, move=lambda x, y: (x, y)):
    """The mesh's edges by position, after `move`, rounded where no lattice point lies."""
    places = [
        tuple(np.round(np.add((*move(x, y), z), 1e-6 * math.pi), 4)) for x, y, z in roof.vertices
    ]
    return {frozenset((places[f[i - 1]], places[f[i]])) for f in roof.faces for i in range(len(f))}


def clearance(roof):
    """The least distance from a vertex to an edge that does not end in it."""
    pairs = np.array([(face[i - 1], face[i]) for face in roof.faces for i in range(len(face))])
    a, b = roof.vertices[pairs.T]
    offsets = roof.vertices[:, None] - a
    share = np.clip((offsets * (b - a)).sum(axis=2) / ((b - a) ** 2).sum(axis=1), 0, 1)
    distances = np.linalg.norm(offsets - share[..., None] * (b - a), axis=2)
    distances[pairs.T, np.arange(len(pairs))] = np.inf
    return distances.min()


def turned(rings, angle, shift=(0, 0), dtype=np.float64):
    matrix = [[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]]
    return [(np.array(ring) @ matrix + shift).astype(dtype).tolist() for ring in rings]


def contents(roof):
    arrays = roof.vertices, roof.face_edges, roof.corner_vertices
    return roof.faces, [(array.dtype, array.shape, array.tobytes()) for array in arrays]
