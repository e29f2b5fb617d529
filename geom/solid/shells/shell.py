"""`Shell`: one part's roof as surfaces and zones in plan, ready to be united."""

from dataclasses import dataclass, field

import numpy as np

from ...arrays.dtypes import Floats
from ...planar.offsets import Boundary, Line
from ..blocks import Block
from ..terrain import Terrain
from .decks import Deck, Decking


@dataclass
class Shell:
    """In a site's local units. Without decks it is only an obstacle."""

    level: float
    wall_tops: Terrain = field(default_factory=Terrain)  # they cover the footprint
    base: float | None = None  # None on the ground
    building: int | None = 0
    rank: int = 0  # a roof runs on into the shells of a smaller rank
    walls: list[Line] = field(default_factory=list)
    cliffs: list[Line] = field(default_factory=list)  # where a gable stands on a lower slope
    decking: Decking | None = None
    decks: list[Deck] = field(default_factory=list)  # the main one first
    thickness: float = 0.0
    is_attached: bool = False
    has_overhang: bool = False
    strips: Boundary = field(default_factory=list)  # where it reaches down to the wall tops
    kept: Boundary | None = None  # what is kept of it, if not all
    blocks: list[Block] = field(default_factory=list)  # of a fitting, which has nothing else

    @property
    def is_filled(self) -> bool:
        """Whether the attic is solid. That of a sheet counts so, and has no floor."""
        return self.is_attached or not self.thickness

    @property
    def underside_height(self) -> float:
        return self.decks[0].underside.highest()

    @property
    def top_height(self) -> float:
        underside, top, _ = self.decks[0]
        return (top or underside.lifted(self.thickness)).highest()

    def carrying(self, blocks: list[Block]) -> "Shell":
        """The shell of a fitting that stands on this one."""
        shell = Shell(self.level, building=self.building, thickness=self.thickness, blocks=blocks)
        shell.is_attached, shell.has_overhang = self.is_attached, self.has_overhang
        return shell

    def box(self) -> Floats:
        """Its lowest x and y, and its highest."""
        terrains = [self.wall_tops, *(deck.underside for deck in self.decks)]
        points = np.array([p for terrain in terrains for _, ring in terrain.patches for p in ring])
        return np.array([points.min(axis=0), points.max(axis=0)])

    def run_on(self, gable: Line, length: float, ridge: float) -> None:
        """Let the roof go on beyond one of its gables, into a higher part with this ridge.

        A slope that is too steep ever to meet that part's roof levels off at the higher ridge.
        """
        assert self.decking is not None
        limit, thickness = max(ridge, self.underside_height), self.thickness
        found = self.decking.verges([gable])
        for underside, top, purpose in self.decking.beyond(found, {gable.edge: length}, "RUN_ON"):
            if underside.highest() > limit + self.decking.reach:
                top = (top or underside.lifted(thickness)).capped(limit + thickness)
                underside = underside.capped(limit)
            self.decks.append(Deck(underside, top if thickness else None, purpose))
