"""The rules for ties, each on its smallest plan, in several orientations and in 32 bits."""

import math

import numpy as np
import pytest
import shapes
from roofs import COURTYARD, RECTANGLE, T_PLAN, clearance, edges, peaks, sound, turned, volume

from roofwright.geom import FootprintError, build_roof

# Two notches whose valleys meet on the axis and go on along it as one.
NOTCHED = [(0, 0), (1, 0), (3, 3), (2, 0), (8, 0), (7, 3), (9, 0), (10, 0), (10, 20), (0, 20)]
PORCH = [(0, 0), (10, 0), (10, 10), (0, 10), (0, 6), (-1, 6), (-1, 2), (0, 2)]


def steady(rings, weights=None, max_height=None):
    """The roof, having checked that turning and 32-bit noise give the same one."""
    roof = sound(rings, weights, max_height)
    for step in range(1, 12):
        for dtype in (np.float64, np.float32):
            twin = sound(turned(rings, step * 0.61, (3, -2), dtype), weights, max_height)
            assert volume(twin) == pytest.approx(volume(roof), rel=1e-5)
            assert len(twin.vertices) == len(roof.vertices)
    return roof


def test_colliding_reflex_corners_leave_as_one():
    roof = steady([NOTCHED])
    assert edges(roof) == edges(roof, lambda x, y: (10 - x, y))
    # The outer walls, 3x − 2y = 3 and its mirror image, reach the axis where 2y − 12 = t·√13.
    *_, collision, end = (peak for peak in peaks(roof) if peak[0] == 5)
    assert 2 * collision[1] - 12 == pytest.approx(collision[2] * math.sqrt(13))
    assert end[2] == pytest.approx(28 / (2 + math.sqrt(13)))  # against the far wall, y = 20 − t


def test_a_porch_abuts_a_gable_wall():
    """The porch's front reaches the gable's plane at height 1 and stops there."""
    roof = steady([PORCH], [1, 0, 1, 0, 1, 1, 1, 0])
    assert {(0, 3, 1), (0, 5, 1), (0, 5, 5), (10, 5, 5)} == set(peaks(roof))
    assert volume(roof) == pytest.approx(10 * 25 + (2 * 1 / 2 + 2 * 1 / 3))
    assert len(roof.faces) == 7  # the gable is one face, though two edges raise it


def test_a_slow_front_that_ends_in_the_tie_does_not_win():
    """Edge 6 catches up with the slow edge 4 at height 2, just as edge 2 wipes edge 4 out."""
    shape = [(0, -8), (4, -8), (4, 0), (12, 0), (12, 3), (8, 3), (8, 4), (0, 4)]
    roof = steady([shape], [0, 0, 1, 0, 0.5, 0, 1, 0])
    assert roof.vertices[:, 2].max() == pytest.approx(12)


def test_a_gable_in_a_straight_wall_is_a_cross_gable():
    plan = [(0, 0), (4, 0), (8, 0), (12, 0), (12, 6), (0, 6)]
    roof = steady([plan], [1, 0, 1, 1, 1, 1])
    assert peaks(roof) == [(3, 3, 3), (6, 0, 2), (6, 2, 2), (6, 3, 3), (9, 3, 3)]
    assert volume(roof) == pytest.approx(6 * 9 + 36 + 4 * 2 / 2 * 2 / 3)


@pytest.mark.parametrize(
    "weights", [[1, 0, 1, 1, 1, 1], [0, 0, 1, 0, 0, 0], [1, 0.5, 2, 0, 1, 0]], ids=str
)
@pytest.mark.parametrize("angle", [0, 0.61])
def test_walls_in_line_that_are_carried_up_alike_only_lift_the_roof(weights, angle):
    plan = turned([[(0, 0), (4, 0), (8, 0), (12, 0), (12, 6), (0, 6)]], angle)
    low, high = (build_roof(plan, weights=weights, eave_heights=h) for h in (0, 1))
    assert volume(high) == pytest.approx(volume(low) + 72)


def test_of_two_walls_in_line_the_lower_one_has_the_cross_slope():
    plan = [(0, 0), (4, 0), (12, 0), (12, 6), (0, 6)]
    low, high = (
        build_roof([plan], eave_heights=[h + 1, h, h, h, h], weights=[1, 1, 0, 1, 0])
        for h in (0, 1)
    )
    assert volume(high) == pytest.approx(volume(low) + 72)


def test_a_cross_slope_counts_as_a_face_of_the_shallower_edge():
    plan = [(0, 0), (5, 0), (10, 0.005), (10, 20), (0, 20)]
    roof = sound([plan], [1, 0.5, 1, 1, 1])
    assert sorted(roof.face_edges) == [0, 0, 1, 2, 3, 4]


def test_pitches_that_differ_by_rounding_are_one():
    plan = [(0, 0), (4, 0), (8, 0), (8, 4), (0, 4)]
    assert len(build_roof([plan], pitch=[45, 45.000001, 45, 45, 45]).faces) == 4


