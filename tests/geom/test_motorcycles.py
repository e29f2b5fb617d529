"""`motorcycle_graph` on cases worked out by hand, and against brute force."""

import math
import random

import numpy as np
import pytest
from bruteforce import stop_times

from roofwright.geom import FootprintError, motorcycle_graph
from roofwright.geom.motorcycles import grid

INF = math.inf


def times(*arguments, **options):
    return motorcycle_graph(*arguments, **options).times.tolist()


def test_the_later_one_crashes_and_the_other_escapes():
    graph = motorcycle_graph([(0, 0), (1, -3)], [(1, 0), (0, 1)])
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
    graph = motorcycle_graph([(0, 0), (0, 0)], [(1, 0), (0, 2)], walls=walls)
    assert graph.times.tolist() == [5, 2]
    assert graph.hit_walls.tolist() == [0, 1]


def test_start_times_and_fuel():
    starts, velocities = [(0, 0), (1, -3)], [(1, 0), (0, 1)]
    assert times(starts, velocities, start_times=[5, 0]) == [6, INF]
    assert times(starts, velocities, fuel=[0.5, INF]) == [0.5, INF]
    assert times(starts, velocities, start_times=1, fuel=[1, 9]) == [2, 4]


def test_a_crash_may_launch_a_motorcycle():
    def launch(time, point, crashed):
        return [(0, 1)] if len(crashed) == 2 else None

    starts, velocities = [(-1, -1), (1, -1), (-9, 3)], [(1, 1), (-1, 1), (1, 0)]
    graph = motorcycle_graph(starts, velocities, launch=launch)
    assert graph.times.tolist() == [1, 1, 9, INF]
    assert (graph.starts[3].tolist(), graph.start_times[3]) == ([0, 0], 1)


def test_no_motorcycles():
    assert times([], []) == []


@pytest.mark.parametrize("few", [2, 1000], ids=["on a grid", "in one cell"])
@pytest.mark.parametrize("kind", ["random", "clustered", "lattice"])
@pytest.mark.parametrize("seed", range(8))
def test_against_brute_force(monkeypatch, few, kind, seed):
    monkeypatch.setattr(grid, "FEW", few)
    rng = random.Random(f"{kind}{seed}")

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
