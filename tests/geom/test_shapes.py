"""Saltbox, side hip, cross gable, butterfly and sawtooth, against roofs worked out from slopes."""

import math
import random

import buildings
import numpy as np
import pytest
import shapes
import solids
from buildings import box
from pytest import approx
from roofs import COURTYARD, L_PLAN, RECTANGLE, T_PLAN, contents, peaks, turned, volume
from solids import heights

from roofwright.geom import EdgeKind, FaceKind, Part, build_roof, build_roofs, join_roofs

SHAPES = ["SALTBOX", "SIDE_HIP", "SIDE_HALF_HIP", "CROSS_GABLE", "BUTTERFLY", "SAWTOOTH"]
TRIM = {"overhang": 0.4, "thickness": 0.15}
ROUND = [[(5 * math.cos(k * math.pi / 12), 5 * math.sin(k * math.pi / 12)) for k in range(24)]]
ROOT_2, ROOT_3 = math.sqrt(2), math.sqrt(3)


def count(roof, kind):
    return int((roof.face_kinds == kind).sum())


def test_a_saltbox_has_one_pitch_and_its_ridge_a_third_of_the_way_back():
    roof = build_roof(box(0, 12, 0, 6), style="SALTBOX")
    assert heights(roof, (6, 0), (6, 2), (6, 5.99)) == [2, 4, 0.01]
    assert roof.quantities.sloped_area == approx(72 * ROOT_2)
    assert roof.notes == ()


@pytest.mark.parametrize(
    ("options", "ridge"),
    [
        ({"direction": 270}, [(0, 4, 4), (12, 4, 4)]),
        ({"direction": 10}, [(4, 0, 8), (4, 6, 8)]),
        ({"orientation": "ACROSS"}, [(4, 0, 8), (4, 6, 8)]),
        ({"ridge_height": 2}, [(0, 2, 2), (12, 2, 2)]),
        ({"break_height": 1}, [(0, 2.5, 3.5), (12, 2.5, 3.5)]),
        ({"break_height": 1, "ridge_height": 2}, [(0, 2, 2), (12, 2, 2)]),
        ({"eave_heights": [4, 0, 0, 0]}, [(0, 1, 5), (12, 1, 5)]),
    ],
    ids=str,
)
def test_a_saltbox_is_steered(options, ridge):
    vertices = build_roof(box(0, 12, 0, 6), style="SALTBOX", **options).vertices
    top = vertices[vertices[:, 2] > vertices[:, 2].max() - 1e-6]
    assert np.array(sorted(top.round(5).tolist())) == approx(np.array(ridge), abs=1e-5)


def test_a_saltboxs_front_has_an_eave_and_not_a_rake():
    roof = build_roof(box(0, 12, 0, 6), style="SALTBOX", overhang=0.5, rake_overhang=0)
    assert heights(roof, (6, -0.49), (6, 6.49), (12.1, 2)) == [1.51, -0.49, None]


def test_a_gable_in_a_saltboxs_front_is_a_cross_gable():
    plan = [(0, 0), (5, 0), (7, 0), (12, 0), (12, 6), (0, 6)]
    kinds = [None, "GABLE", None, None, None, None]
    roof = build_roof([plan], style="SALTBOX", direction=90, kinds=kinds)
    assert heights(roof, (1, 0), (5.5, 0.1), (6, 0.5), (6, 2)) == [2, 2.5, 3, 4]


def test_a_wing_at_a_saltboxs_front_is_as_high_as_that_and_one_at_its_back_is_low():
    low, high = (build_roof([T_PLAN], style="SALTBOX", direction=d) for d in (90, 270))
    assert heights(low, (4, 8), (6, 8), (1, 0)) == [0, 2, 1.33]
    assert heights(high, (4, 8), (6, 8), (1, 0)) == [1.33, 3.33, 0]


@pytest.mark.parametrize(
    ("options", "ridge"),
    [
        ({}, [(0, 2, 2), (6, 2, 2)]),
        ({"direction": 180}, [(2, 2, 2), (8, 2, 2)]),
        ({"kinds": [None, "GABLE", None, None]}, [(2, 2, 2), (8, 2, 2)]),
        ({"ridge_height": 1}, [(0, 2, 1), (6, 2, 1)]),
        ({"direction": 90, "weights": [1, 1, 0.5, 1]}, [(4, 0, 4), (4, 2, 4)]),
    ],
    ids=str,
)
def test_a_side_hip_is_at_one_free_end(options, ridge):
    roof = build_roof([RECTANGLE], style="SIDE_HIP", **options)
    assert (peaks(roof), roof.notes) == (ridge, ())


