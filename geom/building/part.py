"""`Part`: one footprint of a building, at its level and with its own settings."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from ..footprint.outline import Rings


@dataclass(frozen=True, eq=False)
class Part:
    """A footprint with upright walls under it, as `join_roofs` takes it."""

    rings: Rings  # as for `build_roof`
    level: ArrayLike = 0.0  # the height of its wall tops: one number, or one a corner
    options: Mapping[str, Any] = field(default_factory=dict)  # of `build_roof`, for it alone
    building: int | None = 0  # None for a chimney or a wall, which is in the way but gets no roof
    base: float | None = None  # the height of its underside; None if it stands on the ground, at 0
