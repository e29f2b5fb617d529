"""Files of every format open whole, and their roofs go on following their plans."""

import math
import shutil

import bpy
from blender import dressed, fitted
from blender import meshes as m
from pytest import approx


def opened(name, folder):
    bpy.ops.wm.open_mainfile(filepath=shutil.copy(m.ROOT / "tests/blender/files" / name, folder))
    return bpy.data.objects


def test_a_file_of_format_1_opens_and_updates(tmp_path):
    objects = opened("format_1.blend", tmp_path)
    house, shed = objects["House Roof"], objects["Sheds Roof"]
    link = house.roofwright
    assert (link.style, link.orientation, link.use_rake_overhang) == ("GABLE", "ALONG", True)
    assert (link.method, link.join) == ("AUTO", False)  # the file has neither
    assert [link.overhang, link.rake_overhang, link.thickness] == approx([0.5, 0.25, 0.15])
    before = m.volume(house)
    assert (m.update(house).failures, m.volume(house)) == ([], approx(before))
    assert (link.version, house.data.roofwright.quantities[1]) == (2, approx(1.328, abs=1e-3))

    m.move(objects["House"], {5: (16, 0, 3), 6: (16, 4, 3), 1: (16, 0), 2: (16, 4)})
    objects["Sheds"].scale.x = 2
    m.activate(house)
    shed.select_set(True)
    assert bpy.ops.object.roof_update() == {"FINISHED"}
    slope = math.tan(math.radians(30))
    top = 3 + 2 * slope + 0.15 * math.hypot(1, slope)
    assert m.bounds(house) == approx([-0.25, -0.5, 3 - slope / 2, 16.25, 4.5, top], abs=1e-5)
    # Of three 4 m squares, now 8 m long, the first has a marked gable and the second is a shed.
    assert m.volume(shed) == approx((m.hip_volume(8, 4) + 32) / 2 + 32 * 2 / 2)
    assert m.bounds(shed)[:2] == approx([0, 10])
    assert m.bounds(shed)[3] == approx(24)


def test_a_roof_of_format_1_takes_a_chimney(tmp_path):
    house = opened("format_1.blend", tmp_path)["House Roof"]
    slots = house.data.materials.keys()
    m.activate(house)
    fitted.add("chimney", 3, 2)
    assert house.data.materials.keys()[:-4] == slots
    assert ("Roof Chimney" in m.materials(house), m.is_closed(house)) == (True, True)


def test_a_file_of_format_2_opens_and_updates(tmp_path):
    objects = opened("format_2.blend", tmp_path)
    roof = objects["House Roof"]
    link = roof.roofwright
    assert (link.join, link.use_upright, link.level_eaves, link.ignore_steps) == (1, 1, 1, 0.25)
    assert [entry.plan.name for entry in link.further_plans] == ["Garage", "Chimney"]
    dormer, record = objects["Dormer"].roofwright_dormer, roof.data.roofwright
    assert (dormer.style, dormer.width, objects["Skylight"].roofwright_skylight.count) == (
        "HIP",
        2,
        2,
    )
    before = m.volume(roof), record.abutments, record.glazing, record.masonry
    assert min(before) > 0
    assert m.update(roof).failures == []
    assert (m.volume(roof), record.abutments, record.glazing, record.masonry) == approx(before)

    objects["Garage"].location.x = -1
    assert m.update(roof).failures == []
    # The south eave is 2 m higher, and the north one has an overhang of 1 m.
    assert m.bounds(roof) == approx([-0.5, -0.5, 1.5, 18.5, 9, 11], abs=1e-5)
    assert fitted.middle(roof, "CHIMNEY") == approx((15, 3))  # it stands on the garage
    assert (record.glazing, len(roof.data.materials)) == (approx(before[2], rel=1e-4), 8)


def test_the_details_in_a_file_of_format_2_go_on_following(tmp_path):
    roof = opened("format_2.blend", tmp_path)["House Roof"]
    link = roof.roofwright
    assert (link.covering, link.wear, link.seed, link.eaves) == ("CUSTOM", 0.5, 7, "OPEN")
    assert (link.gutter_shape, link.rafter_spacing, len(roof.children)) == ("BOX", 1.5, 6)
    assert link.tile.name == "Tile"
    assert len(dressed.whole_tiles(roof)) == link.order.tiles - link.order.cut_tiles > 0
    link.covering = "PLAIN_TILE"
    assert (link.details_problem, len(roof.children)) == ("", 6)
    assert len(dressed.whole_tiles(roof)) > 10000
    assert m.materials(dressed.detail(roof, "GUTTERS")).keys() == {"Copper"}
