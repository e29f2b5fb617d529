"""One surface of a roof as sloping patches in plan."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..planar.clip import parted
from ..planar.predicates import Point
from ..weld.face_planes import FacePlane
from .sections import Section


class Slant(NamedTuple):
    """The plane `z = dx·x + dy·y + z0`, and the input edge that it rises from."""

    dx: float
    dy: float
    z0: float
    edge: int = -1

    @property
    def steepness(self) -> float:
        return math.hypot(self.dx, self.dy)

    @property
    def face_plane(self) -> FacePlane:
        dx, dy, z0, edge = self
        steepness, run = math.hypot(dx, dy), 1 / math.hypot(dx, dy, 1)
        inward = (dx / steepness, dy / steepness) if steepness else (0.0, 1.0)
        return FacePlane(edge, inward, run, steepness * run, -z0 * run)

    def height(self, point: Point) -> float:
        return self.dx * point[0] + self.dy * point[1] + self.z0

    def lifted(self, thickness: float) -> Slant:
        """Moved up by `thickness`, measured square to itself."""
        dx, dy, z0, edge = self
        return Slant(dx, dy, z0 + thickness * math.hypot(dx, dy, 1), edge)


Patch = tuple[Slant, list[Point]]  # counter-clockwise; a hole is one more patch, clockwise


@dataclass
class Terrain:
    patches: list[Patch] = field(default_factory=list)

    def placed(self, level: float, edges: Sequence[int]) -> Terrain:
        """Raised by `level`, and with the edges that its own stand for."""
        return Terrain(
            [
                (Slant(dx, dy, z0 + level, edges[edge] if edge >= 0 else -1), ring)
                for (dx, dy, z0, edge), ring in self.patches
            ]
        )

    def highest(self) -> float:
        heights = (slant.height(point) for slant, ring in self.patches for point in ring)
        return max(heights, default=-math.inf)

    def lifted(self, thickness: float) -> Terrain:
        return Terrain([(slant.lifted(thickness), ring) for slant, ring in self.patches])

    def capped(self, top: float | None) -> Terrain:
        """Flat where it would be higher than `top`."""
        if top is None:
            return self
        flat, capped = Slant(0.0, 0.0, top), Terrain()
        for slant, ring in self.patches:
            below, above = parted(ring, (slant.dx, slant.dy, slant.z0 - top))
            capped.patches += [(slant, below)] if below else []
            capped.patches += [(flat, above or ring)] if above or not below else []
        return capped

    def shaped(self, section: Section, top: float | None) -> Terrain:
        """Read this terrain's heights as distances from the walls, and give them `section`.

        The section must slope everywhere above its fascia. It is cut off at `top`.
        """
        stages = [stage for stage in section.stages[1:] if top is None or stage.start < top]
        bounds = [section.inset(stage.start) for stage in stages[1:]]
        bounds.append(math.inf if top is None else section.inset(top))
        flat = Slant(0.0, 0.0, top or 0.0)
        shaped = Terrain()
        for (dx, dy, z0, edge), rest in self.patches:
            for (_, weight, offset), bound in zip(stages if edge >= 0 else (), bounds):
                part, rest = parted(rest, (dx, dy, z0 - bound)) if bound < math.inf else (rest, [])
                if part:
                    slant = Slant(dx / weight, dy / weight, (z0 - offset) / weight, edge)
                    shaped.patches.append((slant, part))
                if not rest:
                    break
            if rest:
                shaped.patches.append((flat, rest))
        return shaped
