"""A roof remembers its plan and its settings, and is rebuilt in place."""

import math

import bpy
import pytest
from blender import meshes as m
from pytest import approx

from roofwright.scene.live.handlers import catch_up


def test_a_setting_rebuilds_the_roof_in_place():
    plan = m.add_plan(m.RECTANGLE)
    roof = m.generate()
    roof.name, roof.parent = "Thatch", plan
    roof.modifiers.new("Bevel", "BEVEL")
    roof.data.materials[0] = straw = bpy.data.materials.new("Straw")
    roof.roofwright.pitch = math.radians(30)
    assert m.pitches(roof) == approx([30] * 4)
    roof.roofwright.style = "GABLE"
    assert m.volume(roof) == approx(m.GABLED * 3**-0.5)
    assert (roof.name, roof.parent, roof.modifiers.keys()) == ("Thatch", plan, ["Bevel"])
    assert m.materials(roof) == {straw.name: 2, "Roof Gable": 2}
    assert (len(bpy.data.objects), len(bpy.data.meshes)) == (2, 2)


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_the_roof_follows_a_vertex(mode):
    plan = m.add_plan(m.RECTANGLE)
    roof = m.generate()
    m.activate(plan, mode)
    m.move(plan, {1: (16, 0), 2: (16, 4)})
    catch_up()
    assert m.volume(roof) == approx(m.hip_volume(16, 4))


def test_the_roof_follows_a_gable_and_a_pitch():
    plan = m.add_plan(m.RECTANGLE)
    roof = m.generate()
    m.activate(plan)
    m.edit(plan, edges=lambda x, y, z: y == 2)
    bpy.ops.mesh.roof_mark_gable()
    catch_up()
    assert m.volume(roof) == approx(m.GABLED)
    bpy.ops.mesh.roof_set_pitch(pitch=math.radians(60))
    catch_up()
    assert m.pitches(roof) == approx([45, 45, 60, 60])


def test_only_the_remembered_faces_and_their_extrusions_are_roofed():
    plan = m.add_tiles([(0, 0), (1, 0), (5, 0)])
    m.edit(plan, lambda x, y, z: x < 10)
    roof = m.generate()
    m.edit(plan, edges=lambda x, y, z: (x, y) == (2, 4))
    bpy.ops.mesh.extrude_region_move(TRANSFORM_OT_translate={"value": (0, 6, 0)})
    catch_up()
    assert m.volume(roof) == approx(m.hip_volume(14, 4))
    m.edit(plan, lambda x, y, z: x < 10)
    bpy.ops.mesh.extrude_region_move(TRANSFORM_OT_translate={"value": (0, 0, 3)})
    catch_up()
    assert m.volume(roof, base=3) == approx(m.hip_volume(14, 4))
    assert m.points(roof)[:, 2].min() == 3


def test_one_plan_has_several_roofs_and_an_edge_loop_is_remembered():
    plan = m.add_plan(m.RECTANGLE, m.moved(m.L_SHAPE, 20))
    m.edit(plan, lambda x, y, z: x > 15)
    bpy.ops.mesh.delete(type="ONLY_FACE")
    m.edit(plan, edges=lambda x, y, z: x > 15)
    hipped = m.generate()
    m.edit(plan, m.everything)
    gabled = m.generate(style="GABLE")
    m.activate(plan)
    plan.scale = 2, 2, 2
    assert bpy.ops.object.roof_update() == {"FINISHED"}
    assert [m.volume(hipped), m.volume(gabled)] == approx([8 * m.L_HIP, 8 * m.GABLED])


def test_without_live_update_only_the_operator_rebuilds():
    plan = m.add_plan(m.RECTANGLE)
    roof = m.generate()
    roof.roofwright.live = False
    roof.roofwright.style = "GABLE"
    m.move(plan, {1: (20, 0), 2: (20, 4)})
    catch_up()
    assert m.volume(roof) == approx(m.HIP)
    bpy.ops.object.roof_update()
    assert m.volume(roof) == approx(2 * m.GABLED)


