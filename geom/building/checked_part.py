"""Check the caller's parts."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays.dtypes import Floats
from ..errors import FootprintError
from ..footprint.outline import read_outline
from ..footprint.pitches import per_edge
from ..footprint.walls import Footprint, boundary_of, make_footprint
from ..option_row import is_list
from ..options import Options, read_options
from ..planar.boxes import widths
from ..planar.offsets import lines_of
from ..planar.predicates import area
from ..styles.marks import Marks, read_marks
from .part import Part

ONE_LEVEL = 1 / 100  # of the wall height: wall tops that differ by less are at one level


@dataclass(frozen=True, eq=False)
class CheckedPart:
    """A part that has been checked, in the caller's units."""

    footprint: Footprint
    marks: Marks
    options: Options
    heights: Floats  # of its corners
    level: float  # the highest of them
    base: float | None
    building: int | None
    first_edge: int  # among the edges of all the parts
    own_overhangs: set[int]  # those of its edges that are marked with one

    @property
    def edges(self) -> range:
        return range(self.first_edge, self.first_edge + len(self.heights))

    @cached_property
    def area(self) -> float:
        loops = ([corner.point for corner in loop] for loop in boundary_of(self.footprint))
        return sum(map(area, loops)) * self.footprint.outline.unit**2

    @cached_property
    def width(self) -> float:
        around = sum(math.dist(*line[:2]) for line in lines_of(boundary_of(self.footprint)))
        return float(widths(self.area, around * self.footprint.outline.unit))

    @property
    def wall_height(self) -> float:
        """Without a base, the ground at 0 counts only if that makes a likely house of it."""
        if self.base is not None:
            return self.level - self.base
        return self.level if self.width / 10 < self.level < self.width else self.width

    @property
    def precedence(self) -> tuple[float, bool, float]:
        """Of two parts, the lesser gives way. One without a roof counts only if it is higher."""
        return self.level, self.building is not None, self.area

    def reaches_down_to(self, lower: "CheckedPart") -> bool:
        """Whether it does not hang above that part's level, as a balcony does."""
        return self.base is None or self.base <= lower.level_limit

    @cached_property
    def level_limit(self) -> float:
        """The greatest height that still counts as its level."""
        outline = self.footprint.outline
        return self.level + max(ONE_LEVEL * self.wall_height, outline.tolerance * outline.unit)


def check_part(part: Part, shared: Mapping[str, Any], first_edge: int) -> CheckedPart:
    if part.building is None:  # it has no use for a roof's options, which may not fit its edges
        shared = {"tolerance": shared.get("tolerance")}
    given = {**shared, **{name: value for name, value in part.options.items() if value is not None}}
    outline = read_outline(part.rings, given.get("tolerance"))
    own = set()
    for name in ("overhang", "rake_overhang"):
        if is_list(listed := part.options.get(name)):
            values = per_edge(outline, listed, name)  # type: ignore[arg-type]
            own |= {edge for edge, value in enumerate(values, first_edge) if value is not None}
            given[name] = [shared.get(name) if value is None else value for value in values]
    options = read_options(given)
    marks = read_marks(outline, options)
    heights = _heights(part.level, "level", len(outline.points))
    base = None if part.base is None else float(_heights(part.base, "base", 1)[0])
    if base is not None and base > heights.min():
        cause = f"the base of {base:g} is above the wall tops"
        raise outline.refusal(cause, "lower it", outline.points[0], ())
    footprint = make_footprint(outline, marks.keys())
    level = float(heights.max())
    building = part.building
    return CheckedPart(footprint, marks, options, heights, level, base, building, first_edge, own)


def _heights(given: Any, name: str, count: int) -> Floats:
    try:
        heights = np.broadcast_to(np.asarray(given, np.float64), count)
    except (TypeError, ValueError, OverflowError):
        heights = np.array([math.nan])
    if not np.isfinite(heights).all():
        remedy = "give a finite number" + ", or one a corner" * (count > 1)
        raise FootprintError(f"the {name} of a part is not a height", remedy)
    return heights
