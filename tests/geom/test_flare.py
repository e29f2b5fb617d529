"""Curved slopes: the flare, and the segments of domes and barrels."""

import math
import random

import buildings
import numpy as np
import pytest
import shapes
import solids
from buildings import box
from pytest import approx
from roofs import L_PLAN, RECTANGLE, contents, peaks, volume

from roofwright.geom import FaceKind, FootprintError, build_roof
from roofwright.geom.choices import SWEPT

TOWER = box(0, 4, 0, 4)


def pitches(roof):
    return sorted({*roof.face_pitches[roof.face_kinds == FaceKind.SLOPE].round(6).tolist()})


@pytest.mark.parametrize("segments", [1, 2, 16])
def test_a_barrel_is_half_a_regular_polygon(segments):
    roof = build_roof([RECTANGLE], style="BARREL", segments=segments)
    assert (roof.face_kinds == FaceKind.SLOPE).sum() == 2 * segments
    assert volume(roof) == approx(8 * segments * 4 * math.sin(math.pi / 2 / segments))


def test_a_dome_has_a_ring_of_faces_for_each_segment():
    assert len(build_roof(TOWER, style="DOME", segments=9).faces) == 4 * 9


@pytest.mark.parametrize(("segments", "expected"), [(None, [15, 30, 45, 60]), (1, [15, 60])])
def test_a_flare_turns_in_equal_steps(segments, expected):
    assert pitches(build_roof([L_PLAN], pitch=60, flare=15, segments=segments)) == expected


def test_a_flare_takes_two_fifths_of_the_run_and_leaves_the_ridge_in_its_place():
    roof = build_roof([RECTANGLE], pitch=60, flare=30, segments=1)
    knee = 0.8 * math.tan(math.radians(30))
    top = knee + 1.2 * math.tan(math.radians(60))
    expected = [(x, y, knee) for x in (0.8, 7.2) for y in (0.8, 3.2)] + [(2, 2, top), (6, 2, top)]
    assert np.array(peaks(roof)) == approx(np.array(sorted(expected)))


def test_a_flare_keeps_a_spires_overhang_up_and_its_one_apex():
    spire = {"style": "PYRAMID", "pitch": 80, "overhang": 0.5}
    assert build_roof(TOWER, **spire).vertices[:, 2].min() == approx(-2.836, abs=1e-3)
    for rings in (TOWER, box(0, 5, 0, 4)):
        heights = build_roof(rings, flare=45, **spire).vertices[:, 2]
        assert heights.min() == approx(-0.5)
        assert (heights > heights.max() - 1e-3).sum() == 1


def test_a_slope_that_is_no_steeper_than_the_flare_stays_straight():
    assert contents(build_roof([L_PLAN], flare=45)) == contents(build_roof([L_PLAN], style="HIP"))


@pytest.mark.parametrize("style", ["MANSARD", "HALF_HIP", "DUTCH_GABLE"])
def test_heights_that_are_given_hold_under_a_flare(style):
    roof = build_roof([RECTANGLE], style=style, flare=20, break_height=1.2, ridge_height=2.5)
    assert {1.2, 2.5} <= {*roof.vertices[:, 2].round(5).tolist()}
    assert roof.vertices[:, 2].max() == approx(2.5)


def test_a_flared_half_hip_keeps_its_plan():
    flared, straight = (build_roof([RECTANGLE], style="HALF_HIP", flare=f) for f in (10, None))
    assert {peak[:2] for peak in peaks(straight)} <= {peak[:2] for peak in peaks(flared)}


@pytest.mark.parametrize(
    "options", [{"flare": 0}, {"flare": 91}, {"segments": 0}, {"segments": 2.5}, {"segments": 65}]
)
def test_a_value_out_of_range_is_refused_by_name(options):
    with pytest.raises(FootprintError, match=next(iter(options))):
        build_roof([RECTANGLE], **options)


@pytest.mark.parametrize("style", SWEPT)
@pytest.mark.parametrize("seed", range(3))
def test_a_flared_roof_is_a_solid_that_does_not_cut_itself(style, seed):
    rng = random.Random(f"{style} {seed}")
    rings = shapes.shaken(rng, shapes.blocks(rng, 4, diagonals=seed % 2), 0.1 * (seed > 1))
    options = {"pitch": rng.choice([45, 70]), "segments": rng.choice([None, 1, 5])}
    roof = build_roof(rings, style=style, flare=15, overhang=0.2, thickness=0.05, **options)
    assert solids.faults(roof, rings) == buildings.faults(roof) == []