def test_only_changed_footprints_are_rebuilt_and_the_result_is_that_of_a_fresh_build():
    plan = m.add_plan(*(m.moved(m.L_SHAPE, 20 * i) for i in range(5)))
    roof = m.generate(style="GABLE", overhang=0.4, thickness=0.15)
    m.move(plan, {13: (52, 0), 14: (52, 4)})
    m.activate(plan)
    m.edit(plan, lambda x, y, z: x < 15)
    bpy.ops.mesh.delete()  # renumbers all the others
    m.activate(plan)
    update = m.update(roof)
    assert (update.rebuilt, update.roofed) == (1, 4)
    assert m.update(roof).pieces is None
    fresh = m.generate(style="GABLE", overhang=0.4, thickness=0.15)
    assert m.is_closed(roof)
    assert roof.data.unit_test_compare(mesh=fresh.data) == "Same"
    assert m.values(roof, "roof_source_edge") == m.values(fresh, "roof_source_edge")
    assert roof.data.roofwright.quantities[:] == fresh.data.roofwright.quantities[:]


def test_an_invalid_outline_keeps_its_last_good_roof():
    plan = m.add_plan(m.RECTANGLE)
    roof = m.generate()
    m.move(plan, {1: (10, 4), 2: (10, 0)})
    catch_up()
    assert "at (5, 2, 0), the outline crosses itself" in roof.roofwright.problem
    with pytest.raises(RuntimeError, match="crosses itself"):
        bpy.ops.object.roof_update()
    assert m.volume(roof) == approx(m.HIP)
    m.move(plan, {1: (10, 0), 2: (10, 4)})
    catch_up()
    assert roof.roofwright.problem == ""


def test_the_others_follow_while_one_footprint_is_invalid():
    rings = m.RECTANGLE, m.moved(m.RECTANGLE, 20), m.moved(m.RECTANGLE, 40), m.moved(m.BOW_TIE, 60)
    plan = m.add_plan(*rings)
    roof = m.generate()
    m.move(plan, {1: (12, 5), 2: (10, 0)})
    catch_up()
    m.move(plan, {5: (36, 0), 6: (36, 4)})
    catch_up()
    assert m.volume(roof) == approx(2 * m.HIP + m.hip_volume(16, 4))
    assert roof.roofwright.problem.startswith("2 of 4 footprints failed")
    m.edit(plan, lambda x, y, z: 40 < x < 50)
    bpy.ops.mesh.delete()
    m.move(plan, {1: (6, 0), 2: (6, 4)})
    catch_up()
    assert m.volume(roof) == approx(m.hip_volume(6, 4) + m.hip_volume(16, 4))


HAND_EDITS = {
    "vertex": lambda roof: setattr(roof.data.vertices[0], "co", (0, 0, -1)),
    "uv": lambda roof: setattr(roof.data.uv_layers[0].data[0], "uv", (9, 9)),
    "one face's material": lambda roof: setattr(roof.data.polygons[0], "material_index", 2),
    "seam": lambda roof: setattr(roof.data.edges[0], "use_seam", True),
    "attribute": lambda roof: roof.data.attributes.new("moss", "FLOAT", "POINT"),
    "shape key": lambda roof: roof.shape_key_add(),
    "vertex group": lambda roof: roof.vertex_groups.new().add([0], 1, "ADD"),
}


@pytest.mark.parametrize("edit", HAND_EDITS)
def test_hand_edits_are_only_overwritten_on_request(edit):
    plan = m.add_plan(m.RECTANGLE)
    roof = m.generate()
    HAND_EDITS[edit](roof)
    m.move(plan, {1: (16, 0), 2: (16, 4)})
    catch_up()
    with pytest.raises(RuntimeError, match="edited by hand"):
        bpy.ops.object.roof_update()
    assert m.points(roof)[:, 0].max() == 10
    assert "edited by hand" in roof.roofwright.problem
    bpy.ops.object.roof_update(overwrite=True)
    assert m.volume(roof) == approx(m.hip_volume(16, 4))
    assert m.update(roof).failures == []


def test_a_look_in_edit_mode_smooth_shading_and_new_materials_are_no_hand_edits():
    m.add_plan(m.RECTANGLE)
    roof = m.generate()
    m.edit(roof, m.everything)
    m.activate(roof)
    bpy.ops.object.shade_smooth()
    roof.data.materials.clear()
    roof.data.materials.append(bpy.data.materials.new("Zinc"))
    roof.roofwright.style = "GABLE"
    assert m.materials(roof) == {"Zinc": 4}
    assert all(face.use_smooth for face in roof.data.polygons)
    assert m.volume(roof) == approx(m.GABLED)


