"""Curves, text and modifiers as plans."""

import math

import bpy
import numpy as np
import pytest
from blender import meshes as m
from pytest import approx

from roofwright.scene.live.handlers import catch_up


def add_curve(*rings, fill="BOTH"):
    curve = bpy.data.curves.new("Curve", "CURVE")
    curve.dimensions, curve.fill_mode = "2D", fill
    for ring in rings:
        spline = curve.splines.new("POLY")
        spline.points.add(len(ring) - 1)
        spline.use_cyclic_u = True
        for point, place in zip(spline.points, ring):
            point.co = (*place, 0, 1)
    obj = bpy.data.objects.new("Curve", curve)
    bpy.context.scene.collection.objects.link(obj)
    m.activate(obj)
    return obj


@pytest.mark.parametrize(("fill", "extrusion"), [("BOTH", 0), ("NONE", 0), ("BOTH", 1)])
def test_a_curve_with_a_hole_is_followed(fill, extrusion):
    curve = add_curve(m.tile(0, 0, 12), m.tile(1, 1), fill=fill)
    curve.data.extrude = extrusion
    roof = m.generate()
    assert m.volume(roof, base=extrusion) == approx(128)
    curve.data.splines.remove(curve.data.splines[1])
    catch_up()
    assert m.volume(roof, base=extrusion) == approx(m.hip_volume(12, 12))


@pytest.mark.parametrize("upright", [False, True])
def test_text_is_chiselled_on_its_front(upright):
    bpy.ops.object.text_add(rotation=(math.pi / 2 * upright, 0, 0))
    text = bpy.context.object
    text.data.body, text.data.resolution_u = "Boat", 4
    roof = m.generate(individual=True)
    text.data.body = "Roof 8"
    area = sum(face.area for face in text.to_mesh().polygons)
    text.data.extrude = 0.1
    catch_up()
    assert roof.roofwright.problem == ""
    assert sum(face.area for face in roof.data.polygons) == approx(area * math.sqrt(2), rel=1e-3)
    assert (m.points(roof) @ ((0, -1, 0) if upright else (0, 0, 1))).min() == approx(0.1, abs=1e-5)


def test_curves_that_cannot_be_roofed():
    curve = add_curve(m.RECTANGLE)
    assert "convert it to a mesh" in m.refusal(output="ATTACH")
    curve.data.splines[0].use_cyclic_u = False
    assert "the edges do not close; close the curve" in m.refusal()
    curve.data.splines.clear()
    assert "there is no outline" in m.refusal()


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_mirror_and_array_carry_the_marks(mode):
    plan = m.add_plan(m.RECTANGLE, m.moved(m.tile(0, 0), 30))
    m.mark(plan, "roof_pitch", "EDGE", lambda x, y, z: 90 * (x == 10))
    plan.modifiers.new("Mirror", "MIRROR")
    array = plan.modifiers.new("Array", "ARRAY")
    array.relative_offset_displace = 0, 2, 0
    if mode == "EDIT":
        m.edit(plan, lambda x, y, z: x < 20)
    row = 2 * m.GABLED + (mode == "OBJECT") * 2 * m.hip_volume(4, 4)
    roof = m.generate()
    assert m.volume(roof) == approx(2 * row)
    array.count = 3
    catch_up()
    assert m.volume(roof) == approx(3 * row)
    roof.roofwright.use_modifiers = False
    assert m.volume(roof) == approx((row - m.GABLED + m.HIP) / 2)


def test_geometry_nodes_make_the_plan_and_its_attributes():
    plan = m.add_mesh([], [])
    tree = bpy.data.node_groups.new("Plan", "GeometryNodeTree")
    tree.interface.new_socket("Geometry", in_out="OUTPUT", socket_type="NodeSocketGeometry")
    grid, store, output = map(
        tree.nodes.new,
        ("GeometryNodeMeshGrid", "GeometryNodeStoreNamedAttribute", "NodeGroupOutput"),
    )
    grid.inputs["Size X"].default_value, grid.inputs["Size Y"].default_value = 10, 4
    store.domain = "FACE"
    store.inputs["Name"].default_value, store.inputs["Value"].default_value = "roof_face_pitch", 30
    tree.links.new(grid.outputs[0], store.inputs[0])
    tree.links.new(store.outputs[0], output.inputs[0])
    plan.modifiers.new("Nodes", "NODES").node_group = tree
    roof = m.generate()
    assert m.volume(roof) == approx(m.HIP * 3**-0.5)
    store.inputs["Value"].default_value = 60
    catch_up()
    assert np.unique(np.round(m.pitches(roof), 3)).tolist() == [60]


def test_a_disabled_plan_does_not_silently_lose_its_modifiers():
    plan = m.add_plan(m.RECTANGLE)
    plan.modifiers.new("Array", "ARRAY")
    roof = m.generate()
    plan.hide_viewport = True
    roof.roofwright.style = "GABLE"
    assert "disabled in viewports" in roof.roofwright.problem
    plan.hide_viewport = False
    plan.hide_set(True)
    bpy.ops.object.roof_update()
    assert m.volume(roof) == approx(2 * m.GABLED)


def test_attach_leaves_the_modifiers_to_work_on_the_roof():
    plan = m.add_plan(m.RECTANGLE)
    plan.modifiers.new("Array", "ARRAY")
    m.attach()
    assert m.volume(plan) == approx(m.HIP)
