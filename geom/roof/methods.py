"""Choose between the two ways to a raw skeleton: the wavefront and the envelope."""

from __future__ import annotations

from dataclasses import dataclass

from ..envelope.construct import envelope
from ..footprint.walls import Footprint
from ..options import Options
from ..wavefront.raw_skeleton import RawSkeleton
from ..wavefront.sweep import sweep


@dataclass(frozen=True)
class Method:
    """A construction, and the algorithm for its motorcycle graph."""

    name: str = "auto"
    algorithm: str = "auto"

    @classmethod
    def of(cls, options: Options) -> Method:
        return cls(options.method, options.algorithm)

    def construct(self, footprint: Footprint, max_height: float | None) -> RawSkeleton:
        """The skeleton before welding. `max_height` is local, as the result is."""
        if self.name in ("auto", "wavefront"):
            return sweep(footprint, max_height, self.algorithm)
        return envelope(footprint, max_height, self.name, self.algorithm)
