"""Eave heights, overhangs of single edges, level eaves, and rakes over lower slopes."""

import math

import buildings
import numpy as np
import pytest
import solids
from pytest import approx
from solids import heights

from roofwright.geom import EdgeKind, FootprintError, build_roof

PLAN = buildings.box(0, 14, 0, 10)
TRIMS = pytest.mark.parametrize("trim", [{}, {"overhang": 0.4}], ids=["bare", "overhang"])


def eave_levels(roof):
    return set(roof.vertices[roof.edges[roof.edge_kinds == EdgeKind.EAVE], 2].round(6).ravel())


@TRIMS
def test_an_eave_height_makes_a_saltbox(trim):
    roof = build_roof(PLAN, style="GABLE", eave_heights=[2, 0, 0, 0], **trim)
    assert heights(roof, (7, 1), (7, 4), (7, 9), (0.1, 4)) == [3, 6, 1, 6]


@TRIMS
def test_a_raised_eave_is_no_gable(trim):
    roof = build_roof(PLAN, eave_heights=[2, 0, 0, 0], **trim)
    assert heights(roof, (7, 1), (1, 0.5), (7, 9)) == [3, 1, 1]


def test_one_eave_height_is_a_knee_wall_all_round():
    roof = build_roof(PLAN, eave_heights=1.5, overhang=0.4, thickness=0.1)
    assert solids.faults(roof, PLAN) == []
    assert roof.vertices[:, 2].min() == 0
    assert eave_levels(roof) == {round(1.1 + 0.1 * math.sqrt(2), 6)}


def test_the_ridge_height_holds_with_an_eave_height():
    roof = build_roof(PLAN, style="GABLE", eave_heights=[2, 0, 0, 0], ridge_height=4)
    assert roof.quantities.ridge_height == approx(4)
    assert eave_levels(roof) == {0, 2}
    with pytest.raises(FootprintError, match="not under ridge_height"):
        build_roof(PLAN, eave_heights=5, ridge_height=4)


def test_each_edge_has_its_own_overhang():
    roof = build_roof(PLAN, style="GABLE", overhang=[1.5, 0.2, 0, 0.4])
    assert roof.vertices.min(axis=0) == approx([-0.4, -1.5, -1.5])
    assert roof.vertices.max(axis=0) == approx([14.2, 10, 5])


def test_level_eaves_keep_their_overhangs():
    options = {"pitch": [30, 60, 30, 45], "overhang": 0.5}
    assert len(eave_levels(build_roof(PLAN, **options))) > 1
    roof = build_roof(PLAN, level_eaves=True, **options)
    assert eave_levels(roof) == {round(-0.5 / math.sqrt(3), 6)}
    assert [*roof.vertices.min(axis=0)[:2], *roof.vertices.max(axis=0)[:2]] == approx(
        [-0.5, -0.5, 14.5, 10.5]
    )


def test_level_eaves_leave_a_saltbox_as_it_is():
    options = {"style": "GABLE", "eave_heights": [2, 0, 0, 0], "overhang": 0.5}
    assert eave_levels(build_roof(PLAN, level_eaves=True, **options)) == {1.5, -0.5}


@pytest.mark.parametrize("name", ["eave_heights", "overhang"])
def test_a_bad_length_names_its_edge(name):
    with pytest.raises(FootprintError, match=name) as caught:
        build_roof(PLAN, **{name: [0, 0, -1, 0]})
    assert caught.value.edges == (2,)


def test_the_rake_of_a_nested_gable_runs_on_over_the_roof_in_front():
    plan = [[(0, 0), (3, 0), (3, -1), (8, -1), (8, 9), (0, 9)]]
    roof = build_roof(plan, pitch=[90, 45, 90, 45, 90, 45], overhang=0.4, thickness=0.1)
    assert solids.faults(roof, plan) == []
    [under_rake] = solids.piercings(roof, np.array([(3.5, -0.2)]))
    lift = 0.1 * math.sqrt(2)
    assert [z for z, _ in under_rake] == approx([0.5, 0.5 + lift, 3.5, 3.5 + lift])


