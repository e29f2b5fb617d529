"""File > Import > Building Footprints, and the command's outputs that need bpy."""

import json
import shutil
import sys
from zipfile import ZipFile

import bpy
import numpy as np
import pytest
from blender import meshes as m
from map_files import OSM_SAMPLE, box, named
from maps import BOW_TIE, HOUSE, SAMPLE, collection, convert, feature, polygon
from pytest import approx
from roofs import volume

from roofwright.geom.jobs import run_job
from roofwright.scene.actions.town_import import import_job
from roofwright.town.read.lots import read_town
from roofwright.town.read.request import MapRequest
from roofwright.town.read.tags import Defaults


def load(tmp_path, data, **options):
    (tmp_path / "map.geojson").write_text(json.dumps(data))
    bpy.ops.import_scene.building_footprints(filepath=str(tmp_path / "map.geojson"), **options)
    return bpy.data.objects["map"], bpy.data.objects["map Roof"]


def highest(objects):
    return max(m.points(obj)[:, 2].max() for obj in objects if obj.type == "MESH")


def command(tmp_path, *words):
    script = f"import runpy; runpy.run_path({str(m.ROOT / 'tests/conftest.py')!r});"
    script += "runpy.run_module('roofwright', run_name='__main__')"
    return m.run([sys.executable, "-c", script, *words], tmp_path)


def test_the_sample_is_the_town_that_the_command_makes(tmp_path):
    expected = np.concatenate(
        [o.vertices for o in convert(tmp_path, SAMPLE.read_bytes())[0].values()]
    )
    bpy.ops.import_scene.building_footprints(filepath=str(SAMPLE))
    found = np.concatenate([m.points(obj) for obj in bpy.data.collections["town"].objects])
    gaps = np.linalg.norm(found[:, None] - expected, axis=2)
    assert max(gaps.min(axis=0).max(), gaps.min(axis=1).max()) < 0.01
    assert len(json.loads(bpy.data.texts["town.geojson report"].as_string())["ignored"]) == 1


def test_a_dome_is_cut_through_as_the_command_does_and_a_courtyard_is_not(tmp_path):
    rings = np.array([[[0, 0], [12, 0], [12, 12], [0, 12]], [[5, 5], [7, 5], [7, 7], [5, 7]]])
    data = collection(
        feature(polygon(*(rings + 20).tolist()), roof_shape="hipped"),
        feature(polygon(*rings.tolist()), roof_shape="dome"),
    )
    expected = np.concatenate([o.vertices for o in convert(tmp_path, data)[0].values()])
    found = np.concatenate([m.points(obj) for obj in load(tmp_path, data)])
    gaps = np.linalg.norm(found[:, None] - expected, axis=2)
    assert max(gaps.min(axis=0).max(), gaps.min(axis=1).max()) < 0.01


@pytest.mark.parametrize("join", [False, True])
@pytest.mark.parametrize(
    ("tags", "underside", "top"),
    [
        ({"building": "roof", "height": 5}, 4.8, 5),
        ({"building": "carport", "roof:shape": "gabled", "roof:height": 1}, 2.8, 4),
        ({"building:levels": 9, "building:min_level": 9, "roof:height": 2}, 27, 29),
    ],
)
def test_a_roof_without_walls_has_none(tmp_path, tags, underside, top, join):
    far = [[x + 240, y + 240] for x, y in HOUSE]  # where 32-bit coordinates are coarsest
    plan, roof = load(tmp_path, feature(polygon(far), **tags), join=join)
    assert m.is_closed(plan)
    assert m.points(plan)[:, 2].min() == approx(underside, abs=0.025)
    assert highest([roof]) == approx(top, abs=0.005)
    assert np.ptp(m.points(roof), axis=0)[:2] == approx([12, 8])


def test_fields_name_the_files_own_columns(tmp_path):
    data = feature(polygon(HOUSE), HGT=50)
    for fields, cause in [("height=H", "that the Fields option names"), ("x=HGT", "no tag 'x'")]:
        with pytest.raises(RuntimeError, match=cause):
            load(tmp_path, data, fields=fields)
    assert highest(load(tmp_path, data, fields="height=HGT:ft")) == approx(15.24)


