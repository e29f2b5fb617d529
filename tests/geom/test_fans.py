"""Triangles and fans tile their polygon: all are counter-clockwise, and only its edges are open."""

import random
from collections import Counter
from itertools import pairwise

import pytest
import shapely
import shapes

from roofwright.geom.planar.fans import fans, triangles
from roofwright.geom.planar.predicates import area, turn

U_PLAN = [(0, 0), (30, 0), (30, 20), (22, 20), (22, 8), (8, 8), (8, 20), (0, 20)]


def polygons(seed):
    rng = random.Random(seed)
    subdivided = shapes.rings_of(shapely.Polygon(shapes.tiling(rng).exterior))
    yield subdivided[0]
    yield shapes.as_modelled(rng, subdivided)[0]
    yield shapes.star(rng, 30)[0]
    yield shapes.coast(rng, 60)[0]


def assert_tiled(polygon, parts):
    sides = Counter((part[i - 1], part[i]) for part in parts for i in range(len(part)))
    outer = {(a, b) for a, b in sides if (b, a) not in sides}
    assert set(sides.values()) == {1}
    assert outer == {(i, (i + 1) % len(polygon)) for i in range(len(polygon))}


@pytest.mark.parametrize("seed", range(40))
def test_triangles_use_every_corner_and_none_is_flat(seed):
    for polygon in polygons(seed):
        found = triangles(polygon)
        assert_tiled(polygon, found)
        assert min(area([polygon[i] for i in corners]) for corners in found) > 1e-5 * area(polygon)


@pytest.mark.parametrize("seed", range(40))
def test_each_fan_is_seen_from_its_first_corner(seed):
    for polygon in polygons(seed):
        parts = fans(polygon)
        assert_tiled(polygon, parts)
        for hub, *rim in ([polygon[i] for i in part] for part in parts):
            assert min(turn(hub, a, b) for a, b in pairwise(rim)) > -1e-5 * area(polygon)


def test_an_l_is_only_turned_and_a_u_is_split_in_two():
    assert fans([(8, 0), (8, 4), (4, 4), (4, 8), (0, 8), (0, 0)]) == [[2, 3, 4, 5, 0, 1]]
    assert len(fans(U_PLAN)) == 2
