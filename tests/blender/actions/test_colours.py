"""The colours of the default and the imported materials, in renders and in exported files."""

import json
import struct

import bpy
import numpy as np
import pytest
from blender import meshes as m
from maps import HOUSE, feature, polygon
from pytest import approx

TERRACOTTA = 0.45, 0.13, 0.06
# From linear Rec. 709, by ITU-R BT.2087 and by the ACES primaries with Bradford adaptation.
SPACES = {
    "Linear Rec.709": np.eye(3),
    "Linear Rec.2020": [
        [0.6274, 0.3293, 0.0433],
        [0.0691, 0.9195, 0.0114],
        [0.0164, 0.088, 0.8956],
    ],
    "ACEScg": [[0.6131, 0.3395, 0.0474], [0.0702, 0.9164, 0.0135], [0.0206, 0.1096, 0.8698]],
}


def base_colour(material):
    return material.node_tree.nodes["Principled BSDF"].inputs["Base Color"]


def gltf_colours(path):
    bpy.ops.export_scene.gltf(filepath=str(path))
    data = path.read_bytes()
    materials = json.loads(data[20 : 20 + struct.unpack_from("<I", data, 12)[0]])["materials"]
    return {x["name"]: x["pbrMetallicRoughness"].get("baseColorFactor", [1] * 4) for x in materials}


def test_gltf_has_the_colours_that_solid_view_shows(tmp_path):
    m.add_plan(m.RECTANGLE)
    m.generate(style="GABLE", overhang=0.3, thickness=0.1, max_height=1.5)
    colours = gltf_colours(tmp_path / "roof.glb")
    assert colours.keys() == {"Roof Tiles", "Roof Gable", "Roof Trim", "Roof Flat"}
    assert colours["Roof Tiles"] == approx([*TERRACOTTA, 1], abs=1e-4)
    for name, colour in colours.items():
        assert colour == approx(bpy.data.materials[name].diffuse_color[:], abs=1e-4)
    base_colour(bpy.data.materials["Roof Tiles"]).default_value = 0.1, 0.1, 0.2, 1
    assert gltf_colours(tmp_path / "slate.glb")["Roof Tiles"] == approx([0.1, 0.1, 0.2, 1])


def test_fbx_has_the_colour_of_tiles(tmp_path):
    m.add_plan(m.RECTANGLE)
    m.generate()
    bpy.ops.export_scene.fbx(filepath=str(tmp_path / "roof.fbx"))
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.import_scene.fbx(filepath=str(tmp_path / "roof.fbx"))
    colour = base_colour(bpy.data.materials["Roof Tiles"])
    assert not colour.is_linked
    assert colour.default_value[:3] == approx(TERRACOTTA, abs=1e-4)


def test_cycles_renders_red_tiles_with_dark_joints(tmp_path):
    m.add_plan(m.RECTANGLE)
    m.generate()
    bpy.ops.object.light_add(type="SUN")
    bpy.ops.object.camera_add(location=(5, 1, 9))
    scene = bpy.context.scene
    scene.camera = bpy.context.object
    scene.camera.data.type, scene.camera.data.ortho_scale = "ORTHO", 1
    scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 4, False
    scene.render.resolution_x = scene.render.resolution_y = 64
    scene.render.image_settings.file_format = "OPEN_EXR"
    scene.render.filepath = str(tmp_path / "tiles.exr")
    bpy.ops.render.render(write_still=True)
    pixels = np.reshape(bpy.data.images.load(scene.render.filepath).pixels[:], (-1, 4))[:, :3]
    mean = pixels.mean(axis=0)
    assert mean / mean[0] == approx(np.divide(TERRACOTTA, TERRACOTTA[0]), abs=0.06)
    joints, tiles = np.percentile(pixels[:, 0], [5, 70])
    assert joints < tiles / 2


@pytest.mark.parametrize("space", SPACES)
def test_colours_are_the_same_in_every_working_space(space, tmp_path):
    if bpy.app.version >= (5, 0):
        bpy.ops.wm.set_working_color_space(working_space=space)
    elif space != "Linear Rec.709":
        pytest.skip("needs Blender 5")
    path = tmp_path / "map.geojson"
    path.write_text(json.dumps(feature(polygon(HOUSE), **{"building:colour": "#ff8000"})))
    bpy.ops.import_scene.building_footprints(filepath=str(path))
    for name, colour in {"Wall #ff8000": (1, 0.2159, 0), "Roof Tiles": TERRACOTTA}.items():
        material, expected = bpy.data.materials[name], np.dot(SPACES[space], colour)
        assert material.diffuse_color[:3] == approx(expected, abs=1e-3)
        assert base_colour(material).default_value[:3] == approx(expected, abs=1e-3)
