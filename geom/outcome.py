"""What a roof says of the dormers, chimneys and skylights that it was given."""

from typing import NamedTuple


class Seat(NamedTuple):
    """Where a fitting stands, or the middle of its row."""

    point: tuple[float, float, float]  # on the roof's top
    uphill: tuple[float, float]  # a unit vector in plan
    rise: float  # of the slope, for each unit of run


class Outcome(NamedTuple):
    """What became of one of the fittings that were given."""

    number: int  # its place among them
    seat: Seat | None  # None if it is not over the roof, or one of its values is wrong
    refusal: str = ""  # why it is left out, or some of its row
    glazing: float = 0.0  # the area of its glass
