"""The constructions that can trace a footprint's skeleton."""

from __future__ import annotations

from dataclasses import dataclass

from ..envelope.construct import CONSTRUCTIONS, envelope
from ..errors import FootprintError
from ..footprint.walls import Footprint
from ..motorcycles.algorithms import ALGORITHMS
from ..wavefront.raw_skeleton import RawSkeleton
from ..wavefront.sweep import sweep

METHODS = ("auto", "wavefront", *CONSTRUCTIONS)


@dataclass(frozen=True)
class Method:
    """A construction, and the algorithm for its motorcycle graph."""

    name: str = "auto"
    algorithm: str = "auto"

    def construct(self, footprint: Footprint, max_height: float | None) -> RawSkeleton:
        """The skeleton before welding. `max_height` is local, as the result is."""
        if self.name in CONSTRUCTIONS:
            return envelope(footprint, max_height, self.name, self.algorithm)
        return sweep(footprint, max_height, self.algorithm)


def read_method(method: str | None, algorithm: str | None) -> Method:
    for kind, name, known in (("method", method, METHODS), ("algorithm", algorithm, ALGORITHMS)):
        if name is not None and name not in known:
            raise FootprintError(f"there is no {kind} {name!r}", f"choose from {known}")
    return Method(method or "auto", algorithm or "auto")
