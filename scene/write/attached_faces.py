"""The UVs, attributes and materials of a roof that is attached to the user's mesh."""

from __future__ import annotations

from typing import Any

from bmesh.types import BMEdge, BMesh, BMFace
from bpy.types import Mesh

from ...geom import FaceKind
from .. import attributes
from ..compute.pieces import RoofPieces
from .materials import BY_FACE_KIND, TRIM, default_material


class FaceWriter:
    """Make it before holding any element of `bm`, since it adds layers."""

    def __init__(
        self, bm: BMesh, mesh: Mesh, pieces: RoofPieces, unit: float, mirrored: bool
    ) -> None:
        self.mesh, self.mirrored = mesh, mirrored
        self.painted = [material is not None for material in mesh.materials]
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
        self.uvs = (arrays["uvs"] * unit).tolist()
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
        face.material_index = self._slot(self.kinds[index], source, eave, face)

    def _slot(self, kind: int, source: BMFace | None, eave: BMEdge, face: BMFace) -> int:
        """A material on the replaced face is the user's choice, and a gable continues its wall."""
        name = BY_FACE_KIND[kind]
        if source is not None and name != TRIM and any(self.painted[source.material_index :][:1]):
            return source.material_index
        if kind == FaceKind.GABLE:
            kinds = self.columns[0][0]
            for wall in eave.link_faces:
                if wall is not source and wall is not face and wall[kinds] < 0:
                    return wall.material_index
        if name not in self.slots:
            material, materials = default_material(name), self.mesh.materials
            if not materials:
                materials.append(None)  # or the walls would get the first one
            if material not in materials[:]:
                materials.append(material)
            self.slots[name] = materials[:].index(material)
        return self.slots[name]


def _layer(elements: Any, kind: str, name: str, absent: int) -> Any:
    layers = getattr(elements.layers, kind)
    if (layer := layers.get(name)) is None:
        layer = layers.new(name)
        for element in elements if absent else ():
            element[layer] = absent
    return layer
