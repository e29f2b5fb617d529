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
def test_the_scripts_make_closed_roofs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PWD", str(tmp_path))  # where Blender looks for the current folder
    for script in SCRIPTS[page]:
        if "import bpy" in script:  # any other continues the one before it
            bpy.data.batch_remove(bpy.data.objects)
            names = {}
        exec(script, names)
        meshes = (obj for obj in bpy.data.objects if obj.type == "MESH")
        roofs = [obj for obj in meshes if "roof_face_kind" in obj.data.attributes]
        assert [m.is_closed(roof) for roof in roofs] == [True]
