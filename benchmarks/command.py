"""The command, from GeoJSON to OBJ, in this checkout and in an older one."""

from __future__ import annotations

import json
import math
import os
import resource
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from checkout import ROOT  # type: ignore[import-not-found]
from cities import Rings  # type: ignore[import-not-found]

OPTIONS = ["--style", "gable", "--overhang", "0.4", "--thickness", "0.15"]
PLOT = 100.0  # metres from one building's first corner to the next one's
PARTIAL = 3  # the exit code if some polygons failed


def command_seconds(footprints: Sequence[Rings], older: Path) -> tuple[float, float]:
    """The CPU time of this checkout's command and of the older one's, start-up included."""
    with tempfile.TemporaryDirectory() as scratch:
        town, house = Path(scratch, "town.geojson"), Path(scratch, "house.geojson")
        town.write_text(_geojson(footprints))
        house.write_text(_geojson(footprints[:1]))
        times = []
        for name, checkout in (("ours", ROOT), ("older", older)):
            folder = Path(scratch, name)
            folder.mkdir()
            (folder / "roofwright").symlink_to(checkout.resolve())
            _run(folder, house)  # compiles the modules, as installing does
            times.append(_run(folder, town))
    return times[0], times[1]


def _run(folder: Path, town: Path) -> float:
    """The CPU time of the package in the folder."""
    words = [sys.executable, "-m", "roofwright", str(town), "-o", "town.obj", *OPTIONS]
    # Python reads an empty variable as unset.
    env = os.environ | {"OMP_NUM_THREADS": "1", "PYTHONDONTWRITEBYTECODE": "", "PYTHONSAFEPATH": ""}
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(words, cwd=folder, env=env, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode != PARTIAL:
        done.check_returncode()
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def _geojson(footprints: Sequence[Rings]) -> str:
    """In metres, laid out in a square."""
    features, width = [], math.isqrt(len(footprints)) + 1
    for index, rings in enumerate(footprints):
        (x0, y0), (row, column) = rings[0][0], divmod(index, width)
        moved = [[(x - x0 + PLOT * column, y - y0 + PLOT * row) for x, y in ring] for ring in rings]
        geometry = {"type": "Polygon", "coordinates": [ring + ring[:1] for ring in moved]}
        features.append({"type": "Feature", "properties": {}, "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "features": features})
