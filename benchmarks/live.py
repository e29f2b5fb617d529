"""What Generate Roof and a live update cost in CPU time: python benchmarks/live.py

Needs the bpy module. A live update is timed from the edit to the finished mesh, in Edit Mode.
What is compared takes turns, which spreads a machine's changes of pace over both sides.
"""

import argparse
import random
import statistics
import time
from collections.abc import Callable
from functools import partial
from itertools import accumulate, pairwise, product
from typing import Any
from unittest.mock import patch

import bpy

# isort: split
import bmesh  # only there once bpy has been imported
import checkout  # type: ignore[import-not-found]
import numpy as np

ROUNDS = 5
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
    faces = [range(a, b) for a, b in pairwise(accumulate(map(len, rings), initial=0))]
    return add_mesh([(x, y, 0) for x, y in np.concatenate(rings).tolist()], faces)


def add_blocks(blocks: list[Any]) -> Any:
    """Closed bodies, each from a ring and the height of its top."""
    points: list[Any] = []
    faces: list[Any] = []
    for ring, top in blocks:
        low, high = (range(len(points), len(points) + 2 * len(ring))[i::2] for i in (0, 1))
        points += [(x, y, z) for x, y in ring for z in (0, top)]
        faces += [low[::-1], high]
        faces += [(low[i - 1], low[i], high[i], high[i - 1]) for i in range(len(ring))]
    return add_mesh(points, faces)


def add_mesh(points: list[Any], faces: list[Any]) -> Any:
    ops.wm.read_homefile(use_empty=True)
    mesh = bpy.data.meshes.new("Plan")
    mesh.from_pydata(points, [], faces)
    plan, context = bpy.data.objects.new("Plan", mesh), bpy.context
    assert context.scene and context.view_layer
    context.scene.collection.objects.link(plan)
    plan.select_set(True)
    return plan


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def enter_edit_mode(plan: Any) -> Any:
    """After Generate Roof. Returns the roof."""
    from roofwright.scene.live.handlers import catch_up

    context: Any = bpy.context
    roof, context.view_layer.objects.active = context.active_object, plan
    roof.select_set(False)
    ops.object.mode_set(mode="EDIT")
    catch_up()
    return roof


def live_update(plan: Any, roof: Any, vertex: int) -> float:
    from roofwright.scene.live.handlers import catch_up

    context: Any = bpy.context
    before, bm = roof.data.roofwright.checksum, bmesh.from_edit_mesh(plan.data)
    bm.verts.ensure_lookup_table()
    bm.verts[vertex].co.x -= 0.03
    bmesh.update_edit_mesh(plan.data)
    context.view_layer.update()  # Blender's own share, which it has without the extension too
    elapsed = seconds(catch_up)
    assert roof.data.roofwright.checksum != before, roof.roofwright.problem
    return elapsed


def edit_house(style: str, degrees: float) -> None:
    """Turning it in its mesh rounds its ties, which only the exact engine then resolves."""
    from roofwright.geom import build_roofs

    ring = house() @ (1, 1j) * np.exp(1j * np.radians(degrees))
    plan = add_plan([np.column_stack([ring.real, ring.imag])])
    ops.mesh.generate_roof(style=style, **SOLID)
    roof, laps = enter_edit_mode(plan), []
    for _ in range(21):
        live = live_update(plan, roof, 0)
        ring = np.array([vert.co.xy for vert in bmesh.from_edit_mesh(plan.data).verts])
        engine = seconds(partial(build_roofs, [[ring]], style=style, **SOLID))
        laps.append((live, engine, live - engine))
    live, engine, rest = 1e3 * np.median(laps, axis=0)
    times = f"live {live:.0f} ms, the engine alone {engine:.0f} ms, the difference {rest:.1f} ms"
    print(f"{len(ring)} corners at {degrees}°, {style}, overhang and thickness: {times}")


def move_dormer(style: str, degrees: float) -> None:
    """One of eight, each between two wings, against moving a corner of the house without them.

    It is moved within its slope, and then where it stands across a valley.
    """
    corners, turn = house() @ (1, 1j), np.exp(1j * np.radians(degrees))
    gaps = [(corners[i] + corners[i + 1]) / 2 for i in (4, 8, 12, 16, 28, 32, 36, 40)]
    spots = [complex(gap.real, 0.8 * gap.imag) * turn for gap in gaps]
    valley = (corners[41] - 0.6 - 1j) * turn
    plain, within, across = [], [], []
    for _ in range(ROUNDS):
        plan = add_plan([np.column_stack([(corners * turn).real, (corners * turn).imag])])
        ops.mesh.generate_roof(style=style, **SOLID)
        roof = enter_edit_mode(plan)
        plain += [live_update(plan, roof, 0) for _ in range(9)]
        ops.object.mode_set(mode="OBJECT")
        for spot in spots:
            ops.object.roof_add_dormer(location=(spot.real, spot.imag, 0), width=1.6)
        within += [slide(plan, spots[-1] + 0.01 * step) for step in range(1, 10)]
        across += [slide(plan, valley + 0.01 * step) for step in range(3)]
    without = 1e3 * statistics.median(plain)
    for laps, where in ((within, "within a slope"), (across, "across a valley")):
        live, engine = 1e3 * np.median(laps, axis=0)
        times = f"live {live:.1f} ms, of which the engine {engine:.1f} ms"
        ratio = f"{live / without:.1f} times the {without:.1f} ms without them"
        print(f"One of 8 dormers at {degrees}°, {style}, {where}: {times}, {ratio}")


