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
LOWEST_WALL = 0.05  # metres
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
            town.log.failed.append(Remark(lot.source, _explained(lot, roof)))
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
    heights = [_lowered(town, lot, lot.spec.roof_height) or lot.spec.roof_height for lot in lots]
    roofs, again = _roofs(town, lots, heights, workers, progress), []
    for index, (lot, roof) in enumerate(zip(lots, roofs)):
        if lot.spec.top is None or not isinstance(roof, Roof):
            continue
        top = float(roof.vertices[:, 2].max())
        if (lower := _lowered(town, lot, top)) is None or lower == heights[index]:
            continue
        heights[index] = lower
        if lot.spec.has_angle and top > lot.spec.top - lot.spec.base + RIM:
            reason = f"roof:angle={lot.spec.pitch:g} does not fit under height={lot.spec.top:g}"
            town.log.unread.append(Remark(lot.source, reason))
        if any(town.defaults.lengths.values()):  # a solid's thickness must not be squashed
            again.append(index)
        else:
            roofs[index] = replace(roof, vertices=roof.vertices * (1, 1, lower / top))
    rebuilt = _roofs(town, [lots[i] for i in again], [heights[i] for i in again], workers, None)
    for index, roof in zip(again, rebuilt):
        roofs[index] = roof
    return roofs, heights


def _roofs(
    town: Town,
    lots: Sequence[Lot],
    heights: list[float | None],
    workers: int | None,
    progress: Progress | None,
) -> list[RoofOrError]:
    specs, lengths = [lot.spec for lot in lots], town.defaults.lengths
    footprints = [lot.marked.rings if lot.marked else lot.rings for lot in lots]
    columns: dict[str, Any] = {name: [length] * len(lots) for name, length in lengths.items()}
    columns |= {name: [None] * len(lots) for name in ("kinds", "rake_overhang")}
    columns["pitch"] = [spec.pitch for spec in specs]
    for index, (lot, rings) in enumerate(zip(lots, footprints)):
        for name, value in lot.marked.options.items() if lot.marked else ():
            columns[name][index] = value
        if lot.has_openings:
            own = (columns["kinds"][index] or [None] * len(rings[0]))[: len(rings[0])]
            columns["kinds"][index] = own + ["GABLE"] * sum(map(len, rings[1:]))
    roofs = build_roofs(
        footprints,
        style=[s.style for s in specs],
        ridge_height=heights,
        direction=[s.fall for s in specs],
        orientation=["ACROSS" if s.is_across else "ALONG" for s in specs],
        attached=any(lengths.values()),
        workers=workers,
        progress=progress,
        **columns,
    )
    results = [roofs.errors.get(index) or roofs[index] for index in range(len(lots))]
    for index, error in roofs.errors.items():
        if error.cause in (NEVER_CLOSES, NO_PITCH) and (freed := _without_gables(lots[index])):
            [roof] = _roofs(town, [freed], [heights[index]], None, None)
            results[index] = replace(roof, notes=(WALLED_IN,)) if isinstance(roof, Roof) else roof
    return results


def _without_gables(lot: Lot) -> Lot | None:
    """None if its neighbours gave it none."""
    rings, options = lot.marked or (lot.rings, {})
    kept = {name: value for name, value in options.items() if name not in ("kinds", "pitch")}
    return replace(lot, marked=MarkedRings(rings, kept)) if len(kept) < len(options) else None


def _lowered(town: Town, lot: Lot, height: float | None) -> float | None:
    """What to squash a roof of this height to, if it leaves its walls too little of the whole."""
    spec = lot.spec
    if spec.top is None or spec.style == "FLAT" or height is None:
        return None
    whole = spec.top - spec.base
    is_held = spec.roof_height is not None or (spec.has_angle and height <= whole + RIM)
    is_all_roof = not spec.has_walls and spec.slab is None
    room = whole - _lowest_wall(lot) if is_held or is_all_roof else whole * LARGEST_SHARE
    if height <= room:
        return None
    return max(room - 1.5 * town.defaults.lengths["thickness"], whole / 10)


def _eaves(lot: Lot, roof: Roof) -> float:
    spec = lot.spec
    if spec.top is None:
        return spec.eaves
    return max(spec.top - float(roof.vertices[:, 2].max()), spec.base + _lowest_wall(lot) / 2)


def _lowest_wall(lot: Lot) -> float:
    return LOWEST_WALL if lot.spec.has_walls and not lot.spec.has_angle else RIM


def _explained(lot: Lot, error: FootprintError | EngineError) -> str:
    """The cause, and the place in the file's own coordinates."""
    if isinstance(error, EngineError):
        return str(error)
    if error.position is None:
        return error.cause
    nearest = np.linalg.norm(np.concatenate(lot.rings) - error.position, axis=1).argmin()
    x, y = np.concatenate(lot.mapped)[nearest]
    return f"{error.cause} near ({x:.10g}, {y:.10g})"
