"""Set up the race that an `algorithm` names. A race drives motorcycles until all have stopped."""

from collections.abc import Sequence

from .cell_filter import StrokeMaker
from .cell_race import CellRace
from .cells.grid import Grid
from .cells.partition import Partition
from .cells.random_cutting import RandomCutting
from .cells.tree import Tree
from .halving_query import halving_query_for
from .halving_race import HalvingRace
from .motorcycle import Motorcycle, RigidWall
from .race import Race
from .staged_race import StagedRace

FEW = 400  # pairs: so many are tried sooner than any cells are made


def make_footprint_race(
    motorcycles: Sequence[Motorcycle], walls: Sequence[RigidWall], algorithm: str
) -> Race:
    """The race of a footprint's reflex corners, which start together and stay within its walls."""
    if algorithm == "auto" and len(motorcycles) * (len(walls) + len(motorcycles)) > FEW:
        return StagedRace(motorcycles, walls, right_of_way=True)
    return make_race(motorcycles, walls, algorithm, right_of_way=True)


def make_race(
    motorcycles: Sequence[Motorcycle],
    walls: Sequence[RigidWall],
    algorithm: str,
    right_of_way: bool = False,
) -> Race:
    """A race that is ready to run. "auto" is Huber and Held's, on a k-d tree."""
    pairs = len(motorcycles) * (len(walls) + len(motorcycles))
    if not motorcycles or (algorithm == "auto" and pairs <= FEW):
        race = Race(walls, right_of_way)
    else:
        points = [m.near(m.start[0] // m.start[1]) for m in motorcycles]
        points = list({*points, *(end for wall in walls for end in (wall.tail, wall.head))})
        partition: Partition
        if algorithm == "cutting":
            partition = RandomCutting([m.track for m in motorcycles])
        else:
            partition = Grid(points) if algorithm == "grid" else Tree(points)
        if algorithm == "halving":
            query = halving_query_for(motorcycles)
            race = HalvingRace(walls, right_of_way, partition, StrokeMaker(points), query)
        else:
            race = CellRace(walls, right_of_way, partition, StrokeMaker(points))
    for motorcycle in motorcycles:
        race.insert(motorcycle)
    return race
