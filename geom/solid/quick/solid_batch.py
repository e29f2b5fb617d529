"""`SolidBatch`: what is asked of a batch of quick solids, and which of them are declined."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays.dtypes import Flags, Floats, Indices
from ...arrays.ragged import firsts
from ...styles.body_batch import BodyBatch
from ...styles.ring_batch import EaveCorners
from ...tolerances import SMALLEST


@dataclass(frozen=True)
class SolidBatch:
    """In the caller's units. Unless it says otherwise, an array has one entry a footprint."""

    bodies: BodyBatch
    eaves: EaveCorners
    stretches: Floats  # of the drafts' heights
    rises: Floats  # of the slopes, for each unit of run
    overhangs: Floats  # all of these are 0 in a batch of bare roofs, and none in any other
    rakes: Floats
    thicknesses: Floats
    is_attached: bool
    is_declined: Flags

    @property
    def tolerances(self) -> Floats:
        return self.bodies.given.tolerances

    @cached_property
    def clearances(self) -> Floats:
        """Points that are nearer, and not meant to be one, are left to the general union."""
        return 2 * SMALLEST * self.tolerances

    @cached_property
    def lifts(self) -> Floats:
        """How far the top is above the underside."""
        return np.asarray(self.thicknesses * np.sqrt(1 + self.rises**2))

    @cached_property
    def is_bare(self) -> bool:
        return not self.thicknesses.any()

    @property
    def is_hollow(self) -> bool:
        return not (self.is_bare or self.is_attached)

    @cached_property
    def is_walled(self) -> Flags:
        """For each given wall, whether it is carried up to the roof."""
        return np.asarray(self.bodies.is_stepped | self.bodies.is_gable[self.bodies.body.targets])

    @cached_property
    def wall_corners(self) -> Indices:
        """For each given wall, the corner that it begins at."""
        return self.eaves.order[firsts(self.eaves.counts)]

    def decline(self, owners: Indices, where: Flags) -> None:
        self.is_declined[owners[where]] = True
