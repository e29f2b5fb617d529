"""Decks: what lies between a roof's underside and its top, within its gables and beyond them."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from ...planar.offsets import Line
from ..sections import Section
from ..terrain import Terrain
from .rakes import run_on, verges

Purpose = Literal["MAIN", "RAKE", "RUN_ON"]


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
        self, gables: Sequence[Line], lengths: Mapping[int, float], reach: float
    ) -> dict[Line, Terrain]:
        drawn = run_on(verges(self.swept, gables, reach), lengths, reach)
        return {
            gable: part.shaped(self.section, self.limit)
            if self.section
            else part.capped(self.limit)
            for gable, part in drawn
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

    def beyond(
        self, gables: Sequence[Line], lengths: Mapping[int, float], purpose: Purpose
    ) -> list[Deck]:
        """One for each gable whose edge has a length."""
        if max(lengths.values(), default=0.0) < self.reach:
            return []
        undersides = self.underside.beyond(gables, lengths, self.reach)
        tops = self.top.beyond(gables, lengths, self.reach) if self.top else {}
        return [self._placed(part, tops.get(gable), purpose) for gable, part in undersides.items()]

    def _placed(self, underside: Terrain, top: Terrain | None, purpose: Purpose) -> Deck:
        place = self.level, self.edges
        return Deck(underside.placed(*place), top and top.placed(*place), purpose)
