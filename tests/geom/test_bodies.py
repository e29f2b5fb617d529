"""The outline that is swept for a plan, and its gables, against those drawn by hand."""

import math
import random

import numpy as np
import pytest
import shapely
import shapes
from bodies import body_of, found_gables, polygon_of
from roofs import COURTYARD, L_PLAN, RECTANGLE, T_PLAN, peaks, turned

from roofwright.geom import build_roof
from roofwright.geom.options import Options
from roofwright.geom.solid.planes import plane_roof
from roofwright.geom.styles.design import Designer

ANGLES = pytest.mark.parametrize("angle", [0, 1, 4])
BREAST = [(0, 0), (14, 0), (14, 3), (14.5, 3), (14.5, 5), (14, 5), (14, 8), (0, 8)]
RECESS = [(0, 0), (6, 0), (6, 0.5), (7.2, 0.5), (7.2, 0), (14, 0), (14, 8), (0, 8)]
STEPPED = [(0, 0), (14, 0), (14, 3), (14.5, 3), (14.5, 8), (0, 8)]
EXTENDED = [(0, 0), (6, 0), (6, 10), (3, 10), (3, 12), (0, 12)]
WINGED = [(0, 0), (12, 0), (12, 8), (8, 8), (8, 13), (4, 13), (4, 8), (0, 8)]


def box(length, width):
    return [(0, 0), (length, 0), (length, width), (0, width)]


def modelled(plan, angle):
    return turned([plan], angle, (7, 7), np.float32)


def rounded(radius, segments):
    inner = shapely.box(radius, radius, 14 - radius, 8 - radius)
    return shapes.rings_of(inner.buffer(radius, quad_segs=segments))[0]


def assert_outline(body, plan, angle=0):
    """It has these corners and no others."""
    found = shapely.MultiPoint(polygon_of(body).exterior.coords)
    assert found.hausdorff_distance(shapely.MultiPoint(modelled(plan, angle)[0])) < 1e-3


def gable_lengths(body):
    outline = body.drafts.footprint.outline
    return sorted(round(math.dist(*outline.corners[list(outline.ends(e))]), 2) for e in body.gables)


@ANGLES
@pytest.mark.parametrize("is_clockwise", [False, True])
@pytest.mark.parametrize(
    ("plan", "length"),
    [
        (BREAST, 14.5),
        (STEPPED, 14.5),
        (
            [(0, 0), (14, 0), (14, 0.3), (14.15, 0.3), (14.15, 7.7), (14, 7.7), *box(14, 8)[2:]],
            14.15,
        ),
        ([(0, 0), (14, 0), (14, 3), (12, 3), (12, 5), (14, 5), (14, 8), (0, 8)], 14),
        ([(0, 0), (11, 0), (11, 3), (14, 3), (14, 8), (0, 8)], 14),
        (rounded(0.03, 1), 14),
        (rounded(0.03, 3), 14),
        (rounded(1, 12), 14),
    ],
    ids=["breast", "step", "panel", "recess", "notch", "bevel", "small round", "round"],
)
def test_an_end_becomes_one_gable_on_its_outermost_line(plan, length, angle, is_clockwise):
    body = body_of(modelled(plan[::-1] if is_clockwise else plan, angle))
    assert_outline(body, box(length, 8), angle)
    assert gable_lengths(body) == [8, 8]


@ANGLES
def test_the_end_of_a_wing_is_straightened_too(angle):
    plan = [
        (0, 0),
        (12, 0),
        (12, 2),
        (12.5, 2),
        (12.5, 4),
        (12, 4),
        (12, 6),
        (6, 6),
        (6, 14),
        (0, 14),
    ]
    body = body_of(modelled(plan, angle))
    assert_outline(body, [(0, 0), (12.5, 0), (12.5, 6), (6, 6), (6, 14), (0, 14)], angle)
    assert gable_lengths(body) == [6, 6]


@ANGLES
@pytest.mark.parametrize("length", [8.2, 14])
@pytest.mark.parametrize("depth", [0.5, -0.5], ids=["recess", "breast"])
def test_a_step_in_an_eaves_wall_stays_and_moves_no_gable(length, depth, angle):
    plan = [(0, 0), (3, 0), (3, depth), (4.2, depth), (4.2, 0), *box(length, 8)[1:]]
    body = body_of(modelled(plan, angle))
    assert_outline(body, plan, angle)
    assert found_gables(body) == [5, 7]


@pytest.mark.parametrize("style", ["HIP", "GABLE", "SHED"])
@pytest.mark.parametrize("plan", [RECTANGLE, L_PLAN, T_PLAN, RECESS])
def test_a_plan_without_a_stepped_end_is_its_own_body(plan, style):
    assert body_of([plan], style=style).edges == range(len(plan))