def test_a_rake_runs_straight_past_a_chimney_breast_and_round_a_deep_one():
    for depth, reach in ((0.05, 14.45), (0.8, 14.4)):
        breast = [(14, 4), (14 + depth, 4), (14 + depth, 6), (14, 6)]
        plan = [[(0, 0), (14, 0), *breast, (14, 10), (0, 10)]]
        roof = build_roof(plan, style="GABLE", overhang=0.4, thickness=0.1)
        assert solids.faults(roof, plan) == []
        assert roof.vertices[roof.vertices[:, 1] < 0, 0].max() == approx(reach)


@pytest.mark.parametrize("thickness", [0, 0.15])
def test_what_builds_bare_builds_with_a_wide_overhang(thickness):
    plan = [[(0, 0), (2.63, -3.99), (5.53, -5.09), (15.43, -1.22), (14.4, 4.8)]]
    plan[0] += [(13.03, 4.24), (12.69, 5.09)]
    options = {"pitch": [30, 30, 90, 30, 90, 90, 30], "style": "GABLE"}
    roof = build_roof(plan, overhang=1.5, thickness=thickness, **options)
    bare, points = build_roof(plan, **options), [(5, -1), (10, 1), (13, 2)]
    lift = thickness / math.cos(math.radians(30))
    assert heights(roof, *points) == approx(np.add(heights(bare, *points), lift), abs=0.011)
    assert not thickness or solids.faults(roof, plan) == []


@pytest.mark.parametrize("style", ["MANSARD", "DOME", "GAMBREL", "BARREL"])
def test_a_sheet_takes_an_eave_height_in_a_style_that_flares(style):
    roof = build_roof(PLAN, style=style, eave_heights=[1, 0, 0, 0], overhang=0.5)
    assert max(solids.sides(roof.faces).values()) == 1


@pytest.mark.parametrize("style", ["HALF_HIP", "DUTCH_GABLE"])
def test_a_break_rises_with_the_eaves(style):
    low, high = (build_roof(PLAN, style=style, eave_heights=[h, 0, h, 0]) for h in (0, 3))
    if style == "HALF_HIP":
        assert heights(high, (0.5, 5)) == approx(np.add(heights(low, (0.5, 5)), 3))
    assert high.quantities.ridge_height == approx(low.quantities.ridge_height + 3)


@pytest.mark.parametrize("style", ["GABLE", "SHED", "MANSARD"])
@pytest.mark.parametrize("eaves", [2, 3.9])
def test_the_ridge_height_is_met_over_a_knee_wall(style, eaves):
    roof = build_roof(PLAN, style=style, eave_heights=eaves, ridge_height=4)
    assert roof.quantities.ridge_height == approx(4)
    assert heights(roof, (7, 0.001)) == [approx(eaves, abs=0.011)]


def test_a_gable_with_a_recess_has_its_wall_on_both_sides_of_that():
    plan = [[(0, 0), (14, 0), (14, 3), (13.5, 3), (13.5, 5), (14, 5), (14, 8), (0, 8)]]
    roof = build_roof(plan, style="GABLE", overhang=0.4, thickness=0.15)
    lowest = [hits[0][0] for hits in solids.piercings(roof, np.array([(13.9, 2), (13.9, 6)]))]
    assert lowest == [0, 0]


def test_a_gabled_bay_that_is_shallower_than_the_overhang_leaves_the_eaves_as_they_are():
    plan = [[(0, 0), (5, 0), (5, -0.2), (9, -0.2), (9, 0), (14, 0), (14, 8), (0, 8)]]
    roof = build_roof(
        plan, pitch=[45, 45, 90, *[45] * 5], overhang=0.4, thickness=0.1, method="wavefront"
    )
    assert solids.faults(roof, plan) == []
    assert heights(roof, (2, -0.35), (2, -0.45), (7, -0.55)) == [-0.21, None, 2.14]


@pytest.mark.parametrize("bend", [2e-5, 1e-4, 2e-4, 1e-3])
def test_a_gable_that_is_barely_bent_has_its_whole_rake(bend):
    plan = [[(0, 0), (14, 0), (14 + bend, 3), (14, 10), (0, 10)]]
    roof = build_roof(plan, style="GABLE", overhang=0.4, method="wavefront")
    assert heights(roof, (14.3, 1), (14.3, 4), (14.3, 9)) == [1, 4, 1]