def slide(plan: Any, place: complex) -> tuple[float, float]:
    """Move the active dormer. Returns the time of the live update, and the engine's share of it."""
    from roofwright.scene.compute import roofs
    from roofwright.scene.live.handlers import catch_up

    context: Any = bpy.context
    build, times = roofs.build_here, []

    def timed_build(arguments: dict[str, Any]) -> Any:
        start, built = time.process_time(), build(arguments)
        times.append(time.process_time() - start)
        return built

    context.active_object.location.xy = place.real, place.imag
    context.view_layer.update()
    with patch.object(roofs, "build_here", timed_build):
        elapsed = seconds(catch_up)
    assert not any(marker.roofwright_dormer.refusal for marker in plan.children)
    (engine,) = times
    return elapsed, engine


def edit_parts(style: str, trim: dict[str, float]) -> None:
    """A house with a wing, a garage and a porch, against one part with the same 16 corners."""
    boxes = [(0, 13, 0, 8, 5.6), (2, 7, -5, 1, 4.4), (12, 19, 1, 7, 2.6), (8, 11, 7, 10, 2.5)]
    parts = [([(w, s), (e, s), (e, n), (w, n)], top) for w, e, s, n, top in boxes]
    outline = [(0, 0), (2, 0), (2, -5), (7, -5), (7, 0), (13, 0), (13, 1), (19, 1), (19, 7)]
    outline += [(13, 7), (13, 8), (11, 8), (11, 10), (8, 10), (8, 8), (0, 8)]
    laps: tuple[list[float], list[float]] = [], []
    for _, (lap, blocks) in product(range(ROUNDS), zip(laps, ([(outline, 5.6)], parts))):
        plan = add_blocks(blocks)
        ops.mesh.generate_roof(style=style, join=True, **trim)
        roof = enter_edit_mode(plan)
        lap += [live_update(plan, roof, 1) for _ in range(9)]
    one, four = (1e3 * statistics.median(lap) for lap in laps)
    times = f"one part {one:.1f} ms, four parts {four:.1f} ms, {four / one:.1f} times that"
    print(f"{style}, {'overhang and thickness' if trim else 'bare'}: {times}")


def edit_town(count: int) -> None:
    rings, rng, laps = town(count), random.Random(0), []
    for _ in range(ROUNDS):
        plan = add_plan(rings)
        first = seconds(ops.mesh.generate_roof)
        vertices = rng.choices(range(len(plan.data.vertices)), k=7)
        roof = enter_edit_mode(plan)
        laps.append((first, statistics.mean(live_update(plan, roof, v) for v in vertices)))
    first, live = np.mean(laps, axis=0)
    low, *_, high = sorted(live / first for first, live in laps)
    ratio = f"{live / first:.2f} of it ({low:.2f} to {high:.2f} in {ROUNDS} rounds)"
    print(f"{count:,} footprints: first {first:.2f} s, live {live:.3f} s, {ratio}")


def generate_town(count: int) -> None:
    from roofwright.geom import build_roofs

    rings = town(count)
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
        print(f"{count:,} footprints, {output}: {whole:.2f} s, {ratios}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Time Generate Roof and live updates.")
    parser.add_argument("--edited", type=int, default=5000, help="footprints in the edited plan")
    parser.add_argument("--generated", type=int, default=32000, help="in the generated one")
    arguments = parser.parse_args()
    checkout.load()
    import roofwright

    roofwright.register()
    try:
        for degrees, style in product((0, 30), ("HIP", "GABLE")):
            edit_house(style, degrees)
            move_dormer(style, degrees)
        for trim, style in product((SOLID, {}), ("HIP", "GABLE")):
            edit_parts(style, trim)
        edit_town(arguments.edited)
        generate_town(arguments.generated)
    finally:
        roofwright.unregister()  # the bpy module cannot exit with anything registered


if __name__ == "__main__":
    main()
