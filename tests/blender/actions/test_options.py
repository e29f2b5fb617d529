"""Generate Roof's options, the object that it makes, and undo."""

import math
import random

import bpy
import numpy as np
import pytest
import roofcheck
import shapes
from blender import meshes as m
from mathutils.geometry import tessellate_polygon
from pytest import approx


def test_default_is_a_hip_at_45_degrees_in_a_new_flat_shaded_object():
    plan = m.add_plan(m.RECTANGLE)
    roof = m.generate()
    assert roof.name == "Plan Roof"
    assert sorted(m.points(roof).tolist()) == approx(
        np.array([(0, 0, 0), (0, 4, 0), (2, 2, 2), (8, 2, 2), (10, 0, 0), (10, 4, 0)]), abs=1e-6
    )
    assert m.pitches(roof) == approx([45] * 4)
    assert not any(face.use_smooth for face in roof.data.polygons)
    assert not roof.data.validate()
    assert (len(plan.data.vertices), len(plan.data.polygons)) == (4, 1)
    assert bpy.context.selected_objects == [roof] == [bpy.context.active_object]


def test_pitch_is_in_radians():
    m.add_plan(m.L_SHAPE)
    roof = m.generate(pitch=math.radians(30))
    assert m.pitches(roof) == approx([30] * 6)
    assert m.volume(roof) == approx(m.L_HIP * math.tan(math.radians(30)))


def test_ridge_height_sizes_each_roof():
    m.add_plan(m.RECTANGLE, m.moved(m.tile(0, 0, 8), x=20))
    roof = m.generate(ridge_height=3)
    assert m.volume(roof) == approx(m.HIP * 3 / 2 + 64 * 3 / 3)
    assert m.height(roof) == approx(3)


def test_height_limit_gives_a_flat_top():
    m.add_plan(m.RECTANGLE)
    roof = m.generate(max_height=1)
    assert m.pitches(roof) == approx([0, 45, 45, 45, 45])
    assert m.volume(roof) == approx(m.HIP - m.hip_volume(8, 2))


def test_vertical_walls_need_a_height_limit():
    m.add_plan(m.RECTANGLE)
    assert "height limit" in m.refusal(pitch=math.pi / 2)
    assert m.volume(m.generate(pitch=math.pi / 2, max_height=2)) == approx(80)


def test_individual_roofs_each_face_alone():
    m.add_tiles([(0, 0), (1, 0)])
    assert m.volume(m.generate(individual=True)) == approx(2 * m.hip_volume(4, 4))


def test_ignore_holes_roofs_over_a_courtyard():
    m.add_tiles([(x, y) for x in range(3) for y in range(3) if (x, y) != (1, 1)])
    assert m.volume(m.generate(ignore_holes=True)) == approx(m.hip_volume(12, 12))


def test_the_roof_joins_the_collections_of_its_source():
    plan = m.add_plan(m.RECTANGLE)
    houses = bpy.data.collections.new("Houses")
    bpy.context.scene.collection.children.link(houses)
    houses.objects.link(plan)
    bpy.context.scene.collection.objects.unlink(plan)
    bpy.context.view_layer.update()
    plan.select_set(True)
    assert list(m.generate().users_collection) == [houses]


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_several_objects_at_once(mode):
    plans = m.add_plan(m.RECTANGLE, name="A"), m.add_plan(m.L_SHAPE, name="B")
    bpy.ops.object.camera_add()
    for plan in plans:
        plan.select_set(True)
    bpy.context.view_layer.objects.active = plans[0]
    if mode == "EDIT":
        for plan in plans:
            m.edit(plan, m.everything)
    bpy.ops.mesh.generate_roof()
    assert m.volume(bpy.data.objects["A Roof"]) == approx(m.HIP)
    assert m.volume(bpy.data.objects["B Roof"]) == approx(m.L_HIP)
    assert plans[0].mode == mode


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
@pytest.mark.parametrize("output", ["OBJECT", "ATTACH"])
def test_one_undo_takes_it_all_back(mode, output):
    def face_counts():
        for obj in bpy.data.objects:
            obj.update_from_editmode()
        return sum(len(obj.data.polygons) for obj in bpy.data.objects)

    house = m.extrude(m.add_plan(m.RECTANGLE))
    bpy.ops.ed.undo_push()
    if mode == "EDIT":
        m.edit(house, m.top)
        bpy.ops.ed.undo_push()
    bpy.ops.mesh.generate_roof("EXEC_DEFAULT", True, output=output)
    assert face_counts() == (10 if output == "OBJECT" else 9)
    bpy.ops.ed.undo()
    assert face_counts() == 6
    assert bpy.data.objects.keys() == ["Plan"]


@pytest.mark.parametrize("seed", range(12))
def test_triangulated_lattice_plans_get_sound_roofs(seed):
    rng = random.Random(seed)
    rings = shapes.as_modelled(rng, shapes.blocks(rng, side=5, diagonals=True))
    flat = [point for ring in rings for point in ring]
    triangles = tessellate_polygon([m.moved(ring) for ring in rings])
    corners = [[flat[index] for index in triangle] for triangle in triangles]
    m.add_plan(*(triangle[:: rng.choice([1, -1])] for triangle in corners))
    roof = m.generate()
    points, faces = m.points(roof), m.faces(roof)
    # Each face must rise from the edge whose two ends it has.
    edges = [{a, b} for ring in rings for a, b in zip(ring, ring[1:] + ring[:1])]
    eaves = [{(x, y) for x, y, z in points[list(face)].tolist() if z == 0} for face in faces]
    sources = [next(i for i, edge in enumerate(edges) if edge <= eave) for eave in eaves]
    assert roofcheck.faults(rings, points, faces, sources) == []


def test_each_method_gives_the_same_roof_or_says_why_not():
    plan = m.add_plan(m.L_SHAPE)
    for method in ("WAVEFRONT", "ENVELOPE"):
        m.activate(plan)
        assert m.volume(m.generate(method=method)) == approx(m.L_HIP)
    m.activate(plan)
    m.mark(plan, "roof_pitch", "EDGE", lambda x, y, z: 30 * (y == 4))
    assert "choose a Method" in m.refusal(method="ENVELOPE")
    with pytest.raises(RuntimeError, match="pitch"):
        bpy.ops.mesh.straight_skeleton(mode="SLABS")
