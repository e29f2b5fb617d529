"""The envelope constructions, held against geometry and against the sweep."""

import math
import random

import numpy as np
import pytest
import shapes
from roofs import COURTYARD, L_PLAN, RECTANGLE, T_PLAN, edges, peaks, sound, turned, volume

from roofwright.geom import FootprintError, build_roof
from roofwright.geom.envelope import canonical, construct
from roofwright.geom.wavefront import extended

BOTH = ["bowers", "cheng-vigneron"]
# Two spikes meet at (4, 3 + √2) at height 1, and their outer walls leave as one corner.
SPIKES = [(0, 0), (1, 0), (3, 2), (3, -3), (5, -3), (5, 2), (7, 0), (8, 0), (14, 12), (-6, 12)]


def three_slits():
    """Sharp corners that meet in the middle, each aimed between the other two."""
    arm = np.array([10 - 0.5j, 2, 10 + 0.5j, 20 * np.exp(1j * math.pi / 3)])
    ring = np.concatenate([arm * np.exp(2j * math.pi * k / 3) for k in range(3)])
    return [[(z.real, z.imag) for z in ring]]


def agree(rings, method, **options):
    """The roof, after the judge has passed it and the sweep has built the same mesh."""
    roof = sound(rings, method=method, **options)
    assert edges(roof) == edges(build_roof(rings, method="wavefront", **options))
    return roof


@pytest.fixture(autouse=True)
def divide_small_cells_too(monkeypatch):
    monkeypatch.setattr(canonical, "FEW", 6)


@pytest.mark.parametrize("method", BOTH)
def test_hips_worked_out_by_hand_and_never_swept(monkeypatch, method):
    monkeypatch.delattr(extended.Wavefront, "__init__")
    assert peaks(sound([RECTANGLE], method=method)) == [(2, 2, 2), (6, 2, 2)]
    assert peaks(sound([L_PLAN], [2] * 6, method=method)) == [(2, 2, 1), (2, 6, 1), (6, 2, 1)]
    assert volume(sound(COURTYARD, method="envelope")) == pytest.approx(128)


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize("seed", range(3))
def test_simple_polygons(method, seed):
    rng = random.Random(seed)
    agree(shapes.star(rng, 50), method)
    agree(shapes.coast(rng, 90), method, max_height=[None, 5, 20][seed])


@pytest.mark.parametrize("seed", range(30))
def test_lattice_plans_with_courtyards_and_every_kind_of_tie(seed):
    rng = random.Random(seed)
    rings = shapes.blocks(rng, 6, diagonals=seed % 2)
    method = BOTH[len(rings) > 1 or seed % 3 == 0]
    agree(rings, method, max_height=rng.choice([None, None, 0.5, 0.6]))
    rings = shapes.as_modelled(rng, rings)
    assert volume(sound(rings, method=method)) == pytest.approx(volume(sound(rings)), rel=1e-5)


@pytest.mark.parametrize("seed", range(8))
def test_rings_that_touch_and_walls_in_parts(seed):
    rings = shapes.rings_of(shapes.tiling(random.Random(seed)))
    assert volume(sound(rings, method="envelope")) == pytest.approx(volume(sound(rings)))


@pytest.mark.parametrize("seed", range(6))
def test_a_section_never_runs_through_an_earlier_ones_ridge_point(monkeypatch, seed):
    monkeypatch.setattr(construct, "JITTERS", 1)
    rings = turned(shapes.blocks(random.Random(seed), 8), math.atan2(3, 4))
    assert volume(sound(rings, method="cheng-vigneron")) == pytest.approx(volume(sound(rings)))


def test_steps_between_walls_in_line_overtake_each_other(monkeypatch):
    """A coast's bumps stand on common lines, and this one has a step that closes on the way."""
    monkeypatch.setattr(construct, "JITTERS", 1)
    rings = shapes.coast(random.Random(0), 2500)
    roof = build_roof(rings, method="bowers")
    assert volume(roof) == pytest.approx(volume(build_roof(rings)))


