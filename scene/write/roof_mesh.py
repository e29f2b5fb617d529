"""Write pieces into a roof's mesh, and read them back unless it has been edited by hand.

The mesh is the only cache of the pieces, so undo cannot leave one out of date.
"""

from __future__ import annotations

import base64
import zlib
from dataclasses import dataclass, field
from typing import Any

import bpy
import numpy as np

from ...geom.survey import total
from .. import attributes, mesh_arrays
from ..compute.pieces import LAYOUT, RoofPieces, read_table
from ..mesh_arrays import read
from ..properties.outcomes import read_outcomes, write_outcomes
from ..properties.stored import FORMAT, stored_mesh
from .materials import BY_FACE_KIND, NO_SLOT, SLOTS, default_material
from .wall_slots import settle_wall_slots

ATTRIBUTES = {
    "edge_kinds": (attributes.EDGE_KIND, "EDGE", np.int32),
    "face_kinds": (attributes.FACE_KIND, "FACE", np.int32),
    "slopes": (attributes.SLOPE, "FACE", np.float32),
    "source_edges": (attributes.SOURCE_EDGE, "FACE", np.int32),
}
USUAL = {"position", "material_index", "sharp_face"}
WRITTEN = {row[0] for row in ATTRIBUTES.values()}
CHECKED = [name for name in LAYOUT if name != "face_walls"]  # saved checksums cover just these


@dataclass
class Appearance:
    """What the user may change on a roof and keep through a rebuild."""

    slots: np.ndarray = field(default_factory=lambda: np.array(SLOTS, np.int32))  # by face kind
    smooth: np.ndarray = field(default_factory=lambda: np.zeros(len(SLOTS), bool))  # likewise
    uv_name: str = "UVMap"
    wall_slots: dict[int, int] = field(default_factory=dict)  # for gables, by their `face_walls`

    def face_slots(self, kinds: np.ndarray, walls: np.ndarray) -> np.ndarray:
        slots = self.slots[kinds]
        slots[walls != 0] = [self.wall_slots[wall] for wall in walls[walls != 0].tolist()]
        return slots


def write_pieces(mesh: Any, pieces: RoofPieces, appearance: Appearance) -> None:
    arrays = pieces.arrays | {"points": pieces.arrays["points"].astype(np.float32, copy=False)}
    starts, corners = arrays["face_starts"], len(arrays["corner_vertices"])
    mesh.clear_geometry()
    mesh.vertices.add(len(arrays["points"]))
    mesh.edges.add(len(arrays["edges"]))
    mesh.loops.add(corners)
    mesh.polygons.add(len(starts))
    for name in mesh_arrays.BUILT_IN:
        mesh_arrays.write_column(mesh, name, arrays[name])
    if bpy.app.version < (3, 6):  # later versions derive it
        mesh.polygons.foreach_set("loop_total", np.diff(starts, append=corners).astype(np.int32))
    for name, (attribute, domain, _) in ATTRIBUTES.items():
        mesh_arrays.write_attribute(mesh, attribute, domain, arrays[name])
    kinds, walls = arrays["face_kinds"], arrays["face_walls"]
    if pieces.outcomes:
        _add_fitting_slots(mesh, appearance.slots)
    if wanted := np.unique(walls[walls != 0]).tolist():
        mesh_arrays.write_attribute(mesh, attributes.WALL, "FACE", walls)
    settle_wall_slots(mesh, appearance.wall_slots, wanted, appearance.slots.tolist())
    mesh_arrays.write_attribute(mesh, "material_index", "FACE", appearance.face_slots(kinds, walls))
    mesh_arrays.write_smooth(mesh, appearance.smooth[kinds])
    uvs, key = mesh_arrays.uv_place(mesh.uv_layers.new(name=appearance.uv_name, do_init=False))
    uvs.foreach_set(key, arrays["uvs"].ravel())
    mesh.update()
    record = stored_mesh(mesh)
    record.checksum, slots = _checksum(arrays), appearance.slots.tolist()
    record.slots, record.fitting_slots = slots[: len(record.slots)], slots[len(record.slots) :]
    record.pieces = base64.b64encode(pieces.table.tobytes()).decode()
    quantities = total(pieces.table["quantities"])
    record.version, record.quantities, record.abutments = FORMAT, quantities, quantities.abutments
    record.glazing, record.masonry = quantities.glazing, quantities.masonry
    record.notes = "\n".join(pieces.present_notes())
    write_outcomes(mesh, pieces.outcomes)


