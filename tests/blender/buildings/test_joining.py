"""Joined roofs in Blender: what they report, how they are marked, and how they follow edits."""

import math

import bpy
import pytest
from blender import meshes as m
from blender.houses import TRIM, Box, House, Model, add_box
from pytest import approx

from roofwright.geom import EdgeKind
from roofwright.panels.overlay import label, marked_edges
from roofwright.scene.live.handlers import catch_up

MAIN, GARAGE = Box(0, 13, 0, 8, 6), Box(13, 20, 1, 7, 2.5)


def one_mesh(*boxes):
    for box in boxes:
        add_box(box)
    bpy.ops.object.join()
    return bpy.context.active_object


def test_scripts_get_no_join_unless_they_ask():
    one_mesh(MAIN, GARAGE)
    roof = m.generate()
    assert (roof.roofwright.join, m.volume(roof, 2.5)) == (
        False,
        approx(m.hip_volume(7, 6) + m.hip_volume(13, 8) + 13 * 8 * 3.5),
    )


def test_abutments_are_an_edge_kind_and_a_quantity():
    one_mesh(MAIN, GARAGE)
    roof = m.generate(join=True)
    assert m.values(roof, "roof_edge_kind").count(EdgeKind.ABUTMENT) == 2
    assert roof.data.roofwright.abutments == approx(6 * math.sqrt(2))


def test_the_report_counts_the_tops_that_stay_bare(capfd):
    one_mesh(MAIN, Box(4, 5, 3, 4, 11), Box(5, 8, -1, 0, 0.3))
    m.generate(join=True)
    assert "Roofed 1 footprint; left 2 tops bare" in capfd.readouterr().out


def test_in_edit_mode_the_selection_decides_and_the_rest_is_in_the_way():
    m.edit(one_mesh(MAIN, GARAGE), faces=lambda x, y, z: z == 2.5)
    roof = m.generate(join=True, overhang=0.5)
    assert m.bounds(roof) == approx([13, 0.5, 2, 20.5, 7.5, 5.5])


def test_selected_objects_that_touch_share_one_roof_which_follows_each():
    house, garage, _ = add_box(MAIN), add_box(GARAGE), add_box(Box(40, 44, 0, 4, 3), "Shed")
    assert bpy.ops.mesh.generate_roof(join=True) == {"FINISHED"}
    roof = bpy.data.objects["House Roof"]
    assert "Shed Roof" in bpy.data.objects
    assert [roof.roofwright.plan, roof.roofwright.further_plans[0].plan] == [house, garage]
    garage.location.x = 2
    catch_up()
    assert roof.data.roofwright.abutments == 0
    house.scale.x = 15.5 / 13
    catch_up()
    assert roof.data.roofwright.abutments == approx(6 * math.sqrt(2))
    bpy.data.objects.remove(garage)
    assert (m.update(roof).failures, m.bounds(roof)[3]) == ([], approx(15.5))


def test_a_lower_roof_follows_its_neighbour_and_only_that_building_is_rebuilt():
    plan = one_mesh(MAIN, GARAGE, Box(40, 50, 0, 8, 6), Box(50, 55, 1, 7, 2.5))
    roof = m.generate(join=True)
    east = {
        v.index: (14, *v.co.yz) for v in plan.data.vertices if v.co.x == 13 and v.co.y in (0, 8)
    }
    m.move(plan, east)
    done = m.update(roof)
    assert (done.rebuilt, done.roofed) == (2, 4)
    assert m.points(roof)[m.points(roof)[:, 2] < 6, 0].min() == approx(14)


def test_a_part_takes_its_style_and_pitch_from_the_panel():
    plan = one_mesh(MAIN, Box(13, 15, 1, 7, 2.5), Box(-4, 0, 2, 6, 14))
    roof = m.generate(join=True, style="GABLE")
    m.activate(plan)
    for level, style, pitch in ((2.5, "SHED", 20), (14, "PYRAMID", 60)):
        m.edit(plan, faces=lambda x, y, z, level=level: z == level)
        assert bpy.ops.mesh.roof_set_style(style=style) == {"FINISHED"}
        plan.data.roofwright_degrees = math.radians(pitch)
    assert m.update(roof).failures == []
    assert m.height(roof) == approx(14 + 2 * math.sqrt(3))
    points = m.points(roof)
    assert points[points[:, 2] < 5, 2].max() == approx(2.5 + 2 * math.tan(math.radians(20)))


def test_parts_with_different_numbers_share_a_party_wall():
    plan = one_mesh(Box(0, 6, 0, 9, 6), Box(6, 12, 0, 9, 6))
    m.mark(plan, "roof_part", "FACE", lambda x, y, z: 1 + (x > 6), "INT")
    roof = m.generate(join=True, **TRIM)
    assert m.is_closed(roof)
    assert sum(point[0] == approx(6) for point in m.points(roof)) >= 12  # two sections


