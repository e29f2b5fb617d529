"""Attach: a closed building stays closed, and nothing else of the mesh is lost."""

import math

import bmesh
import bpy
import numpy as np
import pytest
from blender import meshes as m
from pytest import approx

RING = [(x, y) for x in range(3) for y in range(3) if (x, y) != (1, 1)]


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
@pytest.mark.parametrize(
    ("cells", "options", "roof"),
    [
        ([(0, 0), (1, 0), (0, 1)], {}, m.hip_volume(12, 4)),
        ([(0, 0), (1, 0), (0, 1), (1, 1)], {}, m.hip_volume(8, 8)),
        ([(0, 0), (1, 0)], {"individual": True}, 2 * m.hip_volume(4, 4)),
        ([(0, 0)], {"max_height": 1}, m.hip_volume(4, 4) - m.hip_volume(2, 2)),
        (RING, {}, 128),
        (RING, {"ignore_holes": True}, m.hip_volume(12, 12)),
    ],
)
def test_a_closed_building_stays_closed(mode, cells, options, roof):
    house = m.extrude(m.add_tiles(cells))
    if mode == "EDIT":
        m.edit(house, m.top)
    m.attach(**options)
    assert m.is_closed(house)
    assert m.volume(house) == approx(len(cells) * 16 * 3 + roof)


@pytest.mark.parametrize("scale", [(2, 0.5, 3), (-2, 0.5, 3), (2, 0.5, -3)])
def test_pitch_holds_in_world_space(scale):
    house = m.extrude(m.add_plan(m.RECTANGLE))
    house.location, house.rotation_euler, house.scale = (1, 2, 3), (0, 0, 0.4), scale
    m.attach(pitch=math.radians(30))
    assert m.is_closed(house)
    assert m.pitches(house) == approx([30] * 4 + [90] * 4 + [180], abs=1e-3)
    assert m.volume(house) == approx(40 * 9 + m.hip_volume(20, 2, 3**-0.5), rel=1e-5)


@pytest.mark.parametrize(
    "ring",
    [
        [(0, 0), (3, 0), (7, 0), (10, 0), (10, 4), (0, 4)],
        [(0, 0), (10, 0), (10, 0), (10, 0), (10, 0), (10, 4), (0, 4), (0, 0)],
        [(0, 0), (10, 0), (10, 2), (13, 2), (10, 2), (10, 4), (0, 4)],
        [(0, 0), (13, 0), (10, 0), (10, 4), (0, 4)],
    ],
    ids=["subdivided", "doubled corners", "spike", "overshoot"],
)
def test_untidy_walls_stay_closed(ring):
    house = m.extrude(m.add_plan(ring))
    m.attach()
    assert m.is_closed(house)
    assert m.volume(house) == approx(120 + m.HIP)
    assert m.height(house) == approx(5)


def test_a_corner_that_touches_a_wall_is_welded_into_it():
    house = m.extrude(m.add_plan([(0, 0), (12, 0), (12, 8), (6, 0), (0, 8)]))
    m.attach()
    assert m.is_closed(house)
    assert m.volume(house) == approx(2 * 24 * (3 + 2 / 3))  # two 6-8-10 triangles, inradius 2


