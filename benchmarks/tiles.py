"""The command's time and memory for 100,000 buildings to tiles, and for a million.

    python benchmarks/tiles.py [--city FILE] [OPTION of the command ...]

FILE is as for `speed.py`, and its footprints are repeated. Without it they are made up.
"""

from __future__ import annotations

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from checkout import ROOT  # type: ignore[import-not-found]
from cities import Rings, city  # type: ignore[import-not-found]

COUNTS = 100_000, 1_000_000
PLOT = 30.0  # metres from one building's first corner to the next one's
# A process's peak memory begins as its parent's, so a small one starts the command.
METER = """
import resource, subprocess, sys
code = subprocess.call(sys.argv[1:], stdout=sys.stderr)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(code, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""


def write_map(path: Path, footprints: Sequence[Rings], count: int) -> None:
    """In metres, laid out in a square, and all on one line."""
    width = math.isqrt(count) + 1
    with path.open("w") as file:
        file.write('{"type": "FeatureCollection", "features": [')
        for index in range(count):
            rings, (row, column) = footprints[index % len(footprints)], divmod(index, width)
            left, low = PLOT * column - rings[0][0][0], PLOT * row - rings[0][0][1]
            moved = [[(round(x + left, 3), round(y + low, 3)) for x, y in ring] for ring in rings]
            geometry = {"type": "Polygon", "coordinates": [ring + ring[:1] for ring in moved]}
            tags = {"building": "yes", "height": 8 + index % 5}
            feature = {"type": "Feature", "properties": tags, "geometry": geometry}
            file.write("," * (index > 0) + json.dumps(feature))
        file.write("]}")


def measured(folder: Path, options: Sequence[str]) -> tuple[float, float, float]:
    """Seconds of CPU time and on the clock, and the peak memory in MB."""
    words = [sys.executable, "-m", "roofwright", "map.geojson", "-o", "tiles/", *options]
    started, environment = time.monotonic(), os.environ | {"OMP_NUM_THREADS": "1"}
    words = [sys.executable, "-c", METER, *words]
    code, seconds, kilobytes = subprocess.check_output(words, cwd=folder, env=environment).split()
    if int(code) not in (0, 3):
        sys.exit("The command failed.")
    return float(seconds), time.monotonic() - started, int(kilobytes) / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--city", type=Path)
    arguments, options = parser.parse_known_args()
    footprints, rows = city(arguments.city), []
    for count in COUNTS:
        with tempfile.TemporaryDirectory() as scratch:
            Path(scratch, "roofwright").symlink_to(ROOT)
            write_map(Path(scratch, "map.geojson"), footprints, count)
            rows.append(measured(Path(scratch), options))
        print("{:,}: {:.1f} s of CPU time, {:.1f} s in all, {:.0f} MB".format(count, *rows[-1]))
    print("Ratios: {:.1f}, {:.1f} and {:.2f}".format(*(b / a for a, b in zip(*rows))))


if __name__ == "__main__":
    main()
