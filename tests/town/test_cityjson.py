"""CityJSON, judged by its published schema, by cjio and by geometry."""

import gzip
import json
import subprocess
import sys
from collections import Counter
from importlib.util import find_spec
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import shapely
import solids
from maps import HOUSE, SAMPLE, collection, feature, polygon
from pytest import approx

from roofwright.cli import formats
from roofwright.cli.main import main

jsonschema = pytest.importorskip("jsonschema")
pyproj = pytest.importorskip("pyproj")

SCHEMA = Path(__file__).with_name("cityjson") / "schema.json.gz"
# For a process of its own: importing cjio makes the json module round every float.
CJIO = """
import json, sys
from cjio import cityjson
read = cityjson.reader(open(sys.argv[1], encoding="utf-8"))
read.get_info(long=True)
spare = read.remove_duplicate_vertices() + read.remove_orphan_vertices()
print(json.dumps([spare, len(read.j["CityObjects"]), read.calculate_bbox()]))
"""
TRIM = ["--overhang", "0.4", "--thickness", "0.15"]


def model_of(folder, data, *options):
    source, target = folder / "in.geojson", folder / "town.city.json"
    source.write_bytes(data if isinstance(data, bytes) else json.dumps(data).encode())
    assert main([str(source), "-o", str(target), *options]) == 0
    return json.loads(target.read_text("utf-8"), parse_constant=pytest.fail)


def vertices_of(model):
    return (
        np.array(model["vertices"]) * model["transform"]["scale"] + model["transform"]["translate"]
    )


def solids_of(model):
    for key, own in model["CityObjects"].items():
        for solid in own.get("geometry", []):
            assert (solid["type"], solid["lod"]) == ("Solid", "2")
            [shell], [values] = solid["boundaries"], solid["semantics"]["values"]
            surfaces = [solid["semantics"]["surfaces"][value]["type"] for value in values]
            yield key, [ring for [ring] in shell], surfaces


def areas_of(model):
    """Of each type of surface in each solid."""
    vertices, found = vertices_of(model), {}
    for key, faces, surfaces in solids_of(model):
        found[key] = Counter()
        for face, surface in zip(faces, surfaces, strict=True):
            found[key][surface] += np.linalg.norm(solids.normal(vertices[face])) / 2
    return found


def moved(ring, x, y):
    return np.add(ring, (x, y)).tolist()


def named(code):
    return {"type": "name", "properties": {"name": code}}


@pytest.mark.skipif(not find_spec("cjio"), reason="needs cjio")
def test_the_schema_and_cjio_accept_it(tmp_path):
    pair = {"type": "MultiPolygon", "coordinates": [[HOUSE], [moved(HOUSE, 20, 0)]]}
    validator = jsonschema.Draft7Validator(json.loads(gzip.decompress(SCHEMA.read_bytes())))
    for data, count in ((feature(pair, owner="A"), 3), (SAMPLE.read_bytes(), None)):
        model = model_of(tmp_path, data)
        validator.validate(model)
        words = [sys.executable, "-c", CJIO, tmp_path / "town.city.json"]
        spare, objects, box = json.loads(subprocess.check_output(words))
        assert (spare, objects) == (0, count or objects)
        assert box == approx(model["metadata"]["geographicalExtent"], abs=1e-6, rel=0)


def test_each_surface_has_its_type_and_colour(tmp_path):
    data = collection(
        feature(polygon(HOUSE), name="house", **{"roof:shape": "flat", "roof:colour": "#ff0000"}),
        feature(polygon(moved(HOUSE, 20, 0)), name="bridge", min_height=4, height=12),
    )
    model = model_of(tmp_path, data, "--overhang", "0.5", "--thickness", "0.2")
    areas = areas_of(model)
    assert areas["house"] == approx(
        {
            "RoofSurface": 13 * 9,
            "OuterCeilingSurface": 13 * 9 - 12 * 8,
            "WallSurface": 40 * 6 + 44 * 0.2,
            "GroundSurface": 12 * 8,
        }
    )
    assert "GroundSurface" not in areas["bridge"]
    [slots] = model["CityObjects"]["house"]["geometry"][0]["material"]["colour"]["values"]
    roof = slots[next(solids_of(model))[2].index("RoofSurface")]
    assert model["appearance"]["materials"][roof]["diffuseColor"] == [1, 0, 0]


def test_a_building_on_a_hill_still_has_a_ground(tmp_path):
    model = model_of(tmp_path, feature(polygon(HOUSE), z=712.3), "--elevation", "z")
    assert model["metadata"]["geographicalExtent"][:5] == approx([0, 0, 712.3, 12, 8])
    assert next(iter(areas_of(model).values()))["GroundSurface"] == approx(96)


def test_the_polygons_of_a_feature_are_parts_of_one_building(tmp_path):
    pair = {"type": "MultiPolygon", "coordinates": [[HOUSE], [moved(HOUSE, 20, 0)]]}
    attributes = {"name": "farm", "built": 1890, "note": 'Łódź "}\n', "more": {"a": [1.5, True]}}
    other = feature(polygon(moved(HOUSE, 40, 0)), name="farm", area=float("nan"), odd="\ud800")
    objects = model_of(tmp_path, collection(feature(pair, **attributes), other))["CityObjects"]
    children = ["farm-1", "farm-2"]
    assert list(objects) == ["farm", *children, "farm.2"]
    assert objects["farm"] == {"type": "Building", "attributes": attributes, "children": children}
    assert {(objects[c]["type"], *objects[c]["parents"]) for c in children} == {
        ("BuildingPart", "farm")
    }
    assert objects["farm.2"]["attributes"] == {"name": "farm", "area": None, "odd": "?"}


