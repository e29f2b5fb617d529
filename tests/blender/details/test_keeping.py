"""Details follow their roof through all that is done to it, and keep the user's work."""

import bpy
import pytest
from blender import dressed as d
from blender import fitted as f
from blender import meshes as m
from pytest import approx

import roofwright


def test_they_follow_an_edit_of_the_plan():
    roof = d.house(m.RECTANGLE)
    plan = roof.roofwright.plan
    m.activate(plan, "EDIT")
    points = enumerate(vertex.co for vertex in plan.data.vertices)
    m.move(plan, {index: (14, y, z) for index, (x, y, z) in points if x == 10})
    d.settle()
    assert roof.roofwright.order.gutter_length == approx(2 * 14.8)
    assert d.lies_on(roof)


@pytest.mark.parametrize("moved", ["plan", "roof", "both", "applied"])
def test_they_follow_a_transform(moved):
    roof = d.house()
    plan = roof.roofwright.plan
    for obj in {"plan": [plan], "roof": [roof]}.get(moved, [plan, roof]):
        obj.location, obj.rotation_euler.z, obj.scale = (3, 4, 5), 1, (1.5,) * 3
    d.settle()
    if moved == "applied":
        m.activate(roof)
        bpy.ops.object.transform_apply()
        d.settle()
    assert d.lies_on(roof)
    # Tiles keep their real size, unless it is the roof alone that was scaled.
    widths = (d.whole_tiles(roof)[:, :3, 0] ** 2).sum(axis=1) ** 0.5
    assert widths == approx(1.5 if moved == "roof" else 1, rel=0.1)


def test_with_live_update_off_they_wait_for_the_operator():
    roof = d.house()
    link = roof.roofwright
    link.live, link.gutters, link.covering = False, False, "SLATE"
    count = link.order.tiles
    assert link.order.gutter_length > 0
    m.activate(d.detail(roof, "CAPS"))
    bpy.ops.object.roof_update()
    assert (link.order.gutter_length, link.order.tiles > count) == (0, True)


def test_a_roof_without_its_plan_keeps_its_downpipes():
    link = d.house().roofwright
    count, link.plan = link.order.downpipes, None
    link.gutter_shape = "BOX"
    assert link.order.downpipes == count > 0


@pytest.mark.parametrize("linked", [False, True])
@pytest.mark.parametrize("with_details", [False, True])
def test_a_duplicate_has_its_own(with_details, linked):
    roof = d.house()
    d.detail(roof, "CAPS").data.materials[0] = bpy.data.materials.new("Mine")
    for obj in (roof.roofwright.plan, *(roof.children if with_details else ())):
        obj.select_set(True)
    bpy.ops.object.duplicate(linked=linked)
    copy, before = bpy.context.object, d.shown_points(d.detail(roof, "COVERING"))
    d.settle()
    assert len(copy.children) == len(roof.children) == 5
    copy.roofwright.covering = "SLATE"
    assert d.shown_points(d.detail(roof, "COVERING")) == approx(before)
    shown = [d.detail(own, "COVERING").active_material.name for own in (roof, copy)]
    assert shown == ["Roof Clay", "Roof Slate"]
    assert d.detail(copy, "CAPS").active_material.name == "Mine"
    assert d.lies_on(copy)


def test_they_go_with_their_roof_unless_they_are_edited():
    roof = d.house()
    roof.roofwright.plan.location.x, gutters = 30, d.detail(roof, "GUTTERS")
    d.settle()
    m.move(gutters, {0: (1, 2, 3)})
    before = m.bounds(gutters)
    bpy.ops.object.delete()
    d.settle()
    assert bpy.data.objects.keys() == ["Plan", "Plan Roof Gutters"]
    assert m.bounds(gutters) == approx(before)


def test_a_copy_of_one_is_the_users():
    roof = d.house()
    m.activate(d.detail(roof, "GUTTERS"))
    bpy.ops.object.duplicate()
    d.settle()
    copy, roof.roofwright.gutters = bpy.context.object, False
    assert (d.detail(roof, "GUTTERS"), any(copy.lock_location)) == (copy, False)


@pytest.mark.parametrize(("operator", "count"), [("delete", 1), ("duplicate", 13)])
def test_what_the_timer_does_after_an_undo_step_is_undone_with_it(operator, count):
    bpy.ops.ed.undo_push()
    d.house()
    bpy.ops.ed.undo_push()
    getattr(bpy.ops.object, operator)()
    bpy.ops.ed.undo_push()
    for _ in range(2):
        d.settle()
        assert len(bpy.data.objects) == count
        bpy.ops.ed.undo()
        d.settle()
        assert (len(bpy.data.objects), d.lies_on(bpy.data.objects["Plan Roof"])) == (7, True)
        bpy.ops.ed.redo()


def test_a_deleted_one_stays_away_until_the_roof_is_updated():
    roof = d.house()
    m.activate(d.detail(roof, "GUTTERS"))
    bpy.ops.object.delete()
    roof.roofwright.plan.scale.x = 2
    d.settle()
    assert "Plan Roof Gutters" not in bpy.context.scene.objects
    m.activate(roof)
    bpy.ops.object.roof_update()
    assert bpy.context.scene.objects["Plan Roof Gutters"].data.polygons


