"""Files are written whole or not at all, whatever the disk, the console or a signal does."""

import json
import os
import signal
import stat
import subprocess
import sys
import time
from importlib.util import find_spec

import numpy as np
import pytest
from maps import BOW_TIE, HOUSE, SAMPLE, collection, convert, feature, polygon

from roofwright.cli.main import main
from roofwright.geom import EngineError
from roofwright.town import buildings

needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs signals, limits and devices")
needs_bpy = pytest.mark.skipif(not find_spec("bpy"), reason="needs bpy")

# A full picture takes many seconds to render.
SMALL_PICTURE = """
from roofwright.cli import blender_process as process
*loading, serving = process.PROGRAM.splitlines()
small = "importlib.import_module(name + '.scene.write.preview').PIXELS = 320, 180"
process.PROGRAM = "\\n".join([*loading, small, serving])
"""


@pytest.fixture
def home(tmp_path):
    """A folder for the outputs, beside the input and the command's temporary files."""
    for name in ("home", "temporary"):
        (tmp_path / name).mkdir()
    (tmp_path / "in.geojson").write_text(json.dumps(polygon(HOUSE)))
    return tmp_path / "home"


def start(home, *words, first="", stdout=subprocess.PIPE, **variables):
    """The command in a process of its own, which runs the Python in `first` before it."""
    conftest = str(SAMPLE.parents[1] / "tests/conftest.py")
    script = f"import runpy; runpy.run_path({conftest!r})\n{first}"
    script += "\nrunpy.run_module('roofwright', run_name='__main__')"
    return subprocess.Popen(
        [sys.executable, "-B", "-c", script, "../in.geojson", *words],
        cwd=home,
        env=os.environ | {"TMPDIR": str(home.parent / "temporary")} | variables,
        stdout=stdout,
        stderr=subprocess.PIPE,
        text=True,
    )


def ended(process):
    printed, errors = process.communicate(timeout=120)
    return process.returncode, (printed or "") + errors


def contents(home):
    assert not any((home.parent / "temporary").iterdir())
    return {path.name: path.is_file() and path.read_text() for path in home.iterdir()}


@needs_posix
@pytest.mark.parametrize(
    ("words", "limit"),
    [
        *((["-o", f"a.{kind}"], 300) for kind in ("obj", "svg", "glb", "json")),
        pytest.param(["-o", "a.blend"], 20_000, marks=needs_bpy),
        pytest.param(["-o", "b.obj", "--render", "a.png"], 20_000, marks=needs_bpy),
        (["-o", "b.obj", "--report", "a.json"], 5000),
    ],
)
def test_a_full_disk_leaves_the_old_file(home, words, limit):
    points = [feature({"type": "Point", "coordinates": [0, 0]})] * 100  # for a long report
    (home.parent / "in.geojson").write_text(json.dumps(collection(polygon(HOUSE), *points)))
    (home / words[-1]).write_text("old")
    first = f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({limit}, {limit}))"
    message = f"roofwright: cannot write {words[-1]}: File too large; nothing was written\n"
    assert ended(start(home, *words, first=SMALL_PICTURE + first)) == (1, message)
    assert contents(home) == {words[-1]: "old"}


@needs_posix
@pytest.mark.parametrize(
    ("name", "is_rendering"),
    [("SIGTERM", False), ("SIGHUP", False), pytest.param("SIGINT", True, marks=needs_bpy)],
)
def test_a_signal_leaves_nothing(home, name, is_rendering):
    (home / "a.obj").write_text("old")
    os.mkfifo(home / "report")  # which nobody reads, so the command cannot finish
    words = ["-o", "a.obj", "--report", "report"] + ["--render", "a.png"] * is_rendering
    heeded = f"import signal; signal.signal(signal.{name}, signal.SIG_DFL)"  # as in a terminal
    process, deadline = start(home, *words, first=heeded), time.monotonic() + 60
    sign = "temporary/*/blender_*" if is_rendering else "home/.roofwright-*/a.obj"
    while not any(home.parent.glob(sign)) and time.monotonic() < deadline:
        time.sleep(0.02)
    time.sleep(0.5 * is_rendering)
    process.send_signal(signal.Signals[name])
    message = "roofwright: interrupted; nothing was written\n"
    assert ended(process) == (128 + signal.Signals[name], message)
    assert contents(home) == {"a.obj": "old", "report": False}


