"""OpenStreetMap's data as XML, as Overpass's JSON and as PBF."""

import json
from xml.sax.saxutils import quoteattr

import pytest
from map_files import DEGREE, OSM_SAMPLE, all_areas, box, notes, saved, town_in

from roofwright.town.errors import MapError
from roofwright.town.read.formats import osm_xml

BUILDING = {"building": "yes"}
AREA = {"type": "multipolygon"}
OUTER, INNER = box(0, 0, 30, 20), box(10, 5, 20, 15)
TEXT = OSM_SAMPLE.read_text("utf-8")


def elements(ways, relations, is_inline, lost):
    """Ways are (points in metres, tags), and relations (indices of ways, tags)."""
    ids = {tuple(point): None for points, _ in ways for point in points}
    ids = {point: number for number, point in enumerate(ids, 1)}

    def place(point):
        lon, lat = (point / DEGREE + (8, 45)).tolist()
        return None if tuple(point) in lost else {"lon": lon, "lat": lat}

    def geometry(way):
        return {"geometry": [*map(place, ways[way][0])]} if is_inline and way < len(ways) else {}

    for point, number in ids.items():
        if place(point) and not is_inline:
            yield {"type": "node", "id": number, **place(point)}
    for way, (points, tags) in enumerate(ways):
        if tags or not is_inline:
            nodes = [ids[tuple(point)] for point in points]
            yield {"type": "way", "id": way + 1, "nodes": nodes, "tags": tags, **geometry(way)}
    for number, (own, tags) in enumerate(relations, 1):
        members = [
            {"type": "way", "ref": abs(way) + 1, "role": "inner" if way < 0 else "outer"}
            | geometry(abs(way))
            for way in own
        ]
        yield {"type": "relation", "id": number, "members": members, "tags": tags}


def as_xml(name, element):
    places = element.get("geometry")
    refs = [{"ref": ref} for ref in element.get("nodes", ())] or [{}] * len(places or ())
    children = [as_xml("nd", ref | (p or {})) for ref, p in zip(refs, places or [{}] * len(refs))]
    children += [as_xml("member", member) for member in element.get("members", ())]
    children += [as_xml("tag", {"k": k, "v": v}) for k, v in element.get("tags", {}).items()]
    plain = (f"{k}={quoteattr(str(v))}" for k, v in element.items() if type(v) not in (list, dict))
    return f"<{name} {' '.join(plain)}>{''.join(children)}</{name}>"


@pytest.fixture(params=["xml", "xml inline", "json", "json inline", "pbf"])
def read(request, tmp_path):
    def town(ways, relations=(), lost=(), options=()):
        found = list(elements(ways, relations, "inline" in request.param, lost))
        if "json" in request.param:  # nodes come last, and not in order
            return town_in(saved(tmp_path, {"version": 0.6, "elements": found[::-1]}), *options)
        lines = "\n".join(as_xml(element.pop("type"), element) for element in found)
        path = saved(tmp_path, f'<osm version="0.6">\n{lines}\n</osm>')
        if request.param == "pbf":
            osmium = pytest.importorskip("osmium")
            with osmium.SimpleWriter(str(tmp_path / "map.pbf")) as writer:
                osmium.apply(osmium.io.Reader(osmium.io.File(str(path), "osm")), writer)
            (tmp_path / "map.pbf").replace(path)
        return town_in(path, *options)

    return town


def test_ways_that_are_split_and_reversed_make_outlines_with_holes(read):
    ways = [OUTER[:2], INNER, OUTER[3:], OUTER[1:4][::-1], box(50, 0, 55, 4), box(12, 7, 14, 9)]
    town = read([(way, {}) for way in ways], [([0, -1, 2, 3, 4, 5], AREA | BUILDING)])
    assert all_areas(town) == [[4], [20], [600, 100]]
    assert {lot.source.name for lot in town.lots} == {"relation/1"}


def test_rings_may_touch_at_a_corner_and_holes_along_a_side(read):
    ways = [OUTER, box(30, 20, 35, 24), INNER, box(20, 5, 25, 15)]
    town = read([(way, {}) for way in ways], [([0, 1, -2, -3], AREA | BUILDING)])
    assert all_areas(town) == [[20], [600, 150]]


def test_a_building_in_a_courtyard_is_built_and_a_repeated_outline_is_not(read):
    town = read([(OUTER, BUILDING), (INNER, BUILDING)], [([0, -1], AREA | BUILDING)])
    assert all_areas(town) == [[100], [600, 100]]