@pytest.mark.parametrize(
    "rings",
    [
        [[(0, 0), (4, 0), (4, 4), (8, 4), (8, 8), (4, 8), (4, 4), (0, 4)]],
        [[(0, 0), (4, 0), (4, 4), (0, 4), (0, 2), (-4, 4), (-4, 0), (0, 2)]],
    ],
    ids=["corner to corner", "corner to wall"],
)
def test_a_pinched_outline_is_roofed_part_by_part(rings):
    roof = steady(rings)
    ring = rings[0]
    other = ring[2:6] if ring[2] == ring[6] else ring[4:7]
    assert volume(roof) == pytest.approx(32 / 3 + volume(sound([other])))


def test_a_hole_against_the_outline_closes_the_roof_at_the_touch():
    outline, hole = [(0, 0), (12, 0), (12, 12), (0, 12)], [(6, 0), (3, 3), (6, 6), (9, 3)]
    opened = [(0, 0), (6 - 1e-3, 0), *hole[1:], (6 + 1e-3, 0), (12, 0), (12, 12), (0, 12)]
    roof = steady([outline, hole])
    assert volume(roof) == pytest.approx(volume(sound([opened])), rel=1e-3)
    assert sorted(roof.face_edges).count(0) == 2


def test_a_slope_round_a_hole_is_split():
    rings = [[(0, 0), (10, 0), (10, 10), (0, 10)], [(5, 2), (4, 3), (5, 4), (6, 3)]]
    roof = steady(rings, [1, 0, 0, 0] + [0.01] * 4)
    assert sorted(roof.face_edges) == [0, 0, 1, 2, 3, 4, 5, 6, 7]


def test_gables_on_both_sides_of_a_touch_keep_an_edge_each():
    rings = [[(0, 0), (12, 0), (12, 12), (0, 12)], [(6, 0), (3, 3), (6, 6), (9, 3)]]
    roof = steady(rings, [0] * 8, max_height=2)
    assert volume(roof) == pytest.approx(2 * (144 - 18))
    assert peaks(roof).count((6, 0, 2)) == 2


def test_a_flat_top_round_a_courtyard_is_split():
    roof = steady(COURTYARD, max_height=1)
    assert (roof.face_edges < 0).sum() == 2
    assert volume(roof) == pytest.approx(128 - 32)


def test_gables_all_round_need_a_height_limit():
    with pytest.raises(FootprintError, match="never closes") as caught:
        build_roof([RECTANGLE], pitch=90)
    assert caught.value.edges == (0, 1, 2, 3)
    assert volume(sound([RECTANGLE], [0] * 4, max_height=3)) == pytest.approx(96)


def test_a_slope_that_a_gable_stops_leaves_the_roof_open():
    with pytest.raises(FootprintError, match="never closes"):
        build_roof([PORCH], weights=[0, 0, 0, 0, 0, 1, 0, 0])


def test_gables_that_meet_face_to_face_leave_no_fin():
    plan = [(0, 2), (2, 2), (2, 0), (8, 0), (8, 2), (6, 2), (6, 4), (0, 4)]
    roof = steady([plan], [0, 1, 0, 0, 0, 1, 0, 0], max_height=9)
    assert clearance(roof) > 1


def test_the_head_start_does_not_turn_a_short_wall_beside_a_sharp_corner():
    """Edge 3 is a ten-thousandth of the plan, and grows to a tenth of it."""
    plan = [(0, 0), (10, 0), (10, 6), (5, 4), (4.999, 4), (7, 5), (7, 10), (0, 10)]
    roof = sound([plan], [1, 0, 1, 1, 1, 1, 1, 1], method="wavefront")
    [face] = [face for face, edge in zip(roof.faces, roof.face_edges) if edge == 3]
    _, y, z = roof.vertices[list(face)].T
    assert y + z == pytest.approx(4, abs=1e-8)


def test_coplanar_slopes_join_along_the_perpendicular():
    narrow = [(0, 0), (12, 0), (12, 6), (7, 6), (7, 10), (5, 10), (5, 6), (0, 6)]
    roof = steady([narrow])
    assert frozenset({(6, 5, 1), (6, 3, 3)}) in edges(roof)
    assert sorted(roof.face_edges) == list(range(8))


@pytest.mark.parametrize("rings", [[T_PLAN], COURTYARD, [NOTCHED]])
def test_level_ridges_are_level_in_32_bits(rings):
    heights = {round(z, 6) for *_, z in peaks(sound(rings))}
    noisy = sound(turned(rings, 0.4, (9, 5), np.float32))
    for face in noisy.faces:
        z = noisy.vertices[list(face), 2]
        rises = np.abs(z - np.roll(z, 1))
        assert not ((rises > 0) & (rises < 1e-4)).any()
    assert noisy.vertices[:, 2].max() == pytest.approx(max(heights), abs=1e-4)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("corners", [7, 32, 128, 1000])
def test_a_round_tower_has_one_apex(corners, dtype):
    roof = sound(turned(shapes.circle(corners), 0.1, (20, 20), dtype))
    apex = (20, 20, 10 * math.cos(math.pi / corners))
    assert peaks(roof) == [pytest.approx(apex, abs=1e-3)]


def test_a_circle_of_ten_thousand_corners():
    assert len(sound(shapes.circle(10_000)).vertices) == 10_001


def test_a_wheel_of_spokes_has_one_hub():
    ring = [
        (x * (1, 0.8)[i % 2], y * (1, 0.8)[i % 2]) for i, (x, y) in enumerate(shapes.circle(256)[0])
    ]
    assert [peak[:2] for peak in peaks(sound([ring]))] == [(0, 0)]
