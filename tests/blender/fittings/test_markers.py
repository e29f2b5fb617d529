"""Markers behave like other objects, and the roof follows them."""

import math

import bpy
import pytest
from blender import fitted as f
from blender import meshes as m
from mathutils import Vector
from pytest import approx

from roofwright.scene.live import handlers
from roofwright.scene.live.handlers import catch_up


def test_a_marker_slides_over_the_slopes():
    _, roof = f.house(style="HIP")
    marker = f.add("skylight", 7, 1.5)
    for offset, seat in (((0, 2, 9), (7, 3.5, 6.5)), ((5, 1.5, -30), (12, 5, 5))):
        marker.location += Vector(offset)
        catch_up()
        assert f.place(marker) == approx(seat, abs=1e-5)
        assert f.middle(roof, "GLASS") == approx(seat[:2], abs=0.1)
    assert marker.matrix_world.col[1].xyz[:] == approx((-1, 0, 0), abs=1e-6)


def test_duplicating_unparenting_and_deleting():
    plan, roof = f.house()
    first = f.dormer(3, 1)
    bpy.ops.object.duplicate()
    second = bpy.context.object
    catch_up()
    assert first.roofwright_dormer.refusal == ""
    assert "overlaps" in second.roofwright_dormer.refusal
    second.location.x = 9
    catch_up()
    assert f.added(roof) == approx(2 * f.DORMER, rel=1e-5)
    second.parent = None
    catch_up()
    assert f.added(roof) == approx(f.DORMER, rel=1e-5)
    m.activate(first)
    bpy.ops.object.delete()
    catch_up()
    assert (len(roof.data.polygons), plan.children) == (4, ())
    assert roof.data.roofwright.fittings == ""


def test_a_setting_rebuilds_the_roof_only_with_live_update():
    _, roof = f.house()
    settings = f.dormer().roofwright_dormer
    settings.style = "FLAT"
    assert f.added(roof) == approx(2 * 1.2**2 / 2, rel=1e-5)
    roof.roofwright.live, settings.width = False, 4
    assert f.added(roof) == approx(2 * 1.2**2 / 2, rel=1e-5)
    bpy.ops.object.roof_update()  # with only the marker selected
    assert f.added(roof) == approx(4 * 1.2**2 / 2, rel=1e-5)
    settings.width = 0
    bpy.ops.object.roof_update()
    assert ("width" in settings.refusal, f.added(roof)) == (True, approx(0, abs=1e-4))


@pytest.mark.parametrize("join", [False, True])
def test_only_its_own_building_is_rebuilt(join):
    m.add_plan(*(m.moved(f.PLAN, x) for x in (0, 14.5, 40)))
    roof = m.generate(style="GABLE", join=join)
    stays, moves = f.dormer(47, 1), f.dormer(7, 1)
    for x, rebuilt in ((8, 1), (8, 0), (20, 2), (90, 1), (95, 0)):
        moves.location.x = x
        assert m.update(roof).rebuilt == rebuilt
        assert bool(moves.roofwright_dormer.refusal) == (x > 60)
    assert (f.place(stays), stays.roofwright_dormer.refusal) == (approx((47, 1, 1)), "")


def test_a_marker_is_seated_anew_when_the_roof_changes():
    _, roof = f.house()
    marker = f.dormer(7, 2)
    roof.roofwright.pitch = math.atan(2)
    assert f.place(marker) == approx((7, 2, 7))
    roof.roofwright.pitch = math.atan(0.1)
    assert marker.roofwright_dormer.refusal


@pytest.mark.parametrize("with_roof", [False, True])
def test_fittings_follow_a_house_that_is_moved_turned_and_scaled(with_roof):
    plan, roof = f.house(thickness=0.1)
    marker = f.add("chimney", 3, 2, width=1, depth=1)
    if with_roof:
        roof.parent = plan
    for name, value in (("location", (5, 9, 2)), ("rotation_euler", (0, 0, 2)), ("scale", [2] * 3)):
        setattr(plan, name, value)
        catch_up()
        seat = plan.matrix_world @ Vector((3, 2, 5)) + Vector((0, 0, 0.1 * 2**0.5))
        assert f.place(marker) == approx(seat[:], abs=1e-4)
        assert f.middle(roof, "CHIMNEY") == approx(seat[:2], abs=1e-4)
    if not with_roof:
        m.activate(plan)
        bpy.ops.object.transform_apply()
        catch_up()
        assert f.middle(roof, "CHIMNEY") == approx(seat[:2], abs=1e-4)


