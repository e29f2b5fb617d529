"""Edges of the kind "ABUTMENT", and walls without an overhang beside steps."""

import pytest
from pytest import approx
from solids import heights

from roofwright.geom import build_roof

WALL = "ABUTMENT"
BAY = [(0, 0), (4, 0), (4, -1), (8, -1), (8, 0), (12, 0), (12, 8), (0, 8)]
RECESS = [(0, 0), (4, 0), (4, 1), (8, 1), (8, 0), (12, 0), (12, 8), (0, 8)]


def wing(depth, style):
    """Its north side, 6 long, abuts."""
    ring = [(0, 0), (6, 0), (6, depth), (0, depth)]
    return build_roof([ring], style=style, kinds=[None, None, WALL, None])


@pytest.mark.parametrize(("depth", "style"), [(2, "GABLE"), (9, "SHED")])
def test_a_shed_or_a_shallow_wing_falls_away_from_its_abutment(depth, style):
    assert heights(wing(depth, style), (0.1, 1.5), (3, 0.5)) == approx([1.5, 0.5])


def test_a_deep_wing_has_its_gable_away_from_its_abutment():
    assert heights(wing(4, "GABLE"), (3, 0.1), (1, 3.9)) == approx([3, 1])


@pytest.mark.parametrize("way", [1, -1], ids=["counter-clockwise", "clockwise"])
def test_the_slopes_ignore_a_notch_that_abuts_all_round(way):
    ring = [(0, 0), (6, 0), (6, 2), (10, 2), (10, 0), (16, 0), (16, 8), (0, 8)]
    kinds = [None, WALL, WALL, WALL, None, None, None]
    roof = build_roof([ring[::way]], kinds=[*kinds[::way], None])
    assert heights(roof, (8, 3), (8, 4), (8, 7)) == approx([3, 4, 1])


def test_no_slope_drains_into_a_shallow_notch_that_is_most_of_its_wall():
    ring = [(0, 0), (1, 0), (1, 0.5), (15, 0.5), (15, 0), (16, 0), (16, 4), (0, 4)]
    roof = build_roof([ring], kinds=[None, WALL, WALL, WALL, None, None, None, None])
    assert heights(roof, (8, 1), (8, 3)) == approx([3, 1])


def test_the_eaves_run_past_a_bay_that_has_no_overhang():
    overhangs = [0.5, 0, 0, 0, 0.5, 0.5, 0.5, 0.5]
    roof = build_roof([BAY], style="GABLE", overhang=overhangs, ignore_steps=1)
    assert heights(roof, (2, 0.5), (6, 0.5), (6, 3.5)) == approx([1.5, 1.5, 4.5])
    assert roof.vertices[:, 1].min() == approx(-1)


def test_no_overhang_covers_a_recess_whose_walls_are_to_have_none():
    overhangs = [0.5, 0, 0, 0, 0.5, 0.5, 0.5, 0.5]
    roof = build_roof([RECESS], style="GABLE", overhang=overhangs, ignore_steps=1)
    assert roof.quantities.sloped_area == approx((13 * 9 - 4 * 1.5) * 2**0.5)
    assert heights(roof, (6, 2), (6, 4)) == approx([2, 4])
