"""The measurements, one function a row of the table."""

from __future__ import annotations

import random
import subprocess
import sys
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from typing import Any

import numpy as np
import shapes  # type: ignore[import-not-found]
from checkout import ROOT, exported  # type: ignore[import-not-found]
from cities import Rings, city, weighted_city  # type: ignore[import-not-found]
from clock import Work, in_turns, peak_megabytes, seconds  # type: ignore[import-not-found]
from command import command_seconds  # type: ignore[import-not-found]

from roofwright.geom import build_roof, build_roofs

ROUNDS = 10
STARS = (125, 250, 500, 1000, 2000, 4000)


@dataclass
class Row:
    work: str
    time: str
    against: str
    ratio: str
    megabytes: float = field(default_factory=peak_megabytes)
    plotted: dict[str, list[float]] = field(default_factory=dict)


def batch(args: Namespace) -> Row:
    return _city_against_cgal(args, "plain")


def gabled(args: Namespace) -> Row:
    return _city_against_cgal(args, "`GABLE`", style="GABLE")


def solid(args: Namespace) -> Row:
    options = {"style": "GABLE", "overhang": 0.4, "thickness": 0.15}
    return _city_against_cgal(args, "`GABLE` with overhang and thickness", **options)


def command(args: Namespace) -> Row:
    footprints = city(args.city)[::4]
    with exported(args.release) as older:
        ours, theirs = (time / len(footprints) for time in command_seconds(footprints, older))
    return _against_release(f"The command, {len(footprints):,} buildings to OBJ", ours, theirs)


def live(args: Namespace) -> Row:
    def update(folder: Path) -> float:
        words = [sys.executable, ROOT / "benchmarks/house.py", folder]
        return float(subprocess.run(words, capture_output=True, check=True).stderr.split()[-1])

    with exported(args.release) as older:
        ours, theirs = np.mean([(update(ROOT), update(older)) for _ in range(3)], axis=0)
    return _against_release("Update of a gabled house of 50 corners, turned 30°", ours, theirs)


def weighted(args: Namespace) -> Row:
    footprints, weights = weighted_city(args.weighted, args.city)
    mixed, plain = in_turns(
        ROUNDS, lambda: build_roofs(footprints, weights=weights), lambda: build_roofs(footprints)
    )
    count = len(footprints)
    work = f"`build_roofs`, {count:,} buildings with weights"
    return Row(work, _time(mixed / count), f"one pitch: {_time(plain / count)}", _of(mixed, plain))


def million(args: Namespace) -> Row:
    many = list(islice(cycle(city(args.city)), 1_000_000))
    few = partial(build_roofs, many[:100_000])
    small, large = _around(few, partial(build_roofs, many))
    work = "`build_roofs`, a million buildings"
    return Row(work, _time(large), f"100,000: {_time(small)}", _of(large, small))


def single(args: Namespace) -> Row:
    footprints = city(args.city)
    ours = theirs = 0.0
    for start in range(4 * ROUNDS):
        part = footprints[start :: 4 * ROUNDS]
        ours += seconds(partial(_one_by_one, part))
        theirs += seconds(_cgal(part))
    count = len(footprints)
    return _against_cgal("`build_roof`, one call a building", ours / count, theirs / count)


def star(args: Namespace) -> Row:
    outlines = [shapes.star(random.Random(0), corners) for corners in STARS]
    before = [in_turns(ROUNDS, partial(build_roof, rings))[0] for rings in outlines]
    peak = peak_megabytes()  # before CGAL raises it
    theirs = [seconds(_cgal([rings])) for rings in outlines]
    after = [in_turns(ROUNDS, partial(build_roof, rings))[0] for rings in outlines]
    ours = [(a + b) / 2 for a, b in zip(before, after)]
    row = _against_cgal(f"star, {STARS[-1]:,} corners", ours[-1], theirs[-1])
    row.against += f", {peak_megabytes():,.0f} MB"
    row.megabytes, row.plotted = peak, {"corners": list(STARS), "ours": ours, "cgal": theirs}
    return row


def coast(args: Namespace) -> Row:
    return _growth("coast")


def courtyards(args: Namespace) -> Row:
    return _growth("courtyards")


def blender(args: Namespace) -> Row:
    from town import generating  # type: ignore[import-not-found]

    footprints = city(args.city)
    operator = engine = 0.0
    for _ in range(3):
        with generating(footprints) as generate:
            operator += seconds(generate) / 3
        engine += seconds(partial(build_roofs, footprints)) / 3
    work = f"Generate Roof, {len(footprints):,} buildings in one mesh"
    return Row(work, _time(operator), f"`build_roofs`: {_time(engine)}", _of(operator, engine))


def _city_against_cgal(args: Namespace, words: str, **options: Any) -> Row:
    """Ours takes the whole city in each round, between two parts of it for CGAL."""
    footprints, ours, theirs = city(args.city), 0.0, 0.0
    rounds = 3 if options else ROUNDS
    for start in range(rounds):
        before, after = (_cgal(footprints[start + k * rounds :: 2 * rounds]) for k in (0, 1))
        theirs += seconds(before)
        ours += seconds(partial(build_roofs, footprints, **options)) / rounds
        theirs += seconds(after)
    count, name = len(footprints), args.city.name.split(".")[0] if args.city else "a made-up city"
    return _against_cgal(f"`build_roofs`, {words}, on {name}", ours / count, theirs / count)


def _against_release(work: str, ours: float, theirs: float) -> Row:
    return Row(work, _time(ours), f"release: {_time(theirs)}", f"{theirs / ours:.1f} times as fast")


def _growth(name: str) -> Row:
    sizes = [10_000, 100_000]
    outlines = [getattr(shapes, name)(random.Random(0), corners) for corners in sizes]
    small, large = _around(*(partial(build_roof, rings) for rings in outlines))
    row = Row(
        f"{name}, 100,000 corners", _time(large), f"10,000: {_time(small)}", _of(large, small)
    )
    row.plotted = {"corners": [*sizes], "ours": [small, large]}
    return row


def _around(short: Work, long: Work) -> tuple[float, float]:
    """The long work once, between runs of the short."""
    [before], once, [after] = in_turns(2, short), seconds(long), in_turns(2, short)
    return (before + after) / 2, once


def _one_by_one(footprints: Sequence[Rings]) -> list[object]:
    return [build_roof(rings) for rings in footprints]


def _cgal(footprints: Sequence[Rings]) -> Work:
    """CGAL's bare skeletons, with the input already in the arrays that it takes."""
    from compas_cgal import _straight_skeleton_2 as cgal  # type: ignore[import-not-found]

    arrays = [[np.array([(x, y, 0.0) for x, y in ring]) for ring in rings] for rings in footprints]
    return lambda: [cgal.create_interior_straight_skeleton_with_holes(a[0], a[1:]) for a in arrays]


def _against_cgal(work: str, ours: float, theirs: float) -> Row:
    row = Row(work, _time(ours), f"CGAL: {_time(theirs)}", f"{theirs / ours:.3g} times as fast")
    row.plotted = {"ours": [ours], "cgal": [theirs]}
    return row


def _of(time: float, other: float) -> str:
    return f"{time / other:.2f} times as long"


def _time(time: float) -> str:
    return f"{time * 1e6:.0f} µs each" if time < 0.01 else f"{time:.3g} s"
