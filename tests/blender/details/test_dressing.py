"""The settings for details, and what they make."""

import math
from dataclasses import fields

import bpy
import numpy as np
import pytest
from blender import dressed as d
from blender import meshes as m
from mathutils import Vector
from pytest import approx
from trials import BY_TYPE

from roofwright.geom.details.coverings import COVERINGS
from roofwright.geom.details.options import DETAIL_OPTIONS
from roofwright.geom.details.result import Order
from roofwright.scene.actions.wall_picker import cast_ray
from roofwright.scene.live import update
from roofwright.scene.properties.details import COUNTS, LENGTHS
from roofwright.scene.properties.options import NAMES
from roofwright.scene.properties.starting import keep_values

USUAL = sorted(COVERINGS.keys() - {"NONE", "CUSTOM"})


def test_a_script_gets_no_details_unasked():
    m.add_plan(m.RECTANGLE)
    roof = m.generate()
    assert (roof.children, bpy.data.node_groups.keys()) == ((), [])


@pytest.mark.parametrize("covering", USUAL)
def test_whole_tiles_are_instances_on_the_slopes(covering):
    roof = d.house(covering=covering)
    order = roof.roofwright.order
    assert len(d.whole_tiles(roof)) == order.tiles - order.cut_tiles
    assert d.lies_on(roof) if covering != "STANDING_SEAM" else order.cut_tiles  # trays are cut
    # The model of the tile is not left at the origin.
    assert d.box(d.detail(roof, "COVERING")) == approx(m.bounds(roof), abs=0.3)
    assert [obj.name for obj in roof.children if obj.data.copy().validate()] == []


def test_the_order_agrees_with_the_roof():
    assert (COUNTS | LENGTHS).keys() == {own.name for own in fields(Order)}
    order = d.house(m.RECTANGLE).roofwright.order
    lengths = order.cap_length, order.gutter_length, order.bargeboard_length
    assert lengths == approx((10.8, 21.6, 4 * 2.4 * math.sqrt(2)), rel=1e-4)
    assert 1 < order.tiles / (21.6 * 2.4 * math.sqrt(2) / 0.3 / 0.34) < 1.2  # rows are rounded up


@pytest.mark.parametrize("name", DETAIL_OPTIONS)
def test_each_setting_changes_the_details_and_not_the_roof(name, monkeypatch):
    def looks(roof):
        return [d.shown_points(obj).sum().round(2) for obj in roof.children if obj.data.vertices]

    row, base = DETAIL_OPTIONS[name], {"eaves": "OPEN"}
    roof = d.house(m.RECTANGLE, **base)
    before, old = looks(roof), getattr(roof.roofwright, name)
    value = next(v for v in [*row.choices][1:] or BY_TYPE[row.type] if v != old)
    monkeypatch.setattr(update, "write_pieces", None)
    setattr(roof.roofwright, name, value)
    assert before != looks(roof) == looks(d.house(m.RECTANGLE, **base | {name: value}))


@pytest.mark.parametrize("join", [False, True])
@pytest.mark.parametrize("scale", [(1, 1, 1), (-1, 1, 1), (0.5, 2, 1)])
def test_downpipes_reach_the_foot_of_divided_walls(scale, join):
    ring = [*((x, 0) for x in range(10)), *((x, 4) for x in range(10, -1, -1))]
    plan = m.extrude(m.add_plan([*ring[:10], (10, 0), *ring[10:]]))
    plan.scale, plan.location, plan.rotation_euler.z = scale, (3, 4, 5), 0.4
    bpy.context.view_layer.update()
    roof = d.press(style="HIP", join=join)
    assert d.box(d.detail(roof, "GUTTERS"))[2] == approx(5, abs=1e-4)
    assert d.lies_on(roof)


def test_a_flat_plan_gets_no_downpipes():
    m.add_plan(m.RECTANGLE)
    order = d.press().roofwright.order
    assert (order.gutter_length, order.downpipes) == (approx(21.6), 0)


