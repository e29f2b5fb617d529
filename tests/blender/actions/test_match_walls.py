"""Match Walls: tiled slopes, and gables with the material and the UVs of the wall under them."""

import bmesh
import bpy
import numpy as np
import pytest
from blender import meshes as m
from pytest import approx

from roofwright.scene.live.handlers import catch_up

TRIM = {"overhang": 0.4, "thickness": 0.15}
GABLED = {"style": "GABLE", "match_walls": True}
# UVs are this function of the place in the mesh, so a gable's must be too.
PROJECTION = np.array([[0.3, 0.1], [0.5, -0.2], [0.07, 0.4]])

outputs = pytest.mark.parametrize("output", ["OBJECT", "ATTACH"])


def material(name):
    return bpy.data.materials.get(name) or bpy.data.materials.new(name)


def house(ring=m.RECTANGLE, height=3, name="Brick"):
    obj = m.extrude(m.add_plan(ring), height)
    if name:
        obj.data.materials.append(material(name))
    unwrap(obj)
    return obj


def unwrap(obj, scale=1):
    mesh = obj.data
    layer = mesh.uv_layers.active or mesh.uv_layers.new()
    for loop in mesh.loops:
        layer.data[loop.index].uv = scale * (mesh.vertices[loop.vertex_index].co[:] @ PROJECTION)


def paint(obj, name, test):
    obj.data.materials.append(name and material(name))
    for face in obj.data.polygons:
        if test(*face.center):
            face.material_index = len(obj.data.materials) - 1


def roofed(output, **options):
    """The object that has the roof."""
    plan = bpy.context.object
    return m.generate(**options) if output == "OBJECT" else m.attach(**options) or plan


def faces(obj, kind, test=m.everything):
    kinds = m.values(obj, "roof_face_kind")
    return [f for f in obj.data.polygons if kinds[f.index] == kind and test(*f.center)]


def shown(obj, kind, test=m.everything):
    """The materials on faces of a kind: 0 slopes, 1 gables, -1 the user's own."""
    slots = [slot.material and slot.material.name for slot in obj.material_slots] or [None]
    return {slots[min(f.material_index, len(slots) - 1)] for f in faces(obj, kind, test)}


def east(x, y, z):
    return x > 9.5


def west(x, y, z):
    return x < 0.5


def assert_continued(obj, plan, scale=1, ends=(0, 10)):
    """The gables' corners that are over the end walls, at these x in the plan's mesh."""
    matrix = np.array(plan.matrix_world.inverted())
    places = m.points(obj) @ matrix[:3, :3].T + matrix[:3, 3]
    outer = [f for f in faces(obj, 1) if round(places[list(f.vertices), 0].mean(), 3) in ends]
    assert len(outer) >= len(ends)
    for face in outer:
        uvs = np.array([obj.data.uv_layers.active.data[i].uv for i in face.loop_indices])
        assert uvs == approx(scale * places[list(face.vertices)] @ PROJECTION, abs=1e-4)


@outputs
@pytest.mark.parametrize("options", [{}, TRIM, {"join": True, **TRIM}, {"style": "HALF_HIP"}])
@pytest.mark.parametrize("scale", [(1, 1, 1), (-2, 1.5, 0.7)])
def test_each_gable_continues_its_wall(output, options, scale):
    plan = house()
    paint(plan, "Stone", east)
    plan.scale, plan.rotation_euler.z, plan.location = scale, 0.6, (4, 5, 6)
    bpy.context.scene.unit_settings.scale_length = 0.5
    bpy.context.view_layer.update()
    roof = roofed(output, **GABLED | options)
    assert shown(roof, 0) == {"Roof Tiles"}
    assert_continued(roof, plan)
    to_plan = plan.matrix_world.inverted() @ roof.matrix_world
    for face in faces(roof, 1):
        expected = "Stone" if (to_plan @ face.center).x > 5 else "Brick"
        assert roof.material_slots[face.material_index].name == expected


