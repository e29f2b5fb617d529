"""Curves and text count by their filled area. Shapely says what that is."""

import math
import string
from pathlib import Path

import bpy
import numpy as np
import pytest
import shapely
from blender import meshes as m
from blender.live.test_plans import add_curve
from pytest import approx
from shapely import Polygon, box, union_all

from roofwright.scene.live.handlers import catch_up

FONTS = sorted(Path(bpy.utils.system_resource("DATAFILES", path="fonts")).glob("*.woff2"))
LETTERS = "\n".join([string.ascii_letters, string.digits + string.punctuation, "ÅÇéñøßüĄęłđ"])


def add_text(body, font=None, **settings):
    bpy.ops.object.text_add()
    text = bpy.context.object
    if font:
        text.data.font = bpy.data.fonts.load(str(FONTS[0].with_name(f"{font}.woff2")))
    for name, value in {"body": body, "resolution_u": 3, **settings}.items():
        setattr(text.data, name, value)
    return text


def nonzero(rings):
    """The area round which the rings wind."""
    lines = union_all([shapely.LinearRing(ring) for ring in rings])
    tails, heads = (np.concatenate([np.roll(r, n, axis=0) for r in rings]) for n in (1, 0))

    def winding(cell):
        point = cell.representative_point().coords[0]
        return round(np.angle(((heads - point) @ (1, 1j)) / ((tails - point) @ (1, 1j))).sum() / 6)

    return union_all([cell for cell in shapely.polygonize([lines]).geoms if winding(cell)])


