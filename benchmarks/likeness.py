"""How like surveyed roofs the automatic style's are, and the fitting of its weights.

    python benchmarks/likeness.py PLACE.jsonl.gz ...

A place has a JSON object on each line: `rings` in metres, `height`, `roof_height` (0 if flat) and,
for those that are scored, `falls`: rows of x, y and the way that water runs there, in degrees
counter-clockwise from x. docs/streets.md describes the figures.
"""

from __future__ import annotations

import gzip
import io
import json
import sys
import tempfile
from collections.abc import Sequence
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any
from unittest.mock import patch

import checkout  # type: ignore[import-not-found]
import numpy as np
import shapely

checkout.load()

from maps import collection, convert, feature, polygon  # noqa: E402

from roofwright.geom.street import ridges  # noqa: E402
from roofwright.geom.street.automatic import SMALL  # noqa: E402
from roofwright.geom.street.layout import Heights, Street  # noqa: E402

Place = list[dict[str, Any]]
Examples = tuple[np.ndarray, np.ndarray]

ASTRAY = np.cos(np.radians(30))  # a roof that falls nearer the surveyed way is right
FLAT = np.sin(np.radians(5))  # a face that is less steep falls nowhere
SHRINK = 1e-4  # the penalty on large weights


def examples(place: Place, has_heights: bool) -> Examples:
    """For each scored roof: how far its terms favour the first axis, and how far its falls do."""
    street = Street([[np.array(ring, float) for ring in b["rings"]] for b in place])
    kept = [place[row] for row in street.rows]
    tops, rises = (np.array([b[name] for b in kept]) for name in ("height", "roof_height"))
    eaves = tops - rises
    if not has_heights:  # all are alike, but for the flat ones of a garage's size
        eaves, tops, rises = 0 * tops, 1.0 * (street.walls.areas >= SMALL), np.nan * rises
    with np.errstate(all="ignore"):
        terms = ridges.ridge_terms(street, Heights(0 * tops, eaves, tops), rises)
    rows, leanings = [row for row, b in enumerate(kept) if "falls" in b], []
    for row in rows:
        turned = np.exp(1j * np.radians(kept[row]["falls"])[:, 2]) / street.blocks.headings[row]
        leanings.append(np.mean(abs(turned.real) > ASTRAY) - np.mean(abs(turned.imag) > ASTRAY))
    return terms[rows, 0] - terms[rows, 1], np.array(leanings)


def fitted(places: list[tuple[Examples, Examples]]) -> dict[str, tuple[float, ...]]:
    """Each place has its examples with heights, and those without."""
    return dict(zip(ridges.WEIGHTS, zip(*map(regression, zip(*places)))))


def regression(places: Sequence[Examples]) -> list[float]:
    """Logistic regression by Newton's method. Each place counts the same."""
    terms, leanings = map(np.concatenate, zip(*places))
    counts = abs(leanings) * np.concatenate([np.full(len(y), 1 / len(y)) for _, y in places])
    counts, weights = counts / len(places), np.zeros(terms.shape[1])
    for _ in range(25):
        odds = 1 / (1 + np.exp(-terms @ weights))
        slope = terms.T @ (counts * (odds - (leanings > 0))) + SHRINK * weights
        curve = (terms.T * counts * odds * (1 - odds)) @ terms + SHRINK * np.eye(len(weights))
        weights -= np.linalg.solve(curve, slope)
    return list(weights.round(1).tolist())


def likeness(place: Place, style: str, has_heights: bool = True) -> float:
    features = []
    for number, b in enumerate(place):
        tags = {"height": b["height"], "roof:height": b["roof_height"]} if has_heights else {}
        features.append(feature(polygon(*b["rings"]), name=str(number), building="yes", **tags))
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(io.StringIO()):
        options = "--coordinates", "metres", "--style", style
        objects, report = convert(Path(folder), collection(*features), *options)
    scored = ((objects[str(n)], b["falls"]) for n, b in enumerate(place) if "falls" in b)
    shares = [share_right(mesh, np.array(falls) - (*report["origin"], 0)) for mesh, falls in scored]
    return 100 * float(np.mean(shares))


def share_right(mesh: Any, falls: np.ndarray) -> float:
    """No roof here has an overhang, so one face at most is over each point."""
    is_right = np.zeros(len(falls), bool)
    for face in mesh.faces:
        corners = mesh.vertices[face]
        normal = np.cross(corners[1:-1] - corners[0], corners[2:] - corners[0]).sum(axis=0)
        x, y, z = normal / np.linalg.norm(normal)
        if z > 0.02 and np.hypot(x, y) > FLAT:
            is_under = shapely.intersects_xy(shapely.Polygon(corners[:, :2]), falls[:, :2])
            is_right |= is_under & (np.cos(np.radians(falls[:, 2]) - np.arctan2(y, x)) >= ASTRAY)
    return float(is_right.mean())


def main(paths: list[str]) -> None:
    places = [[json.loads(line) for line in gzip.open(path)] for path in paths]  # noqa: SIM115
    known, rows = [(examples(place, True), examples(place, False)) for place in places], []
    print("Weights fitted to all:", fitted(known))
    print(f"{'':16}    auto  left out  outlines   gable")
    for index, (path, place) in enumerate(zip(paths, places)):
        others = known[:index] + known[index + 1 :]
        with patch.dict(ridges.WEIGHTS, fitted(others or known)):
            left_out = likeness(place, "auto")
            without_heights = likeness(place, "auto", has_heights=False)
        rows.append((likeness(place, "auto"), left_out, without_heights, likeness(place, "gable")))
        print(f"{Path(path).name.split('.')[0]:14}", *(f"{score:9.1f}" for score in rows[-1]))
    print(f"{'mean':14}", *(f"{score:9.1f}" for score in np.mean(rows, axis=0)))


if __name__ == "__main__":
    main(sys.argv[1:] or sys.exit(__doc__))
