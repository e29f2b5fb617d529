"""Work that needs plain roofs on its way, so that a batch can build those in lock step.

Such work is a generator. It yields an `Order`, and is sent the roof, or None to build it itself.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from itertools import chain, repeat
from typing import NamedTuple, TypeVar

from ...arrays.dtypes import Floats
from ...roof.mesh import Roof
from .build import quick_roofs

ABREAST = 6_000  # corners waiting at a time: more would hold up the reports of progress


class Order(NamedTuple):
    rings: list[Floats]
    weights: list[float]
    tolerance: float


Result = TypeVar("Result")
Work = Generator[Order, Roof | None, Result]


def alone(work: Work[Result]) -> Result:
    try:
        while True:
            next(work)
    except StopIteration as stop:
        return stop.value  # type: ignore[no-any-return]


def together(works: Iterable[Work[Result]]) -> Iterator[tuple[int, Result]]:
    """Each one's index and result, as soon as it is done. New ones begin as there is room."""
    fresh = ((index, work, None) for index, work in enumerate(works))
    served: list[tuple[int, Work[Result], Roof | None]] = []
    while True:
        waiting, corners = [], 0
        for turn, (index, work, roof) in enumerate(chain(served, fresh), 1):
            try:
                order = work.send(roof)
            except StopIteration as stop:
                yield index, stop.value
            else:
                waiting.append((index, work, *order))
                corners += len(order.weights)
            if corners >= ABREAST and turn >= len(served):
                break
        if not waiting:
            return
        indices, paused, rings, weights, tolerances = zip(*waiting)
        served = list(zip(indices, paused, quick_roofs(rings, repeat(None), weights, tolerances)))
