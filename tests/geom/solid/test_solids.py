"""Overhang, thickness and openings."""

import math
import random

import numpy as np
import pytest
import shapely
import shapes
import solids
from roofs import COURTYARD, L_PLAN, RECTANGLE, peaks, sound, volume

from roofwright.geom import EngineError, FaceKind, batch, build_roof, build_roofs
from roofwright.geom.choices import KINDS, STYLES
from roofwright.geom.solid.union.skin import Skin

ROOT2 = math.sqrt(2)


def solid(rings, **options):
    roof = build_roof(rings, **options)
    assert solids.faults(roof, rings, options.get("attached")) == []
    return roof


def heights(roof, x, y):
    return [height for height, _ in solids.piercings(roof, np.array([(x, y)], float))[0]]


def shadow(roof):
    """The roof seen from above."""
    tops = [face for face, kind in zip(roof.faces, roof.face_kinds) if kind in (0, 2)]
    return shapely.union_all([shapely.Polygon(roof.vertices[list(face), :2]) for face in tops])


def test_an_overhang_continues_the_slopes():
    roof = build_roof([RECTANGLE], overhang=0.5)
    eaves = [[x, y, -0.5] for x in (-0.5, 8.5) for y in (-0.5, 4.5)]
    assert sorted(roof.vertices.tolist()) == sorted([*eaves, [2, 2, 2], [6, 2, 2]])


def test_the_overhang_is_horizontal_whatever_the_pitch():
    roof = build_roof([RECTANGLE], pitch=[30, 60, 45, 60], overhang=0.5)
    assert shadow(roof).bounds == pytest.approx((-0.5, -0.5, 8.5, 4.5))
    for x, y in ((4, 0), (8, 2), (4, 4), (0, 2)):
        assert heights(roof, x, y) == pytest.approx([0], abs=1e-9)


def test_rakes_have_their_own_overhang_and_gables_stay_on_the_walls():
    roof = build_roof([RECTANGLE], style="GABLE", overhang=0.5, rake_overhang=0.25)
    assert shadow(roof).bounds == pytest.approx((-0.25, -0.5, 8.25, 4.5))
    walls = [f for f, kind in zip(roof.faces, roof.face_kinds) if kind == FaceKind.GABLE]
    assert sorted(roof.vertices[list(wall), 0].tolist() for wall in walls) == [[0] * 3, [8] * 3]


def test_eaves_merge_in_a_narrow_recess_and_in_a_narrow_courtyard():
    slot = [(0, 0), (10, 0), (10, 8), (5.3, 8), (5.3, 4), (4.7, 4), (4.7, 8), (0, 8)]
    well = [COURTYARD[0], [(5.7, 4), (5.7, 8), (6.3, 8), (6.3, 4)]]
    for rings, x, area in (([slot], 5, 11 * 9), (well, 6, 13 * 13)):
        roof = solid(rings, overhang=0.5, thickness=0.1)
        assert shadow(roof).area == pytest.approx(area)
        assert heights(roof, x + 0.01, 6) == pytest.approx([-0.29, -0.29 + 0.1 * ROOT2])


def test_a_small_bevel_in_a_reflex_corner_keeps_its_slope():
    plan = [*L_PLAN[:3], (4.1, 4), (4, 4.1), *L_PLAN[4:]]
    assert heights(build_roof([plan], overhang=0.5), 4.05, 4.05) == pytest.approx([0], abs=1e-9)


def test_a_rake_that_squeezes_out_a_chamfer_leaves_the_ridge_where_it_was():
    plan = [(0, 0), (8, 0), (8, 3.9), (7.9, 4), (0, 4)]
    roof = solid([plan], weights=[1, 0, 0, 1, 0], overhang=0.4, thickness=0.1)
    assert roof.vertices[:, 2].max() == pytest.approx(2 + 0.1 * ROOT2)
    assert shadow(roof).area == pytest.approx(8.8 * 4.8)


def assert_as_swept(rings, **options):
    """Only the automatic method takes a solid's slopes from the style's draft."""
    drafted, swept = (solid(rings, method=method, **options) for method in ("auto", "wavefront"))
    assert volume(drafted) == pytest.approx(volume(swept))
    assert drafted.quantities == pytest.approx(swept.quantities)


@pytest.mark.parametrize("style", ["GABLE", "GAMBREL", "MANSARD"])
@pytest.mark.parametrize("seed", range(6))
def test_a_roof_taken_from_its_draft_is_the_one_that_the_sweep_gives(style, seed):
    rng = random.Random(seed)
    rings = shapes.shaken(rng, shapes.blocks(rng, 4, diagonals=seed % 2), 0.1 * (seed > 1))
    assert_as_swept(rings, style=style, overhang=0.1, rake_overhang=0.15, thickness=0.05)


