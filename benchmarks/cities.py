"""Cities to time: made up, or read from a file."""

from __future__ import annotations

import cmath
import gzip
import json
import math
import random
from pathlib import Path

Rings = list[list[tuple[float, float]]]
Weights = list[float]

BUILDINGS = 30_000


def city(path: Path | None) -> list[Rings]:
    if path is not None:
        return [entry["rings"] for entry in _entries(path)]
    rng = random.Random(0)
    return [_building(rng) for _ in range(BUILDINGS)]


def weighted_city(path: Path | None, plain: Path | None) -> tuple[list[Rings], list[Weights]]:
    """The file's buildings, or else a tenth of the plain city's with random weights."""
    if path is not None:
        entries = _entries(path)
        return [entry["rings"] for entry in entries], [entry["weights"] for entry in entries]
    rng, footprints = random.Random(1), city(plain)[::10]
    return footprints, [[rng.uniform(0.5, 2) for r in rings for _ in r] for rings in footprints]


def _entries(path: Path) -> list[dict]:
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as lines:
        return [json.loads(line) for line in lines if line.strip()]


def _building(rng: random.Random) -> Rings:
    """A row of bays, each stepping in or out at the front or the back, mapped to a centimetre."""
    x, fronts = 0.0, [[complex(0, -rng.uniform(2, 7))], [complex(0, rng.uniform(2, 7))]]
    while True:
        x += rng.uniform(2, 12)
        if rng.random() > 0.6:
            break
        front = rng.choice(fronts)
        depth = front[-1].imag
        front += [complex(x, depth), complex(x, math.copysign(rng.uniform(2, 9), depth))]
    lower, upper = ([*front, complex(x, front[-1].imag)] for front in fronts)
    turn = cmath.rect(1, rng.uniform(0, math.tau))
    corners = [corner * turn for corner in lower + upper[::-1]]
    return [[(round(z.real, 2), round(z.imag, 2)) for z in corners]]
