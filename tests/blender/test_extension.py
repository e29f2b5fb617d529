"""The extension as users get it: registered, zipped, installed, in the real program."""

import re
import shutil
import sys
import zipfile

import bpy
import numpy as np
import pytest
from blender import meshes as m
from pytest import approx

import roofwright

OPERATORS = ("generate_roof", "roof_set_pitch", "roof_mark_gable")

# Marks two gables on a 2 m cube, attaches the roof and prints the volume; then does the same
# unmarked as a new object and prints its height.
SCRIPT = """
import bmesh, bpy
bpy.ops.wm.read_homefile(use_empty=True)
bpy.ops.mesh.primitive_cube_add(size=2)
cube = bpy.context.object
bpy.ops.mesh.generate_roof()
print("HEIGHT", max(vertex.co.z for vertex in bpy.context.object.data.vertices))
bpy.data.objects.remove(bpy.context.object)
bpy.context.view_layer.objects.active = cube
bpy.ops.object.mode_set(mode="EDIT")
bpy.ops.mesh.select_mode(type="EDGE")
bpy.ops.mesh.select_all(action="DESELECT")
for edge in bmesh.from_edit_mesh(cube.data).edges:
    edge.select_set(edge.verts[0].co.xz == edge.verts[1].co.xz and edge.verts[0].co.z > 0)
bpy.ops.mesh.roof_mark_gable()
bm = bmesh.from_edit_mesh(cube.data)
for face in bm.faces:
    if face.normal.z > 0.5:
        face.select_set(True)
bpy.ops.mesh.generate_roof(output="ATTACH")
print("VOLUME", bm.calc_volume(signed=True))
"""


def check_script(output):
    found = dict(re.findall(r"^(HEIGHT|VOLUME) (.*)$", output, re.MULTILINE))
    assert {name: float(value) for name, value in found.items()} == approx(
        {"HEIGHT": 2, "VOLUME": 8 + 2}
    )


def test_the_zip_builds_installs_and_roofs(tmp_path):
    m.run([sys.executable, m.ROOT / "tools/build_zip.py", tmp_path], tmp_path)
    (archive,) = tmp_path.glob("*.zip")
    version = ".".join(map(str, roofwright.bl_info["version"]))
    assert archive.name == f"roofwright-{version}.zip"
    assert f'version = "{version}"' in (m.ROOT / "pyproject.toml").read_text()
    names = zipfile.ZipFile(archive).namelist()
    folders = {name.split("/")[0] for name in names if "/" in name}
    assert folders == {"geom", "operators", "panels", "scene"}
    assert "LICENSE" in names
    assert not [name for name in names if name.startswith(".") or "__pycache__" in name]
    install = f"""
import bpy
bpy.ops.extensions.package_install_files(
    filepath={str(archive)!r}, repo="user_default", enable_on_install=True
)
try:
    exec({SCRIPT!r})
finally:
    bpy.ops.preferences.addon_disable(module="bl_ext.user_default.roofwright")
"""
    check_script(m.run([sys.executable, "-c", install], tmp_path))


@pytest.mark.skipif(not shutil.which("blender"), reason="Blender itself is not installed")
def test_the_real_program_in_the_background(tmp_path):
    ignored = shutil.ignore_patterns(".*", "build", "dist", "docs", "tests", "venv")
    shutil.copytree(m.ROOT, tmp_path / "scripts/addons/roofwright", ignore=ignored)
    command = [shutil.which("blender"), "--background", "--factory-startup", "-noaudio"]
    command += ["--addons", "roofwright", "--python-exit-code", "1", "--python-expr", SCRIPT]
    # A distribution's Blender takes the first Python on the path for its own.
    system = {"PATH": "/usr/bin:/bin"} if sys.platform == "linux" else {}
    check_script(m.run(command, tmp_path, **system))


def test_the_village_example(tmp_path):
    script = m.ROOT / "examples/village.py"
    m.run([sys.executable, script, tmp_path, "--width", "160", "--samples", "2"], tmp_path)
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "village.blend"))
    houses = bpy.data.collections["Buildings"].objects
    assert {"L House", "T House", "U House", "Courtyard", "Tower"} <= set(houses.keys())
    for house in houses:
        assert m.is_closed(house)
        assert any(15 < pitch < 80 for pitch in m.pitches(house))
    tower = m.points(houses["Tower"])[:, 2]
    assert np.count_nonzero(tower > tower.max() - 0.5) == 1
    image = bpy.data.images.load(str(tmp_path / "village.png"))
    red, green, _, _ = np.array(image.pixels).reshape(-1, 4).T
    assert image.size[0] == 160
    assert np.mean(red > green + 0.15) > 0.03  # tiles are in the picture


def test_disabling_leaves_nothing_behind():
    def traces():
        menus = bpy.types.VIEW3D_MT_object, bpy.types.VIEW3D_MT_edit_mesh_faces
        entries = [entry.__module__ for menu in menus for entry in menu._dyn_ui_initialize()]
        return [name for name in [*entries, *dir(bpy.types), *dir(bpy.ops.mesh)] if "roof" in name]

    assert traces().count("roofwright.panels.menus") == 2
    assert bpy.types.VIEW3D_PT_roof.bl_category == "Roof"
    roofwright.unregister()
    try:
        assert traces() == []
    finally:
        roofwright.register()


@pytest.mark.parametrize("name", OPERATORS)
def test_everything_has_a_tooltip_and_undo(name):
    operator = getattr(bpy.ops.mesh, name)
    assert {"REGISTER", "UNDO"} <= operator.bl_options
    rna = operator.get_rna_type()
    options = [option for option in rna.properties if option.identifier != "rna_type"]
    choices = [item for option in options for item in getattr(option, "enum_items", ())]
    for described in (rna, *options, *choices):
        assert described.description
        assert not described.description.endswith(".")
