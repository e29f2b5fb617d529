"""What the reader of any format is given, and what it yields."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

Bounds = tuple[float, float, float, float]  # west, south, east and north
POLYGON, CLOSED_LINE = "polygon", "closed line"


class MapShape(NamedTuple):
    """One polygon of a feature, or the name of something else that it holds."""

    kind: str
    rings: Sequence[np.ndarray] = ()  # x and y, not closed. With a fault, any points that it has.
    fault: str = ""
    levels: Sequence[Any] = ()  # the outline's third coordinates


class MapFeature(NamedTuple):
    line: int  # 0 in a file without lines
    members: dict[str, Any]  # `properties`, `id` and `tags`, as in GeoJSON
    shapes: Iterable[MapShape]
    crs: str = ""  # if it names a system of its own
    number: int = 0  # if the reader passes over features, and so must count them itself


Features = Iterator[MapFeature | None]  # None is only a pause


@dataclass
class MapScan:
    """One pass through a file."""

    layer: str | None
    option: Callable[[str], str]  # what a message calls the option of this name
    wants_levels: bool
    building_keys: Sequence[str]  # OpenStreetMap's objects are read if they have one of these
    # From the file's system and any point of the file: the bounds beyond which nothing is wanted.
    bounds: Callable[[str, Sequence[float]], Bounds | None] | None
    # The reader fills in the rest.
    progress: float = 0.0
    crs: str = ""  # which may only be known at the end
    is_osm: bool = False
    notes: list[str] = field(default_factory=list)


def polygon_of(
    rings: Sequence[np.ndarray], levels: Sequence[Any] = (), kind: str = POLYGON
) -> MapShape:
    """From rings of x and y, closed or not, in rows or end to end."""
    opened = []
    for ring in rings:
        flat = ring if ring.ndim == 1 else ring.ravel()
        numbers = flat.tolist()  # on so few, Python is quicker than numpy
        if not all(map(math.isfinite, numbers)):
            return MapShape(kind, fault="a coordinate is not a finite number")
        is_closed = len(numbers) > 2 and numbers[:2] == numbers[-2:]
        opened.append((flat[:-2] if is_closed else flat).reshape(-1, 2))
    return MapShape(kind, opened, "", levels)