def test_doubles_on_the_eaves_are_welded_and_keep_their_marks():
    plan = m.add_plan(m.tile(0, 0), m.tile(1, 0)[::-1])
    m.mark(plan, "roof_pitch", "EDGE", lambda x, y, z: 30 * (y != 2))
    m.attach()
    assert (len(plan.data.vertices), len(plan.data.edges)) == (8, 11)
    assert [item.value for item in plan.data.attributes["roof_pitch"].data].count(30) == 4
    assert m.pitches(plan) == approx([30, 30, 45, 45])


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_the_rest_of_the_mesh_keeps_its_data(mode):
    house = m.extrude(m.add_plan(m.RECTANGLE))
    mesh = house.data
    for face in mesh.polygons:
        mesh.materials.append(bpy.data.materials.new("Paint"))
        face.material_index, face.use_smooth = face.index, True
    for index, item in enumerate(mesh.uv_layers.new(name="UV").data):
        item.uv = index, -index
    group = house.vertex_groups.new(name="Group")
    for index in range(8):
        group.add([index], (index + 1) / 8, "REPLACE")
    m.mark(house, "roof_pitch", "EDGE", lambda x, y, z: 90 * (z == 3 and y == 2))
    m.mark(house, "number", "FACE", lambda x, y, z: 100 * x + 10 * y + z)

    def walls():
        uv, numbers = mesh.uv_layers["UV"].data, mesh.attributes["number"].data
        return sorted(
            (
                face.material_index,
                face.use_smooth,
                numbers[face.index].value,
                [uv[index].uv[:] for index in face.loop_indices],
                [mesh.vertices[index].groups[0].weight for index in face.vertices],
            )
            for face in mesh.polygons
            if face.center.z < 3
        )

    before = walls()
    if mode == "EDIT":
        m.edit(house, m.top)
    m.attach()
    assert walls() == before
    assert m.volume(house) == approx(120 + m.GABLED)
    marks = mesh.attributes["roof_pitch"].data
    gables = [edge for edge in mesh.edges if marks[edge.index].value == 90]
    assert [m.points(house)[list(edge.vertices), 2].tolist() for edge in gables] == [[3, 3]] * 2
    roof = [face for face in mesh.polygons if face.center.z > 3]
    numbers = mesh.attributes["number"].data
    inherited = {(f.material_index, f.use_smooth, numbers[f.index].value) for f in roof}
    assert inherited == {(1, False, 523)}
    assert m.selected(mesh.polygons) == [face.index for face in roof]


@pytest.mark.parametrize(
    ("mode", "active"), [("OBJECT", 0), ("OBJECT", 1), ("EDIT", 0), ("EDIT", 1)]
)
def test_the_roof_moves_with_its_eaves_in_every_shape_key(mode, active):
    house = m.extrude(m.add_plan(m.RECTANGLE))
    house.shape_key_add(name="Basis")
    for point in house.shape_key_add(name="Taller").data:
        point.co.z *= 2
    house.active_shape_key_index = active
    if mode == "EDIT":
        m.edit(house, lambda x, y, z: z == 3 * (active + 1))
    m.attach()
    basis, taller = (
        np.array([point.co for point in key.data]) for key in house.data.shape_keys.key_blocks
    )
    assert sorted(basis[:, 2]) == approx([0] * 4 + [3] * 4 + [5] * 2)
    assert taller == approx(basis + np.outer(basis[:, 2] > 0, (0, 0, 3)))


def test_other_users_of_the_mesh_are_left_alone():
    house = m.extrude(m.add_plan(m.RECTANGLE))
    wide, bystander = house.copy(), house.copy()
    for obj in (wide, bystander):
        bpy.context.scene.collection.objects.link(obj)
    wide.scale.y = 2
    wide.select_set(True)
    bystander.select_set(False)
    m.attach()
    assert [m.height(obj) for obj in (house, wide, bystander)] == approx([5, 7, 3])


@pytest.mark.parametrize(("mode", "roofs"), [("OBJECT", 2), ("EDIT", 1)])
def test_hidden_faces_count_only_in_object_mode_where_they_show(mode, roofs):
    houses = m.extrude(m.add_plan(m.RECTANGLE, m.moved(m.RECTANGLE, x=20)))
    m.edit(houses, lambda x, y, z: x > 15)
    bpy.ops.mesh.hide()
    m.edit(houses, m.top)
    bpy.ops.object.mode_set(mode=mode)
    m.attach()
    assert m.volume(houses) == approx(240 + roofs * m.HIP)
    assert sum(face.hide for face in houses.data.polygons) == (5 if mode == "OBJECT" else 6)
    bm = bmesh.new()
    bm.from_mesh(houses.data)
    assert not any(vert.hide for face in bm.faces if not face.hide for vert in face.verts)


def test_a_linked_mesh_can_only_get_a_new_object(tmp_path):
    library = str(tmp_path / "library.blend")
    bpy.data.libraries.write(library, {m.add_plan(m.RECTANGLE, name="Linked").data})
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    with bpy.data.libraries.load(library, link=True) as (_, wanted):
        wanted.meshes = ["Linked"]
    m.add_plan(m.L_SHAPE).data = wanted.meshes[0]
    assert "linked from another file" in m.refusal(output="ATTACH")
    assert m.volume(m.generate()) == approx(m.HIP)


def test_a_flattened_object_is_refused():
    m.add_plan(m.RECTANGLE).scale.z = 0
    assert "scale is zero" in m.refusal(output="ATTACH")
