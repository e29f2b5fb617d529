"""Overlay the shells in plan, and cut the cells until no two slants cross in any."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, pairwise

from ...planar.offsets import Line, lines_of
from ...planar.overlay import Cover, Overlay
from ...planar.predicates import Point
from ...planar.rings import MeshSide
from ...tolerances import OVERLAY_REACH
from ..shells.shell import Shell
from ..terrain import Terrain
from .claims import Claimant, Zone
from .slants import SlantTable
from .stacks import EMPTY, Claim, Stack, stack_of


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
        self.overlay, self.slants = (
            Overlay(corners, OVERLAY_REACH * tolerance),
            SlantTable(tolerance),
        )
        self.line_of: dict[int, Line] = {}  # by segment: what an upright face along it is part of
        self._labels: dict[Zone, int] = {}
        for number, shell in enumerate(shells):
            if shell.building == building:
                self._add_lines(number, shell)
            self._add_zones(number, shell)
        self._claimant = Claimant(shells, building, self.slants)
        self._is_open = [shell.is_filled and not has_floors for shell in shells]
        self.borders = self.overlay.borders()
        if cuts := self._fill(is_cut=False):
            for ends in cuts:
                self.overlay.add_cut(*ends)
            self.borders = self.overlay.borders()
            self._fill(is_cut=True)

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
        for loop in shell.cover or ():
            self._add_ring([corner.point for corner in loop], Zone(number, "COVER"))

    def _add_terrain(self, terrain: Terrain, zone: Zone) -> None:
        for slant, ring in terrain.patches:
            self._add_ring(ring, Zone(*zone[:3], self.slants.number(slant)))

    def _add_ring(self, ring: list[Point], zone: Zone) -> None:
        self.overlay.add_ring(ring, self._labels.setdefault(zone, len(self._labels)))

    def _fill(self, is_cut: bool) -> list[tuple[Point, Point]]:
        """Give each ring of the overlay its stack, or else return the cuts that are needed."""
        rings: defaultdict[Cover, defaultdict[int, list[MeshSide]]]
        rings = defaultdict(lambda: defaultdict(list))
        for tail, head, left, right, _, (on_left, on_right) in self.borders:
            rings[left][on_left].append((tail, head))
            rings[right][on_right].append((head, tail))
        self.stacks: dict[int, Stack] = {}
        points, zones, cuts = self.overlay.points, list(self._labels), list[tuple[Point, Point]]()
        for cover, cell in rings.items():
            sides = [side for ring in cell.values() for side in ring]
            corners = [points[tail] for tail, _ in sides]
            over = [zones[label] for label in sorted(cover, reverse=True)]
            claims = list(self._claimant.claims(over, corners))
            stack, crossing = self._stack(claims, corners)
            for ring, bounds in cell.items():
                if crossing and is_cut:
                    stack, _ = self._stack(claims, [points[tail] for tail, _ in bounds])
                self.stacks[ring] = stack
            cuts += (cut for pair in crossing if not is_cut for cut in self._cuts(sides, *pair))
        return cuts

    def _stack(self, claims: list[Claim], corners: list[Point]) -> tuple[Stack, list[MeshSide]]:
        """The stack over these corners, and the pairs of slants that cross between them."""
        if not claims:
            return EMPTY, []
        heights = {}
        for slant in {s for claim in claims for s in (claim.bottom, claim.top) if s is not None}:
            dx, dy, z0, _ = self.slants[slant]
            heights[slant] = [dx * x + dy * y + z0 for x, y in corners]
        order = sorted(heights, key=lambda slant: sum(heights[slant]))
        crossing, level = [], set()
        for pair in combinations(order, 2):
            gaps = [b - a for a, b in zip(heights[pair[0]], heights[pair[1]])]
            slack = max(self.slants.slack[pair[0]], self.slants.slack[pair[1]])
            if max(gaps) <= slack:
                level.add(pair)
            elif min(gaps) < -slack:
                crossing.append(pair)
        ranks = {order[0]: 0}
        for pair in pairwise(order):
            ranks[pair[1]] = ranks[pair[0]] + (pair not in level)
        return stack_of(claims, ranks, self._is_open), crossing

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
