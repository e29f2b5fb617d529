"""An outline gives way to its `building:part`s, and what they leave of it is still built."""

import json
import math

import numpy as np
import pytest
import solids
from map_files import all_areas, saved, town_in
from maps import BOW_TIE, collection, convert, feature, polygon
from roofs import volume

from roofwright.cli.main import main
from roofwright.geom.planar import overlay
from roofwright.town.read import parts as module

FLAT = {"roof:shape": "flat"}


def box(left, low, right, high):
    return [[left, low], [right, low], [right, high], [left, high]]


def outline(*rings, **tags):
    tags = {"building": "yes", "height": 10, "name": "outline", **FLAT, **tags}
    return feature(polygon(*rings or [box(0, 0, 20, 10)]), **tags)


def part(*rings, **tags):
    return feature(polygon(*rings), **{"building:part": "yes", "height": 4, **FLAT, **tags})


def turned(one, degrees):
    """If it is turned at all, its rings run the other way too."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    rings = np.array(one["geometry"]["coordinates"]) @ [[cos, sin], [-sin, cos]]
    return one | {"geometry": polygon(*rings[:, :: -1 if degrees else 1].tolist())}


def left_of(tmp_path, *features):
    """The volume that is built of the outline. Every part is built, and all is closed."""
    objects, _ = convert(tmp_path, collection(*features))
    assert [name for name, mesh in objects.items() if solids.shell_faults(mesh)] == []
    rest = [mesh for name, mesh in objects.items() if name.startswith("outline")]
    assert len(objects) - len(rest) == len(features) - 1
    return sum(map(volume, rest))


RAISED = {"min_height": 4, "height": 10}
ROOF = {"min_height": 7, "height": 10, "roof:height": 3, "roof:shape": "gabled"}
CASES = {
    "covered": ([part(box(0, 0, 8, 10)), part(box(8, 0, 20, 10))], 0),
    "half": ([part(box(0, 0, 8, 10))], 1200),
    "two ends are left": ([part(box(8, 0, 12, 10))], 1600),
    "a tower in the middle": ([part(box(8, 3, 12, 7), height=30)], 1840),
    "a part with a yard": ([part(box(0, 0, 20, 10), box(8, 3, 12, 7))], 160),
    "overlapping": ([part(box(0, 0, 8, 10)), part(box(5, 0, 12, 10))], 800),
    "twice": ([part(box(0, 0, 8, 10))] * 2, 1200),
    "sticking out": ([part(box(-3, -1, 8, 11))], 1200),
    "larger than it": ([part(box(-20, -20, 40, 30))], 0),
    "a neighbour's": ([part(box(19, 0, 30, 10))], 2000),
    "noise": ([part(box(0.05, -0.1, 8, 9.9)), part(box(8.1, 0.1, 19.85, 10.05))], 0),
    "traced inside the eaves": ([part(box(0.4, 0.4, 19.6, 9.6))], 0),
    "half, traced inside the eaves": ([part(box(0.4, 0.4, 8, 9.6))], 1200),
    "a narrow wing": ([part(box(0, 0, 19, 10))], 100),
    "a chimney": ([part(box(5, 5, 6, 6), height=12)], 2000),
    "a turret": ([part(box(8, 3, 12, 7), min_height=10, height=15)], 2000),
    "an archway": ([part(box(8, 0, 12, 10), **RAISED)], 1600),
    "a porch": ([part(box(0, 0, 4, 10), **{"building:part": "roof"})], 1600),
    "upper storeys alone": ([part(box(0, 0, 20, 10), **RAISED)], 800),
    "a raised core": ([part(box(8, 3, 12, 7), **RAISED)], 1840 + 64),
    "a roof alone": ([part(box(0, 0, 20, 10), **ROOF)], 1400),
    "a roof and a wing": ([part(box(0, 0, 12, 10), **ROOF), part(box(12, 0, 20, 10))], 840),
    "a roof on posts": ([part(box(0, 0, 20, 10), **ROOF), part(box(1, 1, 1.1, 1.1), height=7)], 0),
    "stacked": ([part(box(0, 0, 20, 10)), part(box(0, 0, 20, 10), **RAISED)], 0),
    "no part": ([part(box(0, 0, 8, 10), building="yes", **{"building:part": "no"})], 2000),
    "also a building": ([part(box(0, 0, 8, 10), building="yes")], 1200),
}


@pytest.mark.parametrize("degrees", [0, 33])
@pytest.mark.parametrize("name", CASES)
def test_what_is_left_of_an_outline(tmp_path, name, degrees):
    parts, expected = CASES[name]
    features = [turned(one, degrees) for one in (outline(), *parts)]
    assert left_of(tmp_path, *features) == pytest.approx(expected, abs=0.01)


def test_an_outline_that_is_a_part_itself_stays_whole(tmp_path):
    whole = outline(**{"building:part": "yes"})
    assert left_of(tmp_path, whole, part(box(0, 0, 8, 10), height=20)) == pytest.approx(2000)


def test_a_pier_makes_no_hole_in_the_canopy_that_it_holds(tmp_path):
    canopy, pier = outline(building="roof", height=5), part(box(8, 3, 12, 7), height=5)
    assert left_of(tmp_path, canopy, pier) == pytest.approx(200 * 0.2)


def test_a_courtyard_stays_open(tmp_path):
    block = outline(box(0, 0, 20, 10), box(12, 3, 16, 7))
    assert left_of(tmp_path, block, part(box(0, 0, 8, 10))) == pytest.approx(1040)


def test_a_tower_goes_through_a_pitched_roof_and_makes_no_courtyard_of_it(tmp_path):
    nave = outline(**{"roof:shape": "gabled", "roof:height": 5})
    found = left_of(tmp_path, nave, part(box(8, 3, 12, 7), height=30))
    assert found == pytest.approx(200 * 7.5 - 16 * 9)


def test_a_part_without_a_height_has_that_of_its_building(tmp_path, capsys):
    data = collection(outline(), part(box(0, 0, 20, 10), height=None))
    objects, report = convert(tmp_path, data)
    assert list(map(volume, objects.values())) == pytest.approx([2000])
    assert [(r["feature"], r["reason"]) for r in report["replaced"]] == [(1, "its parts cover it")]
    assert "1 outline replaced by parts" in capsys.readouterr().out


def test_a_part_underground_takes_nothing(tmp_path):
    data = collection(outline(), part(box(0, 0, 20, 10), location="underground"))
    assert list(map(volume, convert(tmp_path, data)[0].values())) == pytest.approx([2000])


def test_a_broken_part_fails_alone(tmp_path):
    data = collection(outline(box(10, -5, 30, 10)), part(BOW_TIE), part([[12, 2], [13, 3]]))
    objects, report = convert(tmp_path, data, expect=3)
    assert (list(objects), len(report["failed"])) == (["outline"], 2)


def test_overtures_parts_belong_to_the_building_that_they_name(tmp_path):
    shape = {"roof_shape": "flat", "height": 10}
    data = collection(
        feature(polygon(box(0, 0, 20, 10)), has_parts=True, **shape) | {"id": "a"},
        feature(polygon(box(0, 0, 8, 10)), has_parts=False, **shape) | {"id": "b"},
        feature(polygon(box(0, 0, 8, 10)), building_id="a", **shape) | {"id": "c"},
        feature(polygon(box(30, 0, 38, 10)), has_parts=True, **shape) | {"id": "d"},
    )
    found = {name: volume(mesh) for name, mesh in convert(tmp_path, data)[0].items()}
    assert found == pytest.approx({"a": 1200, "b": 800, "c": 800, "d": 800})


def test_each_outline_is_laid_over_its_own_parts_only(tmp_path, monkeypatch):
    seen, cover = [], module.PartCover
    monkeypatch.setattr(module, "PartCover", lambda *a: seen.append(len(a[1])) or cover(*a))
    plots = [box(x, y, x + 8, y + 8) for x in range(0, 100, 10) for y in range(0, 100, 10)]
    convert(tmp_path, collection(*map(outline, plots), *map(part, plots)))
    assert seen == [1] * 100


def test_separate_parts_are_not_each_tested_against_all_the_others(tmp_path, monkeypatch):
    sides, windings = [], overlay.windings
    monkeypatch.setattr(overlay, "windings", lambda *a: sides.append(len(a[1])) or windings(*a))
    towers = [part(box(x, y, x + 2, y + 2)) for x in range(3, 50, 5) for y in range(3, 50, 5)]
    town = town_in(saved(tmp_path, collection(outline(box(0, 0, 55, 55)), *towers)))
    assert all_areas(town) == [[4]] * 100 + [[55 * 55] + [4] * 100]
    assert max(sides) < 50


def test_in_cityjson_each_building_has_its_own_parts(tmp_path):
    data = collection(
        outline(),
        outline(box(30, 0, 50, 10)),  # of the same name, and covered
        part(box(0, 0, 8, 10), name="wing"),
        part(box(30, 0, 40, 10), name="west"),
        part(box(40, 0, 50, 10), name="east"),
        part(box(60, 0, 70, 10), name="stray"),
    )
    path = tmp_path / "town.city.json"
    assert main([str(saved(tmp_path, data)), "-o", str(path)]) == 0
    objects = json.loads(path.read_text())["CityObjects"].values()
    families = [one.get("children", []) for one in objects if one["type"] == "Building"]
    assert families == [["outline-1", "wing"], ["west", "east"], []]
