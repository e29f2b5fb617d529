"""GeoJSON as people have it, and files that are broken."""

import json
import math
import unicodedata

import numpy as np
import pytest
from maps import BOW_TIE, HOUSE, SAMPLE, collection, convert, feature, polygon
from roofs import volume

from roofwright.town.read.formats import packing, scanner

TEXT = SAMPLE.read_text("utf-8")
ONE = feature(polygon(HOUSE))
HOUSE_VOLUME = 12 * 8 * 6 + (4 * 16 + 64 * 4 / 3) * math.tan(math.radians(35))


@pytest.mark.parametrize(
    "data",
    [
        collection(ONE),
        ONE,
        polygon(HOUSE),
        [ONE],
        "\x1e" + json.dumps(ONE) + "\n",
        polygon(HOUSE[::-1]),
        polygon(HOUSE[:-1]),
        polygon([[*point, 310.5] for point in HOUSE]),
        polygon([[str(x), str(y)] for x, y in HOUSE]),
        {"type": "MultiPolygon", "coordinates": [[HOUSE]]},
        {"type": "GeometryCollection", "geometries": [polygon(HOUSE)]},
        {
            "Features": [
                {"Geometry": {"TYPE": "POLYGON", "Coordinates": [HOUSE]}, "properties": None}
            ]
        },
    ],
    ids=range(12),
)
def test_every_wrapping_gives_the_same_house(tmp_path, data):
    [house] = convert(tmp_path, data)[0].values()
    assert volume(house) == pytest.approx(HOUSE_VOLUME)


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-be"),
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", "\r"),
        unicodedata.normalize("NFD", TEXT),
        json.dumps(json.loads(TEXT), indent="\t", sort_keys=True),
        "".join(json.dumps(one) + "\n" for one in json.loads(TEXT)["features"]),
    ],
    ids=[
        "bom",
        "utf-16",
        "utf-16 without a mark",
        "crlf",
        "cr",
        "nfd",
        "indented",
        "a feature a line",
    ],
)
def test_the_sample_saved_another_way_is_the_same_town(tmp_path, data):
    convert(tmp_path, TEXT)
    expected = (tmp_path / "out.obj").read_bytes()
    convert(tmp_path, data)
    assert (tmp_path / "out.obj").read_bytes() == expected


def test_points_lines_and_null_geometry_are_skipped_and_counted(tmp_path, capsys):
    line = {"type": "LineString", "coordinates": HOUSE}
    point = {"type": "Point", "coordinates": [1, 1]}
    objects, report = convert(tmp_path, collection(feature(point), ONE, feature(line), feature()))
    assert list(objects) == ["building_2"]
    assert [remark["feature"] for remark in report["ignored"]] == [1, 3, 4]
    assert "1 building, 3 features without a polygon skipped" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("geometry", "reason"),
    [
        (polygon(BOW_TIE), "the outline crosses itself near (2"),
        (polygon([[0, 0], [1, 1], [0, 0]]), "no area"),
        (polygon([[0, 0], [1, math.nan], [1, 0]]), "not a finite number"),
        (polygon([[0, 0], [1, None], [1, 0]]), "not a finite number"),
        (polygon(*HOUSE), "not rings"),
        (polygon([[0, 5, 0, 5], [9, 5, 0, 5], [9, 5, 9, 5]]), "not rings"),
        (polygon([]), "not rings"),
        ({"type": "Circle", "coordinates": [0, 0]}, "no type"),
    ],
)
def test_a_bad_feature_is_reported_with_its_line_and_the_rest_is_built(tmp_path, geometry, reason):
    lines = json.dumps(ONE) + "\n\n" + json.dumps(feature(geometry, name="Bad"))
    objects, report = convert(tmp_path, lines, expect=3)
    [failed] = report["failed"]
    assert (len(objects), failed["feature"], failed["line"], failed["name"]) == (1, 2, 3, "Bad")
    assert reason in failed["reason"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "no features"),
        (collection(), "no features"),
        (TEXT[:-40], "line 15, column"),
        (TEXT[:-4], "ends too early"),
        (TEXT.replace('"Church",', '"Church"'), "line 3, column 53: expected ',' delimiter"),
        (TEXT.encode("cp1252"), "line 8: the text is not utf-8"),
        ("name;height\n", "line 1, column 1: expected a GeoJSON object"),
        ({"rows": []}, "not GeoJSON"),
        ({"features": 3}, "not a list"),
        ("<?xml version='1.0'?>", "XML"),
        (b"PK\x03\x04", "zip"),
        ("\n" + "[" * 1_000_000, "line 2: brackets are nested more than 64 deep"),
        (feature({"type": "Point", "coordinates": [1, 1]}), "no usable polygon"),
        (polygon(BOW_TIE), "no polygon could be built; on line 1, the outline crosses itself"),
    ],
    ids=range(14),
)
def test_a_broken_file_names_the_cause_and_the_line(tmp_path, capsys, data, message):
    assert convert(tmp_path, data, expect=1)[0] is None
    assert message in capsys.readouterr().err


