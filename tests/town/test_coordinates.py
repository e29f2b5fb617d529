"""Coordinate systems, the box and elevation."""

import pickle
import sys

import numpy as np
import pytest
from map_files import all_areas, box, named, notes, saved, town_in
from maps import HOUSE, collection, convert, feature, polygon
from pytest import approx

from roofwright.cli.maps.proj import looked_up
from roofwright.town.errors import MapError

FEET = polygon(box(1_000_000, 200_000, 1_000_040, 200_020))  # in Queens, by EPSG:2263


@pytest.fixture
def without_pyproj(monkeypatch):
    looked_up.cache_clear()
    monkeypatch.setitem(sys.modules, "pyproj", None)


def house_in(crs, lon, lat):
    """12 m east by 8 m north on the ellipsoid."""
    pyproj = pytest.importorskip("pyproj")
    steps = [(np.degrees(np.arctan2(x, y)), np.hypot(x, y)) for x, y in HOUSE]
    places = [pyproj.Geod(ellps="WGS84").fwd(lon, lat, *step)[:2] for step in steps]
    convert = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform
    return [list(convert(*place)) for place in places]


@pytest.mark.parametrize(
    ("crs", "lon", "lat", "system"),
    [
        ("EPSG:2263", -73.9, 40.7, "feet"),
        ("ESRI:102718", -73.9, 40.7, "feet"),
        ("EPSG:2154", 3, 46, "metres"),
        ("EPSG:31467", 9, 50, "metres"),  # north first by definition
        ("EPSG:7415", 5.4, 52, "metres"),  # with heights
        ("EPSG:3395", 25, 60, "projected"),
        ("EPSG:3034", 10, 50, "projected"),  # 3% short there
        ("EPSG:3413", 30, 70, "projected"),  # true to scale, but turned
        ("EPSG:5513", 15, 50, "projected"),  # south and west, so mirrored
        ("EPSG:2048", 19, -33, "projected"),  # west and south
        ("EPSG:4807", 2, 48, "lonlat"),  # in grads from Paris
        ("EPSG:3857", 25, 60, "mercator"),
    ],
)
def test_a_named_system_gives_true_metres(tmp_path, crs, lon, lat, system):
    ring = house_in(crs, lon, lat)
    town = town_in(saved(tmp_path, collection(feature(polygon(ring)), crs=named(crs))))
    [lot] = town.lots
    assert lot.rings[0] - lot.rings[0][0] == approx(np.array(HOUSE[:4]), abs=0.04)
    assert (town.projection.system, town.log.notes) == (system, [])
    assert town.projection.crs == crs.replace("ESRI:102718", "EPSG:2263")
    assert lot.mapped[0].tolist() == ring[:4]
    assert pickle.loads(pickle.dumps(town.projection)).to_metres(lot.mapped[0]) == approx(
        lot.rings[0]
    )


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (FEET | {"crs": named("urn:ogc:def:crs:EPSG:6.6:2263")}, []),
        (collection(feature(FEET | {"crs": named("EPSG:2263")})), []),
        (collection(feature(FEET)) | {"crs": {"type": "EPSG", "properties": {"code": 2263}}}, []),
        (collection(feature(FEET), crs="http://www.opengis.net/def/crs/EPSG/0/2263"), []),
        ({"rings": FEET["coordinates"], "spatialReference": {"wkid": 1, "latestWkid": 2263}}, []),
        (FEET | {"crs": named("EPSG:3857")}, ["--coordinates", "epsg:2263"]),
        (FEET | {"crs": named("EPSG:2263")}, ["--coordinates", "feet"]),
    ],
    ids=range(7),
)
def test_every_way_of_naming_a_system(tmp_path, data, options):
    pytest.importorskip("pyproj")
    town = town_in(saved(tmp_path, data), *options)
    assert np.ptp(town.lots[0].rings[0], axis=0) == approx([12.192, 6.096], abs=1e-4)
    assert town.projection.crs == "EPSG:2263"


