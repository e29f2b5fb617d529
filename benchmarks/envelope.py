"""Time the constructions against each other: `python benchmarks/envelope.py [CORNERS ...]`.

Each figure is the mean CPU time of the whole of `build_roof`. A small footprint is built as often
as it goes into the largest, so that a busy machine slows all sizes alike.
"""

from __future__ import annotations

import random
import sys
import time
from itertools import product
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
import conftest  # noqa: F401  (loads the checkout as `roofwright`)
import shapes
from roofcheck import volume

from roofwright.geom import build_roof

SEEDS = 3
FAMILIES = {
    shapes.coast: ("wavefront", "bowers", "cheng-vigneron"),
    shapes.courtyards: ("wavefront", "cheng-vigneron"),
}


def timed(rings: shapes.Rings, method: str, runs: int) -> tuple[float, float]:
    """The seconds that a roof takes, and its volume."""
    began = time.process_time()
    for _ in range(runs):
        roof = build_roof(rings, method=method)
    return (time.process_time() - began) / runs, volume(roof.vertices, roof.faces)


def main() -> None:
    sizes = [int(size) for size in sys.argv[1:]] or [1_000, 10_000]
    print("shape      seed method          corners  seconds  growth  volume / the sweep's - 1")
    for (shape, methods), seed in product(FAMILIES.items(), range(SEEDS)):
        swept = {}
        for method in methods:
            first = None
            for corners in sizes:
                rings = shape(random.Random(seed), corners)
                seconds, size = timed(rings, method, max(sizes) // corners)
                first, error = first or seconds, size / swept.setdefault(corners, size) - 1
                row = f"{shape.__name__:10} {seed:4} {method:15} {corners:7} {seconds:8.2f}"
                print(f"{row} {seconds / first:7.1f} {error:8.0e}", flush=True)


if __name__ == "__main__":
    main()
