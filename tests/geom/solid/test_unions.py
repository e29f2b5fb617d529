"""Random parts, flush, overlapping, turned and rounded to 32 bits, united in every style."""

import random
from itertools import combinations

import buildings
import pytest
import unions

from roofwright.geom import join_roofs
from roofwright.geom.building import join
from roofwright.geom.choices import STYLES
from roofwright.geom.planar.overlay import Overlay
from roofwright.geom.planar.snap import snap

SEEDS = range(6)
MIXES = [[style] for style in STYLES] + [list(STYLES)] * 3


def drawn(mix, seed, count):
    """Parts of `count` buildings, and options with which each roof is a closed solid."""
    rng = random.Random(f"{mix}/{seed}/{count}")
    parts = buildings.random_parts(rng, MIXES[mix], count)
    options = {"overhang": rng.choice([0, 0.4, 0.5]), "thickness": rng.choice([0.15, 0.25])}
    options["attached"] = options["floors"] = rng.random() < 0.5
    if seed % 2:
        parts, options["tolerance"] = buildings.as_modelled(rng, parts)
    return parts, options


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("mix", range(len(MIXES)))
def test_a_union_is_sound_and_has_the_volume_that_manifold_gives(mix, seed, monkeypatch):
    calls, assemble = [], join.assemble
    monkeypatch.setattr(join, "assemble", lambda *given: calls.append(given) or assemble(*given))
    parts, options = drawn(mix, seed, 1)
    roof = join_roofs(parts, **options)[0]
    [(site, shells, *_)] = calls
    assert buildings.faults(roof) == []
    assert buildings.narrowest(roof) > site.tolerance * site.unit
    solid = buildings.manifold(roof)
    least, most = unions.volumes(site, shells)
    assert least * (1 - 1e-4) < solid.volume() < most * (1 + 1e-4)
    for part in parts:
        assert (solid ^ buildings.prism(part)).volume() < 1e-4 * solid.volume()


@pytest.mark.parametrize("seed", SEEDS[:3])
@pytest.mark.parametrize("mix", range(len(MIXES)))
def test_no_building_enters_another(mix, seed):
    parts, options = drawn(mix, seed, 2)
    roofs = join_roofs(parts, **options)
    assert all("open to the sky" in error.cause for error in roofs.errors.values())
    assert [buildings.faults(roof) for _, roof in roofs.items()] == [[]] * (2 - len(roofs.errors))
    solids = [buildings.manifold(roof) for _, roof in roofs.items()]
    rooms = unions.union(map(buildings.prism, parts))
    for first, second in combinations([*solids, rooms], 2):
        assert (first ^ second).volume() < 1e-4 * first.volume()


def test_snapping_ends_on_a_square_that_is_a_little_wider_than_its_radius():
    """Each diagonal is within the radius of the two other corners."""
    points = [(0, 0), (1.2, 1.2), (1.2, 0), (0, 1.2), (9, 0), (-9, 1.2)]
    links, stand_in = snap(points, [(0, 1), (2, 4), (3, 5)], 1.0, list(range(6)))
    assert stand_in == list(range(6))
    assert set(links) == {(0, 2), (1, 2), (2, 4), (3, 5)}


def test_an_overlay_goes_on_with_what_is_added_later():
    overlay = Overlay([], 1e-6)
    assert overlay.borders() == []
    overlay.add_ring([(0, 0), (2, 0), (2, 2), (0, 2)], 0)
    overlay.add_ring([(1, 1), (3, 1), (3, 3), (1, 3)], 1)
    overlay.borders()
    overlay.add_cut((2, 1), (1, 2))  # from one crossing to the other
    areas = {}
    for tail, head, left, right, _, rings in overlay.borders():
        (ax, ay), (bx, by) = overlay.points[tail], overlay.points[head]
        for ring, cover, way in zip(rings, (left, right), (1, -1)):
            key = ring, tuple(sorted(cover))
            areas[key] = areas.get(key, 0) + way * (ax * by - ay * bx) / 2
    found = sorted((cover, area) for (_, cover), area in areas.items())
    assert found == [((), -7), ((0,), 3), ((0, 1), 0.5), ((0, 1), 0.5), ((1,), 3)]
