"""Roof each lot, and find how high its walls are."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..geom.batch import Progress, RoofOrError, build_roofs
from ..geom.building.walls_and_floor import lid, on_walls
from ..geom.choices import AUTO
from ..geom.errors import EngineError, FootprintError
from ..geom.footprint.outline import NEVER_CLOSES
from ..geom.roof.mesh import Roof
from ..geom.solid.planes import NO_PITCH
from ..geom.tolerances import WARP
from .errors import Log, Remark
from .read.lot import MarkedRings
from .read.lots import Lot, Town
from .read.tags import RIM

BATCH = 10_000  # buildings in memory at a time
LARGEST_SHARE = 0.5  # of a building's given height: the most that a roof of no given height takes
LOWEST_WALL, ROUNDING = 0.05, 1e-6  # metres
USUAL_LIFT = 1.5  # of the thickness: how far it raises a roof of 48°
WALLED_IN = "It is walled in by its neighbours, so its roof drains towards them"


@dataclass(frozen=True)
class Building:
    lot: Lot
    roof: Roof
    roof_height: float | None  # what the roof was stretched to, if it was
    eaves: float  # the height of the wall tops

    @property
    def floor(self) -> float:
        """The height of its underside. A canopy's hangs just below its eaves."""
        spec = self.lot.spec
        return spec.base if spec.slab is None else max(spec.base, self.eaves - spec.slab)

    def block(self) -> Roof:
        """Closed with a flat top in place of the roof: a plan to put an editable roof on."""
        # A thinner block would pass for a warped sheet, and its floor would get a roof too.
        least = 1.5 * WARP * float(np.hypot(*np.ptp(self.lot.rings[0], axis=0)))
        return on_walls([lid(self.roof)], [min(self.floor, self.eaves - least)], [self.eaves])[0]


def closed(buildings: Sequence[Building]) -> list[Roof]:
    """The walls, floor and roof of each as one closed mesh, standing where it belongs."""
    floors = [building.floor for building in buildings]
    return on_walls([b.roof for b in buildings], floors, [b.eaves for b in buildings])


def build_town(
    town: Town, workers: int | None = None, progress: Progress | None = None
) -> Iterator[list[Building]]:
    """The buildings, a batch at a time."""
    for first in range(0, len(town.lots), BATCH):
        lots = town.lots[first : first + BATCH]

        def advance(done: int, _: int, first: int = first) -> None:
            if progress is not None:
                progress(first + done, len(town.lots))

        if buildings := build_lots(town, lots, workers, advance):
            yield buildings


def build_lots(
    town: Town, lots: Sequence[Lot], workers: int | None = None, progress: Progress | None = None
) -> list[Building]:
    """The buildings on these lots. Those that fail go to the town's log."""
    roofs, heights = _fitted(town, lots, workers, progress)
    buildings = []
    for lot, roof, height in zip(lots, roofs, heights):
        if isinstance(roof, Roof):
            buildings.append(Building(lot, roof, height, _eaves(lot, roof)))
            # An automatic roof has promised no shape, unless a tag asks for one.
            if town.defaults.style != AUTO or lot.spec.tagged & {"style", "direction"}:
                town.log.approximated += [Remark(lot.source, note) for note in roof.notes]
        else:
            town.log.failed.append(_explained(lot, roof))
    return buildings


def bare_heights(town: Town, lots: Sequence[Lot]) -> list[tuple[float, float]]:
    """Those of the eaves and the top of each, without trim; NaN if it cannot be built."""
    bare = replace(town.defaults, lengths=dict.fromkeys(town.defaults.lengths, 0.0))
    roofs, _ = _fitted(replace(town, defaults=bare, log=Log()), lots, None, None)
    return [
        (eaves := _eaves(lot, roof), eaves + roof.vertices[:, 2].max())
        if isinstance(roof, Roof)
        else (np.nan, np.nan)
        for lot, roof in zip(lots, roofs)
    ]


def _fitted(
    town: Town, lots: Sequence[Lot], workers: int | None, progress: Progress | None
) -> tuple[list[RoofOrError], list[float | None]]:
    """Roofs that leave room for their walls, and the heights that they were stretched to.

    How high a pitch or a thickness takes a roof is only known once it is built.
    """
    thickness = town.defaults.lengths["thickness"]
    given = [lot.spec.roof_height for lot in lots]
    heights = [_lowered(lot, None, own, thickness) or own for lot, own in zip(lots, given)]
    roofs = _roofs(town, lots, heights, workers, progress)
    pending = [index for index, lot in enumerate(lots) if lot.spec.top is not None]
    for _ in range(2):  # a roof that had only a pitch gets a height first, and then the right one
        tried, pending = pending, []
        for index in tried:
            lot, roof = lots[index], roofs[index]
            if not isinstance(roof, Roof):
                continue
            top = float(roof.vertices[:, 2].max())
            if (lower := _lowered(lot, heights[index], top, thickness)) is None:
                continue
            if heights[index] is None and lot.spec.has_angle and top > _whole(lot) + RIM:
                reason = f"roof:angle={lot.spec.pitch:g} does not fit under height={lot.spec.top:g}"
                town.log.unread.append(Remark(lot.source, reason))
            heights[index] = lower
            if any(town.defaults.lengths.values()):  # a solid's thickness must not be squashed
                pending.append(index)
            else:
                roofs[index] = replace(roof, vertices=roof.vertices * (1, 1, lower / top))
        again = [lots[index] for index in pending], [heights[index] for index in pending]
        for index, roof in zip(pending, _roofs(town, *again, workers, None)):
            roofs[index] = roof
    return roofs, heights


