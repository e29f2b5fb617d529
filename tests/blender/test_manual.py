"""The manual's scripts that need Blender."""

import re

import bpy
import pytest
from blender import meshes as m

SCRIPTS = {
    page.stem: [
        s for s in re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.S) if "bpy" in s
    ]
    for page in (m.ROOT / "docs").glob("*.md")
}


@pytest.mark.parametrize("page", sorted(page for page, scripts in SCRIPTS.items() if scripts))
def test_the_script_makes_a_closed_roof(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PWD", str(tmp_path))  # where Blender looks for the current folder
    # A script that imports nothing continues the first roof's.
    is_whole = "import bpy" in SCRIPTS[page][0]
    names = {}
    for script in ([] if is_whole else SCRIPTS["first-roof"]) + SCRIPTS[page]:
        exec(script, names)
    roofs = [obj for obj in bpy.data.objects if "roof_face_kind" in obj.data.attributes]
    assert [m.is_closed(roof) for roof in roofs] == [True]
