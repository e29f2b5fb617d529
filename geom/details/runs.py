"""Sections that run along straight lines: gutters, pipes, boards and timbers."""

from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Flags, Floats, Indices
from ..arrays.vectors import cross, dot, unit
from .fabric import UP
from .facets import Facets, groups_of, lids, lofted


class Runs(NamedTuple):
    """Straight stretches. A section's x is level and to their right, and its y straight up."""

    tails: Floats
    heads: Floats
    following: Indices | None = None  # the one that each is mitred with at its head; -1 for none

    @property
    def length(self) -> float:
        return float(np.linalg.norm(self.heads - self.tails, axis=1).sum())

    @property
    def rights(self) -> Floats:
        return unit(cross(self.heads - self.tails, UP[None]))

    def swept(self, sections: Floats, end: Floats | None = None) -> Facets:
        """`sections` is one for all, or one for each; clockwise as seen along the run.

        A free end is cut plumb, and closed by `end` or else by the section itself.
        """
        count, rights = len(self.tails), self.rights
        following = np.full(count, -1) if self.following is None else self.following
        before = np.full(count, -1)
        before[following[following >= 0]] = np.flatnonzero(following >= 0)
        steps, aheads = self.heads - self.tails, cross(UP[None], rights)

        def placed(section: Floats, points: Floats, others: Indices) -> tuple[Floats, Flags]:
            # At a very sharp corner a mitre would run out to a long point.
            is_free = (others < 0) | (dot(aheads, aheads[others]) < -0.8)
            normals = aheads + aheads[others] * ~is_free[:, None]
            x, y = np.moveaxis(np.broadcast_to(section, (count, *section.shape[-2:])), -1, 0)
            slides = rights - steps * (dot(rights, normals) / dot(steps, normals))[:, None]
            return points[:, None] + x[..., None] * slides[:, None] + y[..., None] * UP, is_free

        ends = (self.tails, before), (self.heads, following)
        first, second = (placed(sections, *own)[0] for own in ends)
        groups = groups_of(sections) if sections.ndim == 2 else np.arange(sections.shape[1] - 1)
        parts = [lofted(first, second, groups)]
        for way, own in zip((-1, 1), ends):
            lid, is_free = placed(sections[..., :-1, :] if end is None else end, *own)
            parts.append(lids(lid[:, ::way], way - 2).only(np.flatnonzero(is_free)))
        return Facets.chained(parts)


def box_section(left: float, right: float, low: Floats, high: Floats) -> Floats:
    """The heights are one for each run."""
    ys = np.c_[low, high, high, low, low]
    return np.stack([np.broadcast_to((left, left, right, right, left), ys.shape), ys], axis=-1)
