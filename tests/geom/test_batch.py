"""`build_roofs` gives what `build_roof` does, in lock step wherever it can."""

import pickle
import random
import shutil
from pathlib import Path

import numpy as np
import pytest
import shapes
from roofs import COURTYARD, INVALID, L_PLAN, contents

from roofwright.geom import FootprintError, batch, build_roof, build_roofs, styled_roof
from roofwright.geom.floats.batch import tasks
from roofwright.geom.styles import drafts


def outcomes(roofs):
    return {i: contents(r) for i, r in roofs.items()}, {i: str(e) for i, e in roofs.errors.items()}


def town(count=20):
    return [[[(0, 0), (9 + i, 0), (8 + i, 4), (0, 5)]] for i in range(count)]


@pytest.fixture
def one_by_one(monkeypatch):
    """The footprints that `build_roofs` has handed to `build_roof`."""
    handed = []

    def spy(rings, **options):
        handed.append(rings)
        return build_roof(rings, **options)

    monkeypatch.setattr(batch, "build_roof", spy)
    return handed


def test_a_batch_refuses_what_a_single_call_does():
    roofs = build_roofs(INVALID + town())
    assert sorted(roofs.errors) == list(range(len(INVALID)))


def test_neutral_options_keep_a_batch_in_lock_step(one_by_one):
    footprints = town()
    options = {"style": "HIP", "orientation": "ALONG", "method": "auto", "max_height": None}
    options |= {"overhang": np.zeros(20), "rake_overhang": 0, "attached": False}
    roofs = build_roofs(footprints, weights=[[1, 0, 1, 0]] * 20, tolerance=[1e-5] * 20, **options)
    assert not roofs.errors
    assert not any(rings in footprints for rings in one_by_one)


@pytest.mark.parametrize(
    "option", [("max_height", 1.0), ("style", "GABLE"), ("overhang", 0.5), ("method", "wavefront")]
)
def test_an_option_for_one_footprint_leaves_the_others_in_lock_step(option, one_by_one):
    footprints, (name, value) = town(), option
    roofs = build_roofs(footprints, **{name: [None] * 19 + [value]})
    assert not one_by_one
    assert contents(roofs[0]) == contents(build_roof(footprints[0]))
    assert contents(roofs[19]) == contents(build_roof(footprints[19], **{name: value}))


@pytest.mark.parametrize("options", [{"style": "GABLE"}, {"ridge_height": 2}, {"max_height": 9}])
def test_drafts_are_built_in_lock_step(options, monkeypatch):
    for module, name in (
        (drafts, "float_roof"),
        (drafts, "exact_roof"),
        (styled_roof, "exact_roof"),
    ):
        monkeypatch.setattr(module, name, lambda *_: pytest.fail("built alone"))
    assert not build_roofs(town(), **options).errors


@pytest.mark.parametrize("abreast", [200, tasks.MOST_WAITING])
def test_a_styled_batch_gives_the_roofs_and_errors_of_single_calls(abreast, monkeypatch):
    monkeypatch.setattr(tasks, "MOST_WAITING", abreast)
    rng = random.Random(0)
    footprints = [*town(60), *(shapes.star(rng, rng.randint(3, 12)) for _ in range(60))]
    footprints += [shapes.blocks(rng, 3) for _ in range(30)] + [shapes.coast(rng, 150), *INVALID]
    rng.shuffle(footprints)
    choices = {
        "style": [None, "GABLE", "GABLE", "HALF_HIP", "MANSARD", "PYRAMID", "SHED", "TENT"],
        "pitch": [30, 45, 45, 60, 90],
        "ridge_height": [None, None, 3],
        "max_height": [None, None, 1, 50],
        "overhang": [0, 0, 0, 0.1],
    }
    columns = {name: rng.choices(values, k=len(footprints)) for name, values in choices.items()}
    calls = []
    roofs = build_roofs(footprints, progress=lambda done, _: calls.append(done), **columns)
    for row, rings in enumerate(footprints):
        try:
            roof = build_roof(rings, **{name: column[row] for name, column in columns.items()})
        except FootprintError as error:
            assert str(roofs.errors[row]) == str(error)
        else:
            assert (contents(roofs[row]), roofs[row].notes) == (contents(roof), roof.notes)
    assert len(roofs.errors) < len(footprints) / 2
    assert calls == sorted(set(calls))
    assert calls[-1] == len(footprints)


@pytest.mark.parametrize(("footprint", "most"), [([L_PLAN], 20), (COURTYARD, 15)])
def test_a_styled_batch_reports_progress_before_it_has_begun_on_all(footprint, most, monkeypatch):
    monkeypatch.setattr(tasks, "MOST_WAITING", 120)
    begun, ahead, roof_task = [], [], batch.roof_task
    monkeypatch.setattr(batch, "roof_task", lambda *args: begun.append(1) or roof_task(*args))
    build_roofs(
        [footprint] * 90, style="HALF_HIP", progress=lambda n, _: ahead.append(len(begun) - n + 1)
    )
    assert (len(ahead), max(ahead)) == (90, most)


def test_a_value_that_only_looks_neutral_is_refused():
    assert len(build_roofs(town(), max_height=0).errors) == 20
    assert len(build_roofs(town(), style="auto").errors) == 20
    with pytest.raises(TypeError, match="overhung"):
        build_roofs(town(), overhung=None)


@pytest.mark.parametrize("workers", [None, 2])
def test_workers_and_windows_change_nothing_and_report_progress(workers, monkeypatch, tmp_path):
    # A process that is spawned, not forked, imports the package by its name.
    shutil.copytree(Path(__file__).parents[2] / "geom", tmp_path / "roofwright/geom")
    monkeypatch.syspath_prepend(tmp_path)
    footprints = [*town(120), [L_PLAN], INVALID[0]]
    pitch = np.linspace(20, 60, 122)
    expected = outcomes(build_roofs(footprints, pitch=pitch))
    monkeypatch.setattr(batch, "WINDOW", 30)
    calls = []
    roofs = build_roofs(
        footprints, pitch=pitch, workers=workers, progress=lambda *c: calls.append(c)
    )
    assert outcomes(pickle.loads(pickle.dumps(roofs))) == expected
    assert len(calls) > 4
    assert calls == sorted(set(calls))
    assert calls[-1] == (122, 122)


def test_progress_can_stop_the_work(one_by_one):
    def stop(done, total):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        build_roofs([[L_PLAN]] * 20, progress=stop)
    assert len(one_by_one) == 1


@pytest.mark.parametrize("workers", [0, -1, 1.5, "all"])
def test_workers_is_a_positive_whole_number(workers):
    with pytest.raises(FootprintError, match="workers"):
        build_roofs(town(), workers=workers)


def test_an_empty_batch():
    assert len(build_roofs([], workers=2)) == 0
