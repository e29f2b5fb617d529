"""A mesh's arrays, read and written whole by the fastest way that this Blender has."""

from __future__ import annotations

from typing import Any

import bpy
import numpy as np

# The property on the elements, then the attribute that holds the same and copies far faster.
BUILT_IN = {
    "points": ("vertices", "co", "position", "vector", np.float32, 3),
    "edges": ("edges", "vertices", ".edge_verts", "value", np.int32, 2),
    "corner_vertices": ("loops", "vertex_index", ".corner_vert", "value", np.int32, 1),
    "corner_edges": ("loops", "edge_index", ".corner_edge", "value", np.int32, 1),
    "face_starts": ("polygons", "loop_start", "", "", np.uint32, 1),  # in bulk only if unsigned
}


def read_column(mesh: Any, name: str) -> np.ndarray:
    values = read(*_place(mesh, name), *BUILT_IN[name][4:])
    return values.view(np.int32) if values.dtype == np.uint32 else values


def write_column(mesh: Any, name: str, values: np.ndarray) -> None:
    collection, key = _place(mesh, name)
    collection.foreach_set(key, np.ascontiguousarray(values, BUILT_IN[name][4]).ravel())


def read_attribute(mesh: Any, name: str, domain: str, dtype: Any) -> np.ndarray:
    """Zeros if the mesh has no such attribute of that domain and type."""
    attribute = mesh.attributes.get(name)
    if attribute is None or (attribute.domain, attribute.data_type) != (domain, _type(dtype)):
        elements = {"POINT": mesh.vertices, "EDGE": mesh.edges, "FACE": mesh.polygons}[domain]
        return np.zeros(len(elements), dtype)
    return read(attribute.data, "value", dtype)


def write_attribute(mesh: Any, name: str, domain: str, values: np.ndarray) -> None:
    attribute = mesh.attributes.get(name) or mesh.attributes.new(name, _type(values.dtype), domain)
    attribute.data.foreach_set("value", values)


def read_selected(mesh: Any, domain: str) -> np.ndarray:
    elements = mesh.polygons if domain == "FACE" else mesh.edges
    return read(elements, "select", bool) & ~read(elements, "hide", bool)


def read_smooth(mesh: Any) -> np.ndarray:
    if bpy.app.version < (4, 0):
        return read(mesh.polygons, "use_smooth", bool)
    return ~read_attribute(mesh, "sharp_face", "FACE", bool)


def write_smooth(mesh: Any, smooth: np.ndarray) -> None:
    if bpy.app.version < (4, 0):
        mesh.polygons.foreach_set("use_smooth", smooth)
    else:
        write_attribute(mesh, "sharp_face", "FACE", ~smooth)


def uv_place(layer: Any) -> tuple[Any, str]:
    return (layer.uv, "vector") if bpy.app.version >= (3, 5) else (layer.data, "uv")


def _place(mesh: Any, name: str) -> tuple[Any, str]:
    elements, key, attribute, attribute_key = BUILT_IN[name][:4]
    if attribute and bpy.app.version >= (4, 0) and (found := mesh.attributes.get(attribute)):
        return found.data, attribute_key
    return getattr(mesh, elements), key


def _type(dtype: Any) -> str:
    return {"f": "FLOAT", "i": "INT", "b": "BOOLEAN"}[np.dtype(dtype).kind]


def read(collection: Any, name: str, dtype: type, width: int = 1) -> np.ndarray:
    """One property of every item. Blender copies in bulk only if `dtype` is the stored type."""
    values: np.ndarray = np.empty(len(collection) * width, dtype)
    collection.foreach_get(name, values)
    return values.reshape(-1, width) if width > 1 else values
