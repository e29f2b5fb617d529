"""Details, against what rays find and against counts worked out from the roof's sizes."""

import math
import random

import buildings
import details
import fittings
import numpy as np
import pytest
import shapely
import shapes
from buildings import box
from pytest import approx

from roofwright.geom import (
    Chimney,
    DetailMesh,
    Dormer,
    FootprintError,
    Part,
    Skylight,
    build_roof,
    dress_roof,
    join_roofs,
)
from roofwright.geom.choices import STYLES
from roofwright.geom.details.coverings import COVERINGS
from roofwright.geom.details.options import DETAIL_OPTIONS

KINDS = [name for name, kind in COVERINGS.items() if kind.section]
TRIM = {"overhang": 0.5, "thickness": 0.15}
LIFT = 0.15 * math.sqrt(2)
HOUSE = [Part(box(0, 12, 0, 8), 5)]
WINGS = [
    Part([[(0, 0), (6, 0), (6, 6), (16, 6), (16, 14), (0, 14)]], 5),
    Part(box(16, 21, 7, 12), 2.4, {"style": "GABLE", "pitch": 30}),
]
GABLED, HIPPED = (join_roofs(HOUSE, style=style, **TRIM)[0] for style in ("GABLE", "HIP"))


def volume(mesh):
    a, b, c = details.triangles(mesh).transpose(1, 0, 2)
    return (np.cross(a, b) * c).sum() / 6


