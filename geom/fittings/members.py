"""From a fitting to the spot and the shape of each member of its row."""

from functools import lru_cache
from typing import NamedTuple

from ..errors import FootprintError
from ..outcome import Seat
from ..planar.headings import along
from ..tolerances import ALIGNED
from .chimney import chimney_shape
from .dormer import dormer_shape
from .fitting import AnyFitting, Chimney, Dormer
from .host import Host
from .shape import FittingShape
from .skylight import skylight_shape
from .spot import Spot

FLUSH_WITHIN = 1 / 8  # of a dormer's width: one that is nearer the wall is moved onto it
FINEST = 1 / 120  # of a fitting's least size: its finest detail
SIZES = "width", "depth", "length"


class Member(NamedTuple):
    """One of a row. A single fitting is a row of one."""

    spot: Spot
    shape: FittingShape


@lru_cache(maxsize=128)
def members_of(host: Host, fitting: AnyFitting) -> tuple[Seat, list[Member | FootprintError]]:
    """Of a checked fitting. It is remembered, as usually only one of a roof's has changed."""
    middle = _spot(host, fitting, complex(*fitting.location))
    spacing, members = fitting.spacing or 2 * fitting.width, list[Member | FootprintError]()
    for place in range(fitting.count):
        try:
            members.append(_member(fitting, middle, (place - (fitting.count - 1) / 2) * spacing))
        except FootprintError as error:
            members.append(error.with_traceback(None))
    return middle.seat, members


def _spot(host: Host, fitting: AnyFitting, point: complex) -> Spot:
    reach = FLUSH_WITHIN * fitting.width
    spot = isinstance(fitting, Dormer) and Spot.on_wall(host, point, reach)
    if not (spot := spot or Spot.at(host, point)):
        raise FootprintError("it is not over the roof", "move it onto a slope")
    return spot


def _member(fitting: AnyFitting, middle: Spot, offset: float) -> Member:
    point = middle.to_plan(offset)
    spot = _spot(middle.host, fitting, point) if offset else middle
    if middle.rise and along(spot.uphill, middle.uphill) < ALIGNED:
        raise FootprintError("it is past the end of the slope", "lower the count or the spacing")
    if FINEST * min(_sizes(fitting)) < spot.host.reach:
        raise FootprintError("it is too small beside the building", "make it larger")
    if isinstance(fitting, Dormer):
        return Member(spot, dormer_shape(fitting, spot))
    if isinstance(fitting, Chimney):
        return Member(spot, chimney_shape(fitting, spot))
    return Member(spot, skylight_shape(fitting, spot))


def _sizes(fitting: AnyFitting) -> list[float]:
    names = [*SIZES, "height"] if isinstance(fitting, Dormer) else SIZES
    return [getattr(fitting, name) for name in names if hasattr(fitting, name)]
