"""Dormers, chimneys and skylights, against heights and lengths worked out from their slopes."""

import math
import pickle
import random
from dataclasses import replace

import fittings
import numpy as np
import pytest
import shapes
import solids
from agreement import differences
from buildings import box
from pytest import approx
from solids import heights

from roofwright.geom import (
    Chimney,
    Dormer,
    EngineError,
    FaceKind,
    FootprintError,
    Part,
    Skylight,
    join_roofs,
)
from roofwright.geom.fittings import fit
from roofwright.geom.fittings.fitting import DORMER_STYLES

HOUSE = Part(box(0, 14, 0, 10), 3)  # at 45°, its south slope is 3 + y high
LEAN_TO = Part(box(2, 12, -4, 0), 2.5, {"style": "SHED", "pitch": 30})
TRIM = {"overhang": 0.4, "thickness": 0.15}
DORMER = Dormer((7, 1), width=2, height=1.2, overhang=0)
ROOT_2, ROOT_3 = math.sqrt(2), math.sqrt(3)


def roof_with(*given, parts=(HOUSE,), style="GABLE", **options):
    return join_roofs(parts, fittings=given, style=style, **options)[0]


def refusals(roof):
    return [outcome.refusal.partition(";")[0] for outcome in roof.fittings]


def layers(roof, point):
    return [round(height, 3) for height, _ in solids.piercings(roof, np.array([point]))[0]]


@pytest.mark.parametrize(
    "style, pitch, expected",
    [
        ("GABLE", 45, [6.2, 5.7, 6.2]),
        ("HIP", 45, [5.4, 5.7, 6.2]),
        ("SHED", math.degrees(math.atan(0.25)), [5.25, 5.45, 5.5]),
        ("FLAT", None, [5.2, 5.2, 5.2]),
        ("ARCHED", 60, [5.78, 5.655, 5.78]),  # on a circle of radius 2 / √3, or a chord of it
    ],
)
def test_a_dormer_has_the_heights_of_its_style(style, pitch, expected):
    roof = roof_with(replace(DORMER, style=style, pitch=pitch))
    assert heights(roof, (7, 1.2), (7.5, 2), (7, 2.199)) == approx(expected, abs=0.011)
    assert heights(roof, (7, 0.9), (5.9, 2), (7, 4)) == [3.9, 5, 7]


def test_the_quantities_count_a_dormer():
    plain, found = roof_with().quantities, roof_with(DORMER).quantities
    assert found.valleys == approx(2 * ROOT_3)
    assert found.ridges - plain.ridges == approx(2.2)
    assert found.abutments == approx(2 + 2 * 1.2 * ROOT_2)
    assert found.sloped_area == approx(plain.sloped_area)  # it has the pitch of what it replaces
    roof = roof_with(DORMER)
    panes = (
        solids.normal(roof.vertices[list(face)])
        for face, kind in zip(roof.faces, roof.face_kinds)
        if kind == FaceKind.GLASS
    )
    assert found.glazing == approx(sum(-y for _, y, _ in panes) / 2)
    assert 0.5 < found.glazing < 2 * 1.2


def test_the_slope_is_cut_open_under_a_dormer():
    lift = 0.15 * ROOT_2
    underside, top = layers(roof_with(replace(DORMER, style="FLAT"), **TRIM), (7.01, 1.5))
    assert underside == approx(5.2 + lift, abs=1e-3)
    assert underside < top < underside + 0.16


@pytest.mark.parametrize("window", ["GLAZED", "OPEN", "NONE"])
def test_the_front_wall_has_a_window(window):
    """Going up, just inside its face and then in the plane of the pane."""
    roof = roof_with(replace(DORMER, window=window), **TRIM)
    assert len(layers(roof, (7.1, 1.01))) == 2 * (1 + (window != "NONE"))
    assert len(layers(roof, (7.1, 1.05))) == 2 * (1 + (window == "OPEN"))
    assert (FaceKind.GLASS in roof.face_kinds) == (window == "GLAZED")