def _roofs(
    town: Town,
    lots: Sequence[Lot],
    heights: list[float | None],
    workers: int | None,
    progress: Progress | None,
) -> list[RoofOrError]:
    roofs = build_roofs(
        [lot.marked.rings if lot.marked else lot.rings for lot in lots],
        ridge_height=heights,
        attached=any(town.defaults.lengths.values()),
        workers=workers,
        progress=progress,
        **_options(lots, town.defaults.lengths),
    )
    results = [roofs.errors.get(index) or roofs[index] for index in range(len(lots))]
    for index, error in roofs.errors.items():
        if error.cause in (NEVER_CLOSES, NO_PITCH) and (freed := _without_gables(lots[index])):
            [roof] = _roofs(town, [freed], [heights[index]], None, None)
            results[index] = replace(roof, notes=(WALLED_IN,)) if isinstance(roof, Roof) else roof
    return results


def _options(lots: Sequence[Lot], lengths: dict[str, float]) -> dict[str, Any]:
    """Those of `build_roofs`, each with one entry a lot."""
    specs = [lot.spec for lot in lots]
    columns: dict[str, list[Any]] = {
        "style": [spec.style for spec in specs],
        "pitch": [spec.pitch for spec in specs],
        "direction": [spec.fall for spec in specs],
        "orientation": ["ACROSS" if spec.is_across else "ALONG" for spec in specs],
        "kinds": [None] * len(lots),
        "rake_overhang": [None] * len(lots),
        **{name: [length] * len(lots) for name, length in lengths.items()},
    }
    for index, lot in enumerate(lots):
        (outline, *holes), options = lot.marked or (lot.rings, {})
        for name, value in options.items():
            columns[name][index] = value
        if lot.has_openings:
            own = options.get("kinds", [None] * len(outline))[: len(outline)]
            columns["kinds"][index] = own + ["GABLE"] * sum(map(len, holes))
    return columns


def _without_gables(lot: Lot) -> Lot | None:
    """None if its neighbours gave it none."""
    rings, options = lot.marked or (lot.rings, {})
    kept = {name: value for name, value in options.items() if name not in ("kinds", "pitch")}
    return replace(lot, marked=MarkedRings(rings, kept)) if len(kept) < len(options) else None


def _lowered(lot: Lot, asked: float | None, top: float | None, thickness: float) -> float | None:
    """The ridge height to ask for, if a roof up to `top` leaves its walls too little of the whole.

    `asked` is the ridge height that gave that top, which trim may exceed.
    """
    spec = lot.spec
    if spec.top is None or spec.style == "FLAT" or top is None:
        return None
    whole = _whole(lot)
    is_held = spec.roof_height is not None or (spec.has_angle and top <= whole + RIM)
    is_all_roof = not spec.has_walls and spec.slab is None
    room = whole - _lowest_wall(lot) if is_held or is_all_roof else whole * LARGEST_SHARE
    if top <= room + ROUNDING:
        return None
    if asked is None:
        return max(room - USUAL_LIFT * thickness, whole / 10)
    # The top is a convex function of the ridge height, and starts at the thickness. So it stays
    # under the chord from there.
    lower = max(asked * (room - thickness) / (top - thickness), whole / 10)
    return lower if lower < asked else None


def _whole(lot: Lot) -> float:
    """The height of one whose top is given, from its base."""
    assert lot.spec.top is not None
    return lot.spec.top - lot.spec.base


def _eaves(lot: Lot, roof: Roof) -> float:
    spec = lot.spec
    if spec.top is None:
        return spec.eaves
    return max(spec.top - float(roof.vertices[:, 2].max()), spec.base + _lowest_wall(lot) / 2)


def _lowest_wall(lot: Lot) -> float:
    return LOWEST_WALL if lot.spec.has_walls and not lot.spec.has_angle else RIM


def _explained(lot: Lot, error: FootprintError | EngineError) -> Remark:
    """The cause, and the place in the file's own coordinates."""
    if isinstance(error, EngineError):
        reason = f"{error.cause}, a bug in Roofwright; the report says how to repeat it"
        return Remark(lot.source, reason, error.call)
    if error.position is None:
        return Remark(lot.source, error.cause)
    nearest = np.hypot(*(np.concatenate(lot.rings) - error.position).T).argmin()
    x, y = np.concatenate(lot.mapped)[nearest]
    return Remark(lot.source, f"{error.cause} near ({x:.10g}, {y:.10g})")
