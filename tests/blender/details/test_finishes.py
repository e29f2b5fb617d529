"""The details' default materials, as they are rendered and exported."""

import bpy
import numpy as np
import pytest
from blender import dressed as d
from blender import meshes as m
from blender.actions.test_colours import gltf_colours
from pytest import approx


@pytest.mark.parametrize("covering", ["PANTILE", "SLATE", "SHINGLE"])
def test_gltf_has_the_colours_that_solid_view_shows(covering, tmp_path):
    d.house(covering=covering, eaves="OPEN")
    bpy.ops.object.roof_details_make_plain()
    colours = gltf_colours(tmp_path / "roof.glb")
    assert colours.keys() > {"Roof Zinc", "Roof Lead", "Roof Board", "Roof Timber"}
    for name, colour in colours.items():
        assert colour == approx(bpy.data.materials[name].diffuse_color[:], abs=1e-4)
    assert not bpy.data.images


def rendered(path):
    """The red of two square metres of the south slope."""
    scene = bpy.context.scene
    scene.render.filepath = str(path)
    bpy.ops.render.render(write_still=True)
    return np.array(bpy.data.images.load(str(path)).pixels[:])[::4]


def test_cycles_shades_instances_as_it_does_real_tiles(tmp_path):
    bpy.ops.object.light_add(type="SUN")
    bpy.ops.object.camera_add(location=(5, 0.8, 9))
    scene = bpy.context.scene
    scene.camera = bpy.context.object
    scene.camera.data.type, scene.camera.data.ortho_scale = "ORTHO", 1.4
    scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 4, False
    scene.render.resolution_x = scene.render.resolution_y = 48
    scene.render.image_settings.file_format = "OPEN_EXR"
    roof = d.house(m.RECTANGLE, covering="PLAIN_TILE", wear=0)
    new = rendered(tmp_path / "new.exr")
    roof.roofwright.wear = 0.6
    worn = rendered(tmp_path / "worn.exr")
    bpy.ops.object.roof_details_make_plain()
    assert worn.std() > 1.5 * new.std()
    assert abs(rendered(tmp_path / "plain.exr") - worn).mean() < 0.02 * worn.mean()
