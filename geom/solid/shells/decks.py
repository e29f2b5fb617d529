"""Decks: what lies between a roof's underside and its top, within its gables and beyond them."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from ...planar.offsets import Line
from ..sections import Section
from ..terrain import Terrain
from .rakes import Verge, run_on, verges

Purpose = Literal["MAIN", "RAKE", "RUN_ON"]
Verges = tuple[list[Verge], list[Verge]]  # of the underside and of the top


class Deck(NamedTuple):
    underside: Terrain
    top: Terrain | None  # None: each slant of the underside, lifted
    purpose: Purpose


class Surface(NamedTuple):
    """An underside or a top as it was swept, with the wall tops at 0."""

    swept: Terrain
    limit: float | None  # the height at which it is cut off
    # If all walls share a section, the heights of `swept` are only the distances from them.
    section: Section | None = None

    def within(self) -> Terrain:
        return self.swept.shaped(self.section, self.limit) if self.section else self.swept

    def beyond(
        self, tops: Sequence[Verge], lengths: Mapping[int, float], reach: float
    ) -> dict[Line, Terrain]:
        return {
            gable: part.shaped(self.section, self.limit)
            if self.section
            else part.capped(self.limit)
            for gable, part in run_on(tops, lengths, reach)
        }


class Decking(NamedTuple):
    """Makes a roof's decks, raised to its level."""

    underside: Surface
    top: Surface | None
    level: float
    edges: Sequence[int]  # which those of the surfaces stand for
    reach: float

    def main(self) -> Deck:
        return self._placed(self.underside.within(), self.top and self.top.within(), "MAIN")

    def verges(self, gables: Sequence[Line]) -> Verges:
        lower = verges(self.underside.swept, gables, self.reach)
        return lower, verges(self.top.swept, gables, self.reach) if self.top else []

    def beyond(self, found: Verges, lengths: Mapping[int, float], purpose: Purpose) -> list[Deck]:
        """One for each gable whose edge has a length."""
        if max(lengths.values(), default=0.0) < self.reach:
            return []
        undersides = self.underside.beyond(found[0], lengths, self.reach)
        tops = self.top.beyond(found[1], lengths, self.reach) if self.top else {}
        return [self._placed(part, tops.get(gable), purpose) for gable, part in undersides.items()]

    def _placed(self, underside: Terrain, top: Terrain | None, purpose: Purpose) -> Deck:
        place = self.level, self.edges
        return Deck(underside.placed(*place), top and top.placed(*place), purpose)
