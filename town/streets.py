"""Let each lot take notice of its neighbours: choose its automatic style, and mark its walls."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..geom.arrays.dtypes import Flags, Indices
from ..geom.arrays.keys import components
from ..geom.arrays.ragged import runs_of
from ..geom.choices import AUTO, WITH_DIRECTION
from ..geom.jobs import Job
from ..geom.planar.boxes import box_pairs, ring_boxes
from ..geom.street.automatic import SMALL, Brief, ChosenRoofs, choose_roofs
from ..geom.street.layout import GAP, Heights, Street
from ..geom.street.overhangs import flush_walls
from ..geom.street.party_walls import party_walls
from ..geom.styles.gables.finder import falls_of
from ..geom.styles.walls import corner_rings
from .buildings import bare_heights
from .read.lot import Lot, MarkedRings
from .read.lots import Town
from .read.tags import STOREY, Defaults

GROUP = 1000  # lots at a time, unless more than that touch


def joined_town(town: Town) -> Job[Town]:
    """The same town, in which no lot's style is automatic any more."""
    lots, done = list(town.lots), 0
    for group, is_near in _groups(lots, town.defaults.lengths["overhang"]):
        with np.errstate(all="ignore"):  # a faulty outline is told of when it is built
            settled = _joined(town, [lots[index] for index in group], is_near)
        for index, lot in zip(group, settled):
            lots[index] = lot
        yield (done := done + len(group)) / len(lots)
    return replace(town, lots=lots)


