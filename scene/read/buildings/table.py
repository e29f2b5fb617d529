"""`BuildingTable`: the footprints of each building, and what its roof may meet."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ....geom.arrays.keys import hashes
from ....geom.arrays.ragged import ranges

RINGS = 2  # of neighbours bear on a roof, since a neighbour's roof takes its shape from its own


def _no_pairs() -> tuple[np.ndarray, np.ndarray]:
    return np.zeros(0, np.intp), np.zeros(0, np.intp)


@dataclass
class BuildingTable:
    """Has a row for every footprint. A building goes by the index of its largest, its main part."""

    mains: np.ndarray  # for each footprint its building; an obstacle is its own
    is_obstacle: np.ndarray
    bases: np.ndarray  # NaN for one without walls
    # From each building, in order, to the buildings and obstacles that its roof may meet.
    links: tuple[np.ndarray, np.ndarray] = field(default_factory=_no_pairs)
    near: tuple[np.ndarray, np.ndarray] = field(default_factory=_no_pairs)  # any two such tops
    lids: dict[int, list[np.ndarray]] = field(default_factory=dict)  # by the top of their walls
    flues: set[int] = field(default_factory=set)  # obstacles whose holes no roof enters

    @classmethod
    def apart(cls, count: int) -> BuildingTable:
        return cls(np.arange(count), np.zeros(count, bool), np.full(count, np.nan))

    @cached_property
    def sizes(self) -> np.ndarray:
        """For each building the number of its parts."""
        return np.bincount(self.mains, minlength=len(self.mains))

    @cached_property
    def is_alone(self) -> np.ndarray:
        """For each building, whether it is one footprint with nothing in its way."""
        is_alone = self.sizes == 1
        is_alone[self.links[0]] = is_alone[list(self.lids)] = False
        return is_alone

    def parts(self, buildings: np.ndarray) -> np.ndarray:
        """Their footprints, building after building, each beginning with its main part."""
        return self._order[ranges(self._firsts[buildings], self.sizes[buildings])]

    def neighbours(self, buildings: np.ndarray) -> np.ndarray:
        """The buildings and obstacles that touch these."""
        starts, ends = (np.searchsorted(self.links[0], buildings, s) for s in ("left", "right"))
        return np.unique(self.links[1][ranges(starts, ends - starts)])

    def fingerprints(self, own: np.ndarray, first_edges: np.ndarray) -> np.ndarray:
        """From a hash of each footprint, one of each building with its neighbours."""
        if self.is_alone.all():
            return own
        parts = hashes(
            own,
            first_edges - first_edges[self.mains],
            np.nan_to_num(self.bases, nan=np.inf),
            self.is_obstacle,
        )
        wholes = np.zeros(len(own), np.uint64)
        np.add.at(wholes, self.mains, parts)
        for _ in range(RINGS):
            around = np.zeros(len(own), np.uint64)
            np.add.at(around, self.links[0], wholes[self.links[1]])
            wholes = hashes(wholes, around)
        return np.where(self.is_alone, own, hashes(own, wholes))

    @cached_property
    def _order(self) -> np.ndarray:
        return np.lexsort((self.mains != np.arange(len(self.mains)), self.mains))

    @cached_property
    def _firsts(self) -> np.ndarray:
        return self.sizes.cumsum() - self.sizes