@pytest.mark.parametrize("read", ["xml", "json", "pbf"], indirect=True)
def test_an_old_multipolygon_has_its_tags_on_its_outer_way(read):
    assert all_areas(read([(OUTER, BUILDING), (INNER, {})], [([0, -1], AREA)])) == [[600, 100]]


def test_what_is_incomplete_or_open_is_reported_and_land_is_left(read):
    ways = [(INNER, BUILDING), (OUTER[:3], {}), (box(40, 0, 45, 4), BUILDING)]
    ways += [(box(60, 0, 65, 4)[:4], BUILDING), (box(0, 50, 9, 59), {"landuse": "grass"})]
    town = read(ways, [([1, 99], AREA | BUILDING), ([1], AREA | BUILDING)], lost={(45, 4)})
    reasons = {remark.source.name: remark.reason for remark in town.log.failed}
    assert all_areas(town) == [[100]]
    assert len(reasons) == 4
    assert "lacks way 100" in reasons["relation/1"]
    assert "do not close near (8" in reasons["relation/2"]
    assert "lacks nodes" in reasons["way/3"]
    assert "not closed" in reasons["way/4"]


def test_a_box_leaves_out_faults_beyond_it(read):
    ways = [(INNER, BUILDING), (box(900, 0, 905, 4)[:4], BUILDING)]
    town = read(ways, options=["--bbox", "7.9,44.9,8.001,45.1"])
    assert (all_areas(town), town.log.failed) == ([[100]], [])


@pytest.mark.parametrize(
    "data",
    [
        TEXT,
        "\n\n" + TEXT,
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.replace("UTF-8", "windows-1252").encode("cp1252"),
        TEXT.replace('id="', 'id="-').replace('ref="', 'ref="-'),
    ],
    ids=["as it is", "blank lines", "bom", "utf-16", "declared", "new in JOSM"],
)
def test_the_sample(tmp_path, data):
    town = town_in(saved(tmp_path, data))
    assert [own[0] for own in all_areas(town)] == pytest.approx([24, 36, 96, 204, 720], abs=1)
    assert "Bäckerei" in [lot.source.name for lot in town.lots]
    assert (town.projection.crs, town.log.notes) == ("OGC:CRS84", [])


@pytest.mark.parametrize("mark", ['action="delete"', 'visible="false"'])
def test_what_is_deleted_is_not_built(tmp_path, mark):
    town = town_in(saved(tmp_path, TEXT.replace('<way id="101"', f'<way {mark} id="101"')))
    assert (len(town.lots), town.log.failed) == (4, [])


def test_a_query_that_timed_out_is_told_of(tmp_path):
    remark = "runtime error: Query timed out"
    text = TEXT.replace("</osm>", f"<remark> {remark} </remark></osm>")
    assert remark in notes(town_in(saved(tmp_path, text)))
    with pytest.raises(MapError, match=remark):
        town_in(saved(tmp_path, {"osm3s": {}, "elements": [], "remark": remark}))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ('<!DOCTYPE osm [<!ENTITY a "b">]><osm>&a;</osm>', "line 1: XML with a DOCTYPE"),
        ("<osm>\n&a;</osm>", "line 2, column 1: undefined entity"),
        ("<!DOCTYPE html><html>", "a web page"),
        ("<kml/>", "XML of <kml>"),
        ("<osm>" + "<a>" * 99, "nested more than 16 deep"),
        ("<osm><way id='1'>" + "<nd/>" * 99, "more than 50 others"),
        ("<osm><!--" + "x" * (2 << 20), "longer than 1 MiB"),
        (TEXT[:-30], "ends too early"),
        (TEXT.replace('lat="45.0000000"', 'lat="45,0"'), "line 3: .*'45,0'"),
        (TEXT.replace(' lat="45.0000000"', ""), "line 3: .*lacks its 'lat'"),
        (TEXT.replace('id="101"', f'id="{10**30}"'), "malformed"),
        ('<?xml version="1.0" encoding="zip"?><osm/>', "encoding zip is not known"),
        ("<osm/>", "nothing in it has a building tag"),
        (json.dumps({"elements": [3]}), "line 1: .*malformed"),
        ({"elements": [{"type": "way", "id": 1, "tags": BUILDING}]}, "lacks nodes"),
    ],
    ids=range(15),
)
def test_a_broken_file_names_the_cause(tmp_path, monkeypatch, data, message):
    monkeypatch.setattr(osm_xml, "MAX_CHILDREN", 50)
    with pytest.raises(MapError, match=message):
        town_in(saved(tmp_path, data))