@pytest.mark.parametrize(
    "plan",
    [
        [(0.2, -0.2), (3, -0.1), (2.9, 2), (1.9, 2), (1.9, 1), (0.9, 0.9), (1.2, 2), (-0.1, 2.1)],
        [(-0.1, 2), (0, 0.1), (2, -0.1), (2.2, 2.1), (0.8, 3), (0.1, 2.9), (1, 2)],
    ],
    ids=["wings meet", "arcs cross"],
)
def test_a_rake_that_changes_the_roof_is_not_taken_from_the_draft(plan):
    assert_as_swept([plan], style="GABLE", rake_overhang=3, thickness=0.05)


def test_a_rake_may_outrun_the_ridge_between_walls_that_converge():
    plan = [(0, -2), (6, -0.5), (6, 0.5), (0, 2)]
    kinds = [None, "GABLE", None, "GABLE"]
    short, long = (
        solid([plan], style="GABLE", kinds=kinds, rake_overhang=r, thickness=0.1) for r in (1, 3)
    )
    assert shadow(short).area == pytest.approx((4.5 + 0.5) / 2 * 8)
    assert shadow(long).area == pytest.approx(5.5 / 2 * 11)


def test_the_rakes_of_gables_that_face_each_other_merge():
    plan = [(0, 0), (12, 0), (12, 9), (6.2, 9), (6.2, 7), (10, 7), (10, 2), (2, 2), (2, 7)]
    plan += [(5.8, 7), (5.8, 9), (0, 9)]
    roof = solid([plan], style="GABLE", rake_overhang=0.3, thickness=0.1)
    assert shadow(roof).area == pytest.approx(12 * 9 - 8 * 5)


def test_volumes_of_thick_roofs():
    assert volume(solid([L_PLAN], overhang=0.5, thickness=0.2)) == pytest.approx(65 * 0.2 * ROOT2)
    gabled = solid([RECTANGLE], style="GABLE", overhang=0.5, thickness=0.2)
    assert volume(gabled) == pytest.approx(9 * 5 * 0.2 * ROOT2 + 2 * 4 * 0.2)


def test_a_thick_cross_gable_follows_the_plain_one():
    plan, weights = [(0, 0), (4.1, 0), (8, 0), (12.3, 0), (12, 6), (0, 6.5)], [1, 0, 1, 1, 1, 1]
    roof = solid([plan], weights=weights, overhang=0.3, thickness=0.1)
    assert heights(roof, 5.5, 0.5) == pytest.approx([1.4, 1.4 + 0.1 * ROOT2])


@pytest.mark.parametrize(
    "options",
    [
        {"pitch": [30, 60, 45, 50, 25, 55]},
        {"style": "MANSARD"},
        {"style": "HALF_HIP"},
        {"max_height": 1},
    ],
    ids=str,
)
def test_thickness_is_square_to_each_slope(options):
    roof = solid([L_PLAN], overhang=0.4, thickness=0.15, **options)
    points = np.random.default_rng(1).uniform(-0.4, 8.4, (400, 2))
    gaps = [
        (hits[1][0] - hits[0][0]) * hits[1][1][2]
        for hits in solids.piercings(roof, points)
        if hits and np.allclose(hits[0][1], -hits[1][1])
    ]
    assert len(gaps) > 200
    assert gaps == pytest.approx([0.15] * len(gaps))


def test_a_dutch_gable_has_a_wall_of_the_thickness():
    roof = solid([RECTANGLE], style="DUTCH_GABLE", break_height=1, thickness=0.2)
    assert heights(roof, 0.9, 2.1) == pytest.approx([0.9, 1.9 + 0.2 * ROOT2])


def test_an_opening_is_cut_through_the_roof_without_it():
    chimney = [(1, 0.5), (1, 1), (3, 1), (3, 0.5)]
    roof = sound([RECTANGLE, chimney], [1] * 4 + [0] * 4)
    assert volume(roof) == pytest.approx(80 / 3 - 2 * 0.5 * 0.75)
    assert {(2, 2, 2), (6, 2, 2), (3, 0.5, 0.5), (1, 1, 1)} <= set(peaks(roof))