def test_moving_the_house_rebuilds_nothing_and_spares_hand_edits():
    plan, roof = f.house()
    f.dormer()
    m.move(roof, {0: (-1, -1, 3)})
    catch_up()
    roof.roofwright.problem, before = "", roof.data.roofwright.checksum
    plan.location.x = 30
    catch_up()
    assert (roof.location.x, roof.roofwright.problem) == (30, "")
    assert roof.data.roofwright.checksum == before


def test_markers_go_with_a_roof_that_is_moved_alone():
    _, roof = f.house()
    first = f.dormer(3, 1)
    roof.location = 20, 0, 4
    catch_up()
    assert f.place(first) == approx((23, 1, 8))
    assert f.place(f.dormer(29, 2)) == approx((29, 2, 9))
    assert m.volume(roof, base=7) == approx(f.ATTIC + 2 * f.DORMER)


@pytest.mark.parametrize("with_marker", [False, True])
def test_a_duplicated_house_has_fittings_of_its_own(with_marker):
    plan, roof = f.house()
    marker = f.dormer()
    plan.name, plan.rotation_euler.z = "Renamed", 1
    catch_up()
    f.select(plan, roof, *[marker] * with_marker)
    bpy.ops.object.duplicate()
    new_plan, new_roof = bpy.data.objects["Renamed.001"], bpy.data.objects["House Roof.001"]
    new_plan.location.x = new_roof.location.x = 30
    catch_up()
    (copy,) = new_plan.children
    assert f.place(copy) == approx((Vector(f.place(marker)) + Vector((30, 0, 0)))[:], abs=1e-4)
    assert [f.added(roof), f.added(new_roof)] == approx([f.DORMER] * 2, rel=1e-4)
    bpy.data.objects.remove(copy)
    catch_up()
    assert [f.added(roof), f.added(new_roof)] == approx([f.DORMER, 0], abs=1e-3)
    assert new_plan.children == ()


def test_a_marker_moves_between_the_roofs_of_one_plan():
    plan = m.add_plan(f.PLAN, m.moved(f.PLAN, 20))
    roofs = []
    for is_west in (True, False):
        m.edit(plan, lambda x, y, z: (x < 15) == is_west)  # noqa: B023
        roofs.append(m.generate(style="GABLE"))
    m.activate(roofs[1])
    marker = f.dormer(27, 1)
    for x, counts in ((27, [0, 1]), (7, [1, 0]), (25, [0, 1])):
        marker.location.x = x
        catch_up()
        assert [(m.volume(r) - f.ATTIC) / f.DORMER for r in roofs] == approx(counts, abs=1e-4)
        assert (f.place(marker), marker.roofwright_dormer.refusal) == (approx((x, 1, 1)), "")


def test_a_marker_on_a_joined_object_goes_with_that_object():
    m.extrude(m.add_plan(f.PLAN, name="House"), 6)
    garage = m.extrude(m.add_plan([(13, 2), (22, 2), (22, 8), (13, 8)], name="Garage"))
    roof = m.generate(style="GABLE", join=True, thickness=0.1)
    marker = f.add("chimney", 19, 4)
    garage.location.y = 1
    catch_up()
    assert (marker.parent, f.middle(roof, "CHIMNEY")) == (garage, approx((19, 5)))


def test_undo_and_redo():
    def state():
        catch_up()
        roof = bpy.data.objects["House Roof"]
        assert all(material.name for material in roof.data.materials)
        return [round(f.middle(roof, "CHIMNEY")[0], 3)] if roof.data.roofwright.masonry else []

    f.house(thickness=0.1)
    bpy.ops.ed.undo_push()
    marker = f.add("chimney", 3, 2)
    bpy.ops.ed.undo_push()
    marker.location.x = 9
    bpy.ops.ed.undo_push()  # before the live update, as in a window
    assert state() == [9]
    bpy.ops.object.delete()
    bpy.ops.ed.undo_push()
    assert state() == []
    for step, expected in zip(["undo"] * 3 + ["redo"] * 3, ([9], [3], [], [3], [9], [])):
        getattr(bpy.ops.ed, step)()
        assert state() == expected


