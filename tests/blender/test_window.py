"""The extension in a real window, used by mouse and keyboard."""

import shutil

import bpy
import numpy as np
import pytest
from blender import meshes as m

from roofwright.panels.lines import COLOURS


@pytest.mark.skipif(
    not (shutil.which("blender") and shutil.which("xvfb-run")), reason="needs Blender and Xvfb"
)
def test_generate_mark_move_undo_and_stop(tmp_path):
    (tmp_path / "scripts/addons").mkdir(parents=True)
    (tmp_path / "scripts/addons/roofwright").symlink_to(m.ROOT)
    command = ["xvfb-run", "-a", "-s", "-screen 0 1280x800x24", shutil.which("blender")]
    command += ["--factory-startup", "-noaudio", "-p", "0", "0", "1280", "800"]
    command += ["--addons", "roofwright", "--enable-event-simulate", "--python-exit-code", "1"]
    command += ["--python", m.ROOT / "tests/blender/session.py"]
    # A distribution's Blender takes the first Python on the path for its own.
    output = m.run(command, tmp_path, PATH="/usr/bin:/bin")
    assert "The session is complete" in output
    assert "Traceback" not in output  # an error in a panel, handler or timer is only printed
    pixels = np.array(bpy.data.images.load(str(tmp_path / "panel.png")).pixels[:]).reshape(-1, 4)
    for kind, shown in (("GABLE", True), ("HIP", True), ("HALF_HIP", False)):
        assert (np.sum(np.abs(pixels - COLOURS[kind]).max(axis=1) < 0.15) > 10) == shown