def test_many_courtyards():
    agree(shapes.courtyards(random.Random(0), 100), "envelope")


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize("algorithm", ["grid", "cutting", "halving"])
def test_a_vertex_event_launches_a_valley_on_the_axis(method, algorithm):
    roof = agree([SPIKES], method, algorithm=algorithm)
    assert edges(roof) == edges(roof, lambda x, y: (8 - x, y))
    assert (4, round(3 + math.sqrt(2), 9), 1) in peaks(roof)


def test_a_launched_valley_may_close_the_cycle_round_a_hole():
    hole = [(-4, -1), (-1, 2), (-1, -6), (1, -6), (1, 2), (4, -1), (4, -9), (-4, -9)]
    for width in (9, 12, 20):
        frame = [(-width, -12), (width, -12), (width, 14), (-width, 14)]
        island = [(-0.3, -2), (0.0, -1.5), (0.2, -2.5)]
        agree([frame, hole], "cheng-vigneron")
        agree([frame, hole, island], "cheng-vigneron")


@pytest.mark.parametrize("method", BOTH)
def test_no_corner_passes_through_a_meeting_of_three(method):
    roof = agree(three_slits(), method)
    assert edges(roof) == edges(roof, lambda x, y: (x, -y))


def test_the_papers_rule_alone_gives_a_lopsided_roof_which_is_refused(monkeypatch):
    lay = construct.lay_valleys
    monkeypatch.setattr(construct, "lay_valleys", lambda planes, name, _: lay(planes, name, False))
    with pytest.raises(FootprintError, match=r"reflex corners collide.*wavefront"):
        build_roof([SPIKES], method="envelope")


@pytest.mark.parametrize("method", BOTH)
def test_the_seam_between_walls_in_line_is_square(method):
    narrow = [(0, 0), (12, 0), (12, 4), (7, 4), (7, 10), (5, 10), (5, 4), (0, 4)]
    assert {(6, 3, 1), (6, 2, 2)} <= set(peaks(agree([narrow], method)))
    agree([T_PLAN], method)


@pytest.mark.parametrize("seed", range(12))
def test_any_pitches_on_a_convex_footprint(seed):
    rng = random.Random(seed)
    turns = [(k + rng.random() * 0.8) * math.tau / 9 for k in range(9)]
    rings = [[(9 * math.cos(a), 5 * math.sin(a)) for a in turns]]
    weights = [rng.choice([0, 0.3, 1, 1, 4]) for _ in turns]
    agree(rings, "envelope", weights=weights, max_height=[None, 1.5][seed % 2])


def test_gables():
    assert peaks(sound([RECTANGLE], [1, 0, 1, 0], method="envelope")) == [(0, 2, 2), (8, 2, 2)]
    assert volume(sound([RECTANGLE], [0] * 4, 3, method="envelope")) == pytest.approx(96)
    with pytest.raises(FootprintError, match="never closes"):
        build_roof([RECTANGLE], pitch=90, method="envelope")


@pytest.mark.parametrize(
    ("rings", "options", "cause"),
    [
        ([L_PLAN], {"weights": [1, 1, 2, 1, 1, 1]}, "only on a convex"),
        ([L_PLAN], {"pitch": 90, "max_height": 1}, "only on a convex"),
        (COURTYARD, {"weights": [1] * 4 + [2] * 4}, "only on a convex"),
        ([[(0, 0), (4, 0), (8, 0), (8, 4), (0, 4)]], {"weights": [1, 2, 1, 1, 1]}, "convex"),
        ([RECTANGLE], {"style": "MANSARD"}, "changes pitch with height"),
        (COURTYARD, {"method": "bowers"}, "takes no holes"),
    ],
)
def test_refusals_name_the_wavefront(rings, options, cause):
    with pytest.raises(FootprintError, match=f"{cause}.*wavefront"):
        build_roof(rings, **{"method": "envelope", **options})
