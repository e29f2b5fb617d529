"""The quick solid is the general union's, or it steps aside."""

import random

import numpy as np
import pytest
import shapely
import shapes
import solids
from agreement import differences, quick_and_general
from roofs import L_PLAN, RECTANGLE, T_PLAN, contents

from roofwright.geom import build_roof, build_roofs
from roofwright.geom.options import FLOAT_OPTIONS
from roofwright.geom.quick_roofs import quick_roofs

TRIM = {"overhang": 0.4, "thickness": 0.15}
OPTIONS = [
    {"style": "GABLE"},
    {"style": "GABLE", "ridge_height": 2.5, "orientation": "ACROSS"},
    {"style": "GABLE", **TRIM},
    {"style": "GABLE", "attached": True, "pitch": 30, **TRIM},
    {"style": "GABLE", "attached": True, "overhang": 0.3, "ridge_height": 3},
    {"style": "GABLE", "rake_overhang": 0.1, "direction": 20, **TRIM},
    {"style": "HIP", "pitch": 60, **TRIM},
]
BREAST = [(0, 0), (14, 0), (14, 3), (14.5, 3), (14.5, 5.2), (14, 5.2), (14, 8), (0, 8)]
RECESS = [(0, 0), (14, 0), (14, 3), (13, 3), (13, 5.2), (14, 5.2), (14, 8), (0, 8)]
NEAR_HIP = [(0, 0), (10, 0), (10, 8), (3.83, 8), (3.83, 8.6), (0, 8.6)]  # slopes end in the rake
LOOP_CUT = [(0, 0), (3, 0), (8, 0), (8, 1), (8, 4), (0, 4)]


def plans(count):
    """Drawn and mapped ones, some clockwise and some with a closing corner."""
    for rng in map(random.Random, range(count)):
        rings = shapes.blocks(rng, rng.randint(3, 5), diagonals=rng.random() < 0.3)
        ring = list(shapes.shaken(rng, rings, rng.choice([0, 0.02, 0.2]))[0])
        ring = ring[:: rng.choice([1, -1])]
        yield [ring + ring[: rng.randint(0, 1)]]


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_the_quick_solid_is_the_general_one(options):
    pairs = list(quick_and_general(list(plans(80)), options))
    assert len(pairs) > 30
    assert [(row, found) for row, *roofs in pairs if (found := differences(*roofs))] == []


@pytest.mark.parametrize("attached", [False, True])
@pytest.mark.parametrize("plan", [RECTANGLE, L_PLAN, T_PLAN, BREAST, RECESS, NEAR_HIP, LOOP_CUT])
def test_the_usual_houses_are_taken_and_sound(plan, attached):
    options = {"style": "GABLE", "attached": attached, **TRIM}
    [(_, quick, general)] = quick_and_general([[plan]], options)
    assert solids.faults(quick, [plan], attached) == differences(quick, general) == []
    assert (len(quick.faces), len(quick.vertices)) == (len(general.faces), len(general.vertices))
    if attached:
        assert quick.vertices[quick.corner_vertices].tolist() == [[*p, 0] for p in plan]


@pytest.mark.parametrize("attached", [False, True])
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("skew", [0, 0.8, -0.8])
def test_a_gable_that_stands_on_a_lower_slope_is_taken(skew, way, attached):
    plan = [(way * x, y) for x, y in [(0, 0), (10, 0), (10, 2), (16, 2 + skew), (16, 8), (0, 8)]]
    options, weights = {"attached": attached, **TRIM}, [1, 0, 1, 0, 1, 0]
    [(_, quick, general)] = quick_and_general([[plan]], options, weights)
    assert solids.faults(quick, [plan], attached) == differences(quick, general) == []
    for face in quick.faces:
        corners = quick.vertices[list(face)]
        flat = np.delete(corners, abs(solids.normal(corners)).argmax(), axis=1)
        assert shapely.Polygon(flat).is_valid


def test_it_steps_aside_where_eaves_meet():
    plan = [(0, 0), (6, 0), (6, 3), (6.5, 3), (6.5, 0), (14, 0), (14, 8), (0, 8)]
    assert list(quick_and_general([[plan]], {"style": "GABLE", **TRIM})) == []
    assert solids.faults(build_roof([plan], style="GABLE", **TRIM), [plan]) == []


@pytest.mark.parametrize("options", OPTIONS[::2], ids=str)
def test_a_roof_has_the_same_bytes_in_any_batch(options):
    footprints = list(plans(40))
    together = build_roofs(footprints, **options)
    alone = [contents(build_roof(footprints[row], **options)) for row, _ in together.items()]
    assert [contents(roof) for _, roof in together.items()] == alone


def test_a_large_batch_is_taken_where_numpy_counts_in_32_bits(monkeypatch):
    """As it does on Windows before numpy 2."""
    options, arange = {"style": "GABLE", **TRIM}, np.arange
    expected = contents(build_roof([RECTANGLE], **options))
    monkeypatch.setattr(np, "arange", lambda *args, dtype=np.int32: arange(*args, dtype=dtype))
    columns = {k: [v] * 3900 for k, v in (dict.fromkeys(FLOAT_OPTIONS) | options).items()}
    [(roofs, _)] = quick_roofs([[RECTANGLE]] * 3900, columns, range(3900))
    assert len(roofs) == 3900
    assert contents(roofs[3899]) == expected


def test_marked_gables_and_map_coordinates_are_taken():
    plan = (np.array(L_PLAN) + np.array([4e5, 5e6])).tolist()
    [(_, quick, general)] = quick_and_general([[plan]], TRIM, weights=[1, 0, 1, 1, 0, 1])
    assert differences(quick, general) == []
    assert quick.quantities.rakes > 0


@pytest.mark.parametrize("bend", [1e-4, 2e-4, 3e-4])
@pytest.mark.parametrize("place", [4.9, 5.2])
def test_slopes_end_in_the_rake_of_a_barely_bent_gable_alike(bend, place):
    plan = [*NEAR_HIP, (-bend, place)]
    [(_, quick, general)] = quick_and_general([[plan]], {"style": "GABLE", **TRIM})
    assert differences(quick, general) == []


def test_a_rake_has_no_crack_where_a_barely_bent_gable_bends_again():
    plan = [(0, 0), (7, 0), (7, 2), (6.998, 4.5), (7.1, 5.3), (0, 5.3)]
    [(_, quick, general)] = quick_and_general([[plan]], {"style": "GABLE", **TRIM})
    assert differences(quick, general) == []
