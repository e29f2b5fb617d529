"""Sort footprints into buildings, and find which buildings and blocks bear on each other."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

import numpy as np

from ....geom.arrays.keys import components, distinct_pairs, hashes
from ....geom.arrays.ragged import largest, maxima, ranges
from ... import attributes
from ...properties.settings import Settings
from ..flat_regions import FlatRegions
from ..regions import Origin
from .bases import find_bases
from .blocks import Shapes
from .tops import Tops, widths
from .touching import Touches, find_touches

# A ring is the top of walls if it is thinner than these shares of its height and of its outline.
WALL_HEIGHT, WALL_OUTLINE = 1 / 4, 1 / 6
DROOP = 3  # overhangs by which an eave may hang below its wall top

Rings = dict[int, list[list[int]]]  # the sides of each traced region, the outline first


def _no_pairs() -> tuple[np.ndarray, np.ndarray]:
    return np.zeros(0, np.intp), np.zeros(0, np.intp)


@dataclass
class BuildingTable:
    """Has a row for every footprint. A building goes by the index of its largest, its main part."""

    mains: np.ndarray  # for each footprint its building; a block is its own
    is_block: np.ndarray
    bases: np.ndarray  # NaN for one that stands on the ground
    # From each building, in order, to the buildings and blocks that its roof may meet.
    links: tuple[np.ndarray, np.ndarray] = field(default_factory=_no_pairs)
    touches: tuple[np.ndarray, np.ndarray] = field(default_factory=_no_pairs)  # of any two tops
    wall_tops: set[int] = field(default_factory=set)  # rings that stand for their outlines

    @classmethod
    def apart(cls, count: int) -> BuildingTable:
        return cls(np.arange(count), np.zeros(count, bool), np.full(count, np.nan))

    @cached_property
    def sizes(self) -> np.ndarray:
        """For each building the number of its parts."""
        return np.bincount(self.mains, minlength=len(self.mains))

    @cached_property
    def is_alone(self) -> np.ndarray:
        """For each building, whether it is one footprint with nothing in its way."""
        return (self.sizes == 1) & (np.bincount(self.links[0], minlength=len(self.mains)) == 0)

    def parts(self, buildings: np.ndarray) -> np.ndarray:
        """Their footprints, building after building, each beginning with its main part."""
        return self._order[ranges(self._firsts[buildings], self.sizes[buildings])]

    def neighbours(self, buildings: np.ndarray) -> np.ndarray:
        """The buildings and blocks that touch these."""
        starts, ends = (np.searchsorted(self.links[0], buildings, s) for s in ("left", "right"))
        return np.unique(self.links[1][ranges(starts, ends - starts)])

    def fingerprints(self, own: np.ndarray, first_edges: np.ndarray) -> np.ndarray:
        """From a hash of each footprint, one of each building with all that it touches."""
        if self.is_alone.all():
            return own
        parts = hashes(
            own,
            first_edges - first_edges[self.mains],
            np.nan_to_num(self.bases, nan=np.inf),
            self.is_block,
        )
        wholes, around = np.zeros((2, len(own)), np.uint64)
        np.add.at(wholes, self.mains, parts)
        np.add.at(around, self.links[0], wholes[self.links[1]])
        return np.where(self.is_alone, own, hashes(own, wholes, around))

    @cached_property
    def _order(self) -> np.ndarray:
        return np.lexsort((self.mains != np.arange(len(self.mains)), self.mains))

    @cached_property
    def _firsts(self) -> np.ndarray:
        return self.sizes.cumsum() - self.sizes


def find_buildings(
    flat: FlatRegions, origins: np.ndarray, rings: Rings, settings: Settings
) -> BuildingTable:
    holed = {index: found for index, found in rings.items() if found[1:]}
    tops = Tops(flat, _hole_sides(holed) if settings.ignore_holes else ())
    touches, buildings = find_touches(tops), BuildingTable.apart(tops.count)
    buildings.is_block = origins == Origin.UNSELECTED
    if not len(touches.ones) and not holed:
        return buildings
    bases = np.where(origins == Origin.DRAWN, np.nan, find_bases(flat, tops))
    areas, outline_widths = tops.areas, _outline_widths(flat, tops, holed)
    thin = {i: holed[i] for i in _wall_tops(tops, touches, bases, outline_widths) if i in holed}
    if thin:
        tops = Tops(flat, _hole_sides(thin))
        touches = find_touches(tops)

    firsts = flat.regions.sides[flat.starts[:-1]]
    numbers, styles = (
        flat.snapshot.marks.on(firsts, n) for n in (attributes.PART, attributes.STYLE)
    )
    # Buildings with numbers of their own are judged apart, so a shed may stand beside a hall.
    ones, others = numbers[touches.ones], numbers[touches.others]
    shapes = Shapes(tops, touches.only((ones == others) | (ones * others == 0)), bases)
    buildings.is_block |= shapes.blocks(outline_widths, styles) & (origins == Origin.FOUND)
    # A ring round a higher part is a ledge: little more of it shows for being filled.
    buildings.wall_tops = {
        i for i in thin if shapes.areas[i] > 2 * areas[i] and not buildings.is_block[i]
    }
    buildings.touches = touches.ones, touches.others

    # A tilted top keeps its tilted roof, which meets no other.
    is_part = ~buildings.is_block & (flat.axes[:, 2, 2] == 1)
    a, b, _ = touches.only(is_part[touches.ones])
    is_joined = is_part[b] & (numbers[a] == numbers[b]) & (not settings.individual)
    names, labels = np.unique(
        components(tops.count, a[is_joined], b[is_joined]), return_inverse=True
    )
    buildings.mains = mains = largest(labels, tops.areas, len(names))[labels]

    eaves = -maxima(mains, -tops.levels, tops.count) - DROOP * _widest_overhang(flat, settings)
    is_in_way = buildings.is_block[b] & ~shapes.is_enclosed[b]
    is_in_way &= tops.levels[b] > eaves[mains[a]] + tops.tolerances[b]
    kept = (is_part[b] | is_in_way) & (mains[a] != mains[b])
    buildings.links = distinct_pairs(mains[a[kept]], mains[b[kept]], tops.count)
    grounds = -maxima(touches.ones, -bases[touches.others], tops.count)
    buildings.bases = np.where(bases > grounds + tops.reaches, bases, np.nan)
    return buildings


def _hole_sides(rings: Rings) -> list[int]:
    return [side for _, *holes in rings.values() for side in chain.from_iterable(holes)]


def _outline_widths(flat: FlatRegions, tops: Tops, holed: Rings) -> np.ndarray:
    outlines = Tops(flat, _hole_sides(holed)) if holed else tops
    return widths(outlines.areas, outlines.perimeters)


def _wall_tops(
    tops: Tops, touches: Touches, bases: np.ndarray, outline_widths: np.ndarray
) -> list[int]:
    """A parapet is as high as the building that it stands on."""
    grounds = np.minimum(bases, -maxima(touches.ones, -bases[touches.others], tops.count))
    limits = np.minimum(WALL_HEIGHT * (tops.levels - grounds), WALL_OUTLINE * outline_widths)
    return np.flatnonzero(widths(tops.areas, tops.perimeters) < limits).tolist()


def _widest_overhang(flat: FlatRegions, settings: Settings) -> float:
    marked = flat.snapshot.marks.on(flat.regions.sides, attributes.OVERHANG)
    return max(settings.overhang, settings.rake_overhang or 0, np.fmax.reduce(marked))
