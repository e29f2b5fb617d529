"""The operators that add dormers, chimneys and skylights, and the faces that these get."""

import json
import math

import bpy
import numpy as np
import pytest
from blender import fitted as f
from blender import meshes as m
from pytest import approx

from roofwright.scene.live.handlers import catch_up

RELEASED_SLOTS = ["Roof Tiles", "Roof Gable", "Roof Trim", "Roof Flat"]
FITTING_SLOTS = ["Roof Glass", "Roof Frame", "Roof Chimney", "Roof Coping"]
SOLID = {"overhang": 0.4, "thickness": 0.15}


@pytest.mark.parametrize("join", [False, True])
def test_a_dormer_stands_where_it_is_asked_to_and_faces_down_the_slope(join):
    plan, roof = f.house(join=join)
    south, north = f.dormer(4, 1), f.dormer(9, 8)
    assert f.added(roof) == approx(2 * f.DORMER, rel=1e-5)
    assert (f.place(south), f.place(north)) == (approx((4, 1, 4)), approx((9, 8, 5)))
    assert north.matrix_world.col[1].xyz[:] == approx((0, -1, 0), abs=1e-6)
    assert (north.parent, bpy.context.selected_objects) == (plan, [north])
    assert roof.data.roofwright.quantities[1] == approx(5)


def test_without_a_location_it_is_at_the_3d_cursor():
    _, roof = f.house(**SOLID)
    bpy.context.scene.cursor.location = 3, 7, 20
    bpy.ops.object.roof_add_chimney(width=1, depth=0.5, height=1)
    assert np.ptp(f.corners(roof, "CHIMNEY"), axis=0)[:2] == approx((1, 0.5))
    assert f.middle(roof, "CHIMNEY") == approx((3, 7))
    assert m.height(roof) == approx(8 + 0.15 * 2**0.5 + 1)
    assert m.is_closed(roof)


def test_a_count_makes_a_row():
    _, roof = f.house()
    marker = f.dormer(count=3, spacing=4)
    assert f.added(roof) == approx(3 * f.DORMER, rel=1e-5)
    marker.roofwright_dormer.count = 5
    assert f.added(roof) == approx(3 * f.DORMER, rel=1e-5)
    assert marker.roofwright_dormer.refusal.startswith("2 of its row of 5 are left out")


@pytest.mark.parametrize("style", ["HIP", "GABLE", "MANSARD", "SHED", "BARREL"])
@pytest.mark.parametrize("tilt", [0, 0.3])
def test_a_fitting_that_is_left_out_leaves_the_roof_as_it_was(style, tilt):
    plan = m.add_plan(m.L_SHAPE, m.moved(m.RECTANGLE, 10, 0, 1))
    plan.rotation_euler = tilt, 0, 0.5
    m.mark(plan, "roof_pitch", "EDGE", lambda x, y, z: 60 * (x == 0))
    m.mark(plan, "roof_overhang", "EDGE", lambda x, y, z: 0.8 * (y == 10))
    bpy.context.view_layer.update()
    roof = m.generate(style=style, **SOLID)
    before = m.volume(roof), *m.bounds(roof), *roof.data.roofwright.quantities
    bpy.ops.object.roof_add_skylight(location=m.points(plan)[[0, 3]].mean(axis=0), width=50)
    assert bpy.context.object.roofwright_skylight.refusal
    after = m.volume(roof), *m.bounds(roof), *roof.data.roofwright.quantities
    assert after == approx(before, abs=1e-4)


def test_a_tilted_roof_has_its_fittings_tilted_too():
    plan, roof = f.house()
    marker = f.dormer()
    plan.rotation_euler = 0.4, 0.1, 1
    catch_up()
    tilted = plan.matrix_world
    assert (tilted.inverted() @ marker.matrix_world).translation[:] == approx((7, 1, 4), abs=1e-4)
    assert roof.data.roofwright.quantities[2] == approx(14 + 2.2, abs=1e-4)  # the ridges


