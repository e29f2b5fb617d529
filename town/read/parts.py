"""Take each `building:part` out of the outline round it. What the parts leave is still built."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...geom.errors import EngineError
from ...geom.jobs import Job
from ...geom.planar.boxes import box_pairs_between, widths
from ...geom.planar.fill import Subdivision, filled_areas
from ...geom.planar.predicates import Point, area
from ..errors import Log, Remark
from .lot import Lot
from .tags import BuildingSpec, Tagged

NOISE = 0.2  # metres: a part's wall this near the outline's was meant to lie on it
NARROWEST = 0.6  # metres: a narrower rest is a sliver
SMALLEST = 2.0  # square metres: a part up to this size is a chimney or a post, and hides nothing
STEP = 1.0  # metres: heights this near each other are one level
MOST = 0.5  # of an area
WALLS, STYLE = frozenset[Tagged](["walls"]), frozenset[Tagged](["style"])

Cell = tuple[frozenset[int], float]  # which parts lie over some of an outline, and its area


def without_covered(lots: Sequence[Lot], log: Log) -> Job[list[Lot]]:
    """The lots in their order, with each outline replaced by what its parts leave of it."""
    parts = [index for index, lot in enumerate(lots) if lot.spec.is_part]
    outlines = [index for index, lot in enumerate(lots) if not lot.spec.is_part]
    if not parts or not outlines:
        return list(lots)
    near = defaultdict(list)
    pairs = box_pairs_between(*_boxes(lots, outlines), *_boxes(lots, parts))
    for outline, part in sorted(zip(*(side.tolist() for side in pairs))):
        if lots[parts[part]].outline_id in ("", lots[outlines[outline]].own_id):
            near[outlines[outline]].append(parts[part])
    changed: dict[int, list[Lot]] = {}
    for done, (index, nearby) in enumerate(near.items()):
        yield done / len(near)
        outline = lots[index]
        try:
            cover = PartCover(outline, [lots[part] for part in nearby])
            rest = cover.rest()
        except EngineError:
            log.unread.append(Remark(outline.source, "its parts could not be taken out of it"))
            continue
        for number in cover.own:
            changed[nearby[number]] = [cover.parts[number]]
        if rest is not None:
            changed[index] = rest
            reason = "only what its parts leave is built" if rest else "its parts cover it"
            log.replaced.append(Remark(outline.source, reason))
    return [new for index, lot in enumerate(lots) for new in changed.get(index, [lot])]


class PartCover:
    """How some parts lie over one outline."""

    def __init__(self, outline: Lot, parts: Sequence[Lot]) -> None:
        self.outline = outline
        self.cells, self.at_edge, sizes = _overlaid(outline, parts)
        shared = [0.0] * len(parts)
        for over, size in self.cells:
            for number in over:
                shared[number] += size
        whole = sum(size for _, size in self.cells)
        # A neighbour's part may reach in a little.
        self.own = [n for n, size in enumerate(sizes) if shared[n] > MOST * min(size, whole) > 0]
        self.parts = [_with_height(part, outline.spec) for part in parts]
        self.whole, self.sizes = whole, sizes

    def rest(self) -> list[Lot] | None:
        """What is to be built of the outline, or None if that is all of it."""
        spec, parts = self.outline.spec, self.parts
        # One part in the middle of a roof hardly matters, but many small ones may fill an outline.
        lone = {n for n in self.own if self.sizes[n] <= SMALLEST and n not in self.at_edge}
        own = set(self.own) - (lone if self._area(lone) < MOST * self.whole else set())
        grounded = {n for n in own if _underside(parts[n].spec) <= _underside(spec) + STEP}
        on_top = {n for n in own - grounded if _is_on_top(parts[n].spec, spec)}
        free = self.whole - self._area(grounded)
        if self._area(own) - self._area(own - on_top) < MOST * free:
            own -= on_top  # they stand on the outline's own roof, as a turret does
        if not own:
            return None
        rest = self._pieces(None, own, replace(spec, is_part=True))
        # A raised part at the edge is an archway or a porch, if something beside it holds it up.
        is_held = bool(grounded or rest)
        taken = set(grounded)
        for level, group in _by_underside(parts, own - grounded):
            borne = {n for n in group if n in on_top or n not in self.at_edge or not is_held}
            if spec.has_walls and self._area(borne | taken) - self._area(taken) > NARROWEST**2:
                rest += self._pieces(borne, taken, _up_to(spec, level))
            taken |= group
        return rest

    def _area(self, numbers: set[int]) -> float:
        """Of the outline under any of these parts."""
        return sum(size for over, size in self.cells if not numbers.isdisjoint(over))

    def _pieces(self, within: set[int] | None, without: set[int], spec: BuildingSpec) -> list[Lot]:
        """The outline where it is under one of the parts `within`, and under none `without`."""
        if within is None and self.whole - self._area(without) <= NARROWEST**2:
            return []
        outline, inner = self.outline, sorted(within or ())
        lots = [outline, *(self.parts[number] for number in (*inner, *sorted(without)))]
        # Weights whose sum is positive just there. A fence round all takes back the outline's, so
        # that an inner part is needed.
        heavy = len(inner) + 1
        weights = [heavy, *[1] * len(inner), *[-2 * heavy] * len(without)]
        contours = [_points(ring) for lot in lots for ring in lot.rings]
        signed = [
            -w if hole else w for lot, w in zip(lots, weights) for hole in range(len(lot.rings))
        ]
        if within is not None:
            (left, low), (right, high) = _box(np.concatenate([lot.rings[0] for lot in lots]), 1.0)
            contours.append([(left, low), (right, low), (right, high), (left, high)])
            signed.append(-heavy)
        areas = filled_areas(contours, contours, lambda _: signed, NOISE)
        corners = np.concatenate([ring for lot in lots for ring in lot.rings])
        mapped = np.concatenate([ring for lot in lots for ring in lot.mapped])
        pieces = []
        for found in filter(_is_wide, areas):
            rings = [np.array(ring) for ring in found]
            places = [_as_mapped(ring, corners, mapped) for ring in rings]
            is_pierced = len(rings) > 1 and len(outline.rings) == 1 and within is None
            pieces.append(
                replace(outline, rings=rings, mapped=places, spec=spec, is_pierced=is_pierced)
            )
        return pieces


def _overlaid(outline: Lot, parts: Sequence[Lot]) -> tuple[list[Cell], set[int], list[float]]:
    """The outline's cells, the parts that reach its edge, and the area of each part."""
    lots = [outline, *parts]
    contours = [_points(ring) for lot in lots for ring in lot.rings]
    owners = [
        (n, -1 if hole else 1) for n, lot in enumerate(lots, -1) for hole in range(len(lot.rings))
    ]
    found = Subdivision(contours, [-1 if area(ring) < 0 else 1 for ring in contours], NOISE)
    covers, sizes = [], [0.0] * len(lots)
    for winding, size in zip(found.windings, found.areas):
        depths: defaultdict[int, int] = defaultdict(int)
        for contour in winding:
            depths[owners[contour][0]] += owners[contour][1]
        covers.append(frozenset(number for number, depth in depths.items() if depth > 0))
        for number in covers[-1]:
            sizes[number] += size
    at_edge: set[int] = set()
    for left, right in ((covers[ring] for ring in border.rings) for border in found.borders):
        if (-1 in left) != (-1 in right):
            at_edge |= left if -1 in left else right
    cells = [(over - {-1}, size) for over, size in zip(covers, found.areas) if -1 in over]
    return cells, at_edge, sizes[:-1]


