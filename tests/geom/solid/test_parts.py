"""The rules by which the parts of a building meet, against roofs worked out from their slopes."""

import math
import pickle
import random
from dataclasses import replace

import buildings
import numpy as np
import pytest
import solids
from buildings import box
from pytest import approx
from solids import heights

from roofwright.geom import EdgeKind, FootprintError, Part, build_roof, join_roofs
from roofwright.geom.choices import STYLES
from roofwright.geom.tolerances import PLANARITY

HOUSE = Part(box(0, 12, 0, 8), 6)
TRIM = {"overhang": 0.4, "thickness": 0.15}
ROOT_2, ROOT_3 = math.sqrt(2), math.sqrt(3)


def test_one_part_has_the_roof_of_its_footprint():
    joined, alone = join_roofs([HOUSE], **TRIM)[0], build_roof(HOUSE.rings, **TRIM)
    assert sorted((joined.vertices - (0, 0, 6)).round(6).tolist()) == sorted(
        alone.vertices.round(6).tolist()
    )


@pytest.mark.parametrize("inside", [0, 1], ids=["touching", "overlapping"])
def test_a_garage_abuts_the_house_and_drains_away_from_it(inside):
    roof = join_roofs([HOUSE, Part(box(12 - inside, 19, 1, 7), 2.5)])[0]
    assert heights(roof, (12.1, 4), (12.1, 2), (18, 4)) == [5.5, 3.5, 3.5]
    found = roof.quantities
    assert (found.abutments, found.valleys) == approx((6 * ROOT_2, 0))
    assert found.sloped_area == approx((96 + 42) * ROOT_2)


@pytest.mark.parametrize("style", ["HIP", "GABLE"])
def test_a_wing_runs_on_into_the_higher_roof_and_only_what_shows_counts(style):
    roof = join_roofs([HOUSE, Part(box(3, 9, -5, 0), 5)], style=style)[0]
    assert heights(roof, (6, -1), (6, 1.9), (6, 3), (4.5, 1)) == [8, 8, 9, 7]
    assert (roof.quantities.valleys, roof.quantities.abutments) == approx((4 * ROOT_3, 2 * ROOT_2))
    # The two square metres of the house's slope that are under the wing's are hidden.
    assert roof.quantities.sloped_area == approx((96 + 30) * ROOT_2)


@pytest.mark.parametrize("style", ["HIP", "MANSARD", "DOME"])
def test_a_roof_runs_no_further_or_higher_than_its_hosts_ridge(style):
    wing = Part(box(3, 9, -5, 0), 5.5, {"style": style, "pitch": 70})
    roof = join_roofs([Part(HOUSE.rings, 6, {"pitch": 20}), wing], **TRIM)[0]
    alone = join_roofs([Part(HOUSE.rings, 6, {"pitch": 20})], **TRIM)[0]
    assert heights(roof, (6, 4.1), (6, 7)) == heights(alone, (6, 4.1), (6, 7))
    assert heights(roof, (6, 3.9)) == approx(heights(roof, (6, 0.1)))
    assert buildings.faults(roof) == []


@pytest.mark.parametrize(("depth", "expected"), [(3, [5.5, 3.5]), (2.9, [2.6, 4.4])])
def test_a_deep_wing_has_its_gable_facing_away_and_a_shallow_one_is_a_lean_to(depth, expected):
    roof = join_roofs([HOUSE, Part(box(3, 9, -depth, 0), 2.5)], style="GABLE")[0]
    assert heights(roof, (6, 0.1 - depth), (4, -1)) == expected


def test_a_shed_falls_away_from_its_abutment():
    porch = Part(box(12, 17, 3, 5), 1, {"style": "SHED", "pitch": 30})
    roof = join_roofs([HOUSE, porch])[0]
    assert heights(roof, (13, 4)) == [round(1 + 4 / ROOT_3, 2)]


@pytest.mark.parametrize(
    "place", [(5, 6, 3.5, 4.5), (5, 6, -0.5, 0.5), (-0.3, 0.7, -0.3, 0.7), (11.5, 12.5, 3, 5)]
)
@pytest.mark.parametrize("style", ["HIP", "GABLE"])
def test_the_slopes_take_no_notice_of_a_chimney(place, style):
    chimney = Part(box(*place), 12, building=None)
    roof, alone = (join_roofs(p, style=style, **TRIM)[0] for p in ([HOUSE, chimney], [HOUSE]))
    assert buildings.faults(roof) == []
    wanted = buildings.manifold(alone) - buildings.prism(chimney)
    assert buildings.manifold(roof).volume() == approx(wanted.volume(), rel=1e-4)
    assert EdgeKind.ABUTMENT in roof.edge_kinds


