"""Every option that Blender shows reaches the roof, by each way that there is to set it."""

import math
from typing import get_args

import bpy
import pytest
from blender import meshes as m
from trials import BY_TYPE, RINGS, trials

from roofwright.cli.main import main
from roofwright.geom import build_roof
from roofwright.geom.choices import STYLES
from roofwright.geom.option_row import Group
from roofwright.geom.options import OPTIONS, TOWN_OPTIONS
from roofwright.operators.layout import applies
from roofwright.scene.properties.settings import SHOWN

SAMPLE = m.ROOT / "examples/town.geojson"
# Every method gives the same roof, and actions/test_options.py tells them apart.
SHAPING = sorted(SHOWN.keys() & OPTIONS.keys() - {"method"})
READING = sorted(SHOWN.keys() - OPTIONS.keys() - {"match_walls"})  # that one moves no vertex


def in_blender(options):
    is_angle = {name: SHOWN[name].type in ("PITCH", "ANGLE") for name in options}
    return {name: math.radians(v) if is_angle[name] else v for name, v in options.items()}


def generated(rings, options):
    m.activate(m.add_plan(*rings))
    return m.points(m.generate(**in_blender(options))).tolist()


def edited(rings, options):
    m.activate(m.add_plan(*rings))
    roof = m.generate()
    for name, value in in_blender(options).items():
        setattr(roof.roofwright, name, value)
        if SHOWN[name].switch:
            setattr(roof.roofwright, f"use_{name}", True)
    return m.points(roof).tolist()


@pytest.mark.parametrize("way", [generated, edited])
@pytest.mark.parametrize("name", SHAPING)
def test_the_option_changes_a_roof(way, name):
    pairs = [*trials(name, SHOWN[name])]
    assert any(way(rings, a) != way(rings, b) for rings in RINGS for a, b in pairs)


@pytest.mark.parametrize("name", READING)
def test_the_option_changes_how_a_plan_is_read(name):
    plan = m.add_tiles([(x, y) for x in range(3) for y in range(3) if (x, y) != (1, 1)])
    plan.modifiers.new("Array", "ARRAY").relative_offset_displace = 1, 0, 0
    plan.modifiers["Array"].use_constant_offset = True
    plan.modifiers["Array"].constant_offset_displace = 0, 0, 1
    plan.rotation_euler.y = 0.2 * (name == "use_upright")
    roofs = []
    for options in ({}, {name: not SHOWN[name].default}):
        m.activate(plan)
        roofs.append(m.points(m.generate(**options)).tolist())
    assert roofs[0] != roofs[1]


@pytest.mark.parametrize("name", TOWN_OPTIONS)
def test_the_option_changes_a_town(name, tmp_path):
    texts, meshes = [], []
    for value in (0, 0.7):
        flag = "--" + name.replace("_", "-")
        assert main([str(SAMPLE), "-o", str(tmp_path / "town.obj"), flag, str(value)]) == 0
        texts.append((tmp_path / "town.obj").read_text("utf-8"))
        bpy.ops.wm.read_homefile(use_empty=True)
        bpy.ops.import_scene.building_footprints(filepath=str(SAMPLE), **{name: value})
        meshes.append([m.points(obj).tolist() for obj in bpy.data.objects])
    assert texts[0] != texts[1]
    assert meshes[0] != meshes[1]


def test_every_option_is_in_a_known_group_and_applies_to_some_style():
    assert {row.group for row in SHOWN.values()} == set(get_args(Group))
    assert [name for name, row in SHOWN.items() if row.group == "TOP"] == ["style", "pitch"]
    m.add_plan(m.RECTANGLE)
    settings, shown = m.generate().roofwright, set()
    for settings.style in STYLES:
        shown |= {name for name in SHOWN if applies(settings, name)}
    assert shown == SHOWN.keys()


@pytest.mark.parametrize("style", STYLES)
def test_a_style_shows_the_options_that_change_it(style):
    for name, row in SHOWN.items():
        if row.styles and style not in row.styles:
            value = BY_TYPE.get(row.type, list(row.choices))[-1]
            roofs = [build_roof(RINGS[0], style=style, **more) for more in ({}, {name: value})]
            assert roofs[0].vertices.tolist() == roofs[1].vertices.tolist(), name
