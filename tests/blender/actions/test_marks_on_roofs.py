"""Marks that are made on a roof go to its plan, and so does a click of the Toggle Gable tool."""

import math

import bmesh
import bpy
import numpy as np
import pytest
from blender import meshes as m

from roofwright.scene.actions.toggle_gable import toggle_gable
from roofwright.scene.failures import Failure
from roofwright.scene.live.handlers import catch_up
from roofwright.scene.live.roof_walls import RoofWalls

BOX = [(0, 0), (10, 0), (10, 4), (0, 4)]
SPLIT = [(0, 0), (10, 0), (10, 1), (10, 4), (0, 4)]  # its east wall has two edges
TRIM = {"overhang": 0.4, "thickness": 0.15}


def east(x, y, z):
    return x > 10.3 and 1.9 < y < 2.1 and z < -0.3


def marked(plan, name="roof_pitch"):
    """The middles of the marked edges, with their values."""
    points, values = m.points(plan), plan.data.attributes[name].data
    return {
        tuple(points[list(edge.vertices), :2].mean(axis=0).tolist()): round(own.value, 3)
        for edge, own in zip(plan.data.edges, values)
        if own.value
    }


def edited_roof(ring=BOX, **options):
    plan = m.add_plan(ring)
    roof = m.generate(**TRIM, **options)
    bpy.ops.object.mode_set(mode="EDIT")
    return plan, roof


def gables(roof):
    bm = bmesh.from_edit_mesh(roof.data)
    kinds = bm.edges.layers.int["roof_edge_kind"]
    return sum(edge[kinds] == 2 for edge in bm.edges) // 2


def test_an_eave_becomes_a_gable_at_once_and_the_roof_goes_on_following():
    plan, roof = edited_roof(SPLIT)
    m.edit(roof, edges=east)
    bpy.ops.mesh.roof_mark_gable()
    assert marked(plan) == {(10, 0.5): 90, (10, 2.5): 90}
    assert (roof.mode, gables(roof)) == ("EDIT", 1)
    bpy.ops.mesh.roof_mark_gable(clear=True)  # its rakes are selected
    assert (marked(plan), gables(roof)) == ({}, 0)
    bpy.ops.object.mode_set(mode="OBJECT")
    m.update(roof)
    assert roof.roofwright.problem == ""


def test_a_slope_stands_for_its_wall_alone():
    plan, roof = edited_roof(style="GABLE")
    m.edit(roof, faces=lambda x, y, z: y < 1.5 and 4 < x < 6 and z > 0.9)
    bpy.ops.mesh.roof_set_pitch(pitch=math.radians(30))
    assert marked(plan) == {(5, 0): 30}
    bpy.ops.mesh.roof_set_style(style="FLAT")
    assert plan.data.attributes["roof_style"].data[0].value == 11


def test_the_fields_show_and_set_the_marks_of_the_plan():
    plan, roof = edited_roof()
    m.edit(roof, edges=east)
    for height in (0.5, 1.0):
        roof.data.roofwright_eave_height = height
        assert roof.data.roofwright_eave_height == height
    assert marked(plan, "roof_eave_height") == {(10, 2): 1}


def test_a_mark_goes_back_through_a_modifier():
    plan = m.add_plan([(-10, 0), (0, 0), (0, 4), (-10, 4)])
    plan.modifiers.new("Mirror", "MIRROR")
    roof = m.generate(**TRIM)
    m.edit(roof, edges=east)
    bpy.ops.mesh.roof_mark_gable()
    assert (marked(plan), gables(roof)) == ({(-10, 2): 90}, 2)
    assert "roofwright_index" not in plan.data.attributes


def test_a_ridge_is_no_wall():
    _, roof = edited_roof()
    m.edit(roof, edges=lambda x, y, z: z > 2.1)
    with pytest.raises(RuntimeError, match="select an eave"):
        bpy.ops.mesh.roof_mark_gable()


