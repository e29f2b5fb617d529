"""`build_roof` and `build_roofs` against figures worked out by hand."""

import math
import pickle

import pytest
from roofs import COURTYARD, L_PLAN, RECTANGLE, peaks, sound, volume

from roofwright.geom import EngineError, FootprintError, build_roof, build_roofs
from roofwright.geom.footprint.outline import read_outline
from roofwright.geom.footprint.walls import make_footprint
from roofwright.geom.roof.methods import Method
from roofwright.geom.roof.pipeline import exact_roof
from roofwright.geom.weld.welder import Welder

BOW_TIE = [(0, 0), (4, 4), (4, 0), (0, 4)]


def test_hip_on_a_rectangle():
    roof = sound([RECTANGLE])
    assert roof.vertices[4:].tolist() in ([[2, 2, 2], [6, 2, 2]], [[6, 2, 2], [2, 2, 2]])
    assert roof.vertices[:4, :2].tolist() == [list(corner) for corner in RECTANGLE]
    assert roof.face_edges.tolist() == [0, 1, 2, 3]
    assert volume(roof) == pytest.approx(4 * 4 + 16 * 2 / 3)


@pytest.mark.parametrize("pitch", [0.5, 10, 30, 60, 89.9])
def test_pitch_sets_the_ridge_height(pitch):
    roof = build_roof([L_PLAN], pitch=pitch)
    assert roof.vertices[:, 2].max() == pytest.approx(2 * math.tan(math.radians(pitch)), rel=1e-9)


def test_pitch_and_weights_say_the_same():
    by_pitch = build_roof([RECTANGLE], pitch=[45, 90, math.degrees(math.atan(3)), 90])
    assert peaks(by_pitch) == peaks(sound([RECTANGLE], [1, 0, 1 / 3, 0])) == [(0, 3, 3), (8, 3, 3)]


def test_gables_beside_a_valley_are_exactly_upright():
    assert peaks(sound([L_PLAN], [1, 0, 1, 1, 0, 1])) == [(2, 2, 2), (2, 8, 2), (8, 2, 2)]


def test_one_slope_between_three_gables():
    assert volume(sound([RECTANGLE], [1, 0, 0, 0])) == pytest.approx(8 * 4 * 4 / 2)


def test_square_courtyard():
    assert peaks(sound(COURTYARD)) == [(2, 2, 2), (2, 10, 2), (10, 2, 2), (10, 10, 2)]


def test_reflex_corner_born_later():
    """Edge 3 is overrun at height 1/2 and leaves a reflex corner that no motorcycle foresaw."""
    plan = [(0, 0), (20, 0), (20, 8), (9, 8), (8, 9), (8, 20), (0, 20)]
    roof = sound([plan], [1, 1, 1, 4, 1, 1, 1])
    # The bevel x + y = 17 − 4√2·t passes the corner (8 − t, 8 − t) of its neighbours.
    t = 1 / (4 * math.sqrt(2) - 2)
    assert min(peaks(roof), key=lambda p: p[2]) == pytest.approx((8 - t, 8 - t, t))
    assert (4, 4, 4) in peaks(roof)


def test_height_limit_gives_a_flat_top():
    roof = sound([RECTANGLE], max_height=1)
    assert peaks(roof) == [(1, 1, 1), (1, 3, 1), (7, 1, 1), (7, 3, 1)]
    assert sorted(roof.face_edges) == [-1, 0, 1, 2, 3]


@pytest.mark.parametrize("limit", [2 - 1e-9, 2, 2 + 1e-9, 1e300])
def test_height_limit_at_or_above_the_ridge_leaves_no_sliver(limit):
    roof = sound([RECTANGLE], max_height=limit)
    assert sorted(roof.face_edges) == [0, 1, 2, 3]


def test_ridge_height_stretches_the_roof():
    assert peaks(build_roof([RECTANGLE], ridge_height=5)) == [(2, 2, 5), (6, 2, 5)]
    cut = build_roof([RECTANGLE], ridge_height=6, max_height=3)
    assert peaks(cut) == [(1, 1, 3), (1, 3, 3), (7, 1, 3), (7, 3, 3)]


def with_profiles(rings, profiles):
    return exact_roof(make_footprint(read_outline(rings, None), profiles), None, Method())


def test_walls_change_speed_at_a_height():
    mansard = with_profiles([RECTANGLE], [((0, 0.25), (2, 3))] * 4)
    assert peaks(mansard) == [
        (0.5, 0.5, 2), (0.5, 3.5, 2), (2, 2, 2.5), (6, 2, 2.5), (7.5, 0.5, 2), (7.5, 3.5, 2),
    ]  # fmt: skip
    half_hip = with_profiles([RECTANGLE], [((0, 1),), ((0, 0), (1, 1)), ((0, 1),), ((0, 0),)])
    assert peaks(half_hip) == [(0, 2, 2), (7, 2, 2), (8, 1, 1), (8, 3, 1)]


def test_a_change_of_speed_redirects_a_valley():
    roof = with_profiles([L_PLAN], [((0, 0.5), (2, 2))] * 6)
    assert {(3, 3, 2), (2, 2, 2.5)} <= set(peaks(roof))
    assert len(roof.faces) == 12


def test_many_footprints_with_one_at_fault():
    roofs = build_roofs([[RECTANGLE], [BOW_TIE], COURTYARD], weights=[[1, 0, 1, 0], None, None])
    assert len(roofs) == 3
    assert list(roofs.errors) == [1]
    assert [index for index, _ in roofs.items()] == [0, 2]
    assert volume(roofs[0]) == pytest.approx(32)
    assert volume(roofs[-1]) == pytest.approx(128)
    with pytest.raises(FootprintError, match="crosses itself"):
        roofs[1]


def test_options_may_differ_from_footprint_to_footprint():
    roofs = build_roofs([[RECTANGLE]] * 2, pitch=[45, 60], max_height=[1.5, None])
    assert [roof.vertices[:, 2].max() for roof in roofs] == pytest.approx([1.5, 2 * math.sqrt(3)])
    with pytest.raises(FootprintError, match="1 entries for 2 footprints"):
        build_roofs([[RECTANGLE]] * 2, weights=[None])


def test_results_and_errors_pickle():
    roofs = pickle.loads(pickle.dumps(build_roofs([[RECTANGLE], [BOW_TIE]])))
    assert peaks(roofs[0]) == [(2, 2, 2), (6, 2, 2)]
    assert (roofs.errors[1].position, roofs.errors[1].edges) == ((2, 2), (0, 2))


@pytest.mark.parametrize(
    "spoil",
    [
        lambda mesh: mesh.sides[0].clear(),
        lambda mesh: mesh.nodes.__setitem__(4, (0.2, 0.125, 0.2)),
    ],
    ids=["a lost face", "a displaced node"],
)
def test_a_fault_of_the_engine_is_an_error_that_can_be_pasted(monkeypatch, spoil):
    with monkeypatch.context() as patch:
        patch.setattr(Welder, "settle", lambda welder: spoil(welder.mesh))
        with pytest.raises(EngineError) as caught:
            build_roof([RECTANGLE], weights=[1, 0, 1, 0], max_height=9, method="wavefront")
    assert not isinstance(caught.value, FootprintError)
    again = eval(caught.value.call, {"build_roof": build_roof})
    assert peaks(again) == [(0, 2, 2), (8, 2, 2)]
