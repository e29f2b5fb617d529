"""The engine's calls for buildings with several parts, neighbours, uneven tops or fittings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...geom.arrays.keys import components
from ...geom.building.part import Part
from ..read.buildings.table import RINGS
from ..read.footprints import MeshFootprints
from .arguments import overrides, own_options, shared_options


class JoinCall(NamedTuple):
    buildings: list[int]  # by their number in the call; some are there only as neighbours
    arguments: dict[str, Any]  # of `join_roofs`, in the snapshot's space or a lone footprint's
    corners: int


def join_calls(footprints: MeshFootprints, wanted: np.ndarray) -> Iterator[JoinCall]:
    """One for each group of touching buildings."""
    is_alone = footprints.stand_alone(wanted)
    yield from (_lone_call(footprints, index) for index in wanted[is_alone].tolist())
    if not len(wanted := wanted[~is_alone]):
        return
    buildings, near = footprints.buildings, wanted
    for _ in range(RINGS):
        near = np.union1d(near, buildings.neighbours(near))
    a, b = buildings.links
    kept = np.isin(a, near) & np.isin(b, near) & ~buildings.is_obstacle[b]
    labels, groups = components(len(footprints), a[kept], b[kept]), defaultdict(list)
    for building in np.intersect1d(near, footprints.sound).tolist():
        groups[labels[building]].append(building)
    for label in np.unique(labels[wanted]).tolist():
        yield _call(footprints, np.array(groups[label]))


def _lone_call(footprints: MeshFootprints, index: int) -> JoinCall:
    """For the same roof as `build_roofs` gives it: in its own plane, and open below if attached."""
    part = Part(footprints.rings(index), 0.0, own_options(footprints, index))
    arguments = shared_options(footprints.settings) | {"parts": [part]}
    arguments["tolerance"] = float(footprints.flat.tolerances[index])
    return JoinCall([index], arguments, int(footprints.sizes[index]))


def _call(footprints: MeshFootprints, group: np.ndarray) -> JoinCall:
    """Lids come after the footprints, so that a building's first edges are those of the mesh."""
    buildings, settings = footprints.buildings, footprints.settings
    roofed, around = buildings.parts(group), buildings.neighbours(group)
    numbers = np.repeat(np.arange(len(group)), buildings.sizes[group]).tolist()
    parts = [
        _part(footprints, index, own_options(footprints, index), number)
        for index, number in zip(roofed.tolist(), numbers)
    ]
    parts += [
        replace(part, rings=[lid], level=np.max(part.level), options=overrides(footprints, index))
        for index, part in zip(roofed.tolist(), parts)
        for lid in buildings.lids.get(index, ())
    ]
    obstacles = around[buildings.is_obstacle[around] & (footprints.sizes[around] > 0)]
    parts += [_part(footprints, index, {}, None) for index in obstacles.tolist()]
    indices = np.concatenate([roofed, obstacles])
    arguments = shared_options(settings) | {"parts": parts, "floors": settings.attached}
    arguments["tolerance"] = float(footprints.flat.tolerances[indices].max())
    return JoinCall(group.tolist(), arguments, int(footprints.sizes[indices].sum()))


def _part(
    footprints: MeshFootprints, index: int, options: dict[str, Any], building: int | None
) -> Part:
    corners = footprints.corners(index)
    heights, base = corners[:, 2], float(footprints.buildings.bases[index])
    is_level = building is None or np.ptp(heights) <= footprints.flat.tolerances[index]
    rings = np.split(corners[:, :2], footprints.holes.get(index, []))
    level = float(heights.max()) if is_level else heights
    return Part(rings, level, options, building, None if np.isnan(base) else base)