def test_saving_a_second_press_and_a_new_roof_keep_them(tmp_path):
    f.house()
    f.dormer()
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "house.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "house.blend"))
    plan, roof, marker = (bpy.data.objects[name] for name in ("House", "House Roof", "Dormer"))
    assert (m.update(roof).rebuilt, f.place(marker)) == (0, approx((7, 1, 4)))
    for chosen in (marker, plan, roof):
        m.activate(chosen)
        bpy.ops.mesh.generate_roof(replace=True, join=chosen == plan)
        assert (f.added(roof), len(bpy.data.objects)) == (approx(f.DORMER, rel=1e-5), 3)
    bpy.data.objects.remove(roof)
    m.activate(plan)
    assert f.added(m.generate(style="GABLE")) == approx(f.DORMER, rel=1e-5)


def test_a_building_that_fails_keeps_its_last_roof_and_its_markers():
    plan = m.add_plan(f.PLAN, m.moved(f.PLAN, 20))
    roof = m.generate(style="GABLE")
    marker = f.dormer()
    m.move(plan, {2: (0, 10), 3: (14, 10)})
    catch_up()
    assert (m.volume(roof), bool(roof.roofwright.problem)) == (approx(2 * f.ATTIC + f.DORMER), True)
    m.move(plan, {3: (0, 10), 2: (14, 10)})
    catch_up()
    assert (roof.roofwright.problem, marker.roofwright_dormer.refusal) == ("", "")
    assert not handlers._state.due


@pytest.mark.parametrize("join", [False, True])
@pytest.mark.parametrize("trim", [{}, {"overhang": 0.4, "thickness": 0.15}], ids=["bare", "solid"])
@pytest.mark.parametrize("y", [0, 1], ids=["flush", "set back"])
def test_attach_keeps_them(join, trim, y):
    plan, roof = f.house(join=join, **trim)
    f.add("dormer", 3, y)
    f.add("skylight", 7, 2)
    f.add("chimney", 11, 5)
    wanted = [f.corners(roof, kind).max(axis=0) for kind in ("GLASS", "COPING")]
    bpy.ops.mesh.generate_roof(output="ATTACH", replace=True)
    assert bpy.data.objects[:] == [plan]
    found = [f.corners(plan, kind).max(axis=0) for kind in ("GLASS", "COPING")]
    assert (m.is_closed(plan), *found) == (True, *map(approx, wanted))
    assert {"Roof Glass", "Roof Frame", "Roof Chimney", "Roof Coping"} <= m.materials(plan).keys()


def test_attach_leaves_the_markers_that_are_still_of_use(capfd):
    plan, _ = f.house()
    refused, holder = f.dormer(3, 4.5), f.dormer(9, 1)
    bpy.ops.mesh.primitive_plane_add()
    bpy.context.object.parent = holder
    m.activate(plan)
    capfd.readouterr()
    bpy.ops.mesh.generate_roof(output="ATTACH", replace=True)
    assert '"Dormer" does not fit' in capfd.readouterr().out
    assert m.volume(plan) == approx(14 * 10 * 3 + f.ATTIC + f.DORMER)
    assert (refused.roofwright_dormer.version, holder.roofwright_dormer.version) == (2, 0)


@pytest.mark.parametrize("replace", [False, True])
def test_a_roof_that_outlasts_attach_keeps_its_fittings(replace):
    plan, roof = f.house()
    f.dormer()
    roof.modifiers.new("Mine", "WELD")
    bpy.ops.mesh.generate_roof(output="ATTACH", style="GABLE", replace=replace)
    assert m.volume(plan) == approx(14 * 10 * 3 + f.ATTIC + f.DORMER)
    roof.roofwright.plan = other = m.extrude(m.add_plan(f.PLAN))
    (marker,) = plan.children
    marker.parent = other
    catch_up()
    assert f.added(roof) == approx(f.DORMER, rel=1e-5)


@pytest.mark.parametrize("selected", ["Dormer", "House Roof"])
def test_attach_selects_the_plan_when_the_active_object_goes(selected):
    plan, _ = f.house()
    f.dormer()
    m.activate(bpy.data.objects[selected])
    bpy.ops.mesh.generate_roof(output="ATTACH", replace=True)
    assert (bpy.context.active_object, bpy.context.selected_objects) == (plan, [plan])


def test_without_replace_a_marker_stands_for_its_plan():
    plan, _ = f.house()
    f.dormer()
    second = m.generate(style="GABLE")
    assert (second.roofwright.plan, f.added(second)) == (plan, approx(f.DORMER, rel=1e-5))


def test_attach_passes_over_the_markers_of_another_roof(capfd):
    plan = m.add_plan(f.PLAN, m.moved(f.PLAN, 20))
    m.edit(plan, lambda x, y, z: x < 15)
    roof = m.generate(style="GABLE")
    m.activate(roof)
    marker = f.dormer()
    m.activate(plan)
    m.edit(plan, lambda x, y, z: x > 15)
    m.attach(replace=True)
    catch_up()
    assert "does not fit" not in capfd.readouterr().out
    assert (marker.roofwright_dormer.refusal, m.volume(roof)) == ("", approx(f.ATTIC + f.DORMER))


