"""Styles, overhang and thickness, and what comes with a roof: UVs, materials, quantities."""

import math
from collections import Counter

import bpy
import numpy as np
import pytest
from blender import meshes as m
from pytest import approx

from roofwright.geom import EdgeKind, FaceKind, build_roof
from roofwright.geom.choices import OFFERED_STYLES, STYLES
from roofwright.geom.jobs import run_job
from roofwright.panels.sidebar import measured
from roofwright.scene.actions.generate import generate_job
from roofwright.scene.properties.settings import Settings

RING = [(x, y) for x in range(3) for y in range(3) if (x, y) != (1, 1)]
ROOT_2 = math.sqrt(2)


@pytest.mark.parametrize(
    ("options", "volume"),
    [
        ({"style": "GABLE"}, m.GABLED),
        ({"style": "GABLE", "orientation": "ACROSS"}, 40 * 5 / 2),
        ({"style": "HALF_HIP", "break_height": 1}, m.GABLED - 2 / 3),
        ({"style": "SHED"}, 40 * 4 / 2),
        ({"style": "SHED", "direction": 0}, 40 * 10 / 2),
        ({"style": "SHED", "direction": 0, "use_direction": False}, 40 * 4 / 2),
        ({"style": "PYRAMID", "ridge_height": 3}, 40),
        ({"style": "GAMBREL", "second_pitch": math.atan(2), "break_height": 2}, 10 * (6 + 1)),
        ({"style": "FLAT", "overhang": 0.5, "thickness": 0.2}, 11 * 5 * 0.2),
        ({"overhang": 0.5, "thickness": 0.1}, 11 * 5 * 0.1 * ROOT_2),
    ],
)
def test_the_options_reach_the_engine(options, volume):
    m.add_plan(m.RECTANGLE)
    roof = m.generate(**options)
    assert m.volume(roof) == approx(volume, rel=1e-5)
    assert m.update(roof).rebuilt == 0  # the stored settings are the operator's


@pytest.mark.parametrize(("options", "rake"), [({}, 0.5), ({"rake_overhang": 0}, 0)])
def test_rakes_overhang_as_the_eaves_do_unless_told(options, rake):
    m.add_plan(m.RECTANGLE)
    roof = m.generate(style="GABLE", overhang=0.5, **options)
    assert m.bounds(roof) == approx([-rake, -0.5, -0.5, 10 + rake, 4.5, 2], abs=1e-5)


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("cells", [[(0, 0), (1, 0), (2, 0), (0, 1)], RING], ids=["L", "court"])
def test_every_style_is_solid_and_keeps_a_building_closed(style, cells):
    for options in (
        {},
        {"overhang": 0.4},
        {"thickness": 0.15},
        {"overhang": 0.4, "thickness": 0.15},
    ):
        house = m.extrude(m.add_tiles(cells))
        m.activate(house)
        if "thickness" in options:
            assert m.is_closed(m.generate(style=style, **options))
            m.activate(house)
        m.attach(style=style, **options)
        assert m.is_closed(house)
        assert m.volume(house) >= len(cells) * 48 - 1e-3


@pytest.mark.parametrize("chosen", [{"faces": m.top}, {"edges": m.top}])
def test_a_flat_roof_takes_the_place_of_the_very_same_face(chosen):
    house = m.extrude(m.add_plan(m.L_SHAPE))
    m.edit(house, **chosen)
    m.attach(style="FLAT")
    assert m.is_closed(house)
    assert (len(house.data.vertices), m.volume(house)) == (12, approx(64 * 3))
    assert m.materials(house) == {None: 7, "Roof Flat": 1}


def test_terraces_stay_closed_where_both_roofs_cut_their_shared_wall():
    house = m.extrude(m.add_tiles([(0, 0), (1, 0)]))
    m.attach(style="BARREL", individual=True, thickness=0.2)
    assert m.is_closed(house)


def test_a_note_is_reported_and_names_no_failure():
    m.add_tiles(RING)
    outcome = run_job(
        generate_job(bpy.context.selected_objects, Settings("PYRAMID"), bpy.context.scene)
    )
    assert (outcome.failures, len(outcome.notes)) == ([], 1)
    (roof,) = outcome.created
    assert m.volume(roof) == approx(128)
    assert "pyramid" in roof.data.roofwright.notes
    roof.roofwright.ignore_holes = True
    assert roof.data.roofwright.notes == ""