@pytest.mark.parametrize(
    ("scale", "unit", "width"), [(1, 1, 1.6), (100, 0.01, 160), (0.1, 1, 0.32), (1000, 1, 1600)]
)
def test_sizes_start_in_proportion_and_given_ones_are_world_units(scale, unit, width):
    bpy.context.scene.unit_settings.scale_length = unit
    plan = m.extrude(m.add_plan(f.PLAN))
    plan.scale = scale, scale, scale
    bpy.context.view_layer.update()
    roof = m.generate(style="GABLE")
    settings = f.add("dormer", 4 * scale, scale / 2).roofwright_dormer
    assert (settings.width, settings.refusal) == (approx(width), "")
    f.add("chimney", 10 * scale, 2 * scale, width=0.7 * scale)
    assert np.ptp(f.corners(roof, "CHIMNEY")[:, 0]) == approx(0.7 * scale, rel=1e-4)


def test_a_dormer_starts_smaller_where_the_usual_one_would_not_fit():
    f.house(pitch=math.radians(25))
    settings = f.add("dormer", 7, 2).roofwright_dormer
    assert (settings.width < 1.6, settings.refusal) == (True, "")


def test_one_that_does_not_fit_is_reported_and_stays_to_be_moved(capfd):
    _, roof = f.house()
    high, astray = f.dormer(7, 4.5), f.dormer(70, 1)
    said = capfd.readouterr().out
    assert f'"Dormer" does not fit: {high.roofwright_dormer.refusal}' in said
    assert '"Dormer.001" does not fit: it is not over the roof' in said
    assert (f.added(roof), roof.roofwright.problem) == (approx(0, abs=1e-4), "")
    bpy.ops.object.roof_update()
    assert capfd.readouterr().out.count("does not fit") == 2
    high.location.y, astray.location.x = 1, 3
    catch_up()
    assert f.added(roof) == approx(2 * f.DORMER, rel=1e-5)
    assert high.roofwright_dormer.refusal == astray.roofwright_dormer.refusal == ""


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"pitch": 45}, "The pitch is 2578"),
        ({"location": (math.nan, 0, 0)}, "The location is not a number"),
        ({"roof": "House"}, 'There is no roof "House"'),
    ],
)
def test_bad_arguments_add_nothing(values, words):
    f.house()
    with pytest.raises(RuntimeError, match=words):
        bpy.ops.object.roof_add_dormer(**values)
    assert len(bpy.data.objects) == 2


def test_nothing_is_added_to_a_roof_that_is_edited_by_hand():
    _, roof = f.house()
    m.move(roof, {0: (-1, -1, 3)})
    with pytest.raises(RuntimeError, match='Nothing added: in "House Roof", the roof has been edi'):
        f.dormer()
    assert len(bpy.data.objects) == 2


def test_the_new_faces_have_materials_uvs_and_quantities():
    _, roof = f.house(**SOLID)
    assert roof.data.materials.keys() == RELEASED_SLOTS
    f.add("dormer", 3, 1)
    f.add("skylight", 7, 2)
    f.add("chimney", 11, 2, width=1, depth=1)
    mesh, record = roof.data, roof.data.roofwright
    assert mesh.materials.keys() == RELEASED_SLOTS + FITTING_SLOTS
    by_kind = {*zip(m.values(roof, "roof_face_kind"), m.values(roof, "material_index"))}
    assert {pair for pair in by_kind if pair[0] > 4} == {(5, 4), (6, 5), (7, 6), (8, 7)}
    for face in mesh.polygons:
        u, v = np.array([mesh.uv_layers[0].data[i].uv for i in face.loop_indices], float).T
        assert abs(u @ np.roll(v, 1) - v @ np.roll(u, 1)) / 2 == approx(face.area, abs=1e-4)
    areas = np.bincount(m.values(roof, "roof_face_kind"), [face.area for face in mesh.polygons])
    assert (2 * record.glazing, record.masonry) == approx((areas[5], areas[7]), rel=1e-4)
    assert m.is_closed(roof)


def test_a_material_of_the_users_stays_on_the_glass():
    _, roof = f.house()
    settings = f.add("dormer", 7, 1).roofwright_dormer
    roof.data.materials[4] = bpy.data.materials.new("Stained")
    settings.window = "NONE"
    assert "Stained" not in m.materials(roof)
    settings.window = "GLAZED"
    assert ("Stained" in m.materials(roof), len(roof.data.materials)) == (True, 8)