@outputs
def test_a_dutch_gable_takes_the_end_wall_that_it_stands_back_from(output):
    paint(house(), "Stone", lambda *p: east(*p) or west(*p))
    assert shown(roofed(output, style="DUTCH_GABLE", match_walls=True), 1) == {"Stone"}


@outputs
def test_a_tilted_top_has_its_walls_carried_up(output):
    plan = house()
    m.move(plan, {v.index: (*v.co.xy, 4) for v in plan.data.vertices if v.co.yz[:] == (4, 3)})
    unwrap(plan)
    roof = roofed(output, use_upright=True, **GABLED)
    assert shown(roof, 1) == {"Brick"}
    assert_continued(roof, plan)


@outputs
@pytest.mark.parametrize("build", ["split", "flipped", "open"])
def test_walls_are_found_however_the_mesh_is_built(output, build):
    plan = house()
    bm = bmesh.new()
    bm.from_mesh(plan.data)
    if build == "split":
        bmesh.ops.split_edges(bm, edges=bm.edges[:])
    elif build == "flipped":
        bmesh.ops.reverse_faces(bm, faces=[f for f in bm.faces if east(*f.calc_center_median())])
    else:
        bm.faces.remove(next(f for f in bm.faces if m.top(*f.calc_center_median())))
    bm.to_mesh(plan.data)
    if build == "open":
        m.edit(plan, edges=m.top)
    roof = roofed(output, **GABLED)
    assert (shown(roof, 0), shown(roof, 1)) == ({"Roof Tiles"}, {"Brick"})
    assert_continued(roof, plan)


@outputs
def test_the_middle_of_a_divided_wall_counts(output):
    plan = house([(0, 0), (10, 0), (10, 0.5), (10, 3.5), (10, 4), (0, 4)])
    paint(plan, "Quoins", lambda x, y, z: x == 10 and y != 2)
    assert shown(roofed(output, **GABLED), 1, lambda x, y, z: abs(y - 2) < 1) == {"Brick"}


@outputs
def test_joined_objects_keep_their_own_walls(output):
    garage = house([(10, 0.5), (15, 0.5), (15, 3.5), (10, 3.5)], 2, "Wood")
    plan = house(height=5)
    roof = roofed(output, join=True, **GABLED, **TRIM)
    assert shown(roof, 0) == {"Roof Tiles"}
    assert shown(roof, 1, lambda x, y, z: x > 14) == {"Wood"}
    assert shown(roof, 1, lambda x, y, z: z > 5) == {"Brick"}
    assert_continued(roof, plan, ends=[0, 15])
    assert m.materials(garage) == {"Wood": 6}


@outputs
@pytest.mark.parametrize("match", [True, False])
@pytest.mark.parametrize("slots", [0, 1])
@pytest.mark.parametrize("index", [0, 1, 2])
def test_bare_walls_stay_bare(output, match, slots, index):
    plan = house(name=None)
    for _ in range(slots):
        plan.data.materials.append(None)
    plan.data.polygons.foreach_set("material_index", [index] * 6)
    roof = roofed(output, style="GABLE", match_walls=match, **TRIM)
    assert shown(roof, 0) == {"Roof Tiles"}
    assert shown(roof, 1) == {None} or not match
    assert output == "OBJECT" or shown(plan, -1) == {None}


@outputs
def test_a_material_that_is_linked_to_the_object_counts(output):
    plan = house(name="Roof Tiles")
    plan.material_slots[0].link = "OBJECT"
    plan.material_slots[0].material = material("Stone")
    roof = roofed(output, **GABLED)
    assert (shown(roof, 0), shown(roof, 1)) == ({"Roof Tiles"}, {"Stone"})


