"""The extension as users get it: registered, zipped, installed, in the real program."""

import re
import shutil
import sys
import zipfile
from operator import attrgetter
from pathlib import Path

import bpy
import numpy as np
import pytest
from blender import meshes as m
from pytest import approx

import roofwright

OPERATORS = (
    *("mesh.generate_roof", "mesh.roof_set_pitch", "mesh.roof_mark_gable", "mesh.roof_set_kind"),
    *("mesh.straight_inset", "mesh.straight_skeleton", "object.roof_update"),
    "object.roof_details_make_plain",
    *("object.roof_add_dormer", "object.roof_add_chimney", "object.roof_add_skylight"),
)

# Roofs a 2 m cube as a new object, then marks two gables and attaches a roof, then insets the
# floor to a point.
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
bpy.ops.mesh.select_all(action="DESELECT")
next(face for face in bm.faces if face.normal.z < -0.5).select_set(True)
bpy.ops.mesh.straight_inset(distance=1, height=0.75)
print("INSET", bm.calc_volume(signed=True))
"""


def check_script(output):
    found = dict(re.findall(r"^(HEIGHT|VOLUME|INSET) (.*)$", output, re.MULTILINE))
    assert {name: float(value) for name, value in found.items()} == approx(
        {"HEIGHT": 2, "VOLUME": 8 + 2, "INSET": 8 + 2 + 1}
    )


def test_the_zip_builds_installs_and_roofs(tmp_path):
    bare_python = [sys.executable, "-I", "-S"]  # with no package at all
    m.run([*bare_python, m.ROOT / "tools/build_zip.py", tmp_path], tmp_path)
    (archive,) = tmp_path.glob("*.zip")
    version = ".".join(map(str, roofwright.bl_info["version"]))
    assert archive.name == f"roofwright-{version}.zip"
    assert f'version = "{version}"' in (m.ROOT / "pyproject.toml").read_text()
    names = zipfile.ZipFile(archive).namelist()
    folders = {name.split("/")[0] for name in names if "/" in name}
    assert folders == {"geom", "operators", "panels", "scene", "town"}
    assert "LICENSE" in names
    assert not [name for name in names if name.startswith(".") or "__pycache__" in name]
    scripts = Path(bpy.utils.system_resource("SCRIPTS"))
    tool = [sys.executable, scripts / "addons_core/bl_pkg/cli/blender_ext.py"]
    tags = scripts / "modules/_bpy_internal/extensions/tags.py"
    m.run([*tool, "validate", "--valid-tags", tags, archive], tmp_path)
    m.run([*tool, "build", "--source-dir", m.ROOT, "--output-filepath", "own.zip"], tmp_path)
    assert set(names) == {
        n for n in zipfile.ZipFile(tmp_path / "own.zip").namelist() if n[-1] != "/"
    }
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
    m.install_as_addon(tmp_path)
    command = [shutil.which("blender"), "--background", "--factory-startup", "-noaudio"]
    command += ["--addons", "roofwright", "--python-exit-code", "1", "--python-expr", SCRIPT]
    check_script(m.run(command, tmp_path, **m.SYSTEM_PYTHON))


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
        lists = [getattr(bpy.app.handlers, name) for name in dir(bpy.app.handlers)]
        lists = [found for found in lists if isinstance(found, list)]
        lists += [menu._dyn_ui_initialize() for menu in menus]
        names = [function.__module__ for functions in lists for function in functions]
        for owner in (bpy.types.Object, bpy.types.Mesh, bpy.types.Scene, bpy.types.WindowManager):
            names += owner.bl_rna.properties.keys()
        names += [*dir(bpy.types), *dir(bpy.ops.mesh), *dir(bpy.ops.object)]
        return sorted(name for name in names if "roof" in name.lower())

    enabled = traces()
    assert enabled.count("roofwright.panels.menus") == 2
    assert {"roofwright.scene.live.handlers", "roofwright.panels.overlay", "roofwright"} <= set(
        enabled
    )
    assert bpy.types.VIEW3D_PT_roof.bl_category == "Roof"
    m.add_plan(m.RECTANGLE)
    roof = m.generate()
    roofwright.unregister()
    try:
        assert traces() == []
    finally:
        roofwright.register()
    assert traces() == enabled
    roof.roofwright.style = "GABLE"
    assert m.volume(roof) == approx(m.GABLED)


def test_a_file_opens_and_is_saved_again_without_the_extension(tmp_path):
    roofwright.unregister()
    try:
        bpy.ops.wm.open_mainfile(filepath=str(m.ROOT / "tests/blender/files/format_1.blend"))
        assert m.is_closed(bpy.data.objects["House Roof"])
        bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "plain.blend"))
    finally:
        roofwright.register()
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "plain.blend"))
    update = m.update(bpy.data.objects["House Roof"])
    assert (update.roofed, update.failures) == (1, [])


@pytest.mark.parametrize("name", OPERATORS)
def test_everything_has_a_tooltip_and_undo(name):
    operator = attrgetter(name)(bpy.ops)
    assert {"REGISTER", "UNDO"} <= operator.bl_options
    rna = operator.get_rna_type()
    options = [option for option in rna.properties if option.identifier != "rna_type"]
    choices = [item for option in options for item in getattr(option, "enum_items", ())]
    for described in (rna, *options, *choices):
        assert described.description
        assert not described.description.endswith(".")


@pytest.mark.parametrize("name", OPERATORS)
def test_a_disabled_button_says_why(name):
    with pytest.raises(RuntimeError, match=r"poll\(\) (No \w+ is (selected|active)|Select edges)"):
        attrgetter(name)(bpy.ops)()


def test_enabling_it_loads_only_the_tables_of_the_engine(tmp_path):
    script = f"""
import runpy, sys, bpy
runpy.run_path({str(m.ROOT / "tests/conftest.py")!r})
sys.modules["roofwright"].register()
print(*sys.modules)
sys.modules["roofwright"].unregister()
"""
    loaded = re.findall(r"roofwright\.geom\.(\S+)", m.run([sys.executable, "-c", script], tmp_path))
    tables = {"choices", "fittings", "fittings.fitting", "option_row", "options", "tolerances"}
    tables |= {"details", "details.coverings", "details.options"}
    assert set(loaded) == {"errors", "jobs", *tables}
