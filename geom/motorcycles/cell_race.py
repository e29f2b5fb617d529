"""The simulation of Cheng and Vigneron, and of Huber and Held: switch from cell to cell."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from .cell_filter import CellContents, StrokeMaker
from .cells.partition import Leg, Partition
from .motorcycle import Motorcycle, RigidWall
from .race import Race

WALL_TICKS = 1 << 64  # a wall is entered into its cells as a ray that takes so long


class CellRace(Race):
    """A motorcycle that enters a cell is paired with the walls and legs that it crosses there."""

    def __init__(
        self,
        walls: Sequence[RigidWall],
        right_of_way: bool,
        partition: Partition,
        maker: StrokeMaker,
    ) -> None:
        super().__init__((), right_of_way)
        self.partition, self.maker = partition, maker
        self.cells = cells_of(walls, partition, maker)
        self.ahead: dict[Motorcycle, tuple[Leg, Iterator[Leg]]] = {}
        self.latest: dict[Motorcycle, tuple[CellContents, int]] = {}  # where it is, and since when

    def enter(self, motorcycle: Motorcycle) -> None:
        self._await(motorcycle, self.partition.legs(motorcycle, motorcycle.start))

    def move(self, motorcycle: Motorcycle) -> None:
        (name, begin, end), legs = self.ahead.pop(motorcycle)
        cell, stroke = self.cells[name], self.maker.leg(motorcycle, begin, end)
        for obstacle in cell.near(stroke):
            self.predict(motorcycle, obstacle)
        cell.add(motorcycle, stroke)
        self.latest[motorcycle] = cell, begin
        self._await(motorcycle, legs)

    def halt(self, motorcycle: Motorcycle) -> None:
        """Cut its last leg short, so that the filter keeps others from the part never driven."""
        assert motorcycle.stop is not None
        self.ahead.pop(motorcycle, None)
        cell, begin = self.latest.pop(motorcycle)
        end = motorcycle.stop[0] // motorcycle.stop[1] + 1
        cell.redraw(motorcycle, self.maker.leg(motorcycle, min(begin, end - 1), end))

    def _await(self, motorcycle: Motorcycle, legs: Iterator[Leg]) -> None:
        if leg := next(legs, None):
            self.ahead[motorcycle] = leg, legs
            self.queue.push((leg[1] - 1, 1), motorcycle)  # early enough for the legs after it too


def cells_of(
    walls: Sequence[RigidWall], partition: Partition, maker: StrokeMaker
) -> defaultdict[int, CellContents]:
    """The cells, with the walls in them."""
    cells: defaultdict[int, CellContents] = defaultdict(CellContents)
    for wall in walls:
        stroke = maker.wall(wall)
        for name, begin, _ in partition.legs(wall.as_ray(WALL_TICKS), (0, 1)):
            if begin > WALL_TICKS + 1:
                break
            cells[name].add(wall, stroke)
    return cells
