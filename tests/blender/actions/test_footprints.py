"""What counts as a footprint, tidy or not, and which way its roof rises."""

import math

import bmesh
import bpy
import numpy as np
import pytest
import roofcheck
from blender import meshes as m
from mathutils import Euler, Matrix
from pytest import approx

RING = [(x, y) for x in range(3) for y in range(3) if (x, y) != (1, 1)]
RING_VOLUME = 32 * 4 * 2 / 2  # a prism as long as the middle line


def loop(count, first=0):
    return [(first + i, first + (i + 1) % count) for i in range(count)]


def without_top(obj):
    bm = bmesh.new()
    bm.from_mesh(obj.data)
    tops = [face for face in bm.faces if m.top(*face.calc_center_median())]
    bmesh.ops.delete(bm, geom=tops, context="FACES")
    bm.to_mesh(obj.data)
    return obj


def test_edit_mode_roofs_only_the_selection_and_sees_unsaved_edits():
    plan = m.add_tiles([(0, 0), (1, 0), (2, 0)])
    m.edit(plan, lambda x, y, z: x < 8)
    for vert in bmesh.from_edit_mesh(plan.data).verts:
        vert.co.x -= 2 * (vert.co.x == 0)
    assert m.volume(m.generate()) == approx(m.HIP)
    assert plan.data.total_face_sel == 2


def test_neighbours_form_one_footprint_with_its_courtyard():
    m.add_tiles(RING)
    roof = m.generate()
    assert m.volume(roof) == approx(RING_VOLUME)
    assert len(roof.data.polygons) == 8


def test_a_face_slit_round_a_hole_has_a_courtyard():
    outer, inner = m.tile(0, 0, 12), m.tile(1, 1)
    m.add_plan([*outer, outer[0], inner[0], *inner[::-1]])
    assert m.volume(m.generate(individual=True)) == approx(RING_VOLUME)


@pytest.mark.parametrize("ignore_holes", [False, True])
def test_a_courtyard_may_touch_the_outline(ignore_holes):
    m.add_tiles(RING[1:])
    roof = m.generate(ignore_holes=ignore_holes)
    covered = sum(face.area * face.normal.z for face in roof.data.polygons)
    assert covered == approx(16 * (8 if ignore_holes else 7))
    if not ignore_holes:
        assert m.volume(roof) == approx(m.hip_volume(28, 4))


def test_faces_that_share_only_a_corner_are_two_footprints():
    m.add_tiles([(0, 0), (1, 1)])
    roof = m.generate()
    assert m.volume(roof) == approx(2 * m.hip_volume(4, 4))
    assert len(roof.data.vertices) == 10


@pytest.mark.parametrize("gap", [0, 1e-6])
@pytest.mark.parametrize("flipped", [(1, 1), (1, -1), (-1, 1), (-1, -1)])
@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_unmerged_doubles_and_mixed_normals(gap, flipped, mode):
    plan = m.add_plan(m.tile(0, 0)[:: flipped[0]], m.moved(m.tile(1, 0), x=gap)[:: flipped[1]])
    if mode == "EDIT":
        m.edit(plan, m.everything)
    roof = m.generate()
    assert m.volume(roof) == approx(m.hip_volume(8, 4), rel=1e-5)
    assert len(roof.data.polygons) == 4


def test_a_face_without_area_does_not_part_its_neighbours():
    points = [(0, 0), (4, 0), (10, 0), (10, 4), (4, 4), (0, 4), (4, 2)]
    m.add_mesh(points, [(0, 1, 4, 5), (1, 6, 4), (1, 2, 3, 4, 6)])
    assert m.volume(m.generate()) == approx(m.HIP)


def test_a_crack_at_a_t_junction_is_not_a_courtyard():
    plan = m.add_tiles([(x, y) for x in range(3) for y in range(3) if (x, y) != (1, 1)])
    middle = m.add_plan([(4, 4), (6, 4), (8, 4), (8, 8), (4, 8)])
    plan.select_set(True)
    bpy.ops.object.join()
    assert len(middle.data.polygons) == 9
    assert m.volume(m.generate()) == approx(m.hip_volume(12, 12))


