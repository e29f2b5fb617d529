"""`Spot`: a place on a roof, and the roof round it as it is seen from there."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays.dtypes import Complexes, Floats
from ..errors import FootprintError
from ..outcome import Seat
from ..planar.headings import along
from ..solid.blocks import Block
from ..solid.shells.shell import Shell
from ..tolerances import FLUSH, SMALLEST
from .host import Host
from .shape import Box

SAMPLES = 7  # along each side of a box, for the roof under it
PAST_THE_WALLS = "it reaches past the walls", "move it inward, or make it smaller"


@dataclass(frozen=True)
class Spot:
    """Its methods take and give places in the frame of a `FittingShape`."""

    host: Host
    point: complex
    height: float
    uphill: complex
    rise: float
    face: int
    shell: Shell | None  # None over an overhang
    is_flush: bool = False  # whether it is on the wall under an eave

    @classmethod
    def at(cls, host: Host, point: complex) -> Spot | None:
        """Within the walls, on the slope that covers them, even under a higher roof's overhang."""
        shell = host.shell_at(point)
        heights = host.surface.top_heights(np.array(point), host.floor(shell) if shell else -np.inf)
        if np.isnan(heights).all():
            return None
        face = int(np.nanargmin(heights) if shell else np.nanargmax(heights))
        rise = abs(gradient := complex(host.surface.gradients[face]))
        # On a flat top, the nearest wall counts as its eave.
        uphill, rise = (gradient / rise, rise) if rise > FLUSH else (host.nearest_wall(point)[1], 0)
        return cls(host, point, float(heights[face]), uphill, rise, face, shell)

    @classmethod
    def on_wall(cls, host: Host, point: complex, reach: float) -> Spot | None:
        """On the wall under an eave, if that is within reach or the point is on its overhang."""
        uphill, overhang = 0j, None  # the edge whose overhang it is on
        if spot := cls.at(host, point):
            heights = host.surface.top_heights(np.array(point))
            highest = int(np.nanargmax(heights))
            gradient = complex(host.surface.gradients[highest])
            uphill = gradient / (abs(gradient) or 1)
            if not spot.shell or heights[highest] > spot.height + host.clearance:
                overhang = host.surface.roof.face_edges[highest]
        place, inward = host.nearest_wall(point, uphill)
        is_near = abs(place - point) <= reach
        if not is_near and (overhang is None or along(place - point, inward) <= 0):
            return None
        inner = cls.at(host, place + inward * host.clearance)
        if not (inner and inner.shell and inner.rise and abs(inner.uphill - inward) < FLUSH):
            return None
        if not is_near and inner.edge != overhang:
            return None
        if host.is_inside(np.array(place - inward * host.clearance), inner.shell):
            return None
        height = inner.height - inner.rise * host.clearance
        return replace(inner, point=place, height=height, uphill=inward, is_flush=True)

    @property
    def seat(self) -> Seat:
        point, uphill = self.point, self.uphill
        return Seat((point.real, point.imag, self.height), (uphill.real, uphill.imag), self.rise)

    @property
    def edge(self) -> int:
        return int(self.host.surface.roof.face_edges[self.face])

    @property
    def own_shell(self) -> Shell:
        if self.shell is None:
            raise FootprintError(*PAST_THE_WALLS)
        return self.shell

    @property
    def thickness(self) -> float:
        return self.own_shell.thickness * self.host.site.unit

    @property
    def is_hollow(self) -> bool:
        return not self.own_shell.is_filled

    def to_plan(self, places: Any) -> Any:
        return self.point + places * (self.uphill * -1j)

    def from_plan(self, places: Any) -> Any:
        return (places - self.point) * (self.uphill * -1j).conjugate()

    def heights(self, places: Complexes) -> Floats:
        """Of the lowest slope over each place that is above the wall tops; NaN for none."""
        heights = self.host.surface.top_heights(
            self.to_plan(places), self.host.floor(self.own_shell)
        )
        return self._relative(np.fmin.reduce(heights, axis=-1))

    def check_within(self, box: Box, refusal: tuple[str, str] = PAST_THE_WALLS) -> None:
        if not self.host.is_inside(self.to_plan(self._samples(box)), self.own_shell).all():
            raise FootprintError(*refusal)

    def under(self, box: Box) -> tuple[Complexes, Floats]:
        """Places all over the box, and the roof's heights there. It must be within the walls."""
        self.check_within(box)
        places = self._samples(box)
        return places, self.heights(places)

    def faces_at(self, box: Box) -> list[int]:
        """Its own face, and all the covering under the box and over it."""
        heights = self.host.surface.top_heights(self.to_plan(self._samples(box)))
        return [self.face, *np.flatnonzero(~np.isnan(heights).all(axis=(0, 1))).tolist()]

    def slopes(self, faces: list[int]) -> tuple[Complexes, Floats]:
        """The corners of all the covering that rises from these faces' edges, and their heights."""
        surface, edges = self.host.surface, self.host.surface.roof.face_edges
        is_own = surface.is_top & np.isin(edges, edges[faces]) & (edges >= 0)
        is_own[faces] = True
        rows = is_own[surface.table.rings]
        places, heights = surface.table.tails[rows], surface.corner_heights[rows]
        return self.from_plan(places), self._relative(heights)

    def shell_of(self, blocks: tuple[Block, ...]) -> Shell:
        """The blocks in the site's frame, to be united with the roof."""
        site, edge = self.host.site, self.host.edges[self.edge] if self.edge >= 0 else -1
        place = self.point - complex(*site.origin), self.uphill * -1j, self.height, site.unit, edge
        return self.own_shell.carrying([block.placed(*place) for block in blocks])

    def _samples(self, box: Box) -> Complexes:
        return box.widened(-self.host.clearance).grid(SAMPLES)

    def _relative(self, heights: Floats) -> Floats:
        """Rounded, so that a fitting has the very same shape anywhere on its slope."""
        step = 2.0 ** math.floor(math.log2(self.host.clearance / SMALLEST**2))
        return np.asarray(np.rint((heights - self.height) / step) * step)