@pytest.mark.parametrize("style", ["GABLE", "HALF_HIP"])
def test_an_end_is_not_straightened_until_it_touches_another_wall(style):
    plan = [(0, 0), (14, 0), (14, 3), (13.5, 3), (13.5, 6), (3, 6), (3, 9), (14, 9), (14, 6)]
    plan += [(18, 6), (18, 13), (0, 13)]
    roof = build_roof([plan], style=style)
    covered = sum(shapely.Polygon(roof.vertices[list(face), :2]).area for face in roof.faces)
    assert covered == pytest.approx(shapely.Polygon(plan).area)
    assert roof.notes == ()


def test_an_apse_keeps_its_slopes():
    apse = [(12 + 4 * math.sin(a), 4 - 4 * math.cos(a)) for a in np.linspace(0, math.pi, 6)]
    assert found_gables(body_of([[(0, 0), *apse, (0, 8)]])) == [7]


@ANGLES
def test_a_narrower_wing_on_an_end_stands_against_the_main_gable(angle):
    plan = [(0, 0), (10, 0), (10, 2), (16, 2), (16, 6), (10, 6), (10, 8), (0, 8)]
    body = body_of(modelled(plan, angle))
    assert_outline(body, plan, angle)
    assert found_gables(body) == [1, 3, 5, 7]


@ANGLES
@pytest.mark.parametrize("style", ["HIP", "GABLE", "MANSARD"])
@pytest.mark.parametrize("kind", ["GABLE", "HALF_HIP"])
@pytest.mark.parametrize("plan", [BREAST, STEPPED])
def test_a_stepped_end_that_is_marked_throughout_is_one_wall(plan, kind, style, angle):
    kinds = [None, *[kind] * (len(plan) - 3), None, None]
    body = body_of(modelled(plan, angle), style=style, kinds=kinds)
    assert_outline(body, box(14.5, 8), angle)
    assert body.marks.kinds.count(kind) == 1


@pytest.mark.parametrize("style", ["HIP", "GABLE"])
def test_marked_gables_with_a_slope_between_them_stay_nested(style):
    body = body_of([STEPPED], style=style, pitch=[45, 90, 45, 90, 45, 45])
    assert (body.edges, 2 in body.gables) == (range(6), False)


@ANGLES
@pytest.mark.parametrize("style", ["HIP", "GABLE", "FLAT"])
def test_steps_are_ignored_up_to_the_given_depth(style, angle):
    plan = [*RECESS[:7], (9, 8), (9, 8.5), (8, 8.5), (8, 8), (0, 8)]
    rings = modelled(plan, angle)
    assert_outline(body_of(rings, style=style, ignore_steps=0.5), box(14, 8.5), angle)
    assert_outline(body_of(rings, style=style, ignore_steps=0.49), plan, angle)


def test_ignoring_steps_keeps_wings_courtyards_and_marks():
    plan = [(0, 0), (12, 0), (12, 4), (9, 4), (9, 4.3), (8, 4.3), (8, 4), (4, 4), (4, 9), (0, 9)]
    body = body_of(modelled(plan, 0), style="HIP", ignore_steps=0.5)
    assert_outline(body, [(0, 0), (12, 0), (12, 4.3), (4, 4.3), (4, 9), (0, 9)])
    yard = [(4, 4), (4, 8), (8, 8), (8, 4), (7, 4), (7, 4.5), (6, 4.5), (6, 4)]
    body = body_of([COURTYARD[0], yard], style="HIP", ignore_steps=0.5)
    assert polygon_of(body).area == pytest.approx(144 - 4 * 3.5)
    pitches = [45, 45, 30, 45, 45, 45, 45, 45]
    assert body_of([RECESS], style="HIP", ignore_steps=1, pitch=pitches).edges == range(8)


def test_a_step_that_cannot_be_ignored_is_noted():
    upper = [(14, 4.4), (14, 9), (0, 9)]
    slot = [(14, 4), (12, 4), (12, 4.3), (11, 4.3), (11, 4), (4, 4), (4, 4.2), (9, 4.2), (9, 4.4)]
    body = body_of([[(0, 0), (14, 0), *slot, *upper]], style="HIP", ignore_steps=0.35)
    assert "not ignored" in body.notes[0]


@ANGLES
@pytest.mark.parametrize("style", ["GABLE", "HALF_HIP", "BARREL"])
@pytest.mark.parametrize(
    ("plan", "along", "across", "fall"),
    [
        (RECTANGLE, [1, 3], [0, 2], 90),
        (EXTENDED, [0, 2], [1, 5], 0),
        (WINGED, [1, 4, 7], [0, 2, 4, 6], 90),
        ([(0, 0), (12, 0), (12, 6), (6, 6), (6, 14), (0, 14)], [1, 4], [1, 3, 5], 0),
    ],
    ids=["rectangle", "extension", "T", "L"],
)
def test_the_main_ridge_is_turned(plan, along, across, fall, style, angle):
    def found(**options):
        body = body_of(modelled(plan, angle), style=style, **options)
        assert body.notes == ()
        return [2 if (plan, edge) == (EXTENDED, 4) else edge for edge in found_gables(body)]

    fall += math.degrees(angle)
    assert found() == found(direction=fall + 30) == found(direction=fall + 180) == along
    assert found(orientation="ACROSS") == found(direction=fall + 60) == across