def test_glass_is_see_through_in_cycles_and_in_gltf(tmp_path):
    plan, roof = f.house(**SOLID)
    f.add("skylight", 7, 2, width=2, length=2)
    bpy.ops.export_scene.gltf(filepath=str(tmp_path / "house"), export_format="GLTF_SEPARATE")
    exported = json.loads((tmp_path / "house.gltf").read_text())["materials"]
    assert [own["name"] for own in exported if own.get("alphaMode") == "BLEND"] == ["Roof Glass"]
    assert roof.data.materials["Roof Glass"].surface_render_method == "BLENDED"

    plan.data.materials.append(glowing := bpy.data.materials.new("Glowing"))
    glowing.use_nodes = True
    inputs = glowing.node_tree.nodes["Principled BSDF"].inputs
    inputs["Emission Color"].default_value, inputs["Emission Strength"].default_value = (1,) * 4, 1
    bpy.ops.object.camera_add(location=(7, 2, 20))
    scene, camera = bpy.context.scene, bpy.context.object
    scene.camera, camera.data.type, camera.data.ortho_scale = camera, "ORTHO", 8
    scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 16, False
    scene.render.resolution_x = scene.render.resolution_y = 16
    scene.render.filepath = str(tmp_path / "above.png")
    bpy.ops.render.render(write_still=True)
    reds = np.reshape(bpy.data.images.load(scene.render.filepath).pixels[:][::4], (16, 16))
    assert (reds[7:9, 7:9].mean() > 0.4, reds[7:9, :3].max() < 0.05) == (True, True)


def test_a_marker_does_not_run_along_a_curve():
    bpy.ops.curve.primitive_bezier_circle_add(radius=6)
    curve, roof = bpy.context.object, m.generate()
    follower = m.add_plan(m.RECTANGLE)
    follower.parent = curve
    m.activate(roof)
    with pytest.raises(RuntimeError, match="turn off its Path Animation"):
        f.add("chimney", 2, 1)
    follower.parent = None
    assert f.place(f.add("chimney", 2, 1))[:2] == approx((2, 1))
    assert f.middle(roof, "CHIMNEY") == approx((2, 1))


def test_a_script_must_say_which_roof():
    _, roof = f.house()
    bpy.context.view_layer.objects.active = None
    with pytest.raises(RuntimeError, match="No roof is active"):
        f.dormer()
    f.dormer(roof=roof.name)
    assert f.added(roof) == approx(f.DORMER, rel=1e-5)


def test_a_spacing_does_not_keep_a_row_from_starting_smaller():
    f.house(pitch=math.radians(25))
    settings = f.add("dormer", 7, 2, count=2, spacing=4).roofwright_dormer
    assert (settings.width < 1.6, settings.spacing, settings.refusal) == (True, 4, "")


def test_a_new_one_spares_another_or_says_that_it_is_pushed_out(capfd):
    f.house(thickness=0.1)
    skylight = f.add("skylight", 7, 2, width=1).roofwright_skylight
    chimney = f.add("chimney", 7.9, 2).roofwright_chimney
    assert (chimney.width < 0.8, chimney.refusal, skylight.refusal) == (True, "", "")
    f.add("chimney", 6.8, 2, width=0.5)
    assert '"Skylight" does not fit: it overlaps' in capfd.readouterr().out


def test_a_marker_can_be_clicked_whatever_its_width():
    f.house()
    assert f.dormer(width=0).empty_display_size == f.dormer(width=1e9).empty_display_size > 0.1


def test_a_marker_shows_though_its_plan_is_excluded():
    plan, roof = f.house()
    scene, hidden = bpy.context.scene, bpy.data.collections.new("Plans")
    scene.collection.children.link(hidden)
    hidden.objects.link(plan)
    scene.collection.objects.unlink(plan)
    bpy.context.view_layer.layer_collection.children["Plans"].exclude = True
    marker = f.dormer()
    assert (marker.name, f.place(marker)) == ("Dormer", approx((7, 1, 4)))
    assert f.added(roof) == approx(f.DORMER, rel=1e-5)


def test_adding_to_a_roof_that_has_yet_to_follow_its_plan():
    plan, roof = f.house()
    first = f.dormer(3, 1)
    roof.roofwright.live, plan.location.x = False, 5
    second = f.dormer(15, 1)
    assert (f.place(first), f.place(second)) == (approx((8, 1, 4)), approx((15, 1, 4)))