def test_parts_that_name_their_building_become_its_children(tmp_path):
    tower = polygon([[0, 0], [4, 0], [4, 8], [0, 8]])
    data = collection(
        feature(tower, id="tower", building_id="church", height=30, type="building_part"),
        feature(polygon(HOUSE), id="church", has_parts=True, height=9, type="building"),
    )
    objects = model_of(tmp_path, data)["CityObjects"]
    [parent] = [own for own in objects.values() if own["type"] == "Building"]
    heights = [objects[key].get("attributes", {}).get("height") for key in parent["children"]]
    assert (parent["attributes"]["height"], heights) == (9, [30, None])


@pytest.mark.parametrize(
    ("code", "corner", "size", "epsg", "height"),
    [
        ("EPSG:2154", (652_000.123, 6_862_000.456), 1, 2154, 6),
        ("EPSG:2263", (987_000.5, 211_000.25), 3, 2263, 6 / 0.3048006),
        ("EPSG:3857", (1_235_000, 6_024_000), 1, 32632, 6),
        ("EPSG:3395", (1_235_000, 6_024_000), 1, 32632, 6),
        ("ESRI:102718", (987_000, 211_000), 3, None, None),
        ("OGC:CRS84", (151.2, -33.87), 1e-5, 32756, 6),
        ("OGC:CRS84", (0, -88), 1e-5, 5042, 6),
    ],
)
def test_corners_lie_where_the_map_has_them(tmp_path, capsys, code, corner, size, epsg, height):
    ring = np.array(HOUSE) * size + corner
    data = collection(feature(polygon(ring.tolist())), crs=named(code))
    model = model_of(tmp_path, data, "--style", "flat")
    prefix, _, found = model["metadata"]["referenceSystem"].rpartition("/")
    assert (prefix, int(found)) == ("https://www.opengis.net/def/crs/EPSG/0", epsg or int(found))
    assert f"The CityJSON is in EPSG:{found}" in capsys.readouterr().out
    expected = pyproj.Transformer.from_crs(code, int(found), always_xy=True).transform(*ring.T)
    gaps = np.linalg.norm(vertices_of(model)[:, None, :2] - np.transpose(expected), axis=2)
    assert max(gaps.min(axis=0).max(), gaps.min(axis=1).max()) < 0.001
    assert not height or vertices_of(model)[:, 2].max() == approx(height, abs=0.001)


@pytest.mark.parametrize("longitude", [11.09, 179.99995])
def test_without_pyproj_degrees_stay(tmp_path, monkeypatch, capsys, longitude):
    ring = np.array(HOUSE) * 1e-5 + (longitude, 47.49)
    ring[:, 0] = (ring[:, 0] + 180) % 360 - 180
    projected = model_of(tmp_path, polygon(ring.tolist()), "--coordinates", "lonlat")
    monkeypatch.setattr(formats, "find_spec", lambda _: None)
    model = model_of(tmp_path, polygon(ring.tolist()), "--coordinates", "lonlat")
    assert "in degrees, latitude first (EPSG:4326)" in capsys.readouterr().out
    # In the order of the systems' own axes, as cjio does it.
    codes = [own["metadata"]["referenceSystem"].rpartition("/")[2] for own in (model, projected)]
    found = pyproj.Transformer.from_crs(*map(int, codes)).transform(*vertices_of(model).T)
    assert np.transpose(found) == approx(vertices_of(projected), abs=0.002, rel=0)


def test_a_map_of_two_continents_stays_in_degrees(tmp_path, capsys):
    rings = [moved(np.array(HOUSE) * 1e-5, x, 40) for x in (-3, 50)]
    model = model_of(tmp_path, collection(*(feature(polygon(ring)) for ring in rings)))
    assert model["metadata"]["geographicalExtent"][:2] == approx([40, -3])
    assert "no zone of UTM holds" in capsys.readouterr().out


@pytest.mark.parametrize("options", [[], TRIM])
def test_rounding_leaves_every_solid_closed_and_every_face_an_area(tmp_path, options):
    rng, plans = np.random.default_rng(0), []
    for gap in np.geomspace(1e-4, 1e-2, 12):
        plans.append([np.array([[0, 0], [8, 0], [8, 8 + gap], [0, 8 + gap]])])  # a tiny ridge
        plans.append([np.array([[0, 0], [4, 0], [4, -gap], [9, -gap], [9, 6], [0, 6]])])
    plans.append([np.array(HOUSE), np.array([[6, 0], [4, 3], [8, 3]])])  # the rings touch
    plans.append([np.array(HOUSE) * 1e-4])  # a millimetre wide
    features = []
    for index, rings in enumerate(plans):
        turn = np.exp(1j * rng.uniform(0, 6))
        placed = [ring @ (1, 1j) * turn + 30 * index for ring in rings]
        features.append(feature(polygon(*(np.c_[p.real, p.imag].tolist() for p in placed))))
    model = model_of(tmp_path, collection(*features), *options)
    points = np.array(model["vertices"])
    assert len(np.unique(points, axis=0)) == len(points)
    assert len(list(solids_of(model))) == len(plans)
    for key, faces, _ in solids_of(model):
        assert set(solids.sides(faces).values()) == {1}, key
        assert solids.rim(SimpleNamespace(faces=faces)) == [], key
        for face in faces:
            normal = solids.normal(points[face])
            assert len(set(face)) == len(face) and normal.any(), key
            flat = shapely.Polygon(np.delete(points[face], abs(normal).argmax(), 1))
            assert flat.is_valid or key == f"building {len(plans)}", key
