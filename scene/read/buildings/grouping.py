"""Sort footprints into buildings, and find which buildings and obstacles bear on each other."""

import numpy as np

from ....geom.arrays.keys import components, distinct_pairs
from ....geom.arrays.ragged import first_largest, maxima
from ....geom.choices import AUTO, OFFERED_STYLES
from ... import attributes
from ...properties.settings import Settings
from ..flat_regions import FlatRegions
from ..regions import Provenance
from .bases import find_bases
from .enclosures import enclose
from .rooms import Shapes
from .table import BuildingTable
from .tops import Rings, Tops
from .touching import Touches, find_touches

# In overhangs: how far an eave may hang below its wall top, and two may be apart and yet meet.
EAVE_DROP, EAVE_GAP = 3, 3


def find_buildings(
    flat: FlatRegions, provenances: np.ndarray, rings: Rings, settings: Settings
) -> BuildingTable:
    tops, overhang = Tops.of(flat, rings), widest_overhang(flat, settings)
    tops = tops.outlines if settings.ignore_holes else tops
    table = BuildingTable.apart(len(tops))
    table.is_obstacle = provenances == Provenance.UNSELECTED
    near = find_touches(tops.outlines, EAVE_GAP * overhang)
    are_apart = not len(near.ones) and tops.outlines is tops
    if not are_apart or _has_automatic_style(flat, settings):  # which goes by the walls' height
        table.bases = np.where(provenances == Provenance.DRAWN, np.nan, find_bases(flat, tops))
    if are_apart:
        return table
    enclosed = enclose(tops, table.bases)
    tops, touches = enclosed.tops, enclosed.touches
    near = find_touches(tops.outlines, EAVE_GAP * overhang) if enclosed.lids else near

    firsts, marks = flat.regions.sides[flat.starts[:-1]], flat.snapshot.marks
    numbers, styles = marks.on(firsts, attributes.PART), marks.on(firsts, attributes.STYLE)
    # Buildings with numbers of their own are judged apart, so a shed may stand beside a hall.
    ones, others = numbers[touches.ones], numbers[touches.others]
    shapes = Shapes(tops, touches.only((ones == others) | (ones * others == 0)), table.bases)
    table.is_obstacle |= shapes.obstacles(styles, enclosed) & (provenances == Provenance.FOUND)
    table.lids = {i: lids for i, lids in enclosed.lids.items() if not table.is_obstacle[i]}
    # A tilted top keeps its tilted roof, which meets no other.
    is_part = ~table.is_obstacle & (flat.axes[:, 2, 2] == 1)
    if not settings.individual:
        is_joined = is_part[touches.ones] & is_part[touches.others] & (ones == others)
        table.mains = _mains(tops, touches.only(is_joined))
    table.near = near.ones, near.others
    _link(table, shapes, near.only(is_part[near.ones]), is_part, EAVE_DROP * overhang)
    return table


def _mains(tops: Tops, touches: Touches) -> np.ndarray:
    """For each top, the largest of those that the touches join it to."""
    labels = components(len(tops), touches.ones, touches.others)
    names, labels = np.unique(labels, return_inverse=True)
    return first_largest(labels, tops.areas, len(names))[labels]


def _link(
    table: BuildingTable, shapes: Shapes, near: Touches, is_part: np.ndarray, drop: float
) -> None:
    """`near` leads from parts. An obstacle counts if it rises above a building's lowest eave."""
    tops, mains, (a, b, _) = shapes.tops, table.mains, near
    eaves = -maxima(mains, -tops.levels, len(tops)) - drop
    is_in_way = table.is_obstacle[b] & ~shapes.is_enclosed[b]
    is_in_way &= tops.levels[b] > eaves[mains[a]] + tops.tolerances[b]
    kept = (is_part[b] | is_in_way) & (mains[a] != mains[b])
    table.links = distinct_pairs(mains[a[kept]], mains[b[kept]], len(tops))
    is_small = tops.outlines.areas < maxima(b, tops.areas[a], len(tops))
    table.flues = set(np.flatnonzero(table.is_obstacle & is_small).tolist())


def widest_overhang(flat: FlatRegions, settings: Settings) -> float:
    marked = flat.snapshot.marks.on(flat.regions.sides, attributes.OVERHANG)
    widest = marked[np.isfinite(marked)].max(initial=0)
    return float(max(settings.overhang, settings.rake_overhang or 0, widest))


def _has_automatic_style(flat: FlatRegions, settings: Settings) -> bool:
    marks = flat.snapshot.marks.on(flat.regions.sides[flat.starts[:-1]], attributes.STYLE)
    return settings.style == AUTO or bool((marks == list(OFFERED_STYLES).index(AUTO) + 1).any())
