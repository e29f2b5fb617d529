"""The float filter gives the exact engine's roof, or declines."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest
import shapely
import shapes
from roofs import COURTYARD, INVALID, L_PLAN, RECTANGLE, T_PLAN, contents, peaks, turned
from solids import normal

from roofwright.geom import FootprintError, build_roof
from roofwright.geom.floats.batch import build
from roofwright.geom.floats.single import finish
from roofwright.geom.floats.single.build import float_roof
from roofwright.geom.tolerances import PARALLEL

WINGS = [(0, 0), (10, 0), (10, 3), (5, 3), (5, 12), (0, 12)]
TANK = [[(round(2.5 * z.real, 3), round(2.5 * z.imag, 3)) for z in 1j ** (np.arange(20) / 5)]]


def uneven_blocks(rng):
    """Right angles and parallel walls, with bays of unequal width."""
    xs, ys = (np.cumsum([rng.uniform(1, 4) for _ in range(4)]).tolist() for _ in "xy")
    return [[(xs[int(x)], ys[int(y)]) for x, y in ring] for ring in shapes.blocks(rng, 3)]


def winged(rng):
    """A block with wings and bays of any width on all four sides, which leave its walls in line."""
    size, parts = (rng.uniform(8, 30), rng.uniform(6, 20)), []
    for _ in range(rng.randint(1, 6)):
        axis, side = rng.randrange(2), rng.randrange(2)
        centre = [rng.uniform(1, size[0] - 1), rng.uniform(1, size[1] - 1)]
        centre[axis] = side * size[axis]
        x, y = rng.uniform(0.5, 4), rng.uniform(0.5, 4)
        parts.append(shapely.box(centre[0] - x, centre[1] - y, centre[0] + x, centre[1] + y))
    plan = shapely.union_all([shapely.box(0, 0, *size), *parts])
    rings = shapes.shaken(rng, shapes.rings_of(plan.simplify(0)), rng.choice([0, 1e-10]))
    return turned(rings, rng.choice([0, rng.uniform(0, 7)]))


def rounded(rng):
    """A circle or a part of one, as a survey rounds it."""
    count, radius, digits = rng.randint(5, 28), rng.uniform(1, 9), rng.randint(3, 5)
    angles = np.arange(rng.choice([count, rng.randint(4, count)])) * math.tau / count
    return [(radius * np.column_stack([np.cos(angles), np.sin(angles)])).round(digits).tolist()]


def subdivided(rng):
    ring = shapes.star(rng, rng.randint(4, 9))[0]
    return [[ring[0], tuple(np.mean(ring[:2], axis=0).tolist()), *ring[1:]]]


FAMILIES = {
    "stars": lambda rng: shapes.star(rng, rng.randint(3, 24)),
    "clockwise and closed": lambda rng: [r[::-1] + r[-1:] for r in shapes.star(rng, 9)],
    "courtyards": lambda rng: shapes.courtyards(rng, 4),
    "subdivided": subdivided,
    "rounded": rounded,
    "uneven": uneven_blocks,
    "winged": winged,
    "modelled": lambda rng: shapes.as_modelled(rng, uneven_blocks(rng)),
    "shaken": lambda rng: shapes.shaken(rng, shapes.blocks(rng, 3), 10 ** rng.uniform(-6, -2)),
    "scribbles": lambda rng: [[(rng.randint(0, 9), rng.randint(0, 9)) for _ in range(5)]],
}


def cases(family, count):
    """Footprints at one pitch, at mixed pitches and with gables, in turn."""
    for number in range(count):
        rng = random.Random(f"{family}/{number}")
        rings = FAMILIES[family](rng)
        gables = 0.2 * (number % 3 - 1)
        yield rings, None if gables < 0 else shapes.mixed_weights(rng, rings, gables)


def assert_same(in_floats, exact, slack=1e-11):
    """Nodes of one height may come in another order, and a face may begin elsewhere."""

    def from_lowest(face):
        start = face.index(min(face))
        return face[start:] + face[:start]

    distances = np.linalg.norm(in_floats.vertices[:, None] - exact.vertices, axis=2)
    twin = distances.argmin(axis=1).tolist()
    assert sorted(twin) == list(range(len(exact.vertices)))
    assert distances.min(axis=1).max() <= slack * np.ptp(exact.vertices, axis=0).max()
    faces = [from_lowest([twin[vertex] for vertex in face]) for face in in_floats.faces]
    assert faces == [from_lowest(list(face)) for face in exact.faces]
    assert in_floats.face_edges.tolist() == exact.face_edges.tolist()
    assert in_floats.corner_vertices.tolist() == exact.corner_vertices.tolist()


def has_seam(roof):
    """Whether two faces in one plane share a side."""
    normals = [normal(roof.vertices[list(face)]) for face in roof.faces]
    facing = {
        (face[i - 1], face[i]): n / np.linalg.norm(n)
        for face, n in zip(roof.faces, normals)
        for i in range(len(face))
    }
    return any(math.dist(n, facing.get((b, a), -n)) < PARALLEL for (a, b), n in facing.items())


@pytest.mark.parametrize("family", FAMILIES)
def test_a_quick_roof_is_the_exact_one(family):
    built = 0
    for rings, weights in cases(family, 90):
        if (in_floats := float_roof(rings, 45, weights, None)) is not None:
            built += 1
            # Beside gables the exact engine starts its walls a little inside the footprint.
            slack = 1e-5 if weights and 0 in weights else 1e-11
            if has_seam(in_floats):  # there its jitter turns the seam, within the tolerance
                slack = max(slack, 1e-6)
            assert_same(in_floats, build_roof(rings, weights=weights, method="wavefront"), slack)
    assert built >= 20


@pytest.mark.parametrize("pitch", [20, 45, 75, [45, 90, 45, 90], [30, 90, 90, 90]])
def test_a_rectangle_is_no_tie(pitch):
    exact = build_roof([RECTANGLE], pitch=pitch, method="wavefront")
    assert_same(float_roof([RECTANGLE], pitch, None, None), exact)


def test_round_plans_get_round_numbers():
    heights = float_roof([WINGS], 45, None, None).vertices[len(WINGS) :]
    expected = [[2.5, 2.5, 2.5], [2.5, 9.5, 2.5], [3.5, 1.5, 1.5], [8.5, 1.5, 1.5]]
    assert sorted(heights.tolist()) == expected


def test_a_ridge_is_level_in_spite_of_noise():
    rings = turned([RECTANGLE], 0.7, (20, 30), np.float32)
    first, second = float_roof(rings, 45, None, None).vertices[4:, 2]
    assert first == second


def test_a_gable_in_a_straight_wall_raises_a_cross_slope():
    ring = [(0, 0), (7, 0), (11, 0), (12, 5), (0, 6)]
    pitch = [45, 90, 45, 45, 45]
    exact = build_roof([ring], pitch=pitch, method="wavefront")
    assert peaks(float_roof([ring], pitch, None, None)) == peaks(exact)


@pytest.mark.parametrize("noise", [0, 1e-12, 1e-10])
def test_a_wing_closes_between_walls_in_line_and_their_seam_rises_square(noise):
    ring = [(0, 0), (8, 0), (8, -5), (12, -5), (12, 0), (20, 0), (20, 6), (0, 6)]
    expected = [[3, 3, 3], [10, -3, 2], [10, 2, 2], [10, 3, 3], [17, 3, 3]]
    for rng in map(random.Random, range(50)):
        nodes = float_roof(shapes.shaken(rng, [ring], noise), 45, None, None).vertices[len(ring) :]
        assert sorted(nodes.round(7).tolist()) == expected


@pytest.mark.parametrize("rings", [[L_PLAN], COURTYARD])
def test_ties_are_left_to_the_exact_engine(rings):
    assert float_roof(rings, 45, None, None) is None


@pytest.mark.parametrize("rings", [[[(0, 0), (4, 0), (4, 4), (0, 4)]], TANK])
def test_a_tie_of_convex_corners_is_one_node(rings):
    roof = build.lock_step_roofs([rings] * 12, [45] * 12, [None] * 12, [None] * 12)[0]
    assert_same(roof, build_roof(rings, method="wavefront"))
    assert contents(roof) == contents(float_roof(rings, 45, None, None))


@pytest.mark.parametrize("degrees", [10, 30, 75])
@pytest.mark.parametrize("end", [1, 0])
def test_a_plan_turned_in_32_bits_keeps_its_walls_in_line(degrees, end):
    """A block with six wings on either side. `end` is the weight of the wings' ends."""
    rng, ring = random.Random(0), []
    for sign in (-1, 1):
        side = [(0, 4 * sign)]
        for bay in range(6):
            left, right = 9 * bay + rng.uniform(2, 3), 9 * bay + rng.uniform(7, 8)
            tip = sign * rng.uniform(7, 10)
            side += [(left, 4 * sign), (left, tip), (right, tip), (right, 4 * sign)]
        ring += [*side, (57, 4 * sign)][::-sign]
    weights = [end if a[1] == b[1] and abs(a[1]) > 4 else 1 for a, b in pairwise(ring + ring[:1])]
    rings = turned([ring], math.radians(degrees), (0, 0), np.float32)
    tolerance = 4 * float(np.spacing(np.float32(np.abs(rings).max())))
    exact = build_roof(rings, weights=weights, tolerance=tolerance, method="wavefront")
    assert_same(float_roof(rings, None, weights, tolerance), exact, 1e-6)