def test_a_roof_made_in_edit_mode_takes_another_plan():
    plan = m.add_plan(m.RECTANGLE, m.moved(m.RECTANGLE, 20))
    m.edit(plan, lambda x, y, z: x < 15)
    roof = m.generate()
    m.activate(plan)
    roof.roofwright.plan = m.add_plan(m.L_SHAPE)
    assert m.volume(roof) == approx(m.L_HIP)
    roof.roofwright.plan = plan
    assert m.volume(roof) == approx(m.HIP)


@pytest.mark.parametrize("name", ["Camera", "Plan Roof"])
def test_an_object_that_is_no_plan_is_refused(name):
    m.add_plan(m.RECTANGLE)
    roof = m.generate(pitch=math.atan(0.5))
    bpy.ops.object.camera_add()
    roof.roofwright.plan = bpy.data.objects[name]
    assert f'"{name}" cannot be its plan' in roof.roofwright.problem
    assert m.volume(roof) == approx(m.HIP / 2)


@pytest.mark.parametrize("linked", [False, True])
def test_duplicates(linked):
    plan = m.add_plan(m.RECTANGLE)
    roof = m.generate()
    bpy.ops.object.duplicate(linked=linked)
    twin = bpy.context.active_object
    twin.roofwright.style = "GABLE"
    m.activate(roof)
    plan.select_set(True)
    bpy.ops.object.duplicate_move(TRANSFORM_OT_translate={"value": (0, 50, 0)})
    copy = bpy.context.active_object
    plan.name, roof.name = "Renamed", "Renamed Too"
    m.move(plan, {1: (20, 0), 2: (20, 4)})
    catch_up()
    assert [m.volume(o) for o in (roof, twin)] == approx([m.hip_volume(20, 4), 2 * m.GABLED])
    assert copy.roofwright.plan not in (plan, None)
    assert m.bounds(copy) == approx([0, 50, 0, 10, 54, 2])


@pytest.mark.parametrize(
    "delete", [lambda obj: bpy.data.objects.remove(obj), lambda _: bpy.ops.object.delete()]
)
def test_deleting_either_object_leaves_the_other(delete):
    plan = m.add_plan(m.RECTANGLE)
    doomed = m.generate()
    m.move(plan, {1: (16, 0), 2: (16, 4)})
    delete(doomed)
    catch_up()
    m.activate(plan)
    assert not bpy.ops.object.roof_update.poll()
    roof = m.generate()
    m.activate(plan)
    delete(plan)
    roof.roofwright.style = "GABLE"
    assert "the roof has no plan" in roof.roofwright.problem
    assert m.volume(roof) == approx(m.hip_volume(16, 4))


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_undo_and_redo(mode):
    def volume():
        catch_up()
        assert bpy.data.objects["Plan Roof"].roofwright.problem == ""
        return m.volume(bpy.data.objects["Plan Roof"])

    plan = m.add_plan(m.RECTANGLE)
    m.generate()
    bpy.ops.ed.undo_push()
    m.activate(plan, mode)
    bpy.ops.ed.undo_push()
    m.move(plan, {1: (16, 0), 2: (16, 4)})
    bpy.ops.ed.undo_push()
    assert volume() == approx(m.hip_volume(16, 4))
    bpy.ops.ed.undo()
    assert volume() == approx(m.HIP)
    bpy.ops.ed.redo()
    assert volume() == approx(m.hip_volume(16, 4))


@pytest.mark.parametrize("hidden", [False, True])
def test_save_and_load(tmp_path, hidden):
    plan = m.add_plan(m.RECTANGLE, m.moved(m.RECTANGLE, 20))
    plan.location, plan.scale.y = (1, 2, 3), 2
    m.generate(style="GABLE")
    plan.hide_viewport = hidden
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "house.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "house.blend"))
    plan, roof = bpy.data.objects
    m.move(plan, {5: (40, 0), 6: (40, 4)})
    assert m.update(roof).rebuilt == 1
    assert m.bounds(roof) == approx([1, 2, 3, 41, 10, 7])


def test_a_roof_from_a_later_version_is_left_alone():
    m.add_plan(m.RECTANGLE)
    roof = m.generate()
    roof.roofwright.version += 1
    roof.roofwright.style = "GABLE"
    assert "later version" in roof.roofwright.problem
    assert m.volume(roof) == approx(m.HIP)
