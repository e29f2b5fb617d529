"""A roof keeps its place on its plan when either object is moved, turned or scaled."""

import math

import bpy
import pytest
from blender import meshes as m
from pytest import approx

from roofwright.scene.live.handlers import catch_up


@pytest.mark.parametrize("how", ["plan alone", "both", "parented"])
def test_the_roof_stays_on_a_plan_that_is_moved_turned_and_scaled(how):
    plan = m.add_plan(m.RECTANGLE)
    roof = m.generate()
    roof.parent = plan if how == "parented" else None
    for obj in (plan, roof) if how == "both" else (plan,):
        obj.location, obj.rotation_euler.z, obj.scale = (5, 6, 7), math.pi / 2, (2, 1, 3)
    catch_up()
    assert m.pitches(roof) == approx([45] * 4, abs=1e-3)
    assert m.bounds(roof) == approx([1, 6, 7, 5, 26, 9], abs=1e-4)


def test_a_roof_that_was_moved_keeps_its_offset():
    plan = m.add_plan(m.RECTANGLE)
    roof = m.generate()
    roof.location.z = 3
    catch_up()
    plan.location.x = 100
    m.move(plan, {1: (16, 0), 2: (16, 4)})
    catch_up()
    assert m.bounds(roof) == approx([100, 0, 3, 116, 4, 5])


@pytest.mark.parametrize("lift", [0, 3])
@pytest.mark.parametrize("tool", ["apply", "set origin"])
def test_applying_a_transform_leaves_the_roof_in_its_place(tool, lift):
    plan = m.add_plan(m.RECTANGLE)
    roof = m.generate()
    roof.location.z = lift
    catch_up()
    plan.location, plan.scale.x = (5, 6, 1), 2
    catch_up()
    plan.select_set(True)
    if tool == "apply":
        bpy.ops.object.transform_apply()
    else:
        bpy.ops.object.origin_set(type="ORIGIN_GEOMETRY")
    catch_up()
    assert m.bounds(roof) == approx([5, 6, 1 + lift, 25, 10, 3 + lift], abs=1e-5)
    assert "edited by hand" in roof.roofwright.problem
    bpy.ops.object.roof_update(overwrite=True)
    assert m.bounds(roof) == approx([5, 6, 1 + lift, 25, 10, 3 + lift], abs=1e-5)
    plan.location.y += 10
    roof.roofwright.pitch = math.atan(2)
    assert m.bounds(roof) == approx([5, 16, 1 + lift, 25, 20, 5 + lift], abs=1e-5)


def test_a_lifted_roof_and_its_plan_are_scaled_and_cleared_together():
    plan = m.add_plan(m.RECTANGLE)
    plan.location.x = 50
    roof = m.generate()
    roof.location.z = 3
    catch_up()
    plan.scale = roof.scale = 2, 2, 2
    catch_up()
    assert m.bounds(roof) == approx([50, 0, 3, 70, 8, 7])
    plan.select_set(True)
    bpy.ops.object.location_clear()
    catch_up()
    assert m.bounds(roof) == approx([0, 0, 0, 20, 8, 4])


def test_a_roof_follows_a_plan_that_is_its_child():
    plan = m.add_plan(m.RECTANGLE)
    plan.parent = roof = m.generate()
    plan.location.x = 5
    catch_up()
    roof.location.y = 7
    roof.roofwright.style = "GABLE"
    assert m.bounds(plan) == approx([5, 7, 0, 15, 11, 0])
    assert m.bounds(roof) == approx([5, 7, 0, 15, 11, 2])


def test_undo_and_redo_of_a_plan_that_was_moved_and_turned():
    def bounds():
        catch_up()
        return m.bounds(bpy.data.objects["Plan Roof"])

    plan = m.add_plan(m.RECTANGLE)
    m.generate()
    bpy.ops.ed.undo_push()
    places = [[0, 0, 0, 10, 4, 2], [5, 0, 0, 15, 4, 2], [9, 0, 0, 19, 4, 2], [5, 0, 0, 9, 10, 2]]
    for x, angle in ((5, 0), (9, 0), (9, math.pi / 2)):
        plan.location.x, plan.rotation_euler.z = x, angle
        bpy.context.view_layer.update()
        bpy.ops.ed.undo_push()  # as in a window, the step is made before the roof follows
        catch_up()
    for tool, expected in ((bpy.ops.ed.undo, places[2::-1]), (bpy.ops.ed.redo, places[1:])):
        for place in expected:
            tool()
            assert bounds() == approx(place, abs=1e-5)