@pytest.mark.parametrize(("crs", "lon", "lat"), [("EPSG:3006", 15, 60), ("EPSG:4326", 139, 35)])
def test_north_comes_first_where_nothing_else_is_possible(tmp_path, crs, lon, lat):
    ring = house_in(crs, lon, lat)
    town = town_in(saved(tmp_path, polygon([p[::-1] for p in ring]) | {"crs": named(crs)}))
    assert np.ptp(town.lots[0].rings[0], axis=0) == approx([12, 8], abs=0.02)
    assert town.lots[0].mapped[0].tolist() == ring[:4]
    assert "north first" in notes(town)


def test_features_in_several_systems_come_together(tmp_path):
    features = [polygon(house_in(c, 3, 46)) | {"crs": named(c)} for c in ("EPSG:2154", "EPSG:3857")]
    one, other = town_in(saved(tmp_path, features)).lots
    assert one.rings[0] == approx(other.rings[0], abs=1e-3)


def test_what_is_assumed_is_said(tmp_path):
    pytest.importorskip("pyproj")
    degrees = polygon(box(8, 45, 8.0001, 45.0001))
    for data, note in [
        (FEET, "names no coordinate system"),
        (FEET | {"crs": named("EPSG:9")}, "EPSG:9 is no known"),
        (FEET | {"crs": named("EPSG:4326")}, "taken as metres"),
        (FEET | {"crs": named("EPSG:2154")}, "outside the area of EPSG:2154"),
        (degrees | {"crs": named("EPSG:2263")}, "taken as longitude and latitude"),
        (feature(FEET | {"crs": named("EPSG:2263")}, height=30), "height=height:ft"),
    ]:
        assert note in notes(town_in(saved(tmp_path, data)))


def test_a_drawing_that_names_a_grid_keeps_its_size(tmp_path):
    town = town_in(saved(tmp_path, polygon(HOUSE) | {"crs": named("EPSG:2154")}))
    assert town.lots[0].rings[0].tolist() == HOUSE[:4]


def test_without_pyproj(tmp_path, without_pyproj):
    path = saved(tmp_path, FEET | {"crs": named("EPSG:2263")})
    assert "taken as metres" in notes(town_in(path))
    assert "'.[maps]'" in notes(town_in(path))
    assert all_areas(town_in(path, "--coordinates", "feet")) == [[74]]
    with pytest.raises(MapError, match="EPSG:2263 needs pyproj"):
        town_in(path, "--coordinates", "EPSG:2263")
    doubled = {"rings": [box(0, 8_399_738, 24, 8_399_754)], "spatialReference": {"wkid": 102113}}
    doubled["spatialReference"]["vcsWkid"] = 115700
    assert all_areas(town_in(saved(tmp_path, doubled))) == [[96]]  # at latitude 60°


@pytest.mark.parametrize(
    ("sides", "is_met"),
    [
        ("-5,-5,1,1", True),  # round a corner
        ("-5,9,50,11", True),  # right across
        ("2,2,3,3", True),  # within
        ("12,12,19,19", False),  # beside the slanting side
        ("-9,0,-1,9", False),
    ],
)
def test_a_box_takes_what_reaches_into_it(tmp_path, sides, is_met):
    path = saved(tmp_path, polygon([[0, 0], [20, 0], [0, 20]]))
    if is_met:
        assert all_areas(town_in(path, "--bbox", sides)) == [[200]]
    else:
        with pytest.raises(MapError, match=r"no polygon reaches into --bbox.*near \(0, 0\)"):
            town_in(path, "--bbox", sides)


def test_a_box_in_degrees_on_a_grid_that_is_named_last(tmp_path):
    houses = [feature(polygon(house_in(2263, lon, 40.75))) for lon in (-73.9, -74.05)]
    path = saved(tmp_path, collection(*houses) | {"crs": named("EPSG:2263")})
    for words in (["-74.1,40.7,-74,40.8"], ["-74.1", "40.7", "-74", "40.8"]):
        assert [lot.source.number for lot in town_in(path, "--bbox", *words).lots] == [2]