def _with_height(part: Lot, outline: BuildingSpec) -> Lot:
    """A part that gives no height is as high as its building."""
    spec = part.spec
    if "walls" in spec.tagged or "walls" not in outline.tagged or not spec.has_walls:
        return part
    if not outline.has_walls or (outline.top or outline.eaves) <= spec.base + STEP:
        return part
    tagged = spec.tagged | WALLS
    return replace(part, spec=replace(spec, eaves=outline.eaves, top=outline.top, tagged=tagged))


def _underside(spec: BuildingSpec) -> float:
    return spec.base if spec.slab is None else _wall_top(spec) - spec.slab


def _wall_top(spec: BuildingSpec) -> float:
    """At most, since a roof's height may not be known yet."""
    return spec.eaves if spec.top is None else spec.top - (spec.roof_height or 0)


def _is_on_top(part: BuildingSpec, outline: BuildingSpec) -> bool:
    """Whether the part begins where the outline's walls end, or is its roof."""
    if _underside(part) >= _wall_top(outline) - STEP:
        return True
    is_roof = not part.has_walls or _wall_top(part) <= part.base + STEP
    return is_roof and part.top is not None and part.top >= _wall_top(outline) - STEP


def _by_underside(parts: Sequence[Lot], numbers: set[int]) -> list[tuple[float, set[int]]]:
    levels = defaultdict(set)
    for number in numbers:
        levels[_underside(parts[number].spec)].add(number)
    return sorted(levels.items())


def _up_to(outline: BuildingSpec, level: float) -> BuildingSpec:
    """The outline's walls as they bear a part that begins at `level`."""
    tagged = outline.tagged - {"pitch"} | WALLS | STYLE
    return replace(
        outline, style="FLAT", roof_height=None, eaves=level, top=level, tagged=tagged, is_part=True
    )


def _is_wide(rings: list[list[Point]]) -> bool:
    perimeter = sum(np.hypot(*(np.roll(ring, 1, axis=0) - ring).T).sum() for ring in rings)
    return bool(widths(sum(map(area, rings)), perimeter) >= NARROWEST)


def _as_mapped(ring: np.ndarray, corners: np.ndarray, mapped: np.ndarray) -> np.ndarray:
    """In the file's coordinates, near enough for a message."""
    known = np.c_[corners - corners[0], np.ones(len(corners))]
    fit = np.linalg.lstsq(known, mapped, rcond=None)[0]
    return np.asarray((ring - corners[0]) @ fit[:2] + fit[2])


def _points(ring: np.ndarray) -> list[Point]:
    return [(x, y) for x, y in ring.tolist()]


def _box(points: np.ndarray, margin: float) -> Iterator[list[float]]:
    yield (points.min(axis=0) - margin).tolist()
    yield (points.max(axis=0) + margin).tolist()


def _boxes(lots: Sequence[Lot], indices: Sequence[int]) -> tuple[np.ndarray, np.ndarray]:
    rings = [lots[index].rings[0] for index in indices]
    points, starts = np.concatenate(rings), np.cumsum([0, *map(len, rings[:-1])])
    return np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
