"""From a fitting as it was given to the spot and the shape of each one in its row."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from ..errors import FootprintError
from ..option_row import rows_of
from ..outcome import Seat
from ..planar.headings import along
from ..tolerances import ALIGNED
from .chimney import chimney_shape
from .dormer import dormer_shape
from .fitting import Chimney, Dormer, Fitting, Skylight
from .host import Host
from .shape import FittingShape
from .skylight import skylight_shape
from .spot import Spot

FLUSH_WITHIN = 1 / 8  # of a dormer's width: one that is nearer the wall is moved onto it
FINEST = 1 / 120  # of a fitting's least size: its finest detail
SIZES = "width", "depth", "length"

Kind = Dormer | Chimney | Skylight


class Placed(NamedTuple):
    spot: Spot
    shape: FittingShape


def checked(fitting: Kind) -> Kind:
    """With its values as the engine takes them, or a `FootprintError`."""
    try:
        x, y = map(float, fitting.location[:2])
    except (TypeError, ValueError, OverflowError):
        x = y = math.nan
    if not (math.isfinite(x) and math.isfinite(y)):
        raise FootprintError(f"location is {fitting.location!r}", "give two finite numbers")
    given = ((name, row, getattr(fitting, name)) for name, row in rows_of(fitting).items())
    values = {n: row.default if v is None else row.read(n, v) for n, row, v in given}
    return replace(fitting, location=(x, y), **values)


@lru_cache(maxsize=128)
def row_of(host: Host, fitting: Kind) -> tuple[Seat, list[Placed | FootprintError]]:
    """Of a checked fitting. It is remembered, as usually only one of a roof's has changed."""
    middle = _spot(host, fitting, complex(*fitting.location))
    spacing, members = fitting.spacing or 2 * fitting.width, list[Placed | FootprintError]()
    for place in range(fitting.count):
        try:
            members.append(_placed(fitting, middle, (place - (fitting.count - 1) / 2) * spacing))
        except FootprintError as error:
            members.append(error.with_traceback(None))
    return middle.seat, members


def _spot(host: Host, fitting: Kind, point: complex) -> Spot:
    reach = FLUSH_WITHIN * fitting.width
    spot = isinstance(fitting, Dormer) and Spot.on_wall(host, point, reach)
    if not (spot := spot or Spot.at(host, point)):
        raise FootprintError("it is not over the roof", "move it onto a slope")
    return spot


def _placed(fitting: Kind, middle: Spot, offset: float) -> Placed:
    point = middle.to_plan(offset)
    spot = _spot(middle.host, fitting, point) if offset else middle
    if middle.rise and along(spot.uphill, middle.uphill) < ALIGNED:
        raise FootprintError("it is past the end of the slope", "lower the count or the spacing")
    if FINEST * min(_sizes(fitting)) < spot.host.reach:
        raise FootprintError("it is too small beside the building", "make it larger")
    if isinstance(fitting, Dormer):
        return Placed(spot, dormer_shape(fitting, spot))
    if isinstance(fitting, Chimney):
        return Placed(spot, chimney_shape(fitting, spot))
    return Placed(spot, skylight_shape(fitting, spot))


def _sizes(fitting: Fitting) -> list[float]:
    names = [*SIZES, "height"] if isinstance(fitting, Dormer) else SIZES
    return [getattr(fitting, name) for name in names if hasattr(fitting, name)]
