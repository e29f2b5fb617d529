"""`BodyBatch`: the bodies of many footprints with their gables, and the plain roofs over them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Flags, Floats, Indices
from ..arrays.ragged import any_of, firsts, joined, owners
from ..roof.mesh import Roof
from .drafts import plain_roofs
from .straighten import Shortcuts, Straightened, straightened
from .walls import WallBatch, corner_rings


class DraftTable(NamedTuple):
    """Some drafts end to end, as one mesh."""

    vertices: Floats
    corners: Indices  # the vertices of the faces
    sizes: Indices  # of the faces
    walls: Indices  # for each face, the wall of the body that it rises from


@dataclass(frozen=True)
class BodyBatch:
    given: WallBatch
    shortcuts: Shortcuts
    body: Straightened
    is_gable: Flags  # for each wall of the body

    @classmethod
    def of(cls, given: WallBatch, is_gable: Flags) -> "BodyBatch":
        """For footprints that are their own bodies."""
        none = np.zeros(0, np.intp)
        shortcuts = Shortcuts(none, none, given.walls.lines.of(none))
        body = straightened(given.walls, shortcuts, given.tolerances)
        return cls(given, shortcuts, body, is_gable)

    @cached_property
    def is_stepped(self) -> Flags:
        """For each given wall, whether it was straightened."""
        walls, found = self.given.walls, np.zeros(len(self.given.walls), bool)
        found[walls.runs(self.shortcuts.first, self.shortcuts.sizes)[1]] = True
        return found

    @cached_property
    def is_own(self) -> Flags:
        """For each footprint, whether it is its own body."""
        walls = self.given.walls
        return ~any_of(walls.owners, self.is_stepped, walls.count)

    def drafts(self, rows: Indices, weights: Floats) -> list[Roof | None]:
        """For these footprints; None where there is none. `weights` has one for each footprint.

        A footprint that is its own body gets the roof over its rings as they were given.
        """
        given, body, is_own = self.given, self.body.walls, self.is_own[rows]
        is_gable = np.append(self.is_gable[self.body.targets], False)[given.edge_walls]
        by_edge = (weights[owners(given.edge_counts)] * ~is_gable).tolist()
        by_wall = (weights[body.owners] * ~self.is_gable).tolist()
        starts = np.where(is_own, given.first_edges[rows], body.firsts[rows])
        stops = starts + np.where(is_own, given.edge_counts[rows], body.sizes[rows])
        others = iter(corner_rings(body, rows[~is_own]))
        rings, speeds = [], []
        for row, own, a, b in zip(*(column.tolist() for column in (rows, is_own, starts, stops))):
            rings.append(given.rings[row] if own else next(others))
            speeds.append((by_edge if own else by_wall)[a:b])
        return plain_roofs(
            rings, speeds, given.noise[rows].tolist(), given.is_pinched[rows].tolist()
        )

    def table(self, rows: Indices, drafts: Sequence[Roof]) -> DraftTable:
        """`drafts` are those of these footprints, and there must be some."""
        corners, sizes = joined(list(chain.from_iterable([draft.faces for draft in drafts])))
        slots = owners(np.array([len(draft.faces) for draft in drafts]))
        corners += firsts(np.array([len(draft.vertices) for draft in drafts]))[slots].repeat(sizes)
        edges, footprints = np.concatenate([draft.face_edges for draft in drafts]), rows[slots]
        walls, is_own = self.body.walls.firsts[footprints] + edges, self.is_own[footprints]
        given = self.given.edge_walls[(self.given.first_edges[footprints] + edges)[is_own]]
        walls[is_own] = self.body.targets[given]
        return DraftTable(np.concatenate([d.vertices for d in drafts]), corners, sizes, walls)
