"""`motorcycle_graph` on cases worked out by hand, and against brute force."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest
import shapes
from bruteforce import stop_times

from roofwright.geom import FootprintError, build_roof, motorcycle_graph
from roofwright.geom.choices import ALGORITHMS
from roofwright.geom.motorcycles import (
    algorithms,
    cell_filter,
    halving_query,
    stage_filter,
    staged_race,
)
from roofwright.geom.motorcycles.cells import tree
from roofwright.geom.motorcycles.graph import _IntegerGrid
from roofwright.geom.motorcycles.race import Race
from roofwright.geom.wavefront import tracks

INF = math.inf


def agreed(*arguments, **options):
    """The graph, which every algorithm must give, down to what each motorcycle hits."""
    first, *others = (
        motorcycle_graph(*arguments, algorithm=name, **options) for name in ALGORITHMS
    )
    for other in others:
        np.testing.assert_equal(vars(other), vars(first))
    return first


def times(*arguments, **options):
    return agreed(*arguments, **options).times.tolist()


def test_the_later_one_crashes_and_the_other_escapes():
    graph = agreed([(0, 0), (1, -3)], [(1, 0), (0, 1)])
    assert graph.times.tolist() == [INF, 3]
    assert graph.ends[1].tolist() == [1, 0]
    assert np.isnan(graph.ends[0]).all()
    assert graph.hit_motorcycles.tolist() == [-1, 0]


def test_simultaneous_and_head_on_crashes_stop_both():
    assert times([(0, 0), (2, -2)], [(1, 0), (0, 1)]) == [2, 2]
    assert times([(0, 0), (6, 0)], [(1, 0), (-2, 0)]) == [2, 2]


def test_a_follower_crashes_where_the_trace_begins():
    assert times([(0, 0), (3, 0)], [(2, 0), (1, 0)]) == [1.5, INF]


def test_walls_stop_motorcycles_across_and_along():
    walls = [((5, -1), (5, 1)), ((0, 4), (0, 9)), ((-1, 1), (1, -1))]
    graph = agreed([(0, 0), (0, 0)], [(1, 0), (0, 2)], walls=walls)
    assert graph.times.tolist() == [5, 2]
    assert graph.hit_walls.tolist() == [0, 1]


def test_start_times_and_fuel():
    starts, velocities = [(0, 0), (1, -3)], [(1, 0), (0, 1)]
    assert times(starts, velocities, start_times=[5, 0]) == [6, INF]
    assert times(starts, velocities, fuel=[0.5, INF]) == [0.5, INF]
    assert times(starts, velocities, start_times=1, fuel=[1, 9]) == [2, 4]


def test_a_twin_without_fuel_leaves_no_trace_to_drive_along():
    assert times([(0, 0), (0, 0)], [(1, 0), (1, 0)], fuel=[0, INF]) == [0, INF]


def test_a_crash_may_launch_a_motorcycle():
    def launch(time, point, crashed):
        return [(0, 1)] if len(crashed) == 2 else None

    starts, velocities = [(-1, -1), (1, -1), (-9, 3)], [(1, 1), (-1, 1), (1, 0)]
    graph = agreed(starts, velocities, launch=launch)
    assert graph.times.tolist() == [1, 1, 9, INF]
    assert (graph.starts[3].tolist(), graph.start_times[3]) == ([0, 0], 1)


def test_no_motorcycles():
    assert times([], []) == []


def test_vigneron_and_yans_example():
    starts = [(0.8, 3.3), (0.5, 1), (5.7, 0), (6, 3.4)]
    polar = [(1.2, -5), (1.7, 35), (2, 93), (0.8, -37)]
    velocities = [(s * math.cos(math.radians(a)), s * math.sin(math.radians(a))) for s, a in polar]
    graph = agreed(starts, velocities)
    assert graph.times.tolist() == pytest.approx([2.219469, 3.565653, INF, INF], abs=1e-6)
    assert graph.hit_motorcycles.tolist() == [1, 2, -1, -1]


@pytest.mark.parametrize("seed", range(12))
def test_launches_on_a_lattice_match_brute_force_on_all_that_started(monkeypatch, seed):
    monkeypatch.setattr(tree, "LEAF", 1)
    rng = random.Random(seed)
    starts = [(rng.randint(0, 4), rng.randint(0, 4)) for _ in range(20)]
    velocities = [rng.choice([(1, 0), (0, 1), (-1, 0), (0, -1)]) for _ in starts]
    graph = agreed(
        starts, velocities, launch=lambda *crash: [(1, 1)] if max(crash[2]) < 20 else None
    )
    assert len(graph.times) > 20
    given = graph.starts.tolist(), graph.velocities.tolist(), (), graph.start_times.tolist()
    assert graph.times.tolist() == stop_times(*given)


@pytest.mark.parametrize("spread", ["parallel", "outward", "inward"])
def test_crowds_that_leave_the_cells_or_meet_in_one(spread):
    ring = np.exp(2j * math.pi * np.arange(120) / 120).view(float).reshape(-1, 2)
    velocities = {"parallel": np.tile((3.0, 2.0), (120, 1)), "outward": ring, "inward": -ring}
    assert times(ring, velocities[spread]) == [1 if spread == "inward" else INF] * 120


def test_oriented_halving_leaves_at_most_three_quarters_on_either_side():
    rng = random.Random(0)
    frame = _IntegerGrid(np.array([(1.0, 1.0)]), np.array([(1.0, 1.0)]))
    for _ in range(90):
        point = Fraction(int(rng.random() ** 6 * 2**32)), Fraction(int(rng.random() ** 6 * 2**32))
        frame.add(point, np.array(rng.choice([(1.0, 0), (0, -2.0), (1.0, 1.0)])), Fraction(0))
    fleet, halve = frame.motorcycles, halving_query.halving_query_for(frame.motorcycles)
    assert isinstance(halve, halving_query.MedianQuery)
    for m in fleet:
        arrivals = (m.arrival(other.track) for other in fleet)
        crossings = {Fraction(*time) for time in arrivals if time[1] and time[0] > 0}
        half = halve(m, (0, 1), (1 << 200, 1))
        assert (half is None) == (not crossings)
        if half:
            assert sum(time < Fraction(*half) for time in crossings) <= len(crossings) * 3 / 4
            assert sum(time > Fraction(*half) for time in crossings) <= len(crossings) * 3 / 4


@pytest.mark.parametrize("algorithm", ["grid", "cutting", "halving"])
def test_the_roof_does_not_depend_on_the_algorithm(algorithm):
    rng = random.Random(0)
    for rings in (shapes.star(rng, 80), shapes.blocks(rng), shapes.courtyards(rng, 60)):
        roof, usual = build_roof(rings, algorithm=algorithm), build_roof(rings)
        assert roof.faces == usual.faces
        assert roof.vertices == pytest.approx(usual.vertices, abs=1e-9)


PLANS = {
    "star": lambda rng: shapes.star(rng, 120),
    "coast": lambda rng: shapes.coast(rng, 150),
    "courtyards": lambda rng: shapes.courtyards(rng, 100),
    "lattice": lambda rng: shapes.blocks(rng, 7, diagonals=True),
    "touching": lambda rng: shapes.rings_of(shapes.tiling(rng, 8)),
}


@pytest.mark.parametrize("block", [30, 40_000], ids=["many stages", "one stage"])
@pytest.mark.parametrize("plan", PLANS)
@pytest.mark.parametrize("seed", range(4))
def test_stages_find_the_crashes_that_all_pairs_do(monkeypatch, block, plan, seed):
    monkeypatch.setattr(stage_filter, "BLOCK", block)
    monkeypatch.setattr(staged_race, "BLOCK", block)
    graphs = []

    def race_twice(motorcycles, walls, algorithm):
        all_pairs = Race(walls, right_of_way=True)
        for m in motorcycles:
            all_pairs.insert(m)
        for race in (all_pairs, staged_race.StagedRace(motorcycles, walls, right_of_way=True)):
            for m in motorcycles:
                m.hit = m.stop = None
            list(race.run())
            graphs.append([(m.hit, Fraction(*m.stop)) for m in motorcycles])
        return all_pairs

    monkeypatch.setattr(tracks, "make_footprint_race", race_twice)
    rng = random.Random(seed)
    rings = PLANS[plan](rng)
    weights = shapes.mixed_weights(rng, rings, gables=0.3) if seed % 2 else None
    build_roof(rings, weights=weights, max_height=0.1, method="wavefront")
    expected, found = graphs
    assert found == expected


@pytest.mark.parametrize("crowd", [2, 1000], ids=["filtered in numpy", "filtered in a loop"])
@pytest.mark.parametrize("kind", ["random", "clustered", "lattice"])
@pytest.mark.parametrize("seed", range(8))
def test_against_brute_force(monkeypatch, crowd, kind, seed):
    monkeypatch.setattr(algorithms, "FEW", 0)
    monkeypatch.setattr(tree, "LEAF", 2)
    monkeypatch.setattr(cell_filter, "CROWD", crowd)
    rng = random.Random(f"{kind}{seed}{crowd}")

    def point():
        if kind == "lattice":
            return rng.randint(0, 4), rng.randint(0, 4)
        spread = rng.choice([1e-4, 1]) if kind == "clustered" else 1
        return rng.gauss(0, spread), rng.gauss(0, spread)

    def velocity():
        if kind == "lattice":
            return rng.choice([(x, y) for x in range(-2, 3) for y in (-1, 0, 1) if x or y])
        return rng.gauss(0, 1), rng.gauss(0, 1)

    starts, velocities = [point() for _ in range(16)], [velocity() for _ in range(16)]
    options = {}
    if seed % 2:
        options["walls"] = [(a, b) for a, b in ((point(), point()) for _ in range(3)) if a != b]
    if seed % 4 > 1:
        options["start_times"] = [rng.choice([0, 0, 1, -0.5]) for _ in starts]
        options["fuel"] = [rng.choice([INF, INF, 1, 0.5, 0]) for _ in starts]
    assert times(starts, velocities, **options) == stop_times(starts, velocities, **options)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"velocities": [(1, 0)]}, "velocities has shape"),
        ({"velocities": [(1, 0), (0, 0)]}, "motorcycle 1 does not move"),
        ({"starts": [(0, 0), (math.nan, 0)]}, r"starts\[1\]"),
        ({"walls": [((1, 1), (1, 1))]}, "wall 0 has no length"),
        ({"walls": 3}, "walls has shape"),
        ({"fuel": [1, -1]}, r"fuel\[1\]"),
        ({"algorithm": "guess"}, "no algorithm"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(FootprintError, match=cause):
        motorcycle_graph(**{"starts": [(0, 0), (1, 1)], "velocities": [(1, 0), (0, 1)], **options})
