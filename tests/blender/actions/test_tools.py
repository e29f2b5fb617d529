"""Straight Inset and Straight Skeleton."""

import math

import bmesh
import bpy
import numpy as np
import pytest
from blender import meshes as m
from mathutils.bvhtree import BVHTree
from pytest import approx

# Two rooms of 4 by 4, joined by a passage of 4 by 1.
DUMBBELL = [(0, 0), (12, 0), (12, 4), (8, 4), (8, 1), (4, 1), (4, 4), (0, 4)]


def inset(obj, **options):
    """Inset the top, and return the areas of the faces that are left selected."""
    m.edit(obj, m.top)
    assert bpy.ops.mesh.straight_inset(**options) == {"FINISHED"}
    bpy.ops.object.mode_set(mode="OBJECT")
    assert m.is_closed(obj)
    assert min(face.area for face in obj.data.polygons) > 1e-3
    return sorted(face.area for face in obj.data.polygons if face.select)


@pytest.mark.parametrize(("distance", "inner"), [(0.25, [28.25 - 1.5]), (1, [4, 4]), (3, [])])
def test_parts_split_and_close(distance, inner):
    house = m.extrude(m.add_plan(DUMBBELL))
    assert inset(house, distance=distance) == approx(inner)
    tops = [face for face in house.data.polygons if face.center.z > 2.9]
    assert all(face.normal.z == approx(1) for face in tops)
    assert sum(face.area for face in tops) == approx(36)
    assert m.volume(house) == approx(108)


@pytest.mark.parametrize("height", [2, -0.5])
def test_height_raises_or_sinks_the_inner_faces(height):
    house = m.extrude(m.add_plan(m.RECTANGLE))
    assert inset(house, distance=1, height=height) == approx([16])
    assert m.volume(house) == approx(120 + height * (m.HIP - m.hip_volume(8, 2)))


@pytest.mark.parametrize("height", [0, 1])
@pytest.mark.parametrize(
    ("name", "marked", "value", "inner"),
    [
        ("roof_weight", [(0, 2)], 3, 6 * 2),
        ("roof_pitch", [(0, 2)], 90, 9 * 2),
        ("roof_pitch", [(0, 2), (5, 0)], 90, 9 * 3),
    ],
)
def test_weights_and_gables_are_honoured(name, marked, value, inner, height):
    house = m.extrude(m.add_plan(m.RECTANGLE))
    m.mark(house, name, "EDGE", lambda x, y, z: value * ((x, y) in marked))
    m.mark(house, "roof_style", "FACE", lambda x, y, z: 7, "INT")
    assert inset(house, distance=1, height=height) == approx([inner])


def test_an_edge_that_stays_at_a_reflex_corner():
    house = m.extrude(m.add_plan(m.L_SHAPE))
    m.mark(house, "roof_pitch", "EDGE", lambda x, y, z: 90 * ((x, y) == (7, 4)))
    assert inset(house, distance=1) == approx([8 * 3 + 2 * 5])


def test_an_inset_keeps_the_uvs_and_adds_nothing():
    house = m.extrude(m.add_tiles([(0, 0), (1, 0), (0, 1)]))
    mesh = house.data
    for loop, item in zip(mesh.loops, mesh.uv_layers.new().data):
        item.uv = mesh.vertices[loop.vertex_index].co.xy / 8
    inset(house, distance=0.5)
    uvs = np.array([item.uv for item in mesh.uv_layers[0].data])
    assert uvs == approx(
        m.points(house)[[loop.vertex_index for loop in mesh.loops], :2] / 8, abs=1e-5
    )
    assert not mesh.materials
    assert not [name for name in mesh.attributes.keys() if "roof" in name]  # noqa: SIM118


def test_refusals():
    plan = m.add_plan(m.BOW_TIE)
    assert not bpy.ops.mesh.straight_inset.poll()
    with pytest.raises(RuntimeError, match=r"No skeleton: .* crosses itself"):
        bpy.ops.mesh.straight_skeleton()
    m.edit(plan, m.everything)
    with pytest.raises(RuntimeError, match=r"No inset: .* crosses itself"):
        bpy.ops.mesh.straight_inset()
    with pytest.raises(RuntimeError, match=r"No inset: .* crosses itself"):
        bpy.ops.mesh.straight_inset(distance=-1)


def traced(ring, **options):
    """The new object, and the total length of its edges."""
    plan = m.add_plan(ring)
    plan.location = 0, 0, 5
    m.activate(plan)
    assert bpy.ops.mesh.straight_skeleton(**options) == {"FINISHED"}
    obj = bpy.context.active_object
    assert obj != plan
    return obj, sum(math.dist(*m.points(obj)[list(edge.vertices)]) for edge in obj.data.edges)


def test_the_skeleton():
    obj, length = traced(m.RECTANGLE)
    assert (length, m.height(obj)) == approx((6 + 8 * math.sqrt(2), 5))
    obj, length = traced(m.RECTANGLE, use_height=True)
    assert (length, m.height(obj)) == approx((6 + 8 * math.sqrt(3), 7))


def test_offsets():
    assert traced(m.RECTANGLE, mode="OFFSETS", distance=0.75, count=5)[1] == approx(22 + 16)
    assert traced(m.RECTANGLE, mode="OFFSETS", distance=-1, count=2)[1] == approx(36 + 44)


@pytest.mark.parametrize("step", [1, -1])
def test_the_motorcycle_graph(step):
    obj, length = traced(DUMBBELL[::step], mode="MOTORCYCLES")
    assert length == approx(2 * math.sqrt(2))
    assert sorted(m.points(obj)[:, :2].tolist()) == approx(
        np.array([(3, 0), (4, 1), (8, 1), (9, 0)])
    )


@pytest.mark.parametrize("step", [1, -1])
def test_the_lower_envelope_of_the_slabs_is_the_roof(step):
    ring = [(0, 0), (3, 0), *m.L_SHAPE[1:]]
    obj, _ = traced(ring[::step], mode="SLABS")
    assert m.pitches(obj) == approx([45] * (6 + 2))  # one a wall, and two for the motorcycle
    slabs = BVHTree.FromPolygons(m.points(obj).tolist(), m.faces(obj))
    for x, y, height in ((7, 0.5, 0.5), (9, 2.5, 1), (3.5, 3, 1), (3, 3.5, 1), (1.5, 6, 1.5)):
        assert slabs.ray_cast((x, y, 0), (0, 0, 1))[0].z == approx(5 + height)


def test_a_flat_inset_keeps_the_corner_between_two_gables_in_line():
    points = [(0, 0), (3, 0), (6, 0), (6, 4), (0, 4), (0, -2), (3, -2), (6, -2)]
    plan = m.add_mesh(points, [(0, 1, 2, 3, 4), (5, 6, 1, 0), (6, 7, 2, 1)])
    m.mark(plan, "roof_pitch", "EDGE", lambda x, y, z: 90 * (y == 0))
    m.edit(plan, lambda x, y, z: y > 0)
    bpy.ops.mesh.straight_inset(distance=0.5)
    edges = bmesh.from_edit_mesh(plan.data).edges
    assert sum(edge.calc_length() for edge in edges if edge.is_boundary) == approx(4 * 6)