def ink(text):
    """From the control points of each letter, by the rule of fonts."""
    t = np.arange(text.data.resolution_u)[:, None] / text.data.resolution_u
    letters = {}
    for spline in text.to_curve(bpy.context.evaluated_depsgraph_get()).splines:
        points = np.array([(p.handle_left, p.co, p.handle_right) for p in spline.bezier_points])
        ring = [
            (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d
            for (_, a, b), (c, d, _) in zip(points, np.roll(points, -1, axis=0))
        ]
        if len(points) > 1:
            letters.setdefault(spline.character_index, []).append(np.concatenate(ring)[:, :2])
    return union_all([nonzero(rings) for rings in letters.values()])


def covered(roof):
    """The area under a roof that has no fault, and no part over another."""
    assert roof.roofwright.problem == ""
    points = m.points(roof)[:, :2]
    faces = [shapely.make_valid(Polygon(points[list(face)])) for face in m.faces(roof)]
    found = union_all(faces)
    assert sum(face.area for face in faces) == approx(found.area, rel=1e-5)
    return found


def assert_same(found, expected):
    assert found.symmetric_difference(expected).buffer(-1e-4).is_empty
    assert found.area == approx(expected.area, rel=1e-4)


@pytest.mark.parametrize("font", [None, *(path.stem for path in FONTS)])
def test_every_letter_of_every_font(font):
    is_slow = font in ("Noto Sans CJK Regular", "lastresort")  # a third of a second a letter
    text = add_text("AQ8ø&屋" if is_slow else LETTERS, font, resolution_u=2)
    assert_same(covered(m.generate()), ink(text))


@pytest.mark.parametrize("offset", [0.005, -0.005, 0.02])
@pytest.mark.parametrize("font", [None, "Inter", "DejaVuSansMono"])
def test_an_offset_loses_no_letter_and_no_hole(font, offset):
    text = add_text(LETTERS, font)
    plain = ink(text)
    text.data.offset = offset
    found, reach = covered(m.generate()), abs(offset)
    assert plain.buffer(-1.5 * reach).difference(found).area < 1e-3 * plain.area
    assert found.difference(plain.buffer(1.5 * reach)).area < 2e-3 * plain.area
    grown = union_all([letter.buffer(offset, join_style="mitre") for letter in plain.geoms])
    assert found.area == approx(grown.area, rel=0.01)


@pytest.mark.parametrize("fill", ["BOTH", "FRONT", "BACK", "NONE"])
@pytest.mark.parametrize(("extrude", "bevel"), [(0, 0), (0.1, 0), (0, 0.01), (0.1, 0.01)])
def test_letters_that_overlap_with_any_fill_and_depth(fill, extrude, bevel):
    text = add_text("Boø#4t", "Inter", space_character=0.6, size=2)
    expected = ink(text)
    text.data.fill_mode, text.data.extrude, text.data.bevel_depth = fill, extrude, bevel
    roof = m.generate()
    assert_same(covered(roof), expected)
    top = max(vertex.co.z for vertex in text.to_mesh().vertices)
    assert m.points(roof)[:, 2].min() == approx(top, abs=1e-6)


def test_text_is_followed_while_it_is_typed_and_nothing_is_left_behind():
    text = add_text("A", "Inter")
    users, roof = text.data.font.users, m.generate()
    m.activate(text, "EDIT")
    bpy.ops.font.text_insert(text="ft#")
    catch_up()
    found = covered(roof)
    bpy.ops.object.mode_set(mode="OBJECT")
    assert text.data.body == "Aft#"
    assert_same(found, ink(text))
    assert (len(bpy.data.objects), len(bpy.data.curves), text.data.font.users) == (2, 1, users)


def test_text_on_a_path():
    bpy.ops.curve.primitive_bezier_circle_add(radius=2)
    path = bpy.context.object
    text = add_text("Round #4", "Inter", follow_curve=path)
    assert_same(covered(m.generate()), ink(text))


def test_the_skeleton_tools_read_the_same_area():
    text = add_text("Aft#", "Inter")
    expected = ink(text).buffer(-0.01, join_style="mitre")
    bpy.ops.mesh.straight_skeleton(mode="OFFSETS", distance=0.01, count=1)
    obj = bpy.context.object
    length = sum(math.dist(*m.points(obj)[list(edge.vertices)]) for edge in obj.data.edges)
    assert length == approx(expected.length, rel=1e-3)


A, B, YARD, BRIDGE = box(0, 0, 10, 10), box(4, 4, 14, 14), box(5, 5, 9, 9), box(6, -2, 7, 12)
SHED, NEXT, CORNER = box(6, 6, 8, 8), box(10, 0, 20, 10), box(10, 10, 12, 12)
NOOK = Polygon([(0, 5), (3, 3), (3, 7)])
STAR = [(5 * math.cos(0.8 * math.pi * n), 5 * math.sin(0.8 * math.pi * n)) for n in range(5)]
DRAWINGS = {
    "overlapping": ([A, B], A | B),
    "doubled": ([A, A, YARD, YARD], A - YARD),
    "side by side": ([A, NEXT], A | NEXT),
    "corner to corner": ([A, CORNER], A | CORNER),
    "a hole in both": ([A, B, YARD], (A | B) - YARD),
    "a hole that touches": ([A, NOOK], A - NOOK),
    "a bridge over a hole": ([A, YARD, BRIDGE], (A - YARD) | BRIDGE),
    "an island": ([A, YARD, SHED], (A - YARD) | SHED),
    "a bow tie": ([Polygon(m.BOW_TIE)], nonzero([np.array(m.BOW_TIE)])),
    "a star": ([Polygon(STAR)], nonzero([np.array(STAR)])),
}


def corners(shape, step=1):
    return shape.exterior.coords[:-1][::step]


@pytest.mark.parametrize("fill", ["BOTH", "NONE", "3D"])
@pytest.mark.parametrize("name", DRAWINGS)
def test_splines_count_by_their_area(name, fill):
    shapes, expected = DRAWINGS[name]
    rings = [corners(shape, (-1) ** n) for n, shape in enumerate(shapes)]
    curve = add_curve(*rings, fill=fill.replace("3D", "NONE"))
    curve.data.dimensions = "3D" if fill == "3D" else "2D"
    assert_same(covered(m.generate()), expected)


@pytest.mark.parametrize(("offset", "radius"), [(-1, 1), (0.5, 1), (-0.5, 2)])
def test_what_an_offset_turns_inside_out_is_not_filled(offset, radius):
    shape = union_all([box(0, 0, 4, 4), box(0, 0, 12, 1), box(8, 0, 12, 4)])
    curve = add_curve(corners(shape))
    curve.data.offset, curve.data.extrude = offset, 1
    for point in curve.data.splines[0].points:
        point.radius = radius
    roof = m.generate()
    assert_same(covered(roof), shape.buffer(offset * radius, join_style="mitre"))
    assert m.points(roof)[:, 2].min() == approx(max(v.co.z for v in curve.to_mesh().vertices))


@pytest.mark.parametrize("fill", ["BOTH", "NONE"])
def test_the_copies_that_a_modifier_makes_may_overlap(fill):
    curve = add_curve(corners(A), fill=fill)
    curve.modifiers.new("Array", "ARRAY").relative_offset_displace = 0.4, 0.4, 0
    assert_same(covered(m.generate()), A | B)


def test_splines_at_different_levels_stay_apart():
    curve = add_curve(corners(A), corners(YARD))
    curve.data.dimensions = "3D"
    for point in curve.data.splines[1].points:
        point.co.z = 7
    assert m.volume(m.generate()) == approx(m.hip_volume(10, 10) + m.hip_volume(4, 4) + 16 * 7)


def test_open_splines_that_meet_end_to_end_are_an_outline():
    curve = add_curve(m.RECTANGLE[:3], [*m.RECTANGLE[2:], m.RECTANGLE[0]], fill="NONE")
    for spline in curve.data.splines:
        spline.use_cyclic_u = False
    assert m.volume(m.generate()) == approx(m.HIP)


@pytest.mark.parametrize("fill", ["BOTH", "NONE"])
@pytest.mark.parametrize("step", [1, -1])
def test_a_shed_faces_as_on_the_mesh_that_the_curve_converts_to(fill, step):
    curve = add_curve(m.RECTANGLE[::step], fill=fill)
    found = m.points(m.generate(style="SHED")).tolist()
    m.activate(curve)
    bpy.ops.object.convert(keep_original=True)
    assert sorted(found) == sorted(m.points(m.generate(style="SHED")).tolist())


def test_a_point_that_is_no_number_spoils_only_its_spline():
    curve = add_curve(m.tile(9, 0), m.RECTANGLE)
    curve.data.splines[0].points[0].co.x = math.nan
    bpy.ops.mesh.generate_roof()
    roof = bpy.data.objects["Curve Roof"]
    assert "a coordinate is not a number" in roof.roofwright.problem
    assert m.volume(roof) == approx(m.HIP)


def test_the_advice_fits_a_curve_or_a_text():
    add_text(" ")
    assert m.refusal().endswith("there is no outline; type a letter")
    curve = add_curve(m.RECTANGLE)
    curve.data.offset = -3
    assert m.refusal().endswith("bring its Offset nearer to 0")
    curve.data.offset, curve.data.splines[0].use_cyclic_u = 0, False
    assert 'in "Curve", at (' in m.refusal()
    curve.data.dimensions, curve.data.splines[0].use_cyclic_u = "3D", True
    curve.data.splines[0].points[0].co.z, curve.rotation_euler.x = 1, math.pi / 2
    bpy.context.view_layer.update()
    assert m.refusal().endswith("move its points into one plane")