def test_beside_an_opening_a_gable_that_runs_across_the_roof_keeps_its_edge():
    porch = [(0, 0), (10, 0), (10, 10), (0, 10), (0, 6), (-1, 6), (-1, 2), (0, 2)]
    chimney = [(5, 1), (5, 2), (6, 2), (6, 1)]
    roof = sound([porch, chimney], [1, 0, 1, 0, 1, 1, 1, 0] + [0] * 4, max_height=3)
    assert set(roof.face_edges[roof.face_kinds == FaceKind.GABLE]) == {1, 3, 7, 8, 9, 10, 11}


def test_no_eave_hangs_into_an_opening():
    roof = solid(COURTYARD, pitch=[45] * 4 + [90] * 4, overhang=0.5, thickness=0.2)
    assert shadow(roof).area == pytest.approx(13 * 13 - 16)


def test_an_attached_roof_fills_the_attic():
    roof = solid([RECTANGLE], style="GABLE", overhang=0.5, thickness=0.2, attached=True)
    assert volume(roof) == pytest.approx(32 + 9 * 5 * 0.2 * ROOT2)
    assert roof.vertices[roof.corner_vertices].tolist() == [[x, y, 0] for x, y in RECTANGLE]


def test_attached_roofs_without_trim_are_built_in_lock_step(monkeypatch):
    monkeypatch.setattr(batch, "build_roof", None)
    roofs = build_roofs([[RECTANGLE]] * 40, attached=True)
    assert [volume(roof) for _, roof in roofs.items()] == pytest.approx([80 / 3] * 40)


def test_parts_that_touch_along_an_edge_stay_manifold():
    plan = [(0, 2), (0, 1), (1, 0), (1, 1), (2, 1), (3, 0), (3, 1), (4, 2), (3, 2), (3, 3), (2, 2)]
    plan += [(2, 4), (1, 4), (1, 2)]
    kinds = dict.fromkeys([4, 10, 13], "HALF_HIP") | {
        2: "DUTCH_GABLE",
        5: "GABLE",
        6: "DUTCH_GABLE",
    }
    roof = solid(
        [plan], thickness=0.05, kinds=[kinds.get(edge) for edge in range(14)], max_height=5
    )
    assert volume(roof) > 0.05 * shapely.Polygon(plan).area


@pytest.mark.parametrize("attached", [False, True])
@pytest.mark.parametrize("dip", [1e-4, 3e-4, 5e-4])
def test_a_long_soffit_is_planar_over_an_eave_that_is_level_within_the_tolerance(dip, attached):
    plan = [(0, -dip), (2, 0), (80, 0), (80, 30), (60, 30), (60, 70), (0, 70)]
    roof = solid([plan], style="SHED", overhang=0.3, thickness=0.15, attached=attached)
    soffits = roof.face_kinds == FaceKind.SOFFIT
    normals = np.array([solids.normal(roof.vertices[list(face)]) for face in roof.faces])
    eaves = 300 * 0.3 + 4 * 0.3**2
    assert -normals[soffits, 2].sum() / 2 == pytest.approx(eaves + 4800 * (not attached), abs=0.1)


@pytest.mark.parametrize("axis", [0, 2])
def test_a_solid_with_a_bent_face_is_never_returned(monkeypatch, axis):
    build = Skin.__init__

    def bend(skin, *arguments):
        build(skin, *arguments)
        nodes = skin.columns.nodes
        nodes[-1] = tuple(np.add(nodes[-1], 1e-3 * np.eye(3)[axis]))

    monkeypatch.setattr(Skin, "__init__", bend)
    with pytest.raises(EngineError, match="not planar"):
        build_roof([RECTANGLE], style="FLAT", overhang=0.5, thickness=0.2)


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("seed", range(8))
def test_every_style_is_a_solid_on_plans_full_of_ties(style, seed):
    rng = random.Random(f"{style}{seed}")
    rings = shapes.rings_of(shapes.tiling(rng, 4, diagonals=seed % 2).simplify(0))
    options = {
        "overhang": rng.choice([0, 0.1, 0.25, 0.5]),
        "rake_overhang": rng.choice([None, None, 0, 0.25]),
        "thickness": rng.choice([0.05, 0.25] + [0] * (seed < 3)),
        "attached": seed < 3,
    }
    if seed % 4 == 2:
        options |= {"weights": shapes.mixed_weights(rng, rings, 0.2), "max_height": 1}
    if seed % 4 == 3:
        kinds = [rng.choice([None] * 4 + [*KINDS]) for ring in rings for _ in ring]
        options |= {"kinds": kinds, "max_height": 5}
    assert solids.faults(build_roof(rings, style=style, **options), rings, seed < 3) == []
