"""`build_roofs`: many footprints at once."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .build import build_roof
from .errors import EngineError, FootprintError
from .footprint.outline import Rings
from .roof.mesh import Roof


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
    **options: Any,
) -> Roofs:
    """`build_roof` for each footprint. One that fails lands in `errors`; the others are built.

    Each option of `build_roof` is one value for all, or a list with one entry a footprint.
    """
    footprints = list(footprints)
    options = {"pitch": pitch, "weights": weights, **options}
    columns = [_per_footprint(name, value, len(footprints)) for name, value in options.items()]
    results: list[Roof | FootprintError | EngineError] = []
    for rings, *values in zip(footprints, *columns):
        try:
            results.append(build_roof(rings, **dict(zip(options, values))))
        except (FootprintError, EngineError) as error:
            results.append(error.with_traceback(None))
    return Roofs(results)


def _per_footprint(name: str, value: Any, count: int) -> Sequence[Any]:
    if not isinstance(value, list | tuple | np.ndarray) or getattr(value, "ndim", 1) == 0:
        return [value] * count
    if len(value) != count:
        raise FootprintError(
            f"{name} has {len(value)} entries for {count} footprints", "give one a footprint"
        )
    return list(value)
