"""`WallBatch`: the walls of many footprints, with what the styles need to know of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..arrays.dtypes import Flags, Floats, Indices
from ..arrays.ragged import firsts, ranges, runs_of
from ..footprint.walls import Footprint, typical_edge
from ..planar.loop_table import LoopTable


@dataclass(frozen=True)
class WallBatch:
    """In the caller's coordinates. Each footprint has its outline first."""

    walls: LoopTable
    edges: Indices  # for each wall, the edge that it stands for
    rings: Sequence[Sequence[Floats]]  # for each footprint, as they were given
    edge_counts: Indices
    edge_walls: Indices  # for each edge of those rings, its wall; -1 if it is part of none
    tolerances: Floats  # within which corners are one
    noise: Floats  # the tolerance to build drafts with
    is_pinched: Flags  # whether its rings touch

    @classmethod
    def of(cls, footprints: Sequence[Footprint]) -> "WallBatch":
        corners, loops, owners, edges = list[complex](), [], [], []
        rings, edge_walls = [], list[int]()
        for owner, footprint in enumerate(footprints):
            outline = footprint.outline
            rings.append([outline.corners[ring.start : ring.stop] for ring in outline.rings])
            walls_of: dict[int, int] = {}
            for loop in sorted(footprint.loops, key=lambda loop: min(w[0].edge for w in loop)):
                loops += [len(corners)] * len(loop)
                for wall in loop:
                    walls_of |= {side.edge: len(corners) for side in wall}
                    corners.append(complex(*outline.corners[wall[0].tail]))
                    edges.append(typical_edge(wall, outline.points))
                    owners.append(owner)
            edge_walls += [walls_of.get(edge, -1) for ring in outline.rings for edge in ring]
        walls = LoopTable(np.array(corners), np.array(loops), np.array(owners), len(footprints))
        outlines = [footprint.outline for footprint in footprints]
        tolerances, noise = np.transpose(
            [np.array([o.tolerance, o.finest]) * o.unit for o in outlines]
        )
        counts = np.array([sum(map(len, own)) for own in rings])
        is_pinched = np.array([footprint.is_pinched for footprint in footprints])
        return cls(
            walls,
            np.array(edges),
            rings,
            counts,
            np.array(edge_walls),
            tolerances,
            noise,
            is_pinched,
        )

    @cached_property
    def first_edges(self) -> Indices:
        return firsts(self.edge_counts)

    def flags(self, rows: Sequence[Sequence[bool]]) -> Flags:
        """For each wall its edge's flag, from a list of them for each footprint."""
        pairs = zip(self.walls.owners.tolist(), self.edges.tolist())
        return np.array([rows[owner][edge] for owner, edge in pairs])


def corner_rings(walls: LoopTable, owners: Indices) -> list[list[Floats]]:
    """Those of some footprints, as `build_roof` takes them."""
    sizes = walls.sizes[owners]
    sides = ranges(walls.firsts[owners], sizes)
    corners = walls.tails[sides].view(float).reshape(-1, 2)
    starts, _ = runs_of(walls.loop_starts[sides])
    found: list[list[Floats]] = [[] for _ in sizes]
    homes = np.searchsorted(sizes.cumsum(), starts, "right").tolist()
    for home, (start, stop) in zip(homes, pairwise([*starts.tolist(), len(sides)])):
        found[home].append(corners[start:stop])
    return found
