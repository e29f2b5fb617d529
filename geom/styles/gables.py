"""Choose the ends at which a style puts its gables."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile

from ..footprint.walls import Footprint
from ..options import Options
from ..roof.mesh import Roof
from .drafts import face_heights
from .ends import WingEnd, flank_length, possible_ends
from .facades import Facade, along, facades_of, outermost_line, outward, share_of
from .main_block import NEAR, TIE, MainBlock, longer_way, main_block, ridge_way
from .marks import Marks
from .straighten import Shortcut

TALL = 0.38  # of its length: the least run of a hip end; a square one has 0.5
JUTS = 0.25  # of the run of the slope beside it: how far a wing stands out at the least
MOST_PEAKS = 4  # of the hip roof, from which a main block is sought


class GableFinder:
    """`hip` is the footprint's roof with one `weight` on every wall."""

    def __init__(
        self, footprint: Footprint, marks: Marks, options: Options, hip: Roof, weight: float
    ) -> None:
        outline, self.marks, self.options = footprint.outline, marks, options
        self.loops, self.tolerance = facades_of(footprint), outline.tolerance
        heights, scale = face_heights(hip, len(marks.weights)), weight / outline.unit
        self.runs = {
            facade: scale * max(heights[edge] for edge in facade.edges)
            for loop in self.loops
            for facade in loop
        }
        top, origin = max(heights), complex(*outline.origin)
        peaks = [complex(x, y) for x, y, z in hip.vertices.tolist() if z > top * (1 - TIE)]
        peaks = [(peak - origin) / outline.unit for peak in peaks[:MOST_PEAKS]]
        self.block = block = main_block(self.loops, peaks, top * scale, self.runs)
        self.way, self.is_asked = ridge_way(block, marks, options) if block else (0, False)
        self.main = {*block.sides[self.way], *block.sides[self.way + 2]} if block else set()
        self.is_four_sided = [len(loop) for loop in self.loops] == [4]

    def ends(self) -> list[WingEnd]:
        """Those that are marked come first, then the main block's, then the shorter."""
        found = [end for loop in self.loops for end in possible_ends(loop, self.tolerance)]
        found = [end for end in found if self._is_wing_end(end)]
        found.sort(key=lambda end: -end.merit)
        found += self._shoulders(found)
        leaders = _leaders(found)
        chosen: list[WingEnd] = []
        gables: set[Facade] = set()
        eaves: set[Facade] = set()
        for end in sorted(found, key=lambda end: self._rank(leaders[end])):
            facades, flanks = end.facades, end.flanks
            if eaves.isdisjoint(facades) and gables.isdisjoint(facades + flanks):
                chosen.append(self._as_marked(end))
                gables.update(facades)
                eaves.update(flanks)
        return chosen

    def is_heeded(self, ends: list[WingEnd]) -> bool:
        """Whether these gables do as the direction and the orientation ask."""
        block, options = self.block, self.options
        if options.direction is None and options.orientation == "ALONG":
            return True
        if block is None:
            return False
        unturned = replace(options, direction=None, orientation="ALONG")
        if self.is_four_sided or self.way == ridge_way(block, self.marks, unturned)[0]:
            return True
        gables = {facade for end in ends for facade in end.facing}
        return not any(map(gables.isdisjoint, block.sides[self.way :: 2]))

    def _is_marked(self, edge: int) -> bool:
        return self.marks.is_gable(edge) and not self.marks.abuts[edge]

    def _is_wing_end(self, end: WingEnd) -> bool:
        if any(share_of([flank], self._is_marked) > 0.5 for flank in end.flanks):
            return False
        if self.is_four_sided:
            return True
        for flank, is_backward in zip(end.flanks, (True, False)):
            length, stop = flank_length(flank, is_backward, end.length)
            if length < JUTS * self.runs[stop]:
                return False
        line = end.line
        run = max(self.runs[facade] - line.beyond(facade.tail) for facade in end.facing)
        return run >= TALL * end.length or not self.main.isdisjoint(end.facing)

    def _rank(self, end: WingEnd) -> tuple[bool, bool, float, float]:
        block, is_main = self.block, not self.main.isdisjoint(end.facing)
        is_first = block is not None and (block.is_whole or self._is_turned(block))
        return (
            share_of(end.facing, self._is_marked) <= 0.5,
            not (is_main and is_first),
            float(f"{end.length:.4g}"),  # rounding keeps noise from choosing
            round(abs(end.line.heading.real), 4),
        )

    def _is_turned(self, block: MainBlock) -> bool:
        return self.is_asked and (self.way != longer_way(block) or any(self.marks.abuts))

    def _shoulders(self, found: list[WingEnd]) -> Iterator[WingEnd]:
        """Where a wing stands on an end of the main block, the walls beside it are that end."""
        if (block := self.block) is None or self.is_four_sided:
            return
        if self._is_turned(block) and share_of(self.main, self._is_marked):
            return
        width, near = block.lengths[1 - self.way], NEAR * min(block.lengths)
        for side in block.sides[self.way :: 2]:
            if not side or any(set(side) <= set(end.facades) for end in found):
                continue
            heading = max(side, key=lambda facade: facade.length).heading
            line, runs = outermost_line(side, heading), _runs(side, heading, near)
            corners = [(run[0].before, run[0]) for run in runs]
            corners += [(run[-1], run[-1].after) for run in runs]
            if all(outward(a.heading, b.heading) > 0 for a, b in corners):
                continue
            middle = line.point + heading * along(block.centre - line.point, heading)
            facades = [facade for run in runs for facade in run]
            facing = list(filter(line.is_faced_by, facades))
            is_straight = line.depth_of(facades) < self.tolerance
            shortcuts = [] if is_straight else [Shortcut(run, line) for run in runs]
            tail, head = middle - heading * width / 2, middle + heading * width / 2
            end = WingEnd(runs, facing, tail, head, shortcuts)
            if all(share_of([flank], self._is_marked) <= 0.5 for flank in end.flanks):
                yield end

    def _as_marked(self, end: WingEnd) -> WingEnd:
        """An end that is partly marked keeps its steps, and their sides keep their slopes."""
        marks, edges = self.marks, [edge for facade in end.facades for edge in facade.edges]
        if end.shortcuts and any(marks.kinds[edge] or marks.profiles[edge] for edge in edges):
            return replace(end, shortcuts=[])
        return end


def _runs(side: list[Facade], heading: complex, near: float) -> list[list[Facade]]:
    """The facades of a side, with the small steps between them."""
    runs: list[list[Facade]] = []
    for facade in sorted(side, key=lambda facade: along(facade.tail, heading)):
        if any(facade in run for run in runs):
            continue
        start, run = facade.tail, [facade]
        run += takewhile(lambda f: abs(outward(f.head - start, heading)) <= near, facade.onward())  # noqa: B023
        while run[-1] not in side:
            run.pop()
        runs.append(run)
    return runs


def _leaders(ends: list[WingEnd]) -> dict[WingEnd, WingEnd]:
    """For each, the first that shares a facade with it and faces its way: its best reading."""
    leaders: dict[WingEnd, WingEnd] = {}
    claims: dict[Facade, list[WingEnd]] = defaultdict(list)
    for end in ends:
        rivals = (rival for facade in end.facing for rival in claims[facade])
        heading = end.line.heading
        leaders[end] = next((r for r in rivals if along(r.line.heading, heading) > 0.7), end)
        if leaders[end] is end:
            for facade in end.facades:
                claims[facade].append(end)
    return leaders