def row_of(*houses):
    """From (third coordinates, properties), 20 m apart."""
    shapes = (polygon(box(20 * n, 0, 20 * n + 12, 8, *z)) for n, (z, _) in enumerate(houses))
    return collection(*(feature(shape, **tags) for shape, (_, tags) in zip(shapes, houses)))


def grounds(town):
    return [lot.spec.base for lot in town.lots]


def test_buildings_stand_on_their_lowest_corner_even_below_the_sea(tmp_path):
    data = row_of(([-6.5], {"height": 6.5}), ([0], {"min_height": 3, "height": 9}))
    data["features"][0]["geometry"]["coordinates"][0][2][2] = -5
    objects, _ = convert(tmp_path, data, "--elevation")
    heights = [mesh.vertices[:, 2] for mesh in objects.values()]
    assert [(z.min(), z.max()) for z in heights] == [(-6.5, 0), (3, 9)]
    assert grounds(town_in(tmp_path / "in.geojson")) == [0, 3]


@pytest.mark.parametrize("unknown", [[], [None], [-1000], [-9999], [3.4e38], [0]], ids=str)
def test_a_building_without_an_elevation_takes_its_neighbours(tmp_path, unknown):
    path = saved(tmp_path, row_of(([600], {}), ([620], {}), (unknown, {})))
    town = town_in(path, "--elevation")  # which must not take the file for its column
    assert grounds(town) == [600, 620, 620]
    assert "No elevation is given for 1 polygon" in notes(town)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--elevation", "grd"], [100, 50]),
        (["--elevation", "GRD:ft"], [30.48, 50]),
        (["--elevation", "grd", "--coordinates", "feet"], [30.48, 50]),
        (["--elevation", "grd:m", "--coordinates", "feet"], [100, 50]),
        (["--elevation", ":ft"], [3.048, 6.096]),
        (["--elevation", ":eaves", "--wall-height", "4"], [6, 16]),
    ],
)
def test_columns_units_and_eaves(tmp_path, options, expected):
    path = saved(tmp_path, row_of(([10], {"GRD": 100}), ([20], {"GRD": "50 m"})))
    assert grounds(town_in(path, *options)) == approx(expected)


def test_a_third_coordinate_above_the_files_own_ground_is_a_roofs(tmp_path):
    data = row_of(
        ([106], {"Z_MIN_SOL": 100}), ([119], {"Z_MIN_SOL": 110}), ([-1000], {"Z_MIN_SOL": 90})
    )
    town = town_in(saved(tmp_path, data), "--elevation")
    assert grounds(town) == [100, 110, 90]
    assert "Z_MIN_SOL" in notes(town)
    data = row_of(([100], {"ground_elev": 100.5, "ground_floor_area": 96}))
    assert grounds(town_in(saved(tmp_path, data), "--elevation")) == [100]


def test_parts_share_their_buildings_ground(tmp_path):
    tower = feature(polygon(box(4, 2, 8, 6, 101)), building_part="yes", height=20)
    data = collection(feature(polygon(box(0, 0, 12, 8, 100)), building="yes"), tower)
    assert grounds(town_in(saved(tmp_path, data), "--elevation")) == [100, 100]


def test_elevation_that_the_file_lacks_is_an_error(tmp_path):
    path = saved(tmp_path, row_of(([], {"use": "shop"})))
    for column, message in [("", "no polygon has a third"), ("use", "holds no"), ("x", "are use")]:
        with pytest.raises(MapError, match=message):
            town_in(path, "--elevation", column)
    with pytest.raises(MapError, match="no polygon has a third"):
        town_in(saved(tmp_path, {"rings": [box(0, 0, 12, 8, 7)], "hasM": True}), "--elevation")


def test_features_that_name_no_system_beside_one_that_does_are_told_of(tmp_path):
    ring = box(0, 0, 12, 8)
    data = collection(feature(polygon(ring) | {"crs": named("EPSG:3857")}), feature(polygon(ring)))
    assert "were taken to be in EPSG:3857" in notes(town_in(saved(tmp_path, data)))