def test_one_that_is_taken_from_its_roof_is_left_alone():
    roof = d.house()
    gutters = d.detail(roof, "GUTTERS")
    gutters.parent, count = None, len(gutters.data.vertices)
    roof.roofwright.gutters = False
    bpy.ops.object.delete()
    d.settle()
    assert len(bpy.data.objects["Plan Roof Gutters"].data.vertices) == count


@pytest.mark.parametrize("edit", ["vertex", "group", "material"])
def test_an_edit_by_hand_stays_until_it_is_discarded(edit):
    roof = d.house()
    link, caps = roof.roofwright, d.detail(roof, "CAPS")
    if edit == "vertex":
        m.move(caps, {0: (1, 2, 3)})
    elif edit == "group":
        caps.vertex_groups.new()
    else:
        caps.data.materials.append(bpy.data.materials.new("Moss"))
        caps.data.polygons[0].material_index = 1
    before, link.overhang = m.points(caps), 1
    assert m.points(caps) == approx(before)
    assert link.details_problem.startswith(f'in "{caps.name}", the detail has been edited by hand')
    assert d.lies_on(roof)
    bpy.ops.object.roof_update(overwrite=True)
    assert (link.details_problem, m.bounds(caps)[3]) == ("", approx(11, abs=0.1))
    link.overhang = 0.5
    assert link.details_problem == ""


def test_discarding_edits_brings_back_the_whole_tiles_after_their_modifier_was_applied():
    roof = d.house()
    before = d.whole_tiles(roof)
    m.activate(d.detail(roof, "COVERING"))
    bpy.ops.object.convert(target="MESH")
    bpy.ops.object.roof_update(overwrite=True)
    assert d.whole_tiles(roof) == approx(before)


def test_plain_ones_stay_in_place_when_their_roof_is_deleted():
    roof = d.house()
    plan, gutters = roof.roofwright.plan, d.detail(roof, "GUTTERS")
    plan.location, plan.rotation_euler.z, plan.scale.x = (30, 4, 5), 1, 2
    d.settle()
    before = d.box(gutters)
    bpy.ops.object.roof_details_make_plain()
    assert d.box(gutters) == approx(before, abs=1e-4)
    bpy.ops.object.delete()
    d.settle()
    assert d.box(gutters) == approx(before, abs=1e-4)


def test_they_follow_a_dormer():
    roof = d.house(f.PLAN)
    marker = f.dormer()
    before = d.box(d.detail(roof, "FLASHING"))
    marker.location.x += 2
    d.settle()
    assert d.box(d.detail(roof, "FLASHING")) - before == approx([2, 0, 0] * 2, abs=1e-4)


def test_a_look_in_edit_mode_is_no_edit():
    roof = d.house()
    m.activate(d.detail(roof, "COVERING"), "EDIT")
    m.activate(roof)
    roof.roofwright.overhang = 1
    assert roof.roofwright.details_problem == ""


def test_a_chosen_material_outlasts_other_settings():
    roof = d.house()
    link, covering = roof.roofwright, d.detail(roof, "COVERING")
    covering.active_material = bpy.data.materials.new("Glazed")
    for link.covering in ("SLATE", "NONE", "PLAIN_TILE"):
        assert covering.data.materials.keys() == ["Glazed"]
        assert bool(covering.data.vertices) == (link.covering != "NONE")
    assert d.detail(roof, "CAPS").data.materials.keys() == ["Roof Clay"]


def test_undo_and_redo():
    m.extrude(m.add_plan(m.RECTANGLE))
    counts = []
    bpy.ops.ed.undo_push()
    m.generate()
    for covering in ("NONE", "PANTILE", "SLATE"):
        link = bpy.data.objects["Plan Roof"].roofwright
        link.covering_field = covering
        counts.append(link.order.tiles - link.order.cut_tiles)
        bpy.ops.ed.undo_push()
    for step, count in zip(("undo", "undo", "redo", "redo"), (counts[i] for i in (1, 0, 1, 2))):
        getattr(bpy.ops.ed, step)()
        d.settle()
        roof = bpy.data.objects["Plan Roof"]
        assert (len(d.whole_tiles(roof)) if roof.children else 0) == count
        assert (len(bpy.data.objects), roof.roofwright.details_problem) == (7 if count else 2, "")


def test_a_file_shows_them_without_the_extension(tmp_path):
    before, path = d.whole_tiles(d.house()), str(tmp_path / "house.blend")
    bpy.ops.wm.save_as_mainfile(filepath=path)
    roofwright.unregister()
    try:
        bpy.ops.wm.open_mainfile(filepath=path)
        assert d.whole_tiles(bpy.data.objects["Plan Roof"]) == approx(before)
        bpy.ops.wm.save_as_mainfile(filepath=path)
    finally:
        roofwright.register()
    bpy.ops.wm.open_mainfile(filepath=path)
    roof = bpy.data.objects["Plan Roof"]
    roof.roofwright.overhang = 1
    assert (roof.roofwright.details_problem, len(roof.children)) == ("", 5)
    assert len(d.whole_tiles(roof)) > len(before)
