"""Raise each lot to the height of its ground."""

from collections import defaultdict
from dataclasses import replace
from itertools import product

import numpy as np

from ...geom.jobs import Job
from .lot import Lot
from .tags import BuildingSpec

REACH = 250.0  # metres: how far a building without an elevation looks for one that has it


def elevated(lots: list[Lot]) -> Job[list[Lot]]:
    """With each spec's heights measured from the sea, if the lot has a footing."""
    if not any(lot.footing for lot in lots):
        return lots
    grounds = np.array([_ground(lot) for lot in lots])
    places = np.array([lot.rings[0].mean(axis=0) for lot in lots])
    cells = np.floor(places / REACH).tolist()
    is_known = [lot.footing is None or lot.footing.is_known for lot in lots]
    known = defaultdict(list)
    for index in np.flatnonzero(is_known).tolist():
        known[tuple(cells[index])].append(index)
    raised = []
    for index, lot in enumerate(lots):
        yield index / len(lots)
        ground, (x, y) = grounds[index], cells[index]
        if not is_known[index]:
            around = product((x - 1, x, x + 1), (y - 1, y, y + 1))
            near = [other for cell in around for other in known.get(cell, ())]
            gaps = np.linalg.norm(places[near] - places[index], axis=1)
            if near and gaps.min() <= REACH:
                ground = grounds[near[gaps.argmin()]]
        raised.append(replace(lot, spec=_raised(lot.spec, float(ground)), footing=None))
    return raised


def _raised(spec: BuildingSpec, ground: float) -> BuildingSpec:
    top = None if spec.top is None else spec.top + ground
    base, eaves = spec.base + ground, spec.eaves + ground
    return replace(spec, base=base, eaves=eaves, top=top, ground=spec.ground + ground)


def _ground(lot: Lot) -> float:
    if lot.footing is None:
        return 0.0
    return lot.footing.height - lot.spec.wall_top * lot.footing.is_eaves
