"""Time the constructions against each other: `python benchmarks/envelope.py [CORNERS ...]`.

Each figure is the CPU time of the whole of `build_roof`.
"""

from __future__ import annotations

import random
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
import conftest  # noqa: F401  (loads the checkout as `roofwright`)
import shapes
from roofcheck import volume

from roofwright.geom import build_roof

FAMILIES = {
    shapes.coast: ("wavefront", "bowers", "cheng-vigneron"),
    shapes.courtyards: ("wavefront", "cheng-vigneron"),
}


def main() -> None:
    print("shape      method          corners  seconds  growth  volume / the sweep's - 1")
    for shape, methods in FAMILIES.items():
        swept = {}
        for method in methods:
            first = None
            for corners in map(int, sys.argv[1:] or (1_000, 10_000)):
                rings = shape(random.Random(0), corners)
                began = time.process_time()
                roof = build_roof(rings, method=method)
                seconds = time.process_time() - began
                first, size = first or seconds, volume(roof.vertices, roof.faces)
                error = size / swept.setdefault(corners, size) - 1
                row = f"{shape.__name__:10} {method:15} {corners:7} {seconds:8.2f}"
                print(f"{row} {seconds / first:7.1f} {error:8.0e}", flush=True)


if __name__ == "__main__":
    main()
