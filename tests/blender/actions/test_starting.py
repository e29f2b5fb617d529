"""What the panel starts with, the presets that come with it, and pitches in other units."""

import math

import bpy
import numpy as np
import pytest
from blender import meshes as m

from roofwright.scene.properties.options import NAMES
from roofwright.scene.properties.presets import PRESETS
from roofwright.scene.properties.starting import keep_values


def box(length, width):
    return m.extrude(m.add_plan([(0, 0), (length, 0), (length, width), (0, width)]), width)


def shown():
    return bpy.context.window_manager.roofwright.options


def press():
    """As the button does."""
    return m.generate(**{name: getattr(shown(), name) for name in NAMES})


@pytest.fixture(autouse=True)
def as_blender_starts(empty_scene):
    def forget():
        keep_values()
        remembered = bpy.context.window_manager.operator_properties_last("mesh.generate_roof")
        for name in NAMES:
            remembered.property_unset(name)

    forget()
    yield
    forget()


@pytest.mark.parametrize(
    ("width", "unit", "overhang"),
    [(2, 1, 0.16), (8, 1, 0.4), (60, 1, 0.4), (800, 0.01, 40), (8000, 1, 320)],
)
def test_the_trim_suits_the_plan(width, unit, overhang):
    bpy.context.scene.unit_settings.scale_length = unit
    box(1.5 * width, width)
    assert shown().join
    assert shown().overhang == pytest.approx(overhang)
    assert shown().thickness == pytest.approx(overhang * 0.375)


@pytest.mark.parametrize("count", [2, 4])
def test_a_town_is_not_taken_for_one_huge_house(count):
    m.add_plan(*(m.tile(80 * i, 80 * i, 8) for i in range(count)))
    assert shown().overhang == pytest.approx(0.4)


def test_what_the_user_has_typed_stays_and_the_rest_follows_the_plan():
    small = box(2, 2)
    shown().overhang = 0.3
    small.select_set(False)
    box(12, 8)
    assert (shown().overhang, shown().thickness) == pytest.approx((0.3, 0.15))


def test_a_script_keeps_the_released_defaults():
    box(10, 4)
    assert shown().overhang > 0
    assert m.volume(m.generate(), 4) == pytest.approx(m.hip_volume(10, 4))


@pytest.mark.parametrize("is_built_first", [False, True])
def test_a_mansard_on_a_deep_block_is_low(is_built_first):
    box(40, 20)
    if is_built_first:
        roof = press()
        roof.roofwright.style_field = "MANSARD"
    else:
        shown().style = "MANSARD"
        roof = press()
    assert 4 < m.points(roof)[:, 2].max() - 20 < 5.5
    roof.roofwright.style_field = "HIP"
    assert roof.roofwright.pitch == pytest.approx(math.radians(45))


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_is_the_same_roof_before_and_after_the_press_and_suits_a_model(name):
    plans, boxes = [], []
    for width in (4, 2):
        for obj in bpy.data.objects:
            obj.select_set(False)
        plans.append(box(1.5 * width, width))
        if width == 4:
            bpy.ops.object.roof_preset_apply(preset=name)
        roof = press()
        if width == 2:
            roof.roofwright.ridge_height = 9
            bpy.ops.object.roof_preset_apply(preset=name)
        assert (roof.roofwright.style, roof.roofwright.problem) == (PRESETS[name].style, "")
        assert m.is_closed(roof) == (name != "LOW_POLY")
        boxes.append(np.ptp(m.points(roof), axis=0) / width)
    assert boxes[0] == pytest.approx(boxes[1], rel=0.02)


def test_every_pitch_has_a_field_in_each_unit():
    box(10, 4)
    for options in (shown(), press().roofwright):
        assert options.second_pitch_percent == 0
        options.pitch_rise, options.second_pitch_percent = 6, 200
        assert (options.pitch, options.second_pitch) == pytest.approx(np.arctan([0.5, 2]))
        options.second_pitch_rise = 0
        assert options.second_pitch == 0
