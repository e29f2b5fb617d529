"""`--join` and `--style auto`."""

import math

import numpy as np
import pytest
import solids
from maps import BOW_TIE, collection, convert
from pytest import approx
from roofs import volume
from streets import box, house, intrusions, random_street, slopes

from roofwright.town import streets

RISE = math.tan(math.radians(35))
TRIM = "--overhang", "0.4", "--thickness", "0.15"
AUTO, JOIN = ("--style", "auto"), ("--join",)
GABLED = {"roof:shape": "gabled"}


def built(tmp_path, features, *options):
    objects, report = convert(tmp_path, collection(*features), "--coordinates", "metres", *options)
    assert [name for name, mesh in objects.items() if solids.shell_faults(mesh)] == []
    assert report["failed"] == []
    return objects


def terrace(count=3, width=5, depth=9, gap=0.0, **tags):
    rings = [box(i * width, 0, (i + 1) * width - gap, depth) for i in range(count)]
    return [house(ring, str(i), **tags) for i, ring in enumerate(rings)]


def top(mesh):
    return mesh.vertices[:, 2].max()


@pytest.mark.parametrize("gap", [0, 0.03, 0.2, -0.04])
@pytest.mark.parametrize("options", [AUTO, (*JOIN, "--style", "gable")])
def test_one_ridge_runs_along_a_terrace_though_its_walls_miss(tmp_path, options, gap):
    for mesh in built(tmp_path, terrace(gap=gap), *options).values():
        assert slopes(mesh) == approx({90: 4.5 * (5 - gap), 270: 4.5 * (5 - gap)})
        assert volume(mesh) == approx((5 - gap) * 9 * (6 + 4.5 * RISE / 2))


@pytest.mark.parametrize(("gap", "options"), [(0.5, JOIN), (0, ())])
def test_houses_apart_or_not_joined_have_their_own_ridges(tmp_path, gap, options):
    for mesh in built(tmp_path, terrace(gap=gap, **GABLED), *options).values():
        assert slopes(mesh).keys() == {0, 180}


def test_a_party_wall_is_a_gable_in_a_hip_roof_and_has_no_overhang(tmp_path):
    west, middle, east = built(tmp_path, terrace(width=6), *JOIN, *TRIM).values()
    assert [slopes(mesh).keys() for mesh in (west, middle, east)] == [
        {90, 180, 270},
        {90, 270},
        {0, 90, 270},
    ]
    reach = [
        (mesh.vertices[:, 0].min(), mesh.vertices[:, 0].max()) for mesh in (west, middle, east)
    ]
    assert np.array(reach) == approx(np.array([(-0.4, 6), (6, 12), (12, 18.4)]))


@pytest.mark.parametrize(("levels", "ways"), [(1, {0, 90, 180, 270}), (2, {90, 180, 270})])
def test_a_neighbour_counts_if_its_roof_reaches_the_eaves(tmp_path, levels, ways):
    """Its roof is 2.1 m high, and the house's eaves are at 7 m."""
    features = [
        house(box(0, 0, 10, 6), "house", height=9, **{"roof:height": 2}),
        house(box(10, 0, 16, 6), "low", **{"building:levels": levels}),
    ]
    objects = built(tmp_path, features, *JOIN)
    assert slopes(objects["house"]).keys() == ways
    assert slopes(objects["low"]).keys() == {0, 90, 270}


@pytest.mark.parametrize(("depth", "ways"), [(2, {270}), (4, {0, 180})])
def test_a_shallow_wing_is_a_lean_to_and_a_deep_one_has_its_gable_away(tmp_path, depth, ways):
    features = [
        house(box(0, 0, 12, 8), "house", **{"building:levels": 3}),
        house(box(3, -depth, 9, 0), "wing", **{"building:levels": 1}, **GABLED),
    ]
    assert slopes(built(tmp_path, features, *JOIN)["wing"]).keys() == ways


@pytest.mark.parametrize("noise", [0, 0.1])
@pytest.mark.parametrize("shape", ["hipped", "gabled"])
@pytest.mark.parametrize(
    ("notch", "tower"),
    [
        ([[16, 8], [10, 8], [10, 6], [6, 6], [6, 8]], box(6, 6, 10, 12)),
        ([[16, 5], [12, 5], [12, 8]], box(12, 5, 20, 12)),
    ],
    ids=["side", "corner"],
)
def test_the_slopes_ignore_a_notch_round_a_higher_neighbour(tmp_path, notch, tower, shape, noise):
    features = [
        house([[0, 0], [16, 0], *notch, [0, 8 - noise]], "wing", **{"roof:shape": shape}),
        house(tower, "tower", height=18, **{"roof:shape": "flat"}),
    ]
    objects = built(tmp_path, features, *JOIN, *TRIM)
    lift = 0.15 * math.hypot(1, RISE)
    found = solids.heights(objects["wing"], (8, 4), (8, 5.9), (11.9, 4.9))
    assert found == approx([6 + run * RISE + lift for run in (4, 2.1, 3.1)], abs=noise + 0.005)
    assert intrusions(objects) == {}


