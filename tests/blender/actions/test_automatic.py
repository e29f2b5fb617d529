"""The automatic style in Generate Roof and in the importer."""

import json
import math
from types import SimpleNamespace

import bpy
import numpy as np
import pytest
from blender import meshes as m
from maps import collection, convert
from pytest import approx
from streets import box, house, random_street, slopes

RISE = math.tan(math.radians(35))
AUTO = {"style": "AUTO", "pitch": math.radians(35)}


def ways(roof):
    return slopes(SimpleNamespace(vertices=m.points(roof), faces=m.faces(roof)))


def blocks(*heights_and_rings):
    """One mesh of closed blocks that share no vertices."""
    points, faces = [], []
    for height, ring in heights_and_rings:
        low, high = (range(len(points) + n, len(points) + n + len(ring)) for n in (0, len(ring)))
        points += [(x, y, z) for z in (0, height) for x, y in ring]
        faces += [
            low[::-1],
            high,
            *((low[i - 1], low[i], high[i], high[i - 1]) for i in range(len(ring))),
        ]
    return m.add_mesh(points, [tuple(face) for face in faces])


def row(depth=9):
    return blocks(*((6, box(5 * i, 0, 5 * i + 5, depth)) for i in range(3)))


def test_a_terrace_gets_one_ridge_without_asking_for_join():
    row()
    roof = m.generate(**AUTO, individual=True)
    assert ways(roof) == approx({90: 15 * 4.5, 270: 15 * 4.5})
    assert (roof.roofwright.style, roof.roofwright.join) == ("AUTO", True)


def test_deep_houses_with_low_roofs_keep_their_eaves_on_the_party_walls():
    row(depth=20)
    roof = m.generate(**AUTO, individual=True, ridge_height=2.5)
    assert ways(roof) == approx({0: 150, 180: 150})


@pytest.mark.parametrize("unit", [1, 0.01])
@pytest.mark.parametrize(
    ("size", "rise"),
    [((12, 8), 4 * RISE), ((100, 100), 0), ((60, 24), 12 * math.tan(math.radians(27)))],
)
def test_sizes_are_judged_in_the_units_of_the_scene(unit, size, rise):
    bpy.context.scene.unit_settings.scale_length = unit
    m.add_plan(box(0, 0, size[0] / unit, size[1] / unit))
    assert m.height(m.generate(**AUTO)) * unit == approx(rise, abs=1e-4)


def test_the_choice_follows_an_edit():
    plan = m.add_plan(box(0, 0, 12, 8))
    roof = m.generate(**AUTO)
    for vertex in plan.data.vertices:
        vertex.co.y *= 2.5
    m.update(roof)
    assert ways(roof).keys() == {0, 180}


def test_a_mark_wins():
    plan = m.add_plan(box(0, 0, 100, 60))
    m.mark(plan, "roof_style", "FACE", lambda *_: 1, "INT")
    assert ways(m.generate(**AUTO)).keys() == {0, 90, 180, 270}


@pytest.mark.parametrize(("height", "rise"), [(2.5, 0), (6, 2 * RISE), (40, 0)])
def test_a_block_that_stands_alone_is_judged_by_its_walls(height, rise):
    blocks((height, box(0, 0, 6, 4)))
    assert m.points(m.generate(**AUTO))[:, 2].max() == approx(height + rise)


def test_a_pitch_on_the_edges_wins_over_a_flat_roof():
    plan = m.add_plan(box(0, 0, 60, 40))
    m.mark(plan, "roof_pitch", "EDGE", lambda *_: 20)
    assert m.height(m.generate(**AUTO)) == approx(20 * math.tan(math.radians(20)))


def test_a_house_of_several_blocks_is_roofed_as_one():
    blocks((6, box(0, 0, 12, 8)), (6, box(0, 8, 8, 16)), (2.5, box(3, -2, 9, 0)))
    roof = m.generate(**AUTO)
    points = m.points(roof)
    assert points[:, 2].max() == approx(6 + 4 * RISE)
    assert ways(roof) == approx({270: 12 + 40, 90: 24, 180: 56, 0: 40})
    assert points[points[:, 2] < 5, 2].max() == approx(2.5 + 2 * math.tan(math.radians(15)))


def imported(tmp_path, features, **options):
    (tmp_path / "map.geojson").write_text(json.dumps(collection(*features)))
    path = str(tmp_path / "map.geojson")
    bpy.ops.import_scene.building_footprints(filepath=path, style="AUTO", **options)
    return bpy.data.objects["map Roof"]


def test_the_importer_makes_the_roofs_that_the_command_does(tmp_path):
    features = [
        *(house(box(5 * i, 0, 5 * i + 5, 9), f"row {i}", height=9) for i in range(3)),
        house(box(1, -3, 7, 0), "lean-to"),
        house(box(20, 0, 29, 6), "garage", building="garage"),
        house(box(40, 0, 50, 10), "villa"),
        house([[60, -5], [62.5, -5], [62.5, 0], [72, 0], [72, 8], [60, 8]], "with a wing"),
        *(
            house(
                box(5 * i, 20, 5 * i + 5, 29),
                f"tagged {i}",
                **{"roof:direction": 90, "roof:shape": "gabled"},
            )
            for i in range(3)
        ),
    ]
    objects, _ = convert(tmp_path, collection(*features), "--style", "auto")
    roof = imported(tmp_path, features)
    found = np.concatenate([m.points(obj) for obj in (roof, bpy.data.objects["map"])])
    expected = np.concatenate([mesh.vertices for mesh in objects.values()])
    assert np.linalg.norm(found[:, None] - expected, axis=2).min(axis=0).max() < 0.01
    total = {
        way: sum(slopes(mesh).get(way, 0) for mesh in objects.values()) for way in (0, 90, 180, 270)
    }
    assert ways(roof) == approx(total, rel=1e-3)
    assert roof.roofwright.style == "AUTO"


@pytest.mark.parametrize("seed", range(2))
def test_every_house_of_a_ragged_street_gets_its_roof(tmp_path, seed):
    roof = imported(tmp_path, random_street(seed), overhang=0.4, thickness=0.15)
    assert roof.roofwright.problem == ""
    assert m.is_closed(roof)