def test_a_plan_without_a_main_block_says_that_it_is_not_turned():
    assert (
        "turned"
        in body_of([box(20, 20), [(4, 4), (4, 16), (16, 16), (16, 4)]], direction=0).notes[0]
    )


@ANGLES
@pytest.mark.parametrize(
    ("plan", "abutments", "expected"),
    [
        (box(6, 8), [0], [2]),
        (box(6, 3), [0], [2]),
        (box(6, 2.9), [0], [1, 3]),
        (box(27, 4.5), [0], [1, 3]),
        (box(8, 2), [0, 2], []),
        (box(8, 3), [0, 3], [1]),
        (box(8, 3), [0, 1, 3], []),
        ([(0, 0), (5, 0), *box(6, 4)[1:]], [0], [1, 3]),
        ([(0, 0), (6, 0), (6, 4), (4, 4), (4, 4.3), (2, 4.3), (2, 4), (0, 4)], [0], None),
        ([(0, 0), (12, 0), (12, 3), (3, 3), (3, 10), (0, 10)], [2, 3], [1, 4]),
    ],
    ids=["deep", "tie", "shallow", "aisle", "link", "corner", "bay", "mostly", "breast", "wrap"],
)
def test_gables_are_found_as_if_the_plan_were_mirrored(plan, abutments, expected, angle):
    body = body_of(modelled(plan, angle), abutments)
    if expected is None:
        assert_outline(body, box(6, 4.3), angle)
        assert found_gables(body) in ([2], [4], [6])
    else:
        assert found_gables(body) == expected


@ANGLES
@pytest.mark.parametrize("marked", [[1], [1, 2], [1, 2, 3], [1, 3]])
def test_a_party_wall_gets_the_opposite_gable(marked, angle):
    plan = [(0, 0), (6, 0), (6, 6), (6, 7), (6, 9), (0, 9)]
    body = body_of(modelled(plan, angle), kinds=["GABLE" * (e in marked) or None for e in range(6)])
    assert sorted({*found_gables(body), *marked}) == [1, 2, 3, 5]


@pytest.mark.parametrize("name", ["eave_heights", "overhang"])
@pytest.mark.parametrize(
    "plan",
    [BREAST, RECESS, T_PLAN, [(0, 0), (4, 0), (6, 0), (8, 0), (8, 3), (8, 5), (8, 7), (0, 7)]],
)
def test_eave_heights_and_overhangs_move_no_gable(plan, name):
    plain, marked = body_of([plan]), body_of([plan], **{name: [0.1 * e for e in range(8)]})
    assert polygon_of(marked).equals(polygon_of(plain))
    assert found_gables(marked) == found_gables(plain)


@pytest.mark.parametrize(("given", "rise"), [({}, (1, 0)), ({"direction": 90}, (0, -1))])
def test_a_shed_falls_away_from_its_longest_abutment(given, rise):
    body = body_of([box(3, 8)], [1, 0], style="SHED")
    [(slant, _)], _ = plane_roof(body.drafts.footprint, Options(style="SHED", **given), body.marks)
    assert (slant.dx, slant.dy) == pytest.approx(rise)


@pytest.mark.parametrize(
    ("plan", "abutments", "apex"),
    [
        ([(0, 0), (8, 0), (8, 2), (6, 4), (2, 4), (0, 2)], [0], (4, 0, 4)),
        (box(4, 3), [0, 3], (0, 0, 3)),
    ],
)
def test_a_pyramid_has_its_apex_on_the_abutment(plan, abutments, apex):
    body = body_of([plan], abutments, style="PYRAMID")
    design = Designer(body, Options(style="PYRAMID")).design(None)
    roof = body.drafts.plain([profile[0][1] for profile in design.profiles])
    assert peaks(roof) == [pytest.approx(apex, abs=1e-4)]


@pytest.mark.parametrize("seed", range(40))
def test_a_body_is_simple_and_encloses_its_plan(seed):
    rng = random.Random(seed)
    rings = shapes.blocks(rng, 7, diagonals=seed % 2)
    rings = shapes.as_modelled(rng, shapes.shaken(rng, rings, 0.05 * (seed % 3)))
    plan = shapely.Polygon(rings[0], rings[1:])
    for options in ({}, {"orientation": "ACROSS"}, {"ignore_steps": rng.uniform(1, 8)}):
        body = polygon_of(body_of(rings, **options))
        assert body.is_valid
        assert body.buffer(1e-4).contains(plan)
