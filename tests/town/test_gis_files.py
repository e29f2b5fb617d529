"""The formats that need the maps extra."""

import datetime
import gzip
import json
import shutil
import struct

import numpy as np
import pytest
import shapely
from map_files import all_areas, box, notes, saved, town_in

from roofwright.town.errors import MapError

pa, pq = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")
pyogrio, pyproj = pytest.importorskip("pyogrio"), pytest.importorskip("pyproj")

KINDS = ["shp", "gpkg", "fgb", "parquet"]
X, Y = 700_000, 6_600_000  # the origin of Lambert-93, at 3° east and 46.5° north


def area(*boxes, z=100):
    outline, *holes = (np.array(box(*sides, z)) + np.array([X, Y, 0]) for sides in boxes)
    return shapely.Polygon(outline, holes)


SHAPES = [
    shapely.MultiPolygon([area((0, 0, 30, 20), (5, 5, 8, 8)), area((40, 0, 45, 4))]),
    shapely.MultiPolygon([area((1000, 0, 1012, 8), z=-3)]),
]
COLUMNS = {"name": ["Église", "B"], "height": [9.5, np.nan], "day": [datetime.date(2020, 1, 2)] * 2}


def written(
    path, shapes=SHAPES, columns=COLUMNS, crs="EPSG:2154", kind="MultiPolygon Z", **options
):
    wkb = [one if isinstance(one, bytes) else shapely.to_wkb(one, flavor="iso") for one in shapes]
    table = pa.table({**columns, "geometry": pa.array(wkb, pa.binary())})
    if path.suffix != ".parquet":
        pyogrio.write_arrow(
            table, path, geometry_name="geometry", geometry_type=kind, crs=crs, **options
        )
        return path
    about = {"encoding": "WKB", **options} | (
        {"crs": pyproj.CRS(crs).to_json_dict()} if crs else {}
    )
    geo = json.dumps({"primary_column": "geometry", "columns": {"geometry": about}})
    pq.write_table(table.replace_schema_metadata({"geo": geo}), path, row_group_size=1)
    return path


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("form", ["plain", "zipped", "misnamed"])
def test_shapes_columns_system_and_elevation(tmp_path, kind, form):
    (tmp_path / "a").mkdir()
    path = written(tmp_path / "a" / f"map.{kind}")
    if form == "zipped":
        path = shutil.make_archive(tmp_path / "packed", "zip", tmp_path, "a")
    elif form == "misnamed":
        path = path.rename(path.with_suffix(".geojson"))
    town = town_in(path, "--elevation", "", output="out.city.json")
    assert all_areas(town) == [[20], [96], [600, 9]]
    assert (town.projection.crs, town.log.notes, town.log.unread) == ("EPSG:2154", [], [])
    lots = {lot.source.name: lot for lot in town.lots}
    assert (lots["Église"].spec.top, lots["B"].spec.base) == (109.5, -3)
    assert lots["B"].attributes.pop("day").startswith("2020-01-02")
    assert lots["B"].attributes == {"name": "B", "height": None}
    assert lots["B"].mapped[0].min(axis=0).tolist() == [X + 1000, Y]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("sides", [f"{X + 900},{Y},{X + 1001},{Y + 1}", "3.01,46.4,3.02,46.6"])
def test_a_box_keeps_each_features_number(tmp_path, kind, sides):
    path = written(tmp_path / f"map.{kind}")
    [lot] = town_in(path, "--bbox", sides).lots
    assert [lot.source] == [one.source for one in town_in(path).lots if one.source.name == "B"]
    with pytest.raises(MapError, match="no polygon reaches into --bbox"):
        town_in(path, "--bbox", "4,46,5,47")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("share", [0.05, 0.6, 0.98])
def test_a_file_that_is_cut_off_never_passes_for_whole(tmp_path, kind, share):
    path = written(tmp_path / f"map.{kind}", SHAPES * 200, {"height": [5.0] * 400})
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    with pytest.raises(MapError, match="cut off"):
        town_in(path)


def test_a_layer_is_chosen_unless_only_one_has_polygons(tmp_path):
    path = written(tmp_path / "map.gpkg", layer="houses")
    written(path, [shapely.Point(X, Y)] * 2, kind="Point", layer="trees")
    assert "Only the layer houses" in notes(town_in(path))
    written(path, SHAPES[1:], {}, layer="sheds")
    with pytest.raises(MapError, match=r"--layer: .*sheds"):
        town_in(path)
    packed = saved(tmp_path, gzip.compress(path.read_bytes()))
    assert all_areas(town_in(packed, "--layer", "Sheds")) == [[96]]


def test_a_shapefile_that_lacks_companions(tmp_path):
    path = written(tmp_path / "map.shp", encoding="cp1252")
    path.with_suffix(".cpg").unlink()
    assert town_in(path).lots[0].source.name == "Église"
    with pytest.raises(MapError, match=r"name its \.shp"):
        town_in(path.with_suffix(".dbf"))
    for suffix, note in [(".prj", "names no coordinate system"), (".dbf", "no .dbf")]:
        path.with_suffix(suffix).unlink()
        assert note in notes(town_in(path))
    path.with_suffix(".shx").unlink()
    with pytest.raises(MapError, match=r"needs its \.shx"):
        town_in(path)


def test_arcs_become_sides_and_closed_lines_footprints(tmp_path):
    circle = struct.pack("<BIIBII6d", 1, 10, 1, 1, 8, 3, X, Y, X + 20, Y, X, Y)
    line = shapely.LineString(area((50, 0, 55, 4)).exterior)
    path = tmp_path / "map.gpkg"
    town = town_in(written(path, [circle, line], {"building": ["yes"] * 2}, kind="Unknown"))
    assert all_areas(town) == [[20], [pytest.approx(100 * np.pi, abs=1)]]


def test_overtures_parquet(tmp_path):
    sides = [(8, 45, 8.0002, 45.0001), (9, 45, 9.0002, 45.0001)]
    names = ("xmin", "ymin", "xmax", "ymax")
    columns = {
        "names": [{"primary": "Hall"}, {"primary": "Far"}],
        "num_floors": pa.array([5, None], pa.int32()),
        "tags": pa.array([[("roof:shape", "flat")], None], pa.map_(pa.string(), pa.string())),
        "bbox": [dict(zip(names, map(float, own))) for own in sides],
    }
    covering = {"bbox": {name: ["bbox", name] for name in names}}
    shapes = [shapely.box(*own) for own in sides]
    path = written(tmp_path / "map.parquet", shapes, columns, None, covering=covering)
    town = town_in(path, "--bbox", "7,44,8.5,46")
    [lot] = town.lots
    assert (lot.source.name, lot.spec.eaves, lot.spec.style) == ("Hall", 15, "FLAT")
    assert town.projection.crs == "OGC:CRS84"


def test_parquet_with_lists_of_points_or_no_geometry(tmp_path):
    table = pa.table({"shape": [[[{"x": x, "y": y} for x, y in box(0.0, 0.0, 12.0, 8.0)]]]})
    pq.write_table(table, path := tmp_path / "map.parquet")
    with pytest.raises(MapError, match="not GeoParquet"):
        town_in(path)
    geo = {"primary_column": "shape", "columns": {"shape": {"encoding": "polygon", "crs": None}}}
    pq.write_table(table.replace_schema_metadata({"geo": json.dumps(geo)}), path)
    assert all_areas(town_in(path)) == [[96]]
