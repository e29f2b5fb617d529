"""The worker process starts in any environment, and where it cannot, Blender does its work."""

import shutil
import sys
import tempfile

import numpy as np
import pytest
from blender import meshes as m

from roofwright.geom import Chimney, Dormer, Part
from roofwright.geom.jobs import run_job
from roofwright.scene.compute.remote import build_here, build_remotely

ALONE = {"footprints": [[m.L_SHAPE]], "style": "GABLE", "overhang": 0.3}
JOINED = {"parts": [Part([m.RECTANGLE], 3, {}, 0), Part([m.tile(0, 1)], 2, {}, 0)]}
FITTED = JOINED | {"fittings": [Chimney((8, 2), width=0.5), Dormer((6, 0.5), height=0.5, count=2)]}


def assert_same_roof(arguments):
    found, expected = run_job(build_remotely(arguments))[0], build_here(arguments)[0]
    assert np.array_equal(found.vertices, expected.vertices)
    assert list(map(list, found.faces)) == list(map(list, expected.faces))
    assert found.fittings == expected.fittings


@pytest.mark.parametrize("variable", ["PYTHONPATH", "PYTHONHOME"])
def test_the_worker_ignores_a_foreign_python(tmp_path, monkeypatch, variable):
    for module in ("numpy", "pickle"):
        (tmp_path / f"{module}.py").write_text("raise ImportError('of another Python')")
    monkeypatch.setenv(variable, str(tmp_path))
    assert_same_roof(ALONE)
    # Only a worker that has started turns this into an error of the roof. Here it would be raised.
    assert "worker process" in run_job(build_remotely(ALONE | {"workers": 0})).errors[0].cause


@pytest.mark.parametrize("arguments", [ALONE, JOINED, FITTED], ids=["alone", "joined", "fitted"])
@pytest.mark.parametrize(
    "python",
    [sys.executable, None, "", "no such program", shutil.which("false"), shutil.which("true")],
    ids=["working", "none", "empty", "missing", "failing", "idle"],
)
def test_the_roof_is_the_same_with_any_python_or_none(monkeypatch, python, arguments):
    monkeypatch.setattr(sys, "executable", python)
    assert_same_roof(arguments)


def test_the_roof_is_built_without_a_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    assert_same_roof(ALONE)
