"""Choose between the two ways to a raw skeleton: the wavefront and the envelope."""

from __future__ import annotations

from dataclasses import dataclass

from ..envelope.construct import envelope
from ..errors import FootprintError
from ..footprint.walls import Footprint
from ..gc_pause import collector_paused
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

    @collector_paused()
    def construct(self, footprint: Footprint, max_height: float | None) -> RawSkeleton:
        """`max_height` is in the caller's units, and the result in local ones."""
        limit = None if max_height is None else max_height / footprint.outline.unit
        if limit is not None and limit < footprint.outline.tolerance:
            cause = f"max_height is {max_height:g}, which the tolerance cannot tell from 0"
            raise FootprintError(cause, "raise it")
        if self.name in ("auto", "wavefront"):
            return sweep(footprint, limit, self.algorithm)
        return envelope(footprint, limit, self.name, self.algorithm)
