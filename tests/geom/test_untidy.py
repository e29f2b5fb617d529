"""Ordinary untidiness gives the roof of the clean footprint."""

import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import shapes
from roofs import COURTYARD, L_PLAN, RECTANGLE, peaks, sound, turned, volume

from roofwright.geom import build_roof

WEIGHTS = [1, 0, 0.5, 2, 0, 1]
CLEAN = peaks(sound([L_PLAN], WEIGHTS))


def test_either_winding_keeps_each_weight_on_its_edge():
    backwards = [WEIGHTS[(4 - edge) % 6] for edge in range(6)]
    roof = build_roof([L_PLAN[::-1]], weights=backwards)
    assert peaks(roof) == CLEAN
    assert sorted(roof.face_edges) == list(range(6))
    assert peaks(build_roof([COURTYARD[0][::-1], COURTYARD[1][::-1]])) == peaks(sound(COURTYARD))


@pytest.mark.parametrize("weights", [WEIGHTS, [*WEIGHTS, 7]])
def test_a_repeated_closing_corner_needs_no_weight_of_its_own(weights):
    roof = build_roof([[*L_PLAN, L_PLAN[0]]], weights=weights)
    assert peaks(roof) == CLEAN
    assert roof.corner_vertices.tolist() == [0, 1, 2, 3, 4, 5, 0]


@pytest.mark.parametrize("gap", [0, 1e-12, 1e-6, 5e-6])
def test_a_doubled_corner(gap):
    ring = [*L_PLAN[:4], (4 - gap, 4 + gap), *L_PLAN[4:]]
    roof = build_roof([ring], weights=[*WEIGHTS[:3], 9, *WEIGHTS[3:]])
    assert peaks(roof) == CLEAN
    assert sorted(roof.face_edges) == [0, 1, 2, 4, 5, 6]


@pytest.mark.parametrize(
    "spike",
    [
        [(3, 0), (3, -5), (3, 0)],
        [(3, 0), (3, 2), (3, 0)],
        [(3, 0), (3, -2), (3, -5), (3 + 1e-7, 0)],
    ],
    ids=["outward", "inward", "uneven"],
)
def test_a_spike_of_no_width(spike):
    roof = build_roof([[L_PLAN[0], *spike, *L_PLAN[1:]]], weights=[1] * len(spike) + WEIGHTS)
    assert peaks(roof) == CLEAN
    assert len(roof.faces) == 6
    assert roof.corner_vertices[2] == -1


def test_a_wall_that_overshoots_and_comes_back():
    assert peaks(build_roof([[(0, 0), (11, 0), *RECTANGLE[1:]]])) == [(2, 2, 2), (6, 2, 2)]


def test_a_courtyard_reached_by_a_slit():
    outline, hole = COURTYARD
    assert peaks(build_roof([[*outline, outline[0], *hole, hole[0]]])) == peaks(sound(COURTYARD))


def test_holes_that_share_a_wall_are_one():
    halves = [[(4, 4), (4, 8), (6, 8), (6, 4)], [(6, 4), (6, 8), (8, 8), (8, 4)]]
    assert peaks(build_roof([COURTYARD[0], *halves])) == peaks(sound(COURTYARD))


@pytest.mark.parametrize("pieces", [2, 7, 200])
def test_a_subdivided_wall_is_one_face_that_keeps_its_corners(pieces):
    ring = [(8 * i / pieces, 0) for i in range(pieces)] + RECTANGLE[1:]
    rings = turned([ring], 0.7, (5, 5), np.float32)
    roof = sound(rings)
    assert sorted(map(len, roof.faces)) == [3, 3, 4, pieces + 3]
    assert roof.vertices[roof.corner_vertices, :2].tolist() == rings[0]


@pytest.mark.parametrize(
    ("scale", "shift"),
    [(1.25e-4, 0), (12_500, 0), (1, 5_432_101.123), (1e-30, 0), (1e30, -3e30)],
)
def test_size_and_place_do_not_matter(scale, shift):
    roof = sound([(np.array(L_PLAN) * scale + shift).tolist()], WEIGHTS)
    above = (roof.vertices[6:] - (shift, shift, 0)) / scale
    assert np.array(sorted(np.round(above, 6).tolist())) == pytest.approx(np.array(CLEAN), abs=1e-6)


def test_a_tolerance_absorbs_the_noise_of_32_bits_far_from_the_origin():
    rings = turned(COURTYARD, 0.3, (5000, -7000), np.float32)
    roof = build_roof(rings, tolerance=4 * float(np.spacing(np.float32(7000))))
    assert len(roof.vertices) == 12
    assert volume(roof) == pytest.approx(128, rel=1e-3)


def test_detail_on_a_tiny_hole_is_not_mistaken_for_noise():
    """The bevel is under a millionth of the extent, but closing it would turn its neighbours."""
    hole = [(5, 5), (5, 5.0002), (5.000198, 5.0002), (5.0002, 5.000198), (5.0002, 5)]
    roof = sound([[(0, 0), (10, 0), (10, 10), (0, 10)], hole])
    assert sorted(set(roof.face_edges)) == list(range(9))


def test_arrays_and_third_coordinates_are_accepted():
    rings = np.array([[(x, y, 7) for x, y in ring] for ring in COURTYARD], dtype=np.int32)
    assert peaks(build_roof(rings, pitch=None, method=None)) == peaks(sound(COURTYARD))


def test_the_same_input_gives_the_same_bytes_in_another_process():
    rng = random.Random(5)
    rings = shapes.blocks(rng, 6, diagonals=True)
    weights = shapes.mixed_weights(rng, rings, gables=0.2)
    roof = build_roof(rings, weights=weights, max_height=3)
    script = (
        "import conftest; from roofwright.geom import build_roof;"
        f"roof = build_roof({rings}, weights={weights}, max_height=3);"
        "print(roof.vertices.tobytes().hex(), roof.faces)"
    )
    tests = Path(__file__).parents[1]
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tests, text=True)
    assert printed.strip() == f"{roof.vertices.tobytes().hex()} {roof.faces}"