def test_an_edge_with_a_kind_or_a_pitch_overrides_the_style():
    plan = m.add_plan(m.RECTANGLE)
    roof = m.generate(style="GABLE")
    m.activate(plan)
    m.edit(plan, edges=lambda x, y, z: x == 0)
    for mark, volume in (
        (lambda: bpy.ops.mesh.roof_set_kind(kind="HIP"), (m.HIP + m.GABLED) / 2),
        (lambda: bpy.ops.mesh.roof_set_kind(kind="STYLE"), m.GABLED),
        (lambda: bpy.ops.mesh.roof_set_pitch(), (m.HIP + m.GABLED) / 2),
        (lambda: bpy.ops.mesh.roof_set_kind(kind="GABLE"), m.GABLED),
        (lambda: bpy.ops.mesh.roof_mark_gable(clear=True), (m.HIP + m.GABLED) / 2),
        (lambda: bpy.ops.mesh.roof_mark_gable(), m.GABLED),
        (lambda: bpy.ops.mesh.roof_set_kind(kind="HIP"), (m.HIP + m.GABLED) / 2),
    ):
        mark()
        bpy.ops.object.roof_update()
        assert m.volume(roof) == approx(volume)


def test_a_face_pitch_leaves_the_gables_to_the_style():
    m.mark(m.add_plan(m.RECTANGLE), "roof_face_pitch", "FACE", lambda x, y, z: 30)
    assert m.pitches(m.generate(style="GABLE")) == approx([30, 30, 90, 90])


def test_face_attributes_override_the_settings_of_each_footprint():
    plan = m.add_plan(*(m.moved(m.RECTANGLE, 20 * i) for i in range(4)))
    for name, kind, values in (
        ("roof_style", "INT", (0, 2, 7, 2)),
        ("roof_ridge_height", "FLOAT", (4, 0, 0, 0)),
        ("roof_direction", "FLOAT", (0, 0, 360, 0)),
        ("roof_orientation", "INT", (0, 0, 0, 2)),
    ):
        plan.data.attributes.new(name, kind, "FACE").data.foreach_set("value", values)
    roof = m.generate()
    assert m.volume(roof) == approx(2 * m.HIP + m.GABLED + 200 + 100)
    assert m.points(roof)[m.points(roof)[:, 2] > 9, 0].tolist() == [40, 40]
    plan.data.attributes["roof_style"].data[1].value = 1
    assert m.update(roof).rebuilt == 1
    assert m.volume(roof) == approx(3 * m.HIP + 300)


def test_neighbours_of_different_parts_are_separate_footprints():
    plan = m.add_tiles([(0, 0), (1, 0), (2, 0)])
    m.mark(plan, "roof_part", "FACE", lambda x, y, z: x > 8, "INT")
    assert m.volume(m.generate()) == approx(m.hip_volume(8, 4) + m.hip_volume(4, 4))


@pytest.mark.parametrize(
    ("name", "domain", "kind", "value"),
    [
        ("roof_style", "FACE", "INT", len(OFFERED_STYLES) + 1),
        ("roof_kind", "EDGE", "INT", -1),
        ("roof_ridge_height", "FACE", "FLOAT", -2),
        ("roof_direction", "FACE", "FLOAT", math.nan),
    ],
)
def test_an_override_out_of_range_is_refused(name, domain, kind, value):
    m.mark(m.add_plan(m.RECTANGLE), name, domain, lambda x, y, z: value, kind)
    assert f"{name} is out of range; change {value:g} to" in m.refusal()