@pytest.mark.parametrize("point, uphill", [((7, 9), (0, -1)), ((1, 5), (1, 0)), ((13, 5), (-1, 0))])
def test_a_dormer_faces_down_its_slope(point, uphill):
    roof = roof_with(replace(DORMER, location=point), style="HIP")
    [(number, seat, refusal, _)] = roof.fittings
    assert (number, refusal) == (0, "")
    assert (*seat.point, *seat.uphill, seat.rise) == approx((*point, 4, *uphill, 1))
    assert heights(roof, np.add(point, np.multiply(uphill, 0.5))) == [6.2]


@pytest.mark.parametrize("attached", [False, True])
@pytest.mark.parametrize("y", [-0.3, 0, 0.1])
def test_a_dormer_near_the_wall_stands_flush_and_breaks_the_eave(y, attached):
    roof = roof_with(replace(DORMER, location=(7, y)), attached=attached, floors=True, **TRIM)
    assert roof.fittings[0].seat.point[:2] == approx((7, 0))
    assert heights(roof, (7, -0.1), (5.9, -0.1)) == [None, 3.11]
    assert fittings.faults(roof) == []


@pytest.mark.parametrize("style", DORMER_STYLES)
def test_a_dormer_on_a_mansard_runs_on_over_the_break(style):
    options = {"second_pitch": 70, "break_height": 1.6, "pitch": 25, **TRIM}
    roof = roof_with(Dormer((7, 0.25), style=style, width=1.2), style="MANSARD", **options)
    assert refusals(roof) == [""]
    assert fittings.faults(roof) == []


@pytest.mark.parametrize("point", [(4, 2), (4, 5), (0.45, 5)], ids=["slope", "ridge", "gable"])
def test_a_chimney_ends_above_the_ridge(point):
    roof = roof_with(Chimney(point, height=0.7))
    assert heights(roof, point) == [8.7]
    assert roof.quantities.ridge_height == approx(8)
    neck, middle = 8.7 - 0.6 / 7, 3 + point[1] - 0.3 * (point[1] == 5)
    cheeks = middle + 0.15 * (point[1] == 5)
    assert roof.quantities.masonry == approx(1.8 * (neck - middle) + 1.2 * (neck - cheeks))
    assert {FaceKind.CHIMNEY, FaceKind.COPING} < set(roof.face_kinds)


@pytest.mark.parametrize("angle", [0, 0.74, 1.48, 4.07])
@pytest.mark.parametrize("y", [-0.3, -0.1, 0.1])
@pytest.mark.parametrize("style", ["SHED", "FLAT"])
def test_a_dormer_stands_flush_on_the_wall_above_a_lower_roof(style, y, angle):
    def turned(*points):
        return [(z.real, z.imag) for z in (complex(*p) * np.exp(1j * angle) for p in points)]

    lower = Part([turned(*LEAN_TO.rings[0])], 2.5, {"style": style, "pitch": 30})
    location, on_wall = turned((7, y), (7, 0))
    roof = roof_with(Dormer(location), parts=[Part([turned(*HOUSE.rings[0])], 5.6), lower], **TRIM)
    assert refusals(roof) == [""]
    assert roof.fittings[0].seat.point == approx((*on_wall, 5.6 + 0.15 * ROOT_2), abs=1e-4)


def test_under_a_higher_eave_a_skylight_lies_in_the_lean_to_and_a_chimney_goes_on_up():
    given = Skylight((4, -0.35), length=0.5), Chimney((10, -0.5))
    roof = roof_with(*given, parts=[replace(HOUSE, level=5.6), LEAN_TO], **TRIM)
    assert refusals(roof) == ["", ""]
    assert roof.fittings[0].seat.rise == approx(1 / ROOT_3)
    assert heights(roof, (10, -0.5)) == [round(5.6 + 5 + 0.15 * ROOT_2 + 0.6, 2)]
    assert fittings.faults(roof) == []


@pytest.mark.parametrize("attached", [False, True])
@pytest.mark.parametrize(
    "second, cause",
    [
        (Dormer((1, 3.6)), ""),  # round the hip
        (Chimney((4.55, 3), width=0.5, depth=0.5), ""),  # beside its valley
        (Skylight((4.55, 3), width=0.5, length=0.5), ""),
        (Chimney((4, 2.6), width=0.5, depth=0.5), "it overlaps a dormer"),  # on its valley
    ],
)
def test_what_is_buried_of_a_dormer_is_in_nobodys_way(second, cause, attached):
    options = {"style": "HIP", "attached": attached, "floors": True, **TRIM}
    roof = roof_with(Dormer((3.6, 1)), second, **options)
    assert refusals(roof) == ["", cause]
    assert fittings.faults(roof) == []