def _groups(lots: Sequence[Lot], overhang: float) -> Iterator[tuple[list[int], Flags]]:
    """Lots that cannot meet those of another group, and whether each can meet any at all."""
    (lows, highs), reach = ring_boxes([lot.rings[0] for lot in lots]), GAP + 2 * overhang
    labels = components(len(lots), *box_pairs(lows - reach, highs + reach))
    order, is_near = labels.argsort(kind="stable"), np.bincount(labels)[labels] > 1
    starts, sizes = runs_of(labels[order])
    for group in np.split(order, runs_of((starts // GROUP).repeat(sizes))[0][1:]):
        yield group.tolist(), is_near[group]


def _joined(town: Town, given: list[Lot], is_near: Flags) -> list[Lot]:
    street = Street([lot.rings for lot in given])
    found = list(given)
    if len(street):
        rows = street.rows.tolist()
        for row, lot in zip(
            rows, _on_street(town, street, [given[n] for n in rows], is_near[rows])
        ):
            found[row] = lot
    # An outline without an area is on no street. It is refused when it is built.
    return [_with(lot, style="GABLE") if lot.spec.style == AUTO else lot for lot in found]


def _on_street(town: Town, street: Street, lots: list[Lot], is_near: Flags) -> list[Lot]:
    areas = street.walls.areas.tolist()
    lots = [_with_usual_storeys(lot, area, town.defaults) for lot, area in zip(lots, areas)]
    chosen = choose_roofs(street, _brief(street, lots))
    lots = [_settled(lot, chosen, row) for row, lot in enumerate(lots)]
    brief = _brief(street, lots)
    heights, wall_marks = brief.heights, _WallMarks(street, lots, brief, chosen)
    # Whether a roof reaches a neighbour's eaves is only known once it is built.
    if len(rows := np.flatnonzero(np.isnan(brief.rises) & is_near)):
        drafts = wall_marks.marked(heights, rows, Defaults().lengths)
        measured = np.transpose(bare_heights(town, drafts))
        for column, values in zip(heights[1:], measured):
            column[rows] = np.where(np.isnan(values), column[rows], values)
    return wall_marks.marked(heights, np.arange(len(lots)), town.defaults.lengths)


def _with(lot: Lot, **changes: Any) -> Lot:
    return replace(lot, spec=replace(lot.spec, **changes))


def _with_usual_storeys(lot: Lot, area: float, defaults: Defaults) -> Lot:
    """What is as small as a garage has one storey, unless its tags say more."""
    spec = lot.spec
    if spec.style != AUTO or area >= SMALL or spec.is_part or "walls" in spec.tagged:
        return lot
    return _with(lot, eaves=spec.base + min(STOREY, defaults.wall_height))


def _brief(street: Street, lots: Sequence[Lot]) -> Brief:
    specs = [lot.spec for lot in lots]
    numbers = [
        (s.base, s.eaves, s.top, 0 if s.style == "FLAT" else s.roof_height, s.pitch) for s in specs
    ]
    flags = [
        (s.has_angle or not s.has_walls, s.is_outbuilding, s.style == AUTO, s.is_across)
        for s in specs
    ]
    bases, eaves, tops, rises, pitches = np.array(numbers, float).T
    has_pitch, is_outbuilding, is_automatic, is_across = np.array(flags).T
    is_oriented = [s.direction is None and "direction" in s.tagged for s in specs]
    given = falls_of([s.direction for s in specs])
    falls = np.where(is_oriented, street.oriented_falls(is_across), given)
    has_marks = np.zeros(len(lots), bool)
    return Brief(
        bases,
        eaves,
        tops,
        rises,
        pitches,
        has_pitch,
        falls,
        has_marks,
        is_outbuilding,
        is_automatic,
    )


def _settled(lot: Lot, chosen: ChosenRoofs, row: int) -> Lot:
    if lot.spec.style != AUTO:
        return lot
    fall = chosen.falls[row]
    direction = float(np.degrees(np.angle(fall))) if fall else None
    style, pitch = str(chosen.styles[row]), float(chosen.pitches[row])
    return _with(lot, style=style, pitch=pitch, direction=direction, is_across=False)


class _WallMarks:
    """What the neighbours and the automatic style ask of each lot's walls."""

    def __init__(self, street: Street, lots: list[Lot], brief: Brief, chosen: ChosenRoofs) -> None:
        self.street, self.lots, self.chosen = street, lots, chosen
        specs = [lot.spec for lot in lots]
        self.falls = brief.falls * [spec.style in WITH_DIRECTION for spec in specs]
        self.may_change = np.array([s.style != "FLAT" and not s.is_modelled for s in specs])

    def marked(self, heights: Heights, rows: Indices, lengths: dict[str, float]) -> list[Lot]:
        """The lots of these rows, with their marks."""
        overhang, thickness, steps = (lengths[n] for n in ("overhang", "thickness", "ignore_steps"))
        party = party_walls(self.street, heights, self.may_change, self.falls)
        walls, pitches = party.walls, self.chosen.wall_pitches[party.sources]
        columns: dict[str, tuple[Flags, Any, Any]] = {
            "kinds": (party.is_gable, np.where(party.abuts, "ABUTMENT", "GABLE"), None),
            "pitch": (pitches > 0, pitches, self.chosen.pitches[walls.owners]),
        }
        if overhang:
            flush = flush_walls(self.street, party, heights, overhang, thickness)
            columns["overhang"] = flush.eaves, 0.0, overhang
            columns["rake_overhang"] = flush.rakes, 0.0, overhang
        marks: list[dict[str, Any]] = [{} for _ in self.lots]
        for name, (is_marked, values, otherwise) in columns.items():
            column = np.where(is_marked, values, otherwise).tolist()
            for row in np.unique(walls.owners[is_marked]).tolist():
                marks[row][name] = column[walls.firsts[row] : walls.firsts[row] + walls.sizes[row]]
        for row in np.flatnonzero(self.chosen.steps > steps).tolist():
            marks[row]["ignore_steps"] = float(self.chosen.steps[row])
        return [
            replace(self.lots[row], marked=MarkedRings(rings, marks[row]))
            if marks[row]
            else self.lots[row]
            for row, rings in zip(rows.tolist(), corner_rings(walls, rows))
        ]
