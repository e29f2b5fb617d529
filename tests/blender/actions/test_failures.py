"""Bad input gets one sentence with its cause and place, and costs the good input nothing."""

import math

import bpy
import pytest
from blender import meshes as m
from pytest import approx

from roofwright.geom.jobs import run_job
from roofwright.scene.actions.generate import generate_job
from roofwright.scene.failures import summary
from roofwright.scene.properties.settings import Settings


def test_nothing_selected():
    plan = m.add_plan(m.RECTANGLE)
    plan.select_set(False)
    assert "No mesh is selected" in m.refusal()
    m.edit(plan, lambda x, y, z: False)
    assert "No footprint is selected" in m.refusal()


def test_other_modes_say_why():
    m.add_plan(m.RECTANGLE)
    bpy.ops.object.mode_set(mode="VERTEX_PAINT")
    assert "Switch to Object Mode" in m.refusal()


@pytest.mark.parametrize("output", ["OBJECT", "ATTACH"])
@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_a_crossing_is_placed_in_the_world_and_on_the_mesh(mode, output):
    plan = m.add_plan(m.BOW_TIE)
    plan.location, plan.scale = (100, 200, 5), (2, -1, 1)
    a, b = sorted(e.index for e in plan.data.edges if sorted(e.vertices) in ([0, 1], [2, 3]))
    if mode == "EDIT":
        m.edit(plan, m.everything)
    message = m.refusal(output=output)
    assert f'in "Plan", face 0, edges {a} and {b}, at (104, 198, 5), ' in message
    assert "crosses itself" in message


def test_a_warped_face_that_is_no_top():
    m.add_plan([(0, 0, 0), (8, 0, 0), (8, 0, 8), (4, 1, 5), (0, 0, 8)])
    assert "face 0, at (4, 1, 5), the footprint is not flat" in m.refusal()


def test_a_slight_fold_that_is_no_top_is_refused_unless_faces_are_individual():
    points = [(0, 0, 0), (4, 0.1, 0), (8, 0, 0), (8, 0, 4), (4, 0.1, 4), (0, 0, 4)]
    m.add_mesh(points, [(0, 1, 4, 5), (1, 2, 3, 4)])
    assert "faces 0 and 1" in m.refusal()
    assert len(m.generate(individual=True).data.polygons) == 8


def test_faces_on_top_of_each_other():
    m.add_plan(m.RECTANGLE, m.RECTANGLE)
    assert "faces lie on top of each other" in m.refusal()


@pytest.mark.parametrize("ring", [[(0, 0), (1, 0), (2, 0)], [(1, 1)] * 3])
def test_a_face_without_area(ring):
    m.add_plan(ring)
    assert "no area" in m.refusal()


def test_edges_that_do_not_close():
    plan = m.add_tiles([(0, 0), (1, 0), (2, 0)])
    m.edit(plan, edges=lambda x, y, z: (x, y) == (2, 0))
    assert "the edges do not close" in m.refusal()


def test_edges_that_branch():
    m.add_mesh([*m.RECTANGLE, (20, 4)], [], [(0, 1), (1, 2), (2, 3), (3, 0), (2, 4)])
    assert "at (10, 4, 0), the edges branch" in m.refusal()


def test_meshes_with_nothing_that_faces_up():
    m.add_mesh([], [])
    assert "no face points up" in m.refusal()
    bpy.ops.mesh.primitive_cylinder_add(vertices=8, end_fill_type="NOTHING")
    assert 'in "Cylinder", no face points up' in m.refusal()


@pytest.mark.parametrize("pitch", [0, -1, 30, math.radians(91)])
def test_a_pitch_out_of_range_is_refused_not_clamped(pitch):
    m.add_plan(m.RECTANGLE)
    assert "at most 90°" in m.refusal(pitch=pitch)


@pytest.mark.parametrize(
    ("name", "value"),
    [("roof_pitch", v) for v in (-5, 120, math.nan)] + [("roof_weight", v) for v in (-1, math.inf)],
)
def test_a_mark_out_of_range_names_its_edge(name, value):
    plan = m.add_plan(m.RECTANGLE)
    plan.data.attributes.new(name, "FLOAT", "EDGE").data[2].value = value
    message = m.refusal()
    assert "edge 2," in message
    assert f"is out of range; change {value:g}" in message


@pytest.mark.parametrize(("kind", "domain"), [("FLOAT", "POINT"), ("FLOAT_VECTOR", "EDGE")])
def test_an_attribute_of_the_wrong_kind(kind, domain):
    m.add_plan(m.RECTANGLE).data.attributes.new("roof_pitch", kind, domain)
    assert "roof_pitch is not a float on edges or face corners" in m.refusal()


@pytest.mark.parametrize("value", [math.nan, math.inf])
@pytest.mark.filterwarnings("error")
def test_a_coordinate_that_is_no_number_spoils_only_its_footprint(value):
    plan = m.add_plan(m.RECTANGLE, m.moved(m.RECTANGLE, x=20))
    coordinates = m.points(plan)
    coordinates[5, 0] = value
    plan.data.vertices.foreach_set("co", coordinates.astype("f").ravel())
    outcome = run_job(generate_job([plan], Settings(), bpy.context.scene))
    assert [(f.cause, f.faces) for f in outcome.failures] == [("a coordinate is not a number", [1])]
    assert m.volume(outcome.created[0]) == approx(m.HIP)


def add_street():
    line = [(60, 0), (61, 0), (62, 0)]
    return m.add_plan(
        m.RECTANGLE, m.moved(m.BOW_TIE, 20), m.moved(m.L_SHAPE, 40), line, m.moved(m.BOW_TIE, 80)
    )


@pytest.mark.parametrize("output", ["OBJECT", "ATTACH"])
@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_good_footprints_are_built_and_bad_ones_left_selected(mode, output):
    street = add_street()
    if mode == "EDIT":
        m.edit(street, m.everything)
    assert bpy.ops.mesh.generate_roof(output=output) == {"FINISHED"}
    assert bpy.context.active_object == street
    bpy.ops.object.mode_set(mode="OBJECT")
    mesh = street.data
    lefts = [m.points(street)[list(f.vertices), 0].min() for f in mesh.polygons if f.select]
    assert sorted(lefts) == [20, 60, 80]
    if output == "OBJECT":
        assert m.volume(bpy.data.objects["Plan Roof"]) == approx(m.HIP + m.L_HIP)
    else:
        assert len(mesh.polygons) == 3 + 4 + 6


def test_the_report_counts_each_cause():
    outcome = run_job(generate_job([add_street()], Settings(), bpy.context.scene))
    assert summary(outcome.roofed, outcome.failures).startswith(
        "3 of 5 footprints failed (the outline crosses itself: 2, the outline has no area: 1), "
        'the first in "Plan", face '
    )


def test_a_failed_loop_is_left_selected():
    edges = [(first + i, first + (i + 1) % 4) for first in (0, 4) for i in range(4)]
    plan = m.add_mesh(m.RECTANGLE + m.moved(m.BOW_TIE, 20), [], edges)
    m.edit(plan, edges=m.everything)
    assert m.volume(m.generate()) == approx(m.HIP)
    bpy.ops.object.mode_set(mode="OBJECT")
    assert m.selected(plan.data.vertices) == [4, 5, 6, 7]


def test_a_bad_object_does_not_stop_the_others():
    bad, _ = m.add_plan(m.BOW_TIE, name="Bad"), m.add_plan(m.RECTANGLE)
    assert m.volume(m.generate()) == approx(m.HIP)
    assert bpy.context.selected_objects == [bad]
    assert m.selected(bad.data.polygons) == [0]
