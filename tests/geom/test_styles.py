"""Each style on a rectangle and on an L, against figures worked out by hand."""

import math
from itertools import pairwise

import numpy as np
import pytest
import shapes
from roofs import COURTYARD, L_PLAN, RECTANGLE, T_PLAN, peaks, turned, volume

from roofwright.geom import FaceKind, FootprintError, build_roof

# Both plans are wings 4 wide: the centre line of the rectangle is 8 long, and that of the L 12.
STEEP = math.tan(math.radians(70))
ARC = [(2 - 2 * math.cos(k * math.pi / 12), 2 * math.sin(k * math.pi / 12)) for k in range(7)]
KERBED = [(0, 0), (1.1 / STEEP, 1.1), (2, 1.1 + 2 - 1.1 / STEEP)]


def swept(section, length, hipped):
    """The volume over a wing 4 wide whose side has this (run, height) section.

    At run r the level is 4 − 2r wide, and 2r shorter than the centre line if the ends are hipped.
    That is quadratic in the height, so Simpson's rule is exact.
    """

    def level(run):
        return (4 - 2 * run) * (length - 2 * run * hipped)

    stages = pairwise(section)
    return sum(
        (z1 - z0) * (level(a) + 4 * level((a + b) / 2) + level(b)) / 6
        for (a, z0), (b, z1) in stages
    )


@pytest.mark.parametrize(("plan", "length"), [(RECTANGLE, 8), (L_PLAN, 12)], ids=["rectangle", "L"])
@pytest.mark.parametrize(
    ("style", "section", "hipped"),
    [
        ("HIP", [(0, 0), (2, 2)], True),
        ("GABLE", [(0, 0), (2, 2)], False),
        ("MANSARD", KERBED, True),
        ("GAMBREL", KERBED, False),
        ("DOME", ARC, True),
        ("BARREL", ARC, False),
    ],
)
def test_styles_of_one_section(plan, length, style, section, hipped):
    assert volume(build_roof([plan], style=style)) == pytest.approx(swept(section, length, hipped))


@pytest.mark.parametrize(("plan", "length"), [(RECTANGLE, 8), (L_PLAN, 12)], ids=["rectangle", "L"])
def test_half_hips_and_dutch_gables(plan, length):
    # A half-hip cuts off a tetrahedron 1 high, 1 deep and 2 wide at each end.
    half_hip = build_roof([plan], style="HALF_HIP", break_height=1)
    assert volume(half_hip) == pytest.approx(4 * length - 2 / 3)
    # A Dutch gable adds the same to a hip, which lacks 8/3 at each end.
    dutch = build_roof([plan], style="DUTCH_GABLE", break_height=1)
    assert volume(dutch) == pytest.approx(4 * length - 16 / 3 + 2 / 3)


def test_sheds_and_flat_roofs():
    assert volume(build_roof([RECTANGLE], style="SHED")) == pytest.approx(32 * 2)
    assert volume(build_roof([RECTANGLE], style="SHED", orientation="ACROSS")) == pytest.approx(128)
    east = build_roof([L_PLAN], style="SHED", direction=0, ridge_height=4)
    assert volume(east) == pytest.approx(32 * 2 + 16 * 3)
    assert {z for x, _, z in east.vertices.tolist() if x == 8} == {0}
    assert volume(build_roof([L_PLAN], style="SHED", direction=0, max_height=4)) == pytest.approx(
        160
    )
    for plan, area in ((RECTANGLE, 32), (L_PLAN, 48)):
        assert volume(build_roof([plan], style="FLAT", thickness=0.5)) == pytest.approx(area / 2)
    assert build_roof([L_PLAN], style="FLAT").face_kinds.tolist() == [FaceKind.FLAT]


def test_pyramids():
    for plan, area, apex in ((RECTANGLE, 32, (4, 2, 2)), (L_PLAN, 48, (2, 2, 2))):
        roof = build_roof([plan], style="PYRAMID")
        assert (peaks(roof), roof.notes) == ([apex], ())
        assert volume(roof) == pytest.approx(area * 2 / 3)


def test_a_pyramid_keeps_its_apex_over_a_barely_bent_wall():
    plan = [(0, 0), (3, -0.002), (8, 0), (8, 4), (0, 4)]
    assert len(peaks(build_roof([plan], style="PYRAMID"))) == 1
    solid = build_roof([plan], style="PYRAMID", overhang=0.4, thickness=0.2)
    assert FaceKind.GABLE not in solid.face_kinds


