"""Take each `building:part` out of the outline round it. What the parts leave is still built."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ...geom.errors import EngineError
from ...geom.jobs import Job
from ...geom.planar.boxes import box_pairs_between, ring_boxes
from ...geom.planar.rings import is_within
from ..errors import Log, Remark
from .cover import OUTLINE, PartCover
from .lot import Lot
from .tags import BuildingSpec, Tagged

SMALLEST = 2.0  # square metres: a part up to this size is a chimney or a post, and hides nothing
STEP = 1.0  # metres: heights this near each other are one level
MOST = 0.5  # of an area
WALLS, STYLE = frozenset[Tagged](["walls"]), frozenset[Tagged](["style"])


def without_covered(lots: list[Lot], log: Log) -> Job[list[Lot]]:
    """The lots in their order, with each outline replaced by what its parts leave of it.

    Each part names its outline by `outline_id`.
    """
    if not (near := _parts_near(lots)):
        return lots
    lots = _with_ids(lots, near)
    changed: dict[int, list[Lot]] = {}
    for done, (index, nearby) in enumerate(near.items()):
        yield done / len(near)
        outline = lots[index]
        try:
            cover = PartCover(outline, [_with_height(lots[n], outline.spec) for n in nearby])
            # A neighbour's part may reach in a little.
            sizes = enumerate(zip(cover.shared, cover.sizes))
            own = {n for n, (shared, size) in sizes if shared > MOST * min(size, cover.whole) > 0}
            rest = _rest(cover, own)
        except EngineError:
            log.unread.append(Remark(outline.source, "its parts could not be taken out of it"))
            continue
        changed |= {nearby[number]: [_as_part_of(cover.parts[number], outline)] for number in own}
        if rest is not None:
            changed[index] = rest
            reason = "only what its parts leave is built" if rest else "its parts cover it"
            log.replaced.append(Remark(outline.source, reason))
    return [new for i, lot in enumerate(lots) for new in changed.get(i, [lot])]


def _with_ids(lots: list[Lot], outlines: Iterable[int]) -> list[Lot]:
    """The features of these outlines get an id if they lack one: their name, made unique."""
    sources = {lots[index].source for index in outlines}
    uses = Counter(source.name for source in sources)
    ids = {s: s.name if uses[s.name] == 1 else f"{s.name} {s.number}" for s in sources}
    return [
        replace(lot, own_id=ids[lot.source]) if lot.source in ids and not lot.own_id else lot
        for lot in lots
    ]


def _parts_near(lots: Sequence[Lot]) -> dict[int, list[int]]:
    """For each outline that has any, the parts that may be its own."""
    parts = [index for index, lot in enumerate(lots) if lot.spec.is_part]
    if not parts:
        return {}
    outlines = [index for index, lot in enumerate(lots) if not lot.spec.is_part]
    near = defaultdict(list)
    for outline, part in _meeting(lots, outlines, parts):
        if lots[part].outline_id in ("", lots[outline].own_id):
            near[outline].append(part)
    return near


def _rest(cover: PartCover, own: set[int]) -> list[Lot] | None:
    """What is to be built of the outline, or None if that is all of it."""
    spec, specs = cover.outline.spec, [part.spec for part in cover.parts]
    if (floor := spec.underside) > STEP:  # the posts under a canopy take nothing from it
        lower = {n for n in own if specs[n].underside < floor - STEP}
        own = own - {n for n in lower if specs[n].wall_top <= floor + STEP}
    small = {n for n in own if cover.sizes[n] <= SMALLEST and n not in cover.at_edge}
    if cover.area_under(small) < MOST * cover.whole:
        own = own - small
    grounded = {n for n in own if specs[n].underside <= spec.underside + STEP}
    on_top = {n for n in own - grounded if _is_on_top(specs[n], spec)}
    if cover.area_under(on_top, own - on_top) < MOST * cover.area_under({OUTLINE}, own - on_top):
        own = own - on_top  # they stand on the outline's own roof, as a turret does
    if not own:
        return None
    rest = [replace(lot, spec=replace(spec, is_part=True)) for lot in cover.pieces({OUTLINE}, own)]
    if not spec.has_walls:
        return rest
    # The outline's walls go up to a raised part that nothing else could hold.
    if grounded and "walls" not in spec.tagged:
        on_top = set()  # of a height that was only assumed
    beside = (cover.at_edge - on_top) if grounded or rest else set()  # an archway or a porch
    held = beside | _standing_on_parts(cover.parts, sorted(own - grounded))
    levels = defaultdict(set)
    for number in own - grounded:
        levels[specs[number].underside].add(number)
    below = set(grounded)
    for level, group in sorted(levels.items()):
        if group - held:
            walls = _up_to(spec, level)
            rest += [replace(lot, spec=walls) for lot in cover.pieces(group - held, below)]
        below |= group
    return rest


def _standing_on_parts(parts: Sequence[Lot], raised: Sequence[int]) -> set[int]:
    """Those with another under them that ends at their level, be it a storey or a post."""
    found = set()
    for number, other in _meeting(parts, raised, range(len(parts))):
        upper, lower, ring = parts[number].spec, parts[other].spec, parts[number].rings[0]
        level = upper.underside
        if number in found or lower.underside >= level:
            continue
        is_level = abs(lower.wall_top - level) <= STEP
        if is_level and is_within(parts[other].rings[0].mean(axis=0).tolist(), ring):
            found.add(number)
    return found


def _with_height(part: Lot, outline: BuildingSpec) -> Lot:
    """A part that gives no height is as high as its building."""
    spec = part.spec
    if "walls" in spec.tagged or "walls" not in outline.tagged or spec.is_outbuilding:
        return part
    if not (spec.has_walls and outline.has_walls) or outline.wall_top <= spec.base + STEP:
        return part
    tagged = spec.tagged | WALLS
    return replace(part, spec=replace(spec, eaves=outline.eaves, top=outline.top, tagged=tagged))


def _as_part_of(part: Lot, outline: Lot) -> Lot:
    """The heights of a building's parts are all measured from its ground, if that is known."""
    footing = outline.footing
    if not (footing and footing.is_known and not footing.is_eaves):
        footing = part.footing
    return replace(part, footing=footing, outline_id=outline.own_id)


def _is_on_top(part: BuildingSpec, outline: BuildingSpec) -> bool:
    """Whether the part begins where the outline's walls end, or is its roof."""
    if part.underside >= outline.wall_top - STEP:
        return True
    is_roof = not part.has_walls or part.wall_top <= part.base + STEP
    return is_roof and part.top is not None and part.top >= outline.wall_top - STEP


def _up_to(outline: BuildingSpec, level: float) -> BuildingSpec:
    """The outline's walls as they bear a part that begins at `level`."""
    tagged = outline.tagged - {"pitch"} | WALLS | STYLE
    return replace(
        outline, style="FLAT", roof_height=None, eaves=level, top=level, tagged=tagged, is_part=True
    )


def _meeting(
    lots: Sequence[Lot], ones: Sequence[int], others: Sequence[int]
) -> list[tuple[int, int]]:
    """The pairs whose boxes meet, in order."""
    if not ones or not others:
        return []
    own, other = (ring_boxes([lots[n].rings[0] for n in group]) for group in (ones, others))
    first, second = box_pairs_between(*own, *other)
    return sorted((ones[a], others[b]) for a, b in zip(first.tolist(), second.tolist()))
