"""Triangles and fans tile their polygon: all are counter-clockwise, and only its edges are open."""

import random
from collections import Counter
from itertools import pairwise

import numpy as np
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


def fans_of(*polygons):
    """The parts of each, found together."""
    sizes = np.array([len(polygon) for polygon in polygons])
    corners, counts, sources = fans(np.concatenate(polygons).astype(float), sizes, 1e-9)
    assert sources.tolist() == sorted(sources)
    found = [[] for _ in polygons]
    for part, source in zip(np.split(corners, counts.cumsum()[:-1]), sources):
        found[source].append((part - sizes[:source].sum()).tolist())
    return found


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
def test_each_fan_is_seen_from_its_first_corner_whichever_way_it_runs(seed):
    both_ways = [ring for polygon in polygons(seed) for ring in (polygon, polygon[::-1])]
    for polygon, parts in zip(both_ways, fans_of(*both_ways)):
        assert_tiled(polygon, parts)
        for part in ([polygon[i] for i in part] for part in parts):
            assert area(part) / area(polygon) > 1e-7
            assert min(turn(part[0], a, b) / area(part) for a, b in pairwise(part[1:])) > -1e-5


def test_a_fan_stays_an_l_is_only_turned_and_a_u_is_split_in_two():
    l_plan = [(8, 0), (8, 4), (4, 4), (4, 8), (0, 8), (0, 0)]
    square, turned, split = fans_of([(0, 0), (1, 0), (1, 1), (0, 1)], l_plan, U_PLAN)
    assert (square, turned, len(split)) == ([[0, 1, 2, 3]], [[2, 3, 4, 5, 0, 1]], 2)
