"""Each refusal names its cause, its place and its edges."""

import math
import random

import numpy as np
import pytest
import shapes
from roofs import COURTYARD, RECTANGLE

from roofwright.geom import FootprintError, build_roof

SQUARE, HOLE = COURTYARD


def refusal(rings, **options):
    with pytest.raises(FootprintError) as caught:
        build_roof(rings, **options)
    assert caught.value.remedy
    return caught.value


def test_self_crossing():
    error = refusal([[(10, 10), (14, 14), (14, 10), (10, 14)]])
    assert (error.position, error.edges) == ((12, 12), (0, 2))
    assert str(error).startswith("the outline crosses itself at (12, 12) (edges 0, 2); ")


def test_self_crossing_at_a_corner():
    error = refusal([[(0, 0), (2, 2), (5, 5), (5, -1), (2, 2), (0, 4)]])
    assert (error.cause, error.position) == ("the outline crosses itself", (2, 2))


def test_outline_that_goes_round_twice():
    assert refusal([RECTANGLE * 2]).cause == "the outline crosses itself"


def test_hole_across_the_outline():
    error = refusal([SQUARE, [(10, 4), (10, 8), (14, 6)]])
    assert error.cause == "hole 1 crosses the outline"
    assert error.position in [(12, 7), (12, 5)]
    assert error.edges in [(1, 5), (1, 6)]


@pytest.mark.parametrize(
    ("rings", "edges"),
    [
        ([SQUARE, [(20, 4), (20, 8), (24, 6)]], (4, 5, 6)),
        ([SQUARE, [(12, 6), (20, 8), (20, 4)]], (4, 5, 6)),
        ([SQUARE, HOLE, [(5, 5), (5, 7), (7, 6)]], (8, 9, 10)),
        ([HOLE, SQUARE], (4, 5, 6, 7)),
    ],
    ids=["outside", "touching outside", "in another hole", "round the outline"],
)
def test_misplaced_hole(rings, edges):
    error = refusal(rings)
    assert error.edges == edges or "crosses" in error.cause
    assert error.cause.startswith(f"hole {len(rings) - 1} ")
    assert error.position in rings[-1]


@pytest.mark.parametrize(
    "rings",
    [
        [[]],
        [[(0, 0), (1, 1)]],
        [[(1, 1)] * 5],
        [[(0, 0), (1, 1), (3, 3)]],
        [[(0, 0), (9, 0), (9, 1e-8), (0, 1e-8)]],
        [SQUARE, SQUARE],
        [SQUARE, [(2, 2), (3, 3), (4, 4)]],
    ],
)
def test_no_area(rings):
    assert "no area" in refusal(rings).cause


@pytest.mark.parametrize("value", [math.nan, math.inf])
def test_corner_that_is_not_finite(value):
    error = refusal([SQUARE, [(4, 4), (4, value), (8, 8)]])
    assert (error.cause, error.edges) == ("corner 5 is not finite", (4, 5))


@pytest.mark.parametrize(
    "rings",
    [None, 5, [], RECTANGLE, "abc", [[(0, 0), (1,), (1, 1)]], [[("a", "b")] * 3], [[1, 2, 3]]],
)
def test_not_rings(rings):
    assert "list of" in str(refusal(rings))


def test_wrong_count_of_weights():
    assert refusal(COURTYARD, weights=[1] * 4).cause == "there are 4 weight values for 8 edges"
    assert refusal(COURTYARD, pitch=[45] * 9).cause == "there are 9 pitch values for 8 edges"


@pytest.mark.parametrize("pitch", [0, -5, 90.01, math.nan, math.inf])
def test_pitch_out_of_range(pitch):
    error = refusal([RECTANGLE], pitch=[45, pitch, 45, 45])
    assert (error.position, error.edges) == ((8, 2), (1,))
    assert "pitch" in refusal([RECTANGLE], pitch=pitch).cause


@pytest.mark.parametrize("weight", [-1, math.nan, math.inf])
def test_weight_out_of_range(weight):
    assert refusal([RECTANGLE], weights=[1, 1, 1, weight]).edges == (3,)


@pytest.mark.parametrize("option", ["max_height", "ridge_height", "tolerance", "method"])
@pytest.mark.parametrize("value", [-1, math.nan, "high"])
def test_bad_option(option, value):
    assert option in refusal([RECTANGLE], **{option: value}).cause


def test_height_limit_below_the_tolerance():
    assert "max_height" in refusal([RECTANGLE], max_height=1e-12).cause


def test_too_many_corners():
    assert "500,001 corners" in refusal([np.zeros((500_001, 2))]).cause


def test_one_crossing_among_many_long_spikes_is_found():
    ring = shapes.star(random.Random(1), 20_000, depth=0.9)[0]
    ring[7000], ring[7005] = ring[7005], ring[7000]
    assert all(6990 < edge < 7015 for edge in refusal([ring]).edges)


def test_a_scribble_is_refused_at_its_first_crossing():
    assert "crosses" in refusal([np.random.default_rng(0).random((30_000, 2))]).cause


@pytest.mark.parametrize("start", [0, 1, 2])
def test_a_crowd_of_edges_is_named_by_where_they_meet(start):
    tips = 50 * np.exp(2j * np.pi * np.arange(2000) / 2000).reshape(-1, 2)
    petals = np.roll(np.column_stack([np.zeros(1000), tips]).ravel(), start)
    error = refusal([np.column_stack([petals.real, petals.imag])])
    assert "on top of each other" in error.cause
    assert error.position == pytest.approx((0, 0), abs=1e-9)


def test_a_line_drawn_over_and_over_is_refused():
    xs = np.random.default_rng(0).random(5000)
    error = refusal([[*((x, 0) for x in xs), (0.5, 1)]])
    assert "on top of each other" in error.cause


def test_a_solid_that_the_tolerance_swallows_is_refused():
    with pytest.raises(FootprintError, match="no wider than the tolerance"):
        build_roof(
            [[(3, 0), (6, 3), (1, 2)]], style="MANSARD", overhang=0.5, thickness=0.2, tolerance=0.6
        )
