"""Is every style a closed solid with planar faces on every footprint, and how long does it take?

    python benchmarks/solids.py [FOOTPRINTS.jsonl.gz] [--every N] [--first K]
                                [--quick | --fittings | --details]

It also counts the plans that nearly fill their box and get a gable at both ends.
With --quick it checks instead that the quick solid is the general one wherever it is built.
With --fittings it drops dormers, chimneys and skylights on each roof at random, and judges that.
With --details it dresses each such roof, and casts rays at it.
A footprint file has one JSON object a line, with `rings`. Without one, plans are generated.
"""

from __future__ import annotations

import argparse
import gzip
import json
import random
import runpy
import sys
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import cycle, islice
from pathlib import Path

TESTS = Path(__file__).resolve().parents[1] / "tests"
runpy.run_path(str(TESTS / "conftest.py"))  # loads the checkout as `roofwright`
sys.path.insert(0, str(TESTS))

import agreement  # noqa: E402
import bodies  # noqa: E402
import details  # noqa: E402
import fittings  # noqa: E402
import shapely  # noqa: E402
import shapes  # noqa: E402
from solids import shell_faults  # noqa: E402

from roofwright.geom import EngineError, FootprintError, Part, build_roof, join_roofs  # noqa: E402
from roofwright.geom.choices import STYLES  # noqa: E402

TRIM = {"overhang": 0.4, "thickness": 0.15}
QUICK = [
    {"style": "GABLE"},
    TRIM,
    {"style": "GABLE", **TRIM},
    {"style": "GABLE", "attached": True, **TRIM},
]
FULL = 0.9  # of its smallest box: the least that a boxy plan fills


def footprints(path: Path | None) -> Iterator[shapes.Rings]:
    if path is None:
        for rng in map(random.Random, range(200)):
            yield shapes.as_modelled(rng, shapes.blocks(rng, 4, diagonals=True))
        return
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as lines:
        yield from (json.loads(line)["rings"] for line in lines)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("file", nargs="?", type=Path)
    parser.add_argument("--every", type=int, default=1, help="take every n-th footprint")
    parser.add_argument("--first", type=int, default=0, help="beginning with this one")
    parser.add_argument("--quick", action="store_true", help="compare the two ways to a solid")
    parser.add_argument("--fittings", action="store_true", help="drop fittings on the roofs")
    parser.add_argument("--details", action="store_true", help="dress the roofs")
    arguments = parser.parse_args()
    chosen = islice(enumerate(footprints(arguments.file)), arguments.first, None, arguments.every)
    if arguments.details:
        return check_details(chosen)
    if arguments.fittings:
        return check_fittings(chosen)
    return compare(dict(chosen)) if arguments.quick else check_styles(chosen)


def compare(chosen: dict[int, shapes.Rings]) -> int:
    numbers, differing = list(chosen), 0
    for options in QUICK:
        taken = 0
        for row, *roofs in agreement.quick_and_general(list(chosen.values()), options):
            taken += 1
            if found := agreement.differences(*roofs):
                differing += 1
                print(f"footprint {numbers[row]}, {options}: they differ in {found}", flush=True)
        print(f"{options}: the quick way takes {taken} of {len(chosen)}", flush=True)
    return int(differing > 0)


def check_fittings(chosen: Iterable[tuple[int, shapes.Rings]]) -> int:
    causes, failed = Counter[str](), 0
    for number, rings in chosen:
        roof, _ = fittings.trial(random.Random(number), rings)
        refusals = (outcome.refusal.partition(";")[0] for outcome in roof.fittings)
        causes.update(refusal.rpartition(": ")[2] or "built" for refusal in refusals)
        if found := fittings.faults(roof):
            failed += 1
            print(f"footprint {number}: {found[0]}", flush=True)
    for cause, count in causes.most_common():
        print(f"{count:6} {cause}")
    return int(failed > 0)


def check_details(chosen: Iterable[tuple[int, shapes.Rings]]) -> int:
    count = failed = 0
    for (number, rings), style in zip(chosen, cycle(STYLES)):
        rng, parts = random.Random(number), [Part(rings, 4)]
        given = list(fittings.dropped(rng, rings, 3))
        roof = join_roofs(parts, fittings=given, style=style, **rng.choice(fittings.TRIMS))[0]
        count += 1
        if found := details.faults(roof, details.trial(rng, roof, parts)):
            failed += 1
            print(f"footprint {number}, {style}: {found[0]}", flush=True)
    print(f"{count - failed} of {count} roofs are well dressed")
    return int(failed > 0)


def check_styles(chosen: Iterable[tuple[int, shapes.Rings]]) -> int:
    seconds, failed = dict.fromkeys(STYLES, 0.0), Counter[str]()
    count, tallest, gabled = 0, 0.0, []
    for number, rings in chosen:
        count += 1
        heights = {}
        for style in STYLES:
            start = time.process_time()
            try:
                roof = build_roof(rings, style=style, **TRIM)
                seconds[style] += time.process_time() - start
                found, heights[style] = shell_faults(roof), roof.vertices[:, 2].max()
            except (EngineError, FootprintError) as error:
                found = [error.cause]
            if found:
                failed[style] += 1
                print(f"footprint {number}, {style}: {found[0]}", flush=True)
        plan = shapely.Polygon(rings[0], rings[1:])
        if len(rings[0]) > 4 and plan.area >= FULL * shapely.oriented_envelope(plan).area:
            gabled.append(bodies.has_opposite_gables(rings))
        if "GABLE" in heights and "HIP" in heights:
            tallest = max(tallest, heights["GABLE"] / heights["HIP"])
    for style, spent in seconds.items():
        ratio = spent / seconds["HIP"]
        print(f"{style:12} {count - failed[style]} of {count} closed, {ratio:.1f} times HIP's time")
    print(f"the tallest GABLE is {tallest:.2f} times as high as its hip roof")
    print(f"{sum(gabled)} of {len(gabled)} boxy plans of over four corners have opposite gables")
    return int(bool(failed) or tallest > 2)


if __name__ == "__main__":
    sys.exit(main())
