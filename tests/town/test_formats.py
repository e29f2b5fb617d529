"""OBJ, .glb and SVG, as other programs read them."""

import json
import os
import shutil
import struct
import subprocess
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from maps import SAMPLE, collection, convert, feature, polygon
from pytest import approx

from roofwright.cli.main import main
from roofwright.town.write import chunks

SVG = "{http://www.w3.org/2000/svg}"
TRIM = ["--style", "auto", "--overhang", "0.4", "--thickness", "0.15"]
U_PLAN = [[0, 0], [15, 0], [30, 0], [30, 20], [22, 20], [22, 8], [8, 8], [8, 20], [0, 20]]
VALIDATOR = Path(os.environ.get("GLTF_VALIDATOR", SAMPLE.parents[1] / "build/node_modules"))
VALIDATE = """
require("gltf-validator").validateBytes(new Uint8Array(require("fs").readFileSync(0)))
    .then(report => console.log(JSON.stringify(report.issues.messages)))
"""


def written(folder, data, name, *options):
    source = folder / "in.geojson"
    source.write_bytes(data if isinstance(data, bytes) else json.dumps(data).encode())
    assert main([str(source), "-o", str(folder / name), *options]) == 0
    return folder / name


def box(x, y, width, depth):
    return polygon([[x, y], [x + width, y], [x + width, y + depth], [x, y + depth]])


def read_glb(path):
    """The document, and for each primitive its material and its attributes at each triangle."""
    data = path.read_bytes()
    length, size = struct.unpack_from("<II", data, 8)
    assert length == len(data)
    document, found = json.loads(data[20 : 20 + size]), []

    def array(number):
        accessor = document["accessors"][number]
        view = document["bufferViews"][accessor["bufferView"]]
        kind = {5126: "<f4", 5123: "<u2", 5125: "<u4"}[accessor["componentType"]]
        raw = data[28 + size + view["byteOffset"] :][: view["byteLength"]]
        return np.frombuffer(raw, kind).reshape(accessor["count"], -1)

    for node in document["nodes"]:
        for primitive in document["meshes"][node["mesh"]]["primitives"]:
            triangles = array(primitive["indices"]).reshape(-1, 3)
            own = {
                key: array(n)[triangles].astype(float) for key, n in primitive["attributes"].items()
            }
            own["POSITION"] += node["translation"]
            found.append((document["materials"][primitive["material"]], own))
    return document, found


def doubled_areas(triangles):
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])


@pytest.mark.parametrize("options", [[], TRIM])
def test_no_triangle_of_a_fan_in_the_obj_is_flat_or_turned_over(tmp_path, options):
    places = np.exp(1j * np.arange(12))[:, None] * (np.array(U_PLAN) @ (1, 1j) + 100)
    yards = [feature(polygon(np.c_[ring.real, ring.imag].tolist())) for ring in places]
    for data in (collection(*yards), SAMPLE.read_bytes()):
        for mesh in convert(tmp_path, data, *options)[0].values():
            for face in mesh.faces:
                areas = doubled_areas(mesh.vertices[[(face[0], *p) for p in pairwise(face[1:])]])
                normal = areas.sum(axis=0)
                assert (areas @ normal).min() > 1e-7 * np.linalg.norm(normal)


def test_a_glb_has_a_mesh_for_each_square_and_is_precise_far_away(tmp_path):
    houses = [box(x, 0, 12, 8) for x in (0, 20, 40)] + [box(900_000.123, 7000, 12, 8)]
    path = written(tmp_path, collection(*map(feature, houses)), "a.glb", "--pitch=45")
    document, primitives = read_glb(path)
    assert [node["name"] for node in document["nodes"]] == ["a", "a.001"]
    assert document["nodes"][1]["extras"] == {"coordinates": "metres", "origin": [0, 0]}
    far = np.concatenate([own["POSITION"] for _, own in primitives])
    far = far[far[:, 0, 0] > 1000] - (900_000.123, 0, -7000)
    assert far.min(axis=(0, 1)) == approx([0, 0, -8], abs=1e-4)
    assert far.max(axis=(0, 1)) == approx([12, 10, 0], abs=1e-4)
    hip = 8 * 4 / 2 * 4 + 8 * 8 * 4 / 3  # a prism and a pyramid
    assert (doubled_areas(far) * far[:, 0]).sum() / 6 == approx(12 * 8 * 6 + hip, rel=1e-5)


def test_a_glb_has_normals_linear_colours_and_uvs_in_metres(tmp_path):
    house = feature(polygon(U_PLAN), **{"roof:colour": "#ff8000"})
    _, primitives = read_glb(written(tmp_path, house, "a.glb"))
    for _, own in primitives:
        areas = doubled_areas(own["POSITION"])
        sizes = np.linalg.norm(areas, axis=1)
        assert own["NORMAL"][:, 0] == approx(areas / sizes[:, None], abs=1e-4)
        flat = doubled_areas(np.pad(own["TEXCOORD_0"], [(0, 0), (0, 0), (0, 1)]))
        assert -flat[:, 2] == approx(sizes, rel=1e-4)  # v runs down
    [roof] = [own for own, _ in primitives if own["name"] == "Roof #ff8000"]
    assert roof["pbrMetallicRoughness"]["baseColorFactor"] == approx([1, 0.2159, 0, 1], abs=1e-4)


@pytest.mark.skipif(
    not (shutil.which("node") and (VALIDATOR / "gltf-validator").is_dir()),
    reason="needs: npm install --prefix build gltf-validator",
)
def test_the_khronos_validator_has_no_complaint(tmp_path):
    # So many corners in one primitive need indices of 32 bits.
    crowd = collection(*(feature(box(x * 3, y * 3, 2, 1)) for x in range(65) for y in range(65)))
    for data, options in ((SAMPLE.read_bytes(), TRIM), (crowd, [])):
        glb = written(tmp_path, data, "Łódź.glb", *options).read_bytes()
        environment = os.environ | {"NODE_PATH": str(VALIDATOR)}
        printed = subprocess.check_output(["node", "-e", VALIDATE], input=glb, env=environment)
        assert [issue for issue in json.loads(printed) if issue["severity"] < 2] == []


@pytest.mark.parametrize("name", ["a.glb", "a.city.json", "a.svg"])
def test_the_size_of_a_chunk_changes_no_byte(tmp_path, monkeypatch, name):
    whole = written(tmp_path, SAMPLE.read_bytes(), name, *TRIM).read_bytes()
    monkeypatch.setattr(chunks, "CHUNK", 3)
    assert written(tmp_path, SAMPLE.read_bytes(), name, *TRIM).read_bytes() == whole


def test_the_plan_paints_what_is_higher_later(tmp_path):
    data = collection(
        feature(box(18, 18, 4, 4), name="tower", height=40),
        feature(box(1, 10, 2, 2), name="turret", height=12),  # the hall's slope is at 7.4 m there
        feature(box(0, 0, 40, 40), name="hall"),  # it rises from 6 m to 20 m
        feature(box(14, 20, 2, 2), name="kiosk", height=12),  # under the slope, which is at 16.5 m
    )
    titles = ElementTree.parse(written(tmp_path, data, "plan.svg")).iter(f"{SVG}title")
    assert [title.text for title in titles] == ["kiosk", "hall", "turret", "tower"]