def test_a_pyramid_that_no_point_sees_is_a_hip_and_says_so():
    u_plan = [(0, 0), (12, 0), (12, 9), (8, 9), (8, 4), (4, 4), (4, 9), (0, 9)]
    for rings in ([u_plan], COURTYARD):
        roof = build_roof(rings, style="PYRAMID")
        assert peaks(roof) == peaks(build_roof(rings))
        assert "hip" in roof.notes[0]


def gables(rings, **options):
    roof = build_roof(rings, style="GABLE", **options)
    return sorted(roof.face_edges[roof.face_kinds == FaceKind.GABLE].tolist())


@pytest.mark.parametrize(
    ("plan", "expected"),
    [
        (L_PLAN, [1, 4]),
        (T_PLAN, [1, 4, 7]),
        ([(0, 0), (9, 0), (9.2, 2), (9, 4), (0, 4)], [1, 2, 4]),
        ([(0, 0), (9, 0), (9, 2), (9.2, 2), (9.2, 4), (0, 4)], [1, 2, 3, 5]),
        ([(0, 0), (6, 0), (6, -0.5), (14, -0.5), (14, 5), (0, 5)], [3, 5]),
    ],
    ids=["L", "T", "bent end", "stepped end", "stepped front"],
)
@pytest.mark.parametrize("angle", [0, 1, 4])
def test_gables_are_the_ends_of_wings(plan, expected, angle):
    rings = turned([plan], angle, (7, 7), np.float32)
    assert gables(rings) == expected


def test_a_square_gets_two_opposite_gables():
    square = [[(0, 0), (5, 0), (5, 5), (0, 5)]]
    assert (gables(square), gables(square, orientation="ACROSS")) == ([1, 3], [0, 2])
    assert gables([RECTANGLE], orientation="ACROSS") == [0, 2]


def test_a_round_tower_has_no_gable_and_says_so():
    assert gables(shapes.circle(24)) == []
    assert "no gable" in build_roof(shapes.circle(24), style="GABLE").notes[0]


def test_marked_edges_override_the_style():
    assert gables([RECTANGLE], kinds=[None, "HIP", None, None]) == [3]
    assert gables([RECTANGLE], pitch=[90, 45, 45, 45]) == [0, 2]
    roof = build_roof([RECTANGLE], kinds=[None, "HALF_HIP", None, "GABLE"], break_height=1)
    assert peaks(roof) == [(0, 2, 2), (7, 2, 2), (8, 1, 1), (8, 3, 1)]


def test_a_method_that_cannot_build_the_gables_refuses_rather_than_drop_them():
    with pytest.raises(FootprintError, match="wavefront"):
        build_roof([L_PLAN], style="GABLE", method="envelope")
    assert gables([RECTANGLE], method="envelope") == [1, 3]


def test_a_profile_of_ones_own():
    bell = [(0, 30), (0.5, 60)]
    roof = build_roof([RECTANGLE], style="MANSARD", profiles=[bell, [(0, 90)], bell, [(0, 90)]])
    run = 0.5 * math.sqrt(3)
    section = [(0, 0), (run, 0.5), (2, 0.5 + (2 - run) * math.sqrt(3))]
    assert volume(roof) == pytest.approx(swept(section, 8, hipped=False))


@pytest.mark.parametrize("style", ["MANSARD", "HALF_HIP", "DUTCH_GABLE"])
def test_a_break_height_holds_beside_a_ridge_height(style):
    roof = build_roof([L_PLAN], style=style, ridge_height=5, break_height=3)
    assert sorted({round(z, 4) for *_, z in peaks(roof)}) == [3, 5]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"style": "ONION"}, "no style 'ONION'"),
        ({"orientation": "UP"}, "no orientation"),
        ({"second_pitch": 120}, "second_pitch is 120"),
        ({"break_height": -1}, "break_height"),
        ({"direction": math.nan}, "direction"),
        ({"overhang": -1}, "overhang"),
        ({"thickness": math.inf}, "thickness"),
        ({"kinds": ["HIP"]}, "1 kind values for 4 edges"),
        ({"kinds": "GABLE"}, "not a list"),
        ({"kinds": [None, "BOX", None, None]}, r"no kind 'BOX' at \(8, 2\) \(edge 1\)"),
        ({"profiles": [[(1, 45)], None, None, None]}, "heights"),
        ({"profiles": [[(0, 45), (1, 0)], None, None, None]}, "pitch is 0"),
        ({"style": "SHED", "pitch": 90}, "every edge is a gable"),
        ({"pitch": 90, "overhang": 1}, r"never closes.*\(edges 0, 1, 2, 3\)"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(FootprintError, match=cause):
        build_roof([RECTANGLE], **options)