def test_a_side_half_hip_clips_one_gable():
    roof = build_roof([RECTANGLE], style="SIDE_HALF_HIP", break_height=1)
    assert peaks(roof) == [(0, 2, 2), (7, 2, 2), (8, 1, 1), (8, 3, 1)]


@pytest.mark.parametrize(("direction", "ends"), [(0, [0.01, 2]), (90, [2, 0.01])])
def test_the_direction_chooses_the_wing_that_is_hipped(direction, ends):
    roof = build_roof([L_PLAN], style="SIDE_HIP", direction=direction)
    assert heights(roof, (7.99, 2), (2, 7.99)) == ends


def test_a_pair_of_houses_is_hipped_away_from_the_party_wall():
    pair = [Part(box(9 * n, 9 * n + 9, 0, 8), 0, building=n) for n in (0, 1)]
    roofs = join_roofs(pair, style="SIDE_HIP")
    assert heights(roofs[0], (1, 4), (8.9, 4)) == heights(roofs[1], (17, 4), (9.1, 4)) == [1, 4]


@pytest.mark.parametrize("angle", [0, 0.4])
def test_a_cross_gable_on_a_square_is_two_prisms(angle):
    roof = build_roof(turned(box(0, 6, 0, 6), angle), style="CROSS_GABLE")
    assert volume(roof) == approx(2 * 54 - 36)
    assert (count(roof, FaceKind.GABLE), count(roof, FaceKind.SLOPE)) == (4, 8)
    assert (roof.quantities.ridges, roof.quantities.valleys) == approx((12, 12 * ROOT_3))


def test_a_cross_gable_on_a_long_house_is_in_its_middle_at_its_pitch():
    roof = build_roof([RECTANGLE], style="CROSS_GABLE")
    assert peaks(roof) == [(0, 2, 2), (4, 0, 2), (4, 2, 2), (4, 4, 2), (8, 2, 2)]
    assert volume(roof) == approx(32 + 16 - 32 / 3)


def test_the_ridges_of_a_cross_gable_meet_whatever_its_proportions():
    roof = build_roof([RECTANGLE], style="CROSS_GABLE", orientation="ACROSS", ridge_height=3)
    assert volume(roof) == approx(32 * 3 * 2 / 3)


@pytest.mark.parametrize("eave_height", [0, 1])
@pytest.mark.parametrize("angle", [0, 0.4])
def test_a_cross_gable_whose_ridges_slope_reaches_the_ridge_height(angle, eave_height):
    rings = turned([[(0, 0), (10, 1), (10, 9), (0, 10)]], angle)
    roof = build_roof(rings, style="CROSS_GABLE", ridge_height=3, eave_heights=eave_height)
    assert roof.vertices[:, 2].max() == approx(3)


@pytest.mark.parametrize("length", [6, 14])
def test_a_cross_gable_has_its_rake(length):
    roof = build_roof(box(0, length, 0, 6), style="CROSS_GABLE", overhang=0.2, rake_overhang=0.5)
    middle = length / 2
    assert heights(roof, (middle, -0.49), (middle, -0.51), (-0.49, 3)) == [3, None, 3]


def test_a_cross_gable_stands_on_walls_that_are_carried_up():
    roof = build_roof([RECTANGLE], style="CROSS_GABLE", eave_heights=1)
    assert volume(roof) == approx(32 + 32 + 16 - 32 / 3)


def test_the_eaves_beside_a_cross_gable_keep_their_overhang():
    roof = build_roof([RECTANGLE], style="CROSS_GABLE", overhang=0.5, rake_overhang=0)
    assert heights(roof, (1, -0.49), (4, -0.49), (-0.01, 2)) == [-0.49, 2, None]


def test_wings_that_cross_are_a_cross_gable_already():
    roof = build_roof([T_PLAN], style="CROSS_GABLE")
    assert (peaks(roof), roof.notes) == (peaks(build_roof([T_PLAN], style="GABLE")), ())


def test_a_marked_eave_gets_no_cross_gable():
    roof = build_roof([RECTANGLE], style="CROSS_GABLE", kinds=["HIP", None, None, None])
    assert heights(roof, (4, 0.01), (4, 3.99)) == [0.01, 2]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, [2, 0, 1]),
        ({"ridge_height": 1}, [1, 0, 0.5]),
        ({"orientation": "ACROSS"}, [3, 0, 2]),
        ({"direction": 180, "max_height": 2.5}, [2.5, 0, 2]),
    ],
    ids=str,
)
def test_a_butterfly_falls_to_its_middle(options, expected):
    roof = build_roof([RECTANGLE], style="BUTTERFLY", **options)
    assert heights(roof, (1, 0), (4, 2), (6, 3)) == expected
    assert (roof.edge_kinds == EdgeKind.VALLEY).sum() == 1


