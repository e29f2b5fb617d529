"""Print Roofwright's speed and peak memory as a table, side by side with CGAL.

python benchmarks/speed.py [row ...] [--city FILE ...] [--weighted FILE] [--plot PNG]

A file has one JSON object a line, and may be gzipped: {"rings": [...], "weights": [...]}. The
outline runs counter-clockwise and the holes clockwise, as CGAL needs. Without one, cities are made
up. Rows that need a package which is not installed are skipped.
"""

from __future__ import annotations

import argparse
import os
from concurrent.futures import ProcessPoolExecutor
from importlib.util import find_spec
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import checkout  # type: ignore[import-not-found]

NEEDS = {
    "batch": "compas_cgal",
    "gabled": "compas_cgal",
    "solid": "compas_cgal",
    "command": "numpy",
    "live": "bpy",
    "weighted": "numpy",
    "million": "numpy",
    "single": "compas_cgal",
    "star": "compas_cgal",
    "coast": "numpy",
    "courtyards": "numpy",
    "blender": "bpy",
}
FOR_EACH_CITY = "batch", "gabled", "solid"  # the other rows take only the first


def measure(name: str, args: argparse.Namespace) -> dict[str, Any]:
    os.dup2(2, 1)  # Blender prints its reports, which are no part of the table
    checkout.load()
    import rows  # type: ignore[import-not-found]

    return vars(getattr(rows, name)(args))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("rows", nargs="*", metavar="row", help=", ".join(NEEDS))
    parser.add_argument("--city", type=Path, nargs="+", default=[None], help="files of buildings")
    parser.add_argument("--release", default="15ef9c1", help="the commit to compare with")
    parser.add_argument("--weighted", type=Path, help="buildings with their weights")
    parser.add_argument("--plot", type=Path, help="where to write the figure")
    args = parser.parse_args()
    for name in set(args.rows) - set(NEEDS):
        parser.error(f"there is no row {name!r}")
    for path in (*args.city, args.weighted):
        if path is not None and not path.is_file():
            parser.error(f"there is no file {path}")
    print("| Work | CPU time | Against | Ratio | Peak memory |\n|---|---|---|---|---|", flush=True)
    plotted: dict[str, Any] = {}
    for name in args.rows or NEEDS:
        if find_spec(NEEDS[name]) is None:
            print(f"| {name} | skipped: needs {NEEDS[name]} | | | |", flush=True)
            continue
        for path in args.city if name in FOR_EACH_CITY else args.city[:1]:
            own = argparse.Namespace(**vars(args) | {"city": path})
            # A process for each row, so that its peak memory is its own.
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                row = pool.submit(measure, name, own).result()
            line = "| {work} | {time} | {against} | {ratio} | {megabytes:,.0f} MB |"
            print(line.format(**row), flush=True)
            plotted.setdefault(name, row["plotted"])
    if args.plot is not None:
        import plot  # type: ignore[import-not-found]

        plot.draw(plotted, args.plot)


if __name__ == "__main__":
    main()