def _add_fitting_slots(mesh: Any, slots: np.ndarray) -> None:
    """All at once, so that a later live update need not add a material that undo would miss."""
    for kind in np.flatnonzero(slots == NO_SLOT).tolist():
        if not mesh.materials:
            mesh.materials.append(None)  # or the slopes would get the glass
        slots[kind] = len(mesh.materials)
        mesh.materials.append(default_material(BY_FACE_KIND[kind]))


def read_pieces(obj: Any) -> RoofPieces | None:
    """None if the roof has been edited in a way that rebuilding would lose."""
    mesh = obj.data
    if len(mesh.uv_layers) != 1 or has_additions(obj, WRITTEN) or not (arrays := _as_built(mesh)):
        return None
    kinds, walls, slots, smooth = _face_appearances(mesh)
    appearance = _appearance(mesh, kinds, walls, slots, smooth)
    expected = appearance.face_slots(kinds, walls)
    if (appearance.smooth[kinds] != smooth).any() or (expected != slots).any():
        return None
    return RoofPieces(
        stored_table(mesh),
        arrays | {"face_walls": walls},
        set(stored_mesh(mesh).notes.splitlines()),
        read_outcomes(mesh),
    )


def stored_table(mesh: Any) -> np.ndarray:
    record = stored_mesh(mesh)
    return read_table(base64.b64decode(record.pieces), record.version)


def is_reshaped(mesh: Any) -> bool:
    return not mesh.is_editmode and not _as_built(mesh)


def read_appearance(mesh: Any) -> Appearance:
    return _appearance(mesh, *_face_appearances(mesh))


def _as_built(mesh: Any) -> dict[str, np.ndarray] | None:
    """The mesh's arrays, if they are those that were written."""
    if not mesh.uv_layers:
        return None
    arrays = {name: mesh_arrays.read_column(mesh, name) for name in mesh_arrays.BUILT_IN}
    arrays |= {name: mesh_arrays.read_attribute(mesh, *row) for name, row in ATTRIBUTES.items()}
    arrays["uvs"] = read(*mesh_arrays.uv_place(mesh.uv_layers[0]), np.float32, 2)
    return arrays if _checksum(arrays) == stored_mesh(mesh).checksum else None


def _appearance(
    mesh: Any, kinds: np.ndarray, walls: np.ndarray, slots: np.ndarray, smooth: np.ndarray
) -> Appearance:
    record = stored_mesh(mesh)
    appearance = Appearance(np.array([*record.slots, *record.fitting_slots], np.int32))
    appearance.slots[appearance.slots >= len(mesh.materials)] = 0
    appearance.smooth[:] = smooth.all()
    is_matched = walls != 0
    appearance.slots[kinds[~is_matched]], appearance.smooth[kinds] = slots[~is_matched], smooth
    appearance.wall_slots = dict(zip(walls[is_matched].tolist(), slots[is_matched].tolist()))
    if mesh.uv_layers:
        appearance.uv_name = mesh.uv_layers[0].name
    return appearance


def _face_appearances(mesh: Any) -> tuple[np.ndarray, ...]:
    kinds = mesh_arrays.read_attribute(mesh, *ATTRIBUTES["face_kinds"]).clip(0, len(SLOTS) - 1)
    slots = mesh_arrays.read_attribute(mesh, "material_index", "FACE", np.int32)
    walls = mesh_arrays.read_attribute(mesh, attributes.WALL, "FACE", np.int32)
    return kinds.astype(np.intp), walls, slots, mesh_arrays.read_smooth(mesh)


def has_additions(obj: Any, written: set[str]) -> bool:
    """Whether it has data besides the usual, its UVs and the attributes with these names."""
    mesh = obj.data
    if mesh.shape_keys or obj.vertex_groups or mesh.has_custom_normals:
        return True
    if bpy.app.version < (4, 0):  # these are not yet attributes
        flags = (read(mesh.edges, name, bool).any() for name in ("use_seam", "use_edge_sharp"))
        if any(flags) or read(mesh.edges, "crease", np.float32).any():
            return True
    expected = USUAL | written
    for attribute in mesh.attributes:
        name = attribute.name
        if name in {"sharp_edge", "uv_seam", ".uv_seam"}:  # Blender leaves these behind unused
            if read(attribute.data, "value", bool).any():
                return True
        elif not name.startswith(".") and name not in expected and name not in mesh.uv_layers:
            return True
    return False


def _checksum(arrays: dict[str, np.ndarray]) -> str:
    checksum = 0
    for name in CHECKED:
        checksum = zlib.crc32(np.ascontiguousarray(arrays[name]).data, checksum)
    return f"{checksum:08x}"
