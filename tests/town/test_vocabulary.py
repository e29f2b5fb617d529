"""Tags in other wrappings, Overture's columns, a city's own, and `--field`."""

import json

import pytest
from maps import HOUSE, collection, convert, feature, polygon

from roofwright.town.read.columns.fields import Field, read_field_list

FLAT = ["--style", "flat"]
FROM_OSM = {"sources": [{"property": "", "dataset": "OpenStreetMap"}]}
SURVEY = {
    "bldg_type": "House",
    "num_story": 2,
    "avg_height": 24,
    "max_height": 30,
    "min_height": 14,
}


def span(tmp_path, properties, *options):
    [mesh] = convert(tmp_path, feature(polygon(HOUSE), **properties), *FLAT, *options)[0].values()
    return pytest.approx((mesh.vertices[:, 2].min(), mesh.vertices[:, 2].max()))


@pytest.mark.parametrize("column", ["tags", "other_tags", "all_tags", "ALL_TAGS"])
@pytest.mark.parametrize(
    "packed",
    [
        r'"note"=>"a \"b\",\"height\"=>\"1\" \\","height"=>"7' + "'" + r'6\""',
        '"height" => "2.286", "fixme" => NULL',
        json.dumps({"height": "7'6\""}),
        {"height": 2.286},
        [["height", "2.286"]],
        [{"key": "height", "value": "2.286"}],
    ],
)
def test_packed_tags(tmp_path, column, packed):
    assert span(tmp_path, {column: packed, "Height": 50}) == (0, 2.286)


@pytest.mark.parametrize("packed", ['{"height": "1', '"note"=>"x","height"=>"1', '"a"=>"b","hei'])
def test_packed_tags_that_are_cut_off_are_reported(tmp_path, packed):
    _, report = convert(tmp_path, feature(polygon(HOUSE), tags=packed))
    assert report["unread"][0]["reason"].startswith("tags")


@pytest.mark.parametrize("blank", ["nan", float("nan"), "None", "NULL", "<NA>", " "])
def test_an_empty_cell_that_was_written_as_text_is_no_tag(tmp_path, blank):
    house = feature(polygon(HOUSE), building="yes", height=blank, building_part=blank, name=blank)
    lawn = feature(polygon(HOUSE), building=blank, building_part=blank)
    objects, report = convert(tmp_path, collection(house, lawn))
    assert (list(objects), len(report["skipped"]), report["unread"]) == (["building_1"], 1, [])


@pytest.mark.parametrize(
    ("properties", "expected"),
    [
        ({"building": "yes", "building_l": "5", "building_m": "2"}, (6, 15)),
        ({"building": "yes", "building_l": "5", "building_m": "brick"}, (0, 15)),
        ({"building": "yes", "roof_shape": "gabled", "roof_heigh": "4"}, (0, 10)),
        ({"parcel": "A", "building_l": "5"}, (0, 6)),
    ],
)
def test_names_that_a_shapefile_cut_short(tmp_path, capsys, properties, expected):
    assert span(tmp_path, properties) == expected
    assert ("cut short" in capsys.readouterr().out) == ("building" in properties)


@pytest.mark.parametrize(
    ("properties", "expected"),
    [
        ({"num_floors": 5, "min_floor": 2}, (6, 15)),
        ({"num_floors": 1, "min_floor": 2}, (6, 9)),
        ({"has_parts": False, "height": 5, "min_height": 4}, (4, 9)),
        ({"has_parts": False, "height": 5, "min_height": 4, **FROM_OSM}, (4, 5)),
        ({"theme": "buildings", "class": "roof", "height": 5}, (4.8, 5)),
        ({"is_underground": False, "class": "garage"}, (0, 3)),
        ({"num_floors": 0}, (0, 6)),
        ({"class": "roof", "height": 5, "min_height": 4}, (4, 5)),
    ],
)
def test_overtures_heights(tmp_path, properties, expected):
    assert span(tmp_path, properties) == expected


@pytest.mark.parametrize(
    ("sources", "ridge"), [({}, {(0, 4), (12, 4)}), (FROM_OSM, {(6, 0), (6, 8)})]
)
def test_overtures_direction_is_the_ridges_unless_it_was_copied(tmp_path, sources, ridge):
    properties = {"num_floors": 2, "roof_shape": "gabled", "roof_direction": 90, "roof_height": 3}
    objects, report = convert(tmp_path, feature(polygon(HOUSE), **properties, **sources))
    assert {(x, y) for x, y, z in objects["building_1"].vertices.tolist() if z == 9} == ridge
    assert len(report["notes"]) == (not sources)


