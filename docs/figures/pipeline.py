"""Draw the pictures of how-it-works.md: `python docs/figures/pipeline.py`."""

from __future__ import annotations

import runpy
from itertools import pairwise
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import shapely

ROOT = Path(__file__).resolve().parents[2]
runpy.run_path(str(ROOT / "tests" / "conftest.py"))  # loads the checkout as `roofwright`

from roofwright.geom import build_roof, straight_skeleton  # noqa: E402
from roofwright.geom.envelope.slabs import Slabs  # noqa: E402

PLAN = [(0, 0), (13, 1), (14, 7), (10, 6), (9, 11), (5, 12), (5.5, 7), (3, 5.5), (-1, 7)]
SPIKES = [(0, 0), (1, 0), (3, 2), (3, -3), (5, -3), (5, 2), (7, 0), (8, 0), (14, 12), (-6, 12)]
TRIANGLE = [(0, 0), (4, 0), (8, 4)]
U_PLAN = [(0, 0), (10, 0), (10, 12), (6, 12), (6, 4), (4, 4), (4, 12), (0, 12)]
RED, BLUE, GREY = "#c0392b", "#2471a3", "#777777"


def panels(*titles: str) -> Any:
    _, axes = plt.subplots(1, len(titles), figsize=(3.6 * len(titles), 3.4), layout="constrained")
    for ax, title in zip(axes, titles):
        ax.set(title=title, aspect=1)
        ax.axis("off")
    return axes


def save(name: str) -> None:
    plt.savefig(ROOT / "docs" / "images" / f"{name}.png", dpi=90)


def outline(ax: Any, ring: Any, colour: str = "black", width: float = 1.6) -> None:
    ax.plot(*np.array([*ring, ring[0]])[:, :2].T, color=colour, linewidth=width)


def skeleton(ax: Any, plan: Any, shaded: bool = False, **options: Any) -> None:
    roof = build_roof([plan], **options)
    for face, edge in zip(roof.faces, roof.face_edges):
        corners = roof.vertices[list(face), :2]
        if shaded:
            along = np.subtract(plan[(edge + 1) % len(plan)], plan[edge])
            light = 0.4 + 0.3 * along @ (-0.6, -0.8) / np.hypot(*along)
            ax.fill(*corners.T, color=plt.get_cmap("Oranges")(light))
        outline(ax, corners, GREY, 0.8)
    outline(ax, plan)


def tracks(ax: Any, plan: Any) -> None:
    slabs = Slabs([plan])
    for edge in range(len(plan)):
        base = slabs.base(edge)
        for start, end in pairwise(base):
            if max(start[2], end[2]) > 0:
                ax.plot(*np.array([start, end])[:, :2].T, color=RED, linewidth=1.4)
    outline(ax, plan)


def slab(ax: Any, plan: Any, edge: int, base: Any, length: float, within: Any) -> None:
    x, y = np.subtract(plan[(edge + 1) % len(plan)], plan[edge])
    uphill = np.array([-y, x]) / np.hypot(x, y) * length
    base = np.array(base, float)[:, :2]
    strip = shapely.Polygon([*base, *(base + uphill)[::-1]]).intersection(within)
    for part in shapely.get_parts(strip):
        ax.fill(*part.exterior.xy, color=BLUE, alpha=0.25, linewidth=0)
    ax.plot(*np.array([plan[edge], plan[(edge + 1) % len(plan)]]).T, color=BLUE, linewidth=3)


def pipeline() -> None:
    axes = panels("Motorcycles", "Wavefront", "or slabs", "Roof")
    tracks(axes[0], PLAN)
    tracks(axes[1], PLAN)
    found = straight_skeleton([PLAN])
    for distance in np.arange(0.5, 4, 0.5):
        for ring in found.offset(distance):
            outline(axes[1], ring, BLUE, 0.8)
    slabs = Slabs([PLAN])
    skeleton(axes[2], PLAN)
    tracks(axes[2], PLAN)
    slab(axes[2], PLAN, 6, slabs.base(6), 30, shapely.Polygon(PLAN))
    axes[2].fill(*slabs.face(6)[:, :2].T, color=BLUE, alpha=0.6, linewidth=0)
    skeleton(axes[3], PLAN, shaded=True)
    save("pipeline")


def vertex_event() -> None:
    axes = panels("Two corners meet, and launch a third", "The roof", "If one is slightly late")
    tracks(axes[0], SPIKES)
    skeleton(axes[1], SPIKES, shaded=True, method="envelope")
    late = [(x, y - 0.02 * ((x, y) == (5, 2))) for x, y in SPIKES]
    skeleton(axes[2], late, shaded=True, method="envelope")
    save("vertex-event")


def mixed_pitches() -> None:
    axes = panels("A face leaves its strip", "A slab passes under the far wing")
    skeleton(axes[0], TRIANGLE, weights=[4, 1, 1])
    slab(axes[0], TRIANGLE, 0, TRIANGLE[:2], 4, shapely.box(0, 0, 8, 4))
    face = Slabs([TRIANGLE], weights=[4, 1, 1]).face(0)
    beyond = shapely.Polygon(face[:, :2]).difference(shapely.box(0, 0, 4, 4))
    axes[0].fill(*beyond.exterior.xy, color=RED, alpha=0.6, linewidth=0)
    skeleton(axes[1], U_PLAN, weights=[1] * 7 + [8])
    slab(axes[1], U_PLAN, 7, [U_PLAN[7], U_PLAN[0]], 10, shapely.box(0, 0, 10, 12))
    roof = build_roof([U_PLAN], weights=[1] * 7 + [8])
    for face in roof.faces:
        above = []  # the part of the face over the shallow plane z = x / 8
        for p, q in pairwise(roof.vertices[[*face, face[0]]]):
            u, v = p[2] - p[0] / 8 - 1e-9, q[2] - q[0] / 8 - 1e-9
            above += [p] * int(u > 0) + ([p + (q - p) * u / (u - v)] if u * v < 0 else [])
        if above:
            axes[1].fill(*np.array(above)[:, :2].T, color=RED, alpha=0.6, linewidth=0)
    save("mixed-pitches")


if __name__ == "__main__":
    pipeline()
    vertex_event()
    mixed_pitches()