def test_a_face_a_hair_off_planar_keeps_its_corners():
    plan = m.add_plan([(0, 0, 0), (10, 0, 0), (10, 4, 0.004), (0, 4, 0)])
    roof = m.generate()
    assert m.pitches(roof) == approx([45] * 4, abs=0.1)
    assert set(map(tuple, m.points(plan))) < set(map(tuple, m.points(roof)))


@pytest.mark.parametrize("size", [1e-4, 1e4])
def test_tiny_and_huge_buildings(size):
    m.add_plan([(x * size, y * size) for x, y in m.L_SHAPE])
    assert m.volume(m.generate()) == approx(m.L_HIP * size**3, rel=1e-5, abs=0)


def test_a_mesh_kilometres_from_its_origin_gets_the_same_roof():
    plan = m.add_tiles([(0, 1), (1, 0), (1, 1), (1, 2), (2, 1)])
    plan.data.transform(Matrix.Translation((5000, -3000, 200)) @ Matrix.Rotation(0.5, 4, "Z"))
    roof = m.generate()
    assert m.pitches(roof) == approx([45] * 12, abs=0.1)
    assert len(roof.data.vertices) == 12 + 5  # the four ridges meet in one point


@pytest.mark.parametrize("flipped", [[], [0], [1], range(6)])
def test_object_mode_roofs_the_top_of_a_building_whatever_its_normals(flipped):
    house = m.extrude(m.add_plan(m.RECTANGLE))
    for index in flipped:
        house.data.polygons[index].flip()
    roof = m.generate()
    assert m.volume(roof, base=3) == approx(m.HIP)
    assert m.points(roof)[:, 2].min() == 3


def test_object_mode_roofs_every_level_and_no_underside():
    bpy.ops.mesh.primitive_cube_add(size=4)
    house = bpy.context.object
    m.edit(house, lambda x, y, z: z == 2)
    bpy.ops.mesh.inset(thickness=1)
    bpy.ops.mesh.extrude_region_move(TRANSFORM_OT_translate={"value": (0, 0, 5)})
    bpy.ops.object.mode_set(mode="OBJECT")
    assert sorted(set(m.points(m.generate())[:, 2].round(5))) == [2, 2.5, 7, 8]


@pytest.mark.parametrize("tilt", [0, 0.05])
def test_object_mode_leaves_bevels_alone(tilt):
    bpy.ops.mesh.primitive_cube_add(size=6, rotation=(tilt, 0, 0))
    m.edit(bpy.context.object, m.everything)
    bpy.ops.mesh.bevel(offset=1, segments=4, affect="EDGES")
    bpy.ops.object.mode_set(mode="OBJECT")
    roof = m.generate()
    assert sum(face.area for face in roof.data.polygons) == approx(16 * math.sqrt(2), rel=1e-5)


def test_object_mode_roofs_the_top_of_a_leaning_building():
    house = m.extrude(m.add_plan(m.RECTANGLE))
    house.rotation_euler.x = 0.6
    m.attach()
    assert m.volume(house) == approx(120 + m.HIP)


@pytest.mark.parametrize("scale", [(1, 1, 1), (2, 0.5, 3), (-2, 0.5, 3), (2, 0.5, -1), (2, 1, 0)])
def test_pitch_holds_in_world_space(scale):
    plan = m.add_plan(m.RECTANGLE)
    plan.location, plan.rotation_euler, plan.scale = (5, 6, 7), (0, 0, 0.7), scale
    roof = m.generate(pitch=math.radians(60))
    assert m.pitches(roof) == approx([60] * 4, abs=1e-3)
    expected = m.hip_volume(10 * abs(scale[0]), 4 * scale[1], math.sqrt(3))
    assert m.volume(roof, base=7) == approx(expected, rel=1e-5)


