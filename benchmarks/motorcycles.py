"""Time each algorithm: `python benchmarks/motorcycles.py [COUNT ...] [--only NAME ...]`.

The motorcycles have unit speed and uniform headings, and drive in the walled unit square.
"""

from __future__ import annotations

import argparse
import math
import sys
import time
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
import conftest  # noqa: F401  (loads the checkout as `roofwright`)

from roofwright.geom import motorcycle_graph
from roofwright.geom.choices import ALGORITHMS
from roofwright.geom.motorcycles.algorithms import make_race

SQUARE = [((0, 0), (1, 0)), ((1, 0), (1, 1)), ((1, 1), (0, 1)), ((0, 1), (0, 0))]


def fleet(count: int, layout: str) -> tuple[np.ndarray, np.ndarray]:
    rng = np.random.default_rng(0)
    starts = rng.random((count, 2))
    if layout == "clustered":
        centres = rng.uniform(0.1, 0.9, (10, 2))
        starts = rng.normal(centres[rng.integers(10, size=count)], 0.01)
    headings = rng.uniform(0, math.tau, count)
    return starts, np.stack([np.cos(headings), np.sin(headings)], axis=1)


def measure(count: int, layout: str, algorithm: str) -> tuple[float, float, np.ndarray]:
    """CPU seconds, the switches or targets reached a motorcycle, and the times of the crashes."""
    races = []

    def remember(*arguments: Any) -> Any:
        races.append(make_race(*arguments))
        return races[-1]

    starts, velocities = fleet(count, layout)
    with patch("roofwright.geom.motorcycles.graph.make_race", remember):
        began = time.process_time()
        graph = motorcycle_graph(starts, velocities, walls=SQUARE, algorithm=algorithm)
        return time.process_time() - began, races[0].moves / count, graph.times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("counts", nargs="*", type=int, default=[1_000, 10_000, 100_000])
    parser.add_argument("--only", nargs="+", choices=ALGORITHMS, default=ALGORITHMS)
    arguments = parser.parse_args()
    print("layout       count algorithm  seconds  events  mean trace / sqrt(pi / (n - 1))")
    for count in arguments.counts:
        for layout in ("uniform", "clustered"):
            first = None
            for algorithm in arguments.only:
                seconds, events, times = measure(count, layout, algorithm)
                first = times if first is None else first
                assert np.array_equal(times, first), "the algorithms disagree"
                ratio = times.mean() / math.sqrt(math.pi / (count - 1))
                row = f"{layout:10} {count:7} {algorithm:9} {seconds:8.2f} {events:7.1f}"
                print(f"{row} {ratio:6.3f}", flush=True)


if __name__ == "__main__":
    main()
