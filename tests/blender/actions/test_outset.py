"""Straight Inset with a negative distance. Shapely's mitred buffer says where it should end."""

import math

import bmesh
import bpy
import numpy as np
import pytest
from blender import meshes as m
from pytest import approx
from shapely import Polygon, box, union_all

YARD = [(x, y) for x in range(3) for y in range(3) if (x, y) != (1, 1)]
BIG_YARD = [(x, y) for x in range(5) for y in range(5) if {x, y} & {0, 4}]
PLANS = {
    "L": [(0, 0), (1, 0), (0, 1)],
    "U": [(0, 0), (1, 0), (2, 0), (0, 1), (2, 1)],
    "courtyard": YARD,
    "island": [*BIG_YARD, (2, 2)],
    "three apart": [(0, 0), (2, 0), (2, 1), (6, 0)],
    "round a gap": [(1, 0), (2, 0), (3, 0), (4, 2), (4, 3), (2, 5), (1, 5), (-1, 2), (-1, 3)],
}


def grown(cells, distance):
    shape = union_all([Polygon(m.tile(x, y)) for x, y in cells])
    return shape.buffer(distance, join_style="mitre")


def outset(obj, chosen=m.top, **options):
    """Returns the area in plan of the faces that are left selected."""
    m.edit(obj, chosen)
    assert bpy.ops.mesh.straight_inset(**options) == {"FINISHED"}
    bpy.ops.object.mode_set(mode="OBJECT")
    assert not obj.data.copy().validate()
    assert min(face.area for face in obj.data.polygons) > 1e-3
    points = m.points(obj)[:, :2]
    faces = [Polygon(points[list(f.vertices)]) for f in obj.data.polygons if f.select]
    assert options.get("individual") or sum(f.area for f in faces) == approx(union_all(faces).area)
    return union_all(faces)


def border(obj):
    bm = bmesh.new()
    bm.from_mesh(obj.data)
    assert all(edge.is_boundary or edge.is_contiguous for edge in bm.edges)
    return sum(edge.calc_length() for edge in bm.edges if edge.is_boundary)


@pytest.mark.parametrize("distance", [0.5, 2, 2.5, 4.5])
@pytest.mark.parametrize("name", PLANS)
def test_a_flat_plan_keeps_its_faces_and_gains_a_collar(name, distance):
    plan, expected = m.add_tiles(PLANS[name]), grown(PLANS[name], distance)
    assert (outset(plan, m.everything, distance=-distance) ^ expected).area < 1e-4
    assert border(plan) == approx(expected.length)
    assert all(face.normal.z == approx(1) for face in plan.data.polygons)
    assert [face.area for face in plan.data.polygons].count(16) >= len(PLANS[name])


@pytest.mark.parametrize("height", [0, 1.5])
@pytest.mark.parametrize("distance", [0.5, 2, 2.5, 4.5])
@pytest.mark.parametrize("name", PLANS)
def test_a_top_grows_and_the_body_stays_closed(name, distance, height):
    cells = PLANS[name]
    house = m.extrude(m.add_tiles(cells))
    assert (outset(house, distance=-distance, height=height) ^ grown(cells, distance)).area < 1e-4
    assert m.is_closed(house)
    mean = np.mean([grown(cells, distance * (n + 0.5) / 200).area for n in range(200)])
    assert m.volume(house) == approx(48 * len(cells) + height * mean, rel=1e-4)


def test_a_negative_height_hangs_a_skirt_on_a_sheet():
    plan = m.add_plan(m.RECTANGLE)
    outset(plan, m.everything, distance=-1, height=-1)
    assert m.volume(plan, base=-1) == approx(m.hip_volume(12, 6) - m.HIP)


