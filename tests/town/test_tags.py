"""OpenStreetMap's tags, as they are typed."""

import math

import pytest
from maps import HOUSE, convert, feature, polygon
from roofs import volume

from roofwright.town import buildings
from roofwright.town.read import values


def house(tmp_path, tags, *options):
    objects, report = convert(tmp_path, feature(polygon(HOUSE), **tags), *options)
    return objects["building_1"], report


def levels(mesh):
    return sorted({round(z, 4) for z in mesh.vertices[:, 2].tolist()})


@pytest.mark.parametrize(
    ("typed", "metres"),
    [
        (9, 9), ("9 m", 9), ("9M", 9), (" 2,5 ", 2.5), ("2.5\xa0m", 2.5), (".5", 0.5), ("1e1", 10),
        ("30'", 9.144), ("30 ft", 9.144), ("7'6\"", 2.286), ("250 cm", 2.5),
    ],
)  # fmt: skip
def test_lengths(typed, metres):
    assert values.length(typed) == pytest.approx(metres)


@pytest.mark.parametrize("typed", ["tall", "9;12", "9-12", "1.234,5", "9 yards", True, [9], "nan"])
def test_lengths_that_are_not_guessed_at(typed):
    with pytest.raises(ValueError, match=r"^$"):
        values.length(typed)


def test_bearings_and_colours():
    typed = ["NE", "north-west", "ssw", "South", "85,5°", 270, "-90"]
    assert [values.bearing(word) for word in typed] == [45, 315, 202.5, 180, 85.5, 270, -90]
    typed = ["#AAAAAA", "#f00", "light_grey", "Red"]
    assert [values.colour(word)[:2] for word in typed] == [
        (170, 170),
        (255, 0),
        (211, 211),
        (255, 0),
    ]


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ({}, [0, 6, 6 + 4 * math.tan(math.radians(35))]),
        ({"height": "10 m", "roof:height": "3"}, [0, 7, 10]),
        ({"height": 10, "roof:angle": "45°"}, [0, 6, 10]),
        ({"height": 5, "roof:angle": 45}, [0, 1, 5]),
        ({"height": 4, "roof:angle": 45}, [0, 0.002, 4]),
        ({"height": 3, "roof:angle": 45}, [0, 1.5, 3]),
        ({"height": 4, "roof:height": 9}, [0, 0.05, 4]),
        ({"building:levels": "3", "roof:levels": "1"}, [0, 9, 12]),
        ({"min_height": 4, "height": 12, "roof:height": 2}, [4, 10, 12]),
        ({"building:min_level": 1, "building:levels": 2, "roof:shape": "flat"}, [3, 6]),
        ({"height": 5, "roof:height": 0}, [0, 5]),
        ({"tags": {"height": 10, "roof:height": 3}}, [0, 7, 10]),
        ({"HEIGHT": 10, "roof_height": 3, "min_height": None}, [0, 7, 10]),
        ({"other_tags": '"height"=>"10","roof:height"=>"3"'}, [0, 7, 10]),
    ],
)
def test_heights(tmp_path, tags, expected):
    assert levels(house(tmp_path, tags)[0]) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("tags", "options"),
    [({"height": 4}, []), ({"height": 4, "roof:height": 9}, ["--thickness", "0.2"])],
)
def test_a_roof_that_is_too_high_is_built_only_once(tmp_path, monkeypatch, tags, options):
    built, build_roofs = [], buildings.build_roofs

    def counted(footprints, **options):
        built.extend(footprints)
        return build_roofs(footprints, **options)

    monkeypatch.setattr(buildings, "build_roofs", counted)
    assert levels(house(tmp_path, tags, *options)[0])[-1] == 4
    assert len(built) == 1


def test_a_given_height_includes_the_roofs_thickness(tmp_path):
    assert levels(house(tmp_path, {"height": 10}, "--thickness", "0.3")[0])[-1] == 10