def test_a_layer_of_an_archive_within_a_box(tmp_path):
    with ZipFile(tmp_path / "maps.zip", "w") as archive:
        archive.write(SAMPLE, "other.geojson")
        archive.write(OSM_SAMPLE, "town.osm")
    options = {"filepath": str(tmp_path / "maps.zip")}
    for given, cause in [({}, "with the Layer option"), ({"bbox": "1, 2"}, "Box: ")]:
        with pytest.raises(RuntimeError, match=cause):
            bpy.ops.import_scene.building_footprints(**options, **given)
    bpy.ops.import_scene.building_footprints(
        **options, layer="town", bbox="-31 44 -29.9999 45.0001"
    )
    assert np.ptp(m.points(bpy.data.objects["maps"]), axis=0) == approx([12, 8, 6], abs=0.02)


def test_feet_and_elevation(tmp_path):
    data = polygon(box(0, 0, 40, 20, -100))
    plan, roof = load(tmp_path, data, coordinates="FEET", use_elevation=True)
    assert m.points(plan).min(axis=0) == approx([0, 0, -30.48])
    assert m.points(roof).min(axis=0) == approx([0, 0, 6 - 30.48])
    assert m.points(roof)[:, 0].max() == approx(12.192)


@pytest.mark.parametrize("crs", ["EPSG:2263", "EPSG:3395"])
def test_a_system_that_needs_a_library_is_the_last_warning(tmp_path, capfd, crs):
    load(tmp_path, collection(feature(polygon(HOUSE), HGT=9), crs=named(crs)))
    last = capfd.readouterr().out.splitlines()[-1]
    assert last.startswith(f"Warning: Sizes may be wrong: {crs} was taken as metres")


def test_a_format_that_needs_a_library_is_to_be_converted(tmp_path):
    (tmp_path / "map").write_bytes(b"SQLite format 3\0")
    with pytest.raises(RuntimeError, match=r"GeoPackage .* or use the roofwright command"):
        bpy.ops.import_scene.building_footprints(filepath=str(tmp_path / "map"))


def test_a_map_can_be_dropped_on_the_viewport():
    handler = bpy.types.FileHandler.bl_rna_get_subclass_py("IO_FH_building_footprints")
    assert handler.bl_import_operator == "import_scene.building_footprints"
    assert {".geojson", ".osm", ".zip"} < set(handler.bl_file_extensions.split(";"))


def test_parts_are_taken_out_of_their_outline_as_the_command_does(tmp_path):
    tower = polygon([[4, 2], [8, 2], [8, 6], [4, 6]])
    data = collection(
        feature(polygon(HOUSE), building="church", roof_shape="gabled"),
        feature(tower, building_part="yes", height=20),
    )
    expected = np.concatenate([o.vertices for o in convert(tmp_path, data)[0].values()])
    found = np.concatenate([m.points(obj) for obj in load(tmp_path, data)])
    gaps = np.linalg.norm(found[:, None] - expected, axis=2)
    assert max(gaps.min(axis=0).max(), gaps.min(axis=1).max()) < 0.01


@pytest.mark.parametrize("options", [{"join": True}, {"style": "AUTO"}])
def test_parts_with_shapes_of_their_own_keep_them_where_they_cross(tmp_path, options):
    tags = {"building:part": "yes", "roof:shape": "pyramidal"}
    data = collection(
        feature(polygon(box(0, 0, 12, 12)), height=12, roof_height=3, **tags),
        feature(polygon(box(4, 4, 8, 8)), height=20, roof_height=12, **tags),  # its eaves are lower
    )
    _, roof = load(tmp_path, data, **options)
    assert not bpy.data.texts
    assert sorted(set(m.points(roof)[:, 2].round(3))) == approx([8, 9, 12, 20])


