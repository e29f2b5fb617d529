"""Check the caller's parts."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays.dtypes import Floats
from ..errors import FootprintError
from ..footprint.outline import read_outline
from ..footprint.pitches import per_edge
from ..footprint.walls import Footprint, make_footprint
from ..option_row import is_list
from ..options import Options, read_options
from ..styles.marks import Marks, read_marks
from .part import Part

ONE_LEVEL = 1 / 100  # of the wall height: wall tops that differ by less are at one level


@dataclass(frozen=True, eq=False)
class Block:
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

    @property
    def reach(self) -> float:
        """The greatest height that still counts as its level."""
        outline = self.footprint.outline
        slack = ONE_LEVEL * abs(self.level - (self.base or 0.0))
        return self.level + max(slack, outline.tolerance * outline.unit)


def read_block(part: Part, shared: Mapping[str, Any], first_edge: int) -> Block:
    given = {**shared, **{name: value for name, value in part.options.items() if value is not None}}
    outline = read_outline(part.rings, given.get("tolerance"))
    marked = set()
    for name in ("overhang", "rake_overhang"):
        if is_list(own := part.options.get(name)):
            values = per_edge(outline, own, name)  # type: ignore[arg-type]
            marked |= {edge for edge, value in enumerate(values, first_edge) if value is not None}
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
    return Block(footprint, marks, options, heights, level, base, part.building, first_edge, marked)


def _heights(given: Any, name: str, count: int) -> Floats:
    try:
        heights = np.broadcast_to(np.asarray(given, np.float64), count)
    except (TypeError, ValueError, OverflowError):
        heights = np.array([math.nan])
    if not np.isfinite(heights).all():
        remedy = "give a finite number" + ", or one a corner" * (count > 1)
        raise FootprintError(f"the {name} of a part is not a height", remedy)
    return heights
