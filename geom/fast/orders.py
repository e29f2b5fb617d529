"""Work that needs plain roofs on its way, so that a batch can build those in lock step.

Such work is a generator. It yields an `Order`, and is sent the roof, or None to build it itself.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from itertools import repeat
from typing import NamedTuple, TypeVar

from ..planar import Floats
from ..roof.mesh import Roof
from .many import quick_roofs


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
    """Each one's index and result, as soon as it is done."""
    waiting = list(enumerate(works))
    roofs: Iterable[Roof | None] = repeat(None)
    while waiting:
        resumed, waiting, orders = zip(waiting, roofs), [], []
        for (index, work), roof in resumed:
            try:
                orders.append(work.send(roof))
                waiting.append((index, work))
            except StopIteration as stop:
                yield index, stop.value
        if orders:
            rings, weights, tolerances = zip(*orders)
            roofs = quick_roofs(rings, repeat(None), weights, tolerances)