@needs_posix
def test_links_are_written_through_and_permissions_stay(home, monkeypatch):
    monkeypatch.chdir(home)
    (home / "far").mkdir()
    for name in ("a.obj", "a.mtl", "report"):
        (home / name).symlink_to(f"far/real-{name}")
    (home / "far/real-a.obj").touch(0o600)
    assert main(["../in.geojson", "-o", "a.obj", "--report", "report"]) == 0
    assert [path.name for path in home.iterdir() if not path.is_symlink()] == ["far"]
    assert sorted(text[:6] for text in contents(home).values() if text) == [
        "# Roof",
        "newmtl",
        '{\n  "b',
    ]
    assert len(list((home / "far").iterdir())) == 3
    assert stat.S_IMODE((home / "a.obj").stat().st_mode) == 0o600


@needs_posix
def test_a_pipe_is_written_to(home):
    os.mkfifo(home / "a.svg")
    process = start(home, "-o", "a.svg")
    assert (home / "a.svg").read_text().endswith("</svg>\n")
    assert ended(process)[0] == 0
    assert contents(home) == {"a.svg": False}


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and /dev/fd")
def test_a_report_on_standard_output_is_added_to_a_log_or_fails_the_run(home):
    (home / "log").write_text("[0,")
    (home / "out").symlink_to("/dev/fd/1")
    with (home / "log").open("a") as log:
        assert ended(start(home, "-o", "a.svg", "--report", "out", stdout=log))[0] == 0
    assert json.loads((home / "log").read_text() + "]")[1]["built"] == 1
    with open("/dev/full", "w") as full:
        code, message = ended(start(home, "-o", "b.svg", "--report", stdout=full))
        assert (code, (home / "b.svg").exists()) == (1, False)
        assert message.startswith("roofwright: cannot write standard output: No space left")
        assert ended(start(home, "-o", "b.svg", stdout=full)) == (0, "")  # only the summary is lost


def test_a_closed_standard_output_fails_only_a_report(home, monkeypatch):
    for options, code in (([], 0), (["--report"], 1)):
        monkeypatch.setattr(sys, "stdout", None)
        assert main([str(home.parent / "in.geojson"), "-o", str(home / "a.svg"), *options]) == code
        sys.stdout.close()


def test_a_name_that_the_console_cannot_show(home):
    process = start(home, "-o", "Łąka.obj", PYTHONIOENCODING="cp1252")
    assert ended(process) == (0, "Wrote \\u0141\\u0105ka.obj: 1 building\n")
    assert "mtllib Łąka.mtl" in (home / "Łąka.obj").read_text("utf-8")


def test_the_report_may_not_be_the_material_library(capsys):
    with pytest.raises(SystemExit):
        main(["in.geojson", "-o", "a.obj", "--report", "a.mtl"])
    assert "different files" in capsys.readouterr().err


def test_the_call_that_repeats_a_fault_is_in_the_report_alone(tmp_path, monkeypatch, capsys):
    call, real = "build_roof([" + "(0, 0), " * 500 + "])", buildings.build_roofs

    def faulty(*arguments, **options):
        roofs = real(*arguments, **options)
        roofs.errors.update(dict.fromkeys(roofs.errors, EngineError("a face is open", call)))
        return roofs

    monkeypatch.setattr(buildings, "build_roofs", faulty)
    _, report = convert(tmp_path, collection(polygon(HOUSE), polygon(BOW_TIE)), expect=3)
    assert report["failed"][0]["detail"] == call
    summary = capsys.readouterr().out
    assert "a face is open" in summary and "(0, 0)" not in summary


@needs_bpy
def test_the_ground_of_a_preview_rises_with_the_buildings(tmp_path):
    import bpy

    from roofwright.geom.jobs import run_job
    from roofwright.scene.write.preview import lay_ground
    from roofwright.town.read.lots import read_town
    from roofwright.town.read.request import MapRequest
    from roofwright.town.read.tags import Defaults

    hill = {(0, 0): 700, (40, 0): 712, (20, 40): 731}
    houses = [feature(polygon(np.add(HOUSE, at).tolist()), z=z) for at, z in hill.items()]
    (tmp_path / "in.geojson").write_text(json.dumps(collection(*houses)))
    town = run_job(read_town(tmp_path / "in.geojson", Defaults(), MapRequest(elevation="z")))
    ground = bpy.data.objects.new("Ground", bpy.data.meshes.new("Ground"))
    lay_ground(ground, next(buildings.build_town(town)), 500)
    points = np.array([vertex.co for vertex in ground.data.vertices]) + ground.location
    bpy.data.batch_remove([ground, ground.data])
    for corner, height in hill.items():
        nearest = np.linalg.norm(points[:, :2] - corner, axis=1).argmin()
        assert points[nearest] == pytest.approx((*corner, height), abs=0.02)
    assert np.ptp(points[:, :2], axis=0).min() > 1000
