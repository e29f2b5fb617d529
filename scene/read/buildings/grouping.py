"""Sort footprints into buildings, and find which buildings and blocks bear on each other."""

import numpy as np

from ....geom.arrays.keys import components, distinct_pairs
from ....geom.arrays.ragged import largest, maxima
from ... import attributes
from ...properties.settings import Settings
from ..flat_regions import FlatRegions
from ..regions import Origin
from .bases import find_bases
from .blocks import Shapes
from .enclosures import enclose
from .table import BuildingTable
from .tops import Rings, Tops
from .touching import find_touches

SWAY = 3  # overhangs: how far an eave may hang below its wall top, and two may be apart and meet


def find_buildings(
    flat: FlatRegions, origins: np.ndarray, rings: Rings, settings: Settings
) -> BuildingTable:
    tops, sway = Tops.of(flat, rings), SWAY * _widest_overhang(flat, settings)
    tops = tops.outlines if settings.ignore_holes else tops
    near, buildings = find_touches(tops.outlines, sway), BuildingTable.apart(len(tops))
    buildings.is_block = origins == Origin.UNSELECTED
    if not len(near.ones) and tops.outlines is tops:
        return buildings
    buildings.bases = bases = np.where(origins == Origin.DRAWN, np.nan, find_bases(flat, tops))
    tops, touches, lids, is_yard = enclose(tops, bases)
    near = find_touches(tops.outlines, sway) if lids else near

    firsts, marks = flat.regions.sides[flat.starts[:-1]], flat.snapshot.marks
    numbers, styles = marks.on(firsts, attributes.PART), marks.on(firsts, attributes.STYLE)
    # Buildings with numbers of their own are judged apart, so a shed may stand beside a hall.
    ones, others = numbers[touches.ones], numbers[touches.others]
    shapes = Shapes(tops, touches.only((ones == others) | (ones * others == 0)), bases)
    buildings.is_block |= shapes.blocks(styles, is_yard) & (origins == Origin.FOUND)
    buildings.lids = {i: own for i, own in lids.items() if not buildings.is_block[i]}

    # A tilted top keeps its tilted roof, which meets no other.
    is_part = ~buildings.is_block & (flat.axes[:, 2, 2] == 1)
    a, b, _ = touches.only(is_part[touches.ones] & is_part[touches.others] & (ones == others))
    labels = np.arange(len(tops)) if settings.individual else components(len(tops), a, b)
    names, labels = np.unique(labels, return_inverse=True)
    buildings.mains = mains = largest(labels, tops.areas, len(names))[labels]

    buildings.near = near.ones, near.others
    a, b, _ = near.only(is_part[near.ones])
    eaves = -maxima(mains, -tops.levels, len(tops)) - sway
    is_in_way = buildings.is_block[b] & ~shapes.is_enclosed[b]
    is_in_way &= tops.levels[b] > eaves[mains[a]] + tops.tolerances[b]
    kept = (is_part[b] | is_in_way) & (mains[a] != mains[b])
    buildings.links = distinct_pairs(mains[a[kept]], mains[b[kept]], len(tops))
    is_small = tops.outlines.areas < maxima(b, tops.areas[a], len(tops))
    buildings.flues = set(np.flatnonzero(buildings.is_block & is_small).tolist())
    return buildings


def _widest_overhang(flat: FlatRegions, settings: Settings) -> float:
    marked = flat.snapshot.marks.on(flat.regions.sides, attributes.OVERHANG)
    return max(settings.overhang, settings.rake_overhang or 0, np.fmax.reduce(marked))
