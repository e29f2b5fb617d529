"""The UVs, attributes and materials of a roof that is attached to the user's mesh."""

from __future__ import annotations

from typing import Any

import numpy as np
from bmesh.types import BMEdge, BMesh, BMFace
from bpy.types import Material, Object

from ...geom import FaceKind
from .. import attributes
from ..compute.pieces import RoofPieces
from ..read.polygons import measure_faces
from ..read.snapshot import Snapshot
from ..read.textures import coded_materials, material_code, slot_materials
from ..read.wall_faces import STEEP
from .materials import BY_FACE_KIND, FOR_FITTINGS, TRIM, default_material


class FaceWriter:
    """Make it before holding any element of `bm`, since it adds layers."""

    def __init__(self, bm: BMesh, plan: Object, pieces: RoofPieces, snapshot: Snapshot) -> None:
        self.plan, self.mirrored = plan, snapshot.mirrored
        materials = slot_materials(plan, plan.data)
        last = max(len(materials) - 1, 0)
        for face in bm.faces:  # one that is past the last slot would show those that are added
            if face.material_index > last:
                face.material_index = last
        self.chosen = _chosen_slots(materials, snapshot)
        self.walls = pieces.arrays["face_walls"].tolist()
        walls = coded_materials(sorted(set(self.walls) - {0}))
        self.wall_slots = {code: self._slot_of(material) for code, material in walls.items()}
        self.slots: dict[str, int] = {}
        self.columns = [
            (_layer(bm.faces, kind, name, absent), pieces.arrays[column].tolist())
            for column, kind, name, absent in (
                ("face_kinds", "int", attributes.FACE_KIND, -1),
                ("slopes", "float", attributes.SLOPE, 0),
                ("source_edges", "int", attributes.SOURCE_EDGE, -1),
            )
        ]
        self.edge_layer = _layer(bm.edges, "int", attributes.EDGE_KIND, 0)
        uv: Any = bm.loops.layers.uv
        self.uv_layer = uv.active if len(uv) else uv.new("UVMap")
        arrays = pieces.arrays
        self.starts, self.kinds = arrays["face_starts"].tolist(), arrays["face_kinds"].tolist()
        self.uvs = arrays["uvs"].tolist()
        self.edge_kinds = arrays["edge_kinds"][arrays["corner_edges"]].tolist()

    def __call__(self, face: BMFace, index: int, source: BMFace | None, eave: BMEdge) -> None:
        for layer, values in self.columns:
            face[layer] = values[index]
        loops: Any = list(face.loops)
        if self.mirrored:
            loops[1:] = loops[:0:-1]
        for corner, loop in enumerate(loops, self.starts[index]):
            loop[self.uv_layer].uv = self.uvs[corner]
            if kind := self.edge_kinds[corner]:
                (loop.link_loop_prev if self.mirrored else loop).edge[self.edge_layer] = kind
        face.material_index = self._slot(index, source, eave, face)

    def _slot(self, index: int, source: BMFace | None, eave: BMEdge, face: BMFace) -> int:
        """A gable continues its wall, and a material on the replaced face is the user's choice."""
        if wall := self.walls[index]:
            return self.wall_slots[wall]
        kind = self.kinds[index]
        name = BY_FACE_KIND[kind]
        keeps_its_own = name == TRIM or name in FOR_FITTINGS
        if source is not None and not keeps_its_own and source.material_index in self.chosen:
            return source.material_index
        if kind == FaceKind.GABLE:
            kinds = self.columns[0][0]
            for other in eave.link_faces:
                if other is not source and other is not face and other[kinds] < 0:
                    return other.material_index
        if name not in self.slots:
            self.slots[name] = self._slot_of(default_material(name))
        return self.slots[name]

    def _slot_of(self, material: Material | None) -> int:
        mesh: Any = self.plan.data
        if not mesh.materials:
            mesh.materials.append(None)  # or the walls would get the first one
        if material not in slot_materials(self.plan, mesh):
            mesh.materials.append(material)
            self.plan.material_slots[-1].link = "DATA"
        return slot_materials(self.plan, mesh).index(material)


def _chosen_slots(materials: list[Material | None], snapshot: Snapshot) -> set[int]:
    """Those that a roof takes over from a top. With Match Walls, not a wall's or a floor's."""
    taken = {material_code(None)}
    if snapshot.textures:
        with np.errstate(all="ignore"):
            faces = measure_faces(snapshot)
        is_top = (faces.normals[:, 2] > STEEP) | faces.slivers
        taken.update(snapshot.textures.materials[~is_top].tolist())
    return {slot for slot, material in enumerate(materials) if material_code(material) not in taken}


def _layer(elements: Any, kind: str, name: str, absent: int) -> Any:
    layers = getattr(elements.layers, kind)
    if (layer := layers.get(name)) is None:
        layer = layers.new(name)
        for element in elements if absent else ():
            element[layer] = absent
    return layer