def test_a_roof_stays_editable_and_keeps_its_colour(tmp_path):
    tags = {"roof:shape": "gabled", "roof:height": 3, "roof:colour": "red"}
    plan, roof = load(tmp_path, feature(polygon(HOUSE), **tags))
    assert m.is_closed(plan)
    for vertex in plan.data.vertices:
        vertex.co.x *= 2
    plan.data.update()
    m.update(roof)
    assert np.ptp(m.points(roof), axis=0) == approx([24, 8, 3])
    assert roof.material_slots[roof.data.polygons[0].material_index].name == "Roof #ff0000"


def test_the_defaults_can_be_changed_afterwards(tmp_path):
    _, roof = load(tmp_path, polygon(HOUSE), wall_height=4)
    roof.roofwright.pitch = np.radians(45)
    assert highest([roof]) == approx(8)


def test_terraced_houses_keep_a_roof_each(tmp_path):
    pair = [feature(polygon([[x + 12 * i, y] for x, y in HOUSE])) for i in range(2)]
    assert len(load(tmp_path, collection(*pair))[1].data.polygons) == 8


def test_map_coordinates_keep_their_precision_and_their_offset(tmp_path):
    bpy.context.scene.unit_settings.scale_length = 0.01
    plan, roof = load(tmp_path, polygon([[x + 456_000.01, y + 5_430_000] for x, y in HOUSE]))
    assert (plan["coordinates"], list(plan["origin"])) == ("metres", [456_000, 5_430_000])
    assert m.points(roof).min(axis=0) == approx([1, 0, 600], abs=1e-3)


@pytest.mark.parametrize(("data", "cause"), [(polygon(BOW_TIE), "crosses itself"), ("x", "line 1")])
def test_a_file_that_gives_nothing_changes_nothing(tmp_path, data, cause):
    with pytest.raises(RuntimeError, match=f"Nothing imported from map.geojson: .*{cause}"):
        load(tmp_path, data)
    assert not [*bpy.data.objects, *bpy.data.collections]


def test_stopping_takes_back_what_was_added():
    job = import_job(
        run_job(read_town(SAMPLE, Defaults(), MapRequest())), SAMPLE, bpy.context.scene
    )
    while len(bpy.data.objects) < 4:
        next(job)
    job.close()
    assert not [*bpy.data.objects, *bpy.data.meshes, *bpy.data.collections, *bpy.data.materials]


def test_the_command_writes_a_glb_and_a_picture(tmp_path):
    objects, _ = convert(tmp_path, polygon(HOUSE))
    glb, png = tmp_path / "house.glb", tmp_path / "house.png"
    printed = command(tmp_path, tmp_path / "in.geojson", "-o", glb, "--render", png)
    assert "Traceback" not in printed
    bpy.ops.import_scene.gltf(filepath=str(glb))
    [house] = bpy.data.objects
    assert m.volume(house) == approx(volume(objects["building_1"]))
    red, green, _, _ = np.array(bpy.data.images.load(str(png)).pixels).reshape(-1, 4).T
    assert np.mean(red > green + 0.15) > 0.05  # tiles are in the picture


def test_the_command_writes_a_blend_with_editable_roofs(tmp_path):
    printed = command(tmp_path, SAMPLE, "-o", tmp_path / "town.blend")
    assert printed.startswith(f"Wrote {tmp_path / 'town.blend'}: 14 buildings")
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "town.blend"))
    assert highest(bpy.data.objects) == approx(85 * 0.3048)
    assert m.update(bpy.data.objects["town Roof"]).failures == []


@pytest.mark.skipif(not shutil.which("blender"), reason="Blender itself is not installed")
def test_the_example_script_in_the_real_program(tmp_path):
    m.install_as_addon(tmp_path)
    words = [shutil.which("blender"), "--background", "-noaudio", "--addons", "roofwright"]
    words += ["--python-exit-code", "1", "--python", m.ROOT / "examples/import_town.py"]
    m.run([*words, "--", SAMPLE, tmp_path / "town.blend"], tmp_path, **m.SYSTEM_PYTHON)
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "town.blend"))
    assert highest(bpy.data.objects) == approx(85 * 0.3048, abs=0.02)