def test_a_material_from_a_modifier_counts():
    plan = m.add_plan(m.moved(m.RECTANGLE, z=3))
    for name in ("Brick", "Stone"):
        plan.data.materials.append(material(name))
    walls = plan.modifiers.new("Walls", "SOLIDIFY")
    walls.thickness, walls.material_offset_rim = 3, 1
    assert shown(m.generate(**GABLED), 1) == {"Stone"}


def test_attach_keeps_a_material_that_only_tops_have():
    plan = house()
    paint(plan, "Slate", m.top)
    m.attach(**GABLED)
    assert (shown(plan, 0), shown(plan, 1)) == ({"Slate"}, {"Brick"})


def test_a_plan_without_walls_gets_the_default_gables():
    m.add_plan(m.RECTANGLE).data.materials.append(material("Brick"))
    assert shown(m.generate(**GABLED), 1) == {"Roof Gable"}
    bpy.ops.object.text_add()
    bpy.context.object.data.extrude = 0.2
    assert shown(m.generate(**GABLED), 1) <= {"Roof Gable"}


@outputs
def test_scripts_keep_what_they_had(output):
    house()
    roof = roofed(output, style="GABLE")
    expected = {"OBJECT": ({"Roof Tiles"}, {"Roof Gable"}), "ATTACH": ({"Brick"}, {"Brick"})}
    assert (shown(roof, 0), shown(roof, 1)) == expected[output]


def test_the_gables_follow_their_walls_and_leave_no_slots_behind():
    plan = house()
    roof = m.generate(**GABLED, **TRIM)
    catch_up()
    for name in ("Wood", "Plaster"):
        plan.material_slots[0].material = material(name)
        catch_up()
        assert (shown(roof, 1), len(roof.material_slots)) == ({name}, 5)
    paint(plan, "Stone", east)
    unwrap(plan, 3)
    catch_up()
    assert (shown(roof, 1, west), shown(roof, 1, east)) == ({"Plaster"}, {"Stone"})
    assert_continued(roof, plan, 3)
    material("Stone").name = "Granite"
    m.activate(plan, "EDIT")
    roof.roofwright.pitch = 0.5
    assert (shown(roof, 1, east), len(roof.material_slots)) == ({"Granite"}, 6)
    assert_continued(roof, plan, 3)
    roof.roofwright.match_walls = False
    assert (shown(roof, 1), len(roof.material_slots)) == ({"Roof Gable"}, 4)
    assert not roof.roofwright.problem


def test_only_the_building_whose_wall_changed_is_rebuilt(tmp_path):
    plan = m.extrude(m.add_plan(m.RECTANGLE, m.moved(m.RECTANGLE, y=9)))
    paint(plan, "Brick", m.everything)
    paint(plan, "Stone", west)
    m.activate(m.generate(**GABLED), "EDIT")
    bpy.ops.object.mode_set(mode="OBJECT")
    bpy.context.object.roofwright.live = False
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "houses.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "houses.blend"))
    plan, roof = bpy.data.objects["Plan"], bpy.data.objects["Plan Roof"]
    paint(plan, "Wood", lambda x, y, z: x == 10 and y < 5)
    assert m.update(roof).rebuilt == 1
    assert m.materials(roof) == {"Roof Tiles": 4, "Stone": 2, "Brick": 1, "Wood": 1}


def test_the_users_material_in_a_gables_slot_stays():
    plan = house()
    roof = m.generate(**GABLED)
    roof.material_slots["Brick"].material = material("Boards")
    roof.roofwright.pitch = 0.5
    assert shown(roof, 1) == {"Boards"}
    faces(roof, 1)[0].material_index = 0
    m.move(plan, {0: (0, 0, -1)})
    m.update(roof)
    assert "edited by hand" in roof.roofwright.problem


def test_a_roof_without_slots_gets_no_brick_slopes():
    house()
    roof = m.generate(**GABLED)
    roof.data.materials.clear()
    roof.roofwright.pitch = 0.5
    assert (shown(roof, 0), shown(roof, 1)) == ({None}, {"Brick"})