def test_lengths_are_marked_in_the_panel_and_labelled_in_the_overlay():
    plan = add_box(MAIN)
    roof = m.generate(style="GABLE", overhang=0.5)
    m.activate(plan)
    m.edit(plan, edges=lambda x, y, z: (y, z) == (0, 6))
    assert plan.data.roofwright_overhang == 0.5
    plan.data.roofwright_eave_height, plan.data.roofwright_overhang = 2, 0
    m.update(roof)
    assert m.bounds(roof) == approx([-0.5, 0, 5.5, 13.5, 8.5, 11])
    [group] = marked_edges(plan.data)
    units = bpy.context.scene.unit_settings
    assert label(group.marks[0], "DEGREES", units) == "Eave +2.00 m, Overhang 0.00 m"
    bpy.ops.mesh.roof_set_eave_height(clear=True)
    bpy.ops.mesh.roof_set_overhang(overhang=1)
    m.update(roof)
    assert m.bounds(roof) == approx([-0.5, -1, 5, 13.5, 8.5, 10])


@pytest.mark.parametrize("join", [False, True])
@pytest.mark.parametrize("lift", [0.08, 0.6])
def test_a_warped_top_is_roofed_level_and_attaches_closed(lift, join):
    plan = add_box(MAIN)
    m.move(plan, {6: (13, 8, 6 + lift)})
    m.attach(style="GABLE", join=join, **TRIM)
    assert m.is_closed(plan)
    assert m.height(plan) == approx(10 + lift + TRIM["thickness"] * math.sqrt(2))


def test_a_tilted_top_has_upright_gables_when_asked():
    plan = add_box(MAIN)
    m.move(plan, {5: (13, 0, 8), 6: (13, 8, 8)})
    leaning = m.generate(style="GABLE")
    m.activate(plan)
    upright = m.generate(style="GABLE", use_upright=True)
    assert max(m.pitches(leaning)) > 95
    assert m.bounds(upright) == approx([0, 0, 6, 13, 8, 12])


def test_open_walls_stand_for_their_outline():
    corners = [(*corner, z) for z in (0, 6) for corner in MAIN.ring]
    m.add_mesh(corners, [(i, (i + 1) % 4, (i + 1) % 4 + 4, i + 4) for i in range(4)])
    assert m.volume(m.generate(join=True), 6) == approx(m.hip_volume(13, 8))


def test_levels_stay_apart_far_above_the_origin():
    boxes = [box._replace(top=box.top + 900, bottom=900) for box in (MAIN, GARAGE)]
    house = House(boxes, [boxes[0].roof("WESN"), boxes[1].roof("ESN")], lowest=902.5)
    model = Model(house, "one mesh")
    model.check_heights(model.generate())


@pytest.mark.parametrize("output", ["OBJECT", "ATTACH"])
def test_select_all_in_edit_mode_roofs_the_building_as_object_mode_does(output):
    house = House([MAIN, GARAGE, Box(5, 8, -1, 0, 0.3)], [MAIN.roof("WESN"), GARAGE.roof("ESN")])
    house.lowest, model = GARAGE.top, Model(house)
    m.edit(model.objects[0], faces=m.everything)
    roofs = model.generate(output=output)
    bpy.ops.object.mode_set(mode="OBJECT")
    model.check_heights(roofs)
    assert [m.update(roof).rebuilt for roof in roofs] == [0] * len(roofs)


def test_a_bevelled_house_is_joined():
    model = Model(House([MAIN, GARAGE, Box(4, 5, 3, 4, 11)], []))
    model.objects[0].modifiers.new("Bevel", "BEVEL").width = 0.02
    [roof] = model.generate()
    assert roof.data.roofwright.abutments == approx(
        6 * math.sqrt(2) + 2 + 2 * math.sqrt(2), rel=0.03
    )


def test_a_house_that_is_inside_out_keeps_its_wings():
    house = House([MAIN, GARAGE], [MAIN.roof("WESN"), GARAGE.roof("ESN")], lowest=GARAGE.top)
    model = Model(house)
    model.objects[0].data.flip_normals()
    model.check_heights(model.generate())


def test_nothing_to_roof_is_refused_in_words():
    m.edit(m.add_mesh(m.RECTANGLE, [], [(0, 1), (1, 2), (2, 3), (3, 0)]), edges=lambda *_: False)
    assert "No footprint is selected" in m.refusal(join=True)


def test_a_joined_roof_outlives_its_largest_object():
    house, garage = add_box(MAIN), add_box(GARAGE, "Garage")
    garage.location.y = 1
    bpy.context.view_layer.update()
    roof = m.generate(join=True)
    m.activate(house)
    bpy.ops.object.delete()
    assert (m.update(roof).failures, roof.roofwright.plan) == ([], garage)
    assert m.bounds(roof) == approx([13, 2, 2.5, 20, 8, 5.5])


def test_attach_says_what_it_could_not_weld_and_what_it_ignored(capfd):
    one_mesh(MAIN, GARAGE).modifiers.new("Bevel", "BEVEL")
    m.attach(join=True)
    said = capfd.readouterr().out
    assert "the parts are not one mesh" in said
    assert "were ignored" in said
