"""The roofs that are not swept: flat, shed, butterfly and sawtooth.

Each is a row of planes that all rise or fall in one direction, and is cut by its outline.
"""

import math
from typing import NamedTuple

from ..footprint.walls import Footprint, boundary_of
from ..option_row import MOST
from ..options import Options
from ..planar.headings import rounded
from ..planar.offsets import Line, lines_of
from ..planar.predicates import Point, left_normal, turn
from ..styles.eave_heights import above_eaves
from ..styles.marks import Marks
from .terrain import Slant

NO_PITCH = "the roof has no pitch, as every edge is a gable"
FEWEST_TEETH = 3  # if neither their number nor their height is given
TOOTH_WIDTH = 1 / 2  # as a share of their length, in that case


class Band(NamedTuple):
    """A plane, up to the line at which the next one begins."""

    slant: Slant
    # It passes right across the footprint, which is on its left. Its edge is that of the wall which
    # an upright face on it stands for, or -1 if the next plane begins at the same height.
    end: Line | None = None


class PlaneRoof(NamedTuple):
    bands: list[Band]  # in local units
    eave_height: float  # by which they are all raised, in the caller's units


class Fall(NamedTuple):
    """A footprint as seen along the way that its roof rises. A run is a distance that way."""

    uphill: Point
    walls: list[Line]
    edge: int  # of the wall that it falls towards
    weight: float

    @property
    def runs(self) -> list[float]:
        return [x * self.uphill[0] + y * self.uphill[1] for (x, y), _, _ in self.walls]

    @property
    def across(self) -> list[float]:
        return [y * self.uphill[0] - x * self.uphill[1] for (x, y), _, _ in self.walls]

    def slant(self, run: float, rise: float, height: float, edge: int = -1) -> Slant:
        """The plane that has this height at this run."""
        return Slant(self.uphill[0] * rise, self.uphill[1] * rise, -run * rise + height, edge)

    def line(self, run: float, edge: int = -1) -> Line:
        (x, y), across = self.uphill, self.across
        start, end = ((run * x - t * y, run * y + t * x) for t in (min(across), max(across)))
        return Line(start, end, edge)


def plane_roof(footprint: Footprint, options: Options, marks: Marks) -> PlaneRoof:
    unit, height = footprint.outline.unit, max(marks.eave_heights)
    if options.style == "FLAT":
        return PlaneRoof([Band(Slant(0.0, 0.0, height / unit))], height)
    fall = _fall(footprint, options, marks)
    if options.style != "BUTTERFLY":  # which has no eave
        height = marks.eave_heights[fall.edge]
    ridge = options.ridge_height and above_eaves(options.ridge_height, height) / unit
    if options.style == "BUTTERFLY":
        return PlaneRoof(_butterfly(fall, ridge, height / unit), height)
    count = 1 if options.style == "SHED" else options.segments or _tooth_count(fall, ridge)
    return PlaneRoof(_teeth(fall, count, ridge, height / unit), height)


def _fall(footprint: Footprint, options: Options, marks: Marks) -> Fall:
    """At the pitch of the wall that it falls towards."""
    outline, walls = footprint.outline, lines_of(boundary_of(footprint))
    weights = [0.0 if marks.is_gable(edge) else w for edge, w in enumerate(marks.weights)]
    sloping = [wall for wall in walls if weights[wall.edge]]
    if not sloping:
        remedy = "give one edge a pitch"
        raise outline.refusal(NO_PITCH, remedy, outline.points[0], outline.rings[0])
    if options.direction is not None:
        x, y = -math.cos(angle := math.radians(options.direction)), -math.sin(angle)
    elif abutments := [Line(b, a, edge) for a, b, edge in walls if marks.abuts[edge]]:
        x, y = _left_of_longest(abutments)
    else:
        x, y = _left_of_longest(sloping)
        if options.orientation == "ACROSS":
            x, y = y, -x
    edge = _lowest(sloping, (x, y))
    return Fall((x, y), walls, edge, weights[edge])


def _teeth(fall: Fall, count: int, ridge: float | None, height: float) -> list[Band]:
    """Of one width, the first through the lowest corner. A shed is one tooth."""
    low, width = min(fall.runs), (max(fall.runs) - min(fall.runs)) / count
    rise = ridge / width if ridge else 1 / fall.weight
    back = _lowest(fall.walls, (-fall.uphill[0], -fall.uphill[1]))
    return [
        Band(
            fall.slant(low + tooth * width, rise, height, -1 if tooth else fall.edge),
            fall.line(low + (tooth + 1) * width, back) if tooth + 1 < count else None,
        )
        for tooth in range(count)
    ]


def _tooth_count(fall: Fall, ridge: float | None) -> int:
    """Teeth of a given height are as many as keep them nearest to the pitch."""
    depth, length = (max(values) - min(values) for values in (fall.runs, fall.across))
    width, fewest = (ridge * fall.weight, 2) if ridge else (TOOTH_WIDTH * length, FEWEST_TEETH)
    return min(max(round(rounded(depth / width)), fewest), MOST)


def _butterfly(fall: Fall, ridge: float | None, height: float) -> list[Band]:
    """The valley passes through the footprint's centroid."""
    (x, y), runs = fall.uphill, fall.runs
    fan = [(turn((0.0, 0.0), a, b), a[0] + b[0], a[1] + b[1]) for a, b, _ in fall.walls]
    valley = sum(size * (u * x + v * y) for size, u, v in fan) / sum(3 * size for size, *_ in fan)
    rise = ridge / max(max(runs) - valley, valley - min(runs)) if ridge else 1 / fall.weight
    return [
        Band(fall.slant(valley, -rise, height), fall.line(valley)),
        Band(fall.slant(valley, rise, height)),
    ]


def _lowest(walls: list[Line], uphill: Point) -> int:
    """The edge of the wall that shows the most of itself downhill."""
    x, y = uphill
    return max(walls, key=lambda w: (w.end[0] - w.start[0]) * y - (w.end[1] - w.start[1]) * x).edge


def _left_of_longest(walls: list[Line]) -> Point:
    a, b, _ = max(walls, key=lambda wall: rounded(math.dist(wall.start, wall.end)))
    return left_normal(a, b)
