"""`build_roofs`: many footprints at once."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .build import build_roof, roof_task
from .errors import EngineError, FootprintError
from .floats.batch.build import lock_step_roofs
from .floats.batch.tasks import Task, run_together
from .footprint.outline import Rings
from .gc_pause import collector_paused
from .option_row import is_list
from .options import FLOAT_OPTIONS, OPTIONS, OTHER_OPTIONS
from .quick_roofs import quick_roofs
from .roof.mesh import Roof
from .styled_roof import Tried

RoofOrError = Roof | FootprintError | EngineError
Progress = Callable[[int, int], object]
Columns = dict[str, Sequence[Any]]  # for each option its value for each footprint

WINDOW = 40_000  # footprints in hand at a time, which bounds the working memory
WINDOWS_EACH = 4  # for each worker at least, so that a slow one does not leave the others idle


class Roofs:
    """The roofs of many footprints, by index. Asking for one that failed raises its error."""

    def __init__(self, results: list[RoofOrError]) -> None:
        self._results = results
        self.errors = {i: r for i, r in enumerate(results) if not isinstance(r, Roof)}

    def __len__(self) -> int:
        return len(self._results)

    def __getitem__(self, index: int) -> Roof:
        result = self._results[index.__index__()]
        if not isinstance(result, Roof):
            raise result
        return result

    def items(self) -> Iterator[tuple[int, Roof]]:
        """The roofs that were built, each with its footprint's index."""
        return ((i, r) for i, r in enumerate(self._results) if isinstance(r, Roof))


def build_roofs(
    footprints: Iterable[Rings],
    *,
    pitch: float | Sequence[ArrayLike | None] | None = 45.0,
    weights: Sequence[ArrayLike | None] | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> Roofs:
    """`build_roof` for each footprint. One that fails lands in `errors`; the others are built.

    Each option of `build_roof` is one value for all, or a list with one entry a footprint.
    `workers` is a number of processes, for use outside Blender; the roofs do not depend on it.
    `progress(done, total)` is called as footprints are finished, and may raise to stop the work.
    """
    if workers is not None and not (isinstance(workers, int | np.integer) and workers > 0):
        raise FootprintError(f"workers is {workers!r}", "give a positive whole number, or None")
    if unknown := options.keys() - OPTIONS.keys():
        raise TypeError(f"build_roofs() got an unexpected keyword argument {min(unknown)!r}")
    footprints = list(footprints)
    total, workers = len(footprints), int(workers or 1)
    options = {"pitch": pitch, "weights": weights, "tolerance": None, **options}
    columns = {name: _per_footprint(name, value, total) for name, value in options.items()}
    size = WINDOW if workers == 1 else min(WINDOW, total // (WINDOWS_EACH * workers) + 1)
    windows = (
        (footprints[i : i + size], {name: column[i : i + size] for name, column in columns.items()})
        for i in range(0, total, size)
    )
    done = 0

    def advance(count: int) -> None:
        nonlocal done
        done += count
        if progress is not None and count:
            progress(done, total)

    if workers > 1 and total > 1:
        return Roofs(_in_processes(windows, min(workers, total), advance))
    return Roofs([result for window in windows for result in _build(*window, advance)])


def _in_processes(
    windows: Iterable[tuple[Sequence[Rings], Columns]], workers: int, advance: Callable[[int], None]
) -> list[RoofOrError]:
    from concurrent.futures import ProcessPoolExecutor  # slow to import, and of no use in Blender

    results: list[RoofOrError] = []
    pool = ProcessPoolExecutor(workers)
    try:
        for future in [pool.submit(_build, *window) for window in windows]:
            results += future.result()
            advance(len(future.result()))
    finally:
        pool.shutdown(cancel_futures=True)
    return results


def _build(
    footprints: Sequence[Rings], columns: Columns, advance: Callable[[int], None] = lambda _: None
) -> list[RoofOrError]:
    """The plain roofs in lock step, then the quick ones, and then the others as tasks."""
    styled = _styled_rows(columns)
    plain = [None if row in styled else rings for row, rings in enumerate(footprints)]
    roofs = lock_step_roofs(plain, *(columns[name] for name in FLOAT_OPTIONS))
    results: dict[int, RoofOrError] = {row: roof for row, roof in enumerate(roofs) if roof}

    def finish(rest: dict[int, Tried]) -> None:
        rows = list(rest)
        tasks = (_attempt(footprints[row], columns, row, row in styled, rest[row]) for row in rows)
        for index, result in run_together(tasks):
            results[rows[index]] = result
            advance(1)

    advance(len(results))
    with collector_paused():
        for quick, declined in quick_roofs(footprints, columns, sorted(styled)) if styled else ():
            results |= quick
            advance(len(quick))
            finish(declined)
    finish({row: Tried() for row in range(len(roofs)) if row not in results})
    return [results[row] for row in range(len(roofs))]


def _attempt(
    rings: Rings, columns: Columns, row: int, is_styled: bool, tried: Tried
) -> Task[RoofOrError]:
    options = {name: column[row] for name, column in columns.items()}
    try:
        if not is_styled:
            return build_roof(rings, **options)
        return (yield from roof_task(rings, options, tried))
    except (FootprintError, EngineError) as error:
        return error.with_traceback(None)


def _styled_rows(columns: Columns) -> set[int]:
    """The footprints that ask for more than lock step can give."""
    rows: set[int] = set()
    for name in columns.keys() & OTHER_OPTIONS:
        # A column seldom holds many objects, and they need not be hashable.
        values = {id(value): value for value in columns[name]}
        if styled := {key for key, value in values.items() if not OPTIONS[name].is_neutral(value)}:
            rows.update(row for row, value in enumerate(columns[name]) if id(value) in styled)
    return rows


def _per_footprint(name: str, value: Any, count: int) -> Sequence[Any]:
    if not is_list(value):
        return [value] * count
    if len(value) != count:
        raise FootprintError(
            f"{name} has {len(value)} entries for {count} footprints", "give one a footprint"
        )
    return list(value)