@pytest.mark.parametrize(
    "fitting, remedy",
    [
        (Dormer((7, 1), count=2, spacing=1), "widen the spacing"),
        (Dormer((7, 1), width=6), "lower its pitch, make it smaller, or move it down the slope"),
        (Dormer((7, 4), style="FLAT"), "make it smaller, or move it down the slope"),
    ],
)
def test_a_refusal_names_what_helps(fitting, remedy):
    assert roof_with(fitting).fittings[0].refusal.endswith(f"; {remedy}")


def test_a_skylight_is_a_pane_over_an_opening():
    roof = roof_with(Skylight((4, 2)), **TRIM)
    low, high = layers(roof, (4.01, 2))
    assert 5 + 0.15 * ROOT_2 < low < high < low + 0.03
    assert roof.quantities.abutments == approx(2 * (0.8 + 1.2))
    assert roof_with(**TRIM).quantities.sloped_area - roof.quantities.sloped_area == approx(0.96)


def test_a_flat_roof_takes_skylights_and_chimneys_but_no_dormer():
    roof = roof_with(Skylight((4, 2)), Chimney((10, 2)), DORMER, style="FLAT", **TRIM)
    assert refusals(roof) == ["", "", "the roof is flat there"]
    assert heights(roof, (10, 2)) == [3.75]


def test_a_row_is_even_and_loses_only_those_that_do_not_fit():
    roof = roof_with(replace(DORMER, count=3, spacing=3))
    assert heights(roof, (4, 2), (5.5, 2), (7, 2), (10, 2)) == [6.2, 5, 6.2, 6.2]
    roof = roof_with(replace(DORMER, location=(4, 1), count=3, spacing=3.5))
    assert refusals(roof) == ["1 of its row of 3 is left out: it reaches past the walls"]
    assert heights(roof, (4, 2), (7.5, 2)) == [6.2, 6.2]


@pytest.mark.parametrize(
    "fitting, cause",
    [
        (Dormer((30, 1)), "it is not over the roof"),
        (Dormer((3, 4)), "it does not meet the roof behind it"),
        (Dormer((3, 1), style="SHED", pitch=50), "it does not meet the roof behind it"),
        (Dormer((0.5, 1)), "it reaches past the walls"),
        (Dormer((0.8, 1)), "its overhang reaches past the walls"),
        (Dormer("31"), "location is '31'"),
        (Chimney((3, 2), height=1e300), "it is too high beside the building"),
        (Dormer((8.5, 1)), "it overlaps a dormer"),
        (Dormer((3, 1), width=1e-4), "it is too small beside the building"),
        (Dormer((3, 1), pitch=90), "its pitch is 90°"),
        (Dormer((3, 1), style="ONION"), "there is no style 'ONION'"),
        (Dormer((3, math.nan)), "location is (3, nan)"),
        (Skylight((3, 4.9)), "it does not lie in one slope"),
        (Skylight((3, 2), count=1.5), "count is 1.5"),
        (Chimney((3, -0.2)), "it reaches past the walls"),
        (Chimney((3, 5), height=0), "its cap is in the roof"),
        (Chimney((3, 2), depth=-1), "depth is -1"),
    ],
)
def test_one_that_does_not_fit_says_why_and_the_rest_stands(fitting, cause):
    roof = roof_with(DORMER, fitting, **TRIM)
    assert refusals(roof) == ["", cause]
    assert differences(roof, roof_with(DORMER, **TRIM)) == []


def test_one_that_the_union_fails_on_is_left_out_alone(monkeypatch):
    def grafted(roof, members, real=fit.grafted):
        if any(shape.name == "chimney" for _, shape, _ in members):
            raise EngineError("a face is not simple")
        return real(roof, members)

    monkeypatch.setattr(fit, "grafted", grafted)
    roof = roof_with(Chimney((3, 2)), DORMER)
    assert refusals(roof) == [fit.NOT_UNITED[0], ""]
    assert heights(roof, (3, 2), (7, 2)) == [5, 6.2]