def test_sizes_follow_the_scenes_unit():
    in_metres = d.house(m.RECTANGLE).roofwright.order.tiles
    bpy.context.scene.unit_settings.scale_length = 0.01
    m.activate(m.extrude(m.add_plan([(100 * x, 100 * y) for x, y in m.RECTANGLE]), 300))
    assert d.press(overhang=40, thickness=15).roofwright.order.tiles == in_metres


def test_too_many_tiles_are_refused_and_the_roof_stays():
    roof = d.house([(0, 0), (9000, 0), (9000, 4000), (0, 4000)])
    assert f'in "{roof.name}", the roof would take' in roof.roofwright.details_problem
    assert "set Covering to None" in roof.roofwright.details_problem
    assert (roof.roofwright.problem, m.is_closed(roof)) == ("", True)
    assert not any(obj.data.vertices for obj in roof.children)
    roof.roofwright.covering_field = "NONE"
    assert (roof.roofwright.details_problem, roof.children) == ("", ())


@pytest.mark.parametrize("output", ["OBJECT", "ATTACH"])
def test_a_refused_covering_leaves_the_other_details(output, capfd):
    parent = d.house(m.RECTANGLE, covering="CUSTOM", output=output)
    assert "there is no tile" in capfd.readouterr().out
    filled = {obj.name.split()[-1] for obj in parent.children if obj.data.polygons}
    assert filled == {"Caps", "Gutters", "Boards"}


@pytest.mark.parametrize("turn", [0.3, math.pi / 2])
def test_a_tilted_roof_is_dressed_without_an_error(turn):
    m.add_plan(m.RECTANGLE).rotation_euler.x = turn
    m.edit(bpy.context.object, m.everything)
    d.press(eaves="BOXED", rafters=True)
    assert bpy.data.objects["Plan Roof"].roofwright.details_problem == ""


def test_one_choice_in_the_panel_dresses_a_roof():
    m.add_plan(m.RECTANGLE)
    link = m.generate().roofwright
    link.covering_field = "SLATE"
    assert (link.ridge_caps, link.gutters, link.bargeboards) == (True,) * 3
    link.gutters = False
    link.covering_field = "SHINGLE"
    assert (link.covering, link.ridge_caps, link.gutters) == ("SHINGLE", True, False)
    link.covering_field = "NONE"
    assert (link.id_data.children, link.order.tiles) == ((), 0)


def test_one_choice_dresses_the_next_roof_too():
    m.add_plan(m.RECTANGLE)
    view = bpy.context.window_manager.roofwright
    remembered = view.options
    try:
        remembered.covering = "SLATE"
        assert (view.options.gutters, view.options.ridge_caps) == (True, True)
    finally:
        keep_values()
        for name in NAMES:
            remembered.property_unset(name)


def test_a_saved_preset_carries_the_details(tmp_path, monkeypatch):
    monkeypatch.setenv("BLENDER_USER_SCRIPTS", str(tmp_path))
    tiles = d.house().roofwright.order.tiles
    bpy.ops.object.roof_preset_add(name="Tiled")
    (preset,) = tmp_path.glob("presets/roofwright/*.py")
    m.activate(m.add_plan(m.L_SHAPE))
    roof = m.generate()
    bpy.ops.script.execute_preset(filepath=str(preset), menu_idname="VIEW3D_PT_roof_presets")
    assert roof.roofwright.order.tiles == tiles


def test_a_custom_tile_keeps_its_materials_and_uvs_and_is_followed():
    tile = d.add_tile()
    m.extrude(m.add_plan(m.RECTANGLE))  # the tile is still selected, and gets no roof
    roof = d.press(covering="CUSTOM", tile="Tile")
    covering = d.detail(roof, "COVERING")
    assert (roof.roofwright.tile, "Tile Roof" in bpy.data.objects) == (tile, False)
    assert m.materials(covering).keys() == {"Rim", "Face"}
    uvs = [{own.uv[:] for own in obj.data.uv_layers["Glaze"].data} for obj in (tile, covering)]
    assert uvs[0] <= uvs[1]
    assert d.lies_on(roof)
    count, tile.scale.x = roof.roofwright.order.tiles, 0.15
    d.settle()
    assert roof.roofwright.order.tiles == approx(2 * count, rel=0.05)
    roof.roofwright.covering = "SLATE"
    assert covering.data.materials.keys() == ["Roof Slate"]


