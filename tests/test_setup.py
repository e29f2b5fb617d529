"""What tools/run.py says when a machine lacks something."""

import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

RUN = runpy.run_path(str(Path(__file__).parents[1] / "tools/run.py"))


def test_a_missing_python_is_named():
    with pytest.raises(SystemExit, match=r"needs Python 3\.98 or 3\.99, which was not found"):
        RUN["find_python"](["3.98", "3.99"])


def test_an_environment_of_another_python_is_left_alone(tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path], check=True)
    before = sorted(tmp_path.rglob("*"))
    with pytest.raises(SystemExit, match=r"is not for Python 3\.99"):
        RUN["set_up"](tmp_path, ["3.99"], [])
    assert sorted(tmp_path.rglob("*")) == before


@pytest.mark.skipif(not (shutil.which("cc") and shutil.which("ldd")), reason="needs cc and ldd")
def test_every_missing_system_library_is_named(tmp_path, monkeypatch):
    """A compiled module called bpy is linked to two libraries, which are then deleted."""
    monkeypatch.chdir(tmp_path)
    libraries = ["libGone.so.1", "libX99.so.6"]
    Path("empty.c").write_text("int nothing;")
    for name, needed in [*((name, []) for name in libraries), ("bpy.so", libraries)]:
        flags = [f"-Wl,-soname,{name},--no-as-needed", *needed]
        subprocess.run(["cc", "-shared", "empty.c", "-o", name, *flags], check=True)
    for name in libraries:
        Path(name).unlink()
    with pytest.raises(SystemExit, match=r"libGone\.so\.1, libX99\.so\.6\n.*libgone1 libx99-6$"):
        RUN["require_bpy"](sys.executable)
