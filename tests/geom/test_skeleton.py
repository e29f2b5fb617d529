"""`straight_skeleton` and its offsets."""

import random

import numpy as np
import pytest
import shapely
import shapes
from roofs import COURTYARD, L_PLAN, RECTANGLE

from roofwright.geom import FootprintError, straight_skeleton


def region(rings):
    """Outlines count plus and holes minus, so that the winding is tested too."""
    result = shapely.Polygon()
    for ring in sorted(map(shapely.Polygon, rings), key=lambda polygon: -polygon.area):
        result = result.union(ring) if ring.exterior.is_ccw else result.difference(ring)
    return result


def test_nodes_and_arcs_of_a_rectangle():
    skeleton = straight_skeleton([RECTANGLE])
    assert skeleton.heights.tolist() == [0, 0, 0, 0, 2, 2]
    ends = [tuple(map(tuple, arc)) for arc in skeleton.nodes[skeleton.arcs].tolist()]
    faces = dict(zip(ends, skeleton.arc_faces.tolist()))
    assert len(faces) == 5
    assert faces[(0, 0), (2, 2)] == [3, 0]
    assert faces[(8, 4), (6, 2)] == [1, 2]
    assert faces.get(((2, 2), (6, 2))) == [2, 0] or faces[(6, 2), (2, 2)] == [0, 2]


@pytest.mark.parametrize("seed", range(10))
def test_a_generic_skeleton_is_a_tree_whose_arcs_lie_on_both_faces(seed):
    rng = random.Random(seed)
    ring = np.array(shapes.star(rng, 25)[0])
    weights = np.array([rng.uniform(0.5, 2) for _ in ring])
    skeleton = straight_skeleton([ring], weights=weights)
    assert (len(skeleton.nodes), len(skeleton.arcs)) == (25 + 23, 47)
    along = np.roll(ring, -1, axis=0) - ring
    inward = along[:, ::-1] * (-1, 1) / np.linalg.norm(along, axis=1)[:, None]
    for nodes, faces in zip(skeleton.arcs, skeleton.arc_faces):
        for face in faces:
            runs = (skeleton.nodes[nodes] - ring[face]) @ inward[face]
            assert runs == pytest.approx(skeleton.heights[nodes] * weights[face], abs=1e-3)


@pytest.mark.parametrize("method", ["wavefront", "envelope"])
@pytest.mark.parametrize("algorithm", ["grid", "cutting", "halving"])
def test_every_method_and_algorithm_gives_the_one_skeleton(method, algorithm):
    skeleton = straight_skeleton([L_PLAN], method=method, algorithm=algorithm)
    assert sorted(skeleton.nodes[6:].tolist()) == [[2, 2], [2, 6], [6, 2]]
    assert len(skeleton.arcs) == 8


def test_the_cuts_in_a_face_round_a_hole_are_not_arcs():
    assert len(straight_skeleton(COURTYARD, max_height=1).arcs) == 8 + 8


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("distance", [0, 0.2, 0.5, 0.7, 1, -0.2, -0.7])
def test_offsets_of_square_plans_are_their_mitred_buffers(seed, distance):
    tiling = shapes.tiling(random.Random(seed), 6, diagonals=False)
    offset = region(straight_skeleton(shapes.rings_of(tiling)).offset(distance))
    # With right angles only, the mitred offset is the Minkowski sum with a square.
    walls = (
        shapely.LineString([r[i - 1], r[i]]) for r in shapes.rings_of(tiling) for i in range(len(r))
    )
    band = shapely.union_all([wall.buffer(abs(distance), cap_style="square") for wall in walls])
    expected = tiling.difference(band) if distance >= 0 else tiling.union(band)
    assert offset.symmetric_difference(expected).area == pytest.approx(0, abs=1e-6)


def test_offsets_honour_weights():
    skeleton = straight_skeleton([RECTANGLE], weights=[1, 0, 2, 0.5])
    assert region(skeleton.offset(1)).bounds == pytest.approx((0.5, 1, 8, 2))
    assert region(skeleton.offset(-1)).bounds == pytest.approx((-0.5, -1, 8, 6))


def test_an_outward_mitre_is_not_clipped():
    [ring] = straight_skeleton([[(0, 0), (40, 0), (40, 9)]]).offset(-10)
    assert ring[:, 0].min() == pytest.approx(-10 * (41 + 40) / 9)


def test_nothing_is_left_beyond_the_ridge():
    assert straight_skeleton([L_PLAN]).offset(2) == straight_skeleton([L_PLAN]).offset(9) == []


def test_offsets_end_at_the_height_limit():
    skeleton = straight_skeleton([RECTANGLE], max_height=1)
    assert region(skeleton.offset(1)).equals(shapely.box(1, 1, 7, 3))
    with pytest.raises(FootprintError, match="beyond max_height"):
        skeleton.offset(1.5)