def test_a_missing_tile_is_named():
    m.add_plan(m.RECTANGLE)
    assert 'no mesh, curve or text "Slab"' in m.refusal(covering="CUSTOM", tile="Slab")
    link = d.press(covering="CUSTOM").roofwright
    assert "there is no tile" in link.details_problem
    link.tile = m.add_mesh([(0, 0)], [])
    assert "no width or no length" in link.details_problem


@pytest.mark.parametrize("join", [False, True])
def test_an_attached_roof_gets_details_where_a_separate_one_has_them(join):
    plan = m.extrude(m.add_plan(m.L_SHAPE))
    plan.location, plan.rotation_euler.z, plan.scale = (5, 1, 2), 0.5, (1.5, -1, 1)
    bpy.context.view_layer.update()
    roof = d.press(join=join)
    boxes = [d.box(d.detail(roof, name)) for name in ("COVERING", "GUTTERS")]
    m.activate(plan)
    d.press(join=join, output="ATTACH", replace=True)
    assert set(bpy.data.objects) == {plan, *plan.children}
    for name, box in zip(("COVERING", "GUTTERS"), boxes):
        assert d.box(d.detail(plan, name)) == approx(box, abs=0.02)


def test_details_are_no_plans():
    roof = d.house(join=True)
    names, plan = bpy.data.objects.keys(), roof.roofwright.plan
    bpy.ops.object.select_all(action="SELECT")
    bpy.ops.mesh.generate_roof(replace=True, join=True, covering="SLATE")
    m.activate(d.detail(roof, "GUTTERS"))  # by itself it stands for its roof
    bpy.ops.mesh.generate_roof(replace=True, seed=5)
    link = roof.roofwright
    assert (bpy.data.objects.keys(), link.plan, len(link.further_plans)) == (names, plan, 0)
    assert (link.covering, link.seed, link.gutters) == ("SLATE", 5, True)


def test_a_click_passes_through_the_tiles():
    roof = d.house(m.RECTANGLE)
    place, face, hit = cast_ray(bpy.context, Vector((5, 1, 20)), Vector((0, 0, -1)))
    assert (hit.original, m.values(roof, "roof_face_kind")[face]) == (roof, 0)
    assert place[:] == approx((5, 1, 4 + 0.15 * math.sqrt(2)), abs=1e-4)


def test_the_switch_hides_them_in_the_viewport_alone():
    roof = d.house()
    roof.roofwright.show_details = False
    roof.roofwright.rafters = True
    assert {(obj.visible_get(), obj.hide_render) for obj in roof.children} == {(False, False)}
    roof.roofwright.show_details = True
    assert all(obj.visible_get() for obj in roof.children)


@pytest.mark.parametrize("output", ["OBJECT", "ATTACH"])
def test_plain_meshes_look_the_same_and_stay(output):
    parent = d.house(output=output)
    covering = d.detail(parent, "COVERING")
    before = d.shown_points(covering)
    assert bpy.ops.object.roof_details_make_plain() == {"FINISHED"}
    assert np.sort(m.points(covering), axis=0) == approx(np.sort(before, axis=0), abs=1e-4)
    assert (len(covering.modifiers), covering.data.copy().validate()) == (0, False)
    assert len(set(m.values(covering, "roof_shade"))) > 500
    if output == "OBJECT":
        children, parent.roofwright.overhang = parent.children, 1
        assert (parent.children, len(covering.data.vertices)) == (children, len(before))
