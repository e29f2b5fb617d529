"""Overlay the shells in plan, and cut the cells until no two slants cross in any."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import Literal, NamedTuple

from ...planar.offsets import Line, lines_of
from ...planar.overlay import Cover, Overlay
from ...planar.predicates import Point
from ...planar.rings import MeshSide
from ...tolerances import OVERLAY_REACH, REACH
from ..shells.shell import Shell
from ..terrain import Slant, Terrain
from .stacks import EMPTY, Claim, Fill, Stack, stack_of

THINNEST = 0.25  # of the thickness


class Zone(NamedTuple):
    """What a label of the overlay stands for."""

    shell: int
    name: Literal["WALL_TOP", "UNDERSIDE", "TOP", "WALL", "COVER"]
    deck: int = 0


class Cells:
    """The shells from `own` on are other buildings and blocks, which are only in the way.

    Their overhangs give way to this building's, unless they are in `earlier`.
    """

    def __init__(
        self,
        shells: Sequence[Shell],
        own: int,
        earlier: frozenset[int],
        corners: Sequence[Point],
        tolerance: float,
        has_floors: bool,
    ) -> None:
        self.shells, self.own, self.earlier, self.tolerance = shells, own, earlier, tolerance
        self.overlay = Overlay(corners, OVERLAY_REACH * tolerance)
        self.slants: list[Slant] = []
        self.slack: list[float] = []  # for each slant, how near in height another is to meet it
        self.line_of: dict[int, Line] = {}  # by segment: what an upright face along it is part of
        self._by_edge: defaultdict[int, list[int]] = defaultdict(list)
        self._labels: dict[tuple[Zone, int], int] = {}
        for number, shell in enumerate(shells):
            self._add_shell(number, shell)
        self._zones = list(self._labels)
        self._is_open = [shell.is_filled and not has_floors for shell in shells]
        self.borders = self.overlay.borders()
        if cuts := self._fill(is_cut=False):
            for ends in cuts:
                self.overlay.add_cut(*ends)
            self.borders = self.overlay.borders()
            self._fill(is_cut=True)

    def _add_shell(self, number: int, shell: Shell) -> None:
        if number < self.own:
            for line in shell.walls + shell.cliffs:
                self.line_of[self.overlay.add_cut(line.start, line.end)] = line
            self.line_of.update(enumerate(lines_of(shell.strips), len(self.overlay.segments)))
            for strip in shell.strips:
                self._add_ring([corner.point for corner in strip], Zone(number, "WALL"))
        self._add_terrain(shell.wall_tops, Zone(number, "WALL_TOP"))
        for index, deck in enumerate(shell.decks):
            self._add_terrain(deck.underside, Zone(number, "UNDERSIDE", index))
            self._add_terrain(deck.top or Terrain(), Zone(number, "TOP", index))
        for loop in shell.cover or ():
            self._add_ring([corner.point for corner in loop], Zone(number, "COVER"))

    def _add_terrain(self, terrain: Terrain, zone: Zone) -> None:
        for slant, ring in terrain.patches:
            self._add_ring(ring, zone, self._index(slant))

    def _add_ring(self, ring: list[Point], zone: Zone, slant: int = -1) -> None:
        self.overlay.add_ring(ring, self._labels.setdefault((zone, slant), len(self._labels)))

    def _index(self, slant: Slant) -> int:
        """One index for a slope, its overhang and its rake, so that they become one face."""
        known, slack = self._by_edge[slant.edge], self.tolerance * (1 + slant.steepness)
        for index in known:
            if math.dist(self.slants[index][:3], slant[:3]) < slack:
                return index
        known.append(len(self.slants))
        self.slants.append(slant)
        self.slack.append(REACH * slack)
        return known[-1]

    def _fill(self, is_cut: bool) -> list[tuple[Point, Point]]:
        """Give each ring of the overlay its stack, or else return the cuts that are needed."""
        rings: defaultdict[Cover, defaultdict[int, list[MeshSide]]]
        rings = defaultdict(lambda: defaultdict(list))
        for tail, head, left, right, _, (on_left, on_right) in self.borders:
            rings[left][on_left].append((tail, head))
            rings[right][on_right].append((head, tail))
        self.stacks: dict[int, Stack] = {}
        points, cuts = self.overlay.points, list[tuple[Point, Point]]()
        for cover, cell in rings.items():
            sides = [side for ring in cell.values() for side in ring]
            corners = [points[tail] for tail, _ in sides]
            claims = list(self._claims(cover, corners))
            stack, crossing = self._stack(claims, corners)
            for ring, bounds in cell.items():
                if crossing and is_cut:
                    stack, _ = self._stack(claims, [points[tail] for tail, _ in bounds])
                self.stacks[ring] = stack
            cuts += (cut for pair in crossing if not is_cut for cut in self._cuts(sides, *pair))
        return cuts

    def _claims(self, cover: Cover, corners: list[Point]) -> Iterator[Claim]:
        found: defaultdict[int, dict[tuple[str, int], int]] = defaultdict(dict)
        for label in sorted(cover, reverse=True):
            zone, slant = self._zones[label]
            found[zone.shell][zone.name, zone.deck] = slant
        inside = [number for number, zones in found.items() if ("WALL_TOP", 0) in zones]
        is_mine = any(number < self.own for number in inside)
        for number, zones in found.items():
            shell, floor = self.shells[number], zones.get(("WALL_TOP", 0))
            base = None if shell.base is None else self._index(Slant(0.0, 0.0, shell.base))
            if floor is not None:
                yield Claim(Fill.BLOCK, number, base, floor)
            is_hosted = number < self.own and any(self._hosts(host, shell) for host in inside)
            is_covered = floor is not None or shell.cover is None or ("COVER", 0) in zones
            for (name, deck), underside in zones.items():
                role = shell.decks[deck].role if name == "UNDERSIDE" else None
                is_within = is_hosted and role in ("MAIN", "RUN_ON")
                if not (is_within or (is_covered and role in ("MAIN", "RAKE"))):
                    continue
                top = self._top(underside, zones.get(("TOP", deck)), shell.thickness, corners)
                is_inside = floor is not None and role == "MAIN"
                if number >= self.own:
                    if is_inside or (number in self.earlier and not is_mine):
                        yield Claim(Fill.BLOCK, number, floor if is_inside else underside, top)
                    continue
                fill = Fill.SLAB if role == "MAIN" else Fill.RAKE
                slab = Claim(
                    fill, number, underside, top, underside, not shell.thickness, is_inside
                )
                if is_within:
                    level = self._index(Slant(0.0, 0.0, shell.level))
                    yield slab._replace(fill=Fill.SLAB, bottom=level)
                    yield slab
                elif is_inside and (shell.is_filled or ("WALL", 0) in zones):
                    yield slab._replace(fill=Fill.WALL, bottom=floor)
                else:
                    yield slab
                    yield from [Claim(Fill.ATTIC, number, floor, underside)] * is_inside

    def _hosts(self, number: int, lower: Shell) -> bool:
        """Whether a lower roof may run on into this shell."""
        shell = self.shells[number]
        stands = shell.base is None or shell.base <= lower.level + self.tolerance
        return stands and shell.rank < lower.rank and (number < self.own or not shell.decks)

    def _top(self, underside: int, top: int | None, thickness: float, corners: list[Point]) -> int:
        """Under mixed pitches the two sweeps may part ways, but the thickness holds."""
        lower = self.slants[underside]
        if top is not None:
            upper = self.slants[top]
            dx, dy = upper.dx - lower.dx, upper.dy - lower.dy
            least = min([dx * x + dy * y for x, y in corners]) + upper.z0 - lower.z0
            if least > THINNEST * thickness:
                return top
        return self._index(lower.lifted(thickness)) if thickness else underside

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
            slack = max(self.slack[pair[0]], self.slack[pair[1]])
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
        slack, ends = max(self.slack[first], self.slack[second]), []
        for side in sides:
            places = points[side[0]], points[side[1]]
            (low, a), (high, b) = sorted((p.height(end) - q.height(end), end) for end in places)
            if low < -slack <= high:
                share = low / (low - high)
                between = a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])
                ends.append(between if high > slack else b)
        ends.sort(key=lambda end: end[0] * (p.dy - q.dy) - end[1] * (p.dx - q.dx))
        return [(a, b) for a, b in zip(ends[::2], ends[1::2]) if a != b]
