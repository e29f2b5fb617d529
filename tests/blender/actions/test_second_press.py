"""Generate Roof on what has a roof already. The panel and the menus pass `replace`."""

import math

import bpy
import numpy as np
import pytest
from blender import meshes as m

from roofwright.panels.messages import named_settings

BOX = [(0, 0), (10, 0), (10, 4), (0, 4)]
GARAGE = [(10, 0), (14, 0), (14, 3), (10, 3)]


def again(**options):
    before = set(bpy.data.objects)
    assert bpy.ops.mesh.generate_roof(replace=True, **options) == {"FINISHED"}
    assert set(bpy.data.objects) == before


def is_over(roof, x):
    return m.points(roof)[:, 0].max() == pytest.approx(x)


@pytest.mark.parametrize("chosen", ["plan", "roof", "both"])
def test_the_first_roof_is_updated_and_keeps_its_other_settings(chosen):
    plan = m.add_plan(BOX)
    roof = m.generate(style="GABLE", join=True)
    plan.select_set(chosen != "roof")
    roof.select_set(chosen != "plan")
    again(pitch=math.atan(0.5), join=True)
    assert m.volume(roof) == pytest.approx(m.GABLED / 2)


def test_a_script_still_gets_a_second_roof():
    plan = m.add_plan(BOX)
    first = m.generate()
    m.activate(plan)
    assert m.generate(style="GABLE") != first
    assert m.volume(first) == pytest.approx(m.hip_volume(10, 4))


def test_a_selection_beside_a_roof_gets_its_own_and_one_over_it_extends_it():
    plan = m.add_tiles([(x, 0) for x in range(4)])
    m.edit(plan, faces=lambda x, y, z: x < 4)
    first = m.generate()
    m.edit(plan, faces=lambda x, y, z: x > 12)
    second = m.generate(replace=True)
    m.edit(plan, faces=lambda x, y, z: x < 8)
    again()
    assert m.volume(first) == pytest.approx(m.hip_volume(8, 4))
    assert m.volume(second) == pytest.approx(m.hip_volume(4, 4))
    m.edit(plan, faces=lambda x, y, z: x < 4)
    again()
    assert m.volume(first) == pytest.approx(m.hip_volume(8, 4))


@pytest.mark.parametrize("chosen", ["house", "roof"])
def test_a_garage_that_is_added_later_joins_the_roof(chosen):
    house = m.extrude(m.add_plan(BOX), 6)
    roof = m.generate(join=True)
    m.activate(house if chosen == "house" else roof)
    m.extrude(m.add_plan(GARAGE, name="Garage"), 2.5)
    again(join=True)
    assert is_over(roof, 14)
    assert roof.data.roofwright.abutments > 3


def test_a_roof_that_was_edited_by_hand_is_kept():
    m.add_plan(BOX)
    roof = m.generate()
    roof.data.vertices[0].co.z -= 1
    assert "edited by hand" in m.refusal(replace=True, pitch=1)
    assert roof.roofwright.pitch == pytest.approx(math.pi / 4)


def test_attach_takes_the_place_of_the_first_roof():
    house = m.extrude(m.add_plan(BOX))
    m.generate(style="GABLE")
    bpy.ops.mesh.generate_roof(replace=True, output="ATTACH")
    assert list(bpy.data.objects) == [house]
    assert m.volume(house) == pytest.approx(120 + m.GABLED)


def test_attach_keeps_a_roof_with_work_on_it():
    house = m.extrude(m.add_plan(BOX))
    roof = m.generate()
    roof.modifiers.new("Solidify", "SOLIDIFY")
    bpy.ops.mesh.generate_roof(replace=True, output="ATTACH")
    assert set(bpy.data.objects) == {house, roof}


@pytest.mark.parametrize("join", [False, True])
@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
@pytest.mark.parametrize("options", [{}, {"pitch": 0.3}, {"max_height": 1}, {"style": "FLAT"}])
def test_an_attached_roof_gets_no_roof(options, mode, join):
    m.extrude(m.add_plan(BOX))
    m.attach(overhang=0.4, thickness=0.1, join=join, **options)
    bpy.ops.object.mode_set(mode=mode)
    assert "a roof is attached already" in m.refusal(join=join, replace=True)


def test_a_tower_that_is_extruded_from_an_attached_slope_gets_a_roof():
    house = m.extrude(m.add_plan(BOX))
    m.attach()
    m.edit(house, faces=lambda x, y, z: x > 9 and z > 3)
    bpy.ops.mesh.extrude_region_move(TRANSFORM_OT_translate={"value": (0, 0, 5)})
    bpy.ops.transform.resize(value=(1, 1, 0))
    bpy.ops.object.mode_set(mode="OBJECT")
    assert m.points(m.generate(replace=True))[:, 0].min() == pytest.approx(8)


def test_a_whole_cube_in_edit_mode_gets_one_roof():
    bpy.ops.mesh.primitive_cube_add()
    bpy.ops.object.mode_set(mode="EDIT")
    roof = m.generate(join=True, replace=True)
    again(join=True)
    assert np.ptp(m.points(roof), axis=0) == pytest.approx([2, 2, 1])


def test_a_refusal_is_kept_for_the_sidebar_with_the_setting_that_it_names():
    m.mark(m.add_plan(BOX), "roof_pitch", "EDGE", lambda x, y, z: 90)
    m.refusal()
    view = bpy.context.window_manager.roofwright
    assert (view.refused, named_settings(view.refusal)) == ("Plan", ["max_height"])
    m.generate(max_height=1)
    assert view.refusal == ""