@pytest.mark.parametrize(
    "tags",
    [
        {"roof:shape": "pyramidal", "height": 15, "roof:height": 15},
        {"roof:shape": "pyramidal", "height": 15, "roof:height": 14},
        {"roof:shape": "skillion", "height": 4, "roof:height": 4},
        {"roof:shape": "gabled", "height": 9, "roof:angle": 83.6},
    ],
)
@pytest.mark.parametrize("trim", [TRIM, TRIM[:2]])
def test_a_roof_that_fills_the_whole_height_stays_under_it_with_its_trim(tmp_path, tags, trim):
    [mesh] = built(tmp_path, [house(box(0, 0, 3, 2), "spire", **tags)], *trim).values()
    assert top(mesh) == approx(tags["height"], abs=0.002)


def test_the_long_mitre_of_a_sharp_corner_stays_out_of_a_neighbour(tmp_path):
    """At this corner of 22°, an overhang of 1 m ends 5.2 m away."""
    features = [
        house([[0, 0], [20, 3.9], [20, -3.9]], "wedge"),
        house(box(-12, -4, -4.2, 4), "high", height=20, **{"roof:shape": "flat"}),
    ]
    objects = built(tmp_path, features, *JOIN, "--overhang", "1", "--thickness", "0.3")
    assert objects["wedge"].vertices[:, 0].min() > -4.2


def test_a_roof_runs_into_a_neighbour_that_shares_part_of_its_wall(tmp_path):
    features = [house(box(0, 0, 30, 8), "long"), house(box(11, 8, 19, 20), "short")]
    objects = built(tmp_path, features, *JOIN)
    assert solids.heights(objects["long"], (15, 7.9), (5, 7.9)) == approx(
        [6 + 4 * RISE, 6 + 0.1 * RISE], abs=0.005
    )


@pytest.mark.parametrize("options", [AUTO, JOIN])
@pytest.mark.parametrize("tags", [{"roof:direction": 90}, {"roof:orientation": "along"}])
def test_a_tagged_direction_wins_over_the_party_walls(tmp_path, options, tags):
    objects = built(tmp_path, terrace(**GABLED, **tags), *options, *TRIM)
    assert [slopes(mesh).keys() for mesh in objects.values()] == [{0, 180}] * 3
    assert intrusions(objects) == {}


def test_a_part_keeps_the_shape_that_it_was_given(tmp_path):
    features = terrace(depth=5, **{"building:part": "yes", "roof:shape": "pyramidal"})
    assert slopes(built(tmp_path, features, *JOIN)["1"]).keys() == {0, 90, 180, 270}


def test_a_house_that_is_walled_in_is_built_and_reported(tmp_path):
    rings = [box(8 * i, 8 * j, 8 * i + 8, 8 * j + 8) for i in range(3) for j in range(3)]
    data = collection(*(house(ring, str(n)) for n, ring in enumerate(rings)))
    objects, report = convert(tmp_path, data, *JOIN)
    assert top(objects["4"]) == approx(6 + 4 * RISE)
    assert [(r["name"], r["reason"][:15]) for r in report["approximated"]] == [
        ("4", "It is walled in")
    ]


@pytest.mark.parametrize(
    ("ring", "tags", "ways", "highest"),
    [
        (box(0, 0, 12, 8), {}, {90, 270}, 6 + 4 * RISE),
        (box(0, 0, 10, 10), {}, {0, 90, 180, 270}, 6 + 5 * RISE),
        (box(0, 0, 6, 3), {}, set(), 3),
        (box(0, 0, 9, 6), {"building": "garage"}, set(), 3),
        (box(0, 0, 100, 100), {}, set(), 6),
        (box(0, 0, 20, 15), {"building:levels": 15}, set(), 45),
        (box(0, 0, 60, 24), {}, {90, 270}, 6 + 12 * math.tan(math.radians(27))),
        # Tags win.
        (box(0, 0, 6, 3), {"building:levels": 2}, {90, 270}, 6 + 1.5 * RISE),
        (box(0, 0, 6, 3), {"roof:height": 1}, {90, 270}, 4),
        (box(0, 0, 100, 60), {"roof:angle": 45}, {90, 270}, 36),
        (box(0, 0, 100, 60), {"roof:shape": "hipped"}, {0, 90, 180, 270}, 6 + 30 * RISE),
        (box(0, 0, 12, 8), {"roof:orientation": "across"}, {0, 180}, 6 + 6 * RISE),
        (box(0, 0, 12, 8), {"roof:direction": "E"}, {0, 180}, 6 + 6 * RISE),
    ],
)
def test_the_automatic_roof_of_a_building_alone(tmp_path, ring, tags, ways, highest):
    [mesh] = built(tmp_path, [house(ring, "it", **tags)], *AUTO).values()
    assert slopes(mesh).keys() == ways
    assert top(mesh) == approx(highest)