@pytest.mark.parametrize("height", [0, 1])
@pytest.mark.parametrize("walled", [False, True])
@pytest.mark.parametrize(
    ("name", "edge", "value", "expected"),
    [
        ("roof_weight", (5, 0), 3, box(-1, -3, 11, 5) | box(-1, 0, 5, 11)),
        ("roof_pitch", (5, 0), 90, box(-1, 0, 11, 5) | box(-1, 0, 5, 11)),
        ("roof_pitch", (7, 4), 90, box(-1, -1, 11, 4) | box(-1, 0, 5, 11)),
    ],
)
def test_weights_and_gables_are_honoured(name, edge, value, expected, walled, height):
    plan = m.add_plan([(0, 0), (10, 0), (10, 4), (4, 4), (4, 10), (0, 10)])
    plan = m.extrude(plan) if walled else plan
    m.mark(plan, name, "EDGE", lambda x, y, z: value * ((x, y) == edge))
    m.edit(plan, m.top if walled else m.everything)
    bpy.ops.mesh.straight_inset(distance=-1, height=height)
    bpy.ops.object.mode_set(mode="OBJECT")
    area = sum(face.area * face.normal.z for face in plan.data.polygons if face.select)
    assert area == approx(expected.area)
    assert m.is_closed(plan) if walled else height or border(plan) == approx(expected.length)


def test_a_sharp_corner_keeps_its_mitre():
    spike = [(0, 0), (10, 0), (10, 0.5)]
    expected = Polygon(spike).buffer(1, join_style="mitre", mitre_limit=100)
    assert (outset(m.add_plan(spike), m.everything, distance=-1) ^ expected).area < 1e-3


def test_individual_faces_do_not_merge():
    plan = m.add_tiles([(0, 0), (2, 0)])
    outset(plan, m.everything, distance=-3, individual=True)
    assert border(plan) == approx(80)


@pytest.mark.parametrize("scale", [(1, 1, 1), (-2, 1, 0.5)])
def test_collars_merge_under_any_transform(scale):
    house = m.extrude(m.add_tiles([(0, 0), (0, 2)]))
    house.scale, house.rotation_euler = scale, (1, 2, 3)
    m.edit(house, m.top)
    bpy.ops.mesh.straight_inset(distance=-3, height=1)
    bpy.ops.object.mode_set(mode="OBJECT")
    assert m.is_closed(house)
    (cap,) = (face for face in house.data.polygons if face.select)
    assert cap.area * abs(scale[0]) == approx((4 * abs(scale[0]) + 6) * 18)


def test_all_sides_of_a_cube():
    bpy.ops.mesh.primitive_cube_add()
    cube = bpy.context.object
    m.edit(cube, m.everything)
    bpy.ops.mesh.straight_inset(distance=-0.5, height=1)
    bpy.ops.object.mode_set(mode="OBJECT")
    assert m.volume(cube) == approx(8 + 6 * (4 + 9 + math.sqrt(36)) / 3)


def test_an_edge_loop_gets_a_band():
    plan = m.add_mesh(m.RECTANGLE, [], [(0, 1), (1, 2), (2, 3), (3, 0)])
    m.edit(plan, edges=m.everything)
    bpy.ops.mesh.straight_inset(distance=-1)
    bpy.ops.object.mode_set(mode="OBJECT")
    assert sum(face.area for face in plan.data.polygons) == approx(72 - 40)


def test_faces_that_overlap_are_refused():
    plan = m.add_plan(m.RECTANGLE, m.moved(m.RECTANGLE, 1, 1))
    m.edit(plan, m.everything)
    with pytest.raises(RuntimeError, match="overlap; move them apart"):
        bpy.ops.mesh.straight_inset(distance=-1)


def test_the_redo_panel_may_slide_through_zero():
    m.edit(m.add_plan(m.RECTANGLE), m.everything)
    bpy.ops.ed.undo_push()
    for distance, area in ((1, 16), (0, 40), (-1, 72), (-2, 112)):
        assert bpy.ops.mesh.straight_inset("EXEC_DEFAULT", True, distance=distance) == {"FINISHED"}
        bm = bmesh.from_edit_mesh(bpy.context.object.data)
        assert sum(face.calc_area() for face in bm.faces if face.select) == approx(area)
        bpy.ops.ed.undo()
        assert len(bmesh.from_edit_mesh(bpy.context.object.data).faces) == 1
