"""Write one detail into its mesh, and tell whether that has been edited by hand since."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from typing import Any

import bpy
import numpy as np

from ...geom.arrays.ragged import firsts
from ...geom.details.result import DetailMesh, Details, Tiles
from .. import mesh_arrays
from ..attributes import IS_MODEL, IS_PLACE, SHADE, TILE_ROTATION, TILE_SCALE, TILE_SHADE
from ..failures import Failure
from ..mesh_arrays import read, read_attribute, read_column, write_attribute, write_column
from ..read.tile import UV_NAME, tile_uv_name
from .roof_mesh import has_additions

POSES = TILE_SCALE, TILE_ROTATION
ATTRIBUTES = {SHADE, IS_MODEL, IS_PLACE, TILE_SHADE, *POSES}
MOST_FACES = 10_000_000  # of whole tiles that are made real; they take about 3 GB


def write_detail(mesh: Any, name: str, details: Details, tile: Any) -> None:
    """`name` is that of its entry, and `tile` the custom one or None.

    The mesh is left empty if there is no such detail.
    """
    uv_name = tile_uv_name(tile) if tile and name == "COVERING" else UV_NAME
    part = details.meshes.get("CUT_TILES" if name == "COVERING" else name)
    parts = [] if part is None else [part]
    if name == "COVERING" and details.tiles is not None and len(details.tiles.locations):
        _write_covering(mesh, parts, details.tiles, uv_name)
    else:
        _write(mesh, parts, np.zeros((0, 3)), uv_name)
    mesh.roofwright_detail.checksum = _checksum(mesh)


def is_edited(obj: Any) -> bool:
    """In a way that writing it again would lose."""
    mesh = obj.data
    if mesh.is_editmode:
        return True
    if not mesh.vertices:
        return False
    is_added_to = len(mesh.uv_layers) != 1 or has_additions(obj, ATTRIBUTES)
    return is_added_to or _checksum(mesh) != mesh.roofwright_detail.checksum


def has_instances(obj: Any) -> bool:
    return IS_PLACE in obj.data.attributes


def check_realisable(obj: Any) -> None:
    """Raises a Failure unless `realise_tiles` may be called."""
    mesh = obj.data
    if len(mesh.uv_layers) != 1 or has_additions(obj, ATTRIBUTES):
        cause = "the tiles have UV maps, groups or attributes of yours, which would be lost"
        raise Failure(cause, "remove those, or use Object > Apply > Make Instances Real", obj.name)
    is_model, is_place = (read_attribute(mesh, n, "POINT", bool) for n in (IS_MODEL, IS_PLACE))
    first_vertices = read_column(mesh, "corner_vertices")[read_column(mesh, "face_starts")]
    if (faces := int(is_model[first_vertices].sum()) * int(is_place.sum())) > MOST_FACES:
        cause = f"the tiles would have {faces:,} faces, and the limit is {MOST_FACES:,}"
        raise Failure(cause, "choose a Covering with larger tiles", obj.name)


def realise_tiles(mesh: Any) -> None:
    """Put a copy of the model at each of its places."""
    whole = _read(mesh)
    is_model, is_place = (read_attribute(mesh, n, "POINT", bool) for n in (IS_MODEL, IS_PLACE))
    model, cut_tiles = _only(whole, is_model), _only(whole, ~is_model & ~is_place)
    scales, angles = (read(mesh.attributes[n].data, "vector", np.float32, 3) for n in POSES)
    points = model.vertices * scales[is_place, None]
    for axis, turns in enumerate(np.exp(1j * angles[is_place].T)):
        a, b = (axis + 1) % 3, (axis + 2) % 3
        turned = (points[..., a] + 1j * points[..., b]) * turns[:, None]
        points[..., a], points[..., b] = turned.real, turned.imag
    count, shades = len(points), read_attribute(mesh, TILE_SHADE, "POINT", np.float32)[is_place]
    copies = DetailMesh(
        (points + whole.vertices[is_place, None]).reshape(-1, 3),
        np.tile(model.face_sizes, count),
        (model.corner_vertices + len(model.vertices) * np.arange(count)[:, None]).ravel(),
        np.tile(model.uvs, (count, 1)),
        shades.repeat(len(model.shades)),
        np.tile(model.slots, count),
    )
    _write(mesh, [cut_tiles, copies], np.zeros((0, 3)), mesh.uv_layers[0].name)


def _write_covering(mesh: Any, parts: Sequence[DetailMesh], tiles: Tiles, uv_name: str) -> None:
    _write(mesh, [*parts, tiles.mesh], tiles.locations, uv_name)
    numbers, start = np.arange(len(mesh.vertices)), len(mesh.vertices) - len(tiles.locations)
    is_model = (numbers < start) & (numbers >= start - len(tiles.mesh.vertices))
    write_attribute(mesh, IS_MODEL, "POINT", is_model)
    write_attribute(mesh, IS_PLACE, "POINT", numbers >= start)
    write_attribute(mesh, TILE_SHADE, "POINT", np.pad(tiles.shades.astype(np.float32), (start, 0)))
    for name, values in zip(POSES, (tiles.scales, tiles.rotations)):
        padded = np.pad(values.astype(np.float32), ((start, 0), (0, 0)))
        mesh.attributes.new(name, "FLOAT_VECTOR", "POINT").data.foreach_set(
            "vector", padded.ravel()
        )


def _write(mesh: Any, parts: Sequence[DetailMesh], loose: np.ndarray, uv_name: str) -> None:
    mesh.clear_geometry()
    if not parts:
        return
    starts = firsts(np.array([len(part.vertices) for part in parts]))
    shifted = (p._replace(corner_vertices=p.corner_vertices + s) for p, s in zip(parts, starts))
    whole = DetailMesh._make(map(np.concatenate, zip(*shifted)))
    mesh.vertices.add(len(whole.vertices) + len(loose))
    mesh.loops.add(len(whole.corner_vertices))
    mesh.polygons.add(len(whole.face_sizes))
    write_column(mesh, "points", np.concatenate([whole.vertices, loose]))
    write_column(mesh, "corner_vertices", whole.corner_vertices)
    write_column(mesh, "face_starts", firsts(whole.face_sizes))
    if bpy.app.version < (3, 6):  # later versions derive it
        mesh.polygons.foreach_set("loop_total", whole.face_sizes.astype(np.int32))
    write_attribute(mesh, SHADE, "FACE", whole.shades.astype(np.float32))
    write_attribute(mesh, "material_index", "FACE", whole.slots.astype(np.int32))
    mesh_arrays.write_smooth(mesh, np.ones(len(whole.face_sizes), bool))
    uvs, key = mesh_arrays.uv_place(mesh.uv_layers.new(name=uv_name, do_init=False))
    uvs.foreach_set(key, whole.uvs.astype(np.float32).ravel())
    mesh.update(calc_edges=True)


def _read(mesh: Any) -> DetailMesh:
    return DetailMesh(
        read_column(mesh, "points"),
        np.diff(read_column(mesh, "face_starts"), append=len(mesh.loops)).astype(np.int32),
        read_column(mesh, "corner_vertices"),
        read(*mesh_arrays.uv_place(mesh.uv_layers[0]), np.float32, 2),
        read_attribute(mesh, SHADE, "FACE", np.float32),
        read_attribute(mesh, "material_index", "FACE", np.int32),
    )


def _only(whole: DetailMesh, is_kept: np.ndarray) -> DetailMesh:
    """These vertices, and the faces that have no others."""
    faces = np.logical_and.reduceat(is_kept[whole.corner_vertices], firsts(whole.face_sizes))
    corners = faces.repeat(whole.face_sizes)
    return DetailMesh(
        whole.vertices[is_kept],
        whole.face_sizes[faces],
        (is_kept.cumsum() - 1)[whole.corner_vertices[corners]],
        whole.uvs[corners],
        whole.shades[faces],
        whole.slots[faces],
    )


def _checksum(mesh: Any) -> str:
    checksum = 0
    for array in (*_read(mesh), mesh_arrays.read_smooth(mesh)) if mesh.vertices else ():
        checksum = zlib.crc32(array.data, checksum)
    return f"{checksum:08x}"