@pytest.mark.parametrize(
    ("tags", "top"),
    [
        ({"roof:shape": "Gabled"}, {(0, 4), (12, 4)}),
        ({"roof:shape": "gabled", "roof:orientation": "across"}, {(6, 0), (6, 8)}),
        ({"roof:shape": "gabled", "roof:direction": "E"}, {(6, 0), (6, 8)}),
        ({"roof:shape": "gabled", "roof:direction": "175"}, {(0, 4), (12, 4)}),
        ({"roof:shape": "skillion", "roof:direction": "N"}, {(0, 0), (12, 0)}),
        ({"roof:shape": "skillion", "roof:direction": "45"}, {(0, 0)}),
        ({"roof:shape": "skillion", "roof:direction": "NE"}, {(0, 0), (12, 0)}),
        ({"roof:shape": "skillion", "roof:direction": "ENE"}, {(0, 0), (0, 8)}),
        ({"roof:shape": "pyramidal"}, {(6, 4)}),
        ({"roof:shape": "side_hipped", "roof:direction": "W"}, {(4, 4), (12, 4)}),
        ({"roof:shape": "side_hipped", "roof:direction": "N"}, {(6, 0), (6, 2)}),
        ({"roof:shape": "cross_gabled"}, {(0, 4), (6, 4), (12, 4), (6, 0), (6, 8)}),
        ({"roof:shape": "butterfly"}, {(0, 0), (12, 0), (0, 8), (12, 8)}),
    ],
)
def test_shapes_and_directions(tmp_path, tags, top):
    mesh, _ = house(tmp_path, {**tags, "roof:height": 3})
    assert {(x, y) for x, y, z in mesh.vertices.tolist() if z == 9} == top


@pytest.mark.parametrize(
    ("tags", "roof"),
    [
        ({"roof:shape": "saltbox"}, 12 * (8 / 3 * 2.25 + 16 / 3 * 1.5)),
        ({"roof:shape": "side_half-hipped"}, 144 - 0.35**3 * 8 * 4 * 3 / 6),
        ({"roof:shape": "sawtooth"}, 144),
    ],
)
def test_the_rarer_shapes_are_built_as_they_are(tmp_path, tags, roof):
    mesh, report = house(tmp_path, {**tags, "roof:height": 3})
    assert volume(mesh) == pytest.approx(96 * 6 + roof, abs=0.01)
    assert report["approximated"] == []


def test_the_teeth_over_a_large_hall_are_no_higher_than_over_a_small_one(tmp_path):
    hall = polygon([[0, 0], [100, 0], [100, 54], [0, 54]])
    objects, _ = convert(tmp_path, feature(hall, roof_shape="sawtooth"))
    assert levels(objects["building_1"]) == [0, 6, 8.5]
    assert len({y for _, y, z in objects["building_1"].vertices.tolist() if z == 8.5}) == 10


def test_a_dome_with_a_hole_is_one_dome_cut_through(tmp_path):
    square, hole = [[0, 0], [8, 0], [8, 8], [0, 8]], [[3, 3], [5, 3], [5, 5], [3, 5]]
    objects, _ = convert(tmp_path, feature(polygon(square, hole), roof_shape="dome"))
    above = objects["building_1"].vertices[objects["building_1"].vertices[:, 2] > 6] - (4, 4, 6)
    runs = abs(above[:, :2]).max(axis=1)
    assert (runs**2 + above[:, 2] ** 2) ** 0.5 == pytest.approx(4, abs=0.01)
    assert runs.min() == 1


def test_a_shape_that_we_lack_takes_the_nearest_style(tmp_path, capsys):
    mesh, report = house(tmp_path, {"roof:shape": "gabled_row", "roof:height": 3})
    assert volume(mesh) == pytest.approx(96 * 7.5)
    assert "GABLE" in report["approximated"][0]["reason"]
    assert "1 roof in the nearest style" in capsys.readouterr().out


def test_a_value_that_makes_no_sense_is_reported_and_left_out(tmp_path):
    mesh, report = house(tmp_path, {"height": "-3", "roof:colour": "reddish", "roof:shape": "flat"})
    assert levels(mesh) == [0, 6]
    assert [remark["reason"].split("=")[0] for remark in report["unread"]] == [
        "height",
        "roof:colour",
    ]


def test_colours_become_materials(tmp_path):
    mesh, _ = house(tmp_path, {"roof:colour": "red", "building:color": "#102030"})
    assert {"roof_ff0000", "wall_102030"} <= mesh.materials
    assert "newmtl roof_ff0000\nKd 1.0000 0.0000 0.0000" in (tmp_path / "out.mtl").read_text()


def test_options_are_the_defaults(tmp_path):
    mesh, _ = house(tmp_path, {}, "--style", "gable", "--pitch", "45", "--wall-height", "2,5")
    assert volume(mesh) == pytest.approx(96 * 4.5)
