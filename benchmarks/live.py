"""What Generate Roof and a live update cost in CPU time: python benchmarks/live.py

Needs the bpy module. A live update is timed from the edit to the finished mesh, in Edit Mode.
"""

import argparse
import importlib.util
import random
import statistics
import sys
import time
from collections.abc import Callable
from functools import partial
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

import bpy

# isort: split
import bmesh  # only there once bpy has been imported
import numpy as np

ROOT = Path(__file__).resolve().parents[1]
SOLID: dict[str, Any] = {"overhang": 0.4, "thickness": 0.15}
ops: Any = bpy.ops


def house() -> np.ndarray:
    """50 square corners: a long block with six wings on either side, one of them at its end."""
    rng = random.Random(0)
    sides = []
    for sign in (-1, 1):
        base = 4.0 * sign
        side = [(0.0, base)]
        for bay in range(6):
            left, right = 9 * bay + rng.uniform(2, 3), 9 * bay + rng.uniform(7, 8)
            tip = sign * rng.uniform(7, 10)
            side += [(left, base), (left, tip), (right, tip), (right, base)]
        sides.append(side)
    south, north = sides
    return np.array([*south[:-2], (57, south[-2][1]), (57, 4), *north[::-1]])


def town(count: int) -> list[np.ndarray]:
    """Rectangles, Ls and Ts of six corners on average, turned and a little out of square."""
    rng = np.random.default_rng(0)
    shapes = [
        [(0, 0), (12, 0), (12, 7), (0, 7)],
        [(0, 0), (14, 0), (14, 6), (7, 6), (7, 12), (0, 12)],
        [(4, 0), (10, 0), (10, 5), (15, 5), (15, 12), (0, 12), (0, 5), (4, 5)],
    ]
    rings, side = [], round(count**0.5)
    for index in range(count):
        ring = np.array(shapes[index % 3]) * rng.uniform(0.7, 1.2, 2) @ (1, 1j)
        ring += rng.normal(0, 0.05, (len(ring), 2)) @ (1, 1j)
        ring = ring * np.exp(1j * rng.uniform(0, 7)) + 45 * complex(*divmod(index, side))
        ring -= 22.5 * side * (1 + 1j)
        rings.append(np.column_stack([ring.real, ring.imag]).astype(np.float32).astype(float))
    return rings


def add_plan(rings: list[np.ndarray]) -> Any:
    ops.wm.read_homefile(use_empty=True)
    faces = [range(a, b) for a, b in pairwise(accumulate(map(len, rings), initial=0))]
    mesh = bpy.data.meshes.new("Plan")
    mesh.from_pydata([(x, y, 0) for x, y in np.concatenate(rings).tolist()], [], faces)
    plan, context = bpy.data.objects.new("Plan", mesh), bpy.context
    assert context.scene and context.view_layer
    context.scene.collection.objects.link(plan)
    plan.select_set(True)
    return plan


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def first_and_live(rings: list[np.ndarray], repeats: int, **options: Any) -> tuple[float, float]:
    from roofwright.scene.live import catch_up

    plan = add_plan(rings)
    first = seconds(lambda: ops.mesh.generate_roof(**options))
    context: Any = bpy.context
    roof, context.view_layer.objects.active = context.active_object, plan
    roof.select_set(False)
    ops.object.mode_set(mode="EDIT")
    catch_up()
    times = []
    for _ in range(repeats):
        before = roof.data.roofwright.checksum
        next(iter(bmesh.from_edit_mesh(plan.data).verts)).co.x -= 0.03
        bmesh.update_edit_mesh(plan.data)
        context.view_layer.update()  # Blender's own share, which it has without the extension too
        times.append(seconds(catch_up))
        assert roof.data.roofwright.checksum != before, roof.roofwright.problem
    return first, statistics.median(times)


def measure(edited: int, generated: int) -> None:
    from roofwright.geom import build_roofs

    for style in ("HIP", "GABLE"):
        _, live = first_and_live([house()], 21, style=style, **SOLID)
        alone = partial(build_roofs, [[house()]], style=style, **SOLID)
        engine = statistics.median(seconds(alone) for _ in range(5))
        times = f"live {live * 1e3:.0f} ms, the engine alone {engine * 1e3:.0f} ms"
        print(f"{len(house())} corners, {style}, overhang and thickness: {times}")
    first, live = first_and_live(town(edited), 7)
    print(
        f"{edited:,} footprints: first {first:.2f} s, live {live:.3f} s, {live / first:.2f} of it"
    )
    rings = town(generated)
    footprints = [[ring] for ring in rings]
    # The operator passes the precision of the mesh's coordinates, which makes the engine slower.
    noise = [4 * float(np.spacing(np.float32(np.abs(ring).max()))) for ring in rings]
    bare = seconds(lambda: build_roofs(footprints))
    engine = seconds(lambda: build_roofs(footprints, tolerance=noise))
    print(f"build_roofs: {bare:.2f} s, and {engine:.2f} s with the operator's tolerance")
    for output in ("OBJECT", "ATTACH"):
        add_plan(rings)
        whole = seconds(partial(ops.mesh.generate_roof, output=output))
        ratios = f"{whole / bare:.1f} and {whole / engine:.1f} times those"
        print(f"{generated:,} footprints, {output}: {whole:.2f} s, {ratios}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Time Generate Roof and live updates.")
    parser.add_argument("--edited", type=int, default=5000, help="footprints in the edited plan")
    parser.add_argument("--generated", type=int, default=32000, help="in the generated one")
    arguments = parser.parse_args()
    spec = importlib.util.spec_from_file_location("roofwright", ROOT / "__init__.py")
    assert spec and spec.loader
    sys.modules["roofwright"] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.register()
    try:
        measure(arguments.edited, arguments.generated)
    finally:
        module.unregister()  # the bpy module cannot exit with anything registered


if __name__ == "__main__":
    main()