def test_attach_under_a_mirror_keeps_the_markers_and_says_what_shows(capfd):
    plan = m.extrude(m.add_plan(f.PLAN))
    m.edit(plan, lambda x, y, z: x == 0)
    bpy.ops.mesh.delete(type="FACE")
    m.activate(plan)
    plan.modifiers.new("Mirror", "MIRROR")
    m.generate(style="GABLE")
    f.dormer(7, 1), f.dormer(-4, 9)
    bpy.ops.mesh.generate_roof(output="ATTACH", replace=True)
    assert "of one half on both" in capfd.readouterr().out
    assert (len(plan.children), m.volume(plan)) == (2, approx(420 + f.ATTIC + f.DORMER))


def duplicated(*objects):
    """The copies of the house's plan and roof."""
    f.select(*objects)
    bpy.ops.object.duplicate()
    return bpy.data.objects["House.001"], bpy.data.objects["House Roof.001"]


def test_a_duplicate_gets_the_markers_that_were_not_selected():
    plan, roof = f.house()
    f.dormer(3, 1)
    new_plan, new_roof = duplicated(plan, roof, f.dormer(9, 1))
    catch_up()
    assert (len(new_plan.children), f.added(new_roof)) == (2, approx(2 * f.DORMER, rel=1e-5))


def test_a_duplicate_that_a_script_has_changed_gets_no_more():
    plan, roof = f.house()
    new_plan, _ = duplicated(plan, roof, f.dormer(3, 1), f.dormer(9, 1))
    new_plan.children[0].location.y = 9
    catch_up()
    assert (len(plan.children), len(new_plan.children)) == (2, 2)


def test_a_duplicate_that_is_saved_at_once_keeps_its_fittings(tmp_path):
    plan, roof = f.house()
    f.dormer()
    duplicated(plan, roof)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "two.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "two.blend"))
    catch_up()
    copy = bpy.data.objects["House Roof.001"]
    copy.roofwright.pitch = math.pi / 4
    assert f.added(copy) == approx(f.DORMER, rel=1e-5)


def test_a_duplicate_that_is_attached_at_once_keeps_its_fittings():
    plan, roof = f.house()
    f.dormer()
    copy, _ = duplicated(plan, roof)
    bpy.ops.mesh.generate_roof(output="ATTACH", replace=True)
    assert m.volume(copy) == approx(14 * 10 * 3 + f.ATTIC + f.DORMER)


def test_an_appended_earlier_version_does_not_bring_back_deleted_fittings(tmp_path):
    plan, _ = f.house()
    marker, path = f.dormer(), str(tmp_path / "earlier.blend")
    bpy.ops.wm.save_as_mainfile(filepath=path, copy=True)
    bpy.data.objects.remove(marker)
    catch_up()
    with bpy.data.libraries.load(path) as (source, target):
        target.objects = source.objects
    for obj in target.objects:
        bpy.context.scene.collection.objects.link(obj)
    catch_up()
    assert plan.children == ()


@pytest.mark.parametrize("is_moved", [False, True])
def test_applying_transforms_leaves_them_where_they_are(is_moved):
    plan, roof = f.house(thickness=0.1)
    markers = f.add("chimney", 3, 2), f.add("skylight", 9, 8), f.add("dormer", 40, 1)
    if is_moved:
        plan.location, plan.rotation_euler.z, plan.scale.x = (5, 9, 2), 1, 2
    catch_up()
    before = [approx(f.place(marker), abs=1e-4) for marker in markers]
    chimney = approx(f.middle(roof, "CHIMNEY"), abs=1e-4)
    f.select(plan, *markers)
    bpy.ops.object.transform_apply()
    catch_up()
    assert ([f.place(marker) for marker in markers], f.middle(roof, "CHIMNEY")) == (before, chimney)


def test_a_marker_may_be_put_at_the_origin():
    m.add_plan(m.moved(f.PLAN, -7, -2))
    roof = m.generate(style="GABLE", thickness=0.1)
    marker = f.add("chimney", 3, 1)
    marker.location += marker.delta_location  # on the slope, as after a click
    catch_up()
    marker.location = 0, 0, 0
    catch_up()
    assert f.middle(roof, "CHIMNEY") == approx((0, 0), abs=1e-5)
