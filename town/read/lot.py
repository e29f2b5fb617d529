"""One footprint, with what is to be built on it."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...geom.choices import SWEPT
from ..errors import Source
from .tags import BuildingSpec


class MarkedRings(NamedTuple):
    """An outline as its neighbours have divided it, and what they ask of its edges."""

    rings: list[np.ndarray]
    options: dict[str, Any]  # of `build_roof`


class Footing(NamedTuple):
    """How high above the sea a building stands, until that is added to its spec."""

    height: float
    is_known: bool  # or else `height` is the map's mean
    is_eaves: bool  # `height` is that of the wall tops, and not of the ground


@dataclass(frozen=True)
class Lot:
    source: Source
    rings: list[np.ndarray]  # metres from the town's origin
    mapped: list[np.ndarray]  # the same as the file has them, east first
    spec: BuildingSpec
    is_pierced: bool = False  # its holes are where parts stand
    own_id: str = ""  # by which its parts name it
    outline_id: str = ""  # of a part: the `own_id` of its building, once that is known
    attributes: dict[str, Any] | None = None  # its feature's properties, if they were asked for
    marked: MarkedRings | None = None
    footing: Footing | None = None

    @property
    def has_openings(self) -> bool:
        """Whether its holes are cut through the roof, as an oculus is, and are no courtyards."""
        if self.is_pierced:
            return self.spec.style in SWEPT
        return self.spec.style == "DOME" and len(self.rings) > 1
