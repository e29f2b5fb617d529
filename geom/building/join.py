"""`join_roofs`: the roofs of whole buildings."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays.dtypes import Floats
from ..batch import RoofOrError, Roofs
from ..build import ENGINE_FAULTS, as_engine_error
from ..errors import FootprintError
from ..footprint.outline import read_outline
from ..gc_pause import collector_paused
from ..options import OPTIONS
from ..roof.mesh import Roof
from ..solid.shells.shell import Shell
from ..solid.site import Site
from ..solid.union.assembly import assemble
from ..styles.marks import Marks
from .blocks import Block, read_block
from .part import Part
from .tier_shells import TierShells
from .tiers import find_tiers


@collector_paused()
def join_roofs(parts: Iterable[Part], *, floors: bool = False, **options: Any) -> Roofs:
    """One roof for each building number among the parts. One that fails lands in `errors`.

    `options` are those of `build_roof`, for the parts that do not have their own. Parts that touch
    at one level share a roof, a lower roof runs into a higher one, and separate buildings meet at
    party walls. Heights are those of the parts, and a building's edges and corners are numbered
    part after part. With `floors`, an `attached` roof is closed where it stands on the wall tops.
    """
    parts = list(parts)
    _check(parts, options)
    results = _Join(parts, floors, options).results
    count = max((part.building + 1 for part in parts if part.building is not None), default=0)
    absent = FootprintError("the building has no part that is open to the sky", "raise one")
    return Roofs([results.get(building, absent) for building in range(count)])


def _check(parts: Sequence[Part], options: Mapping[str, Any]) -> None:
    for number, part in enumerate(parts):
        if not isinstance(part, Part):
            raise TypeError(f"part {number} is a {type(part).__name__}, and not a Part")
        if unknown := {*options, *part.options} - OPTIONS.keys():
            raise TypeError(f"join_roofs() got an unexpected option {min(unknown)!r}")
        building = part.building
        is_number = isinstance(building, int | np.integer) and 0 <= building < len(parts)
        if building is not None and not is_number:
            cause = f"the building of part {number} is {building!r}"
            raise FootprintError(cause, "number the buildings from 0, or give None")


class _Join:
    def __init__(self, parts: Sequence[Part], floors: bool, options: Mapping[str, Any]) -> None:
        self.parts, self.floors, self.options = parts, floors, options
        self.results: dict[int, RoofOrError] = {}
        self.blocks: list[Block] = []
        self.notes: list[str] = []
        self._read()
        buildings = sorted({b.building for b in self.blocks if b.building is not None})
        with self._failing(buildings):
            if buildings:
                self._build(buildings)

    def _read(self) -> None:
        count, before = 0, dict.fromkeys((part.building for part in self.parts), 0)
        for number, part in enumerate(self.parts):
            try:
                self.blocks.append(read_block(part, self.options, count))
            except FootprintError as error:
                edges = [before[part.building] + edge for edge in error.edges]
                if part.building is None:
                    self.notes.append(f"Part {number} is left out, as {error.cause}")
                else:
                    refusal = FootprintError(error.cause, error.remedy, error.position, edges)
                    self.results.setdefault(part.building, refusal)
                continue
            count += len(self.blocks[-1].heights)
            before[part.building] += len(self.blocks[-1].heights)

    def _build(self, buildings: list[int]) -> None:
        blocks = self.blocks
        corners = np.concatenate([block.footprint.outline.corners for block in blocks])
        site = Site.of(read_outline([corners], max(b.options.tolerance or 0.0 for b in blocks)))
        tiers = find_tiers(site, blocks)
        columns = zip(*(vars(block.marks).values() for block in blocks))
        marks = Marks(*([value for part in column for value in part] for column in columns))
        shaper = TierShells(site, tiers, marks, [has for b in blocks for has in b.has_overhang])
        for rank, tier in reversed(list(enumerate(tiers))):
            if tier.building is not None:
                with self._failing([tier.building]):
                    shaper.add(rank)
        shells = [shell for rank in range(len(tiers)) for shell in shaper.shells(rank)]
        boxes = np.array([_box(shell) for shell in shells])
        owners = np.array([-1 if (b := tiers[s.rank].building) is None else b for s in shells])
        for building in (building for building in buildings if building not in self.results):
            own = [shells[row] for row in np.flatnonzero(owners == building)]
            if not any(shell.decks for shell in own):
                continue
            low, high = boxes[owners == building, 0].min(0), boxes[owners == building, 1].max(0)
            reach = site.tolerance
            is_near = ((boxes[:, 0] <= high + reach) & (boxes[:, 1] >= low - reach)).all(axis=1)
            notes = [
                n for shell in own for roofed in shaper.roofed[shell.rank] for n in roofed.notes
            ]
            with self._failing([building]):
                roof = self._united(
                    site, building, [shells[row] for row in np.flatnonzero(is_near)]
                )
                self.results[building] = replace(roof, notes=(*dict.fromkeys(notes), *self.notes))

    def _united(self, site: Site, building: int, shells: list[Shell]) -> Roof:
        blocks, numbers = (
            [b for b in self.blocks if b.building == building],
            self._numbers(building),
        )
        corners = np.concatenate([np.c_[b.footprint.outline.corners, b.heights] for b in blocks])
        stand_in = [
            numbers[b.first_edge + corner] for b in blocks for corner in b.footprint.stand_in
        ]
        roof = assemble(site, shells, corners, stand_in, building, self.floors)
        edges = [numbers.get(edge, -1) for edge in roof.face_edges.tolist()]
        return replace(roof, face_edges=np.array(edges, np.intp))

    def _numbers(self, building: int) -> dict[int, int]:
        """From the edges of all the parts to those of this building's."""
        own = (block for block in self.blocks if block.building == building)
        edges = (block.first_edge + edge for block in own for edge in range(len(block.heights)))
        return {edge: number for number, edge in enumerate(edges)}

    @contextmanager
    def _failing(self, buildings: Sequence[int]) -> Iterator[None]:
        """An error becomes the result of these buildings."""
        try:
            yield
        except FootprintError as error:
            for building in buildings:
                numbers = self._numbers(building)
                edges = [numbers[edge] for edge in error.edges if edge in numbers]
                refusal = FootprintError(error.cause, error.remedy, error.position, edges)
                self.results.setdefault(building, refusal)
        except ENGINE_FAULTS as error:
            parts = ", ".join(f"Part(**{_plain(vars(part))})" for part in self.parts)
            call = f"join_roofs([{parts}], floors={self.floors}, **{_plain(self.options)})"
            for building in buildings:
                self.results.setdefault(building, as_engine_error(error, call))


def _box(shell: Shell) -> Floats:
    terrains = [shell.wall_tops, *(deck.underside for deck in shell.decks)]
    points = np.array([p for terrain in terrains for _, ring in terrain.patches for p in ring])
    return np.array([points.min(axis=0), points.max(axis=0)])


def _plain(value: Any) -> Any:
    """Without arrays, so that its `repr` can be pasted."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value
