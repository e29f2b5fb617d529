"""What it costs to dress a house in plain tiles: python benchmarks/details.py

Needs the bpy module. Times are CPU times in Edit Mode, and include Blender's evaluation of what has
changed. Memory is the peak of what Python and numpy allocate, and the growth of the whole process.
"""

import subprocess
import sys
import tracemalloc
from itertools import product
from typing import Any
from unittest.mock import patch

import bpy
import checkout  # type: ignore[import-not-found]
import numpy as np
from clock import peak_megabytes  # type: ignore[import-not-found]
from live import (  # type: ignore[import-not-found]
    SOLID,
    add_blocks,
    enter_edit_mode,
    live_update,
    seconds,
)

ROUNDS, LAPS = 3, 7
RING = np.array([(0, 0), (17, 0), (17, 8), (8, 8), (8, 16), (0, 16)])  # 200 m²
ops: Any = bpy.ops


def add_house(style: str, times: float) -> tuple[Any, Any]:
    """The plan and its bare roof."""
    plan = add_blocks([((RING * times**0.5).tolist(), 5.6)])
    ops.mesh.generate_roof(style=style, join=True, match_walls=True, **SOLID)
    return plan, enter_edit_mode(plan)


def measure(style: str, times: float) -> list[float]:
    """The median times of a live update without details, of dressing, and of the engine in that."""
    from roofwright.scene.compute import details
    from roofwright.scene.live import handlers

    plan, roof = add_house(style, times)
    bare = [live_update(plan, roof, 1) for _ in range(LAPS)]
    roof.roofwright.covering_field = "PLAIN_TILE"
    whole: list[float] = []
    engine: list[float] = []

    def timed(owner: Any, name: str, laps: list[float]) -> Any:
        def run(*arguments: Any) -> Any:
            results = []
            laps.append(seconds(lambda: results.append(function(*arguments))))
            return results[0]

        function = getattr(owner, name)
        return patch.object(owner, name, run)

    with timed(handlers, "_dress", whole), timed(details, "dress", engine):
        for _ in range(LAPS):
            live_update(plan, roof, 1)
    assert len(engine) == LAPS and not roof.roofwright.details_problem
    return [float(np.median(laps)) for laps in (bare, whole, engine)]


def print_memory(style: str, times: float) -> None:
    """In a process of its own, since a peak cannot be reset."""
    link = add_house(style, times)[1].roofwright
    link.ridge_caps = True  # loads the code
    before = peak_megabytes()
    tracemalloc.start()
    link.covering_field = "PLAIN_TILE"
    print(tracemalloc.get_traced_memory()[1] / 1e6, peak_megabytes() - before, file=sys.stderr)


def memory(style: str, times: float) -> np.ndarray:
    command = [sys.executable, __file__, style, str(times)]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return np.array(done.stderr.split()[-2:], float)


def compare_times(style: str) -> None:
    laps = [[measure(style, times) for times in (1, 10)] for _ in range(ROUNDS)]
    (live, small, engine), (_, large, large_engine) = 1e3 * np.median(laps, axis=0)
    print(
        f"{style}, 200 m²: dressing {small:.0f} ms, {small / live:.1f} times the live update's "
        f"{live:.1f} ms; the engine has {engine / small:.0%} of it"
    )
    print(
        f"{style}, 2,000 m²: {large:.0f} ms, {large / small:.1f} times as long; "
        f"the engine has {large_engine / large:.0%} of it"
    )


def compare_memory(style: str) -> None:
    for name, low, high in zip(("arrays", "process"), memory(style, 1), memory(style, 10)):
        print(f"{style}, memory of the {name}: {low:.1f} and {high:.1f} MB, {high / low:.1f} times")


def main() -> None:
    checkout.load()
    import roofwright

    roofwright.register()
    try:
        if sys.argv[1:]:
            print_memory(sys.argv[1], float(sys.argv[2]))
        else:
            # Memory comes first, as a new process starts with its parent's peak.
            for compare, style in product((compare_memory, compare_times), ("HIP", "GABLE")):
                compare(style)
    finally:
        roofwright.unregister()  # the bpy module cannot exit with anything registered


if __name__ == "__main__":
    main()