def test_edit_mode_is_no_problem_and_a_setting_rebuilds_the_roof_in_it():
    _, roof = edited_roof()
    bpy.context.view_layer.update()
    catch_up()
    assert roof.roofwright.problem == ""
    roof.roofwright.style = "GABLE"
    assert (roof.mode, gables(roof), roof.roofwright.problem) == ("EDIT", 2, "")


def l_of_two_blocks():
    main = m.extrude(m.add_plan([(0, 0), (12, 0), (12, 6), (0, 6)]))
    wing = m.extrude(m.add_plan([(0, -5), (0, 0), (5, 0), (5, -5)]))
    return main, wing, m.generate(join=True, **TRIM)


def test_a_field_shows_what_was_typed_for_a_slope_of_a_joined_roof():
    main, wing, roof = l_of_two_blocks()
    m.edit(roof, faces=lambda x, y, z: x < 2 and -2 < y < 3 and z > 4)
    roof.data.roofwright_percent = 50
    assert roof.data.roofwright_percent == pytest.approx(50, abs=1e-3)
    assert [*marked(main), *marked(wing)] == [(0, 3), (0, -2.5)]


def test_walls_in_line_are_one_and_a_seam_between_parts_is_none():
    walls = RoofWalls(l_of_two_blocks()[2])
    west, seam = walls.under((0, -3, 3)), walls.under((2, -0.01, 3), (1, 0, 0))
    assert walls.lengths[walls.rows_of([west])].sum() == 11
    assert walls.outwards[west].tolist() == [-1, 0, 0]
    assert walls.is_eave[walls.rows_of([west])].all()
    assert (seam != west, walls.lengths[~walls.is_open].tolist()) == (True, [5])


def click(roof, point):
    walls = RoofWalls(roof)
    return toggle_gable(walls, walls.under(point), bpy.context.scene)


@pytest.mark.parametrize("style", ["HIP", "GABLE", "MANSARD", "GAMBREL", "DOME"])
def test_two_clicks_give_the_roof_back(style):
    plan = m.add_plan(SPLIT)
    roof = m.generate(style=style)
    before, had_gable = m.volume(roof), style in ("GABLE", "GAMBREL")
    assert click(roof, (10, 3, 0)) != had_gable
    assert (m.volume(roof) < before) == had_gable
    assert click(roof, (10, 0.5, 0)) == had_gable
    assert (m.volume(roof), marked(plan, "roof_kind")) == (pytest.approx(before), {})


def test_a_click_that_would_leave_no_roof_is_taken_back():
    plan = m.add_plan(BOX)
    roof = m.generate()
    for point in ((10, 2, 0), (0, 2, 0), (5, 0, 0)):
        assert click(roof, point)
    with pytest.raises(Failure, match="never closes"):
        click(roof, (5, 4, 0))
    assert (len(marked(plan, "roof_kind")), roof.roofwright.problem) == (3, "")
    assert m.volume(roof) == pytest.approx(10 * 4 * 4 / 2)


def test_a_shed_has_nothing_to_toggle():
    m.add_plan(BOX)
    with pytest.raises(Failure, match="Shed roof has no gables"):
        click(m.generate(style="SHED"), (10, 2, 0))


def test_a_flat_top_keeps_its_marks_for_a_roof_of_its_own():
    plan, roof = edited_roof(max_height=1)
    m.edit(roof, faces=lambda x, y, z: z > 1.1)
    bpy.ops.mesh.roof_set_pitch(pitch=math.radians(20))
    assert "roof_pitch" not in plan.data.attributes
    assert set(np.round(m.pitches(m.generate()))) == {20}


def test_a_refused_click_leaves_each_edge_its_marks():
    plan = m.add_plan(SPLIT)
    m.mark(plan, "roof_kind", "EDGE", lambda x, y, z: 2 if x < 10 else int(y > 1), "INT")
    before, roof = marked(plan, "roof_kind"), m.generate()
    with pytest.raises(Failure, match="never closes"):
        click(roof, (10, 2, 0))
    assert marked(plan, "roof_kind") == before
