"""A new roof object, with all that it needs to be rebuilt."""

from __future__ import annotations

import hashlib
from itertools import count
from typing import Any, cast

import bpy
import numpy as np
from bpy.types import Mesh, Object, Scene

from ..arrays import hashes, transformed
from ..attributes import selection_names
from ..compute.pieces import TABLE, Pieces, stacked
from ..compute.roofs import Built
from ..edit_mesh import editing
from ..properties.options import write_settings
from ..properties.settings import Settings
from ..properties.stored import FORMAT, link_of
from ..read.footprints import Footprints
from ..read.regions import LEVEL
from ..write.materials import COLOURS, default_material, metres
from ..write.new_object import add_object
from ..write.roof_mesh import Finish, write_pieces
from .transform import Frame, start_following


def add_roof(plan: Object, footprints: Footprints, built: Built, scene: Scene) -> Object:
    roof: Any = add_object(plan, "Roof", scene)
    for name in COLOURS:
        roof.data.materials.append(default_material(name))
    frame, unit = Frame(), metres(scene)
    pieces = fitted(built, footprints, piece_keys(footprints, frame, unit), frame, unit)
    pieces.table = stacked([pieces.table, vacancies(footprints, list(built.failures))])
    write_pieces(roof.data, pieces, Finish())

    link = roof.roofwright
    write_settings(link, footprints.settings)
    link.plan, link.live = plan, True
    if plan.type == "MESH" and plan.mode == "EDIT":
        regions = footprints.outlines.regions
        loops = bool((regions.sides.faces < 0).any())
        link.selection = _remember_selection(cast(Mesh, plan.data), loops)
        link.upright = bool((regions.normals[:, 2] > LEVEL).all())
    link.version = FORMAT  # last, since from here on a change of settings rebuilds the roof
    start_following(roof)
    return roof


def piece_keys(footprints: Footprints, frame: Frame, unit: float) -> np.ndarray:
    """For each footprint a hash, never 0, of all that its piece of the mesh depends on."""
    # Without the defaults, so that a setting added later does not outdate every saved roof.
    chosen = [
        item for item in vars(footprints.settings).items() if item[1] != getattr(Settings, item[0])
    ]
    if frame.origin.any():
        chosen.append(("origin", frame.origin.tolist()))
    shared = repr((chosen, (frame.axes.round(5) + 0.0).tolist(), unit)).encode()
    salt = np.frombuffer(hashlib.sha256(shared).digest(), "<u8")[0]
    return hashes(footprints.fingerprints() ^ salt) | np.uint64(1)


def fitted(
    built: Built, footprints: Footprints, keys: np.ndarray, frame: Frame, unit: float
) -> Pieces:
    """The new pieces as the roof's mesh holds them."""
    pieces = built.pieces
    pieces.table["key"] = keys[built.indices]
    pieces.table["centre"] = footprints.outlines.centres[built.indices]
    points = transformed(pieces.arrays["points"], frame.axes) + frame.origin
    pieces.arrays["points"] = points.astype(np.float32, "C")
    pieces.arrays["uvs"] *= unit
    return pieces


def vacancies(footprints: Footprints, indices: list[int]) -> np.ndarray:
    """Empty pieces for footprints that have no roof, so that none is taken for a neighbour."""
    table = np.zeros(len(indices), TABLE)
    if indices:
        table["centre"] = np.nan_to_num(footprints.outlines.centres[indices])
    return table


def _remember_selection(mesh: Mesh, loops: bool) -> int:
    """Write it under the first number that no roof of this mesh has, and return that."""
    links = (link_of(obj) for obj in bpy.data.objects)
    taken = {link.selection for link in links if link and link.plan and link.plan.data == mesh}
    number = next(number for number in count(1) if number not in taken)
    with editing(mesh) as bm:
        sequences: tuple[Any, Any] = bm.faces, bm.edges
        for name, elements, wanted in zip(
            selection_names(number), sequences, (mesh.total_face_sel, loops)
        ):
            layer = elements.layers.int.get(name)
            if wanted or layer is not None:
                layer = elements.layers.int.new(name) if layer is None else layer
                for element in elements:
                    element[layer] = int(bool(wanted) and element.select)
    return number
