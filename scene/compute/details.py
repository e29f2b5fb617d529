"""Call the engine for a roof's details, and reword its refusals."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...geom import FootprintError
from ...geom.arrays.vectors import lengths
from ...geom.details.dress import dress
from ...geom.details.eaves import WallTops
from ...geom.details.fabric import RoofArrays
from ...geom.details.options import DETAIL_OPTIONS, DetailOptions, read_detail_options
from ...geom.details.result import DetailMesh, Details
from ..failures import Failure

LONGEST_UNCOVERED = 20_000  # metres of edges: on a larger roof the other details take too long


class DetailCall(NamedTuple):
    """All that the details depend on, in the space of the plan's snapshot."""

    arrays: Mapping[str, np.ndarray]  # of the roof, by the names that its pieces have
    walls: WallTops
    options: DetailOptions
    metres: float
    tile: DetailMesh | None

    def key(self) -> str:
        found = hashlib.sha256(repr((self._values(), self.metres, self.tile is None)).encode())
        for array in (*self._roof(), *self.walls, *(self.tile or ())):
            found.update(np.ascontiguousarray(array, np.float32).tobytes())
        return found.hexdigest()[:16]

    def run(self, source: str) -> tuple[Details, str]:
        """The details, and why any are left out, in the name of that object.

        If only the covering is refused, the others are made without it. But a town, or a plan
        in the wrong units, is refused at once.
        """
        try:
            options = read_detail_options(self._values())
            return dress(self._roof(), self.walls, options, self.metres, self.tile), ""
        except FootprintError as error:
            problem = str(Failure(error.cause, error.remedy, source))
        if self.options.covering == "NONE" or not self._edge_length() <= LONGEST_UNCOVERED:
            return Details(), problem
        uncovered = self._replace(options=replace(self.options, covering="NONE"))
        return uncovered.run(source)[0], problem

    def _edge_length(self) -> float:
        """Of all the roof's edges, in metres."""
        tails, heads = self.arrays["points"][self.arrays["edges"].T]
        return float(lengths(heads - tails).sum()) * self.metres

    def _values(self) -> dict[str, object]:
        return {name: getattr(self.options, name) for name in DETAIL_OPTIONS}

    def _roof(self) -> RoofArrays:
        arrays = self.arrays
        sizes = np.diff(arrays["face_starts"], append=len(arrays["corner_vertices"]))
        return RoofArrays(arrays["points"], sizes, *(arrays[n] for n in RoofArrays._fields[2:]))
