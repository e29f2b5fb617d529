"""Downpipes from the gutters to the foot of the walls."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Floats, Indices
from ..arrays.ragged import first_largest, minima, owners, ranges
from ..arrays.vectors import cross, dot, lengths, unit
from .eaves import EaveTable
from .fabric import UP
from .facets import Facets, end_facets, groups_of, lofted
from .gutters import OUT, RADIUS, floor_depths, gutter_sizes

# In metres:
PIPE, STAND_OFF = 0.04, 0.065  # a downpipe's radius, and its middle from the wall
CORNER = 0.3  # from a downpipe to the end of its wall
DRAINED = 16.0  # of gutter for each downpipe
NEAREST = 1.0  # from one downpipe to the next
SHORTEST, LOWEST = 2.0, 0.8  # a wall that is shorter or lower gets none

NECK_FALL = 0.6  # of a swan neck, for each unit that it leads back
# By the gutter's shape, as x + iy in radii, where y points away from the wall.
SECTIONS = {
    "HALF_ROUND": np.exp(2j * np.pi * (np.arange(11) + 0.5) / 10),
    "BOX": 0.85 * np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j, 1 + 1j]),
}


class Downpipes(NamedTuple):
    facets: Facets
    pipes: int
    length: float


def downpipes(eaves: EaveTable, shape: str, rafter_depths: Floats) -> Downpipes:
    """One that comes to a lower roof ends there. `rafter_depths` are by eave."""
    rows, edges = _outlets(eaves)
    rights, sizes = eaves.runs.rights[rows], gutter_sizes(eaves)[rows, None]
    floors = sizes * floor_depths(shape, np.zeros(1))
    outlets = edges + sizes * OUT * rights - floors * UP
    # A swan neck leads back to the wall, under the fascia and the rafters.
    backs = sizes * OUT + eaves.overhangs[rows, None] - STAND_OFF
    clearances = (eaves.depths + rafter_depths)[rows, None].clip(floors) + RADIUS + PIPE
    bends = outlets - (clearances - floors) * UP
    necks = bends - backs * rights - (backs * NECK_FALL).clip(2 * PIPE) * UP
    over, _, depths = eaves.fabric.under(necks, eaves.fabric.panels.is_cover)
    drops = np.minimum(necks[:, 2] - eaves.feet[rows], minima(over, depths, len(rows)))
    is_kept = drops > 2 * PIPE
    paths = np.stack([outlets, bends, necks, necks - drops[:, None] * UP])[:, is_kept]

    section = PIPE * SECTIONS[shape]
    rings = _rings(paths, rights[is_kept], section)
    # The top is shaped to the gutter's floor, so that it neither stands in it nor leaves a gap.
    offsets = ((rings[0] - paths[0, :, None]) * rights[is_kept, None]).sum(axis=-1)
    sizes = sizes[is_kept]
    rings[0][..., 2] = edges[is_kept, 2:] - sizes * floor_depths(shape, offsets / sizes)
    groups = groups_of(np.c_[section.real, section.imag])
    walls = [lofted(a, b, groups + n * len(groups)) for n, (a, b) in enumerate(pairwise(rings))]
    facets = Facets.chained([*walls, end_facets(rings[-1][:, :-1], -1)])
    length = float(np.linalg.norm(np.diff(paths, axis=0), axis=2).sum())
    return Downpipes(facets, len(sizes), length)


def _outlets(eaves: EaveTable) -> tuple[Indices, Floats]:
    """The eave of each, and its point on that.

    Each chain has its first on its longest wall, and each next one as far from those as can be.
    """
    rows, points = _candidates(eaves)
    chains, wanted = eaves.chains[rows], np.ceil(eaves.chain_lengths / DRAINED)
    # Rounded, so that noise does not choose between walls of one length.
    scores = NEAREST + np.rint(eaves.spans[1] - eaves.spans[0])[rows]
    chosen, gaps = [rows[:0]], np.full(len(rows), np.inf)
    for number in range(int(wanted.max(initial=0))):
        is_wanted = (wanted[chains] > number) & (scores > NEAREST)
        best = first_largest(chains, np.where(is_wanted, scores, np.nan), len(wanted))
        chosen.append(best[best >= 0])
        gaps = np.minimum(gaps, lengths(points - points[best[chains]]))
        scores = np.where(best[chains] < 0, 0, gaps)
    picked = np.concatenate(chosen)
    return rows[picked], points[picked]


def _candidates(eaves: EaveTable) -> tuple[Indices, Floats]:
    """Where an outlet may be: near the ends of each wall, and evenly between on a long one."""
    starts, stops = eaves.spans
    widths = stops - starts
    is_fit = eaves.has_wall & (widths > SHORTEST) & (eaves.wall_tops - eaves.feet > LOWEST)
    counts = np.where(is_fit, np.ceil(widths / DRAINED) + 1, 0).astype(np.intp)
    rows = owners(counts)
    shares = ranges(0 * counts, counts) / (counts[rows] - 1)
    places = starts[rows] + CORNER + shares * (widths[rows] - 2 * CORNER)
    sides = eaves.sides[rows]
    return rows, eaves.fabric.tails[sides] + eaves.fabric.headings[sides] * places[:, None]


def _rings(paths: Floats, rights: Floats, section: Floats) -> list[Floats]:
    """The section at each point of the paths, mitred at their bends.

    The paths are by point, pipe and axis. Each lies in an upright plane through its `rights`.
    """
    across, steps = cross(UP[None], rights), [unit(step) for step in np.diff(paths, axis=0)]
    rings = []
    for points, before, after in zip(paths, steps[:1] + steps, steps + steps[-1:]):
        halfway = unit(before + after)
        mitres = cross(halfway, across) / dot(halfway, after)[:, None]
        offsets = section.real[:, None] * across[:, None] + section.imag[:, None] * mitres[:, None]
        rings.append(points[:, None] + offsets)
    return rings