@pytest.mark.parametrize(("level", "has_step"), [(6.05, False), (6.1, True)])
def test_levels_a_hundredth_of_the_wall_height_apart_are_one(level, has_step):
    roof = join_roofs([HOUSE, Part(box(3, 9, -5, 2), level)])[0]
    assert (roof.quantities.abutments > 0) == has_step
    assert heights(roof, (6, 7)) == [7 if has_step else 7.05]


@pytest.mark.parametrize("style", ["HIP", "GABLE", "MANSARD", "PYRAMID"])
@pytest.mark.parametrize("step", [0, 1])
def test_a_party_wall_is_a_gable_without_overhang(style, step):
    parts = [Part(box(6 * i, 6 * i + 6, 0, 9), 6 + step * i, building=i) for i in range(3)]
    roofs = join_roofs(parts, style=style, **TRIM)
    assert [buildings.faults(roofs[i]) for i in range(3)] == [[]] * 3
    assert [roofs[1].vertices[:, 0].min(), roofs[1].vertices[:, 0].max()] == approx([6, 12])
    assert heights(roofs[1], (6.01, 4)) == heights(roofs[1], (9, 4))


def test_a_neighbour_that_stays_under_the_eaves_leaves_them_whole():
    low = Part(box(12, 18, 2, 6), 2.5, building=1)
    roofs, alone = join_roofs([HOUSE, low], **TRIM), join_roofs([HOUSE], **TRIM)[0]
    assert roofs[0].quantities == approx(alone.quantities)
    assert roofs[1].vertices[:, 0].min() == approx(12)


def test_a_mark_overrides_an_abutment():
    garage = Part(box(12, 19, 1, 7), 2.5, {"kinds": [None, None, None, "HIP"]})
    assert heights(join_roofs([HOUSE, garage])[0], (12.5, 4)) == [3]


@pytest.mark.parametrize("step", [1e-4, 0.02])
def test_a_wall_that_is_not_quite_flush_gets_no_roof(step):
    roof = join_roofs([HOUSE, Part(box(2, 9, -step, 5), 3)], **TRIM)[0]
    assert roof.quantities == approx(join_roofs([HOUSE], **TRIM)[0].quantities)


@pytest.mark.parametrize("seed", range(60))
def test_neighbours_that_miss_each_other_by_a_hair_are_closed(seed):
    """Mapped corners are rounded to millimetres, and then to 32 bits."""
    rng = random.Random(seed)
    row = [Part(box(6 * i, 6 * i + 6, 0, 9), 6, building=i) for i in range(3)]
    row, _ = buildings.as_modelled(rng, row)
    row = [replace(part, rings=[np.round(part.rings[0] + rng.random() / 1e3, 3)]) for part in row]
    roofs = join_roofs(row, style="GABLE", tolerance=1e-4, **TRIM)
    assert [solids.rim(roofs[i]) for i in range(3)] == [[]] * 3
    assert max(solids.warp(roofs[i]) for i in range(3)) < PLANARITY * 1e-4 / 9


@pytest.mark.parametrize("style", ["HIP", "GABLE", "SHED", "PYRAMID"])
def test_a_part_that_is_walled_in_is_flat_and_says_so(style):
    ring = [*box(0, 20, 0, 20), box(6, 14, 6, 14)[0]]
    roof = join_roofs([Part(ring, 9), Part(box(6, 14, 6, 14), 3, {"style": style})])[0]
    assert heights(roof, (10, 10), (7, 9)) == [3, 3]
    assert "walled in" in roof.notes[0]


def test_a_pyramid_keeps_a_slope_beside_a_wall_that_is_partly_a_gable():
    tower = Part(box(9, 15, -6, 0), 4, {"style": "PYRAMID"})
    assert buildings.faults(join_roofs([HOUSE, tower], **TRIM)[0]) == []


def test_a_warped_top_is_roofed_from_its_highest_corner():
    roof = join_roofs([Part(HOUSE.rings, [6, 6.3, 5.8, 6])], style="GABLE")[0]
    assert heights(roof, (1, 1), (11, 7)) == [7.3, 7.3]
    assert roof.vertices[roof.corner_vertices, 2].tolist() == [6, 6.3, 5.8, 6]


def test_a_balcony_that_hangs_over_a_roof_is_no_abutment():
    garage, balcony = Part(box(12, 19, 1, 7), 1), Part(box(12, 19, 1, 3), 5.5, {}, None, 5.2)
    roof, without = (join_roofs([HOUSE, garage, *more])[0] for more in ([balcony], []))
    assert roof.quantities == approx(without.quantities)


def test_edges_are_numbered_part_after_part_within_each_building():
    parts = [Part(box(30, 34, 0, 4), 3, building=1), HOUSE, Part(box(12, 19, 1, 7), 2.5)]
    roofs = join_roofs(parts)
    assert sorted(roofs[0].face_edges) == [0, 1, 2, 3, 4, 5, 6]
    assert sorted(roofs[1].face_edges) == [0, 1, 2, 3]


