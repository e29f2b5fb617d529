"""Draw the plans in docs/rules.md: `python docs/figures/rules.py`."""

import runpy
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

ROOT = Path(__file__).resolve().parents[2]
runpy.run_path(str(ROOT / "tests" / "conftest.py"))  # loads the checkout as `roofwright`

from roofwright.geom import build_roof  # noqa: E402

SQUARE = [(0, 0), (12, 0), (12, 12), (0, 12)]
NOTCHES = [(0, 0), (1, 0), (3, 3), (2, 0), (8, 0), (7, 3), (9, 0), (10, 0), (10, 20), (0, 20)]
PLANS = {
    "vertex-event": ([[(y, -x) for x, y in NOTCHES]], None),
    "slower-wins": (
        [[(0, 0), (12, 0), (12, 10), (0, 10), (0, 8), (-2, 8), (-2, 2), (0, 2)]],
        [1, 1, 1, 0, 1, 1, 1, 0],
    ),
    "cross-gable": ([[(0, 0), (4, 0), (8, 0), (12, 0), (12, 6), (0, 6)]], [1, 0, 1, 1, 1, 1]),
    "touching": ([SQUARE, [(6, 0), (3, 3), (6, 6), (9, 3)]], None),
    "round-a-hole": ([SQUARE, [(6, 2), (4, 4), (6, 6), (8, 4)]], [1, 0, 0, 0] + [0.1] * 4),
    "never-closes": ([[(0, 0), (12, 0), (12, 7), (0, 7)]], [0] * 4),
    "coplanar": ([[(0, 0), (12, 0), (12, 6), (7, 6), (7, 9), (5, 9), (5, 6), (0, 6)]], None),
    "no-fin": (
        [[(0, 2), (2, 2), (2, 0), (8, 0), (8, 2), (6, 2), (6, 4), (0, 4)]],
        [0, 1, 0, 0, 0, 1, 0, 0],
    ),
}


def draw(name: str, rings: list, weights: list[float] | None) -> None:
    roof = build_roof(rings, weights=weights, max_height=20)
    figure, axes = plt.subplots(figsize=(2.4, 1.8))
    for face, edge in zip(roof.faces, roof.face_edges):
        corners = roof.vertices[list(face)]
        normal = np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0)
        light = 0.7 + 0.3 * normal @ (-0.5, 0.7, 0.5) / np.linalg.norm(normal)
        colour = np.array((1, 0.82, 0.68)) * light if edge >= 0 else "0.85"
        axes.fill(*corners[:, :2].T, facecolor=colour, edgecolor="0.2", linewidth=0.7)
    walls = [(ring[i], ring[(i + 1) % len(ring)]) for ring in rings for i in range(len(ring))]
    for wall, weight in zip(walls, weights or [1] * len(walls)):
        colour = "black" if weight == 1 else "darkorange" if weight else "crimson"
        axes.plot(*zip(*wall), color=colour, linewidth=1.8)
    axes.set_aspect(1)
    axes.axis("off")
    figure.savefig(ROOT / "docs" / "images" / f"rule-{name}.png", dpi=110, bbox_inches="tight")


if __name__ == "__main__":
    for name, (rings, weights) in PLANS.items():
        draw(name, rings, weights)
