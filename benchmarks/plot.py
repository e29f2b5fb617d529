"""The figure in docs/performance.md."""

from __future__ import annotations

from pathlib import Path

from matplotlib.figure import Figure

OURS, CGAL = "#b5482a", "#56616b"
Series = dict[str, list[float]]


def draw(results: dict[str, Series], path: Path) -> None:
    """Whatever was not measured is left out."""
    figure = Figure(figsize=(9, 3.4), dpi=110, layout="constrained")
    small, large = figure.subplots(1, 2, width_ratios=(4, 5))
    bars = {}
    for name, label in (("batch", "build_roofs"), ("single", "build_roof")):
        if name in results:
            bars[label] = results[name]["ours"][0], OURS
            bars[f"CGAL, beside\n{label}"] = results[name]["cgal"][0], CGAL
    for label, (time, colour) in bars.items():
        small.bar_label(small.barh(label, time * 1e6, color=colour), fmt="%.0f", padding=3)
    small.set(title="A city", xlabel="µs a building", xmargin=0.15)
    small.invert_yaxis()
    for name, marker in (("star", "o"), ("coast", "s"), ("courtyards", "^")):
        series = results.get(name, {})
        for key, label, colour in (("cgal", f"{name}, CGAL", CGAL), ("ours", name, OURS)):
            if key in series:
                large.loglog(series["corners"], series[key], marker=marker, c=colour, label=label)
    large.set(title="One large outline", xlabel="corners", ylabel="seconds")
    large.legend(frameon=False)
    for axes in (small, large):
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path)
