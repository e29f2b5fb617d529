"""The table of options agrees with `build_roof`, and every option in it does something."""

import inspect

import pytest
from roofs import L_PLAN, RECTANGLE, contents
from trials import RINGS, trials

from roofwright.geom import FootprintError, build_roof, build_roofs
from roofwright.geom.options import OPTIONS
from roofwright.geom.wavefront import tracks

PER_EDGE = {"weights": [1, 2, 1, 2], "kinds": ["GABLE", None] * 2, "profiles": [[(0, 30)]] * 4}
SAME_ROOF = {"method", "algorithm", "tolerance"}  # each has a test of its own below


def alone(rings, options):
    return build_roof(rings, **options)


def in_a_batch(rings, options):
    return build_roofs([rings] * 20, **{name: [value] * 20 for name, value in options.items()})[0]


CALLS = pytest.mark.parametrize("call", [alone, in_a_batch])


def test_the_table_has_the_arguments_and_defaults_of_build_roof():
    _, *arguments = inspect.signature(build_roof).parameters.values()
    assert {a.name: a.default for a in arguments} == {n: row.default for n, row in OPTIONS.items()}


@CALLS
@pytest.mark.parametrize("name", sorted(OPTIONS.keys() - SAME_ROOF))
def test_the_option_changes_a_roof(call, name):
    pairs = [({}, {name: PER_EDGE[name]})] if name in PER_EDGE else [*trials(name, OPTIONS[name])]
    assert any(
        contents(call(rings, without)) != contents(call(rings, options))
        for rings in RINGS
        for without, options in pairs
    )


@pytest.mark.parametrize("name", sorted(OPTIONS))
def test_neutral_values_leave_the_exact_engines_hip_as_it_is(name):
    plain = {"method": "wavefront"} if name != "method" else {}
    for value in (None, OPTIONS[name].default, *OPTIONS[name].neutral):
        assert contents(alone([L_PLAN], plain | {name: value})) == contents(alone([L_PLAN], plain))


@CALLS
def test_the_method_is_used(call):
    with pytest.raises(FootprintError, match="convex"):
        call([L_PLAN], {"method": "envelope", "pitch": [30, 45] * 3})


@CALLS
def test_the_algorithm_is_used(call, monkeypatch):
    used, make_race = set(), tracks.make_footprint_race
    monkeypatch.setattr(tracks, "make_footprint_race", lambda *a: used.add(a[-1]) or make_race(*a))
    call([L_PLAN], {"algorithm": "halving"})
    assert used == {"halving"}


@CALLS
def test_the_tolerance_is_used(call):
    chamfered = [[(0, 0.01), (0.01, 0), *RECTANGLE[1:]]]
    assert [len(call(chamfered, {"tolerance": t}).faces) for t in (None, 0.1)] == [5, 4]
