"""Attach on half a house under a Mirror modifier gives half of the whole house's roof."""

import bmesh
import bpy
import numpy as np
import pytest
from blender import meshes as m

HALF_T = [(0, 0), (7, 0), (7, 5), (2, 5), (2, 11), (0, 11)]
WHOLE_T = [*HALF_T[1:-1], *((-x, y) for x, y in HALF_T[-2:0:-1])]


def half_house(ring, axes=(0,)):
    house = m.extrude(m.add_plan(ring))
    bm = bmesh.new()
    bm.from_mesh(house.data)
    inner = [f for f in bm.faces for axis in axes if all(v.co[axis] == 0 for v in f.verts)]
    bmesh.ops.delete(bm, geom=inner, context="FACES")
    bm.to_mesh(house.data)
    house.modifiers.new("Mirror", "MIRROR").use_axis = [axis in axes for axis in range(3)]
    return house


def applied(house):
    m.activate(house)
    bpy.ops.object.modifier_apply(modifier="Mirror")
    assert m.is_closed(house)
    return house


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
@pytest.mark.parametrize("options", [{}, {"style": "GABLE", "overhang": 0.4, "thickness": 0.15}])
def test_the_mirrored_roof_is_that_of_the_whole(options, mode):
    whole = m.extrude(m.add_plan(WHOLE_T))
    m.attach(**options)
    whole.select_set(False)
    house = half_house(HALF_T)
    if mode == "EDIT":
        m.edit(house, faces=m.top)
    m.attach(**options)
    assert m.points(house)[:, 0].min() == pytest.approx(0, abs=1e-6)
    assert m.volume(applied(house)) == pytest.approx(m.volume(whole), rel=1e-5)


def test_a_quarter_on_the_negative_side():
    house = half_house([(0, 0), (-5, 0), (-5, -2), (0, -2)], axes=(0, 1))
    m.attach()
    assert m.volume(applied(house)) == pytest.approx(120 + m.hip_volume(10, 4))


def test_a_mirror_object_gives_the_plane():
    house = half_house([(0, 0), (5, 0), (5, 4), (0, 4)])
    house.data.transform(np.array([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [3, 0, 0, 1]]))
    mirror = house.modifiers[0].mirror_object = bpy.data.objects.new("Mirror", None)
    bpy.context.scene.collection.objects.link(mirror)
    mirror.location.x = 3
    bpy.context.view_layer.update()
    m.attach()
    assert m.volume(applied(house)) == pytest.approx(120 + m.hip_volume(10, 4))


def test_a_refusal_leaves_the_half_as_it_was():
    m.mark(half_house(HALF_T), "roof_pitch", "EDGE", lambda x, y, z: 90)
    assert "never closes" in m.refusal(output="ATTACH")


def test_linked_duplicates_each_get_half_a_roof_and_one_that_is_not_selected_none():
    houses = [half_house([(0, 0), (5, 0), (5, 4), (0, 4)])]
    for y in (10, 20, 30):
        bpy.context.scene.collection.objects.link(copy := houses[0].copy())
        copy.location.y = y
        copy.select_set(y < 30)
        houses.append(copy)
    m.attach()
    assert len(houses[-1].data.polygons) == 5
    for house in houses[:-1]:
        assert m.volume(applied(house)) == pytest.approx(120 + m.hip_volume(10, 4))


def test_it_takes_the_place_of_a_separate_roof():
    house = half_house(HALF_T)
    m.generate()
    bpy.ops.mesh.generate_roof(replace=True, output="ATTACH")
    assert list(bpy.data.objects) == [house]


def test_it_does_not_mirror_the_roof_of_another_object():
    half_house(HALF_T)
    m.extrude(m.add_plan([(7, 0), (11, 0), (11, 4), (7, 4)]), 2.5)
    assert "apply it or set Output" in m.refusal(output="ATTACH", join=True)
