"""Overlay the shells in plan, and cut the cells until no two slants cross in any."""

from collections import defaultdict
from collections.abc import Sequence

from ...planar.offsets import Line, lines_of
from ...planar.overlay import Cover, Overlay
from ...planar.predicates import Point
from ...planar.rings import MeshSide
from ...tolerances import OVERLAY_REACH
from ..shells.shell import Shell
from ..terrain import Terrain
from .claims import Claimant, Zone
from .slants import Layers, SlantTable
from .stacks import Claim, Stack, stack_of

Cell = dict[int, list[MeshSide]]  # all that has one cover: the sides of each of its rings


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
        for loop in shell.kept or ():
            self._add_ring([corner.point for corner in loop], Zone(number, "KEPT"))

    def _add_terrain(self, terrain: Terrain, zone: Zone) -> None:
        for slant, ring in terrain.patches:
            self._add_ring(ring, Zone(*zone[:3], self.slants.number(slant)))

    def _add_ring(self, ring: list[Point], zone: Zone) -> None:
        self.overlay.add_ring(ring, self._labels.setdefault(zone, len(self._labels)))

    def _cells(self) -> dict[Cover, Cell]:
        self.borders = self.overlay.borders()
        cells: defaultdict[Cover, Cell] = defaultdict(lambda: defaultdict(list))
        for tail, head, left, right, _, (on_left, on_right) in self.borders:
            cells[left][on_left].append((tail, head))
            cells[right][on_right].append((head, tail))
        return cells

    def _fill(self, claimant: Claimant) -> dict[int, Stack]:
        """The stack of each ring. Where slants cross in a cell, it is cut along that line first."""
        zones, cells = list(self._labels), self._cells()
        claims: dict[Cover, list[Claim]] = {}
        whole: dict[Cover, Stack] = {}  # of the cells that need no cut

        def claims_of(cover: Cover, sides: list[MeshSide]) -> list[Claim]:
            if cover not in claims:
                over = [zones[label] for label in sorted(cover, reverse=True)]
                claims[cover] = list(claimant.claims(over, self._corners(sides)))
            return claims[cover]

        cuts = []
        for cover, cell in cells.items():
            sides = [side for ring in cell.values() for side in ring]
            layers = self._layers(claims_of(cover, sides), sides)
            if crossings := layers.crossings():
                cuts += [cut for pair in crossings for cut in self._cuts(sides, *pair)]
            else:
                whole[cover] = stack_of(claims[cover], layers.ranks(), self._is_open)
        for ends in cuts:
            self.overlay.add_cut(*ends)
        stacks = {}
        for cover, cell in (self._cells() if cuts else cells).items():
            for ring, sides in cell.items():
                if (stack := whole.get(cover)) is None:
                    ranks = self._layers(claims_of(cover, sides), sides).ranks()
                    stack = stack_of(claims[cover], ranks, self._is_open)
                stacks[ring] = stack
        return stacks

    def _corners(self, sides: list[MeshSide]) -> list[Point]:
        return [self.overlay.points[tail] for tail, _ in sides]

    def _layers(self, claims: list[Claim], sides: list[MeshSide]) -> Layers:
        used = {s for claim in claims for s in (claim.bottom, claim.top) if s is not None}
        return Layers(self.slants, used, self._corners(sides))

    def _cuts(self, sides: list[MeshSide], first: int, second: int) -> list[tuple[Point, Point]]:
        """The stretches of the line in which two slants cross that lie within the sides."""
        p, q, points = self.slants[first], self.slants[second], self.overlay.points
        slack, ends = max(self.slants.slack[first], self.slants.slack[second]), []
        for side in sides:
            places = points[side[0]], points[side[1]]
            (low, a), (high, b) = sorted((p.height(end) - q.height(end), end) for end in places)
            if low < -slack <= high:
                share = low / (low - high)
                between = a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])
                ends.append(between if high > slack else b)
        ends.sort(key=lambda end: end[0] * (p.dy - q.dy) - end[1] * (p.dx - q.dx))
        return [(a, b) for a, b in zip(ends[::2], ends[1::2]) if a != b]
