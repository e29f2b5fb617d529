"""Choose the ends at which a style puts its gables."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from ..footprint.walls import Footprint
from ..options import Options
from ..roof.mesh import Roof
from .drafts import face_heights
from .ends import WingEnd, flank_length, possible_ends, shoulders
from .facades import Facade, along, facades_of, rounded, share_of
from .main_block import TIE, main_block
from .marks import Marks

TALL = 0.38  # of its length: the least run of a hip end; a square one has 0.5
JUTS = 0.25  # of the run of the slope beside it: how far a wing stands out at the least
SAME_WAY = 0.7  # the cosine above which two ends face one way
MOST_PEAKS = 4  # of the hip roof, from which a main block is sought


class GableFinder:
    """`hip` is the footprint's roof with one `weight` on every wall."""

    def __init__(
        self, footprint: Footprint, marks: Marks, options: Options, hip: Roof, weight: float
    ) -> None:
        outline, loops = footprint.outline, facades_of(footprint)
        self.marks, self.options = marks, options
        self.is_four_sided = [len(loop) for loop in loops] == [4]
        heights, scale = face_heights(hip, len(marks.weights)), weight / outline.unit
        # How far inward the hip roof's slopes reach from each facade.
        self.runs = {f: scale * max(heights[e] for e in f.edges) for loop in loops for f in loop}
        top, origin = max(heights) * (1 - TIE), complex(*outline.origin)
        peaks = [
            (complex(x, y) - origin) / outline.unit for x, y, z in hip.vertices.tolist() if z > top
        ]
        self.block = main_block(loops, peaks[:MOST_PEAKS], self.runs)
        self.ridge = self.block.ridge(marks, options) if self.block else None
        self.main = {f for side in self.ridge.ends for f in side} if self.ridge else set()
        self.candidates = self._candidates(loops, outline.tolerance)

    @property
    def is_asked(self) -> bool:
        """Whether more than the footprint's proportions says where the gables go."""
        return self.ridge is not None and self.ridge.is_asked

    def choose(self) -> list[WingEnd]:
        """The best ends that go together: no gable is the flank of another."""
        chosen = []
        gables: set[Facade] = set()
        eaves: set[Facade] = set()
        for end in self.candidates:
            if eaves.isdisjoint(end.facades) and gables.isdisjoint(end.facades + end.flanks):
                chosen.append(end)
                gables.update(end.facades)
                eaves.update(end.flanks)
        return chosen

    def give_up(self, ends: Iterable[WingEnd]) -> None:
        failed = set(ends)
        self.candidates = [end for end in self.candidates if end not in failed]

    def is_heeded(self, ends: list[WingEnd]) -> bool:
        """Whether these gables do as the direction and the orientation ask."""
        if self.options.direction is None and self.options.orientation == "ALONG":
            return True
        if self.ridge is None:
            return False
        return not self.ridge.is_turned or any(not self.main.isdisjoint(e.facing) for e in ends)

    def _candidates(self, loops: list[list[Facade]], tolerance: float) -> list[WingEnd]:
        """The best first. The readings of one end stay together."""
        found = [end for loop in loops for end in possible_ends(loop, tolerance)]
        found = sorted(filter(self._ends_a_wing, found), key=lambda end: -end.merit)
        if self.ridge and not self.is_four_sided:
            is_settled = self.ridge.is_turned and share_of(self.main, self.marks.is_free_gable)
            found += () if is_settled else shoulders(self.ridge, found, tolerance)
        found = [end for end in found if not any(self._is_marked([f]) for f in end.flanks)]
        best = _best_readings(found)
        return [self._as_marked(end) for end in sorted(found, key=lambda e: self._rank(best[e]))]

    def _ends_a_wing(self, end: WingEnd) -> bool:
        """A chimney breast does not stand out enough, and an eaves wall is too long."""
        if self.is_four_sided:
            return len(end.facades) == 1
        for flank, is_backward in zip(end.flanks, (True, False)):
            length, stop = flank_length(flank, is_backward, end.length)
            if length < JUTS * self.runs[stop]:
                return False
        run = max(self.runs[facade] - end.line.beyond(facade.tail) for facade in end.facing)
        return run >= TALL * end.length or not self.main.isdisjoint(end.facing)

    def _rank(self, end: WingEnd) -> tuple[bool, bool, float, float]:
        """Marked ends come first, then the main block's if it leads, then the shorter."""
        leads = self.ridge is not None and self.ridge.leads
        return (
            not self._is_marked(end.facing),
            not leads or self.main.isdisjoint(end.facing),
            rounded(end.length),
            round(abs(end.line.heading.real), 4),
        )

    def _is_marked(self, facades: list[Facade]) -> bool:
        return share_of(facades, self.marks.is_free_gable) > 0.5

    def _as_marked(self, end: WingEnd) -> WingEnd:
        """An end that is partly marked keeps its steps, and their sides keep their slopes."""
        marks, edges = self.marks, (edge for facade in end.facades for edge in facade.edges)
        if end.shortcuts and any(marks.kinds[edge] or marks.profiles[edge] for edge in edges):
            return replace(end, shortcuts=[])
        return end


def _best_readings(ends: list[WingEnd]) -> dict[WingEnd, WingEnd]:
    """For each, the first of them that shares a facade with it and faces its way."""
    best: dict[WingEnd, WingEnd] = {}
    claims: dict[Facade, list[WingEnd]] = defaultdict(list)
    for end in ends:
        rivals, heading = (rival for f in end.facing for rival in claims[f]), end.line.heading
        best[end] = next((r for r in rivals if along(r.line.heading, heading) > SAME_WAY), end)
        for facade in end.facades if best[end] is end else ():
            claims[facade].append(end)
    return best