def test_deep_narrow_houses_with_low_roofs_have_their_gables_to_the_street(tmp_path):
    """Along the row, these roofs would have a pitch of 14°."""
    features = terrace(depth=20, height=12, **{"roof:height": 2.5})
    assert [slopes(m).keys() for m in built(tmp_path, features, *AUTO).values()] == [{0, 180}] * 3


@pytest.mark.parametrize(("ring", "ways"), [(box(1, -3, 7, 0), {270}), (box(1, -6, 5, 0), set())])
def test_a_small_building_behind_a_house_is_a_lean_to_or_flat(tmp_path, ring, ways):
    objects = built(tmp_path, [house(box(0, 0, 12, 8), "house"), house(ring, "rear")], *AUTO, *TRIM)
    assert slopes(objects["rear"]).keys() == ways
    assert top(objects["rear"]) < 4.2
    assert objects["house"].vertices[:, 1].min() == approx(-0.4)


def test_a_narrow_rear_wing_gets_a_low_lean_to(tmp_path):
    ring = [[0, -5], [2.5, -5], [2.5, 0], [12, 0], [12, 8], [0, 8]]
    [mesh] = built(tmp_path, [house(ring, "it")], *AUTO).values()
    low = math.tan(math.radians(8))
    assert solids.heights(mesh, (0.5, -4.9), (0.1, 4)) == approx(
        [6 + 2 * low, 6 + 4 * RISE], abs=0.005
    )


def with_bay(depth):
    ring = [[0, 0], [4, 0], [4, -depth], [8, -depth], [8, 0], [12, 0], [12, 8], [0, 8]]
    return house(ring, "it")


@pytest.mark.parametrize(
    ("depth", "others"), [(0.2, []), (0.6, [house(box(12, 0, 24, 8), "next")])]
)
def test_the_eaves_run_past_a_jog_or_past_a_bay_in_a_row(tmp_path, depth, others):
    mesh = built(tmp_path, [with_bay(depth), *others], *AUTO)["it"]
    assert slopes(mesh).keys() == {90, 270}
    assert top(mesh) == approx(6 + (4 + depth / 2) * RISE)


def test_a_lone_house_gives_its_bay_a_roof(tmp_path):
    assert slopes(built(tmp_path, [with_bay(0.6)], *AUTO)["it"]).keys() == {0, 90, 180, 270}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("options", [AUTO, JOIN, (*JOIN, "--style", "gable")])
def test_no_building_enters_another(tmp_path, seed, options):
    assert intrusions(built(tmp_path, random_street(seed), *options, *TRIM)) == {}


def test_the_judge_sees_buildings_that_enter_each_other(tmp_path):
    assert intrusions(built(tmp_path, terrace(), *TRIM)).keys() == {("0", "1"), ("1", "2")}


def test_the_roofs_do_not_depend_on_how_the_lots_are_grouped(tmp_path, monkeypatch):
    built(tmp_path, random_street(7), *AUTO, *TRIM)
    whole = (tmp_path / "out.obj").read_bytes()
    monkeypatch.setattr(streets, "GROUP", 1)
    built(tmp_path, random_street(7), *AUTO, *TRIM)
    assert (tmp_path / "out.obj").read_bytes() == whole


@pytest.mark.parametrize(
    "ring", [BOW_TIE, [[15, 0], [15, 9], [15, 4]], [[15, 0]] * 4, [[15, 0], [15, 9]]]
)
def test_a_faulty_outline_costs_only_itself(tmp_path, ring):
    data = collection(*terrace(), house(ring, "faulty"))
    objects, report = convert(tmp_path, data, "--coordinates", "metres", *AUTO, *TRIM, expect=3)
    assert list(objects) == ["0", "1", "2"]
    assert [remark["name"] for remark in report["failed"]] == ["faulty"]
