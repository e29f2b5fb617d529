"""A plan in another scene or view layer than the context's, as with a second window."""

import bpy
import numpy as np
import pytest
from blender import meshes as m
from pytest import approx

from roofwright.scene.live.handlers import catch_up


def move_to_another_scene(*objects):
    scene = bpy.data.scenes.new("Other")
    for obj in objects:
        scene.collection.objects.link(obj)
        bpy.context.scene.collection.objects.unlink(obj)
    return scene


def move_to_another_layer(*objects):
    scene, home = bpy.context.scene, bpy.data.collections.new("Other")
    scene.collection.children.link(home)
    for obj in objects:
        home.objects.link(obj)
        scene.collection.objects.unlink(obj)
    scene.view_layers.new("Other")
    bpy.context.view_layer.layer_collection.children["Other"].exclude = True


elsewhere = pytest.mark.parametrize("move", [move_to_another_scene, move_to_another_layer])


def uvs(roof):
    return np.array([corner.uv[:] for corner in roof.data.uv_layers[0].data])


@elsewhere
@pytest.mark.parametrize("with_roof", [False, True])
def test_the_roof_follows_the_modifiers(move, with_roof):
    plan = m.add_plan(m.RECTANGLE)
    array = plan.modifiers.new("Array", "ARRAY")
    array.relative_offset_displace = 2, 0, 0
    roof = m.generate()
    move(plan, *[roof] * with_roof)
    roof.roofwright.style = "GABLE"
    assert (roof.roofwright.problem, m.volume(roof)) == ("", approx(2 * m.GABLED))
    array.count = 3
    catch_up()
    assert m.volume(roof) == approx(3 * m.GABLED)


@elsewhere
def test_the_roof_follows_a_constraint_after_loading(move, tmp_path):
    plan, target = m.add_plan(m.RECTANGLE), bpy.data.objects.new("Target", None)
    bpy.context.scene.collection.objects.link(target)
    plan.constraints.new("COPY_LOCATION").target = target
    m.generate()
    move(plan, target)
    target.location.x = 100
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "two.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "two.blend"))
    roof = bpy.data.objects["Plan Roof"]
    m.update(roof)
    assert m.bounds(roof) == approx([100, 0, 0, 110, 4, 2])


def test_the_unit_is_that_of_the_plans_scene():
    bpy.context.scene.unit_settings.scale_length = 0.5
    plan = m.add_plan(m.RECTANGLE)
    roof = m.generate()
    expected = uvs(roof)
    move_to_another_scene(plan, roof).unit_settings.scale_length = 0.5
    bpy.context.scene.unit_settings.scale_length = 1
    roof.roofwright.style = "GABLE"
    roof.roofwright.style = "HIP"
    assert uvs(roof) == approx(expected)
    with bpy.context.temp_override(selected_objects=[plan]):
        assert uvs(m.generate()) == approx(expected)


def test_a_plan_that_every_layer_excludes_is_disabled():
    plan = m.add_plan(m.RECTANGLE)
    plan.modifiers.new("Array", "ARRAY")
    roof = m.generate()
    move_to_another_layer(plan)
    bpy.context.scene.view_layers["Other"].layer_collection.children["Other"].exclude = True
    roof.roofwright.style = "GABLE"
    assert "disabled in viewports" in roof.roofwright.problem


def test_a_scene_in_which_nothing_has_changed_is_not_evaluated():
    plan = m.add_plan(m.RECTANGLE)
    roof = m.generate()
    catch_up()
    scene = move_to_another_scene(plan, roof)
    m.add_plan(m.L_SHAPE)
    m.generate().roofwright.style = "GABLE"
    assert scene.view_layers[0].depsgraph is None