def test_what_is_no_fitting_or_has_no_building_is_an_error():
    with pytest.raises(TypeError, match="fitting 1 is a tuple"):
        roof_with(DORMER, (7, 1))
    with pytest.raises(FootprintError, match="the building of fitting 0 is 1"):
        roof_with(replace(DORMER, building=1))


def test_each_building_has_its_own_fittings():
    parts = [HOUSE, Part(box(14, 22, 0, 10), 3, building=1), Part(box(4, 10, -7, 0), 2)]
    given = [Dormer((18, 1), building=1), Chimney((7, -3)), Skylight((12, 2))]
    roofs = join_roofs(parts, fittings=given, style="GABLE", **TRIM)
    assert [[(o.number, o.refusal) for o in roofs[n].fittings] for n in (0, 1)] == [
        [(1, ""), (2, "")],
        [(0, "")],
    ]
    assert heights(roofs[0], (7, -3)) == [5.81]  # above the ridge of the wing
    assert fittings.faults(roofs[0]) == fittings.faults(roofs[1]) == []


def test_what_is_remembered_does_not_depend_on_what_the_caller_changes():
    rings = np.array(HOUSE.rings, float)
    first = roof_with(DORMER, parts=[Part(rings, 3)])
    expected = first.vertices.copy()
    first.vertices[:], rings[:] = 0, 2 * rings
    assert heights(roof_with(DORMER, parts=[Part(rings, 3)]), (7, 9)) == [12]
    assert (roof_with(DORMER, parts=[Part(rings / 2, 3)]).vertices == expected).all()


def test_a_building_without_fittings_is_not_shared_between_calls():
    parts = [HOUSE, Part(box(20, 28, 0, 10), 3, building=1)]
    join_roofs(parts, fittings=[DORMER])[1].vertices[:] = 0
    assert heights(join_roofs(parts, fittings=[DORMER])[1], (24, 5)) == [7]


def test_a_roof_with_fittings_pickles():
    roof = roof_with(DORMER, Chimney((3, 2)))
    copy = pickle.loads(pickle.dumps(roof))
    assert (copy.fittings, copy.face_kinds.tolist()) == (roof.fittings, roof.face_kinds.tolist())


@pytest.mark.parametrize("scale", [1e-3, 1e3])
def test_any_scale_and_map_coordinates_give_the_same_roof(scale):
    turn, shift = scale * complex(0.6, 0.8), scale * complex(4e5, 5e6)
    moved = [
        (z.real, z.imag) for z in (complex(*p) * turn + shift for p in [*HOUSE.rings[0], (7, 1)])
    ]
    dormer = Dormer(moved.pop(), width=2 * scale, height=1.2 * scale, overhang=0)
    trim = {name: value * scale for name, value in TRIM.items()}
    roof, expected = (
        roof_with(dormer, parts=[Part([moved], 3 * scale)], **trim),
        roof_with(DORMER, **TRIM),
    )
    assert roof.quantities.valleys == approx(expected.quantities.valleys * scale)
    assert roof.quantities.glazing == approx(expected.quantities.glazing * scale**2, rel=1e-4)


@pytest.mark.parametrize("seed", range(8))
def test_fittings_dropped_at_random_are_sound_or_refused(seed, monkeypatch):
    """Those that are grafted must also be what the general union makes of them."""
    rng, built = random.Random(seed), 0
    for _ in range(10):
        rings = [(4 * np.array(shapes.blocks(rng, 4, diagonals=seed % 2)[0])).tolist()]
        roof, arguments = fittings.trial(rng, rings)
        assert fittings.faults(roof) == []
        assert not any(fit.NOT_UNITED[0] in refusal for refusal in refusals(roof))
        built += refusals(roof).count("")
        with monkeypatch.context() as patch:
            patch.setattr(fit, "clear_faces", lambda *_: [])
            general = join_roofs([Part(rings, 3)], floors=True, **arguments)[0]
        assert differences(roof, general) == []
    assert built > 5