@pytest.mark.parametrize("output", ["OBJECT", "ATTACH"])
@pytest.mark.parametrize("flip", [1, -1])
def test_uvs_are_in_metres_and_the_attributes_name_each_part(output, flip):
    bpy.context.scene.unit_settings.scale_length = 0.5
    plan = m.add_plan(m.RECTANGLE)
    plan.scale.x = flip
    bpy.ops.mesh.generate_roof(style="GABLE", output=output)
    roof = bpy.context.active_object
    mesh, kinds = roof.data, m.values(roof, "roof_face_kind")
    assert sorted(zip(kinds, m.values(roof, "roof_slope"))) == approx(
        np.array([(FaceKind.SLOPE, 45)] * 2 + [(FaceKind.GABLE, 90)] * 2)
    )
    for face in (face for face in mesh.polygons if kinds[face.index] == FaceKind.SLOPE):
        u, v = np.array([mesh.uv_layers[0].data[i].uv for i in face.loop_indices]).T
        assert np.ptp(u) == approx(5)
        assert v == approx(m.points(roof)[list(face.vertices), 2] * ROOT_2 / 2)
    lengths = Counter()
    for edge, kind in zip(mesh.edges, m.values(roof, "roof_edge_kind")):
        lengths[kind] += math.dist(*m.points(roof)[list(edge.vertices)])
    expected = {EdgeKind.RIDGE: 10, EdgeKind.EAVE: 20, EdgeKind.RAKE: 8 * ROOT_2, EdgeKind.NONE: 8}
    assert lengths == approx(expected)
    if output == "OBJECT":
        for face, edge in zip(mesh.polygons, m.values(roof, "roof_source_edge")):
            ends = m.points(plan)[list(plan.data.edges[edge].vertices)].tolist()
            assert all(end in m.points(roof)[list(face.vertices)].tolist() for end in ends)


def test_default_materials_are_made_once():
    for _ in range(2):
        m.activate(m.add_plan(m.RECTANGLE))
        roof = m.generate(style="GABLE", max_height=1)
    assert m.materials(roof) == {"Roof Tiles": 2, "Roof Gable": 2, "Roof Flat": 1}
    assert len(bpy.data.materials) == 4
    house = m.extrude(m.add_plan(m.RECTANGLE))
    m.activate(house)
    m.attach(style="GABLE", overhang=0.4, thickness=0.1)
    assert m.materials(house).keys() == {None, "Roof Tiles", "Roof Trim"}
    assert m.materials(house)[None] == 5 + 2  # the gables are as bare as their walls
    assert len(bpy.data.materials) == 4


def test_quantities():
    m.add_plan(m.RECTANGLE, m.moved(m.L_SHAPE, 20))
    roof = m.generate()
    hip = 2 * math.sqrt(3)
    expected = [104 * ROOT_2, 2, 6 + 12, 9 * hip, hip, 28 + 40, 0]
    assert roof.data.roofwright.quantities[:] == approx(expected)
    options = {"style": "GAMBREL", "overhang": 0.5, "thickness": 0.25}
    m.activate(m.add_plan(m.L_SHAPE))
    found = m.generate(**options).data.roofwright.quantities[:]
    assert found == approx(build_roof([m.L_SHAPE], **options).quantities, rel=1e-5)


def test_quantities_are_worded_in_the_scenes_units():
    units = bpy.context.scene.unit_settings
    assert measured(1234.5, 2, units) == "1,234.50 m²"
    units.system = "IMPERIAL"
    assert measured(3.048, 1, units) == "10.00 ft"


def test_a_preset_is_saved_and_applied(tmp_path, monkeypatch):
    monkeypatch.setenv("BLENDER_USER_SCRIPTS", str(tmp_path))
    m.add_plan(m.RECTANGLE)
    m.generate(style="GABLE", pitch=math.radians(30))
    assert bpy.ops.object.roof_preset_add(name="Barn") == {"FINISHED"}
    (preset,) = tmp_path.glob("presets/roofwright/*.py")
    m.activate(m.add_plan(m.RECTANGLE))
    roof = m.generate()
    bpy.ops.script.execute_preset(filepath=str(preset), menu_idname="VIEW3D_PT_roof_presets")
    assert m.pitches(roof) == approx([30, 30, 90, 90])


@pytest.mark.parametrize(
    ("unit", "value"), [("degrees", math.atan(0.5)), ("percent", 50), ("rise", 6)]
)
def test_the_active_edges_pitch_in_each_unit(unit, value):
    plan = m.add_plan(m.RECTANGLE)
    roof = m.generate()
    m.activate(plan)
    m.edit(plan, edges=lambda x, y, z: x == 5)
    assert plan.data.roofwright_percent == approx(100)
    setattr(plan.data, f"roofwright_{unit}", value)
    assert [plan.data.roofwright_percent, plan.data.roofwright_rise] == approx([50, 6], rel=1e-5)
    m.update(roof)
    assert m.height(roof) == approx(1, rel=1e-5)
    roof.roofwright.pitch_rise = 3
    assert roof.roofwright.pitch == approx(math.atan(0.25))
