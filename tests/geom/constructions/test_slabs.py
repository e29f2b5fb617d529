"""`Slabs`: heights, faces and sections, and where the slab theorem ends."""

import math
import random

import numpy as np
import pytest
import shapely
import shapes
from roofs import COURTYARD, L_PLAN, RECTANGLE

from roofwright.geom import FootprintError, build_roof
from roofwright.geom.envelope.slabs import Slabs


def height_of(roof, x, y):
    """Read off the mesh."""
    for face in roof.faces:
        corners = roof.vertices[list(face)]
        if shapely.Polygon(corners[:, :2]).contains(shapely.Point(x, y)):
            plane = np.linalg.lstsq(np.c_[corners[:, :2], np.ones(len(face))], corners[:, 2], None)
            return plane[0] @ (x, y, 1)
    return math.nan


def test_an_l_worked_out_by_hand():
    slabs = Slabs([L_PLAN])
    assert slabs.base(0).tolist() == [[0, 0, 0], [8, 0, 0]]
    assert slabs.base(2)[:2].tolist() == [[8, 4, 0], [4, 4, 0]]
    assert slabs.base(2)[2] == pytest.approx([0, 0, 4])  # the track goes on above the roof
    assert slabs.face(2).tolist() == [[8, 4, 0], [4, 4, 0], [2, 2, 2], [6, 2, 2]]
    assert [slabs.height(*p) for p in ((3, 3.5), (6, 1), (8, 2), (0, 0))] == [1, 1, 0, 0]
    assert math.isnan(slabs.height(6, 6))


def test_a_section_has_a_stretch_on_either_side_of_a_courtyard():
    west, east = Slabs(COURTYARD, pitch=math.degrees(math.atan(0.5))).section((-1, 6), (11, 6))
    assert west == pytest.approx(np.array([(0, 6, 0), (2, 6, 1), (4, 6, 0)]))
    assert east == pytest.approx(np.array([(8, 6, 0), (10, 6, 1), (11, 6, 0.5)]))


@pytest.mark.parametrize("kind", ["star", "courtyards", "lattice", "convex"])
def test_every_query_agrees_with_the_swept_roof(kind):
    rng = random.Random(kind)
    rings = {
        "star": shapes.star(rng, 25),
        "courtyards": shapes.courtyards(rng, 16),
        "lattice": shapes.blocks(rng, 5, diagonals=True),
        "convex": shapes.circle(7),
    }[kind]
    weights = [rng.uniform(0.3, 3) for _ in range(7)] if kind == "convex" else None
    slabs = Slabs(rings, weights=weights)
    roof = build_roof(rings, weights=weights, method="wavefront")
    (left, low), (right, high) = np.min(rings[0], axis=0), np.max(rings[0], axis=0)
    points = [(rng.uniform(left, right), rng.uniform(low, high)) for _ in range(30)]
    expected = [height_of(roof, *point) for point in points]
    assert [slabs.height(*point) for point in points] == pytest.approx(expected, nan_ok=True)
    stretches = [s for i in range(5) for s in slabs.section(points[i], points[i + 1])]
    assert stretches
    for x, y, z in np.concatenate([(s[1:] + s[:-1]) / 2 for s in stretches]):
        assert z == pytest.approx(height_of(roof, x, y))
    if kind != "lattice":  # where walls are in line, the jitter draws the seam
        for face, edge in zip(roof.faces, roof.face_edges):
            start = face.index(edge)
            assert slabs.face(edge) == pytest.approx(
                roof.vertices[list(face[start:] + face[:start])]
            )


def test_under_mixed_pitches_a_face_leaves_its_strip():
    """The smallest failure: a triangle, whose shallow wall's face overhangs the end of its eave."""
    triangle, weights = [(0, 0), (4, 0), (8, 4)], [4, 1, 1]
    roof = build_roof([triangle], weights=weights, method="wavefront")
    x, y, z = roof.vertices[3]
    assert x > 4.5  # so no edge slab of the first wall reaches the apex
    assert height_of(roof, x - 0.3, y - 0.3) == pytest.approx((y - 0.3) / 4)
    assert Slabs([triangle], weights=weights).height(x, y) == pytest.approx(z)


def test_under_mixed_pitches_a_slab_passes_under_the_roof():
    """A shallow wall's edge slab crosses the gap of a U, and is below the ridge of the far wing."""
    plan = [(0, 0), (10, 0), (10, 12), (6, 12), (6, 4), (4, 4), (4, 12), (0, 12)]
    weights = [1, 1, 1, 1, 1, 1, 1, 8]
    roof = build_roof([plan], weights=weights, method="wavefront")
    x, y = 7.9, 9
    assert height_of(roof, x, y) == pytest.approx(x - 6)
    assert height_of(roof, x, y) > x / weights[7]
    with pytest.raises(FootprintError, match="wavefront"):
        Slabs([plan], weights=weights)


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        (lambda slabs: slabs.face(4), "not a wall"),
        (lambda slabs: slabs.height(math.nan, 0), "not a point"),
        (lambda slabs: slabs.section((1, 1), (1, 1)), "no length"),
        (lambda slabs: slabs.section((1, 1, 1), (2, 1)), "not a point"),
    ],
)
def test_refusals(query, cause):
    with pytest.raises(FootprintError, match=cause):
        query(Slabs([RECTANGLE]))