def test_a_butterflys_overhang_goes_on_rising():
    roof = build_roof([RECTANGLE], style="BUTTERFLY", overhang=0.5, thickness=0.2)
    assert heights(roof, (4, -0.4), (8.4, 2)) == approx([2.68, 0.28])
    walls = 2 * 7.6 * (2 + 1.8) / 2 * 0.2 + 2 * 4 * 0.2
    assert volume(roof) == approx(9 * 5 * 0.2 * ROOT_2 + walls)


@pytest.mark.parametrize(
    ("options", "teeth", "height"),
    [
        ({}, 3, 10 / 3),
        ({"orientation": "ACROSS"}, 4, 5),
        ({"direction": 0, "ridge_height": 2}, 10, 2),
        ({"direction": 0, "ridge_height": 2.1}, 10, 2.1),
        ({"segments": 5}, 5, 2),
        ({"segments": 5, "ridge_height": 1}, 5, 1),
        ({"ridge_height": 0.001}, 64, 0.001),
    ],
    ids=str,
)
def test_the_teeth_of_a_sawtooth(options, teeth, height):
    roof = build_roof(box(0, 20, 0, 10), style="SAWTOOTH", **options)
    assert count(roof, FaceKind.SLOPE) == teeth
    assert (roof.quantities.ridge_height, volume(roof)) == approx((height, 100 * height))


def test_the_upright_faces_of_a_thick_sawtooth_are_walls():
    roof = build_roof([RECTANGLE], style="SAWTOOTH", direction=180, segments=2, thickness=0.2)
    [[(low, _), (high, _)]] = solids.piercings(roof, np.array([(3.9, 2.0)]))
    assert (low, high) == approx((0, 3.9 + 0.2 * ROOT_2))


def test_no_strip_of_one_tooth_hangs_beside_the_next():
    roof = build_roof([L_PLAN], style="SAWTOOTH", direction=90, segments=2, overhang=0.5)
    assert heights(roof, (6, 3.9), (6, 4.1), (4.4, 4.1)) == [0.1, None, 3.9]


@pytest.mark.parametrize(
    ("rings", "options", "words"),
    [
        (ROUND, {"style": "SALTBOX"}, "no saltbox"),
        (ROUND, {"style": "CROSS_GABLE"}, "no cross gable"),
        (COURTYARD, {"style": "SIDE_HIP"}, "no gable"),
        ([[(0, 0), (9, 0), (12, 2), (9, 4), (0, 4)]], {"style": "SIDE_HIP"}, "only end"),
        ([RECTANGLE], {"style": "SIDE_HIP", "pitch": [45, 90] * 2}, "no side hip"),
        ([RECTANGLE], {"style": "SIDE_HIP", "direction": 0, "pitch": [45, 90, 45, 45]}, "another"),
    ],
)
def test_a_note_says_where_the_roof_is_not_as_named(rings, options, words):
    assert any(words in note for note in build_roof(rings, **options).notes)


def test_a_batch_has_the_roofs_that_are_built_alone():
    plans = [rings for rings in ([RECTANGLE], [L_PLAN], COURTYARD) for _ in SHAPES]
    for (_, roof), rings, style in zip(
        build_roofs(plans, style=SHAPES * 3, **TRIM).items(), plans, SHAPES * 3, strict=True
    ):
        assert contents(roof) == contents(build_roof(rings, style=style, **TRIM))


@pytest.mark.parametrize("style", SHAPES)
@pytest.mark.parametrize("seed", range(12))
def test_each_is_a_solid_that_does_not_cut_itself(style, seed):
    rng = random.Random(f"{style} {seed}")
    rings = shapes.blocks(rng, 4, diagonals=seed % 2) if seed % 3 else box(0, 3, 0, 2 + seed / 6)
    rings = turned(shapes.shaken(rng, rings, 0.1 * (seed > 3)), rng.uniform(0, 6) * (seed > 1))
    options = {
        "overhang": rng.choice([0, 0.1, 0.3]),
        "thickness": rng.choice([0.03, 0.1]),
        "direction": rng.choice([None, rng.uniform(0, 360)]),
        "ridge_height": rng.choice([None, 0.8]),
        "flare": rng.choice([None, None, 20]),
    }
    roof = build_roof(rings, style=style, **options)
    assert solids.faults(roof, rings) == buildings.faults(roof) == []
    attached = build_roof(rings, style=style, attached=True, **options)
    assert solids.faults(attached, rings, attached=True) == []