def test_walls_that_are_two_tolerances_out_of_line_are_left_alone():
    ring = [(0, 0), (8, 0), (8, -5), (12, -5), (12, 4e-5), (20, 4e-5), (20, 6), (0, 6)]
    assert float_roof([ring], 45, None, None) is None


@pytest.mark.parametrize("fault", [None, "a node too high", "a side without a twin"])
def test_a_faulty_roof_is_declined_by_both_forms(fault, monkeypatch):
    """The rectangle's second face gets the other end of the ridge, if it is to have no twin."""
    level_ridges, read_faces = finish.level_ridges, build.read_faces

    def spoil_one(skeleton):
        level_ridges(skeleton)
        if fault == "a node too high":
            skeleton.nodes[4] = (*skeleton.nodes[4][:2], skeleton.nodes[4][2] + 1e-3)
        elif fault:
            skeleton.faces[1] = (*skeleton.faces[1][:2], 9 - skeleton.faces[1][2])

    def spoil_first(sweep, eaves):
        faces = read_faces(sweep, eaves)
        if fault == "a node too high":
            sweep.nodes[2, 4] += 1e-3
        elif fault:
            faces.loops[6] = 9 - faces.loops[6]
        return faces

    monkeypatch.setattr(finish, "level_ridges", spoil_one)
    monkeypatch.setattr(build, "read_faces", spoil_first)
    first, *others = build.lock_step_roofs([[RECTANGLE]] * 12, [45] * 12, [None] * 12, [None] * 12)
    assert (first is None) == (float_roof([RECTANGLE], 45, None, None) is None) == bool(fault)
    assert None not in others


