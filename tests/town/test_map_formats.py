"""Esri's JSON, closed lines, archives and streams, which all need only numpy."""

import bz2
import gzip
import io
import json
import pickle
import sys
import tracemalloc
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from map_files import OSM_SAMPLE, all_areas, box, notes, saved, town_in
from maps import HOUSE, SAMPLE, collection, feature, polygon

from roofwright.geom.jobs import run_job
from roofwright.town.errors import Log, MapError
from roofwright.town.read import lots
from roofwright.town.read.formats import packing
from roofwright.town.read.request import MapRequest
from roofwright.town.read.tags import Defaults

ONE = json.dumps(collection(feature(polygon(HOUSE))))


def zipped(files):
    with ZipFile(data := io.BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def esri(*rings, **members):
    return {**members, "features": [{"attributes": {"height": 9}, "geometry": {"rings": rings}}]}


@pytest.mark.parametrize("step", [1, -1])
def test_esri_rings_are_sorted_by_their_winding(tmp_path, step):
    rings = [box(52, 2, 54, 4), box(0, 0, 30, 20)[::-1], box(50, 0, 60, 8)[::-1], box(5, 5, 8, 8)]
    rings.append(box(20, 5, 25, 10)[::-1])  # wound as an outline, so it is no hole
    town = town_in(saved(tmp_path, esri(*(ring[::step] for ring in rings))))
    assert all_areas(town) == [[25], [80, 4], [600, 9]]
    assert town.lots[0].spec.top == 9


def test_what_an_esri_server_left_out_is_told(tmp_path):
    assert "only some" in notes(town_in(saved(tmp_path, esri(HOUSE, exceededTransferLimit=True))))
    for data, message in [
        ({"error": {"code": 400, "message": "Invalid query"}}, "Invalid query"),
        (esri(HOUSE, transform={"scale": [2, 2]}), "quantized"),
        ({"curveRings": [HOUSE]}, "true curves"),
    ]:
        with pytest.raises(MapError, match=message):
            town_in(saved(tmp_path, data))


def test_a_line_is_a_footprint_if_it_is_closed_and_tagged(tmp_path):
    def line(coordinates, kind="LineString", **tags):
        return feature({"type": kind, "coordinates": coordinates}, **tags)

    data = collection(
        line(HOUSE, building="yes"),
        line([box(5, 25, 8, 28), box(0, 20, 30, 40)], "MultiLineString", building="yes"),
        {"attributes": {"building:part": "yes"}, "geometry": {"paths": [box(50, 0, 55, 4)]}},
        line(HOUSE, barrier="fence"),
        line(HOUSE[:4], building="yes"),
    )
    town = town_in(saved(tmp_path, data))
    assert all_areas(town) == [[20], [96], [600, 9]]
    assert [remark.source.number for remark in town.log.ignored] == [4, 5]


@pytest.mark.parametrize("sample", [SAMPLE, OSM_SAMPLE], ids=["geojson", "osm"])
@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        bz2.compress,
        lambda data: gzip.compress(data[:99]) + gzip.compress(data[99:]),
        lambda data: zipped({"a/b.txt": data, "__MACOSX/._b": "", "c.json": "{}", "d.xml": "<a/>"}),
    ],
    ids=["gzip", "bzip2", "gzip twice over", "zip"],
)
def test_a_packed_file_is_the_same_town(tmp_path, sample, pack):
    town = town_in(saved(tmp_path, pack(sample.read_bytes())))
    assert all_areas(town) == all_areas(town_in(sample))


def test_the_maps_in_an_archive_are_its_layers(tmp_path):
    path = saved(tmp_path, zipped({"x/one.json": ONE, "town.osm": OSM_SAMPLE.read_bytes()}))
    assert all_areas(town_in(path, "--layer", "One")) == [[96]]
    for options in ([], ["--layer", "two"]):
        with pytest.raises(MapError, match=r"--layer.*: x/one.json, town.osm"):
            town_in(path, *options)
    with pytest.raises(MapError, match="no layers"):
        town_in(SAMPLE, "--layer", "two")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (gzip.compress(ONE.encode())[:-20], "cut off"),
        (gzip.compress(ONE.encode())[:-8] + bytes(8), "damaged"),
        (zipped({"a": ONE})[:-30], "damaged"),
        (zipped({"a.txt": "Hello"}), "holds no map"),
        (gzip.compress(zipped({"a": ONE})), "within an archive"),
        (gzip.compress(ONE.encode() + b" " * (3 << 20)), "200 times its size"),
        (zipped({"a": ONE + " " * (3 << 20)}), "200 times its size"),
        (b"7z\xbc\xaf\x27\x1c", "unpack it first"),
    ],
    ids=range(8),
)
def test_a_bad_archive_is_refused(tmp_path, monkeypatch, data, message):
    monkeypatch.setattr(packing, "ALLOWANCE", 1 << 20)
    with pytest.raises(MapError, match=message):
        town_in(saved(tmp_path, data))


def test_without_the_extra_the_message_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "osmium", None)
    monkeypatch.delitem(sys.modules, "roofwright.cli.maps.pbf", raising=False)
    with pytest.raises(MapError, match=r"needs osmium; .*pip install '.\[maps\]'"):
        town_in(saved(tmp_path, b"\0\0\0\x0d\x0a\x09OSMHeader"))


def test_attributes_are_kept_only_for_cityjson(tmp_path):
    path = saved(tmp_path, feature(polygon(HOUSE), name="A", size=float("nan"), uses=["shop"]))
    assert town_in(path).lots[0].attributes is None
    [lot] = town_in(path, output="out.city.json").lots
    assert lot.attributes == {"name": "A", "size": None, "uses": ["shop"]}


def test_batches_pickle_and_give_the_lots_of_the_whole(monkeypatch):
    monkeypatch.setattr(lots, "BATCH", 4)
    reader = lots.MapReader(SAMPLE, Defaults(), MapRequest(), log := Log())
    batches = [pickle.loads(pickle.dumps(batch)) for _, batch in reader.scan() if batch]
    reader.choose_projection([polygon.rings[0] for batch in batches for polygon in batch])
    buildings = [run_job(reader.buildings_among(batch)) for batch in batches]
    found = [lot for batch in buildings for lot in run_job(reader.placed(batch))]
    found = run_job(lots.finished_lots(pickle.loads(pickle.dumps(found)), log))
    assert len(batches) == 4
    assert [(a.source, a.spec) for a in found] == [(a.source, a.spec) for a in town_in(SAMPLE).lots]


@pytest.mark.parametrize("is_gzipped", [False, True])
def test_a_scan_keeps_nothing_of_a_feature(tmp_path, monkeypatch, is_gzipped):
    monkeypatch.setattr(packing, "BLOCK", 4096)
    monkeypatch.setattr(lots, "BATCH", 10)
    peaks = []
    for count in (100, 100, 1000):  # the first fills caches
        data = collection(*(feature(polygon(HOUSE), id=n, num_floors=2) for n in range(count)))
        text = json.dumps(data).encode()
        path = saved(tmp_path, gzip.compress(text) if is_gzipped else text)
        tracemalloc.start()
        reader = lots.MapReader(path, Defaults(), MapRequest(), Log())
        assert sum(len(batch) for _, batch in reader.scan()) == count
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.3 * peaks[1]