def test_pitch_holds_under_a_shearing_parent():
    plan = m.add_plan(m.L_SHAPE)
    plan.parent = bpy.data.objects.new("Parent", None)
    bpy.context.scene.collection.objects.link(plan.parent)
    plan.parent.scale, plan.rotation_euler = (3, 1, 2), (0, 0, 0.5)
    assert m.pitches(m.generate()) == approx([45] * 6, abs=1e-3)


@pytest.mark.parametrize("angles", [(0.3, 0.2, 1), (math.pi / 2, 0, 0), (2, 0.4, 3)])
@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_a_plan_may_lie_in_any_plane(angles, mode):
    plan = m.add_plan(m.L_SHAPE)
    turn = Euler(angles).to_matrix()
    plan.data.transform(turn.to_4x4())
    if mode == "EDIT":
        m.edit(plan, m.everything)
    roof = m.generate()
    upright = m.points(roof) @ np.array(turn)
    assert roofcheck.volume(upright, m.faces(roof)) == approx(m.L_HIP, rel=1e-5)


@pytest.mark.parametrize("mirror", [1, -1])
def test_every_face_of_a_cube_is_roofed_outward(mirror):
    bpy.ops.mesh.primitive_cube_add(size=2)
    bpy.context.object.scale.x = mirror
    m.edit(bpy.context.object, m.everything)
    assert m.volume(m.generate()) == approx(16)  # the rhombic dodecahedron


def test_the_top_loop_of_walls_is_a_footprint():
    walls = without_top(m.extrude(m.add_plan(m.L_SHAPE)))
    m.edit(walls, edges=m.top)
    assert m.volume(m.generate(), base=3) == approx(m.L_HIP)


@pytest.mark.parametrize("turn", [1.5, -1.5])
def test_a_steep_loop_rises_away_from_its_walls(turn):
    walls = without_top(m.extrude(m.add_plan(m.RECTANGLE)))
    walls.rotation_euler.x = turn
    m.edit(walls, edges=m.top)
    m.attach()
    assert m.is_closed(walls)
    assert m.volume(walls) == approx(120 + m.HIP)


@pytest.mark.parametrize(
    ("options", "expected"),
    [({}, RING_VOLUME), ({"ignore_holes": True}, m.hip_volume(12, 12))],
)
def test_a_loop_inside_a_loop_is_a_courtyard(options, expected):
    points = m.tile(1, 1) + m.tile(0, 0, 12) + m.tile(5, 0)
    m.edit(m.add_mesh(points, [], loop(4) + loop(4, 4) + loop(4, 8)), edges=m.everything)
    assert m.volume(m.generate(**options)) == approx(expected + m.hip_volume(4, 4))


def test_a_loop_inside_a_courtyard_is_a_building_again():
    points = m.tile(0, 0, 20) + m.moved(m.tile(0, 0, 12), 4, 4) + m.tile(2, 2)
    m.add_mesh(points, [], loop(4) + loop(4, 4) + loop(4, 8))
    assert m.volume(m.generate()) == approx(64 * 4 + m.hip_volume(4, 4))


def test_faces_and_loops_together_and_stray_edges_ignored():
    points = m.RECTANGLE + m.tile(5, 0) + [(40, 0), (50, 0)]
    m.edit(m.add_mesh(points, [range(4)], [*loop(4, 4), (8, 9), (1, 4)]), edges=m.everything)
    assert m.volume(m.generate()) == approx(m.HIP + m.hip_volume(4, 4))


def test_edit_mode_roofs_the_shape_key_on_show():
    plan = m.add_plan(m.tile(0, 0))
    plan.shape_key_add()
    for point in plan.shape_key_add().data:
        point.co.x *= 2.5
    plan.active_shape_key_index = 1
    m.edit(plan, m.everything)
    assert m.volume(m.generate()) == approx(m.HIP)
