"""Gutters along the eaves, and downpipes from them to the foot of the walls."""

from itertools import pairwise

import numpy as np

from ..arrays.dtypes import Floats, Indices
from ..arrays.keys import components
from ..arrays.ragged import first_largest, minima, sums
from ..arrays.vectors import cross, dot, lengths, unit
from ..survey import FaceKind
from .eaves import EaveTable
from .fabric import UP
from .facets import Facets, groups_of, lids, lofted

# In metres:
RADIUS, METAL = 0.0625, 0.004  # of a gutter, and the thickness that it is given
OUT, DROP = RADIUS + 0.005, 0.025  # of its middle and its rim, from the eave's top edge
PIPE, STAND_OFF = 0.04, 0.065  # a downpipe's radius, and its middle from the wall
CORNER = 0.3  # from a downpipe to the end of its wall
DRAINED = 16.0  # of gutter for each downpipe
SHORTEST = 2.0  # an eave that is shorter gets no downpipe, and nor does a wall that is lower than
LOWEST = 0.8


def gutters(eaves: EaveTable, shape: str) -> Facets:
    if shape == "BOX":
        outer = np.array([1, 0.8 - 1.3j, -1 - 1.3j, -1])
    else:
        outer = np.exp(-1j * np.linspace(0, np.pi, 9))
    rim = RADIUS + np.array([METAL * 1j - METAL, METAL * 1j + 2 * METAL, 2 * METAL * (1 - 1j)])
    section = np.r_[RADIUS * outer[1:], (RADIUS - METAL) * outer[:0:-1], rim, RADIUS * outer[1]]
    section, end = (own + complex(OUT, -DROP) for own in (section, RADIUS * outer))
    return eaves.runs.swept(*(np.c_[own.real, own.imag] for own in (section, end)))


def downpipes(eaves: EaveTable, shape: str) -> tuple[Facets, int, float]:
    """Also their number and their length. One that comes to a lower roof ends there."""
    rows, places = _outlets(eaves)
    tails, heads = eaves.runs[:2]
    rights, panels = eaves.runs.rights[rows], eaves.fabric.panels
    edges = tails[rows] + unit(heads - tails)[rows] * places[:, None]
    outlets = edges + OUT * rights - (DROP + RADIUS / 2) * UP
    # A swan neck leads back to the wall, under the fascia.
    backs = (OUT + eaves.overhangs[rows] - STAND_OFF).clip(0.01)[:, None]
    bends = outlets - (eaves.depths[rows] + 2 * PIPE).clip(2 * RADIUS)[:, None] * UP
    necks = bends - backs * rights - backs * 0.6 * UP
    is_cover = (panels.kinds == FaceKind.SLOPE) | (panels.kinds == FaceKind.FLAT)
    over, _, depths = eaves.fabric.under(necks, is_cover)
    drops = np.minimum(necks[:, 2] - eaves.feet[rows], minima(over, depths, len(rows)))
    is_kept = drops > 2 * PIPE
    paths = np.stack([outlets, bends, necks, necks - drops[:, None] * UP], axis=1)[is_kept]
    length = float(np.linalg.norm(np.diff(paths, axis=1), axis=2).sum())
    return _pipes(paths, rights[is_kept], shape), len(paths), length


def _outlets(eaves: EaveTable) -> tuple[Indices, Floats]:
    """The eave of each, and how far along it. They are at walls' ends, and spread out."""
    (tails, heads), following, (starts, stops) = eaves.runs[:2], eaves.following, eaves.spans
    count, joined = len(tails), np.flatnonzero(following >= 0)
    chains = components(count, joined, following[joined])
    wanted = np.ceil(sums(chains, lengths(heads - tails), count) / DRAINED)
    is_fit = eaves.has_wall & (stops - starts > SHORTEST) & (eaves.levels - eaves.feet > LOWEST)
    counts = np.where(is_fit, np.ceil((stops - starts) / DRAINED) + 1, 0).astype(np.intp)
    rows = np.arange(count).repeat(counts)
    shares = (np.arange(len(rows)) - (counts.cumsum() - counts)[rows]) / (counts[rows] - 1)
    places = starts[rows] + CORNER + shares * (stops - starts - 2 * CORNER)[rows]
    points, own = tails[rows] + unit(heads - tails)[rows] * places[:, None], chains[rows]
    chosen, gaps = [rows[:0]], np.full(len(rows), 1e6) + np.rint(stops - starts)[rows]
    for number in range(int(wanted.max(initial=0))):
        best = first_largest(
            own, np.where((wanted[own] > number) & (gaps > 1), gaps, np.nan), count
        )
        chosen.append(best[best >= 0])
        gaps = np.where(best[own] < 0, 0, np.minimum(gaps, lengths(points - points[best[own]])))
    return rows[picked := np.concatenate(chosen)], places[picked]


def _pipes(paths: Floats, rights: Floats, shape: str) -> Facets:
    """Along paths that lie in upright planes through `rights`, mitred at their bends."""
    corners = 4 if shape == "BOX" else 10
    ring = PIPE * np.exp(2j * np.pi * (np.arange(corners + 1) + 0.5) / corners)
    ring *= 1.25 if shape == "BOX" else 1
    across = cross(UP[None], rights)
    steps = [unit(step) for step in np.diff(paths, axis=1).transpose(1, 0, 2)]
    sections = []
    for point, before, after in zip(
        paths.transpose(1, 0, 2), steps[:1] + steps, steps + steps[-1:]
    ):
        mitre = cross(unit(before + after), across)
        mitre /= dot(unit(before + after), after)[:, None]
        offsets = ring.real[:, None] * across[:, None] + ring.imag[:, None] * mitre[:, None]
        sections.append(point[:, None] + offsets)
    groups = groups_of(np.c_[ring.real, ring.imag])
    parts = [lofted(a, b, groups + n * corners) for n, (a, b) in enumerate(pairwise(sections))]
    return Facets.chained([*parts, lids(sections[-1][:, :-1], -1)])