@pytest.mark.parametrize("block", [7, 8, 1000])
def test_brackets_and_quotes_in_a_name_are_no_nesting(tmp_path, monkeypatch, block):
    monkeypatch.setattr(packing, "BLOCK", block)
    objects, _ = convert(tmp_path, feature(polygon(HOUSE), name='\\"\\' + "[" * 99))
    assert list(objects) == ['_"_' + "[" * 99]


@pytest.mark.parametrize("block", [5, 64, 333])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_blocks_may_end_anywhere(tmp_path, monkeypatch, capsys, block, encoding):
    data = TEXT.replace("\n", "\r\n").replace("{", '{"size": 1.5e3, ', 1)
    expected = convert(tmp_path, data)[1], (tmp_path / "out.obj").read_bytes()
    monkeypatch.setattr(packing, "BLOCK", block)
    found = convert(tmp_path, data.encode(encoding))[1], (tmp_path / "out.obj").read_bytes()
    assert found == expected
    convert(tmp_path, data.replace('"Church",', '"Church"').encode(encoding), expect=1)
    assert "line 3, column 53: expected ',' delimiter" in capsys.readouterr().err


def test_a_feature_over_the_limit_is_refused(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(packing, "BLOCK", 100)
    monkeypatch.setattr(scanner, "MAX_VALUE", 1000)
    convert(tmp_path, collection(*[ONE] * 20))
    convert(tmp_path, collection(feature(polygon(HOUSE), note="x" * 2000)), expect=1)
    assert "one feature is longer than 1,000 characters" in capsys.readouterr().err


@pytest.mark.parametrize("longitude", [8.4, -70, 179.99995])
def test_degrees_become_true_metres(tmp_path, longitude):
    """At latitude 60° a degree is 55,800 m east and 111,412 m north on WGS 84."""
    ring = [[(longitude + x / 55_800 + 180) % 360 - 180, 60 + y / 111_412] for x, y in HOUSE]
    options = ["--coordinates", "lonlat"] * (longitude > 179)
    objects, report = convert(tmp_path, polygon(ring), *options)
    corners = objects["building_1"].vertices[:4, :2]
    assert corners - corners[0] == pytest.approx(np.array(HOUSE[:4]), abs=1e-3)
    assert report["origin"] == pytest.approx([longitude, 60], abs=1e-5)


def test_projected_coordinates_move_to_the_origin_and_the_offset_is_kept(tmp_path):
    objects, report = convert(
        tmp_path, polygon([[x + 456_000.25, y + 5_430_000] for x, y in HOUSE])
    )
    assert (report["coordinates"], report["origin"]) == ("metres", [456_000, 5_430_000])
    assert objects["building_1"].vertices[0].tolist() == [0.25, 0, 6]
    assert "offset x 456000, y 5430000" in (tmp_path / "out.obj").read_text()


def test_web_mercator_is_scaled_to_true_metres(tmp_path):
    north = 6_378_137 * math.log(math.tan(math.radians(75)))  # latitude 60°, where it doubles
    ring = [[2 * x, north + 2 * y] for x, y in HOUSE]
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}
    [house] = convert(tmp_path, collection(feature(polygon(ring)), crs=crs))[0].values()
    assert np.ptp(house.vertices, axis=0)[:2] == pytest.approx([12, 8], rel=3e-3)


def test_coordinates_that_could_be_either_name_the_option(tmp_path, capsys):
    model = polygon([[x / 100, y / 100] for x, y in HOUSE])
    convert(tmp_path, model, expect=1)
    assert "degrees or metres; say which with --coordinates" in capsys.readouterr().err
    [house] = convert(tmp_path, model, "--coordinates", "metres")[0].values()
    assert np.ptp(house.vertices[:, 0]) == pytest.approx(0.12)
