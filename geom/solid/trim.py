"""Overhang and thickness, as the caller asks for them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..footprint.walls import Footprint
from ..options import Options
from ..tolerances import SMALLEST

SHEET = 1 / 200  # of its overhang: the thickness of an attached roof that was given none


@dataclass(frozen=True)
class Trim:
    """What makes a roof more than a surface over the footprint."""

    overhang: float
    rake_overhang: float
    thickness: float
    is_attached: bool

    @classmethod
    def of(cls, options: Options, marks: Any) -> Trim:
        return cls(marks.overhangs[0], marks.rakes[0], options.thickness, options.attached)

    @property
    def is_bare(self) -> bool:
        return not (self.overhang or self.rake_overhang or self.thickness)

    def local(self, footprint: Footprint) -> Trim:
        unit, least = footprint.outline.unit, SMALLEST * footprint.outline.tolerance
        eave, rake = (
            x / unit if x / unit >= least else 0.0 for x in (self.overhang, self.rake_overhang)
        )
        # A closed building cannot hold a sheet.
        thickness = self.thickness / unit or SHEET * max(eave, rake) * self.is_attached
        return Trim(eave, rake, thickness and max(thickness, least), self.is_attached)
