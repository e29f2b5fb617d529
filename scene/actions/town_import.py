"""A map file's buildings as blocks whose roofs stay editable."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.types import Collection, Object, Scene

from ...geom import FaceKind, Roof
from ...geom.choices import AUTO, OFFERED_STYLES, ORIENTATIONS
from ...geom.jobs import Job, between, subjob
from ...town.buildings import Building, build_lots
from ...town.errors import Remark
from ...town.read.lots import Town
from ...town.read.tags import Defaults
from ...town.streets import joined_town
from ...town.write.report import nothing_built, report_text
from .. import attributes, mesh_arrays
from ..compute.roofs import batches
from ..properties.settings import Settings
from ..units import metres
from ..write.materials import FLAT, TILES, default_material
from ..write.town_meshes import add_buildings, by_square, colour_material
from .generate import generate_job

JOINED = 0.05  # the progress of an import when the lots have taken notice of their neighbours


def import_job(
    town: Town, path: Path, scene: Scene, join: bool = False
) -> Job[tuple[list[Object], int]]:
    """The plans, and the number of buildings. If stopped, it takes back what it has added."""
    buildings: list[Building] = []
    if join or town.defaults.style == AUTO:
        town = yield from between(joined_town(town), 0, JOINED)
    sizes = np.array([sum(map(len, lot.rings)) for lot in town.lots])
    for batch, progress in batches(sizes, np.arange(len(sizes))):
        if batch is None:
            yield JOINED + (0.5 - JOINED) * progress
        else:
            buildings += build_lots(town, [town.lots[index] for index in batch.tolist()])
    yield 0.5
    if not buildings:
        raise nothing_built(town.log.failed)
    plans = yield from subjob(place_town_job(town, buildings, path.stem, scene, join), 1, 2)
    if any(vars(town.log).values()):
        bpy.data.texts.new(f"{path.name} report").from_string(report_text(town, len(buildings)))
    return plans, len(buildings)


def place_town_job(
    town: Town, buildings: Sequence[Building], name: str, scene: Scene, join: bool = False
) -> Job[list[Object]]:
    materials = set(bpy.data.materials)
    home = bpy.data.collections.new(name)
    assert scene.collection
    scene.collection.children.link(home)
    groups, plans = _groups(town.defaults, buildings, metres(scene), join), []
    try:
        for index, (group, settings) in enumerate(groups):
            job = _roofed(town, group, home, scene, settings)
            plans.append((yield from subjob(job, index, len(groups))))
            yield (index + 1) / len(groups)
    except BaseException:
        added: list[Any] = [*home.objects, *(obj.data for obj in home.objects), home]
        bpy.data.batch_remove([*added, *(set(bpy.data.materials) - materials)])
        raise
    return plans


def _groups(
    defaults: Defaults, buildings: Sequence[Building], unit: float, join: bool
) -> list[tuple[Sequence[Building], Settings]]:
    """The buildings of each plan, and the settings of its roof."""
    lengths: Any = {name: length / unit for name, length in defaults.lengths.items()}
    usual = Settings(defaults.style, defaults.pitch_of(defaults.style), join=join, **lengths)
    if not join and usual.style != AUTO:
        return [(group, usual) for group in by_square(buildings, roof_colours=True)]
    # Join, which the automatic style implies, would cut modelled parts where they cross.
    apart = replace(usual, style="HIP" if usual.style == AUTO else usual.style, join=False)
    groups: list[tuple[Sequence[Building], Settings]] = []
    for is_modelled, settings in ((False, usual), (True, apart)):
        if own := [one for one in buildings if one.lot.spec.is_modelled == is_modelled]:
            groups += [(group, settings) for group in by_square(own, roof_colours=True)]
    return groups


def _roofed(
    town: Town, group: Sequence[Building], home: Collection, scene: Scene, settings: Settings
) -> Job[Object]:
    unit = metres(scene)
    blocks = [building.block() for building in group]
    plan, measured = add_buildings(town, group, blocks, home, unit)
    owners, is_top = measured.face_owners, measured.face_kinds == FaceKind.FLAT
    # What the defaults decide is left unmarked, so that the roof's own settings still reach it.
    rows = [_marks(building, number, settings, unit) for number, building in enumerate(group, 1)]
    for name, first in rows[0].items():
        values = np.array(
            [row[name] for row in rows], np.int32 if isinstance(first, int) else np.float32
        )
        if values.any():
            mesh_arrays.write_attribute(plan.data, name, "FACE", values[owners] * is_top)
    if any(building.lot.has_openings for building in group):
        _mark_openings(plan, np.concatenate([*map(_is_on_opening, group, blocks)]))
    tally = yield from generate_job([plan], settings, scene)
    for failure in tally.failures:  # 32-bit coordinates can spoil a hair-thin footprint
        building = group[owners[failure.faces[0]] if len(failure.faces) else 0]
        town.log.failed.append(Remark(building.lot.source, f"it has no roof, as {failure.cause}"))
    if colour := group[0].lot.spec.roof_colour:
        for slot in (slot for roof in tally.created for slot in roof.material_slots):
            if slot.material in (default_material(TILES), default_material(FLAT)):
                slot.material = colour_material("roof", colour)
    return plan


def _is_on_opening(building: Building, block: Roof) -> np.ndarray:
    """For each vertex of the block, whether it is a top corner of one of the lot's openings."""
    if not building.lot.has_openings:
        return np.zeros(len(block.vertices), bool)
    outline, *holes = building.lot.rings
    to_outline, to_hole = (
        np.linalg.norm(block.vertices[:, None, :2] - corners, axis=2).min(axis=1)
        for corners in (outline, np.concatenate(holes))
    )
    heights = block.vertices[:, 2]
    return np.asarray((to_hole <= to_outline) & (heights > heights.min()))


def _mark_openings(plan: Object, is_on_opening: np.ndarray) -> None:
    is_gable = is_on_opening[mesh_arrays.read_column(plan.data, "edges")].all(axis=1)
    kinds = (is_gable * attributes.GABLE_KIND).astype(np.int32)
    mesh_arrays.write_attribute(plan.data, attributes.KIND, "EDGE", kinds)


def _marks(building: Building, number: int, settings: Settings, unit: float) -> dict[str, float]:
    spec, fall = building.lot.spec, building.lot.spec.fall
    # The automatic style makes the same gable again, and adds what no face can be marked with.
    is_chosen = settings.style == AUTO and spec.style == "GABLE" and "style" not in spec.tagged
    is_own = spec.style != settings.style and not (is_chosen and fall is not None)
    return {
        attributes.PART: number,  # or terraced houses would share one roof
        attributes.STYLE: (list(OFFERED_STYLES).index(spec.style) + 1) * is_own,
        attributes.ORIENTATION: (list(ORIENTATIONS).index("ACROSS") + 1) * spec.is_across,
        attributes.FACE_PITCH: float(spec.pitch * (spec.pitch != settings.pitch)),
        attributes.RIDGE_HEIGHT: (building.roof_height or 0.0) / unit,
        attributes.DIRECTION: 0.0 if fall is None else fall % 360 or 360.0,
    }
