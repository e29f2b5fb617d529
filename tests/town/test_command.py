"""The `roofwright` command: its outputs, exit codes and manners."""

import json
import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest
import solids
from maps import BOW_TIE, HOUSE, SAMPLE, collection, convert, feature, polygon

from roofwright.cli.main import main
from roofwright.cli.progress import ProgressBar
from roofwright.town.write import chunks

SVG = "{http://www.w3.org/2000/svg}"
NASTY = 'a\nv 9 9 9 # <script>&"\x00\ud800\\'


@pytest.mark.parametrize(
    "options", [[], ["--overhang", "0.4"], ["--overhang=.4", "--thickness=.2"]]
)
def test_the_sample_becomes_closed_buildings(tmp_path, options):
    objects, _ = convert(tmp_path, SAMPLE.read_bytes(), *options)
    assert len(objects) == 14
    assert {
        name: found for name, mesh in objects.items() if (found := solids.shell_faults(mesh))
    } == {}


def test_a_courtyard_that_touches_the_outline_is_still_manifold(tmp_path):
    [block] = convert(tmp_path, polygon(HOUSE, [[6, 0], [4, 3], [8, 3]]))[0].values()
    assert solids.shell_faults(block) == []


def test_workers_change_nothing(tmp_path):
    convert(tmp_path, SAMPLE.read_bytes())
    alone = (tmp_path / "out.obj").read_bytes()
    convert(tmp_path, SAMPLE.read_bytes(), "--workers", "2")
    assert (tmp_path / "out.obj").read_bytes() == alone


def test_the_size_of_a_chunk_changes_nothing(tmp_path, monkeypatch):
    written = []
    for size in (chunks.CHUNK, 3):
        monkeypatch.setattr(chunks, "CHUNK", size)
        convert(tmp_path, SAMPLE.read_bytes(), "--overhang", "0.4")
        written.append([(tmp_path / name).read_bytes() for name in ("out.obj", "out.mtl")])
    assert written[0] == written[1]


def test_names_stay_plain_text_and_distinct(tmp_path):
    objects, _ = convert(tmp_path, collection(*[feature(polygon(HOUSE), name=NASTY)] * 2))
    assert list(objects) == ['a_v_9_9_9___<script>&"__', 'a_v_9_9_9___<script>&"__.2']
    assert main([str(tmp_path / "in.geojson"), "-o", str(tmp_path / "plan.svg")]) == 0
    titles = ElementTree.parse(tmp_path / "plan.svg").iter(f"{SVG}title")
    assert [title.text for title in titles] == ['a v 9 9 9 # <script>&" \\'] * 2


def test_the_plan_shows_each_slope_with_north_up(tmp_path):
    convert(tmp_path, polygon(HOUSE))
    assert main([str(tmp_path / "in.geojson"), "-o", str(tmp_path / "plan.SVG")]) == 0
    slopes = [
        shape.get("points")
        for shape in ElementTree.parse(tmp_path / "plan.SVG").iter(f"{SVG}polygon")
    ]
    assert len(slopes) == 4
    assert {"12.000,0.000", "12.000,-8.000", "8.000,-4.000"} in [set(s.split()) for s in slopes]


def test_the_report_alone_goes_to_standard_output(tmp_path, capsys):
    assert main([str(SAMPLE), "-o", str(tmp_path / "town.obj"), "--report"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["built"] == 14
    assert printed.err.count("\n") == 1


def test_a_failure_leaves_the_old_output_and_no_litter(tmp_path, monkeypatch):
    convert(tmp_path, polygon(HOUSE))
    before = {path.name: path.read_bytes() for path in tmp_path.glob("out.*")}
    _, report = convert(tmp_path, polygon(BOW_TIE), expect=1)
    assert (report["built"], len(report["failed"])) == (0, 1)

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(ProgressBar, "__call__", interrupt)
    convert(tmp_path, SAMPLE.read_bytes(), expect=130)
    assert {path.name: path.read_bytes() for path in tmp_path.glob("out.*")} == before
    assert len(list(tmp_path.iterdir())) == 4


def test_files_that_cannot_be_reached(tmp_path, capsys):
    assert main([str(tmp_path / "absent.geojson"), "-o", str(tmp_path / "a.obj")]) == 1
    assert "absent.geojson: cannot be read" in capsys.readouterr().err
    assert main([str(SAMPLE), "-o", str(tmp_path / "absent" / "a.obj")]) == 1
    assert f"cannot write {tmp_path / 'absent' / 'a.obj'}" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "name a file to write"),
        (["-o", "a.stl"], "end it in one of"),
        (["-o", "a.obj", "--style", "igloo"], "no style"),
        (["-o", "a.obj", "--pitch", "90"], "from 1 to 89"),
        (["-o", "a.obj", "--workers", "0"], "whole number"),
        (["-o", "a.obj", "--report", "in.geojson"], "different files"),
    ],
)
def test_a_wrong_command_line(capsys, words, message):
    with pytest.raises(SystemExit) as caught:
        main(["in.geojson", *words])
    assert caught.value.code == 2
    assert message in capsys.readouterr().err


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar(tmp_path):
    (tmp_path / "roofwright").symlink_to(SAMPLE.parents[1])
    screen, terminal = os.openpty()
    words = [sys.executable, "-m", "roofwright", SAMPLE, "-o", "town.obj"]
    subprocess.run(words, cwd=tmp_path, stderr=terminal, check=True)
    shown = os.read(screen, 4096).decode()
    os.close(screen)
    os.close(terminal)
    assert shown.startswith("\r[")
    assert " of 14" in shown
