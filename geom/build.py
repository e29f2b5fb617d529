"""`build_roof` and `build_roofs`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .errors import EngineError, FootprintError
from .footprint.outline import Rings, read_outline
from .footprint.pitches import read_length, read_weights
from .footprint.walls import Footprint, make_footprint
from .roof.mesh import Roof, roof_over

METHODS = ("auto", "wavefront")


def build_roof(
    rings: Rings,
    *,
    pitch: ArrayLike | None = 45.0,
    weights: ArrayLike | None = None,
    max_height: float | None = None,
    ridge_height: float | None = None,
    tolerance: float | None = None,
    method: str | None = "auto",
) -> Roof:
    """The roof over a footprint, or a `FootprintError` that says why there is none.

    `rings` is the outline and then the holes, in either winding. Edge i runs from corner i to the
    next, ring after ring. `pitch` is in degrees, one number or one an edge, and 90 is a gable.
    `weights` takes its place with each edge's inward run per unit of height, 0 for a gable.

    `ridge_height` stretches the roof until its highest point is there, and `max_height` then cuts
    it off with a flat top. Points closer than `tolerance`, or a millionth of the extent, are one.
    """
    if method is not None and method not in METHODS:
        raise FootprintError(f"there is no method {method!r}", f"choose from {METHODS}")
    limit = read_length(max_height, "max_height")
    ridge = read_length(ridge_height, "ridge_height")
    footprint = read_footprint(rings, pitch, weights, tolerance)
    with reproducible(footprint, max_height=limit, ridge_height=ridge, tolerance=tolerance):
        return roof_over(footprint, limit) if ridge is None else _stretched(footprint, ridge, limit)


class Roofs:
    """The roofs of many footprints, by index. Asking for one that failed raises its error."""

    def __init__(self, results: list[Roof | FootprintError | EngineError]) -> None:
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
    max_height: float | Sequence[float | None] | None = None,
    ridge_height: float | Sequence[float | None] | None = None,
    tolerance: float | Sequence[float | None] | None = None,
    method: str | None = "auto",
) -> Roofs:
    """`build_roof` for each footprint. One that fails lands in `errors`; the others are built.

    Each option is one number for all, or a list with one entry, or None, a footprint.
    """
    footprints = list(footprints)
    options = {
        "pitch": pitch,
        "weights": weights,
        "max_height": max_height,
        "ridge_height": ridge_height,
        "tolerance": tolerance,
    }
    columns = [_per_footprint(name, value, len(footprints)) for name, value in options.items()]
    results: list[Roof | FootprintError | EngineError] = []
    for rings, *values in zip(footprints, *columns):
        try:
            results.append(build_roof(rings, method=method, **dict(zip(options, values))))
        except (FootprintError, EngineError) as error:
            results.append(error.with_traceback(None))
    return Roofs(results)


def read_footprint(
    rings: Rings, pitch: ArrayLike | None, weights: ArrayLike | None, tolerance: float | None
) -> Footprint:
    outline = read_outline(rings, read_length(tolerance, "tolerance", may_be_zero=True))
    speeds = read_weights(outline, pitch, weights)
    return make_footprint(outline, [((0.0, weight),) for weight in speeds])


@contextmanager
def reproducible(footprint: Footprint, **options: float | None) -> Iterator[None]:
    """Give any fault of the engine's the call that repeats it."""
    try:
        yield
    except (EngineError, ArithmeticError, AssertionError, LookupError) as error:
        outline = footprint.outline
        rings = [outline.corners[ring.start : ring.stop].tolist() for ring in outline.rings]
        weights = [profile[0][1] for profile in footprint.profiles]
        given = "".join(f", {name}={float(v)!r}" for name, v in options.items() if v is not None)
        cause = error.cause if isinstance(error, EngineError) else f"the engine met {error!r}"
        raise EngineError(cause, f"build_roof({rings}, weights={weights}{given})") from error


def _stretched(footprint: Footprint, ridge: float, limit: float | None) -> Roof:
    roof = roof_over(footprint, None)
    top = natural = float(roof.vertices[:, 2].max())
    if limit is not None and limit < ridge:
        top = limit / ridge * natural
        roof, ridge = roof_over(footprint, top), limit
    vertices = roof.vertices.copy()
    vertices[:, 2] = vertices[:, 2] / top * ridge
    return replace(roof, vertices=vertices)


def _per_footprint(name: str, value: Any, count: int) -> Sequence[Any]:
    if not hasattr(value, "__len__") or (isinstance(value, np.ndarray) and value.ndim == 0):
        return [value] * count
    if len(value) != count:
        raise FootprintError(
            f"{name} has {len(value)} entries for {count} footprints", "give one a footprint"
        )
    return list(value)
