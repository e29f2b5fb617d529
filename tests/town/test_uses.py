"""Which polygons are buildings, and which buildings have walls."""

import math

import numpy as np
import pytest
import solids
from maps import BOW_TIE, HOUSE, collection, convert, feature, polygon
from roofs import volume

GABLE = {"roof:shape": "gabled"}


@pytest.mark.parametrize(
    ("tags", "reason"),
    [
        ({"landuse": "grass", "building": None}, "no building tag"),
        ({"amenity": "university", "height": 365}, "no building tag"),
        ({"building:part": "no"}, "no building tag"),
        ({"building": "no"}, "building=no"),
        ({"building": "yes", "location": "underground"}, "underground"),
        ({"building": "parking", "layer": "-1", "parking": "underground"}, "underground"),
        (
            {"building": "yes", "building:levels": 0, "building:levels:underground": 2},
            "underground",
        ),
        ({"building": "yes", "layer": "-1"}, None),
        ({"building": "yes", "layer": -1, "building:levels": 2, "level": -1}, None),
        ({"building": "yes", "building:levels:underground": 2}, None),
        ({"building": "no", "building:part": "yes"}, None),
    ],
)
def test_what_is_no_building_is_skipped_and_counted(tmp_path, capsys, tags, reason):
    other = feature(polygon([[x + 20, y] for x, y in HOUSE]), **tags)
    objects, report = convert(tmp_path, collection(other, feature(polygon(HOUSE), building="yes")))
    assert len(objects) == (1 if reason else 2)
    assert [reason in remark["reason"] for remark in report["skipped"]] == [True] * bool(reason)
    assert ("1 polygon skipped" in capsys.readouterr().out) == bool(reason)


@pytest.mark.parametrize(
    "tags", [{}, {"building": None}, {"BUILDING": "Old Hall"}, {"building": 7}]
)
def test_a_file_without_building_tags_builds_everything(tmp_path, tags):
    data = collection(feature(polygon(HOUSE), **tags), feature(polygon(HOUSE)))
    assert len(convert(tmp_path, data)[0]) == 2


def test_a_broken_lawn_is_no_failure(tmp_path):
    lawns = [feature(polygon(BOW_TIE)), feature(polygon([]))]
    convert(tmp_path, collection(feature(polygon(HOUSE), building="house"), *lawns))


def test_a_file_with_nothing_above_ground_says_so(tmp_path, capsys):
    convert(tmp_path, feature(polygon(HOUSE), location="underground"), expect=1)
    assert "on line 1, it is underground" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("tags", "floor", "top", "size"),
    [
        ({"building": "roof", "height": 5}, 4.8, 5, 96 * 0.2),
        ({"building": "carport"}, 2.8, 3, 96 * 0.2),
        ({"building": "roof", "building:levels": 0}, 2.8, 3, 96 * 0.2),
        ({"building": "roof", "building:levels": 2}, 5.8, 6, 96 * 0.2),
        ({"building": "roof", "min_height": 4, "height": 5}, 4, 5, 96),
        ({"building": "roof", "min_height": 4, "height": 5, **GABLE}, 4, 5, 48),
        ({"building": "roof", "height": 6, "roof:height": 2, **GABLE}, 3.8, 6, 96 * 1.2),
        ({"building:levels": 0, "roof:height": 3, **GABLE}, 0, 3, 144),
        ({"building:levels": 0, "height": 7, **GABLE}, 0, 7, 336),
        ({"building:levels": 2, "building:min_level": 2, "roof:levels": 1, **GABLE}, 6, 9, 144),
        ({"building:levels": 2, "building:min_level": 2, "roof:shape": "flat"}, 6, 6.2, 96 * 0.2),
        ({"building": "garage", "roof:shape": "flat"}, 0, 3, 288),
        ({"building": "shed", "building:levels": 2, "roof:shape": "flat"}, 0, 6, 576),
        ({"levels": 0, "roof:shape": "flat"}, 0, 6, 576),
    ],
)
def test_walls(tmp_path, tags, floor, top, size):
    [mesh] = convert(tmp_path, feature(polygon(HOUSE), **tags))[0].values()
    heights = mesh.vertices[:, 2]
    assert (heights.min(), heights.max()) == pytest.approx((floor, top), abs=0.003)
    assert volume(mesh) == pytest.approx(size, rel=0.003)


@pytest.mark.parametrize("options", [[], ["--overhang=.4"], ["--overhang=.4", "--thickness=.2"]])
@pytest.mark.parametrize("tags", [{"building": "roof"}, {"building:levels": 0}])
def test_a_roof_without_walls_is_closed_in_any_shape(tmp_path, tags, options):
    shapes = ["flat", "hipped", "gabled", "skillion", "butterfly", "sawtooth", "dome"]
    data = [feature(polygon(HOUSE), **tags, roof_shape=shape, height=5) for shape in shapes]
    for mesh in convert(tmp_path, data, *options)[0].values():
        assert solids.shell_faults(mesh) == []
        assert options or mesh.vertices[:, 2].max() == pytest.approx(5)


def test_an_angle_that_does_not_fit_is_reported(tmp_path):
    _, report = convert(tmp_path, feature(polygon(HOUSE), height=5, **{"roof:angle": 60}))
    assert report["unread"][0]["reason"] == "roof:angle=60 does not fit under height=5"


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(("point", "run"), [("S", 8), ("SE", 8), ("east", 12), ("WSW", 12)])
def test_a_compass_point_names_the_nearest_wall_and_no_cut_corner(tmp_path, point, run, way):
    cos, sin = math.cos(math.radians(20)), math.sin(math.radians(20))
    ring = np.array([[0, 0], [11.5, 0], [12, 0.3], [12, 8], [0, 8]]) @ [[cos, sin], [-sin, cos]]
    tags = {"roof:shape": "skillion", "roof:direction": point, "roof:angle": 45}
    [mesh] = convert(tmp_path, feature(polygon(ring.tolist()[::way]), **tags))[0].values()
    assert mesh.vertices[:, 2].max() == pytest.approx(6 + run)
