"""The cells of Cheng and Vigneron's canonical partition, in their implicit representation.

From a point on a ridge a path of steepest descent runs down either face. It keeps one key of its
slab until it joins a valley, so a cell's share of a face is just a range of keys.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..exact import Plane
from .lines import Line, bisector, cut, square
from .slab import Chain, Slab, UnresolvedError


class Piece(NamedTuple):
    """A face in a cell: between two descents, or up to its own end where a key is None."""

    slab: Slab
    low: int | None = None
    high: int | None = None

    def holds(self, key: int) -> bool:
        return (self.low is None or self.low < key) and (self.high is None or key < self.high)


Cell = list[Piece]  # in order round its boundary
RidgePoint = tuple[tuple[Slab, int], tuple[Slab, int]]  # its two slabs, each with its key


def ridge_point(one: Slab, two: Slab, across: Line) -> RidgePoint:
    ridge = bisector(one, two)
    return (one, cut(one, ridge, across)[0]), (two, cut(two, ridge, across)[0])


def arcs_crossed(plane: Plane, chain: Chain) -> Iterator[tuple[int, RidgePoint, bool]]:
    """Where a section passes from slab to slab, and whether that is in a valley."""
    for (_, one), (key, two) in pairwise(chain):
        if one is not None and two is not None:
            point = ridge_point(one, two, (plane.a, plane.b, plane.c))
            yield key, point, one.floor_after(point[0][1]) is two


class Owners:
    """Finds the piece that a point belongs to. Round a hole, a slab has several in one cell."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self.pieces = pieces
        self.indices: defaultdict[Slab, list[int]] = defaultdict(list)
        for index, piece in enumerate(pieces):
            self.indices[piece.slab].append(index)

    def __call__(self, slab: Slab, key: int) -> int:
        for index in self.indices[slab]:
            if self.pieces[index].holds(key):
                return index
        raise UnresolvedError


def subdivide(loops: Sequence[Cell], points: Iterable[RidgePoint]) -> list[Cell]:
    """Lemma 3: the cells that the descents from these points leave of a boundary."""
    pieces = [piece for loop in loops for piece in loop]
    owner = Owners(pieces)
    keys: defaultdict[int, set[int]] = defaultdict(set)
    across = {}
    for point in points:
        for here, there in (point, point[::-1]):
            keys[owner(*here)].add(here[1])
            across[here] = there
    parts = [
        [Piece(slab, *span) for span in pairwise([low, *sorted(keys[index]), high])]
        for index, (slab, low, high) in enumerate(pieces)
    ]
    beginning = {part[:2]: part for same in parts for part in same[1:]}
    following, first = {}, 0
    for loop in loops:
        for index, same in enumerate(parts[first : first + len(loop)]):
            following[same[-1]] = parts[first + (index + 1) % len(loop)][0]
            for part, after in pairwise(same):
                assert after.low is not None
                following[part] = beginning[across[part.slab, after.low]]
        first += len(loop)
    cells = []
    while following:
        start, piece = following.popitem()
        cells.append([start])
        while piece is not start:
            cells[-1].append(piece)
            piece = following.pop(piece)
    return cells


def boundary_crossings(plane: Plane, cell: Cell) -> list[int]:
    """The keys at which a vertical plane enters and leaves the cell.

    A slab's floors lead up each valley and its neighbour's lead back, so only the parts of a
    valley that a descent has joined are counted once.
    """
    line, keys = (plane.a, plane.b, plane.c), []
    for index, piece in enumerate(cell):
        slab = piece.slab
        for floor, (low, high) in zip(slab.floors, pairwise(slab.breaks)):
            side = bisector(slab, floor)
            key = cut(slab, line, side)[0]
            if low <= key < high and piece.holds(key):
                keys.append(cut(plane, line, side)[0])
        for end, beside in ((piece.low, index - 1), (piece.high, (index + 1) % len(cell))):
            if end is not None:
                key = cut(plane, line, square(slab, end))[0]
                sides = bisector(slab, slab.floor_after(end)), bisector(cell[beside].slab, slab)
                if all((key > k) == enters for k, enters in (cut(plane, line, s) for s in sides)):
                    keys.append(key)
    return sorted(keys)
