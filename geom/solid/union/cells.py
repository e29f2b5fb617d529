"""Overlay the shells in plan, and cut the cells until no two slants cross in any."""

from collections import defaultdict
from collections.abc import Sequence

from ...planar.offsets import Line, lines_of
from ...planar.overlay import Cover, Overlay
from ...planar.predicates import Point
from ...planar.proximity import Segment
from ...tolerances import OVERLAY_REACH
from ..shells.shell import Shell
from ..terrain import Terrain
from .claims import Claimant, Zone
from .slants import Layers, SlantTable
from .stacks import Claim, Stack, stack_of


class Cells:
    """The overlay for one building, with a stack for each of its rings. `corners` never move."""

    def __init__(
        self,
        shells: Sequence[Shell],
        building: int,
        corners: Sequence[Point],
        tolerance: float,
        has_floors: bool,
    ) -> None:
        self.shells, self.tolerance = shells, tolerance
        self.overlay = Overlay(corners, OVERLAY_REACH * tolerance)
        self.slants = SlantTable(tolerance)
        self.line_of: dict[int, Line] = {}  # by segment: what an upright face along it is part of
        self._labels: dict[Zone, int] = {}
        for number, shell in enumerate(shells):
            if shell.building == building:
                self._add_lines(number, shell)
            self._add_zones(number, shell)
        self._is_open = [shell.is_filled and not has_floors for shell in shells]
        self.stacks = self._fill(Claimant(shells, building, self.slants))

    def _add_lines(self, number: int, shell: Shell) -> None:
        for line in shell.walls + shell.cliffs:
            self.line_of[self.overlay.add_cut(line.start, line.end)] = line
        self.line_of.update(enumerate(lines_of(shell.strips), len(self.overlay.segments)))
        for strip in shell.strips:
            self._add_ring([corner.point for corner in strip], Zone(number, "STRIP"))

    def _add_zones(self, number: int, shell: Shell) -> None:
        self._add_terrain(shell.wall_tops, Zone(number, "WALL_TOP"))
        for index, deck in enumerate(shell.decks):
            self._add_terrain(deck.underside, Zone(number, "UNDERSIDE", index))
            self._add_terrain(deck.top or Terrain(), Zone(number, "TOP", index))
        for index, block in enumerate(shell.blocks):
            self._add_ring(list(block.ring), Zone(number, "BLOCK", index))
        for loop in shell.kept or ():
            self._add_ring([corner.point for corner in loop], Zone(number, "KEPT"))

    def _add_terrain(self, terrain: Terrain, zone: Zone) -> None:
        for slant, ring in terrain.patches:
            self._add_ring(ring, Zone(*zone[:3], self.slants.number(slant)))

    def _add_ring(self, ring: list[Point], zone: Zone) -> None:
        self.overlay.add_ring(ring, self._labels.setdefault(zone, len(self._labels)))

    def _fill(self, claimant: Claimant) -> dict[int, Stack]:
        """The stack of each ring. Where slants cross in a cell, it is cut along that line first."""
        zones, is_open = list(self._labels), self._is_open
        claims: dict[Cover, list[Claim]] = {}
        whole: dict[Cover, Stack] = {}  # of the cells that need no cut

        def layers_of(cover: Cover, sides: list[Segment]) -> Layers:
            corners = [tail for tail, _ in sides]
            if cover not in claims:
                over = [zones[label] for label in sorted(cover, reverse=True)]
                claims[cover] = claimant.claims(over, corners)
            used = {s for claim in claims[cover] for s in claim[2:4] if s is not None}
            return Layers(self.slants, used, corners)

        self.borders, cuts = self.overlay.borders(), []
        for cover, sides in self._cells().items():
            layers = layers_of(cover, sides)
            if crossings := layers.crossings():
                cuts += [cut for pair in crossings for cut in self._cuts(sides, *pair)]
            else:
                whole[cover] = stack_of(claims[cover], layers.ranks, is_open)
        for ends in cuts:
            self.overlay.add_cut(*ends)
        if cuts:
            self.borders = self.overlay.borders()
        stacks, parts = {}, defaultdict(list)
        points = self.overlay.points
        for tail, head, left, right, _, (on_left, on_right) in self.borders:
            if left in whole:
                stacks[on_left] = whole[left]
            else:
                parts[on_left, left].append((points[tail], points[head]))
            if right in whole:
                stacks[on_right] = whole[right]
            else:
                parts[on_right, right].append((points[head], points[tail]))
        for (ring, cover), sides in parts.items():
            ranks = layers_of(cover, sides).ranks
            stacks[ring] = stack_of(claims[cover], ranks, is_open)
        return stacks

    def _cells(self) -> dict[Cover, list[Segment]]:
        """The sides of all that has one cover."""
        cells, points = defaultdict(list), self.overlay.points
        for tail, head, left, right, _, _ in self.borders:
            a, b = points[tail], points[head]
            cells[left].append((a, b))
            cells[right].append((b, a))
        return cells

    def _cuts(self, sides: list[Segment], first: int, second: int) -> list[Segment]:
        """The stretches of the line in which two slants cross that lie within the sides."""
        p, q = self.slants[first], self.slants[second]
        slack, ends = max(self.slants.slack[first], self.slants.slack[second]), []
        for a, b in sides:
            low, high = p.height(a) - q.height(a), p.height(b) - q.height(b)
            if high < low:
                low, high, a, b = high, low, b, a
            if low < -slack <= high:
                share = low / (low - high)
                between = a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])
                ends.append(between if high > slack else b)
        ends.sort(key=lambda end: end[0] * (p.dy - q.dy) - end[1] * (p.dx - q.dx))
        return [(a, b) for a, b in zip(ends[::2], ends[1::2]) if a != b]