@pytest.mark.parametrize(
    "name",
    [{"names": {"primary": "Hall"}}, {"names": '{"primary": "Hall"}'}, {"names_primary": "Hall"}],
)
def test_overtures_names_colours_and_cellars(tmp_path, name):
    data = collection(
        feature(polygon(HOUSE), facade_color="#102030", **name),
        feature(polygon(HOUSE), is_underground=True),
        feature(polygon(HOUSE), theme="base", type="land_use"),
    )
    objects, _ = convert(tmp_path, data)
    assert list(objects) == ["Hall"]
    assert "wall_102030" in objects["Hall"].materials


@pytest.mark.parametrize(
    ("properties", "expected"),
    [
        (SURVEY, (0, 6)),
        ({**SURVEY, "num_floors": 3}, (0, 9)),
        ({"MIN_HEIGHT": 14, "MAX_HEIGHT": 30, "HEIGHT": 20}, (0, 20)),
        ({"min_height": 14, "parcel": "A"}, (0, 6)),
        ({**SURVEY, "building": "house"}, (0, 6)),
        ({"min_height": 14, "height": 20, "parcel": "A"}, (14, 20)),
        ({"min_height": 14, "building": "yes", "max_height": 3}, (14, 20)),
        ({"min_height": 14, "building:levels": 7, "est_height": 20}, (14, 21)),
    ],
)
def test_a_column_that_only_shares_a_tags_name_is_not_that_tag(tmp_path, properties, expected):
    assert span(tmp_path, properties) == expected


def test_a_surveys_roof_height_is_not_the_roofs_own(tmp_path):
    data = feature(polygon(HOUSE), roof_height=30, ground_height=21)
    [mesh] = convert(tmp_path, data, "--pitch", "45")[0].values()
    assert mesh.vertices[:, 2].max() == pytest.approx(10)


def test_the_summary_lists_the_columns_that_look_like_a_height(tmp_path, capsys):
    span(tmp_path, {**SURVEY, "height_source": "lidar", "weight": 3})
    said = capsys.readouterr().out
    assert "The column min_height was not taken" in said
    assert "avg_height, max_height, min_height, num_story. Name one with --field" in said
    span(tmp_path, {"b3_h_maaiveld": 1, "b3_h_max": 9})
    assert "such as height=b3_h_max" in capsys.readouterr().out
    span(tmp_path, {"HGT": 9}, "--field", "height=HGT")
    assert "--field" not in capsys.readouterr().out


@pytest.mark.parametrize(
    ("properties", "fields", "expected"),
    [
        ({"HGT": 100, "height": 5}, ["height=hgt:ft"], (0, 30.48)),
        ({"HGT": "9 m"}, ["height=HGT:ft"], (0, 9)),
        ({"HGT": None, "height": 5}, ["height=HGT"], (0, 5)),
        ({"height": 100}, ["height=height:ft"], (0, 30.48)),
        ({"tags": {"lidar:top": 7}}, ["height=lidar:top"], (0, 7)),
        ({"N": 4}, ["levels=N"], (0, 12)),
        (SURVEY, ["min_height=min_height", "height=max_height"], (14, 30)),
        ({"height": 5, "roof:height": 2, "roof:shape": "hip"}, ["wall_height=height"], (0, 7)),
    ],
)
def test_fields(tmp_path, properties, fields, expected):
    assert span(tmp_path, properties, *(f"--field={field}" for field in fields)) == expected


def test_the_walls_and_the_whole_height_leave_the_roof_its_own(tmp_path):
    data = feature(polygon(HOUSE), EAVE=4, RIDGE=11, LABEL="Barn")
    fields = ["--field=wall_height=EAVE", "--field=height=RIDGE", "--field=name=LABEL"]
    assert set(convert(tmp_path, data, *fields)[0]["Barn"].vertices[:, 2]) == {0, 4, 11}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (["tallness=HGT"], "there is no tag 'tallness'; choose from height"),
        (["HGT"], "is not TAG=COLUMN"),
        (["name=HGT:ft"], "takes no unit"),
        (["height=A", "height=B"], "two columns"),
    ],
)
def test_a_wrong_field(tmp_path, capsys, fields, message):
    with pytest.raises(SystemExit, match="2"):
        span(tmp_path, {}, *(f"--field={field}" for field in fields))
    assert message in capsys.readouterr().err


def test_a_field_whose_column_no_feature_has(tmp_path, capsys):
    convert(tmp_path, feature(polygon(HOUSE), HGT=3, USE="x"), "--field=height=HGT:yd", expect=1)
    said = capsys.readouterr().err
    assert "the column 'HGT:yd' that --field names; the columns are HGT, USE; units are" in said


def test_fields_in_one_line():
    assert read_field_list(" height=Max Height:ft name=A; levels = N,") == [
        Field("height", "Max Height", "ft"),
        Field("name", "A"),
        Field("building:levels", "N"),
    ]
