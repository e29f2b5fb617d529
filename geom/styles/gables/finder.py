"""`find_gables`: choose the ends, try them in a draft, and give up those that fail."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays.dtypes import Complexes, Flags, Floats, Indices
from ...arrays.ragged import any_of, first_largest, sums
from ...planar.headings import along, heading_of
from ...roof.mesh import Roof
from ..body_batch import BodyBatch
from ..straighten import Shortcuts, straightened
from ..walls import WallBatch
from .choice import Chooser
from .ends import wing_ends
from .facades import Facades
from .main_block import MainBlocks
from .shoulders import shoulders

# As shares of its length: how far a gable's face may reach beyond its end, and how high unasked,
# on a roof of 45°. A plain gable reaches 0.5.
STRAY, HIGHEST = 0.1, 0.75

NO_GABLE = "No wall is the end of a wing, so the roof has no gable"
NOT_TURNED = "No main block can have its gables that way, so the ridge is not turned"


class GableMarks(NamedTuple):
    # For each wall:
    is_gable: Flags  # it is marked as one
    abuts: Flags
    is_marked: Flags  # with any kind or profile
    # For each footprint:
    weights: Floats
    falls: Complexes  # the way that water is to run off; 0 for any
    is_across: Flags


class FoundGables(NamedTuple):
    bodies: BodyBatch
    is_found: Flags  # for each wall of the bodies, whether the style ends it with a gable
    drafts: list[Roof | None]  # None if the roof never closes
    is_heeded: Flags  # for each footprint, whether its ridge runs as it was asked to


OwnGables = tuple[FoundGables, int]  # those of a batch, and one footprint's place in it


def falls_of(directions: Sequence[float | None]) -> Complexes:
    falls = [0 if d is None else heading_of(d) for d in directions]
    return np.array(falls, complex)


def find_gables(given: WallBatch, asked: GableMarks) -> FoundGables:
    with np.errstate(all="ignore"):  # lines that never meet give NaN, which fails every test
        found = _Finder(given, asked).run()
        if (is_heeded := found.is_heeded).all():
            return found
        asked = asked._replace(falls=asked.falls * is_heeded, is_across=asked.is_across & is_heeded)
        return _Finder(given, asked).run()._replace(is_heeded=is_heeded)


class _Finder:
    def __init__(self, given: WallBatch, asked: GableMarks) -> None:
        self.given, self.asked = given, asked
        self.facades = facades = Facades(given.walls)
        self.blocks = blocks = MainBlocks(facades)
        owners, marked = facades.owners, facades.marked_lengths(asked.is_gable & ~asked.abuts)
        abutting = facades.marked_lengths(asked.abuts)
        self.ridges = ridges = blocks.ridges(marked, abutting, asked.falls, asked.is_across)
        self.is_main = (blocks.sides >= 0) & (blocks.sides % 2 == ridges.axes[owners])
        ends = wing_ends(facades, given.tolerances, self.is_main, blocks.widths)
        is_settled = ridges.is_turned & (sums(owners, marked * self.is_main, facades.count) > 0)
        if (is_wanted := self.is_main & ~(is_settled | facades.is_four_sided)[owners]).any():
            ends = ends.plus(shoulders(blocks, ridges.axes, is_wanted, ends, given.tolerances))
        self.chooser = Chooser(facades, ends, marked, self.is_main & ridges.leads[owners])
        # An end that is partly marked keeps its steps, and their sides keep their slopes.
        is_marked = facades.marked_lengths(asked.is_marked)[self.chooser.members] > 0
        is_marked = any_of(self.chooser.rows, is_marked, len(ends.first))[ends.leaders]
        self.ends = ends._replace(is_straightened=ends.is_straightened & ~is_marked)
        self.owners = owners[ends.first]

    def run(self) -> FoundGables:
        """Where a gable fails, the ends that gave way to it get another chance."""
        count, owners, leaders = self.facades.count, self.owners, self.ends.leaders
        drafts: list[Roof | None] = [None] * count
        is_open, is_waiting = np.ones(len(owners), bool), np.ones(count, bool)
        is_chosen = np.zeros(len(owners), bool)
        while True:
            is_chosen = self.chooser.choose(is_open & is_waiting[owners]) | is_chosen
            bodies, end_of_wall, has_failed = self._bodies(is_chosen)
            rows = np.flatnonzero(is_waiting & ~any_of(owners, has_failed, count))
            for row, draft in zip(rows.tolist(), bodies.drafts(rows, self.asked.weights)):
                drafts[row] = draft
            is_built = np.array([drafts[row] is not None for row in rows.tolist()], bool)
            has_failed[self._longest(is_chosen & np.isin(owners, rows[~is_built]))] = True
            rows = rows[is_built & ~self.facades.is_four_sided[rows]]
            has_failed[self._unruly(bodies, end_of_wall, rows, drafts)] = True
            if not has_failed.any():
                return FoundGables(bodies, end_of_wall >= 0, drafts, self._are_heeded(is_chosen))
            is_open &= ~any_of(leaders, has_failed, len(leaders))[leaders]
            is_waiting = any_of(owners, has_failed, count)
            is_chosen &= ~is_waiting[owners]

    def _bodies(self, is_chosen: Flags) -> tuple[BodyBatch, Indices, Flags]:
        """Also each new wall's end or -1, and the ends that cannot be straightened."""
        ends, facades, walls, chooser = self.ends, self.facades, self.given.walls, self.chooser
        rows = np.flatnonzero(is_chosen & ends.is_straightened)
        first = facades.first_walls[ends.first[rows]]
        sizes = walls.steps(first, facades.last_walls[ends.last[rows]])
        shortcuts = Shortcuts(first, sizes, ends.lines.of(rows))
        body = straightened(walls, shortcuts, self.given.tolerances)
        end_of_facade = np.full(len(facades), -1)
        is_gable = is_chosen[chooser.rows] & chooser.is_facing
        end_of_facade[chooser.members[is_gable]] = chooser.rows[is_gable]
        end_of_wall = end_of_facade[facades.of_wall[body.sources]]
        end_of_wall[body.targets[first]] = ends.leaders[rows]
        is_gable = (end_of_wall >= 0) | self.asked.is_gable[body.sources]
        has_failed = any_of(rows, body.has_failed, len(is_chosen))
        return BodyBatch(self.given, shortcuts, body, is_gable), end_of_wall, has_failed

    def _longest(self, is_suspect: Flags) -> Indices:
        """For each footprint its longest suspect end, with straightened ones first."""
        rows = np.flatnonzero(is_suspect)
        lengths = self.ends.lengths[rows] * np.where(self.ends.is_straightened[rows], 1, 1e-9)
        best = first_largest(self.owners[rows], lengths, self.facades.count)
        return rows.take(best[best >= 0])

    def _unruly(
        self, bodies: BodyBatch, end_of_wall: Indices, rows: Indices, drafts: list[Roof | None]
    ) -> Indices:
        """The ends whose gables run away across the roof, or lift it too far."""
        if not len(rows):
            return rows
        table = bodies.table(rows, [draft for row in rows.tolist() if (draft := drafts[row])])
        ends = end_of_wall[table.walls].repeat(table.sizes)
        ends, (x, y, z) = ends[ends >= 0], table.vertices[table.corners[ends >= 0]].T
        lines, lengths = self.ends.lines.of(ends), self.ends.lengths[ends]
        owners = self.owners[ends]
        shares = along(x + 1j * y - lines.point, lines.heading) / lengths
        walls = self.given.walls
        is_asked = self.ridges.is_asked | any_of(walls.owners, self.asked.is_gable, walls.count)
        is_high = (z * self.asked.weights[owners] > HIGHEST * lengths) & ~is_asked[owners]
        return np.asarray(ends[(abs(shares - 0.5) > 0.5 + STRAY) | is_high])

    def _are_heeded(self, is_chosen: Flags) -> Flags:
        chooser, asked = self.chooser, self.asked
        is_main = is_chosen[chooser.rows] & chooser.is_facing & self.is_main[chooser.members]
        has_gable = any_of(self.owners[chooser.rows], is_main, self.facades.count)
        is_done = self.blocks.exists & (has_gable | ~self.ridges.is_turned)
        return np.asarray(is_done | ((asked.falls == 0) & ~asked.is_across))
