"""Sections that run along straight lines: gutters, boards and timbers."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Flags, Floats, Indices
from ..arrays.vectors import cross, dot, lengths, unit
from .fabric import UP, preceding
from .facets import Facets, end_facets, groups_of, lofted

SHARPEST = -0.8  # a cosine: where two runs turn by more, a mitre would be a long spike


class Runs(NamedTuple):
    """Straight stretches. A section's x is level and to their right, and its y straight up."""

    tails: Floats
    heads: Floats
    # For the tails and for the heads:
    cuts: Floats  # the normals of the upright planes in which they end
    is_free: Flags

    @classmethod
    def of(cls, tails: Floats, heads: Floats, following: Indices | None = None) -> Runs:
        """Mitred where one follows another, which -1 does not. A free end is cut plumb."""
        following = np.full(len(tails), -1) if following is None else following
        aheads = unit((heads - tails) * (1, 1, 0))
        others = np.array([preceding(following), following])
        is_free = (others < 0) | ((aheads * aheads[others]).sum(axis=-1) < SHARPEST)
        return cls(tails, heads, aheads + aheads[others] * ~is_free[..., None], is_free)

    @property
    def length(self) -> float:
        return float(lengths(self.heads - self.tails).sum())

    @property
    def rights(self) -> Floats:
        return unit(cross(self.heads - self.tails, UP[None]))

    def swept(
        self, section: Floats, stop_end: Floats | None = None, sizes: Floats | None = None
    ) -> Facets:
        """The section is one for all, or one for each; clockwise as seen along the run.

        A free end is closed by `stop_end`, or else by the section itself. `sizes` scale both.
        """
        groups = groups_of(section) if section.ndim == 2 else np.arange(section.shape[1] - 1)
        stop_end = section[..., :-1, :] if stop_end is None else stop_end
        if sizes is not None:
            section, stop_end = section * sizes[:, None, None], stop_end * sizes[:, None, None]
        parts = [lofted(self._placed(section, 0), self._placed(section, 1), groups)]
        for end, way in enumerate((-1, 1)):
            closed = end_facets(self._placed(stop_end, end)[:, ::way], -1 - end)
            parts.append(closed.only(np.flatnonzero(self.is_free[end])))
        return Facets.chained(parts)

    def _placed(self, section: Floats, end: int) -> Floats:
        steps, rights, cuts = self.heads - self.tails, self.rights, self.cuts[end]
        slides = rights - steps * (dot(rights, cuts) / dot(steps, cuts))[:, None]
        x, y = section[..., :1], section[..., 1:]
        return np.asarray((self.tails, self.heads)[end][:, None] + x * slides[:, None] + y * UP)


def box_section(left: float, right: float, low: Floats, high: Floats) -> Floats:
    """The heights are one for each run."""
    ys = np.c_[low, high, high, low, low]
    return np.stack([np.broadcast_to((left, left, right, right, left), ys.shape), ys], axis=-1)
