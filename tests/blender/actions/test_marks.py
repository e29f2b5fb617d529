"""The pitch attributes, their precedence, and the operators that write them."""

import math

import bpy
import pytest
from blender import meshes as m
from pytest import approx


def ends(x, y, z):
    return x in (0, 10)


def values(obj, name="roof_pitch"):
    bpy.ops.object.mode_set(mode="OBJECT")
    return sorted(item.value for item in obj.data.attributes[name].data)


@pytest.mark.parametrize("domain", ["EDGE", "CORNER"])
@pytest.mark.parametrize("winding", [1, -1])
@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_roof_pitch_is_in_degrees_and_zero_is_not_set(domain, winding, mode):
    plan = m.add_plan(m.RECTANGLE[::winding])
    m.mark(plan, "roof_pitch", domain, lambda x, y, z: 90 * (x == 0) + 60 * (y == 0))
    if mode == "EDIT":
        m.edit(plan, m.everything)
    roof = m.generate()
    assert m.pitches(roof) == approx([45, 45, 60, 90])
    assert m.height(roof) == approx(4 / (1 + 1 / math.sqrt(3)))
    (gable,) = (face for face in roof.data.polygons if abs(face.normal.z) < 1e-6)
    assert gable.normal.x == approx(-1)


def test_the_most_specific_pitch_wins_and_the_weight_multiplies_it():
    plan = m.add_plan(m.RECTANGLE, m.moved(m.RECTANGLE, x=20))
    m.mark(plan, "roof_face_pitch", "FACE", lambda x, y, z: 30 * (x < 20))
    m.mark(plan, "roof_pitch", "EDGE", lambda x, y, z: 70 * (x == 0))
    m.mark(plan, "roof_weight", "EDGE", lambda x, y, z: (x == 10) / 3)
    roof = m.generate(pitch=math.radians(50))
    assert m.pitches(roof) == approx([30, 30, 50, 50, 50, 50, 60, 70])


@pytest.mark.parametrize("domain", ["FACE", "EDGE", "CORNER"])
def test_roof_weight_on_any_domain(domain):
    m.mark(m.add_plan(m.RECTANGLE), "roof_weight", domain, lambda x, y, z: 2)
    assert m.volume(m.generate()) == approx(m.HIP / 2)


def test_each_wall_of_a_joined_footprint_takes_the_pitch_of_its_own_face():
    plan = m.add_plan([(0, 0), (10, 0), (10, 4)], [(0, 0), (10, 4), (0, 4)])
    m.mark(plan, "roof_face_pitch", "FACE", lambda x, y, z: 30 if x > 5 else 60)
    assert m.pitches(m.generate()) == approx([30, 30, 60, 60])


def test_marks_stay_on_their_edges_past_doubled_corners_and_flipped_faces():
    plan = m.add_plan([(0, 0), (4, 0), (4, 0), (4, 4), (0, 4)], [(4, 4), (10, 4), (10, 0), (4, 0)])
    m.mark(plan, "roof_pitch", "CORNER", lambda *centre: 90 * ends(*centre))
    assert m.volume(m.generate()) == approx(m.GABLED)


def test_edge_marks_apply_to_a_loop():
    plan = m.add_mesh(m.RECTANGLE, [], [(0, 1), (2, 1), (3, 0), (2, 3)])
    m.mark(plan, "roof_pitch", "EDGE", lambda *centre: 90 * ends(*centre))
    assert m.volume(m.generate()) == approx(m.GABLED)


@pytest.mark.parametrize("degrees", [30, 45, 33.3, math.degrees(math.atan(0.5))])
def test_a_mark_equal_to_the_default_changes_nothing(degrees):
    plan = m.add_tiles([(0, 0), (1, 0)])
    m.edit(plan, edges=lambda x, y, z: (x, y) == (2, 0))
    bpy.ops.mesh.roof_set_pitch(pitch=math.radians(degrees))
    m.edit(plan, m.everything)
    assert m.pitches(m.generate(pitch=math.radians(degrees))) == approx([degrees] * 4)


def test_mark_gable_then_clear_only_the_gables():
    plan = m.add_plan(m.RECTANGLE)
    m.edit(plan, edges=ends)
    bpy.ops.mesh.roof_mark_gable()
    m.edit(plan, m.everything)
    assert m.volume(m.generate()) == approx(m.GABLED)
    m.edit(plan, edges=lambda x, y, z: y == 0)
    bpy.ops.mesh.roof_set_pitch(pitch=math.radians(30))
    assert values(plan) == [0, 30, 90, 90]
    m.edit(plan, edges=m.everything)
    bpy.ops.mesh.roof_mark_gable(clear=True)
    assert values(plan) == [0, 0, 0, 30]
    m.edit(plan, edges=m.everything)
    bpy.ops.mesh.roof_set_pitch(clear=True)
    assert values(plan) == [0, 0, 0, 0]


def test_a_right_angle_is_stored_as_a_gable():
    plan = m.add_plan(m.RECTANGLE)
    m.edit(plan, edges=ends)
    bpy.ops.mesh.roof_set_pitch(pitch=math.pi / 2)
    assert values(plan) == [0, 0, 90, 90]


def test_face_select_mode_marks_faces_of_every_edited_object():
    plans = m.add_tiles([(0, 0), (1, 0)]), m.add_tiles([(0, 0), (1, 0)])
    for plan in plans:
        m.edit(plan, lambda x, y, z: x < 4)
    bpy.ops.mesh.roof_set_pitch(pitch=math.radians(25))
    for plan in plans:
        assert values(plan, "roof_face_pitch") == [0, 25]
        assert "roof_pitch" not in plan.data.attributes


def test_marking_keeps_an_attribute_on_corners():
    plan = m.add_plan(m.RECTANGLE)
    m.mark(plan, "roof_pitch", "CORNER", lambda x, y, z: 0)
    m.edit(plan, edges=ends)
    bpy.ops.mesh.roof_mark_gable()
    bpy.ops.object.mode_set(mode="OBJECT")
    assert plan.data.attributes["roof_pitch"].domain == "CORNER"
    assert m.volume(m.generate()) == approx(m.GABLED)


def test_a_loose_edge_cannot_take_a_corner_mark():
    plan = m.add_mesh([*m.RECTANGLE, (20, 0)], [range(4)], [(1, 4)])
    m.mark(plan, "roof_pitch", "CORNER", lambda x, y, z: 0)
    m.edit(plan, edges=m.everything)
    with pytest.raises(RuntimeError, match="loose edge"):
        bpy.ops.mesh.roof_mark_gable()
    assert values(plan) == [0, 0, 0, 0]


def test_clearing_adds_no_attribute():
    plan = m.add_plan(m.RECTANGLE)
    m.edit(plan, edges=m.everything)
    bpy.ops.mesh.roof_set_pitch(clear=True)
    bpy.ops.object.mode_set(mode="OBJECT")
    assert "roof_pitch" not in plan.data.attributes


@pytest.mark.parametrize("name", ["roof_set_pitch", "roof_mark_gable"])
def test_marking_says_what_it_needs(name):
    operator = getattr(bpy.ops.mesh, name)
    plan = m.add_plan(m.RECTANGLE)
    plan.data.attributes.new("roof_pitch", "INT", "EDGE")
    with pytest.raises(RuntimeError, match="in Edit Mode"):
        operator()
    m.edit(plan, edges=lambda x, y, z: False)
    with pytest.raises(RuntimeError, match="No edge is selected"):
        operator()
    m.edit(plan, edges=ends)
    with pytest.raises(RuntimeError, match="roof_pitch is not a float on edges or face corners"):
        operator()
