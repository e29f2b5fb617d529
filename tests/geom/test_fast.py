"""The float filter gives the exact engine's roof, or steps aside."""

import math
import random

import numpy as np
import pytest
import shapes
from roofs import COURTYARD, L_PLAN, RECTANGLE, T_PLAN, peaks, turned

from roofwright.geom import FootprintError, build_roof
from roofwright.geom.fast.single import quick_roof

WINGS = [(0, 0), (10, 0), (10, 3), (5, 3), (5, 12), (0, 12)]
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


def uneven_blocks(rng):
    """Right angles and parallel walls, with bays of unequal width."""
    xs, ys = (np.cumsum([rng.uniform(1, 4) for _ in range(4)]).tolist() for _ in "xy")
    return [[(xs[int(x)], ys[int(y)]) for x, y in ring] for ring in shapes.blocks(rng, 3)]


def subdivided(rng):
    ring = shapes.star(rng, rng.randint(4, 9))[0]
    return [[ring[0], tuple(np.mean(ring[:2], axis=0).tolist()), *ring[1:]]]


FAMILIES = {
    "stars": lambda rng: shapes.star(rng, rng.randint(3, 24)),
    "clockwise and closed": lambda rng: [r[::-1] + r[-1:] for r in shapes.star(rng, 9)],
    "courtyards": lambda rng: shapes.courtyards(rng, 4),
    "subdivided": subdivided,
    "uneven": uneven_blocks,
    "modelled": lambda rng: shapes.as_modelled(rng, uneven_blocks(rng)),
    "shaken": lambda rng: shapes.shaken(rng, shapes.blocks(rng, 3), 10 ** rng.uniform(-6, -2)),
    "scribbles": lambda rng: [[(rng.randint(0, 9), rng.randint(0, 9)) for _ in range(5)]],
}


def cases(family, count):
    """Footprints at one pitch, at mixed pitches and with gables, in turn."""
    for number in range(count):
        rng = random.Random(f"{family}/{number}")
        rings = FAMILIES[family](rng)
        gables = 0.2 * (number % 3 - 1)
        yield rings, None if gables < 0 else shapes.mixed_weights(rng, rings, gables)


def assert_same(quick, exact, slack=1e-11):
    """Nodes of one height may come in another order, and a face may begin elsewhere."""

    def from_lowest(face):
        start = face.index(min(face))
        return face[start:] + face[:start]

    distances = np.linalg.norm(quick.vertices[:, None] - exact.vertices, axis=2)
    twin = distances.argmin(axis=1).tolist()
    assert sorted(twin) == list(range(len(exact.vertices)))
    assert distances.min(axis=1).max() <= slack * np.ptp(exact.vertices, axis=0).max()
    faces = [from_lowest([twin[vertex] for vertex in face]) for face in quick.faces]
    assert faces == [from_lowest(list(face)) for face in exact.faces]
    assert quick.face_edges.tolist() == exact.face_edges.tolist()
    assert quick.corner_vertices.tolist() == exact.corner_vertices.tolist()


@pytest.mark.parametrize("family", FAMILIES)
def test_a_quick_roof_is_the_exact_one(family):
    built = 0
    for rings, weights in cases(family, 90):
        if (quick := quick_roof(rings, 45, weights, None)) is not None:
            built += 1
            # Beside gables the exact engine starts its walls a little inside the footprint.
            slack = 1e-5 if weights and 0 in weights else 1e-11
            assert_same(quick, build_roof(rings, weights=weights, method="wavefront"), slack)
    assert built >= 20


@pytest.mark.parametrize("pitch", [20, 45, 75, [45, 90, 45, 90], [30, 90, 90, 90]])
def test_a_rectangle_is_no_tie(pitch):
    exact = build_roof([RECTANGLE], pitch=pitch, method="wavefront")
    assert_same(quick_roof([RECTANGLE], pitch, None, None), exact)


def test_round_plans_get_round_numbers():
    heights = quick_roof([WINGS], 45, None, None).vertices[len(WINGS) :]
    expected = [[2.5, 2.5, 2.5], [2.5, 9.5, 2.5], [3.5, 1.5, 1.5], [8.5, 1.5, 1.5]]
    assert sorted(heights.tolist()) == expected


def test_a_ridge_is_level_in_spite_of_noise():
    rings = turned([RECTANGLE], 0.7, (20, 30), np.float32)
    first, second = quick_roof(rings, 45, None, None).vertices[4:, 2]
    assert first == second


def test_a_gable_in_a_straight_wall_raises_a_cross_slope():
    ring = [(0, 0), (7, 0), (11, 0), (12, 5), (0, 6)]
    pitch = [45, 90, 45, 45, 45]
    exact = build_roof([ring], pitch=pitch, method="wavefront")
    assert peaks(quick_roof([ring], pitch, None, None)) == peaks(exact)


@pytest.mark.parametrize("rings", [[L_PLAN], [T_PLAN], COURTYARD, shapes.circle(12)])
def test_ties_are_left_to_the_exact_engine(rings):
    assert quick_roof(rings, 45, None, None) is None


def test_the_tolerance_decides_what_is_a_tie():
    nearly_square = [[(0, 0), (4.01, 0), (4.01, 4), (0, 4)]]
    assert quick_roof(nearly_square, 45, None, None) is not None
    assert quick_roof(nearly_square, 45, None, 0.01) is None


def test_rings_of_gables_are_left_to_the_exact_engine():
    hole = [(2, 1), (2.5, 2), (3, 1.2)]
    assert quick_roof([RECTANGLE], 90, None, None) is None
    assert quick_roof([RECTANGLE, hole], None, [1, 1, 1, 1, 0, 0, 0], None) is None


@pytest.mark.parametrize("rings", INVALID)
def test_what_is_refused_gets_no_quick_roof(rings):
    with pytest.raises(FootprintError):
        build_roof(rings, method="wavefront")
    assert quick_roof(rings, 45, None, None) is None