def test_a_faulty_part_fails_its_own_building_and_names_its_edges():
    bow_tie = Part([[(12, 1), (19, 7), (19, 1), (12, 7)]], 2.5)
    roofs = join_roofs([HOUSE, bow_tie, Part(box(30, 34, 0, 4), 3, building=1)])
    assert (list(roofs.errors), roofs.errors[0].edges) == ([0], (4, 6))
    assert roofs[1].quantities.ridge_height == approx(5)


def test_a_faulty_block_is_left_out_with_a_note():
    roof = join_roofs([HOUSE, Part([[(1, 1), (2, 2)]], 12, building=None)])[0]
    assert roof.notes[0].startswith("Part 1 is left out")


@pytest.mark.parametrize(
    ("part", "words"),
    [
        (Part(HOUSE.rings, math.nan), "level of a part"),
        (Part(HOUSE.rings, [1, 2]), "level of a part"),
        (Part(HOUSE.rings, 3, base=4), "above the wall tops"),
        (Part(HOUSE.rings, 3, {"pitch": 0}), "pitch"),
    ],
)
def test_a_bad_value_is_named(part, words):
    assert words in join_roofs([part]).errors[0].cause


def test_a_wrong_call_is_refused_whole():
    with pytest.raises(TypeError, match="'ovrhang'"):
        join_roofs([HOUSE], ovrhang=1)
    with pytest.raises(TypeError, match="part 0 is a list"):
        join_roofs([HOUSE.rings])
    with pytest.raises(FootprintError, match="building of part 0"):
        join_roofs([Part(HOUSE.rings, building=-1)])
    assert len(join_roofs([])) == 0


def test_parts_and_their_roofs_survive_pickling():
    parts = pickle.loads(pickle.dumps([HOUSE, Part(box(12, 19, 1, 7), 2.5)]))
    roof = pickle.loads(pickle.dumps(join_roofs(parts)))[0]
    assert roof.quantities.abutments == approx(6 * ROOT_2)


@pytest.mark.parametrize("gap", [1e-4, 1e-3, 0.1])
@pytest.mark.parametrize("level", [2.5, 6])
def test_a_narrow_gap_is_closed(gap, level):
    roof, touching = (join_roofs([HOUSE, Part(box(12 + x, 19, 1, 7), level)])[0] for x in (gap, 0))
    assert roof.quantities == approx(touching.quantities)
    assert roof.quantities.abutments == approx(touching.quantities.abutments)


def test_a_wall_that_is_not_quite_parallel_is_a_party_wall():
    askew = Part([[(12.01, 0), (18, 0), (18, 8), (12.08, 8)]], 6, building=1)
    roofs = join_roofs([HOUSE, askew], **TRIM)
    assert roofs[0].vertices[:, 0].max() == approx(12, abs=1e-3)
    assert heights(roofs[0], (11.9, 3)) == heights(roofs[1], (12.1, 3))


def test_a_wider_gap_stays():
    assert join_roofs([HOUSE, Part(box(12.3, 19, 1, 7), 2.5)])[0].quantities.abutments == 0


@pytest.mark.parametrize("style", ["HIP", "GABLE", "SHED", "HALF_HIP"])
@pytest.mark.parametrize("reach", [(-3, 15, -3, 11), (0, 15, -3, 8), (-3, 15, -3, 8)])
def test_a_veranda_leans_to_every_wall(style, reach):
    roof = join_roofs([HOUSE, Part(box(*reach), 2, {"style": style})])[0]
    assert heights(roof, (6, -1), (13, 4), (14, -1)) == [4, 4, 3]


def test_parts_without_walls_keep_their_levels_far_above_the_origin():
    roof = join_roofs([Part(HOUSE.rings, 406), Part(box(12, 19, 1, 7), 402.5)])[0]
    assert roof.quantities.abutments == approx(6 * ROOT_2)


def test_an_unused_building_number_is_named():
    roofs = join_roofs([HOUSE, Part(box(30, 34, 0, 4), 3, building=2), Part(HOUSE.rings, 1)])
    assert "no part has this building number" in roofs.errors[1].cause


@pytest.mark.parametrize("seed", range(150))
def test_sheets_and_open_roofs_build_with_any_marks(seed):
    rng = random.Random(seed)
    parts = [
        replace(p, options=p.options | {"eave_heights": rng.choices([0, 0, 0, 1], k=4)})
        for p in buildings.random_parts(rng, list(STYLES))
    ]
    roof = join_roofs(parts, overhang=rng.choice([0, 0.5]), attached=seed % 2)[0]
    assert max(solids.sides(roof.faces).values()) == 1
    assert solids.warp(roof) < solids.SLACK
