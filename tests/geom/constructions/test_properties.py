"""Seeded families of plans: every roof is sound, and depends on the geometry alone."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest
import shapely
import shapes
from roofs import clearance, edges, sound, turned, volume

from roofwright.geom import build_roof
from roofwright.geom.motorcycles.stage_filter import StrokeTable, crossings
from roofwright.geom.planar.proximity import close_pairs
from roofwright.geom.planar.rings import windings
from roofwright.geom.planar.touches import touches
from roofwright.geom.roof.polygons import polygons_of
from roofwright.geom.weld import prefilter
from roofwright.geom.weld.face_planes import FacePlane
from roofwright.geom.weld.side_mesh import SideMesh

SEEDS = range(40)


def pitches(rng, rings):
    """One pitch, mixed pitches, or mixed pitches with gables under a height limit."""
    kind = rng.randrange(3)
    weights = shapes.mixed_weights(rng, rings, 0.25 * (kind - 1)) if kind else None
    return weights, rng.choice([0.5, 1, 7.3]) if kind == 2 else None


@pytest.mark.parametrize("seed", SEEDS)
def test_ties_do_not_depend_on_how_the_plan_is_described(seed):
    rng = random.Random(seed)
    tiling = shapes.tiling(rng, 5, diagonals=seed % 2)
    rings = shapes.rings_of(tiling if seed % 4 < 2 else tiling.simplify(0))
    weights, limit = pitches(rng, rings)
    expected = pytest.approx(volume(sound(rings, weights, limit)), rel=1e-5)
    mirrored = [[(-x, y) for x, y in ring] for ring in rings]
    assert volume(build_roof(mirrored, weights=weights, max_height=limit)) == expected
    assert volume(sound(turned(rings, seed, (4e5, 5e6)), weights, limit)) == expected
    assert volume(sound(turned(rings, seed, (3, 4), np.float32), weights, limit)) == expected


@pytest.mark.parametrize("seed", SEEDS)
def test_a_mirrored_plan_gets_mirrored_edges_and_no_slivers(seed):
    rng = random.Random(seed)
    rings = shapes.blocks(rng, 5, diagonals=seed % 2)
    weights = shapes.mixed_weights(rng, rings) if seed % 4 < 2 else None
    roof = sound(rings, weights)
    twin = build_roof([[(y, x) for x, y in ring] for ring in rings], weights=weights)
    assert edges(roof) == edges(twin, lambda x, y: (y, x))
    assert clearance(roof) > 1e-5


@pytest.mark.parametrize("seed", SEEDS)
def test_near_ties_on_either_side_of_the_tolerance(seed):
    rng = random.Random(seed)
    rings = shapes.shaken(rng, shapes.rings_of(shapes.tiling(rng, 4)), 10 ** rng.uniform(-7, -3))
    assert clearance(sound(rings, *pitches(rng, rings))) > 1e-6


@pytest.mark.parametrize("seed", SEEDS)
def test_stars_and_courtyards_with_any_weights(seed):
    rng = random.Random(seed)
    rings = shapes.star(rng, rng.randint(5, 80)) if seed % 2 else shapes.courtyards(rng, 40)
    weights = [10 ** rng.uniform(-3, 1) for ring in rings for _ in ring]
    assert set(sound(rings, weights).face_edges) == set(range(len(weights)))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_convex_roof_is_the_lowest_of_its_planes(seed):
    rng = np.random.default_rng(seed)
    ring = np.array(shapes.rings_of(shapely.MultiPoint(rng.random((30, 2))).convex_hull)[0])
    weights = rng.uniform(0.2, 3, len(ring))
    vertices = sound([ring], weights).vertices
    along = np.roll(ring, -1, axis=0) - ring
    inward = along[:, ::-1] * (-1, 1) / np.linalg.norm(along, axis=1)[:, None]
    heights = ((vertices[:, None, :2] - ring) * inward).sum(axis=2) / weights
    assert vertices[:, 2] == pytest.approx(heights.min(axis=1), abs=1e-5)


@pytest.mark.parametrize("shape", [shapes.star, shapes.coast, shapes.courtyards])
def test_large_outlines(shape):
    rings = shape(random.Random(0), 1000)
    assert len(set(sound(rings).face_edges)) == sum(map(len, rings))


def assert_that_the_prefilter_changes_nothing(monkeypatch, rings, **options):
    roofs = []
    for fewest in (0, math.inf):
        monkeypatch.setattr(prefilter, "FEWEST", fewest)
        roofs.append(build_roof(rings, method="wavefront", **options))
    assert roofs[0].faces == roofs[1].faces
    assert np.array_equal(roofs[0].vertices, roofs[1].vertices)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_prefilter_changes_no_roof_that_is_full_of_ties(monkeypatch, seed):
    rng = random.Random(seed)
    rings = shapes.shaken(rng, shapes.blocks(rng, 6, diagonals=True), 10 ** rng.uniform(-7, -4))
    weights, limit = pitches(rng, rings)
    assert_that_the_prefilter_changes_nothing(monkeypatch, rings, weights=weights, max_height=limit)


@pytest.mark.parametrize("shape", [shapes.star, shapes.coast, shapes.courtyards])
@pytest.mark.parametrize("style", ["HIP", "GABLE", "MANSARD"])
def test_the_prefilter_changes_no_roof_of_a_large_outline(monkeypatch, shape, style):
    rings = shape(random.Random(0), 400)
    assert_that_the_prefilter_changes_nothing(monkeypatch, rings, style=style, tolerance=0.002)


@pytest.mark.parametrize("seed", range(5))
def test_a_clear_face_is_a_valid_polygon_whose_corners_keep_off_its_other_sides(seed):
    rng = random.Random(seed)
    rings = [[(rng.random(), rng.random()) for _ in range(rng.randint(3, 6))] for _ in range(300)]
    level = FacePlane(0, (0.0, 1.0), 1.0, 0.0, 0.0)
    nodes, halves, loops = [], [], []
    for face, ring in enumerate(rings):
        loops.append(list(range(len(nodes), len(nodes) + len(ring))))
        nodes += [(x, y, 0.0) for x, y in ring]
        first, *others = [(a, b, face) for a, b in zip(loops[-1], np.roll(loops[-1], -1))]
        halves += [first, *rng.sample(others, len(others))]
    mesh = SideMesh(nodes, len(nodes), dict.fromkeys(range(len(rings)), level))
    assert prefilter.prefilter(mesh, np.array(halves), np.array(nodes), 0.03, 0.0) == []
    clear = mesh.clear
    for face, polygon in enumerate(map(shapely.Polygon, rings)):
        is_sound = polygon.is_valid and polygon.exterior.is_ccw
        if not is_sound or polygon.minimum_clearance < 0.03:
            assert face not in clear
        elif polygon.minimum_clearance > 0.03 * 2**0.5:
            assert clear[face] == loops[face]


@pytest.mark.parametrize("count", [30, 2000])
@pytest.mark.parametrize("length", [0.01, 0.3])
def test_close_pairs_miss_none(count, length):
    rng = np.random.default_rng(count)
    tails = rng.random((count, 2))
    segments = np.stack([tails, tails + rng.normal(0, length, (count, 2)) * (1, 0.05)], axis=1)
    lines = shapely.linestrings(segments)
    expected = {(i, j) for i, j in shapely.STRtree(lines).query(lines, "dwithin", 0.004).T if i < j}
    assert expected <= {tuple(sorted(pair)) for pair in close_pairs(segments.tolist(), 0.004)}


@pytest.mark.parametrize("count", [20, 150, 400, 2000])
def test_touches_and_crossings_are_those_that_shapely_finds(count):
    corners = np.random.default_rng(0).normal(0, 0.02, (count, 2)).cumsum(axis=0)
    segments, crossed = list(pairwise(range(count))), set()
    lines, points = shapely.linestrings(corners[np.array(segments)]), shapely.points(corners)
    tree, places = shapely.STRtree(lines), list(map(tuple, corners.tolist()))
    near = {(p, s) for p, s in tree.query(points, "dwithin", 0.004).T if p not in segments[s]}
    found = touches(places, segments, 0.004, [True] * len(lines), lambda _, *p: crossed.add(p))
    assert set(found) == near
    assert {tuple(sorted(pair)) for pair in crossed} == {
        (i, j)
        for i, j in tree.query(lines, "crosses").T
        if i < j and near.isdisjoint({(i, j), (i + 1, j), (j, i), (j + 1, i)})
    }


def test_windings_tell_inside_from_outside_as_shapely_does():
    rings = shapes.courtyards(random.Random(0), 60)
    sides = np.array([side for ring in rings for side in pairwise([*ring, ring[0]])])
    points = np.random.default_rng(0).uniform(sides.min((0, 1)), sides.max((0, 1)), (300, 2))
    expected = shapely.contains_xy(shapely.Polygon(rings[0], rings[1:]), *points.T)
    assert [windings(point, sides).sum() for point in points] == expected.tolist()
    assert 0 < expected.mean() < 1


def test_pairs_are_found_among_many_segments_where_numpy_counts_in_32_bits(monkeypatch):
    """As it does on Windows before numpy 2."""
    count, arange = 50_000, np.arange
    rng = np.random.default_rng(0)
    starts = (rng.uniform(0.1, 0.9, (count // 2, 2)) @ (1, 1j)).repeat(2)  # of small crosses
    headings, arms = np.exp(1j * rng.uniform(0, 7, count)), np.full(count, 1e-4)
    strokes = StrokeTable(starts, headings, -arms, arms)
    segments = np.stack([strokes.tails, strokes.heads], axis=1).view(float).reshape(-1, 2, 2)
    crosses = {(i, i + 1) for i in range(0, count, 2)}
    monkeypatch.setattr(np, "arange", lambda *args: arange(*args, dtype=np.int32))
    assert crosses <= {tuple(sorted(pair)) for pair in close_pairs(segments.tolist(), 1e-9)}
    assert crosses <= set(zip(*(rows.tolist() for rows in crossings(strokes, strokes))))


# The hole hangs from a corner, beyond which the outline rises again.
HANGING = [[(0, 0), (12, 0), (12, 9), (9, 2), (6, 6), (3, 2), (0, 9)], [(6, 6), (7, 2), (5, 2)]]
TILINGS = [shapes.rings_of(shapes.tiling(random.Random(seed), 6)) for seed in range(20)]


@pytest.mark.parametrize("rings", [HANGING, *TILINGS])
def test_a_face_with_touching_holes_is_cut_into_simple_polygons_however_it_is_turned(rings):
    face = shapely.Polygon(rings[0], rings[1:])
    places = sorted({corner for ring in rings for corner in ring})
    for angle in (math.tau * step / 12 for step in range(12)):
        plane = FacePlane(0, (math.cos(angle), math.sin(angle)), 1.0, 0.0, 0.0)
        mesh = SideMesh([(x, y, 0.0) for x, y in places], 0, {0: plane})
        for ring in rings:
            for tail, head in zip(ring, [*ring[1:], ring[0]]):
                mesh.add(places.index(tail), places.index(head), 0)
        loops = polygons_of(mesh, 0, 1e-6)
        parts = [shapely.Polygon([places[node] for node in loop]) for loop in loops]
        assert all(part.is_valid and part.exterior.is_ccw for part in parts)
        assert sum(part.area for part in parts) == pytest.approx(face.area)
        assert shapely.union_all(parts).equals(face)
