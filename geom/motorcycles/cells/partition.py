"""What a race needs of the plane: cells, and the order in which a ray passes through them."""

from collections.abc import Iterator
from typing import Protocol

from ...exact import MovingPoint, Time

Leg = tuple[int, int, int | None]  # a cell, and whole ticks that enclose the stay; None: for ever


class Partition(Protocol):
    """Two rays through one point share a cell in which both their legs contain that point."""

    def legs(self, ray: MovingPoint, start: Time) -> Iterator[Leg]:
        """The legs from `start` on. None begins over a tick before one that precedes it."""