def test_a_node_that_the_weld_slides_is_slid():
    """The arc from a corner that barely turns passes a hair from the end of the ridge."""
    counts = set()
    for bulge in (1e-4, 1e-2):
        rings = [[(0, 0), (1.9, -bulge), (9, 0), (9, 4.5), (0, 4)]]
        in_floats = float_roof(rings, 45, None, None)
        assert_same(in_floats, build_roof(rings, method="wavefront"))
        counts.add(len(in_floats.vertices))
    assert counts == {7, 8}


def test_the_tolerance_decides_what_is_a_tie():
    nearly_square = [[(0, 0), (4.01, 0), (4.01, 4), (0, 4)]]
    for tolerance, count in ((None, 6), (0.01, 5)):
        roof = float_roof(nearly_square, 45, None, tolerance)
        assert len(roof.vertices) == count
        assert_same(roof, build_roof(nearly_square, tolerance=tolerance, method="wavefront"), 0.01)


def test_a_t_with_wings_of_one_width_is_the_exact_one():
    assert_same(float_roof([T_PLAN], 45, None, None), build_roof([T_PLAN], method="wavefront"))


def test_rings_of_gables_are_left_to_the_exact_engine():
    hole = [(2, 1), (2.5, 2), (3, 1.2)]
    assert float_roof([RECTANGLE], 90, None, None) is None
    assert float_roof([RECTANGLE, hole], None, [1, 1, 1, 1, 0, 0, 0], None) is None


@pytest.mark.parametrize("rings", INVALID)
def test_what_is_refused_gets_no_quick_roof(rings):
    with pytest.raises(FootprintError):
        build_roof(rings, method="wavefront")
    assert float_roof(rings, 45, None, None) is None


@pytest.mark.parametrize("chunk", [200, build.CHUNK])
def test_lock_step_gives_the_bytes_of_a_single_call(chunk, monkeypatch):
    monkeypatch.setattr(build, "CHUNK", chunk)
    rng = random.Random(0)
    jobs = [
        (rings, 45, weights, None) for family in FAMILIES for rings, weights in cases(family, 90)
    ]
    jobs += [(rings, 45, None, None) for rings in INVALID]
    for rings, weights in cases("clockwise and closed", 60):
        pitch = [rng.choice([20, 35.5, 35.500001, 60, 90]) for _ in rings[0][1:]]
        solid = [np.array([(x + 4e5, y, 7) for x, y in rings[0]])]
        jobs.append((solid, pitch, weights, rng.choice([0, 1e-3, 0.1])))
    for pitch in (0, -5, 91, 90, math.nan, [45] * 3, [[45]] * 4, "steep", None):
        jobs.append(([RECTANGLE], pitch, None, None))
    jobs += [([RECTANGLE], 45, [1, 1, 1, w], None) for w in (-1, 1e-8, 1e-5, 1e8, math.nan)]
    jobs += [([RECTANGLE], 45, None, tolerance) for tolerance in (-1, math.nan, math.inf, "fine")]
    jobs.append(([[(0, 0), (7, 0), (11, 0), (12, 5), (0, 6)]], [45, 90, 45, 45, 45], None, None))
    roofs = build.lock_step_roofs(*zip(*jobs))
    built = [(job, roof) for job, roof in zip(jobs, roofs) if roof is not None]
    assert len(built) > 350
    assert roofs[-1] is not None
    for job, roof in built:
        assert contents(roof) == contents(float_roof(*job))


@pytest.mark.parametrize("family", ["stars", "uneven", "winged"])
def test_a_height_limit_gives_the_exact_roof_whether_it_cuts_or_not(family):
    for rings, _ in cases(family, 12):
        whole = build_roof(rings)
        top, extent = whole.vertices[:, 2].max(), np.ptp(whole.vertices, axis=0).max()
        for gap in (-0.3 * top, -2e-6 * extent, 0, 5e-7 * extent, 2e-6 * extent, top):
            exact = build_roof(rings, max_height=top + gap, method="wavefront")
            assert_same(build_roof(rings, max_height=top + gap), exact, 1e-6)
