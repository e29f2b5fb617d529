"""Binary glTF 2.0: a mesh for each square of the town, with a primitive for each material.

Y is up, and north is −Z.
"""

import errno
import json
import struct
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...geom.arrays.dtypes import Indices
from ...geom.arrays.ragged import firsts, ranges, runs_of
from ...geom.planar.fans import fan_triangles, fans
from ...geom.survey import Survey
from ..buildings import Building, closed
from ..read.lots import Town
from .appearance import Material, face_materials, linear, material_title, plain_text
from .chunks import chunks
from .squares import centres_of

THINNEST = 1e-4  # metres: 32 bits may turn a thinner triangle over
TYPES = {"<f4": 5126, "<u2": 5123, "<u4": 5125}
VERTICES, INDICES = 34962, 34963  # what a buffer view is for

Centre = tuple[float, float]


class _Primitive(NamedTuple):
    """Faces of one material in one square. They share no corners, since each has its own normal."""

    positions: NDArray[np.float32]
    normals: NDArray[np.float32]
    uvs: NDArray[np.float32]
    sizes: Indices  # of its fans


def write_glb(town: Town, batches: Iterable[list[Building]], glb: BinaryIO, name: str) -> int:
    """Returns the number of buildings. The meshes are called `name`, with a number."""
    materials: dict[Material, int] = {}
    found: dict[tuple[Centre, int], list[_Primitive]] = defaultdict(list)
    count = 0
    for chunk in chunks(batches):
        for key, primitive in _primitives(chunk, materials):
            found[key].append(primitive)
        count += len(chunk)

    projection, buffer, name = town.projection, _Buffer(), plain_text(name)
    extras = {"coordinates": projection.system, "origin": projection.origin}
    nodes: list[dict[str, Any]] = []
    meshes = []
    for number, ((east, north), keys) in enumerate(groupby(sorted(found), lambda key: key[0])):
        title = f"{name}.{number:03}" if number else name
        primitives = [buffer.primitive(found.pop(key)) | {"material": key[1]} for key in keys]
        meshes.append({"name": title, "primitives": primitives})
        place = [east, 0, 0 - north]
        nodes.append({"name": title, "mesh": number, "translation": place, "extras": extras})
    document: dict[str, Any] = {"asset": {"version": "2.0", "generator": "Roofwright"}}
    if nodes:  # no list may be empty
        document |= {
            "scene": 0,
            "scenes": [{"name": "Scene", "nodes": list(range(len(nodes)))}],
            "nodes": nodes,
            "meshes": meshes,
            "materials": [_material(material) for material in materials],
            "accessors": buffer.accessors,
            "bufferViews": buffer.views,
            "buffers": [{"byteLength": buffer.length}],
        }
    _pack(glb, document, buffer)
    return count


def _primitives(
    chunk: list[Building], materials: dict[Material, int]
) -> Iterator[tuple[tuple[Centre, int], _Primitive]]:
    """Each with the centre of its square, and the number of its material."""
    measured, centres = Survey(closed(chunk)), centres_of(chunk)
    slots = face_materials(chunk, measured, materials)
    squares, square_of = np.unique(centres[:, 0] + 1j * centres[:, 1], return_inverse=True)
    corners, sizes, faces = fans(measured.uvs, measured.face_sizes, THINNEST)
    keys = (square_of[measured.face_owners] * len(materials) + slots)[faces]
    order = keys.argsort(kind="stable")
    corners, sizes = corners[ranges(firsts(sizes)[order], sizes[order])], sizes[order]
    keys, faces = keys[order], faces[order].repeat(sizes)

    local = measured.vertices.copy()
    local[:, :2] -= centres[measured.vertex_owners]
    normals = measured.face_normals / np.linalg.norm(measured.face_normals, axis=1)[:, None]
    columns = (
        _y_up(local)[measured.corner_vertices[corners]],
        _y_up(normals)[faces],
        (measured.uvs[corners] * (1, -1) + (0, 1)).astype("<f4"),  # glTF's v runs down
    )
    starts, _ = runs_of(keys)
    cuts = firsts(sizes)[starts[1:]]
    pieces = zip(*(np.split(column, cuts) for column in columns), np.split(sizes, starts[1:]))
    for key, piece in zip(keys[starts].tolist(), pieces):
        square, slot = divmod(key, len(materials))
        centre = complex(squares[square])
        yield ((centre.real, centre.imag), slot), _Primitive(*piece)


def _y_up(vectors: NDArray[Any]) -> NDArray[np.float32]:
    return np.asarray(vectors[:, [0, 2, 1]] * (1, 1, -1), "<f4")


def _material(material: Material) -> dict[str, Any]:
    colour = [round(channel, 6) for channel in linear(material[1])]
    surface = {"baseColorFactor": [*colour, 1], "metallicFactor": 0, "roughnessFactor": 0.8}
    return {"name": material_title(material), "doubleSided": True, "pbrMetallicRoughness": surface}


class _Buffer:
    """The binary chunk, with an accessor and a view for each array in it."""

    def __init__(self) -> None:
        self.accessors: list[dict[str, Any]] = []
        self.views: list[dict[str, int]] = []
        self.blocks: list[bytes] = []
        self.length = 0

    def primitive(self, pieces: list[_Primitive]) -> dict[str, Any]:
        positions, normals, uvs, sizes = map(np.concatenate, zip(*pieces))
        # The largest value of a type is no index: it restarts a strip.
        indices = fan_triangles(sizes).ravel().astype("<u2" if len(positions) < 2**16 else "<u4")
        bounds = {"min": positions.min(axis=0).tolist(), "max": positions.max(axis=0).tolist()}
        attributes = {
            "POSITION": self._add(positions, "VEC3", VERTICES, **bounds),
            "NORMAL": self._add(normals, "VEC3", VERTICES),
            "TEXCOORD_0": self._add(uvs, "VEC2", VERTICES),
        }
        return {"attributes": attributes, "indices": self._add(indices, "SCALAR", INDICES)}

    def _add(self, array: NDArray[Any], shape: str, target: int, **bounds: list[float]) -> int:
        number = len(self.views)
        self.views.append(
            {"buffer": 0, "byteOffset": self.length, "byteLength": array.nbytes, "target": target}
        )
        layout = {"componentType": TYPES[array.dtype.str], "count": len(array), "type": shape}
        self.accessors.append({"bufferView": number, **layout, **bounds})
        self.blocks.append(_padded(array.tobytes(), b"\0"))
        self.length += len(self.blocks[-1])
        return number


def _pack(glb: BinaryIO, document: dict[str, Any], buffer: _Buffer) -> None:
    text = _padded(json.dumps(document, separators=(",", ":")).encode(), b" ")
    length = 20 + len(text) + (8 + buffer.length if buffer.length else 0)
    if length >= 2**32:
        raise OSError(errno.EFBIG, "a .glb holds at most 4 GiB; write tiles to a folder")
    glb.write(struct.pack("<4sIII4s", b"glTF", 2, length, len(text), b"JSON") + text)
    if buffer.length:
        glb.write(struct.pack("<I4s", buffer.length, b"BIN"))
        glb.writelines(buffer.blocks)


def _padded(data: bytes, filler: bytes) -> bytes:
    return data + filler * (-len(data) % 4)
