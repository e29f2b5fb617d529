"""A new roof object, with all that it needs to be rebuilt."""

from __future__ import annotations

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import Any, cast

import bpy
import numpy as np
from bpy.types import Mesh, Object, Scene

from ...geom.arrays.keys import hashes
from ...geom.arrays.vectors import transformed
from ..attributes import selection_names
from ..compute.fittings import unbuilt_outcome, with_fittings
from ..compute.pieces import TABLE, RoofPieces, stacked
from ..compute.roofs import ComputedRoofs
from ..compute.texturing import texture
from ..edit_mesh import edited_bmesh
from ..properties.options import write_settings
from ..properties.outcomes import StoredOutcome
from ..properties.settings import FOR_DETAILS, Settings
from ..properties.stored import FORMAT, plan_entries, stored_roof
from ..read.fittings import NO_BUILDING, PlanFitting
from ..read.footprints import MeshFootprints
from ..read.regions import UPWARD, Provenance
from ..units import metres
from ..view_layers import scene_of
from ..write.materials import FOR_ROOFS, default_material
from ..write.new_object import add_object
from ..write.roof_mesh import Appearance, write_pieces
from .markers import seat_markers
from .transform import MeshSpace, store_transforms


def add_roof(
    plans: Sequence[Object],
    footprints: MeshFootprints,
    fittings: Sequence[PlanFitting],
    computed: ComputedRoofs,
    scene: Scene,
) -> Object:
    roof: Any = add_object(plans[0], "Roof", scene)
    for name in FOR_ROOFS:
        roof.data.materials.append(default_material(name))
    space, unit = MeshSpace(), metres(scene_of(plans[0], scene))
    keys = piece_keys(footprints, fittings, space, unit)
    pieces = stored_pieces(computed, footprints, keys, space, unit)
    pieces.outcomes = stored_outcomes(computed, fittings, space)
    pieces.table = stacked([pieces.table, empty_pieces(footprints, list(computed.failures))])
    write_pieces(roof.data, pieces, Appearance())

    stored = roof.roofwright
    write_settings(stored, footprints.settings)
    stored.live = True
    add_plans(stored, plans, footprints)
    stored.version = FORMAT  # last, since from here on a change of settings rebuilds the roof
    store_transforms(roof)
    seat_markers(roof)
    return roof


def add_plans(stored: Any, plans: Sequence[Object], footprints: MeshFootprints) -> None:
    """Let a roof cover these footprints of these plans, besides any that it covers already."""
    members = footprints.snapshot.members_of(footprints.first_edges)
    for member, plan in enumerate(plans):
        known = next((entry for entry in plan_entries(stored) if entry.plan == plan), None)
        entry = known or (stored.further_plans.add() if stored.plan else stored)
        provenances = np.where(members == member, footprints.provenances, -1)
        if plan.type != "MESH" or plan.mode != "EDIT" or Provenance.FOUND in provenances:
            entry.selection = 0
        elif entry.selection or not known:
            own = footprints.flat.regions.only(provenances == Provenance.SELECTED)
            loops = bool((own.sides.faces < 0).any())
            entry.selection = _remember_selection(cast(Mesh, plan.data), loops, entry.selection)
            is_upward = bool((own.normals[:, 2] > UPWARD).all())
            entry.upright = is_upward and (entry.upright or not known)
        entry.plan = plan


def piece_keys(
    footprints: MeshFootprints, fittings: Sequence[PlanFitting], space: MeshSpace, unit: float
) -> np.ndarray:
    """For each building a hash, never 0, of all that its piece of the mesh depends on."""
    # Without the defaults, so that a setting added later does not outdate every saved roof.
    shaping = ((k, v) for k, v in vars(footprints.settings).items() if k not in FOR_DETAILS)
    chosen = [(k, v) for k, v in shaping if v != getattr(Settings, k)]
    if space.origin.any():
        chosen.append(("origin", space.origin.tolist()))
    shared = repr((chosen, (space.axes.round(5) + 0.0).tolist(), unit)).encode()
    salt = np.frombuffer(hashlib.sha256(shared).digest(), "<u8")[0]
    return hashes(with_fittings(footprints.fingerprints(), fittings) ^ salt) | np.uint64(1)


def stored_pieces(
    computed: ComputedRoofs,
    footprints: MeshFootprints,
    keys: np.ndarray,
    space: MeshSpace,
    unit: float,
) -> RoofPieces:
    """The new pieces as the roof's mesh holds them."""
    texture(computed, footprints, unit)
    pieces = computed.pieces
    pieces.table["key"] = keys[computed.indices]
    pieces.table["centre"] = footprints.flat.centres[computed.indices]
    points = transformed(pieces.arrays["points"], space.axes) + space.origin
    pieces.arrays["points"] = points.astype(np.float32, "C")
    return pieces


def stored_outcomes(
    computed: ComputedRoofs,
    fittings: Sequence[PlanFitting],
    space: MeshSpace,
    old: Sequence[StoredOutcome] = (),
) -> list[StoredOutcome]:
    """One for each fitting. Those on buildings that were not rebuilt are among the `old`."""
    known = defaultdict(list)
    for outcome in old:
        known[outcome.stamp].append(outcome)
    new, outcomes = {index: iter(own) for index, own in computed.outcomes.items()}, []
    for fitting in fittings:
        if fitting.building in new:
            outcomes.append(_in_mesh(next(new[fitting.building]), space))
        elif fitting.building in (NO_BUILDING, *computed.failures) or not known[fitting.stamp]:
            outcomes.append(unbuilt_outcome(fitting))
        else:
            outcomes.append(known[fitting.stamp].pop(0))
    return outcomes


def _in_mesh(outcome: StoredOutcome, space: MeshSpace) -> StoredOutcome:
    if not outcome.seat:
        return outcome
    seat, uphill = space.axes @ outcome.seat + space.origin, space.axes @ outcome.uphill
    return outcome._replace(seat=tuple(seat.tolist()), uphill=tuple(uphill.tolist()))


def empty_pieces(footprints: MeshFootprints, indices: list[int]) -> np.ndarray:
    """Empty pieces for buildings that have no roof, so that none is taken for a neighbour."""
    table = np.zeros(len(indices), TABLE)
    if indices:
        table["centre"] = np.nan_to_num(footprints.flat.centres[indices])
    return table


def _remember_selection(mesh: Mesh, loops: bool, known: int) -> int:
    """Add it to the selection with the `known` number, or for 0 a new one. Returns the number."""
    roofs = (stored_roof(obj) for obj in bpy.data.objects)
    entries = (entry for roof in roofs if roof for entry in plan_entries(roof))
    taken = {entry.selection for entry in entries if entry.plan.data == mesh}
    number = known or next(number for number in count(1) if number not in taken)
    with edited_bmesh(mesh) as bm:
        sequences: tuple[Any, Any] = bm.faces, bm.edges
        for name, elements, wanted in zip(
            selection_names(number), sequences, (mesh.total_face_sel or not loops, loops)
        ):
            layer = elements.layers.int.get(name)
            if wanted or layer is not None:
                layer = elements.layers.int.new(name) if layer is None else layer
                for element in elements:
                    element[layer] = int(
                        bool((wanted and element.select) or (known and element[layer]))
                    )
    return number