def cuboid(width, length, height):
    corners = np.array([(x, y, z) for z in (0, height) for y in (0, length) for x in (0, width)])
    faces = [(0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (1, 3, 7, 5), (3, 2, 6, 7), (2, 0, 4, 6)]
    points = corners[np.ravel(faces)]
    return DetailMesh(
        points, np.full(6, 4), np.arange(24), points[:, :2], np.zeros(6), np.arange(6)
    )


def test_there_are_no_details_unless_they_are_asked_for():
    found = dress_roof(GABLED, HOUSE)
    assert (found.meshes, found.tiles, found.order.tiles) == ({}, None, 0)


@pytest.mark.parametrize("covering", KINDS)
def test_each_covering_dresses_a_house_with_wings_and_fittings(covering):
    roof = join_roofs(WINGS, fittings=[Dormer((10, 6.8)), Chimney((4, 3))], **TRIM)[0]
    found = dress_roof(roof, WINGS, covering=covering, wear=1, eaves="BOXED", **details.ALL)
    assert details.faults(roof, found) == []
    assert found.order.flashing_length == approx(roof.quantities.abutments, rel=0.1)


@pytest.mark.parametrize("style", STYLES)
def test_random_roofs_of_each_style_are_dressed(style):
    rng = random.Random(style)
    plan = [(3 * np.array(shapes.blocks(rng, 4, diagonals=True)[0])).tolist()]
    for parts in ([Part(plan, 4)], buildings.random_parts(rng, [style, "GABLE"])):
        given = list(fittings.dropped(rng, parts[0].rings, 3))
        roof = join_roofs(parts, fittings=given, style=style, **rng.choice(fittings.TRIMS))[0]
        assert details.faults(roof, details.trial(rng, roof, parts)) == []


def test_whole_courses_fit_and_are_level_round_the_hips():
    found = dress_roof(HIPPED, covering="PANTILE", wear=0)
    levels = np.unique(found.tiles.locations[:, 2].round(6))
    gauges = np.diff(levels) * math.sqrt(2)
    assert gauges == approx(gauges[0], abs=1e-5)
    assert 0.32 < gauges[0] <= 0.34
    eave, ridge = 4.5 + LIFT, 9 + LIFT
    courses = (ridge - eave) * math.sqrt(2) / gauges[0]
    assert abs(courses - round(courses)) < 0.35  # the laps over the eave and the ridge
    assert len(np.unique(found.tiles.rotations[:, 2].round(3) % 6.283)) == 4


def test_plain_tiles_have_broken_joints_and_their_real_size():
    found = dress_roof(GABLED, covering="PLAIN_TILE", wear=0)
    assert found.order.tiles == approx(GABLED.quantities.sloped_area / (0.165 * 0.1), rel=0.04)
    x, _, z = found.tiles.locations[found.tiles.locations[:, 1] < 4].T
    first, second = (np.sort(x[abs(z - level) < 1e-6]) for level in np.unique(z.round(7))[:2])
    assert np.diff(first) == approx(0.165, rel=0.01)
    assert abs(first[5] - second).min() == approx(0.165 / 2, rel=0.01)
    assert found.order.cut_tiles < 0.03 * found.order.tiles


@pytest.mark.parametrize("covering", ["PLAIN_TILE", "SLATE", "CORRUGATED"])
def test_the_first_course_reaches_into_the_gutter(covering):
    found = dress_roof(GABLED, covering=covering, wear=0, gutters=True)
    assert details.covering(found)[..., 1].min() == approx(-0.55, abs=0.005)
    assert found.meshes["GUTTERS"].vertices[:, 1].min() < -0.6


@pytest.mark.parametrize("covering", ["PLAIN_TILE", "BARREL_TILE"])
def test_no_tile_pokes_through_the_slope_across_a_hip_or_a_valley(covering):
    """All that lies on a slope is on its own side of the skeleton, and so no higher than a tile."""
    roof, plan = build_roof(WINGS[0].rings), shapely.Polygon(WINGS[0].rings[0])
    found = dress_roof(roof, covering=covering, wear=0)
    points = details.covering(found, ["CUT_TILES"]).reshape(-1, 3)
    points = points[shapely.contains_xy(plan, points[:, :2])][::7]
    rows, heights = details.hits(roof.vertices[buildings.triangles(roof)], points[:, :2])
    above = (points[rows, 2] - heights) / math.sqrt(2)
    assert len(rows) > 1000
    assert -1e-6 < above.min() < above.max() < found.tiles.mesh.vertices[:, 2].max() + 1e-6


def test_wear_is_seeded():
    plain, worn, again, other = (
        dress_roof(GABLED, covering="SLATE", wear=wear, seed=seed).tiles
        for wear, seed in ((0, 1), (1, 1), (1, 1), (1, 2))
    )
    assert not plain.shades.any()
    assert worn.shades.std() == approx(1 / math.sqrt(3), rel=0.05)
    assert 1e-3 < (worn.rotations - plain.rotations)[:, 0].std() < 0.05
    assert (worn.shades == again.shades).all()
    assert abs(np.corrcoef(worn.shades, other.shades)[0, 1]) < 0.1


def test_caps_cover_the_ridge_and_the_hips_and_gutters_the_eaves():
    found = dress_roof(HIPPED, HOUSE, covering="PLAIN_TILE", **details.ALL)
    shares = np.linspace(0.01, 0.99, 99)[:, None]
    folds = [((4, 4), (8, 4)), ((-0.5, -0.5), (4, 4)), ((8, 4), (12.5, 8.5))]
    eaves = [((-0.55, -0.57), (12.55, -0.57)), ((-0.57, -0.55), (-0.57, 8.55))]
    for name, lines in (("CAPS", folds), ("GUTTERS", eaves)):
        points = np.concatenate([a + shares * np.subtract(b, a) for a, b in lines])
        points[:, 1] += 1e-3
        rows, _ = details.hits(details.triangles(found.meshes[name]), points)
        assert len(set(rows)) == len(points)
    assert found.order.cap_length == approx(4 + 4 * 4.5 * math.sqrt(3))
    assert found.order.caps == approx(found.order.cap_length / 0.33, abs=3)
    assert found.order.gutter_length == approx(44)


@pytest.mark.parametrize("shape", ["HALF_ROUND", "BOX"])
def test_downpipes_lead_down_the_walls_to_their_foot(shape):
    parts = [Part(HOUSE[0].rings, 5, base=1)]
    found = dress_roof(GABLED, parts, gutters=True, gutter_shape=shape)
    points = found.meshes["GUTTERS"].vertices
    feet = points[points[:, 2] < 2]
    assert found.order.downpipes == 2
    assert feet[:, 2] == approx(1)
    gaps = shapely.distance(shapely.Polygon(parts[0].rings[0]), shapely.points(feet[:, :2]))
    assert 0.01 < gaps.min() < gaps.max() < 0.12
    assert dress_roof(GABLED, gutters=True).order.downpipes == 0


@pytest.mark.parametrize("pitch", [30, 45, 70, 80])
@pytest.mark.parametrize("covering", ["PLAIN_TILE", "PANTILE", "SLATE"])
def test_nothing_hangs_through_the_gutter_or_below_the_first_course(covering, pitch):
    roof = join_roofs(WINGS[:1], pitch=pitch, **TRIM)[0]
    found = dress_roof(roof, covering=covering, wear=0, **details.ALL)
    lowest = {name: mesh.vertices[:, 2].min() for name, mesh in found.meshes.items()}
    foot = details.covering(found, ["CUT_TILES"])[..., 2].min()
    assert min(lowest["CAPS"], lowest["FLASHING"]) > foot - 0.005
    # Along the eave at y = -0.5, all that is below the gutter's rim is in its trough.
    _, y, z = details.covering(found).reshape(-1, 3).T
    rim = lowest["GUTTERS"] + 0.0625
    assert (np.hypot(y + 0.5675, z - rim)[(y < -0.51) & (z < rim)] < 0.0625).all()


def test_mitres_of_profiled_tiles_are_closed_where_there_are_no_caps():
    """The hip from the corner at the origin lies in the plane x = y."""
    found = dress_roof(HIPPED, covering="BARREL_TILE", wear=0)
    faces = details.triangles(found.meshes["CUT_TILES"])
    a, b, c = faces[(abs(faces[..., 0] - faces[..., 1]) < 1e-6).all(axis=1)].transpose(1, 0, 2)
    areas = np.cross(b - a, c - a) @ (1, -1, 0) / math.sqrt(8)
    # From either side it is closed at least as high as the pans' edges, 28 mm, on average.
    assert min(areas[areas > 0].sum(), -areas[areas < 0].sum()) > 0.028 * 4.5 * math.sqrt(3)


def test_flashing_hides_the_cut_tiles_beside_a_skylight():
    roof = join_roofs(HOUSE, fittings=[Skylight((6, 2))], style="GABLE", **TRIM)[0]
    found, reaches = dress_roof(roof, covering="BARREL_TILE", wear=0), {}
    for name in ("FLASHING", "CUT_TILES"):
        faces = details.triangles(found.meshes[name])
        is_beside = (np.ptp(faces[..., 0], axis=1) < 1e-9) & (np.ptp(faces[..., 2], axis=1) > 0.01)
        is_beside &= (faces[..., 1].min(axis=1) < 2) & (faces[..., 1].max(axis=1) > 2)
        reaches[name] = abs(faces[is_beside, 0, 0] - 6).min()
    assert reaches["FLASHING"] < reaches["CUT_TILES"] < 1


def test_a_dormer_has_smaller_gutters_than_the_house():
    roof = join_roofs(HOUSE, fittings=[Dormer((6, 1))], style="GABLE", **TRIM)[0]
    z = dress_roof(roof, gutters=True).meshes["GUTTERS"].vertices[:, 2]
    assert np.ptp(z[z < 5]) == approx(0.125 / 2 + 0.004)
    assert np.ptp(z[z > 5]) == approx(0.7 * np.ptp(z[z < 5]))


def pipe_points(roof, **options):
    """`GUTTERS` has the gutters first, and then the downpipes."""
    both, alone = (
        details.triangles(
            dress_roof(roof, HOUSE, gutters=True, downpipes=flag, **options).meshes["GUTTERS"]
        )
        for flag in (True, False)
    )
    return both[len(alone) :].reshape(-1, 3)


def test_an_outlet_ends_in_the_metal_of_its_gutter():
    _, y, z = pipe_points(GABLED).T
    rim = 4.5 + LIFT - 0.025
    radii = np.hypot(abs(y - 4) - 4.5 - 0.0675, z - rim)[z > rim - 0.1]
    assert 0.0625 - 0.004 < radii.min() < radii.max() < 0.0625


@pytest.mark.parametrize("shape", ["HALF_ROUND", "BOX"])
@pytest.mark.parametrize("pitch", [15, 45, 60])
def test_a_swan_neck_passes_under_the_rafter_tails(pitch, shape):
    roof = join_roofs(HOUSE, style="GABLE", pitch=pitch, **TRIM)[0]
    tails = dress_roof(roof, HOUSE, eaves="OPEN").meshes["TIMBERS"].vertices
    points = pipe_points(roof, eaves="OPEN", gutter_shape=shape)
    # Seen along the eave, as any rafter might be in the pipe's way.
    timber = shapely.MultiPoint(tails[tails[:, 1] < 0.1, 1:]).convex_hull
    faces = points.reshape(-1, 3, 3)[..., 1:]
    assert shapely.distance(timber, shapely.linestrings(faces[:, [0, 1, 2, 0]])).min() > 0.01


@pytest.mark.parametrize("overhang", [0, 0.02])
def test_a_downpipe_stands_off_its_wall_without_an_overhang(overhang):
    points = pipe_points(join_roofs(HOUSE, style="GABLE", overhang=overhang)[0])
    feet = points[points[:, 2] < 1]
    assert (abs(feet[:, 1] - 4) - 4).min() == approx(0.065 - 0.04)


def test_a_downpipe_ends_on_a_lower_roof():
    parts = [*HOUSE, Part(box(0, 12, -3, 0), 2.5, {"style": "FLAT"})]
    roof = join_roofs(parts, style="GABLE", **TRIM)[0]
    x, y, z = dress_roof(roof, parts, gutters=True).meshes["GUTTERS"].vertices.T
    assert z[(abs(y + 0.06) < 0.06) & (abs(x - 6) < 5.9)].min() == approx(2.65)


def test_boxed_eaves_have_a_level_soffit_from_the_fascia_to_the_wall():
    mesh = dress_roof(HIPPED, HOUSE, eaves="BOXED").meshes["BOARDS"]
    a, b, c = details.triangles(mesh).transpose(1, 0, 2)
    normals = np.cross(b - a, c - a) / 2
    is_level = abs(normals[:, 2]) > 1e-9
    assert normals[:, 2].sum() == approx(-(13 * 9 - 12 * 8))
    assert a[is_level, 2] == approx(4.5)


def test_a_soffit_stays_under_the_roof_where_its_eave_bends_a_little():
    ring = [(9.1, -12.9), (9.7, -4.9), (10.4, -4.4), (10.6, -4.2), (10.9, -1.7), (9.6, -0.3)]
    parts = [Part([[*ring, (8.9, 2.1), (5.5, 1.3)]], 4)]
    roof = join_roofs(parts, style="SALTBOX", overhang=0.4, thickness=0.15)[0]
    found = dress_roof(roof, parts, covering="SLATE", eaves="BOXED", **details.ALL)
    assert details.faults(roof, found) == []


def test_bargeboards_stand_on_the_rakes():
    mesh = dress_roof(GABLED, bargeboards=True).meshes["BOARDS"]
    assert abs(abs(mesh.vertices[:, 0] - 6) - 6.5).max() < 0.03
    assert volume(mesh) == approx(2 * 9 * 0.03 * (LIFT + 0.032 * math.sqrt(2)))


def test_rafters_are_under_the_slab_at_their_spacing():
    found = dress_roof(GABLED, HOUSE, rafters=True, rafter_spacing=1)
    _, y, z = found.meshes["TIMBERS"].vertices.T
    assert found.order.rafters == 2 * 13
    assert found.order.timber_length == approx(26 * 4.5 * math.sqrt(2) + 13, rel=0.02)
    assert (z < 5 + np.minimum(y, 8 - y)).all()
    assert volume(found.meshes["TIMBERS"]) > 0
    tails = dress_roof(GABLED, HOUSE, eaves="OPEN", rafter_spacing=1)
    assert tails.order.rafters == 2 * 13
    assert (abs(tails.meshes["TIMBERS"].vertices[:, 1] - 4) > 3.9).all()


def test_no_rafter_tail_ends_in_the_air_under_a_rake():
    """Of 17 rafters on 13 m of eave, the outer two are 0.4 m beyond the gables."""
    for rafters, count in ((True, 17), (False, 15)):
        found = dress_roof(GABLED, HOUSE, eaves="OPEN", rafter_spacing=0.8, rafters=rafters)
        assert found.order.rafters == 2 * count


def test_a_custom_tile_is_laid_with_its_own_slots():
    found = dress_roof(
        HIPPED, covering="CUSTOM", tile=cuboid(0.3, 0.4, 0.02), wear=0, **details.ALL
    )
    assert details.faults(HIPPED, found) == []
    needed = HIPPED.quantities.sloped_area / (0.3 * 0.3)  # three quarters of its length show
    assert 0.8 * needed < len(found.tiles.locations) < needed < found.order.tiles
    assert set(found.tiles.mesh.slots) == set(found.meshes["CUT_TILES"].slots) == set(range(6))


def test_sizes_follow_the_units():
    part = Part([np.multiply(HOUSE[0].rings[0], 1000)], 5000)
    roof = join_roofs([part], overhang=500, thickness=150)[0]
    options = {"covering": "PANTILE", "rafters": True, **details.ALL}
    found = dress_roof(roof, [part], metres=0.001, **options)
    for name, value in vars(dress_roof(HIPPED, HOUSE, **options).order).items():
        assert getattr(found.order, name) == approx(value * (1000 if "length" in name else 1))
    assert np.ptp(found.tiles.mesh.vertices[:, 0]) == approx(312)


@pytest.mark.parametrize("name", DETAIL_OPTIONS)
def test_each_option_has_an_effect(name):
    def signature(**options):
        found = dress_roof(GABLED, HOUSE, **options)
        return {key: mesh.vertices.sum() for key, mesh in found.meshes.items()}

    row, usual = DETAIL_OPTIONS[name], {"covering": "SLATE", "gutters": True, "eaves": "OPEN"}
    values = {"SWITCH": [True, False], "CHOICE": list(row.choices)[:2], "COUNT": [1, 2]}
    first, second = values.get(row.type, [0.5, 0.9])
    assert signature(**usual | {name: first}) != signature(**usual | {name: second})


@pytest.mark.parametrize(
    "options, words",
    [
        ({"covering": "PLAIN_TILE", "metres": 100}, "tiles, and the limit is 3,000,000.*Covering"),
        ({"ridge_caps": True, "metres": 1e4}, "caps, and the limit.*Ridge Caps"),
        ({"rafters": True, "rafter_spacing": 1e-9}, "rafters, and the limit.*Spacing"),
        ({"gutters": True, "metres": 1e6}, "gutter, and the limit.*Gutters"),
        ({"covering": "THATCH"}, "there is no covering 'THATCH'"),
        ({"covering": "CUSTOM"}, "there is no tile"),
        ({"covering": "CUSTOM", "tile": cuboid(0.3, 0, 0.4)}, "no width or no length"),
        ({"wear": 2}, "wear is 2"),
        ({"metres": 0}, "metres is 0"),
    ],
)
def test_what_cannot_be_dressed_is_refused_with_the_setting(options, words):
    with pytest.raises(FootprintError, match=words):
        dress_roof(GABLED, **options)


@pytest.mark.parametrize("options", [{"style": "FLAT"}, {"style": "FLAT", **TRIM}, {"pitch": 1}])
@pytest.mark.parametrize("metres", [1, 1e-3])
def test_flat_and_tiny_roofs_get_what_fits(options, metres):
    roof = join_roofs(HOUSE, **options)[0]
    found = dress_roof(
        roof, HOUSE, covering="SLATE", eaves="BOXED", rafters=True, metres=metres, **details.ALL
    )
    assert all(np.isfinite(mesh.vertices).all() for mesh in found.meshes.values())
    assert (found.order.tiles > 0) == ("pitch" in options)


def test_rafter_tails_lie_under_a_shallow_lean_to():
    parts = [*HOUSE, Part(box(2, 8, -2, 0), 2.5, {"style": "SHED", "pitch": 15})]
    found = dress_roof(join_roofs(parts, **TRIM)[0], parts, eaves="OPEN")
    _, y, z = found.meshes["TIMBERS"].vertices.T
    gaps = (2.5 + (y + 2) * math.tan(math.radians(15)) - z)[y < -1.5]
    assert 0 < gaps.min() < gaps.max() < 0.1
